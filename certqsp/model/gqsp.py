"""The angles of a generalised QSP sequence with what is needed to read them, and their polynomial."""

from dataclasses import dataclass

from certqsp.algebra.expression import Expression, as_json
from certqsp.checker import InvalidProofError
from certqsp.checker.language.terms import ExactPolynomial
from certqsp.checker.sequences.gqsp import enclose_top_left
from certqsp.errors import InputError
from certqsp.model.bridge import ANGLE_NAMES, GQSP, Field, read_gqsp
from certqsp.model.claims import Json
from certqsp.model.enclosures import Tube
from certqsp.processes import progress


@dataclass(frozen=True)
class GqspAngles:
    lists: tuple[tuple[Expression, ...], ...]
    """θ, φ and λ, of one length."""
    convention: str = GQSP.name
    unit: str = "radians"

    @property
    def degree(self) -> int:
        return len(self.lists[0]) - 1

    def subject(self) -> Json:
        """As a claim states it."""
        angles = {name: list(map(as_json, values)) for name, values in zip(ANGLE_NAMES, self.lists)}
        return {"convention": self.convention, "unit": self.unit, "angles": angles}

    def tube(self, bits: int) -> Tube:
        """A polynomial, and how far on the unit circle the top left entry may be from it."""
        progress(f"multiplying out {self.degree + 1} rotations")
        try:
            near = enclose_top_left(read_gqsp(Field(self.subject(), "angles")), bits).says
        except InvalidProofError as error:
            raise InputError(f"cannot evaluate the sequence ({error})") from None
        assert isinstance(near.q, ExactPolynomial)
        return Tube(*near.q.parts, near.radius)
