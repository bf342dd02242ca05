"""Claims about the largest distance between a polynomial and a target function."""

from itertools import pairwise

from gmpy2 import mpq

from certqsp.checker.fields import Field, Interval, require
from certqsp.checker.ranges import read_point
from certqsp.checker.signs import check_nonnegative, cover
from certqsp.checker.subject import Subject
from certqsp.checker.targets import Target, read_target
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
    for interval, part in zip(on, evidence["covers"].entries(len(on))):
        points = cover(interval, part.only("cuts", "pieces")["cuts"])
        for ends, piece in zip(pairwise(points), part["pieces"].entries(len(points) - 1)):
            _check_piece(subject, target, Interval(*ends), upper, piece)
    return f"{distance} is {enclosure(lower, upper)}"


def _least_distance(subject: Subject, target: Target, x: mpq) -> mpq:
    value, (low, high) = subject.exact(x), target.at(x)
    return max(value - high, low - value, mpq(0))


def _check_piece(subject: Subject, target: Target, piece: Interval, upper: mpq, evidence: Field) -> None:
    """With f = N/D and D > 0: -upper D <= p D - N <= upper D."""
    evidence.only("signs", "min", "max")
    numerator, denominator = target.on(piece, evidence["signs"])
    difference = subject.exact * denominator - numerator
    check_nonnegative(difference + denominator * upper, piece, evidence["min"])
    check_nonnegative(-difference + denominator * upper, piece, evidence["max"])
