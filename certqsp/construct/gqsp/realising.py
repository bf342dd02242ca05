"""Angles of generalised QSP whose entry is a polynomial of the class `circle`."""

from collections.abc import Iterator, Sequence
from functools import partial

from flint import fmpq

from certqsp.algebra.rationals import decimal_text, from_float, magnitude, nearest_double, short_text
from certqsp.checker.language.classes import CIRCLE
from certqsp.checker.language.terms import ExactPolynomial
from certqsp.checker.sequences.products import MAX_PHASES
from certqsp.construct.gqsp.angles import ROUNDED_ANGLES, Rounding, to_double, to_places
from certqsp.construct.gqsp.layers import DOUBLES_REACH, guesses, working_bits
from certqsp.construct.phase_finding.finder import Finder, WrittenSequence, default_digits
from certqsp.errors import InputError, argument
from certqsp.model.claims import CircleDistanceClaim, Json
from certqsp.model.conversions import as_series
from certqsp.model.draft import Draft
from certqsp.subjects.gqsp import GqspAngles, bits_for, reach_with_room

SHOWN_BITS = 16  # the product is this much more accurate than the tolerance, so that a smaller error shows
SPARE_PLACES = 2
ALWAYS_DOUBLES = 12  # digits, up to which the rounding of the angles is never the obstacle


class CircleFinder(Finder):
    def __init__(
        self, parts: Sequence[Sequence[fmpq]], subject: Json, convention: str, unit: str, digits: int | None
    ) -> None:
        """`parts` are the real and the imaginary ones of the coefficients."""
        if len(parts[0]) > MAX_PHASES:
            raise InputError(f"{len(parts[0])} coefficients need more rotations than the limit of {MAX_PHASES}")
        self.parts = parts
        self.series = [as_series(part, CIRCLE.basis) for part in parts]
        self.degree = max(0, *(part.degree for part in self.series))
        self.convention = convention
        self.unit = unit
        super().__init__(subject, digits or default_digits(self.degree))

    def attempts(self) -> Iterator[WrittenSequence]:
        """Long decimals wait until doubles have failed for one guess, unless those have no hope."""
        real, imaginary = (list(part[: self.degree + 1]) for part in self.parts)
        to_decimal = to_places(self.digits + len(str(self.degree)) + SPARE_PLACES)  # all the roundings add up
        is_within_reach = self.tolerance >= DOUBLES_REACH
        roundings: list[Rounding] = [to_double] if is_within_reach else [to_decimal]
        for layers in guesses(real, imaginary, self.tolerance):
            for rounding in roundings:
                lists = ROUNDED_ANGLES[self.convention](layers, self.unit, rounding, working_bits(self.tolerance))
                doubles = [[from_float(nearest_double(angle)) for angle in values] for values in lists]
                written = self._measured(lists)
                yield written if doubles == lists else written._replace(doubles=partial(self._measured, doubles))
            if is_within_reach and self.digits > ALWAYS_DOUBLES:
                roundings = [to_double, to_decimal]

    def _measured(self, lists: Sequence[Sequence[fmpq]]) -> WrittenSequence:
        angles = GqspAngles(tuple(tuple(map(decimal_text, values)) for values in lists), self.convention, self.unit)
        bits = bits_for(SHOWN_BITS - magnitude(self.tolerance), self.degree)
        claim = CircleDistanceClaim(self.subject, 0, reach_with_room(angles.near(bits), ExactPolynomial(*self.series)))
        return WrittenSequence(angles, Draft(claim, {"bits": bits, "rule": "coefficients"}, subject=angles.stated))

    def failure(self, least: fmpq | None) -> str:
        if least is None:
            return f"at degree {self.degree}, |p| is too near 1, or the digits are too many; scale p down"
        return (
            f"no angles within 1e-{self.digits} were found; the best were within {short_text(least, 2)},"
            f" so ask for fewer {argument('digits')}"
        )
