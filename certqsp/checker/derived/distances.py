"""The largest distance to a target on intervals: a cover on which no point is farther, and a point that is so far."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from gmpy2 import mpq

from certqsp.checker.approximation.distances import may_skip_points, on_grid, on_pieces
from certqsp.checker.approximation.targets import as_polynomial, target_value
from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.derived.ranges import between
from certqsp.checker.derived.signs import by
from certqsp.checker.derived.steps import (
    Derivation,
    at_point,
    cited,
    named,
    read_point,
    refuting_point,
    through,
    with_values,
)
from certqsp.checker.derived.subjects import Enclosed
from certqsp.checker.kernel.bounds import both_sides, modulus
from certqsp.checker.kernel.entailment import follows
from certqsp.checker.kernel.near import as_bound, as_near, by_coefficients
from certqsp.checker.language.domains import Region, are_covering, contains, intervals_of
from certqsp.checker.language.facts import Distance
from certqsp.checker.language.judgements import At, Bound, Goal, Near, at_least, at_most
from certqsp.checker.language.terms import BrokenLine, EntryOfPhases, Profile, distance
from certqsp.checker.meaning.goals import goals

if TYPE_CHECKING:
    from certqsp.checker.kernel.theorem import Theorem

TOO_NEAR = "distance: the point given is nearer than the lower bound"


def derive_distance(fact: Distance, subject: Enclosed, evidence: Field) -> Derivation:
    if fact.holds or subject.forms is not None or isinstance(fact.subject, Profile):
        subject.require_within(intervals_of(fact.on))
    enclosures = _enclosures(fact, subject, evidence)
    if isinstance(fact.target, EntryOfPhases):
        evidence = evidence.without("target")
    term, on = distance(fact.subject, fact.target), intervals_of(fact.on)
    if not fact.holds:
        x = refuting_point(evidence, on)
        beyond = At(term, x, at_least(fact.upper), strict=True)
        point = at_point(beyond, _values(fact, enclosures, x), "point: the distance there is within the bound")
        return Derivation(replace(fact, x=x), [point])
    key = "covers" if subject.forms is None else "pieces"
    reached = []
    if fact.lower is None:
        evidence.only(key)
    else:
        x = read_point(evidence.only(key, "x")["x"], on)
        values = _values(fact, enclosures, x)
        reached = [at_point(At(term, x, at_least(fact.lower)), values, TOO_NEAR)] if fact.lower > 0 else []
        fact = replace(fact, x=x)
    if subject.forms is not None:
        goal = Bound(term, fact.on, at_most(fact.upper))
        return Derivation(fact, [*reached, modulus(goal, *between(both_sides(goal), enclosures, evidence[key]))])
    covers = zip(on, evidence[key].entries(len(on)))
    bounds = [_on_interval(fact, enclosures, interval, cover) for interval, cover in covers]
    is_partial = any(bound.says.where_defined is not None for bound in bounds)
    return Derivation(replace(fact, only_where_defined=is_partial), [*reached, *bounds])


def _enclosures(fact: Distance, subject: Enclosed, evidence: Field) -> list[Theorem[Near]]:
    """Of the subject; and of the target too, if it is a response, or is over the subject's number field."""
    f = fact.target
    if subject.forms is not None:
        from certqsp.checker.algebraic.values import field_difference

        require(not isinstance(f, EntryOfPhases | BrokenLine), "claim", "a target is a polynomial or a formula")
        target = subject.forms.of(f)
        return [subject.near, target, field_difference(subject.near.says.q, target.says.q)]
    if isinstance(f, EntryOfPhases):
        return [subject.near, Enclosed(f, subject.bits).stored(evidence["target"])]
    return [subject.near]


def _values(fact: Distance, enclosures: Sequence[Theorem[Near]], x: mpq) -> list[Theorem[Near]]:
    values = with_values(enclosures, x)
    return values if len(enclosures) > 1 else [*values, target_value(fact.target, x)]


def _on_interval(
    fact: Distance, enclosures: Sequence[Theorem[Near]], interval: Interval, cover: Field
) -> Theorem[Bound]:
    name = cover["rule"].choice(["grid", "coefficients"]) if "rule" in cover else None
    is_partial = name == "grid" and may_skip_points(fact.target, cover)
    term = distance(fact.subject, fact.target)
    goal = Bound(term, [interval], at_most(fact.upper), where_defined=fact.target if is_partial else None)
    if name == "coefficients":
        cover.only("rule")
        target = as_polynomial(enclosures[-1].says.q if len(enclosures) > 1 else fact.target, interval)
        total = by_coefficients(enclosures[0].says.q, target.says.q)
        is_inside = are_covering([total.says.on], [interval])
        require(is_inside, "coefficients", "the interval is not within the span of a Chebyshev series")
        conclude = named(follows, "coefficients: the sum is too large")
        return through(goal, [*enclosures, target], lambda rest: conclude(rest, as_bound(total)))
    prove = partial(on_grid, evidence=cover) if name == "grid" else partial(on_pieces, evidence=cover, by=by)
    return modulus(goal, through(both_sides(goal), enclosures, prove))


def by_triangle(fact: Distance, evidence: Field, earlier: Sequence[Derivation]) -> Derivation:
    """|p - f| <= |p - g| + |g - f|, where two claims before this one bound the terms."""
    evidence.only("rule", "claims")["rule"].choice(["triangle"])
    require(isinstance(fact.subject, EntryOfPhases), "triangle", "the claim is not about phases")
    (first, to_middle), (second, from_middle) = (_cited(entry, earlier) for entry in evidence["claims"].entries(2))
    is_chain = (fact.subject, first.target, second.target) == (first.subject, second.subject, fact.target)
    require(is_chain, "triangle", "the two distances do not lead from the response to the target")
    for interval in intervals_of(fact.on):
        interval.finite("triangle")
    is_covered = all(are_covering([known.on], fact.on) for known in (first, second))
    require(is_covered, "triangle", "an interval lies outside those of a claim that is cited")
    require(first.upper + second.upper <= fact.upper, "triangle", "the two distances add up to more than the bound")
    fact = replace(fact, only_where_defined=first.only_where_defined or second.only_where_defined)
    if fact.lower is not None:
        if second.lower is None or second.x is None or not contains(fact.on, second.x):
            raise InvalidProofError("triangle: the second distance has no lower bound at a point of the intervals")
        is_below = fact.lower <= second.lower - first.upper
        require(is_below, "triangle", "the lower bound is above the difference of the two")
        fact = replace(fact, x=second.x)
    everywhere = next(goals(first))
    assert isinstance(everywhere, Bound)
    near = as_near(follows(everywhere, *to_middle))
    return Derivation(fact, cited(goals(fact), near, from_middle))


def _cited(
    position: Field, earlier: Sequence[Derivation]
) -> tuple[Distance, Sequence[Theorem[Goal | tuple[Goal, ...]]]]:
    fact, theorems = earlier[position.count(len(earlier) - 1)]
    if not isinstance(fact, Distance) or not fact.holds or fact.on is Region.CIRCLE:
        raise InvalidProofError("triangle: a claim that is cited is no upper bound on a distance")
    return fact, theorems
