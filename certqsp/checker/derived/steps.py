"""The small steps that the derivations of all claims share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple, ParamSpec, TypeVar

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.kernel.bounds import evaluate, value_of
from certqsp.checker.kernel.entailment import follows
from certqsp.checker.kernel.near import Valued, reduced, transfer
from certqsp.checker.language.domains import contains
from certqsp.checker.language.facts import Fact
from certqsp.checker.language.judgements import At, Bound, Goal, Near
from certqsp.checker.language.terms import ExactPolynomial, OverField

if TYPE_CHECKING:
    from certqsp.checker.kernel.theorem import Theorem

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


class Derivation(NamedTuple):
    fact: Fact
    """With its witnesses."""
    theorems: Sequence[Theorem[Goal | tuple[Goal, ...]]]


def named(step: Callable[Arguments, Returned], message: str) -> Callable[Arguments, Returned]:
    """A step of the kernel that, if it fails, says what that means for the claim."""

    def attempt(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        try:
            return step(*arguments, **keywords)
        except InvalidProofError as error:
            if str(error).startswith(("kernel:", "point:", "enclosure: the subject")):
                raise InvalidProofError(message) from None
            raise

    return attempt


def through(
    goal: Valued, enclosures: Sequence[Theorem[Near]], prove: Callable[[Valued], Theorem[Valued]]
) -> Theorem[Valued]:
    """The goal, from the one that is left when each enclosure's centre has taken the place of its function."""
    if not enclosures:
        return prove(goal)
    first, *others = enclosures
    return transfer(goal, first, through(reduced(goal, first.says), others, prove))


def cited(
    needed: Iterable[Goal], near: Theorem[Near], about_q: Sequence[Theorem[Goal | tuple[Goal, ...]]]
) -> list[Theorem[Bound | At]]:
    """The goals about f, from theorems about q that are at hand."""
    valued = [goal for goal in needed if isinstance(goal, Bound | At)]
    return [through(goal, [near], lambda rest: follows(rest, *about_q)) for goal in valued]


def with_values(enclosures: Sequence[Theorem[Near]], x: mpq) -> list[Theorem[Near]]:
    """The enclosures, each followed by the value at x of its centre, if that is a rational polynomial."""
    found = []
    for near in enclosures:
        require(contains(near.says.on, x), "span", "the signal is out of range")
        found.append(near)
        if isinstance(near.says.q, ExactPolynomial):
            found.append(value_of(near.says.q, x))
    return found


def at_point(goal: At, values: Sequence[Theorem[Near]], otherwise: str) -> Theorem[At]:
    """For enclosures that end in numbers, or in a polynomial over a number field."""
    if isinstance(values[-1].says.q, OverField):
        from certqsp.checker.algebraic.values import field_value

        return through(goal, values, named(field_value, otherwise))
    return through(goal, values, named(evaluate, otherwise))


def read_point(field: Field, on: Sequence[Interval]) -> mpq:
    x = field.rational()
    field.require(contains(on, x), "the point is outside the claim's intervals")
    return x


def refuting_point(evidence: Field, on: Sequence[Interval]) -> mpq:
    evidence["rule"].choice(["point"])
    return read_point(evidence.only("rule", "x")["x"], on)
