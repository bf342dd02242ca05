"""The polynomials whose coefficients lie in balls."""

from functools import cached_property

from flint import fmpq, fmpq_poly

from certqsp.algebra.boxes import Balls
from certqsp.model.claims import Json
from certqsp.model.evidence import in_balls
from certqsp.model.inputs import Given
from certqsp.subjects.subject import Subject


class PolynomialBox(Subject):
    given: Given
    box: Balls
    leeway: str | None = None
    """If the question is about some member, and not about every one: where they lie, as "within the printed digits"."""
    rounded_to: fmpq | None = None
    """If the centres stand for irrational constants: their last place, by which the radii are too small to be safe."""
    larger: Balls | None = None
    """Then this box holds the true one, and serves to refute."""

    @cached_property
    def stated(self) -> Json:
        return in_balls(self.box)

    @property
    def centre(self) -> fmpq_poly:
        return self.box.centre
