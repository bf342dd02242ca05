"""A target on the unit circle."""

from functools import cached_property

from certqsp.checker.core.fields import Field
from certqsp.checker.language.polynomials import read_circle_target
from certqsp.checker.language.terms import ExactPolynomial, Expression
from certqsp.checker.records import Record
from certqsp.model.claims import Json


class CircleTarget(Record):
    stated: Json
    name: str = "the target"
    shift: int = 0
    """The power of z by which a Laurent polynomial was multiplied, to clear its negative powers."""
    is_list: bool = False
    """Whether it was a list that the source's options described."""
    formula: Json | None = None
    """For a short Laurent polynomial, the target as it was typed, with its negative powers."""
    design_shift: int = 0
    """What the file of a saved design states. It is not applied."""

    @cached_property
    def term(self) -> Expression | ExactPolynomial:
        return read_circle_target(Field(self.stated, "target"))
