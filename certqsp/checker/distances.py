"""Claims about the largest distance between a polynomial and a target function."""

from functools import partial
from itertools import pairwise

from gmpy2 import mpq

from certqsp.checker.fields import Field, Interval, require
from certqsp.checker.grid import check_cells
from certqsp.checker.ranges import read_point
from certqsp.checker.signs import check_nonnegative, cover
from certqsp.checker.subject import Curve, Subject
from certqsp.checker.targets import Formula, Target, read_target
from certqsp.checker.words import domain, enclosure, number


def check_distance(subject: Subject, claim: Field, evidence: Field, holds: bool) -> str:
    """lower <= max |p - f| <= upper: a point that is so far off, and a cover on which none is farther."""
    claim.only("on", "target", "lower", "upper")
    on, target = claim["on"].intervals(), read_target(claim["target"], subject.rests_on)
    lower, upper = (claim[key].rational() if key in claim else None for key in ("lower", "upper"))
    claim.require(upper is not None, "expected upper")
    distance = f"the largest distance from p to {target.name} on {domain(on)}"
    if not holds:
        claim.require(lower is None, "only an upper bound can be refuted")
        evidence.only("rule", "x")["rule"].choice(["point"])
        x = read_point(evidence["x"], on)
        require(_least_distance(subject, target, x) > upper, "point", "the distance there is within the bound")
        return f"{distance} is above {number(upper)}: see x = {number(x)}"
    evidence.only("covers", *([] if lower is None else ["x"]))
    if lower is not None:
        reached = _least_distance(subject, target, read_point(evidence["x"], on))
        require(reached >= lower, "distance", "the point given is nearer than the lower bound")
    enclosed = [
        _check_cover(subject.curve, target, i, upper, part) for i, part in zip(on, evidence["covers"].entries(len(on)))
    ]
    return f"{distance}{', wherever that is defined,' * any(enclosed)} is {enclosure(lower, upper)}"


def _least_distance(subject: Subject, target: Target, x: mpq) -> mpq:
    (least, most), (low, high) = subject.curve.at(x), target.at(x)
    return max(least - high, low - most, mpq(0))


def _check_cover(curve: Curve, target: Target, interval: Interval, upper: mpq, evidence: Field) -> bool:
    """|p - f| <= upper on the interval. Returns whether enclosures showed it."""
    curve.reaches(interval)
    room = upper - curve.radius
    if "rule" in evidence and isinstance(target, Formula):
        evidence["rule"].choice(["grid"])
        check_cells(
            curve.centre,
            interval,
            Interval(-room, room),
            evidence,
            partial(target.enclosures().subtracting, target.tree),
        )
        return True
    points = cover(interval, evidence.only("cuts", "pieces")["cuts"])
    for x in dict.fromkeys(points):
        if x is not None and (isinstance(target, Formula) or interval.low == interval.high):
            (least, most), (low, high) = curve.at(x), target.at(x)
            require(max(most - low, high - least) <= upper, "distance", "the distance at a cut is above the bound")
    pieces = [Interval(a, b) for a, b in pairwise(points) if a is None or a != b]
    for piece, part in zip(pieces, evidence["pieces"].entries(len(pieces))):
        numerator, denominator = target.on(piece, part.only("signs", "min", "max")["signs"])
        difference = curve.centre * denominator - numerator  # D (p - f)
        check_nonnegative(difference + denominator * room, piece, part["min"])
        check_nonnegative(-difference + denominator * room, piece, part["max"])
    return False
