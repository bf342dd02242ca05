"""A list of phases with what is needed to read it, and its response."""

from dataclasses import dataclass, replace

from flint import fmpq
from gmpy2 import mpq

from certqsp.algebra.expression import Expression, as_json
from certqsp.checker import InvalidProofError
from certqsp.checker.kernel.near import rational_form
from certqsp.checker.language.terms import EntryOfPhases
from certqsp.checker.sequences.responses import enclose_response, read_entry
from certqsp.errors import InputError
from certqsp.model.bridge import Field, rotations
from certqsp.model.claims import Json
from certqsp.model.enclosures import Curve
from certqsp.processes import progress

# Two series that are within e of one function differ by at most 4e in each coefficient. The rest is room for a grid,
# whose bound on a cell can move by e^2 < 8 times the sum of the changes.
NOISE_FACTOR = 64
RADII_FACTOR = 1 + mpq(1, 2**16)  # ball arithmetic rounds a radius up, to as few as 30 bits


@dataclass(frozen=True)
class Phases:
    values: tuple[Expression, ...]
    convention: str
    entry: str = "transition"
    unit: str = "radians"
    reduced: str | None = None
    radii: tuple[fmpq, ...] | None = None

    def subject(self) -> Json:
        """As a claim states it."""
        stated = {"convention": self.convention, "entry": self.entry, "unit": self.unit}
        stated |= {"reduced": self.reduced} if self.reduced else {}
        radii = {"radii": [str(r) for r in self.radii]} if self.radii else {}
        return {**stated, "phases": [as_json(value) for value in self.values], **radii}

    @property
    def term(self) -> EntryOfPhases:
        return read_entry(Field(self.subject(), "phases"))

    @property
    def steps(self) -> int:
        return self.term.centre.steps

    def curve(self, bits: int) -> Curve:
        """The response, with a radius so wide that it holds every enclosure made to this precision or a higher one."""
        progress(f"multiplying out {len(self.values)} phases")
        try:
            term = replace(self, radii=None).term
            near = enclose_response(term, bits).says
            radius = NOISE_FACTOR * (2 * len(self.values) + 1) * near.radius + RADII_FACTOR * self._reach(bits)
        except InvalidProofError as error:
            raise InputError(f"cannot evaluate the sequence ({error})") from None
        return Curve(rational_form(near.q), mpq(radius * 2**bits // 1 + 1, 2**bits), term.entry.limits)

    def _reach(self, bits: int) -> mpq:
        """How far the response can move as the phases move within their radii."""
        if not self.radii:
            return mpq(0)
        term = self.term
        return rotations(term.centre, term.radii, bits)[1]
