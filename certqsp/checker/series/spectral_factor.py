"""Two rules that bound a long series with a few products of integers.

By the theorem of Fejér and Riesz, a non-negative trigonometric series is a squared modulus: its spectral factor.
"""

from collections.abc import Sequence
from itertools import repeat
from operator import mul, sub
from typing import NamedTuple

from gmpy2 import mpq, mpz, pack, t_div

from certqsp.checker.core.budget import afford, spend
from certqsp.checker.core.fields import Field, require
from certqsp.checker.core.polynomial import Chebyshev, Polynomial, from_base, height, scaled
from certqsp.checker.kernel.signs import to_be_positive
from certqsp.checker.kernel.theorem import rule
from certqsp.checker.language.judgements import Sign

MAX_LENGTH = 2**21
MAX_SCALE = 2**16  # in bits, either way


class Wave(NamedTuple):
    """Re Σ g_k e^(ikθ), by the real and the imaginary parts of the g_k. The first is a Chebyshev series in cos θ."""

    real: Chebyshev
    imaginary: Chebyshev


def in_units(p: Polynomial, bits: int, length: int) -> list[mpz]:
    """The coefficients in units of 2^-bits, truncated, and then zeros up to the length."""
    afford(length * abs(bits))
    p.spend_on(2, abs(bits) + max(height(p.numerators[-1:]) - p.denominator.bit_length(), 0), growth=abs(bits))
    up, below = (mpq(2) ** bits / p.denominator).as_integer_ratio()
    whole = map(t_div, scaled(p.numerators, up), repeat(below))
    return [*whole, *repeat(mpz(0), length - len(p.numerators))]


def cas_terms(*polynomials: tuple[Sequence[mpz | int], Sequence[mpz | int]]) -> list[mpz]:
    """The m_k, from k = -n to n, for which the sum of the |Σ (a_k + i b_k) e^(ikθ)|^2 is Σ m_k (cos kθ - sin kθ).

    All lists have n + 1 entries; a b may be empty. Each m_k is the real part, even in k, plus the imaginary part,
    odd in k, of the sum's coefficient of e^(ikθ).
    """
    length = len(polynomials[0][0])
    parts = [part for pair in polynomials for part in pair]
    constant = sum(sum(map(mul, part, part)) for part in parts)  # m_0; by Cauchy and Schwarz, |m_k| <= √2 m_0
    width = constant.bit_length() + 2
    afford(2 * width * length)
    spend(len(parts), width * length)
    total = mpz(0)
    for pair in polynomials:
        (a, a_back), (b, b_back) = (_both_ways(part, width) for part in pair)
        total += a * (a_back - b_back) + b * (a_back + b_back)
    return from_base(total, width, 2 * length - 1)


def _both_ways(values: Sequence[mpz | int], width: int) -> tuple[mpz, mpz]:
    """`to_base` of the values and of their reverse, with the work that the two share done once."""
    half = mpz(1) << (width - 1)
    digits = [v + half for v in values]
    excess = pack([half] * len(values), width)
    return pack(digits, width) - excess, pack(digits[::-1], width) - excess


def squared_modulus(a: list[mpz], b: list[mpz], denominator: mpz) -> Wave:
    n = len(a) - 1
    terms = cas_terms((a, b))
    scale = denominator * denominator
    pairs = list(zip(terms[n:], terms[n::-1]))
    return Wave(
        Chebyshev([terms[n], *(u + v for u, v in pairs[1:])], scale), Chebyshev((u - v for u, v in pairs), scale)
    )


@rule
def spectral(goal: Sign, evidence: Field) -> Sign:
    """As a series in cos θ, p is |Q|^2 + r, where the constant term of r outweighs all its others. So p > 0."""
    g = to_be_positive(goal, "spectral").in_span(*goal.on.finite("spectral"))
    evidence.only("rule", "bits", "real")
    bits = evidence["bits"].count(MAX_SCALE, least=-MAX_SCALE)
    q = evidence["real"].integers(MAX_LENGTH)
    length = max(len(q), g.degree + 1)
    terms = slice(0, len(q), 1 if any(q[1::2]) else 2)  # an even Q has an even square
    square = cas_terms((q[terms], []))[len(q[terms]) - 1 :]
    rest = in_units(g, 2 * bits - 1, length)
    rest[terms] = map(sub, rest[terms], square)  # half of each r_k
    constant = 2 * rest.pop(0) + square[0]
    require(constant > 2 * sum(map(abs, rest)) + 2 * length, "spectral", "the remainder outweighs its constant term")
    return goal


def check_complement(real: Polynomial, imaginary: Polynomial, upper: mpq, evidence: Field) -> None:
    """With p rounded, |p|^2 + |Q|^2 is nearly constant, and within what the rounding leaves of `upper`, squared."""
    evidence.only("rule", "bits", "real", "imaginary")
    bits = evidence["bits"].count(MAX_SCALE, least=-MAX_SCALE)
    a = evidence["real"].integers(MAX_LENGTH)
    b = evidence["imaginary"].integers(MAX_LENGTH) if "imaginary" in evidence else []
    evidence.require(len(b) in (0, len(a)) and len(a) > max(real.degree, imaginary.degree), "Q must be as long as p")
    terms = cas_terms((in_units(real, bits, len(a)), in_units(imaginary, bits, len(a))), (a, b))
    constant = terms.pop(len(a) - 1)
    greatest = constant + mpq(3, 2) * sum(map(abs, terms))  # |cos - sin| is at most √2, which is below 3/2
    room = upper * mpq(2) ** bits - 2 * len(a)
    require(room > 0 and greatest <= room * room, "complement", "the sum is too large")
