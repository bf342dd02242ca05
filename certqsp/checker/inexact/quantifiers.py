"""The rules for a polynomial with balls, or irrational constants, for coefficients. Each confirms a whole fact."""

from collections.abc import Callable
from dataclasses import replace
from itertools import zip_longest

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.inexact.boxes import check_every, check_none, value_bounds
from certqsp.checker.kernel.theorem import ProveBy, rule
from certqsp.checker.language.conditions import Conditions, of_range
from certqsp.checker.language.domains import intervals_of
from certqsp.checker.language.facts import (
    Assuming,
    Condition,
    Distance,
    ForEvery,
    ForNone,
    Membership,
    Range,
    as_claimed,
)
from certqsp.checker.language.polynomials import (
    read_box,
    read_member,
)
from certqsp.checker.language.terms import Box
from certqsp.checker.language.weights import gauges
from certqsp.checker.parts import use


def _conditions(fact: Condition) -> Conditions:
    if isinstance(fact, Membership):
        return fact.of.conditions
    if not isinstance(fact, Range) or fact.strict:
        raise InvalidProofError("claim: this kind of claim needs an exact polynomial")
    return of_range(intervals_of(fact.on), fact.bounds)


def _allowed(fact: Condition) -> Callable[[mpq], Interval]:
    """For each x, an interval that holds all the values that the condition allows there."""
    if not isinstance(fact, Distance):
        return _conditions(fact).allowed
    use("approximation")
    from certqsp.checker.approximation.envelopes import envelopes

    bounds = [gauge.within(fact.upper) for gauge in gauges(fact.subject, fact.target, fact.on, fact.weight, fact.scale)]
    return lambda x: Interval(*envelopes(fact.subject, bounds, x))


def _box(fact: Condition) -> Box:
    if not isinstance(fact.subject, Box):
        raise InvalidProofError("kernel: expected a box")
    return fact.subject


@rule
def for_none(fact: ForNone, evidence: Field) -> ForNone:
    check_none(_box(fact.condition), _allowed(fact.condition), evidence)
    return fact


@rule
def for_every(condition: Condition, example: Field, regions: Field, by: ProveBy) -> ForEvery:
    """Every polynomial in the box that takes the pinned values meets the conditions, and there is one."""
    conditions = _conditions(condition)
    p = read_member(_box(condition), example).real
    require(all(p(x) == y for x, y in conditions.pinned), "every", "the example misses a pinned value")
    check_every(_box(condition), conditions, regions, by)
    return ForEvery(as_claimed(replace(condition, holds=True)), conditions.pinned)


@rule
def with_constants(claimed: Condition | Assuming, evidence: Field, by: ProveBy) -> Condition | Assuming:
    """The polynomial lies in a box, all of which meets the conditions, or none."""
    use("enclosures")
    from certqsp.checker.enclosures.constants import enclosing_box

    assuming = claimed if isinstance(claimed, Assuming) else Assuming(claimed, {}, {})
    fact = assuming.fact
    box = enclosing_box(fact.subject, evidence["bits"], assuming.values, assuming.coefficients)
    if "enclosure" in evidence:
        box = _wider_box(box, evidence["enclosure"])
    evidence = evidence.without("bits", "enclosure")
    if fact.holds:
        conditions = _conditions(fact)
        for x, y in conditions.pinned:
            is_known = value_bounds(box, x) == (y, y) or assuming.values.get(x) == y
            require(is_known, "assuming", f"p({x}) = {y} is neither exact nor assumed")
        check_every(box, conditions, evidence.only("regions")["regions"], by)
    else:
        check_none(box, _allowed(fact), evidence)
    return as_claimed(claimed)


def _wider_box(box: Box, field: Field) -> Box:
    """The evidence's own box, which must hold this one. Zeros may be added to either, but for the Bernstein basis."""
    field["basis"].choice([box.basis])
    stored = read_box(field)
    if box.basis == "bernstein":
        field["coefficients"].array(len(box.centres))
    balls = zip_longest(box.centres, box.radii, stored.centres, stored.radii, fillvalue=mpq(0))
    inside = all(abs(c - centre) + r <= radius for c, r, centre, radius in balls)
    require(inside, "enclosure", "a coefficient may lie outside it")
    return stored
