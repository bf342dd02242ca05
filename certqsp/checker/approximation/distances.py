"""Claims about the largest distance between a polynomial and a target function."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

from gmpy2 import mpq

from certqsp.checker.approximation.chords import subtracting_table
from certqsp.checker.approximation.targets import Formula, Table, Target, is_defined_everywhere, read_target
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import Chebyshev, Polynomial
from certqsp.checker.core.ranges import read_point
from certqsp.checker.core.signs import check_nonnegative, cover
from certqsp.checker.core.subject import Curve, Subject
from certqsp.checker.parts import use
from certqsp.checker.series.taylor_cells import check_cells
from certqsp.checker.statement import Distance


def check_distance(subject: Subject, claim: Field, evidence: Field, holds: bool) -> Distance:
    """lower <= max |p - f| <= upper: a point that is so far off, and a cover on which none is farther."""
    claim.only("on", "target", "lower", "upper")
    on = claim["on"].intervals()
    target = read_target(claim["target"])
    upper = claim["upper"].rational()
    if not holds:
        claim.require("lower" not in claim, "only an upper bound can be refuted")
        evidence.only("rule", "x")["rule"].choice(["point"])
        x = read_point(evidence["x"], on)
        require(_least_distance(subject, target, x) > upper, "point", "the distance there is within the bound")
        return Distance(subject.object, target.object, on, upper, holds=False, x=x)
    fact = Distance(subject.object, target.object, on, upper)
    if "lower" in claim:
        lower = claim["lower"].rational()
        x = read_point(evidence.only("covers", "x")["x"], on)
        reached = _least_distance(subject, target, x)
        require(reached >= lower, "distance", "the point given is nearer than the lower bound")
        fact = replace(fact, lower=lower, x=x)
    else:
        evidence.only("covers")
    covers = zip(on, evidence["covers"].entries(len(on)))
    enclosed = [_check_cover(subject.curve, target, interval, upper, part) for interval, part in covers]
    may_be_undefined = isinstance(target, Formula) and not is_defined_everywhere(target.tree)
    return replace(fact, only_where_defined=may_be_undefined and any(enclosed))


def _least_distance(subject: Subject, target: Target, x: mpq) -> mpq:
    least, most = subject.curve.at(x)
    low, high = target.at(x)
    return max(least - high, low - most, mpq(0))


def _sum_of_differences(series: Polynomial, target: Target, interval: Interval) -> mpq:
    """Every T_k is at most 1 in size on the span, so this bounds the distance between two Chebyshev series there."""
    low, high = interval.finite("coefficients")
    is_inside = isinstance(series, Chebyshev) and series.span[0] <= low and high <= series.span[1]
    require(is_inside, "coefficients", "the interval is not within the span of a Chebyshev series")
    numerator, denominator = target.on(interval, Field([], "coefficients"))  # without signs, f has a single piece
    require(denominator.degree == 0, "coefficients", "the target is no polynomial")
    return (series - numerator * (1 / denominator[0])).norm()


def _check_cover(curve: Curve, target: Target, interval: Interval, upper: mpq, evidence: Field) -> bool:
    """|p - f| <= upper on the interval. Returns whether it may have passed over points where f is undefined."""
    curve.reaches(interval)
    room = upper - curve.radius
    if "rule" in evidence and evidence["rule"].value == "coefficients":
        evidence.only("rule")
        require(_sum_of_differences(curve.centre, target, interval) <= room, "coefficients", "the sum is too large")
        return False
    if "rule" in evidence and isinstance(target, Table):
        evidence["rule"].choice(["grid"])
        use("series")
        for end in interval.finite("table"):  # the table must reach both
            target.at(end)
        check_cells(curve.centre, interval, Interval(-room, room), evidence, partial(subtracting_table, target))
        return False
    if "rule" in evidence and isinstance(target, Formula):
        evidence["rule"].choice(["grid"])
        use("series")
        check_cells(
            curve.centre,
            interval,
            Interval(-room, room),
            evidence,
            partial(target.enclosures().subtracting, target.tree),
        )
        return "b" in evidence["tree"].value  # the letter "m" needs f to be analytic
    points = cover(interval, evidence.only("cuts", "pieces")["cuts"])
    for x in dict.fromkeys(points):
        if x is not None and (isinstance(target, Formula) or interval.low == interval.high):
            least, most = curve.at(x)
            low, high = target.at(x)
            require(max(most - low, high - least) <= upper, "distance", "the distance at a cut is above the bound")
    pieces = [Interval(a, b) for a, b in pairwise(points) if a is None or a != b]
    for piece, part in zip(pieces, evidence["pieces"].entries(len(pieces))):
        numerator, denominator = target.on(piece, part.only("signs", "min", "max")["signs"])
        difference = curve.centre * denominator - numerator  # D (p - f)
        check_nonnegative(difference + denominator * room, piece, part["min"])
        check_nonnegative(-difference + denominator * room, piece, part["max"])
    return False
