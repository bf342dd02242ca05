"""From the rotations of generalised QSP to the top left entry of their product, within a proved radius.

A product with n signals is [[a, -b#], [b, a#]], where # reverses and conjugates a list of n + 1 coefficients. So only
its first column is kept.
"""

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq, mpz

from certqsp.checker.core.budget import spend
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import Powers, from_base
from certqsp.checker.sequences.packing import Packing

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


def _sharp(u: Complex, length: int, digits: Packing) -> Complex:
    return digits.mirrored(u[0], length), -digits.mirrored(u[1], length)


def _product(nodes: Sequence[PartialProduct], digits: Packing) -> PartialProduct:
    """The first node is on the right."""
    if len(nodes) == 1:
        return nodes[0]
    right = _product(nodes[: len(nodes) // 2], digits)
    left = _product(nodes[len(nodes) // 2 :], digits)
    length = left.length + right.length - 1
    aa = _times(left.a, right.a)
    bb = _times(_sharp(left.b, left.length, digits), right.b)
    ba = _times(left.b, right.a)
    ab = _times(_sharp(left.a, left.length, digits), right.b)
    a = digits.rounded(aa[0] - bb[0], length), digits.rounded(aa[1] - bb[1], length)
    b = digits.rounded(ba[0] + ab[0], length), digits.rounded(ba[1] + ab[1], length)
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
    whole = _product(nodes, digits)
    real, imaginary = (Powers(from_base(part, digits.width, whole.length), mpz(1) << bits) for part in whole.a)
    return real, imaginary
