"""Claims about the values that a polynomial takes on a union of intervals."""

from gmpy2 import mpq

from certqsp.checker.core.conditions import bounded_sides, read_range
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.signs import check_nonnegative, check_positive_inside
from certqsp.checker.core.subject import Curve, Subject
from certqsp.checker.statement import Extreme, Extremes, Range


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


def check_extremes(subject: Subject, claim: Field, evidence: Field, holds: bool) -> Extremes:
    """Each extreme lies between a bound that holds everywhere and a value that is taken."""
    claim.only("on", "minimum", "maximum").require(holds, "an enclosure has no refutation")
    evidence.only("pieces", "minimum", "maximum")
    on = claim["on"].intervals()
    minimum = _check_reached(subject.curve, on, "minimum", claim, evidence)
    maximum = _check_reached(subject.curve, on, "maximum", claim, evidence)
    bounds = Interval(None if minimum is None else minimum.lower, None if maximum is None else maximum.upper)
    check_between(subject.curve, on, bounds, evidence["pieces"], strict=False)
    return Extremes(subject.object, on, minimum, maximum)


def _check_reached(curve: Curve, on: list[Interval], key: str, claim: Field, evidence: Field) -> Extreme | None:
    """p gets as far as the inner end of the enclosure; or, for None, beyond every bound."""
    side, infinite = {"minimum": (-1, "-inf"), "maximum": (1, "inf")}[key]
    if claim[key].value == {"lower": infinite, "upper": infinite}:
        ways = [way for interval in on for way, end in zip((-1, 1), interval) if end is None]
        escapes = curve.centre.degree > 0 and any(curve.centre.sign_at_infinity(way) == side for way in ways)
        require(escapes, "extremes", f"the {key} is finite")
        evidence.require(key not in evidence, f"an infinite {key} has no point")
        return None
    lower, upper = (claim[key].only("lower", "upper")[end].rational() for end in ("lower", "upper"))
    x = read_point(evidence[key], on)
    least, most = curve.at(x)
    is_reached = most <= upper if side < 0 else least >= lower
    require(is_reached, "extremes", f"the point given for the {key} is outside its enclosure")
    return Extreme(lower, upper, x)
