"""Squared moduli on the unit circle, and two rules that bound a long series with a few products of integers."""

from itertools import chain, repeat
from operator import sub
from typing import NamedTuple

from gmpy2 import mpq, mpz, t_div

from certqsp.checker.fields import Field, afford, require
from certqsp.checker.polynomial import Chebyshev, Polynomial, from_base, height, to_base

MAX_LENGTH = 2**21


class Wave(NamedTuple):
    """Re Σ g_k e^(ikθ), by the real and the imaginary parts of the g_k. The first is a Chebyshev series in cos θ."""

    real: Chebyshev
    imaginary: Chebyshev


def rounded(p: Polynomial, bits: int, length: int) -> list[mpz]:
    """The coefficients in units of 2^-bits, truncated, and then zeros up to the length."""
    afford(length * abs(bits))
    up, below = max(bits, 0), p.denominator << max(-bits, 0)
    return [t_div(c << up, below) for c in p.numerators] + [mpz(0)] * (length - len(p.numerators))


def cas_terms(*polynomials: tuple[list[mpz], list[mpz]]) -> list[mpz]:
    """The m_k, from k = -n to n, for which the sum of the |Σ (a_k + i b_k) e^(ikθ)|^2 is Σ m_k (cos kθ - sin kθ).

    All lists have n + 1 entries; a b may be empty. Each m_k is the real part, even in k, plus the imaginary part,
    odd in k, of the sum's coefficient of e^(ikθ).
    """
    length = len(polynomials[0][0])
    width = (
        2 * max(height(part) for pair in polynomials for part in pair) + (8 * len(polynomials) * length).bit_length()
    )
    afford(2 * width * length)
    total = mpz(0)
    for pair in polynomials:
        (a, a_back), (b, b_back) = ((to_base(part, width), to_base(part[::-1], width)) for part in pair)
        total += a * (a_back - b_back) + b * (a_back + b_back)
    return from_base(total, width, 2 * length - 1)


def squared_modulus(a: list[mpz], b: list[mpz], denominator: mpz) -> Wave:
    n, terms, scale = len(a) - 1, cas_terms((a, b)), denominator * denominator
    pairs = list(zip(terms[n:], terms[n::-1]))
    return Wave(
        Chebyshev([terms[n], *(u + v for u, v in pairs[1:])], scale), Chebyshev((u - v for u, v in pairs), scale)
    )


def check_spectral(g: Chebyshev, evidence: Field) -> None:
    """g = |Q|^2 + r, where the constant term of r outweighs all its others. So g > 0."""
    evidence.only("rule", "bits", "real")
    bits, q = evidence["bits"].count(2**16, least=-(2**16)), evidence["real"].integers(MAX_LENGTH)
    square, length = cas_terms((q, []))[len(q) - 1 :], max(len(q), g.degree + 1)
    constant, *others = map(sub, rounded(g, 2 * bits - 1, length), chain(square, repeat(0)))  # half of each r_k
    constant = 2 * constant + square[0]
    require(constant > 2 * sum(map(abs, others)) + 2 * length, "spectral", "the remainder outweighs its constant term")


def check_complement(real: Polynomial, imaginary: Polynomial, upper: mpq, evidence: Field) -> None:
    """With p rounded, |p|^2 + |Q|^2 is nearly constant, and within what the rounding leaves of `upper`, squared."""
    evidence.only("rule", "bits", "real", "imaginary")
    bits, a = evidence["bits"].count(2**16, least=-(2**16)), evidence["real"].integers(MAX_LENGTH)
    b = evidence["imaginary"].integers(MAX_LENGTH) if "imaginary" in evidence else []
    evidence.require(len(b) in (0, len(a)) and len(a) > max(real.degree, imaginary.degree), "Q must be as long as p")
    terms = cas_terms((rounded(real, bits, len(a)), rounded(imaginary, bits, len(a))), (a, b))
    constant, room = terms.pop(len(a) - 1), upper * mpq(2) ** bits - 2 * len(a)
    require(
        room > 0 and constant + mpq(3, 2) * sum(map(abs, terms)) <= room * room, "complement", "the sum is too large"
    )
