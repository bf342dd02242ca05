"""From a fact to the judgements that establish it, witnesses and all."""

from collections.abc import Iterator

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Interval, require
from certqsp.checker.language.classes import CIRCLE, P, Q
from certqsp.checker.language.domains import ONE, Domain, Errors, Point, Region, contains, intervals_of
from certqsp.checker.language.facts import (
    Distance,
    Extremes,
    Fact,
    ForSome,
    Maximum,
    Membership,
    NoApproximation,
    Range,
    RootBetween,
    StepCount,
    Violation,
)
from certqsp.checker.language.judgements import At, Bound, Escape, Goal, Has, NoMember, at_least, at_most, class_bounds
from certqsp.checker.language.terms import EntryOfPhases, Family, GqspEntry, Modulus, OnLine, Term, turned
from certqsp.checker.language.weights import Gauge, gauges


def goals(fact: Fact) -> Iterator[Goal]:
    match fact:
        case ForSome():  # that the member lies in the box was found on reading the claim
            yield from goals(fact.fact)
        case Membership():
            yield from _membership(fact)
        case Range(p, on, bounds, True, strict):
            yield Bound(p, on, bounds, strict)
        case Range(p, on, Interval(low, high), False, _, mpq() | Errors() as x, side):
            level = low if side < 0 else high
            if level is None:
                raise InvalidProofError("point: the claim has no bound on that side")
            yield _at(p, on, x, _beyond(level, side), strict=True)
        case Extremes():
            yield from _extremes(fact)
        case Distance():
            yield from _distance(fact)
        case Maximum():
            yield from _maximum(fact)
        case NoApproximation(of, f, Region.CIRCLE, error, bound=None, x=z) if of is CIRCLE:
            yield _at(Modulus(f), Region.CIRCLE, z, at_least(1 + error), strict=True)  # all near z^k f is off the disc
        case NoApproximation():
            yield no_member(fact)
        case _:
            yield fact


def no_member(fact: NoApproximation) -> NoMember:
    family = Family(fact.of, fact.degree, fact.parity, fact.bound)
    return NoMember(
        family, tuple(gauge.within(fact.error) for gauge in gauges(family, fact.target, fact.on, fact.weight))
    )


def gauges_of(fact: Distance) -> list[Gauge]:
    if isinstance(fact.subject, GqspEntry) and fact.on is not Region.CIRCLE:
        return gauges(OnLine(fact.subject, fact.shift), fact.target, fact.on, fact.weight, fact.scale)
    return gauges(fact.subject, turned(fact.target, fact.shift), fact.on, fact.weight, fact.scale)


def _at(term: Term, on: Domain, x: Point | Errors | None, bounds: Interval, strict: bool = False) -> At:
    if x is None or not contains(on, x):
        raise InvalidProofError("point: it is outside the claim's domain")
    return At(term, x, bounds, strict)


def _beyond(level: mpq, side: int) -> Interval:
    return at_most(level) if side < 0 else at_least(level)


def _membership(fact: Membership) -> Iterator[Goal]:
    p, of = fact.subject, fact.of
    if fact.order is not None:
        yield Has(p, fact.order)
    match fact.reason:
        case None if fact.holds:
            yield from class_bounds(p, of)
        case StepCount(steps) if isinstance(p, EntryOfPhases) and not of.strict:  # P and Q differ at 1
            is_right = steps == p.centre.steps and fact.holds == (steps % 2 == of.parity)
            require(is_right, "unitary", "the number of steps has the other parity")
            yield from class_bounds(p, P if steps % 2 else Q)
        case Violation(x, 0, level) if of.strict and not fact.holds:
            require(x not in (0, 1) and level in (0, 1), "point", "no condition fails there")
            yield At(p, x, Interval(level, level))
        case Violation(x, side, level) if side and not fact.holds:
            require(level == of.conditions.allowed(x)[side > 0], "point", "no condition fails there")
            yield At(p, x, _beyond(level, side), strict=True)
        case RootBetween(level, low, high) if of.strict and level in (0, 1) and not fact.holds:
            avoids_ends = low <= high and not any(low <= end <= high for end in (0, 1))
            require(avoids_ends, "root", "the interval holds 0 or 1")
            yield Has(p, fact.reason)
        case _:
            yield fact


def _extremes(fact: Extremes) -> Iterator[Goal]:
    """Each lies between a bound that holds everywhere and a value that is taken."""
    p, on, least, greatest = fact.subject, fact.on, fact.minimum, fact.maximum
    yield Bound(p, on, Interval(None if least is None else least.lower, None if greatest is None else greatest.upper))
    yield Has(p, Escape(intervals_of(on), -1)) if least is None else _at(p, on, least.x, at_most(least.upper))
    yield Has(p, Escape(intervals_of(on), 1)) if greatest is None else _at(p, on, greatest.x, at_least(greatest.lower))


def _distance(fact: Distance) -> Iterator[Goal]:
    measured = gauges_of(fact)
    if fact.holds:
        yield from (gauge.within(fact.upper, fact.only_where_defined) for gauge in measured)
    level = fact.lower if fact.holds else fact.upper
    if level is not None:
        term, on, factor = max(measured, key=lambda one: (fact.x is not None and contains(one.on, fact.x), one.factor))
        reached = _at(term, on, fact.x, at_least(level / factor), strict=not fact.holds)
        if level > 0 or not fact.holds:
            yield reached


def _maximum(fact: Maximum) -> Iterator[Goal]:
    term, on, x = Modulus(fact.subject), fact.on, fact.x
    require(not fact.is_member or fact.upper <= 1, "maximum", "the enclosure does not settle the claim")
    yield Bound(term, on, at_most(fact.upper))
    reached = _at(term, on, x, at_least(fact.lower))
    if fact.lower > 0:
        yield reached
    if fact.is_member is False and fact.lower <= 1:
        yield _at(term, on, x, at_least(ONE), strict=True)
