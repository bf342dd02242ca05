"""From a list of phases to its response, a Chebyshev series within a proved radius.

In the Hadamard basis the signal is diag(w, 1/w) with w = e^(iθ/2), and a phase is e^(iφX). A product of L signals
and any phases is F + G iX, where F and G are real polynomials in diag(w, 1/w), with the powers -L, 2 - L, ..., L.
"""

from operator import add, sub

from gmpy2 import mpq, mpz

from certqsp.checker.core.fields import afford, require
from certqsp.checker.core.polynomial import Chebyshev, convolve
from certqsp.checker.sequences.entries import ENTRIES

MAX_PHASES = 2**17

Element = tuple[list[mpz], list[mpz]]


def _product(elements: list[Element], bits: int) -> Element:
    """X reverses the powers that it passes. Each coefficient of a product is rounded by less than a unit."""
    if len(elements) == 1:
        return elements[0]
    (f, g), (u, v) = _product(elements[: len(elements) // 2], bits), _product(elements[len(elements) // 2 :], bits)
    first, second = map(sub, convolve(f, u), convolve(g, v[::-1])), map(add, convolve(f, v), convolve(g, u[::-1]))
    return [c >> bits for c in first], [c >> bits for c in second]


def response(rotations: list[tuple[mpz, mpz]], bits: int, entry: str) -> tuple[Chebyshev, mpq]:
    """The entry and its radius, from the cosine and sine of each wx angle in units of 2^-bits, each within 2.

    The exact factors are unitary, so errors in norm just add up, but for a factor of at most 2 while their sum is
    below 1/2. A factor is off by at most 4 units, and each level of the tree rounds at most 2 (2L + 2) coefficients.
    """
    steps, unit = len(rotations) - 1, mpz(1) << bits
    afford(16 * (steps + 1) * bits)
    (c, s), *others = rotations
    f, g = _product([([c], [s]), *(([mpz(0), c], [mpz(0), s]) for c, s in others)], bits)
    error = mpq(8 * (steps + 1) * ((steps + 1).bit_length() + 2), unit)
    require(2 * error < 1, "phases", "the precision is too low")
    parts = []
    for powers in (f, g):  # U00 is the part of F + iG that is even in θ, and w^k + w^-k is 2 T_k(cos θ/2)
        series = [mpz(0)] * (steps + 1)
        for j, coefficient in enumerate(powers):
            series[abs(2 * j - steps)] += coefficient
        parts.append(Chebyshev(series, unit))
    return ENTRIES[entry].from_amplitude(*parts), ENTRIES[entry].error_growth * error
