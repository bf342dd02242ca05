"""Every list of angles near a given one, of phases or of gqsp."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from flint import fmpq

from certqsp.algebra.expression import Expression
from certqsp.algebra.rationals import exact_text
from certqsp.checker.core.fields import Field
from certqsp.checker.language.terms import Term
from certqsp.checker.meaning.claims import read_subject
from certqsp.model.claims import Json
from certqsp.model.conversions import stated
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.phases import Phases
from certqsp.subjects.subject import Subject

T = TypeVar("T")


class EveryList(Subject):
    as_given: Phases | GqspAngles
    shares: tuple[fmpq, ...]
    """Of the half-width, for each angle; for gqsp, θ, φ and λ follow each other."""
    half_width: fmpq | None
    """None asks for the greatest at which the claim holds."""

    @cached_property
    def radii(self) -> tuple[fmpq, ...]:
        assert self.half_width is not None
        return tuple(share * self.half_width for share in self.shares)

    @cached_property
    def stated(self) -> Json:
        given = self.as_given.stated
        radii = list(map(exact_text, self.radii))
        if isinstance(self.as_given, Phases):
            return given | {"radii": radii}
        return given | {"radii": dict(zip(given["angles"], _thirds(radii)))}

    @cached_property
    def term(self) -> Term:
        return read_subject(Field(self.stated, "angles")).term

    def moved(self, moves: Sequence[fmpq]) -> Phases | GqspAngles:
        """One of the lists. Each move is from -1 to 1, in units of its radius."""
        given = self.as_given
        angles = given.values if isinstance(given, Phases) else sum(given.lists, ())
        values = [plus(angle, move * radius) for angle, move, radius in zip(angles, moves, self.radii, strict=True)]
        if isinstance(given, Phases):
            return replace(given, values=tuple(values), half_units=None)
        return replace(given, lists=tuple(map(tuple, _thirds(values))))


def _thirds(items: list[T]) -> list[list[T]]:
    count = len(items) // 3
    return [items[k * count : (k + 1) * count] for k in range(3)]


def plus(angle: Expression, offset: fmpq) -> Expression:
    if offset == 0:
        return angle
    if isinstance(angle, tuple) or angle == "pi":
        return ("+", angle, exact_text(offset))
    return exact_text(stated(angle) + offset)
