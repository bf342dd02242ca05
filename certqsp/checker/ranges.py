"""Claims about the values that a polynomial takes on a union of intervals."""

from gmpy2 import mpq

from certqsp.checker.conditions import of_range
from certqsp.checker.fields import Field, Interval, require
from certqsp.checker.signs import check_nonnegative, check_positive_inside
from certqsp.checker.subject import Curve, Subject
from certqsp.checker.words import between, domain, enclosure, number


def check_between(curve: Curve, on: list[Interval], bounds: Interval, evidence: Field, strict: bool) -> None:
    """p is within the bounds on each interval; if strict, it meets them only at the interval's ends."""
    (low, high), check_sign = bounds, check_positive_inside if strict else check_nonnegative
    for interval, piece in zip(on, evidence.entries(len(on))):
        curve.reaches(interval)
        piece.only(*(key for key, bound in (("min", low), ("max", high)) if bound is not None))
        for key, bound, limit, sign in (("min", low, curve.limits.low, 1), ("max", high, curve.limits.high, -1)):
            if bound is not None and piece[key].value == {"rule": "unitary"}:
                require(
                    not strict and limit is not None and sign * (limit - bound) >= 0, "unitary", "it does not follow"
                )
            elif bound is not None:
                check_sign((curve.centre - bound) * sign - curve.radius, interval, piece[key])


def read_point(field: Field, on: list[Interval]) -> mpq:
    x = field.rational()
    field.require(any(interval.holds(x) for interval in on), "the point is outside the claim's intervals")
    return x


def check_range(subject: Subject, claim: Field, evidence: Field, holds: bool) -> str:
    strict = "strict" in claim and claim["strict"].flag()
    regions = of_range(claim.without("strict")).regions
    on, bounds = [region for region, _ in regions], regions[0][1]
    if holds:
        check_between(subject.curve, on, bounds, evidence.only("pieces")["pieces"], strict)
        return between(regions).replace("<=", "<") + ", but for the ends" if strict else between(regions)
    claim.require(not strict, "a strict range has no refutation")
    evidence.only("rule", "x")["rule"].choice(["point"])
    x = read_point(evidence["x"], on)
    (least, most), (low, high) = subject.curve.at(x), bounds
    require((low is not None and most < low) or (high is not None and least > high), "point", "the bounds hold there")
    return f"it is false that {between(regions)}: see x = {number(x)}"


def check_extremes(subject: Subject, claim: Field, evidence: Field, holds: bool) -> str:
    """Each extreme lies between a bound that holds everywhere and a value that is taken."""
    claim.only("on", "minimum", "maximum").require(holds, "an enclosure has no refutation")
    evidence.only("pieces", "minimum", "maximum")
    on, p = claim["on"].intervals(), subject.curve.centre
    bounds: list[mpq | None] = []
    words = []
    for key, side, infinite in (("minimum", -1, "-inf"), ("maximum", 1, "inf")):
        if claim[key].value == {"lower": infinite, "upper": infinite}:
            ways = [way for interval in on for way, end in zip((-1, 1), interval) if end is None]
            escapes = p.degree > 0 and any(p.sign_at_infinity(way) == side for way in ways)
            require(escapes, "extremes", f"the {key} is finite")
            evidence.require(key not in evidence, f"an infinite {key} has no point")
            bounds.append(None)
            words.append(f"p is unbounded {'below' if side < 0 else 'above'}")
            continue
        lower, upper = (claim[key].only("lower", "upper")[end].rational() for end in ("lower", "upper"))
        least, most = subject.curve.at(read_point(evidence[key], on))
        require(
            most <= upper if side < 0 else least >= lower,
            "extremes",
            f"the point given for the {key} is outside its enclosure",
        )
        bounds.append(lower if side < 0 else upper)
        words.append(f"the {key} of p is {enclosure(lower, upper)}")
    check_between(subject.curve, on, Interval(*bounds), evidence["pieces"], strict=False)
    return f"on {domain(on)}, {' and '.join(words)}"
