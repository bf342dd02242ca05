"""What is asked about a subject, and what a search answers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field
from functools import cached_property
from typing import TYPE_CHECKING

from flint import fmpq

from certqsp.algebra.intervals import REAL_LINE, Stretch
from certqsp.checker.language.classes import ModulusClass, ProbabilityClass
from certqsp.checker.records import Record
from certqsp.errors import present
from certqsp.model.claims import Claim, DistanceBoundClaim, Json, MembershipClaim, RangeClaim, Weight
from certqsp.model.conversions import from_checker, interval_from_checker
from certqsp.model.draft import Draft

if TYPE_CHECKING:
    from certqsp.prove.circle.targets import CircleTarget
    from certqsp.prove.targets import Target
    from certqsp.subjects.subject import Subject


class Question(Record):
    """Without bounds or an error, it asks for enclosures: of the distance to the target, or else of the extremes."""

    on: Sequence[Stretch] = ()
    """Empty on the unit circle, and for a class or a basis."""
    bounds: Stretch = REAL_LINE
    error: fmpq | None = None
    """The greatest distance that is claimed, from one of the next three."""
    target: Target | None = None
    circle_target: CircleTarget | None = None
    other: Subject | None = None
    """A second sequence, of the subject's kind."""
    weight: Weight = None
    """Of the distance from `target`."""
    complement: Json | None = None
    """A polynomial q. The distance is then that of |p|^2 + |q|^2 from 1, on the unit circle."""
    shift: int = 0
    """The power of z by which a target on the circle is multiplied."""
    of: ProbabilityClass | None = None
    modulus_of: ModulusClass | None = None
    """These two ask whether it is a member."""
    basis: str | None = None
    """This asks for its coefficients."""
    digits: int = 0
    """Of the figures, or the decimal places of the coefficients. With 0 the search chooses."""
    method: str = "auto"

    @property
    def is_about_values(self) -> bool:
        return not (self.of or self.modulus_of or self.basis)

    @property
    def is_claim(self) -> bool:
        """Whether a bound on its values is claimed."""
        return self.error is not None or bool(self.bounds.finite_ends)

    @property
    def claim(self) -> MembershipClaim | RangeClaim | DistanceBoundClaim:
        """For a class, or a claim on intervals. So are the rest."""
        if self.of is not None:
            return MembershipClaim(self.of)
        if self.target is not None:
            return DistanceBoundClaim(self.on, self.target.claim, present(self.error), self.weight)
        return RangeClaim(self.on, *self.bounds)

    @cached_property
    def regions(self) -> list[tuple[Stretch, Stretch]]:
        """On each region, the interval of allowed values; or of offsets from the target's."""
        if self.of is not None:
            return [(interval_from_checker(on), interval_from_checker(y)) for on, y in self.of.conditions.regions]
        values = self.bounds if self.error is None else Stretch(-self.error, self.error)
        return [(interval, values) for interval in self.on]

    @cached_property
    def pinned(self) -> list[tuple[fmpq, fmpq]]:
        """The points where only one value is allowed, with that value."""
        return [(from_checker(x), from_checker(y)) for x, y in self.of.conditions.pinned] if self.of else []

    def allowed(self, x: fmpq) -> Stretch:
        bounds = [values for region, values in self.regions if region.holds(x)]
        low = max((low for low, _ in bounds if low is not None), default=None)
        high = min((high for _, high in bounds if high is not None), default=None)
        if self.target is None or low is None or high is None:
            return Stretch(low, high)
        assert self.weight is None, "a weighted question has no fixed offsets"
        value = self.target.at(x)
        return REAL_LINE if value is None else Stretch(value[0] + low, value[1] + high)


class Answer(Record):
    """None of it is checked yet."""

    draft: Draft[Claim] | None = None
    reason: str = ""
    """Why the question stays open, if it does. A draft then has only figures."""
    remarks: dict[str, str] = field(default_factory=dict)
    """By label, what the search saw and the draft does not show."""
    miss: tuple[fmpq, fmpq] | None = None
    """The value at the draft's witness, and the bound that it breaks."""
    degree: int | None = None
    """Where the claim does not show it."""
    as_given: Answer | None = None
    """For a question about some numbers near those given: the answer for those given."""
    reduced: Question | None = None
    """The question with a polynomial in place of its second sequence."""

    @property
    def holds(self) -> bool:
        return self.draft is not None and self.draft.holds and not self.reason


class Inexact(Exception):
    """Some constant is not known to be algebraic, or a limit is passed."""

    def __init__(self, reason: str, is_limit: bool) -> None:
        super().__init__(reason)
        self.limit = f"no exact arithmetic, as {reason}" if is_limit else None
