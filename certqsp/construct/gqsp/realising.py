"""Angles that are measured to be near enough to a polynomial of the class circle."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from certqsp.algebra.rationals import decimal_text, from_float, magnitude, nearest_double, short_text
from certqsp.construct.gqsp.angles import ROUNDED_ANGLES, Rounding, to_double, to_places
from certqsp.construct.gqsp.layers import DOUBLES_REACH, guesses, working_bits
from certqsp.errors import UndecidedError, argument
from certqsp.model.bridge import CIRCLE
from certqsp.model.conversions import as_series
from certqsp.model.gqsp import GqspAngles
from certqsp.prove.gqsp.enclosures import bits_for, reach_with_room

SHOWN_BITS = 16  # the product is this much more accurate than the tolerance, so that a smaller error shows
SPARE_PLACES = 2
ALWAYS_DOUBLES = 12  # digits, up to which the rounding of the angles is never the obstacle


class Realisation(NamedTuple):
    angles: GqspAngles
    bits: int
    error: fmpq
    """The checker's bound on the distance to the polynomial, at that precision."""


class CirclePolynomial:
    def __init__(self, real: Sequence[fmpq], imaginary: Sequence[fmpq]) -> None:
        self.parts = (as_series(real, CIRCLE.basis), as_series(imaginary, CIRCLE.basis))
        self.degree = max(0, *(part.degree for part in self.parts))
        self.real = list(real[: self.degree + 1])
        self.imaginary = list(imaginary[: self.degree + 1])

    def measured(self, lists: Sequence[Sequence[fmpq]], convention: str, unit: str, bits: int) -> Realisation:
        angles = GqspAngles(tuple(tuple(map(decimal_text, values)) for values in lists), convention, unit)
        return Realisation(angles, bits, reach_with_room(angles.tube(bits), *self.parts))


def realise(p: CirclePolynomial, convention: str, unit: str, digits: int) -> list[Realisation]:
    """Angles within 10^-digits: doubles if those are enough; else long decimals, and then their nearest doubles."""
    tolerance = fmpq(10) ** -digits
    bits = bits_for(SHOWN_BITS - magnitude(tolerance), p.degree)
    least = None
    for layers in guesses(p.real, p.imaginary, tolerance):
        for rounding in _roundings(digits, p.degree, is_retry=least is not None):
            lists = ROUNDED_ANGLES[convention](layers, unit, rounding, working_bits(tolerance))
            found = p.measured(lists, convention, unit, bits)
            if found.error < tolerance:
                doubles = [[from_float(nearest_double(angle)) for angle in values] for values in lists]
                return [found] if doubles == lists else [found, p.measured(doubles, convention, unit, bits)]
            least = found.error if least is None else min(least, found.error)
    if least is None:
        raise UndecidedError(f"at degree {p.degree}, |p| is too near 1, or the digits are too many; scale p down")
    raise UndecidedError(
        f"no angles within 1e-{digits} were found; the best were within {short_text(least, 2)},"
        f" so ask for fewer {argument('digits')}"
    )


def _roundings(digits: int, degree: int, *, is_retry: bool) -> Iterator[Rounding]:
    """Long decimals wait until doubles have failed once, unless those have no hope."""
    is_within_reach = fmpq(10) ** -digits >= DOUBLES_REACH
    if is_within_reach:
        yield to_double
    if not is_within_reach or (is_retry and digits > ALWAYS_DOUBLES):
        yield to_places(digits + len(str(degree)) + SPARE_PLACES)  # the roundings of all the angles add up
