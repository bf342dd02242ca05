"""From a list of phases to its response, a Chebyshev series within a proved radius.

In the Hadamard basis the signal is diag(w, 1/w) with w = e^(iθ/2), and a phase is e^(iφX). A product of L signals
and any phases is F + G iX, where F and G are real polynomials in diag(w, 1/w), with the powers -L, 2 - L, ..., L.
"""

from itertools import pairwise
from operator import add, sub
from typing import Any

from gmpy2 import mpq, mpz

from certqsp.checker.fields import Interval, afford, require
from certqsp.checker.polynomial import Chebyshev, Shifted, convolve

CONVENTIONS = ("wx", "reflection", "sarkar-yoder", "pulse")
ENTRIES = {"transition": "|U10|^2", "real": "Re U00", "imag": "Im U00", "survival": "|U00|^2"}
UNITS = ("radians", "degrees", "pi")
REDUCED = ("pyqsp-even", "pyqsp-odd", "qsppack-even", "qsppack-odd")
MAX_PHASES = 2**17

Element = tuple[list[mpz], list[mpz]]


def wx_angles(
    phases: list[Any], pi: Any, convention: str, unit: str = "radians", reduced: str | None = None
) -> list[Any]:
    """The list, in radians, that has the same U00 in the convention wx. The numbers may be of any kind."""
    phases = [phase * {"radians": 1, "degrees": pi / 180, "pi": pi}[unit] for phase in phases]
    if reduced:  # from the centre outwards
        phases = [*phases[:0:-1], *([2 * phases[0]] if reduced.endswith("even") else phases[:1] * 2), *phases[1:]]
        if reduced.startswith("qsppack"):
            phases[0] = phases[0] + pi / 4
            phases[-1] = phases[-1] + pi / 4
    if convention == "reflection":  # the reflection is -i e^(iπZ/4) W e^(iπZ/4)
        steps = len(phases) - 1
        turns = [(k > 0) + (k < steps) - 2 * steps * (k == 0) for k in range(steps + 1)]
        return [phase + pi * (turn % 8) / 4 for phase, turn in zip(phases, turns)]
    if convention == "pulse":  # a pulse is e^(-i(φ - π)Z/2) W e^(i(φ - π)Z/2)
        return [(later - earlier) / 2 for later, earlier in pairwise([pi, *phases[::-1], pi])]
    return [-phase / 2 for phase in phases[::-1]] if convention == "sarkar-yoder" else phases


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
    if entry in ("real", "imag"):
        return parts[entry == "imag"], error
    survival = parts[0] * parts[0] + parts[1] * parts[1]
    if entry == "survival":
        return survival, 3 * error
    even = survival.numerators[::2]  # T_2k(cos θ/2) is (-1)^k T_k(2x - 1)
    return 1 - Shifted((-c if k % 2 else c for k, c in enumerate(even)), survival.denominator), 3 * error


def natural_limits(entry: str) -> Interval:
    """The values that an entry of a unitary matrix can have."""
    return Interval(mpq(-1 if entry in ("real", "imag") else 0), mpq(1))
