"""The angles of a generalised QSP sequence with what is needed to read them, and their top left entry."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from flint import fmpq
from gmpy2 import mpq

from certqsp.algebra.expression import Expression, as_json
from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import BITS_PER_DIGIT, magnitude, round_up
from certqsp.checker import InvalidProofError
from certqsp.checker.core.fields import Field
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.language.judgements import Near
from certqsp.checker.language.terms import ExactPolynomial, GqspEntry
from certqsp.errors import argument
from certqsp.model.claims import Json
from certqsp.model.conversions import from_checker, to_checker
from certqsp.model.enclosures import parts_of
from certqsp.model.evidence import complex_powers
from certqsp.processes import progress
from certqsp.subjects.phases import unevaluated
from certqsp.subjects.subject import NearDraft, Subject, Variant

GUARD_BITS = 32  # the radius of a product of 2^17 rotations is below 2^25 of its last places
# Heuristics, in binary places of an enclosure's coefficients.
DISTANCE_PLACES = 96  # the errors of doubles, with room to tell them apart
NEAR_MISS_PLACES = 64

MOST_VARIED = 2000  # a heuristic: the degree up to which each variant is worth its product


class GqspAngles(Subject):
    lists: tuple[tuple[Expression, ...], ...]
    """θ, φ and λ, of one length."""
    convention: str = "gqsp"
    unit: str = "radians"
    has_one_lambda: bool = False
    """Whether the circuit has only the first λ."""

    @property
    def degree(self) -> int:
        return len(self.lists[0]) - 1

    @cached_property
    def stated(self) -> Json:
        from certqsp.checker.sequences.gqsp_conventions import ANGLE_NAMES

        angles = {name: list(map(as_json, values)) for name, values in zip(ANGLE_NAMES, self.lists)}
        return {"convention": self.convention, "unit": self.unit, "angles": angles}

    @cached_property
    def term(self) -> GqspEntry:
        from certqsp.checker.sequences.gqsp import read_gqsp

        return read_gqsp(Field(self.stated, "angles"))

    def near(self, bits: int) -> Near:
        """The checker's own enclosure."""
        from certqsp.checker.sequences.gqsp import enclose_top_left

        progress(f"multiplying out {self.degree + 1} rotations")
        try:
            return enclose_top_left(self.term, bits).says
        except InvalidProofError as error:
            raise unevaluated(error) from None

    def precisions(self, digits: int, error: fmpq | None, bounds: Stretch) -> Sequence[int]:
        places = DISTANCE_PLACES + BITS_PER_DIGIT * digits
        return (bits_for(max(places, NEAR_MISS_PLACES - magnitude(error or fmpq(1))), self.degree),)

    def enclosure(self, on: Sequence[Stretch], bits: int) -> NearDraft:
        """With shorter coefficients, and a radius that holds the entry however a checker rounds."""
        own = self.near(bits)
        unit = 1 << (bits - bits_for(0, self.degree))
        parts = (Powers((round(mpq(c * unit, p.denominator)) for c in p.numerators), unit) for p in parts_of(own))
        centre = ExactPolynomial(*parts)
        near = replace(own, q=centre, radius=to_checker(reach_with_room(own, centre)))
        return NearDraft(near, {"bits": bits, "enclosure": self.stored(near)})

    def stored(self, near: Near) -> Json:
        return complex_powers(*parts_of(near)) | {"radius": str(near.radius)}

    def variants(self) -> Iterator[Variant]:
        from certqsp.checker.sequences.gqsp_conventions import GQSP_CONVENTIONS, GQSP_UNITS

        yield Variant([], self)
        if self.degree > MOST_VARIED:
            return
        for convention in (name for name in GQSP_CONVENTIONS if name != self.convention):
            yield Variant([argument("convention", convention)], replace(self, convention=convention))
        for unit in (name for name in GQSP_UNITS if name != self.unit):
            yield Variant([argument("unit", unit)], replace(self, unit=unit))
        theta, phi, lam = self.lists
        yield Variant(["θ and φ exchanged"], replace(self, lists=(phi, theta, lam)))
        yield Variant(["θ and φ in reverse order"], replace(self, lists=(theta[::-1], phi[::-1], lam)))
        for word, factor in (("halved", "1/2"), ("doubled", "2")):
            scaled = tuple(tuple(("*", factor, angle) for angle in values) for values in self.lists)
            yield Variant([f"every θ {word}"], replace(self, lists=(scaled[0], phi, lam)))
            yield Variant([f"the angles {word}"], replace(self, lists=scaled))


def reach_with_room(near: Near, p: ExactPolynomial) -> fmpq:
    """A bound on the entry's distance from p. Another checker's coefficients may each be off by twice the radius."""
    from certqsp.checker.sequences.gqsp import by_moduli

    centre = ExactPolynomial(*parts_of(near))
    length = max(0, *(part.degree for part in centre.parts)) + 1
    return round_up(from_checker(by_moduli(centre, p).says.radius + (4 * length + 1) * near.radius), 2)


def bits_for(places: int, degree: int) -> int:
    """The precision at which that room is below 2^-places."""
    return places + GUARD_BITS + (degree + 1).bit_length()
