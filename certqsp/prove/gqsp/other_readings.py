"""Other ways to read the angles of gqsp, or their target, in which they meet a distance that they miss as given."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from certqsp.algebra.rationals import decimal_exponent, decimal_text, from_float, round_to
from certqsp.checker.language.polynomials import read_complex_polynomial
from certqsp.errors import UndecidedError, argument
from certqsp.model.bridge import GQSP_CONVENTIONS, GQSP_UNITS, Field, Polynomial
from certqsp.model.claims import CircleDistanceClaim, Json
from certqsp.model.conversions import to_checker
from certqsp.model.gqsp import GqspAngles
from certqsp.prove.circle.distances import CircleDistanceSearch
from certqsp.prove.gqsp.enclosures import Centre, bits_for, centre_of

Complex = NDArray[np.complex128]

# Heuristics: they limit the work for a hint.
MAX_DEGREE = 2000
FACTOR_DIGITS = 16
LARGEST_TARGET = 10**100  # its square, and the inverse of that, must fit in a double
TELLING = 4  # a rescaled target must be this many times the error, or nearly any small response would meet it
TRIAL_POINT = (fmpq(3, 5), fmpq(4, 5))  # any point of the circle: most wrong readings fail there, without a search


def readings_that_hold(angles: GqspAngles, centre: Centre, missed: CircleDistanceClaim, places: int) -> list[str]:
    """The words for each other reading in which the claim holds, by searches of their own, which are not kept."""

    def holds(near: Centre, target: Json) -> bool:
        try:
            search = CircleDistanceSearch(near.real, near.imaginary, target, missed.shift, near.radius)
            return search.at(TRIAL_POINT)[0] <= missed.upper and search.decide(missed.upper).holds
        except UndecidedError:
            return False

    def rescalings(near: Centre) -> list[str]:
        factors = _target_factors(near, missed.target, missed.shift, missed.upper)
        return [words for words, target in factors if holds(near, target)]

    bits = bits_for(places, angles.degree)
    readings = {words: centre_of(variant.tube(bits), places) for words, variant in _variants(angles)}
    holding = [words for words, near in readings.items() if holds(near, missed.target)] + rescalings(centre)
    return holding or [f"{words}, and {factor}" for words, near in readings.items() for factor in rescalings(near)]


def _variants(angles: GqspAngles) -> Iterator[tuple[str, GqspAngles]]:
    """The single changes that are worth a try, with the words for each."""
    if angles.degree > MAX_DEGREE:
        return
    for convention in GQSP_CONVENTIONS.keys() - {angles.convention}:
        yield argument("convention", convention), replace(angles, convention=convention)
    for unit in (unit for unit in GQSP_UNITS if unit != angles.unit):
        yield argument("unit", unit), replace(angles, unit=unit)
    theta, phi, lam = angles.lists
    yield "θ and φ exchanged", replace(angles, lists=(phi, theta, lam))
    yield "θ and φ in reverse order", replace(angles, lists=(theta[::-1], phi[::-1], lam))
    for word, factor in (("halved", "1/2"), ("doubled", "2")):
        scaled = tuple(tuple(("*", factor, angle) for angle in values) for values in angles.lists)
        yield f"every θ {word}", replace(angles, lists=(scaled[0], phi, lam))
        yield f"the angles {word}", replace(angles, lists=scaled)


def _target_factors(centre: Centre, target: Json, shift: int, error: fmpq) -> Iterator[tuple[str, Json]]:
    """The target times -1; and, if it is a polynomial, times a short factor that fits, perhaps a complex one."""
    if "formula" in target:
        yield "the target negated", {"formula": ["neg", target["formula"]]}
        return
    real, imaginary = read_complex_polynomial(Field(target, "target")).in_powers()
    size = max(real.norm(), imaginary.norm())
    if size > LARGEST_TARGET or size * LARGEST_TARGET < 1:
        return
    length = abs(shift) + 1 + max(part.degree for part in (real, imaginary, centre.real, centre.imaginary))
    f = np.roll(_doubles(real, imaginary, length), max(shift, 0))
    p = np.roll(_doubles(centre.real, centre.imaginary, length), max(-shift, 0))
    if np.linalg.norm(p) <= TELLING * float(error):
        return
    best = complex(np.vdot(f, p) / np.vdot(f, f))
    if not best:
        return
    for places in range(FACTOR_DIGITS):
        unit = fmpq(10) ** (decimal_exponent(from_float(abs(best))) - places)
        u, v = (round_to(from_float(part), unit) for part in (best.real, best.imag))
        if np.abs(np.fft.fft(p - complex(float(u), float(v)) * f, 4 * length)).max() <= float(error):
            a, b = to_checker(u), to_checker(v)
            scaled = Centre(real * a - imaginary * b, real * b + imaginary * a, fmpq(0))
            yield _factor_words(u, v), scaled.polynomial()
            return


def _doubles(real: Polynomial, imaginary: Polynomial, length: int) -> Complex:
    return np.array([complex(float(real[k]), float(imaginary[k])) for k in range(length)])


def _factor_words(real: fmpq, imaginary: fmpq) -> str:
    if real == -1 and not imaginary:
        return "the target negated"
    factor = f"{decimal_text(imaginary)}j" if imaginary else ""
    if real:
        factor = decimal_text(real) + ("+" if imaginary > 0 else "") + factor
    return f"the target multiplied by {factor}"
