"""Claims about the values that a polynomial takes on a union of intervals."""

from gmpy2 import mpq

from certqsp.checker.core.conditions import bounded_sides, read_range
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.signs import check_nonnegative, check_positive_inside
from certqsp.checker.core.subject import Curve, Subject
from certqsp.checker.statement import Range


def check_between(curve: Curve, on: list[Interval], bounds: Interval, evidence: Field, strict: bool) -> None:
    """p is within the bounds on each interval; if strict, it meets them only at the interval's ends."""
    check_sign = check_positive_inside if strict else check_nonnegative
    sides = bounded_sides(bounds)
    natural = bounded_sides(curve.limits)
    for interval, piece in zip(on, evidence.entries(len(on))):
        curve.reaches(interval)
        piece.only(*sides)
        for key, (bound, sign) in sides.items():
            if piece[key].value == {"rule": "unitary"}:
                follows = key in natural and sign * (natural[key].bound - bound) >= 0
                require(follows and not strict, "unitary", "it does not follow")
            else:
                check_sign((curve.centre - bound) * sign - curve.radius, interval, piece[key])


def read_point(field: Field, on: list[Interval]) -> mpq:
    x = field.rational()
    field.require(any(interval.holds(x) for interval in on), "the point is outside the claim's intervals")
    return x


def check_range(subject: Subject, claim: Field, evidence: Field, holds: bool) -> Range:
    strict = "strict" in claim and claim["strict"].flag()
    on, bounds = read_range(claim.without("strict"))
    if holds:
        check_between(subject.curve, on, bounds, evidence.only("pieces")["pieces"], strict)
        return Range(subject.object, on, bounds, strict=strict)
    claim.require(not strict, "a strict range has no refutation")
    evidence.only("rule", "x")["rule"].choice(["point"])
    x = read_point(evidence["x"], on)
    least, most = subject.curve.at(x)
    too_low = bounds.low is not None and most < bounds.low
    too_high = bounds.high is not None and least > bounds.high
    require(too_low or too_high, "point", "the bounds hold there")
    return Range(subject.object, on, bounds, holds=False, x=x)
