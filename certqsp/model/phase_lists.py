"""A list of phases with what is needed to read it, and its response."""

from dataclasses import dataclass, replace

from flint import fmpq
from gmpy2 import mpq

from certqsp.algebra.expression import Expression, as_json
from certqsp.checker import InvalidProofError
from certqsp.errors import InputError
from certqsp.model.bridge import Curve, Field, Response, rotations
from certqsp.model.claims import Json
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

    def _checked(self, bits: int) -> Response:
        return Response(Field(self.subject(), "phases"), Field(bits, "bits"))

    @property
    def steps(self) -> int:
        return self._checked(0).steps

    def curve(self, bits: int) -> Curve:
        """The response, with a radius so wide that it holds every enclosure made to this precision or a higher one."""
        progress(f"multiplying out {len(self.values)} phases")
        try:
            centre, noise, limits = replace(self, radii=None)._checked(bits).curve
            radius = NOISE_FACTOR * (2 * len(self.values) + 1) * noise + RADII_FACTOR * self._reach(bits)
        except InvalidProofError as error:
            raise InputError(f"cannot evaluate the sequence ({error})") from None
        return Curve(centre, mpq(radius * 2**bits // 1 + 1, 2**bits), limits)

    def _reach(self, bits: int) -> mpq:
        """How far the response can move as the phases move within their radii."""
        if not self.radii:
            return mpq(0)
        read = self._checked(bits)
        return rotations(read.phases, read.radii, bits, self.convention, self.unit, self.reduced)[1]
