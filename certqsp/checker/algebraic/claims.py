"""Claims about the values and the coefficients of a polynomial over a number field."""

from gmpy2 import mpq

from certqsp.checker.algebraic.exact import Exact, read_exact
from certqsp.checker.algebraic.number_field import FieldPolynomial
from certqsp.checker.algebraic.signs import check_nonnegative
from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.conditions import bounded_sides, read_range
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.core.ranges import read_point
from certqsp.checker.core.subject import read_polynomial
from certqsp.checker.statement import Coefficients, Distance, EntryOfPhases, ExactPolynomial, Extreme, Extremes, Range


def is_within(number: FieldPolynomial, bounds: Interval) -> bool:
    return all((number - bound).sign() != -sign for bound, sign in bounded_sides(bounds).values())


def _check_between(p: FieldPolynomial, on: list[Interval], bounds: Interval, evidence: Field) -> None:
    sides = bounded_sides(bounds)
    for interval, piece in zip(on, evidence.entries(len(on))):
        piece.only(*sides)
        for key, (bound, sign) in sides.items():
            check_nonnegative((p - bound) * sign, interval, piece[key])


def _check_outside(p: FieldPolynomial, on: list[Interval], bounds: Interval, evidence: Field) -> mpq:
    evidence.only("rule", "x")["rule"].choice(["point"])
    x = read_point(evidence["x"], on)
    require(not is_within(p(x), bounds), "point", "the bounds hold there")
    return x


def check_range(p: Exact, claim: Field, evidence: Field, holds: bool) -> Range:
    on, bounds = read_range(claim)
    p.reaches(on)
    if not holds:
        return Range(p.object, on, bounds, holds=False, x=_check_outside(p.value, on, bounds, evidence))
    _check_between(p.value, on, bounds, evidence.only("pieces")["pieces"])
    return Range(p.object, on, bounds)


def check_distance(p: Exact, claim: Field, evidence: Field, holds: bool) -> Distance:
    on = claim.only("on", "target", "lower", "upper")["on"].intervals()
    p.reaches(on)
    claim.require("phases" not in claim["target"], "a target is a polynomial or a formula")
    target = read_exact(claim["target"], p.evaluator)
    difference = p.value - target.value
    upper = claim["upper"].rational()
    bounds = Interval(-upper, upper)
    if not holds:
        claim.require("lower" not in claim, "only an upper bound can be refuted")
        x = _check_outside(difference, on, bounds, evidence)
        return Distance(p.object, target.object, on, upper, holds=False, x=x)
    _check_between(difference, on, bounds, evidence["pieces"])
    if "lower" not in claim:
        evidence.only("pieces")
        return Distance(p.object, target.object, on, upper)
    lower = claim["lower"].rational()
    x = read_point(evidence.only("pieces", "x")["x"], on)
    value = difference(x)
    require((value * value.sign() - lower).sign() >= 0, "distance", "the point given is nearer than the lower bound")
    return Distance(p.object, target.object, on, upper, lower=lower, x=x)


def check_extremes(p: Exact, claim: Field, evidence: Field, holds: bool) -> Extremes:
    claim.only("on", "minimum", "maximum").require(holds, "an enclosure has no refutation")
    evidence.only("pieces", "minimum", "maximum")
    on = claim["on"].intervals()
    p.reaches(on)
    minimum = _check_reached(p.value, on, "minimum", claim, evidence)
    maximum = _check_reached(p.value, on, "maximum", claim, evidence)
    bounds = Interval(None if minimum is None else minimum.lower, None if maximum is None else maximum.upper)
    _check_between(p.value, on, bounds, evidence["pieces"])
    return Extremes(p.object, on, minimum, maximum)


def escaping_way(p: FieldPolynomial, on: list[Interval], side: int) -> int | None:
    """An infinite end, -1 or 1, towards which p falls (side -1) or rises (side 1) beyond every bound."""
    ways = [way for interval in on for way, end in zip((-1, 1), interval) if end is None]
    return next((way for way in ways if p.degree > 0 and p.leading.sign() * way**p.degree == side), None)


def _check_reached(p: FieldPolynomial, on: list[Interval], key: str, claim: Field, evidence: Field) -> Extreme | None:
    side, infinite = {"minimum": (-1, "-inf"), "maximum": (1, "inf")}[key]
    if claim[key].value == {"lower": infinite, "upper": infinite}:
        require(escaping_way(p, on, side) is not None, "extremes", f"the {key} is finite")
        evidence.require(key not in evidence, f"an infinite {key} has no point")
        return None
    lower, upper = (claim[key].only("lower", "upper")[end].rational() for end in ("lower", "upper"))
    x = read_point(evidence[key], on)
    require(is_within(p(x), Interval(lower, upper)), "extremes", f"the point for the {key} is outside its enclosure")
    return Extreme(lower, upper, x)


def in_series(p: FieldPolynomial, signals: Interval) -> FieldPolynomial:
    """Its k-th coefficient is that of T_k in p, on the interval of the signals."""

    def series(component: Powers) -> Powers:
        found = component.in_span(*signals.finite("span"))
        return Powers(found.numerators, found.denominator)

    return p.mapped(series)


def check_coefficients(p: Exact, claim: Field, evidence: Field, holds: bool) -> Coefficients:
    if not isinstance(p.object, EntryOfPhases):
        raise InvalidProofError(f"{claim.path}: this kind of claim is about phases")
    claim.only("centre", "radius").require(holds, "an enclosure has no refutation")
    evidence.only()
    centre = read_polynomial(claim["centre"])
    radius = claim["radius"].rational()
    basis = claim["centre"]["basis"].choice(["monomial", p.object.entry.basis])
    exact = p.value if basis == "monomial" else in_series(p.value, p.domain)
    for k in range(max(exact.degree, centre.degree, 0) + 1):
        is_near = is_within(exact[k] - centre[k], Interval(-radius, radius))
        require(is_near, "coefficients", "a coefficient is outside the radius")
    return Coefficients(p.object, ExactPolynomial(centre), basis, radius)
