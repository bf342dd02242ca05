"""Evidence that a polynomial stays on one side of a formula."""

from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import magnitude, power_of_two
from certqsp.checker.core.polynomial import Polynomial
from certqsp.checker.enclosures.taylor_models import subtracting
from certqsp.checker.language.judgements import Near
from certqsp.model.claims import Json
from certqsp.model.conversions import as_flint, from_checker, to_checker
from certqsp.model.enclosures import bounds_at, centre_of
from certqsp.model.evidence import Counterexample
from certqsp.numerics.sample_points import chebyshev_points
from certqsp.prove.branch_and_bound import ZERO, IntervalSurvey, in_best_span
from certqsp.prove.distances import BESIDE_BITS, SAMPLES
from certqsp.prove.long_series import LONG_FROM, prove_sign
from certqsp.prove.targets import Piece, Target

SIDES = {"min": -1, "max": 1}
FINER = 4  # than the margin, is the tolerance of a survey


class NearMiss(Exception):
    """A survey showed no room. At one of the points p is nearest to the formula, or farthest beyond it."""

    def __init__(self, points: list[fmpq]) -> None:
        self.points = points


def one_sided_cover(
    near: Near, f: Target, interval: Stretch, key: str, margin: fmpq, method: str = "auto", level: fmpq = ZERO
) -> Json:
    """For every p within the enclosure, p - f is at least ("min") or at most ("max") the level; or Counterexample.

    The margin is the room that is expected. Where cells do not find it, NearMiss. With none, f must be rational.
    """
    side = SIDES[key]
    limit = side * level - from_checker(near.radius)
    pieces = [] if interval.is_point else f.pieces(interval)
    if pieces is None:
        values = [abs(value[0]) for x in chebyshev_points(interval, SAMPLES) if (value := f.at(x))]
        size = max([*values, f.rough_size(interval), margin])
        survey = IntervalSurvey(*in_best_span(centre_of(near), interval), interval, margin / FINER, size)
        a, b = map(to_checker, survey.span.finite_ends)
        survey.subtract = subtracting(f.tree, a, b, survey.layout)
        return _surveyed(survey, side, limit, margin / size)
    cuts = [piece.interval.finite_ends[0] for piece in pieces[1:]]
    for x in interval.finite_ends + cuts:
        if (value := f.at(x)) is None or max(side * (p - y) for p in bounds_at(near, x) for y in value) > side * level:
            raise Counterexample(x)
    evidence = []
    for piece in pieces:
        room = (centre_of(near) * piece.below - piece.above) * -side + piece.below * to_checker(limit)
        evidence.append({"signs": piece.signs, key: _sign(room, piece, margin, method)})
    return {"cuts": [str(x) for x in cuts], "pieces": evidence}


def _sign(room: Polynomial, piece: Piece, margin: fmpq, method: str) -> Json:
    """A long series is surveyed, since that also finds its worst point."""
    interval = piece.interval
    if not margin or room.degree < LONG_FROM or not interval.is_bounded:
        return prove_sign(room, interval, method)
    below = as_flint(piece.below)
    least = min(size for x in [*interval.finite_ends, *chebyshev_points(interval, SAMPLES)] if (size := below(x)) > 0)
    survey = IntervalSurvey(*in_best_span(room, interval), interval, margin * least / FINER)
    return _surveyed(survey, -1, fmpq(0), margin * least)


def _surveyed(survey: IntervalSurvey, side: int, limit: fmpq, accuracy: fmpq) -> Json:
    peak = survey.explore({side: None})[side]
    if peak.bound <= limit:
        return survey.evidence()
    x = survey.point(peak.angle)
    low, high = survey.interval.finite_ends
    step = (high - low) * power_of_two(4 * min(magnitude(accuracy), 0) - BESIDE_BITS)  # f may jump at x
    raise NearMiss([x, x - step, x + step])
