"""A list of phases with what is needed to read it, and its response."""

from dataclasses import dataclass
from typing import Any

from flint import fmpq

from certqsp.algebra.expression import Expression, as_json
from certqsp.checker import InvalidProofError
from certqsp.checker.fields import Field
from certqsp.checker.responses import Response
from certqsp.checker.subject import Curve
from certqsp.errors import InputError
from certqsp.processes import progress


@dataclass(frozen=True)
class Phases:
    values: tuple[Expression, ...]
    convention: str
    entry: str = "transition"
    unit: str = "radians"
    reduced: str | None = None
    radii: tuple[fmpq, ...] | None = None

    def subject(self) -> dict[str, Any]:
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
        """The response, exactly as the checker will derive it."""
        progress(f"multiplying out {len(self.values)} phases")
        try:
            return self._checked(bits).curve
        except InvalidProofError as error:
            raise InputError(f"cannot evaluate the sequence ({error})") from None
