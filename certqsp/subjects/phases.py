"""A list of phases with what is needed to read it, and its response."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

from flint import fmpq
from gmpy2 import mpq

from certqsp.algebra.expression import Expression, as_json
from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import BITS_PER_DIGIT, magnitude
from certqsp.checker import InvalidProofError
from certqsp.checker.core.fields import Field
from certqsp.checker.language.judgements import Near
from certqsp.checker.language.terms import EntryOfPhases, Term
from certqsp.errors import InputError, argument
from certqsp.model.claims import Json
from certqsp.model.conversions import interval_from_checker
from certqsp.model.draft import C, Draft
from certqsp.model.enclosures import centre_of
from certqsp.model.evidence import binary_text
from certqsp.processes import progress
from certqsp.subjects.subject import NearDraft, Subject, Variant

GUARD_BITS = 160  # a heuristic: room for the rounding of a long product, and for a near miss
# Two series that are within e of one function differ by at most 4e in each coefficient. The rest is room for a grid,
# whose bound on a cell can move by e^2 < 8 times the sum of the changes.
NOISE_FACTOR = 64
RADII_FACTOR = 1 + mpq(1, 2**16)  # ball arithmetic rounds a radius up, to as few as 30 bits
TOLERANT_RULES = ("grid", "spectral", "unitary", "point", "value")  # they hold for any series that is near enough

PADDINGS = {
    "": (0, 0),
    "a 0 added at each end": (1, 1),
    "a 0 added at the start": (1, 0),
    "a 0 added at the end": (0, 1),
}
SCALINGS = {"": fmpq(1), "the phases halved": fmpq(1, 2), "the phases doubled": fmpq(2)}


class Phases(Subject):
    """With radii, a claim is about every list within them."""

    values: tuple[Expression, ...]
    convention: str
    entry: str = "transition"
    unit: str = "radians"
    reduced: str | None = None
    radii: tuple[fmpq, ...] | None = None
    half_units: tuple[fmpq, ...] | None = None
    """The radius that each number stands for if it was rounded."""

    @cached_property
    def stated(self) -> Json:
        stated = {"convention": self.convention, "entry": self.entry, "unit": self.unit}
        stated |= {"reduced": self.reduced} if self.reduced else {}
        radii = {"radii": [str(r) for r in self.radii]} if self.radii else {}
        return {**stated, "phases": [as_json(value) for value in self.values], **radii}

    @cached_property
    def term(self) -> EntryOfPhases:
        from certqsp.checker.sequences.responses import read_entry

        try:
            return read_entry(Field(self.stated, "phases"))
        except InvalidProofError as error:
            raise unevaluated(error) from None

    @property
    def steps(self) -> int:
        return self.term.centre.steps

    @property
    def degree(self) -> int:
        return self.steps * self.term.entry.degree_per_step

    @property
    def signals(self) -> Stretch:
        """The range of x."""
        from certqsp.checker.sequences.entries import ENTRIES

        return interval_from_checker(ENTRIES[self.entry].signals)

    @property
    def has_formulas(self) -> bool:
        return any(isinstance(value, tuple) for value in self.values)

    def exact(self) -> Term:
        return self.term

    def near(self, bits: int) -> Near:
        """The response, with a radius so wide that it holds every enclosure made to this precision or a higher one."""
        from certqsp.checker.enclosures.phases import rotations
        from certqsp.checker.sequences.responses import enclose_response

        progress(f"multiplying out {len(self.values)} phases")
        term = self.term
        try:
            near = enclose_response(replace(term, phases=term.centre), bits, any_order=True).says
            reach = rotations(term.centre, term.radii, bits)[1] if self.radii else 0
        except InvalidProofError as error:
            raise unevaluated(error) from None
        radius = NOISE_FACTOR * (2 * len(self.values) + 1) * near.radius + RADII_FACTOR * reach
        return replace(near, f=term, radius=mpq(radius * 2**bits // 1 + 1, 2**bits))

    def precisions(self, digits: int, error: fmpq | None, bounds: Stretch) -> Sequence[int]:
        return (GUARD_BITS + BITS_PER_DIGIT * digits + max(0, -magnitude(error or fmpq(1))),)

    def enclosure(self, on: Sequence[Stretch], bits: int) -> NearDraft:
        return NearDraft(self.near(bits), {"bits": bits})

    def stored(self, near: Near) -> Json:
        series = centre_of(near)
        coefficients = [binary_text(series[k]) for k in range(max(series.degree, 0) + 1)]
        return {"basis": self.term.entry.basis, "coefficients": coefficients, "radius": binary_text(near.radius)}

    def carry(self, enclosure: NearDraft, draft: Draft[C]) -> Draft[C]:
        """The series is stored if a rule needs exactly that one, so that any checker agrees, however it rounds."""
        if not _is_tolerant(draft.evidence_json()):
            enclosure = replace(enclosure, evidence=enclosure.evidence | {"enclosure": self.stored(enclosure.near)})
        return super().carry(enclosure, draft)

    def variants(self) -> Iterator["Rearranged"]:
        yield from sorted(self._variants(), key=lambda variant: len(variant.changes))

    def _variants(self) -> Iterator["Rearranged"]:
        from certqsp.checker.sequences.conventions import CONVENTIONS, UNITS, WX
        from certqsp.checker.sequences.entries import ENTRIES

        for convention, entry, unit in product(CONVENTIONS, ENTRIES, UNITS):
            if self.reduced and CONVENTIONS[convention] is not WX:
                continue
            like = replace(self, convention=convention, entry=entry, unit=unit, radii=None)
            settings = {"convention": convention, "entry": entry, "unit": unit}
            options = [argument(key, value) for key, value in settings.items() if value != getattr(self, key)]
            for order, padding, scaling in product(("", "the order reversed"), PADDINGS, SCALINGS):
                changes = [*options, *filter(None, (order, padding, scaling))]
                is_far_fetched = unit != self.unit and len(changes) > 1  # a wrong unit is taken to be the only slip
                if not is_far_fetched and not (scaling and len(changes) > 2):
                    yield Rearranged(changes, like, bool(order), PADDINGS[padding], SCALINGS[scaling])


class Rearranged(Variant):
    """Most are ruled out in doubles, so the exact list is made only on demand."""

    like: Phases
    is_backwards: bool = False
    padding: tuple[int, int] = (0, 0)
    scaling: fmpq = fmpq(1)

    @property
    def subject(self) -> Phases:
        before, after = self.padding
        values = self.like.values[::-1] if self.is_backwards else self.like.values
        if self.scaling != 1:
            values = tuple(("*", str(self.scaling), value) for value in values)
        return replace(self.like, values=("0",) * before + values + ("0",) * after)


class SomePhases(Subject):
    """The question is whether some list within the radii of the given one passes."""

    as_given: Phases
    radii: tuple[fmpq, ...]
    leeway: str
    """Where those lists lie, as "within the printed digits"."""


def unevaluated(error: InvalidProofError) -> InputError:
    return InputError(f"cannot evaluate the sequence ({error})")


def _is_tolerant(evidence: object) -> bool:
    """The `signs` of a piece are about the target alone."""
    if isinstance(evidence, list):
        return all(map(_is_tolerant, evidence))
    if not isinstance(evidence, dict):
        return True
    if "rule" in evidence:
        return evidence["rule"] in TOLERANT_RULES and _is_tolerant(evidence.get("also"))
    return all(_is_tolerant(part) for key, part in evidence.items() if key != "signs")
