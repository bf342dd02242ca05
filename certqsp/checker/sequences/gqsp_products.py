"""From the rotations of generalised QSP to the top left entry of their product, within a proved radius.

A product with n signals is [[a, -b#], [b, a#]], where # reverses and conjugates a list of n + 1 coefficients. So only
its first column is kept. A real polynomial is held as one integer: its value at 2^width (Kronecker substitution).
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from gmpy2 import mpq, mpz, pack, unpack

from certqsp.checker.core.budget import spend
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import Powers, from_base

Complex = tuple[mpz, mpz]


class PartialProduct(NamedTuple):
    length: int
    a: Complex
    b: Complex


def _times(u: Complex, v: Complex) -> Complex:
    """By Gauss's three products."""
    reals = u[0] * v[0]
    imaginaries = u[1] * v[1]
    return reals - imaginaries, (u[0] + u[1]) * (v[0] + v[1]) - reals - imaginaries


class Packing:
    """Packed polynomials in units of 2^-bits. Adding `half` to every coefficient makes each a positive digit."""

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.width = 2 * bits + 4  # a factor's norm is below 2, so a product's coefficients are below 4 * 2^(2 bits)
        self.half = mpz(1) << (self.width - 1)
        self.patterns = cache(self._patterns)

    def _patterns(self, length: int) -> tuple[mpz, mpz]:
        """`half` in every digit; and a mask for all but the lowest `bits` bits of every digit."""
        ones = pack([1] * length, self.width)
        return ones * self.half, ones * (2 * self.half - (1 << self.bits))

    def sharp(self, u: Complex, length: int) -> Complex:
        halves, _ = self.patterns(length)
        real, imaginary = (pack(unpack(part + halves, self.width)[::-1], self.width) - halves for part in u)
        return real, -imaginary

    def rounded(self, real: mpz, imaginary: mpz, length: int) -> Complex:
        """Each coefficient over 2^bits, rounded down."""
        halves, mask = self.patterns(length)
        return (((real + halves) & mask) - halves) >> self.bits, (((imaginary + halves) & mask) - halves) >> self.bits

    def product(self, nodes: Sequence[PartialProduct]) -> PartialProduct:
        """The first node is on the right."""
        if len(nodes) == 1:
            return nodes[0]
        right = self.product(nodes[: len(nodes) // 2])
        left = self.product(nodes[len(nodes) // 2 :])
        length = left.length + right.length - 1
        aa = _times(left.a, right.a)
        bb = _times(self.sharp(left.b, left.length), right.b)
        ba = _times(left.b, right.a)
        ab = _times(self.sharp(left.a, left.length), right.b)
        a = self.rounded(aa[0] - bb[0], aa[1] - bb[1], length)
        b = self.rounded(ba[0] + ab[0], ba[1] + ab[1], length)
        return PartialProduct(length, a, b)


def radius(count: int, bits: int) -> mpq:
    """How far on the unit circle `top_left` may be from the truth, for this many rotations.

    The exact factors are unitary, so errors in norm just add up, but for a factor of at most 2 while their sum is
    below 1/2. A rotation is off by at most 4 units, and each level of the tree rounds at most 2 `count` columns of
    coefficients, each by at most 2 units.
    """
    return mpq(8 * count * (count.bit_length() + 1), mpz(1) << bits)


def top_left(columns: Sequence[tuple[mpz, mpz, mpz, mpz]], bits: int) -> tuple[Powers, Powers]:
    """Its real and imaginary parts, from the rotations' first columns in units of 2^-bits, each part within 2."""
    require(2 * radius(len(columns), bits) < 1, "angles", "the precision is too low")
    spend(12 * len(columns).bit_length(), 2 * len(columns) * bits)
    digits = Packing(bits)
    z = mpz(1) << digits.width
    first, *others = columns
    nodes = [PartialProduct(1, first[:2], first[2:])]
    nodes += [PartialProduct(2, (p * z, q * z), (r * z, s * z)) for p, q, r, s in others]
    whole = digits.product(nodes)
    real, imaginary = (Powers(from_base(part, digits.width, whole.length), mpz(1) << bits) for part in whole.a)
    return real, imaginary
