"""Proofs about a polynomial whose highest peak is already known, so that only the room above it need be covered."""

from collections.abc import Sequence

from flint import fmpq

from certqsp.algebra.intervals import SEGMENT, Stretch
from certqsp.algebra.rationals import decimal_exponent, round_down, round_up
from certqsp.checker.approximation.chords import subtracting_table
from certqsp.checker.core.polynomial import Polynomial
from certqsp.checker.enclosures.taylor_models import subtracting
from certqsp.checker.language.classes import BOUNDED
from certqsp.checker.language.terms import BrokenLine
from certqsp.model.claims import UNSCALED, DistanceClaim, Ends, Json, ModulusClaim, Weight
from certqsp.model.conversions import from_checker, to_checker
from certqsp.model.draft import Draft
from certqsp.model.enclosures import exactly
from certqsp.model.evidence import Counterexample
from certqsp.prove.branch_and_bound import IntervalSurvey, in_best_span, size_of
from certqsp.prove.distances import DistanceSearch
from certqsp.prove.targets import Target
from certqsp.prove.weights import ByIntervals, OverUnit, distance_search

# Heuristics, for speed alone.
FEW_KINKS = 12  # a table with more is subtracted cell by cell, and not piece by piece
TOLERANCE_SHARE = fmpq(1, 4)  # of the room


def _enclosure(peak: fmpq, room: fmpq) -> Ends:
    """Short decimals: one just below the peak, and one above it by most of the room."""
    if peak == 0:
        return Ends(peak, round_down(room, 1))
    digits = max(decimal_exponent(peak) - decimal_exponent(room), 0) + 2
    return Ends(round_down(peak, digits), round_down(peak + room, digits))


def _below(survey: IntervalSurvey, upper: fmpq) -> Json:
    """Evidence that the surveyed function is below `upper` in size, or Counterexample."""
    peaks = survey.explore({-1: upper, 1: upper}, shared=True).values()
    if not survey.tree or max(peak.bound for peak in peaks) > upper:
        raise Counterexample(survey.point(max(peaks).angle))
    return survey.evidence()


def modulus_near(p: Polynomial, x: fmpq, room: fmpq) -> Draft[ModulusClaim]:
    """The greatest |p| on [-1, 1] passes |p(x)| by no more than the room; or Counterexample."""
    low, high = map(from_checker, p.near(to_checker(x)))
    maximum = _enclosure(max(low, -high, fmpq(0)), room)
    grid = _below(IntervalSurvey(*in_best_span(p, SEGMENT), SEGMENT, room * TOLERANCE_SHARE), maximum.upper)
    claim = ModulusClaim(BOUNDED, maximum, settles_membership=maximum.upper <= 1)
    return Draft(claim, {"x": str(x), "min": grid, "max": grid})


def distance_near(
    p: Polynomial,
    target: Target,
    on: Sequence[Stretch],
    suspects: Sequence[fmpq],
    room: fmpq,
    weight: Weight = None,
    scale: fmpq = UNSCALED,
) -> Draft[DistanceClaim]:
    """The largest distance passes that at the worst suspect by no more than the room; or Counterexample."""
    distance = distance_search(exactly(p), target, on, weight=weight, scale=scale)
    x = max(suspects, key=distance.taken)
    if distance.taken(x) < 0:
        x = max((end for interval in on for end in interval.finite_ends), key=distance.taken)
    lower, upper = _enclosure(max(distance.taken(x), fmpq(0)), room)
    if isinstance(distance, OverUnit):
        covers = distance.covers(upper, room / (2 * upper))
    else:
        parts = distance.parts if isinstance(distance, ByIntervals) else [(distance, fmpq(1))]
        covers = [_cover(p, part, one, upper / factor, room / factor) for part, factor in parts for one in part.on]
    claim = DistanceClaim(on, target.claim, lower, upper, weight, scale)
    return Draft(claim, {"x": str(x), "covers": covers}, witness=x)


def _cover(p: Polynomial, distance: DistanceSearch, interval: Stretch, upper: fmpq, room: fmpq) -> Json:
    target = distance.target
    is_long_table = isinstance(target.term, BrokenLine) and len(target.kinks(interval)) > FEW_KINKS
    if is_long_table or (not interval.is_point and target.pieces(interval) is None):
        return _cells(p, target, interval, upper, room)
    return distance.cover(interval, upper)


def _cells(p: Polynomial, target: Target, interval: Stretch, upper: fmpq, room: fmpq) -> Json:
    series, span = in_best_span(p, interval)
    survey = IntervalSurvey(series, span, interval, room, round_up(size_of(series) + upper, 1))
    a, b = map(to_checker, span.finite_ends)
    if isinstance(target.term, BrokenLine):
        survey.subtract = subtracting_table(target.term, a, b, survey.layout)
    else:
        survey.subtract = subtracting(target.tree, a, b, survey.layout)
    survey.known = upper - room * TOLERANCE_SHARE
    return _below(survey, upper)
