"""The largest distance to a target on intervals: a cover on which no point is farther, and a point that is so far."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from gmpy2 import mpq

from certqsp.checker.approximation.distances import may_skip_points, on_grid, on_pieces
from certqsp.checker.approximation.targets import as_polynomial, target_value
from certqsp.checker.approximation.weights import (
    against_envelopes,
    between_envelopes,
    floor_of,
    transfer_over,
    unweighted,
    weighted_at,
)
from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field, require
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
from certqsp.checker.kernel.bounds import both_sides, modulus, one_interval
from certqsp.checker.kernel.entailment import follows
from certqsp.checker.kernel.near import as_bound, as_near, by_coefficients
from certqsp.checker.language.domains import Region, are_covering, contains, intervals_of
from certqsp.checker.language.facts import Distance
from certqsp.checker.language.judgements import At, Bound, Goal, Near, at_most
from certqsp.checker.language.terms import (
    BrokenLine,
    Difference,
    EntryOfPhases,
    Expression,
    GqspEntry,
    Per,
    Profile,
    distance,
)
from certqsp.checker.language.weights import Gauge
from certqsp.checker.meaning.goals import gauges_of, goals

if TYPE_CHECKING:
    from certqsp.checker.kernel.theorem import Theorem

TOO_NEAR = "distance: the point given is nearer than the lower bound"
TOO_LOW = "triangle: the two distances add up to more than the bound"
TOO_HIGH = "triangle: the lower bound is above the difference of the two"


def derive_distance(fact: Distance, subject: Enclosed, evidence: Field) -> Derivation:
    on = intervals_of(fact.on)
    if fact.holds or subject.forms is not None or isinstance(fact.subject, Profile):
        subject.require_within(on)
    enclosures = _enclosures(fact, subject, evidence)
    if isinstance(fact.target, EntryOfPhases):
        evidence = evidence.without("target")
    if not fact.holds:
        fact = replace(fact, x=refuting_point(evidence, on))
        return Derivation(fact, _points(fact, enclosures, "point: the distance there is within the bound"))
    key = "covers" if subject.forms is None else "pieces"
    reached = []
    if fact.lower is None:
        evidence.only(key)
    else:
        fact = replace(fact, x=read_point(evidence.only(key, "x")["x"], on))
        reached = _points(fact, enclosures, TOO_NEAR)
    if subject.forms is not None:
        goal = Bound(distance(fact.subject, fact.target), on, at_most(fact.upper))
        return Derivation(fact, [*reached, modulus(goal, *between(both_sides(goal), enclosures, evidence[key]))])
    pieces = [gauge._replace(on=[interval]) for gauge in gauges_of(fact) for interval in intervals_of(gauge.on)]
    covers = evidence[key].entries(len(on))
    bounds = [_on_interval(piece, fact.upper, enclosures, cover) for piece, cover in zip(pieces, covers)]
    is_partial = any(bound.says.where_defined is not None for bound in bounds)
    return Derivation(replace(fact, only_where_defined=is_partial), [*reached, *bounds])


def _enclosures(fact: Distance, subject: Enclosed, evidence: Field) -> list[Theorem[Near]]:
    """Of the subject; and of the target too, if it is a response, or is over the subject's number field."""
    f = fact.target
    is_plain = fact.weight is None and fact.scale == 1
    require(is_plain or (subject.forms is None and not isinstance(f, EntryOfPhases)), "claim", "it takes no weight")
    if subject.forms is not None:
        from certqsp.checker.algebraic.values import field_difference

        require(not isinstance(f, EntryOfPhases | BrokenLine), "claim", "a target is a polynomial or a formula")
        target = subject.forms.of(f)
        return [subject.near, target, field_difference(subject.near.says.q, target.says.q)]
    if isinstance(f, EntryOfPhases):
        return [subject.near, Enclosed(f, subject.bits).stored(evidence["target"])]
    return [subject.near]


def _points(fact: Distance, enclosures: Sequence[Theorem[Near]], otherwise: str) -> list[Theorem[At]]:
    """The goal about the fact's point, unless that asks for nothing."""
    assert isinstance(fact.x, mpq)
    values = with_values(enclosures, fact.x)
    if len(enclosures) == 1:
        values.append(target_value(gauges_of(fact)[0].gap.right, fact.x))
    points = [goal for goal in goals(fact) if isinstance(goal, At)]
    if isinstance(fact.weight, Expression | str):
        return [weighted_at(goal, at_point(unweighted(goal), values, otherwise)) for goal in points]
    return [at_point(goal, values, otherwise) for goal in points]


def _on_interval(gauge: Gauge, error: mpq, enclosures: Sequence[Theorem[Near]], cover: Field) -> Theorem[Bound]:
    if isinstance(gauge.term, Per):
        covers = [cover.only("min", "max")["min"], cover["max"]]
        sides = zip(against_envelopes(gauge.within(error)), covers)
        goal = gauge.within(error, is_partial=any(_is_partial(side, its_cover) for side, its_cover in sides))
        sides = zip(against_envelopes(goal), covers)
        return between_envelopes(goal, *(through(side, enclosures, _covering(its_cover)) for side, its_cover in sides))
    goal = gauge.within(error)
    name = cover["rule"].choice(["grid", "coefficients", "interpolant"]) if "rule" in cover else None
    if name == "interpolant":
        from certqsp.checker.approximation.interpolants import by_autocorrelation, interpolated

        target = interpolated(gauge.gap.right, cover)
        total = by_autocorrelation(enclosures[0].says.q, target.says.q)
        conclude = named(follows, "interpolant: the difference is too large")
        return through(goal, [enclosures[0], target], lambda rest: conclude(rest, as_bound(total)))
    if name == "coefficients":
        cover.only("rule")
        target = as_polynomial(enclosures[-1].says.q if len(enclosures) > 1 else gauge.gap.right, one_interval(goal))
        total = by_coefficients(enclosures[0].says.q, target.says.q)
        is_inside = are_covering([total.says.on], goal.on)
        require(is_inside, "coefficients", "the interval is not within the span of a Chebyshev series")
        conclude = named(follows, "coefficients: the sum is too large")
        return through(goal, [*enclosures, target], lambda rest: conclude(rest, as_bound(total)))
    goal = gauge.within(error, _is_partial(both_sides(goal), cover))
    return modulus(goal, through(both_sides(goal), enclosures, _covering(cover)))


def _covering(cover: Field) -> Callable[[Bound], Theorem[Bound]]:
    """The rule that this evidence is for, to bound a difference p - f."""
    if "rule" not in cover:
        return partial(on_pieces, evidence=cover, by=by)
    cover["rule"].choice(["grid"])
    return partial(on_grid, evidence=cover)


def _is_partial(goal: Bound, cover: Field) -> bool:
    assert isinstance(goal.term, Difference)
    return "tree" in cover and may_skip_points(goal.term.right, cover)


def by_triangle(fact: Distance, evidence: Field, earlier: Sequence[Derivation]) -> Derivation:
    """|p - f| <= |p - g| + |g - f|, where two claims before this one bound the terms."""
    is_over_unit = isinstance(fact.weight, Expression | str)
    evidence.only("rule", "claims", *(["floor", "covers"] if is_over_unit else []))["rule"].choice(["triangle"])
    require(isinstance(fact.subject, EntryOfPhases | GqspEntry), "triangle", "the claim is not about phases")
    (first, to_middle), (second, from_middle) = (_cited(entry, earlier) for entry in evidence["claims"].entries(2))
    is_chain = (fact.subject, first.target, second.target) == (first.subject, second.subject, fact.target)
    require(is_chain, "triangle", "the two distances do not lead from the response to the target")
    for interval in intervals_of(fact.on):
        interval.finite("triangle")
    is_covered = all(are_covering([known.on], fact.on) for known in (first, second))
    require(is_covered, "triangle", "an interval lies outside those of a claim that is cited")
    fact = replace(fact, only_where_defined=first.only_where_defined or second.only_where_defined)
    if fact.lower is not None:
        if second.lower is None or second.x is None or not contains(fact.on, second.x):
            raise InvalidProofError("triangle: the second distance has no lower bound at a point of the intervals")
        fact = replace(fact, x=second.x)
    everywhere = next(goals(first))
    assert isinstance(everywhere, Bound)
    near = as_near(follows(everywhere, *to_middle))
    if is_over_unit:
        floor = evidence["floor"].rational()
        fact, floors = _floors(fact, floor, evidence["covers"])
    found = []
    for goal in goals(fact):
        assert isinstance(goal, Bound | At)
        otherwise = TOO_LOW if isinstance(goal, Bound) else TOO_HIGH
        if is_over_unit:
            found.append(named(transfer_over, otherwise)(goal, near, floor, [*floors, *from_middle]))
        else:
            found += named(cited, otherwise)([goal], near, from_middle)
    return Derivation(fact, found)


def _floors(fact: Distance, floor: mpq, covers: Field) -> tuple[Distance, list[Theorem[Bound]]]:
    """That the unit of the distance is at least the floor; and the fact, with the caveat that this may need."""
    (gauge,) = gauges_of(fact)
    on = intervals_of(fact.on)
    goal = floor_of(gauge.within(fact.upper), floor)
    found = [_covering(cover)(replace(goal, on=[one])) for one, cover in zip(on, covers.entries(len(on)))]
    is_partial = fact.only_where_defined or any(bound.says.where_defined is not None for bound in found)
    return replace(fact, only_where_defined=is_partial), found


def _cited(
    position: Field, earlier: Sequence[Derivation]
) -> tuple[Distance, Sequence[Theorem[Goal | tuple[Goal, ...]]]]:
    fact, theorems = earlier[position.count(len(earlier) - 1)]
    if not isinstance(fact, Distance) or not fact.holds or fact.on is Region.CIRCLE:
        raise InvalidProofError("triangle: a claim that is cited is no upper bound on a distance")
    return fact, theorems
