"""Ranges and extremes: bounds that hold everywhere, and values that are taken."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from gmpy2 import mpq

from certqsp.checker.core.fields import Field, Interval
from certqsp.checker.derived.signs import by
from certqsp.checker.derived.steps import Derivation, at_point, named, read_point, refuting_point, through, with_values
from certqsp.checker.derived.subjects import Enclosed
from certqsp.checker.kernel.bounds import escapes, from_signs
from certqsp.checker.kernel.entailment import follows
from certqsp.checker.language.conditions import bounded_sides
from certqsp.checker.language.domains import intervals_of
from certqsp.checker.language.facts import Extreme, Extremes, Range
from certqsp.checker.language.judgements import At, Bound, Has, Near, at_least, at_most
from certqsp.checker.language.terms import OverField, Profile, Term
from certqsp.checker.meaning.goals import goals

if TYPE_CHECKING:
    from certqsp.checker.kernel.theorem import Theorem


def between(goal: Bound, enclosures: Sequence[Theorem[Near]], pieces: Field) -> list[Theorem[Bound]]:
    """The evidence has an entry for each interval, and in it one for each side."""
    on = intervals_of(goal.on)
    sides = bounded_sides(goal.bounds)
    found = []
    for interval, piece in zip(on, pieces.entries(len(on))):
        piece.only(*sides)
        for key, (bound, sign) in sides.items():
            half = Bound(goal.term, [interval], at_least(bound) if sign > 0 else at_most(bound), goal.strict)
            if piece[key].value == {"rule": "unitary"} and not isinstance(enclosures[0].says.q, OverField):
                from certqsp.checker.sequences.unitarity import by_unitarity

                found.append(named(follows, "unitary: it does not follow")(half, by_unitarity(enclosures[0])))
            else:
                found.append(through(half, enclosures, partial(from_signs, prove=by(piece[key]))))
    return found


def derive_range(fact: Range, subject: Enclosed, evidence: Field) -> Derivation:
    if fact.holds or subject.forms is not None or isinstance(fact.subject, Profile):
        subject.require_within(intervals_of(fact.on))
    if fact.holds:
        goal = Bound(fact.subject, fact.on, fact.bounds, fact.strict)
        return Derivation(fact, between(goal, [subject.near], evidence.only("pieces")["pieces"]))
    x = refuting_point(evidence, intervals_of(fact.on))
    values = with_values([subject.near], x)
    fact = replace(fact, x=x, side=failing_side(values[-1].says.q, x, fact.bounds))
    (point,) = goals(fact)
    assert isinstance(point, At)
    return Derivation(fact, [at_point(point, values, "point: the bounds hold there")])


def compared(value: Term, x: mpq, level: mpq) -> int:
    """The sign of a number, or of a polynomial over a number field at x, less the level."""
    if isinstance(value, OverField):
        return (value.value(x) - level).sign()
    assert isinstance(value, mpq)
    return (value > level) - (value < level)


def failing_side(value: Term, x: mpq, bounds: Interval) -> int:
    low, high = bounds
    if low is None or high is None:
        return 1 if low is None else -1
    return -1 if compared(value, x, low if isinstance(value, OverField) else (low + high) / 2) < 0 else 1


def derive_extremes(fact: Extremes, subject: Enclosed, evidence: Field) -> Derivation:
    evidence.only("pieces", "minimum", "maximum")
    subject.require_within(intervals_of(fact.on))
    least, lowest = _reached(fact, fact.minimum, -1, subject, evidence)
    greatest, highest = _reached(fact, fact.maximum, 1, subject, evidence)
    fact = replace(fact, minimum=least, maximum=greatest)
    everywhere = next(goals(fact))
    assert isinstance(everywhere, Bound)
    return Derivation(fact, [lowest, highest, *between(everywhere, [subject.near], evidence["pieces"])])


def _reached(
    fact: Extremes, extreme: Extreme | None, side: int, subject: Enclosed, evidence: Field
) -> tuple[Extreme | None, Theorem[At | Has]]:
    """p gets as far as the inner end of the enclosure; or, for None, beyond every bound."""
    key = "minimum" if side < 0 else "maximum"
    if extreme is None:
        unbounded = named(escapes, f"extremes: the {key} is finite")(subject.near, intervals_of(fact.on), side)
        evidence.require(key not in evidence, f"an infinite {key} has no point")
        return None, unbounded
    x = read_point(evidence[key], intervals_of(fact.on))
    goal = At(fact.subject, x, at_most(extreme.upper) if side < 0 else at_least(extreme.lower))
    otherwise = f"extremes: the point given for the {key} is outside its enclosure"
    return replace(extreme, x=x), at_point(goal, with_values([subject.near], x), otherwise)
