"""From a list of phases to its response, a Chebyshev series within a proved radius.

In the Hadamard basis the signal is diag(w, 1/w) with w = e^(iθ/2), and a phase is e^(iφX). A product of L signals
and any phases is F + G iX, where F and G are real polynomials in diag(w, 1/w), with the powers -L, 2 - L, ..., L.
"""

from functools import cache
from operator import add

from gmpy2 import mpq, mpz, pack, unpack

from certqsp.checker.core.budget import afford, spend
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import Chebyshev, from_base
from certqsp.checker.sequences.entries import ENTRIES

MAX_PHASES = 2**17


def response(rotations: list[tuple[mpz, mpz]], bits: int, entry: str) -> tuple[Chebyshev, mpq]:
    """The entry and its radius, from the cosine and sine of each wx angle in units of 2^-bits, each within 2.

    The exact factors are unitary, so errors in norm just add up, but for a factor of at most 2 while their sum is
    below 1/2. A factor is off by at most 4 units, and each level of the tree rounds at most 2 (2L + 2) coefficients.
    """
    count = len(rotations)
    unit = mpz(1) << bits
    afford(16 * count * bits)
    spend(4 * count.bit_length(), 2 * count * bits)
    error = mpq(8 * count * (count.bit_length() + 2), unit)
    require(2 * error < 1, "phases", "the precision is too low")
    real, imaginary = (Chebyshev(_even_part(powers), unit) for powers in _product(rotations, bits))
    return ENTRIES[entry].from_amplitude(real, imaginary), ENTRIES[entry].error_growth * error


def _even_part(powers: list[mpz]) -> list[mpz]:
    """U00 is the part of F + iG that is even in θ, and w^k + w^-k is 2 T_k(cos θ/2)."""
    steps = len(powers) - 1
    series = [mpz(0)] * (steps + 1)
    series[steps::-2] = map(add, powers[: steps // 2 + 1], reversed(powers))
    series[0] //= 2  # w^0 was added to itself
    return series


def _product(rotations: list[tuple[mpz, mpz]], bits: int) -> list[list[mpz]]:
    """The coefficients of F and G. Each coefficient of a product is rounded by less than a unit.

    A polynomial is held as its value at 2^width, so that a product of polynomials is one of integers. Every partial
    product has a norm below 3/2, so no coefficient reaches 4 before it is rounded, and each fits a digit with its sign.
    """
    width = 2 * bits + 3

    @cache
    def halves(length: int) -> mpz:
        """Half the base in each digit. Adding this makes the digits non-negative."""
        return pack([mpz(1) << (width - 1)] * length, width)

    @cache
    def low_bits(length: int) -> mpz:
        return pack([(mpz(1) << (width - bits)) - 1] * length, width)

    def mirror(value: mpz, length: int) -> mpz:
        offset = halves(length)
        return pack(unpack(value + offset, width)[::-1], width) - offset

    def round_down(value: mpz, length: int) -> mpz:
        offset = halves(length)
        return (((value + offset) >> bits) & low_bits(length)) - (offset >> bits)

    def multiply(start: int, stop: int) -> tuple[mpz, mpz]:
        """Every factor but the very first has a signal. X reverses the powers that it passes."""
        if stop - start == 1:
            cosine, sine = rotations[start]
            return (cosine << width, sine << width) if start else (cosine, sine)
        middle = (start + stop) // 2
        f, g = multiply(start, middle)
        u, v = multiply(middle, stop)
        right_length = stop - middle + 1
        length = stop - max(start, 1) + 1
        first = f * u - g * mirror(v, right_length)
        second = f * v + g * mirror(u, right_length)
        return round_down(first, length), round_down(second, length)

    return [from_base(value, width, len(rotations)) for value in multiply(0, len(rotations))]
