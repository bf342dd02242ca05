"""Ranges, extremes and distances of a polynomial over a number field."""

from collections.abc import Iterator, Sequence
from itertools import product

from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import magnitude, round_down, round_up
from certqsp.checker.algebraic.number_field import FieldPolynomial
from certqsp.checker.algebraic.values import is_within
from certqsp.checker.core.fields import Interval
from certqsp.checker.kernel.bounds import escaping_way
from certqsp.errors import InputError, UndecidedError
from certqsp.model.claims import Claim, DistanceBoundClaim, DistanceClaim, ExtremesClaim, Json, RangeClaim
from certqsp.model.conversions import as_flint, from_checker, interval_to_checker, to_checker
from certqsp.model.draft import Draft, refutation
from certqsp.model.evidence import Counterexample
from certqsp.prove import ranges
from certqsp.prove.algebraic.fields import field_of
from certqsp.prove.algebraic.signs import (
    BITS_PER_DEGREE,
    SPARE_BITS,
    glance,
    prove_nonnegative,
    rounded,
    sign_at,
)
from certqsp.prove.constraints import constraints_of
from certqsp.prove.ranges import BITS_PER_DIGIT, SIMPLE_BITS, Extremum

PRECISIONS = (1, 4, 16)  # a heuristic ladder, in multiples of the first precision at which extremes are located


def prove_between(p: FieldPolynomial, on: Sequence[Stretch], allowed: Stretch, method: str) -> list[Json]:
    """Evidence, interval by interval, that p is within the allowed values; or Counterexample."""
    slacks = {side.key: (p - to_checker(side.bound)) * side.sign for side in constraints_of(allowed)}
    for g, interval in product(slacks.values(), on):
        glance(g, interval)
    return [{key: prove_nonnegative(g, interval, method) for key, g in slacks.items()} for interval in on]


def decide_bound(p: FieldPolynomial, claim: RangeClaim | DistanceBoundClaim, method: str) -> Draft[Claim]:
    """For a distance, p is the difference."""
    allowed = Stretch(claim.low, claim.high) if isinstance(claim, RangeClaim) else Stretch(-claim.upper, claim.upper)
    try:
        return Draft(claim, {"pieces": prove_between(p, claim.on, allowed, method)})
    except Counterexample as found:
        is_within(p(to_checker(found.x)), interval_to_checker(allowed))  # the checker will need its signs
        return refutation(claim, found.x)


def draft_distance(
    difference: FieldPolynomial, on: Sequence[Stretch], target: Json, error: fmpq | None, *, digits: int, method: str
) -> Draft[Claim]:
    """An enclosure of the distance, if that answers the question; or else a decision, with the enclosure beside it."""
    stretches = [interval_to_checker(interval) for interval in on]
    if any(escaping_way(difference, stretches, side) for side in (-1, 1)):
        if error is None:
            raise InputError("the distance is infinite on these intervals")
        return decide_bound(difference, DistanceBoundClaim(on, target, error), method)
    enclosure = enclose_distance(difference, on, target, digits, method)
    if error is None or enclosure.claim.upper <= error:
        return enclosure
    return decide_bound(difference, DistanceBoundClaim(on, target, error), method).also(enclosure)


def enclose_extremes(p: FieldPolynomial, on: Sequence[Stretch], digits: int, method: str) -> Draft[ExtremesClaim]:
    """Enclosures of the minimum and the maximum, to that many digits; exact where the value is simple."""
    for least, greatest in _peaks(p, on, digits):
        allowed = Stretch(least and -least.upper, greatest and greatest.upper)
        try:
            return ranges.draft_extremes(on, least, greatest, prove_between(p, on, allowed, method))
        except Counterexample:
            continue
    raise UndecidedError("the extremes could not be located accurately enough")


def enclose_distance(
    difference: FieldPolynomial, on: Sequence[Stretch], target: Json, digits: int, method: str
) -> Draft[DistanceClaim]:
    """For a difference that is bounded on the intervals."""
    for both in _peaks(difference, on, digits):
        peaks = [peak for peak in both if peak is not None]
        lower, _, x = max(peaks)
        upper = max(peak.upper for peak in peaks)
        try:
            pieces = prove_between(difference, on, Stretch(-upper, upper), method)
        except Counterexample:
            continue
        sign_at(difference, x)  # the checker will need it
        return Draft(DistanceClaim(on, target, max(lower, fmpq(0)), upper), {"pieces": pieces, "x": str(x)}, witness=x)
    raise UndecidedError("the largest distance could not be located")


def _peaks(p: FieldPolynomial, on: Sequence[Stretch], digits: int) -> Iterator[tuple[Extremum | None, Extremum | None]]:
    """Guesses at the maxima of -p and of p, from a rational polynomial near p. The boldest come first."""
    reach = max([1, *(magnitude(end) for interval in on for end in interval.finite_ends)])
    bits = 2 * BITS_PER_DIGIT * digits + (BITS_PER_DEGREE + reach) * p.degree + SPARE_BITS
    for factor in PRECISIONS:
        rational = p.as_rational()
        centre = rounded(p, factor * bits)[0] if rational is None else as_flint(rational)
        near = ranges.enclose_extremes(centre, on, digits + 2).evidence
        points = {key: fmpq(near[key]) for key in ("minimum", "maximum") if key in near}
        size = max([abs(centre(x)) for x in points.values()], default=fmpq(0)) or fmpq(1)
        floor = size / fmpq(10) ** (2 * digits)
        least = _guesses(-p, points.get("minimum"), digits, floor)
        greatest = _guesses(p, points.get("maximum"), digits, floor)
        yield from product(least, greatest)


def _guesses(p: FieldPolynomial, x: fmpq | None, digits: int, floor: fmpq) -> list[Extremum | None]:
    """At the maximum of p, if it is reached near x. A value below the floor may be a rounded zero."""
    if x is None:
        return [None]
    value = p(to_checker(x))
    near = field_of(p).near(value, floor / 2)
    slack = max(abs(near) / fmpq(10) ** (digits + 2), floor)
    enclosed = Extremum(round_down(near - floor, digits + 1), round_up(near + slack, digits + 1), x)
    is_within(
        value, Interval(to_checker(enclosed.lower), to_checker(enclosed.upper))
    )  # the checker will need its signs
    exact = from_checker(value.flat[0])
    if value.flat.degree <= 0 and exact.height_bits() <= SIMPLE_BITS:
        return [Extremum(exact, exact, x), enclosed]
    return [enclosed]
