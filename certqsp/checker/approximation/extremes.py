"""Claims that enclose the least and the greatest value of a polynomial."""

from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.ranges import check_between, read_point
from certqsp.checker.core.subject import Curve, Subject
from certqsp.checker.statement import Extreme, Extremes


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
