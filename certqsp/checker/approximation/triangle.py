"""The triangle inequality: a response that is near a polynomial is near whatever that polynomial is near."""

from collections.abc import Sequence
from dataclasses import replace

from certqsp.checker.approximation.targets import read_target
from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.subject import Subject
from certqsp.checker.names import are_equal
from certqsp.checker.statement import Distance, EntryOfPhases, Fact


def check_triangle(subject: Subject, claim: Field, evidence: Field, earlier: Sequence[Fact]) -> Distance:
    """|p - f| <= |p - g| + |g - f|, where two claims before this one bound the terms."""
    claim.only("on", "target", "lower", "upper")
    require(isinstance(subject.object, EntryOfPhases), "triangle", "the claim is not about phases")
    first, second = (_cited(entry, earlier) for entry in evidence.only("rule", "claims")["claims"].entries(2))
    on = claim["on"].intervals()
    target = read_target(claim["target"]).object
    upper = claim["upper"].rational()
    for one, other in ((subject.object, first.subject), (first.target, second.subject), (second.target, target)):
        require(are_equal(one, other), "triangle", "the two distances do not lead from the response to the target")
    for interval in on:
        is_covered = _lies_in(interval, first.on) and _lies_in(interval, second.on)
        require(is_covered, "triangle", "an interval lies outside those of a claim that is cited")
    require(first.upper + second.upper <= upper, "triangle", "the two distances add up to more than the bound")
    caveat = first.only_where_defined or second.only_where_defined
    fact = Distance(subject.object, target, on, upper, only_where_defined=caveat)
    if "lower" not in claim:
        return fact

    lower = claim["lower"].rational()
    if second.lower is None or second.x is None or not any(interval.holds(second.x) for interval in on):
        raise InvalidProofError("triangle: the second distance has no lower bound at a point of the intervals")
    require(lower <= second.lower - first.upper, "triangle", "the lower bound is above the difference of the two")
    return replace(fact, lower=lower, x=second.x)


def _cited(position: Field, earlier: Sequence[Fact]) -> Distance:
    fact = earlier[position.count(len(earlier) - 1)]
    if not isinstance(fact, Distance) or not fact.holds:
        raise InvalidProofError("triangle: a claim that is cited is no upper bound on a distance")
    return fact


def _lies_in(interval: Interval, intervals: Sequence[Interval]) -> bool:
    low, high = interval.finite("triangle")
    return any(outer.holds(low) and outer.holds(high) for outer in intervals)
