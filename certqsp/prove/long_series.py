"""Signs, ranges and extremes of a Chebyshev series that is too long to expand in powers of x."""

from collections.abc import Callable, Sequence

from flint import fmpq
from gmpy2 import mpq

from certqsp.algebra.intervals import REAL_LINE, UNIT, Stretch
from certqsp.algebra.rationals import at_x, power_of_two, round_down, round_up, short_text
from certqsp.checker.core.polynomial import Chebyshev, Polynomial
from certqsp.checker.language.judgements import Near
from certqsp.checker.language.terms import EntryOfPhases, Profile
from certqsp.errors import UndecidedError
from certqsp.model.claims import ExtremesClaim, Json, RangeClaim
from certqsp.model.conversions import as_flint, from_checker, interval_from_checker, to_checker
from certqsp.model.draft import Draft, refutation
from certqsp.model.enclosures import bounds_at, centre_of
from certqsp.model.evidence import Counterexample
from certqsp.prove.branch_and_bound import ACCURACIES, IntervalSurvey, in_best_span, size_of
from certqsp.prove.constraints import constraint_on_side, constraints_of
from certqsp.prove.ranges import Extremum, draft_extremes
from certqsp.prove.signs.nonnegative import prove_nonnegative
from certqsp.prove.signs.witnesses import simplify

# Heuristics, for speed alone.
LONG_FROM = 200  # the degree from which a series stays in its own basis
EXACT_UP_TO = 5000  # the degree up to which touching is settled by splitting off squares
THOROUGH_BELOW = 100  # bits of accuracy
FIRST_BITS = 40  # the finest first tolerance, beside the size
STEP_BITS = 200  # the most by which a tolerance falls at once
FLOOR = fmpq(1, 10**30)  # beside the size of the functions: a value nearer 0 is enclosed only this tightly


class WithinRadiusError(UndecidedError):
    """Some functions within an enclosure meet the claim and some do not."""


def passes(*, exact_fallback: bool) -> list[tuple[int, bool]]:
    """The accuracy of each survey to try, and whether it goes on past a place that is too near to tell."""
    if exact_fallback:
        return [(accuracy, False) for accuracy in ACCURACIES[:2]]
    return [(accuracy, accuracy < THOROUGH_BELOW) for accuracy in ACCURACIES[:3]]


def is_long(p: Polynomial, on: Sequence[Stretch]) -> bool:
    if not isinstance(p, Chebyshev) or p.degree < LONG_FROM:
        return False
    return all(map(Stretch(*map(fmpq, p.span)).covers, on))


def _limits(near: Near) -> Stretch:
    """The bounds that an entry of a unitary matrix has by its nature."""
    if isinstance(near.f, EntryOfPhases):
        return interval_from_checker(near.f.entry.limits)
    return UNIT if isinstance(near.f, Profile) else REAL_LINE


def surplus(series: Chebyshev) -> mpq:
    """By how much the constant term outweighs the others."""
    return 2 * series[0] - series.norm()


def past_touching(x: fmpq) -> UndecidedError:
    return UndecidedError(f"the bound is met, or nearly, {at_x(x)}; touching is decided up to degree {EXACT_UP_TO}")


def prove_sign(g: Polynomial, interval: Stretch, method: str = "auto") -> Json:
    """Evidence that g >= 0 on the interval, or Counterexample."""
    if method != "auto" or not is_long(g, [interval]):
        return prove_nonnegative(as_flint(g), interval, method)

    def is_negative(x: fmpq) -> bool:
        return interval.holds(x) and g.near(to_checker(x))[1] < 0

    for x in filter(is_negative, interval.finite_ends):
        raise Counterexample(x)
    if interval.is_point:
        return {"rule": "value"}
    series, span = in_best_span(g, interval)
    # The constant term just outweighs the others. With more room cells are as quick, and hold for any series nearby.
    if interval == span and 0 <= surplus(series) <= series[0] / 1000:
        return {"rule": "sos", "squares": [], "margin": str(series[0])}
    can_be_exact = g.degree <= EXACT_UP_TO
    surveys = passes(exact_fallback=can_be_exact)
    plain_points = filter(interval.holds, map(span.frame(), (1, -1, 0)))
    if any(g(to_checker(x)) == 0 for x in plain_points):  # a survey can then only refute, and one will do
        surveys = [surveys[0 if can_be_exact else 1]]
    for accuracy, thorough in surveys:
        survey = IntervalSurvey(series, span, interval, size_of(series) * power_of_two(-accuracy))
        peak = survey.explore({-1: fmpq(0)}, thorough=thorough)[-1]
        if peak.taken > 0 and is_negative(x := survey.point(peak.angle)):
            raise Counterexample(simplify(x, is_negative))
        if survey.tree and peak.bound <= 0:
            return survey.evidence()
    if can_be_exact:
        return prove_nonnegative(as_flint(g), interval)
    raise past_touching(survey.point(peak.angle))


def decide_curve_range(
    near: Near, on: Sequence[Stretch], low: fmpq | None, high: fmpq | None, method: str
) -> Draft[RangeClaim]:
    claim = RangeClaim(on, low, high)
    pieces = []
    limits = _limits(near)
    for interval in on:
        piece = {}
        for constraint in constraints_of(Stretch(low, high)):
            limit = constraint_on_side(limits, constraint.sign)
            if limit is not None and constraint.slack(limit.bound) >= 0:
                piece[constraint.key] = {"rule": "unitary"}
                continue
            excess = (centre_of(near) - to_checker(constraint.bound)) * constraint.sign
            try:
                piece[constraint.key] = prove_sign(excess - near.radius, interval, method)
            except Counterexample as found:
                return refutation(claim, _clear_violation(near, excess, interval, found.x))
        pieces.append(piece)
    return Draft(claim, {"pieces": pieces})


def _clear_violation(near: Near, excess: Polynomial, interval: Stretch, x: fmpq) -> fmpq:
    """A point where the bound fails whatever the function is within the enclosure."""
    if excess.near(to_checker(x))[1] + near.radius < 0:
        return x
    try:
        prove_sign(excess + near.radius, interval)
    except Counterexample as found:
        return found.x
    gap = short_text(round_up(2 * from_checker(near.radius), 1))
    raise WithinRadiusError(f"{at_x(x)}, p is within {gap} of the bound; no enclosure tells if it is met exactly")


def tightened(attempt: Callable[[fmpq], tuple[fmpq, fmpq]], guess: fmpq, size: fmpq, digits: int) -> None:
    """Call `attempt` with falling tolerances, until the least size and the width that it returns make `digits` digits.

    The guess is a size that the value has at least. One that seems to be 0 is enclosed only to the FLOOR.
    """
    share = fmpq(10) ** -digits / 4
    lowest = size * FLOOR * fmpq(10) ** min(0, 4 - digits)
    tolerance = max(guess * share, size * share * power_of_two(-FIRST_BITS)) if guess else size * share
    while True:
        least, width = attempt(tolerance)
        needed = max(least, guess) * share or lowest
        if width <= 2 * least * share or tolerance <= needed:
            return
        tolerance = max(needed / 2, tolerance * power_of_two(-STEP_BITS))


def enclose_curve_extremes(near: Near, on: Sequence[Stretch], digits: int) -> Draft[ExtremesClaim]:
    """Enclosures of the least and the greatest value, on bounded intervals."""
    radius = from_checker(near.radius)
    found = {}
    pieces: list[Json] = []

    def attempt(tolerance: fmpq) -> tuple[fmpq, fmpq]:
        pieces.clear()
        peaks: dict[int, list[tuple[fmpq, fmpq, fmpq]]] = {-1: [], 1: []}
        for interval in on:
            evidence, spots = _extremes_on(near, interval, max(tolerance, radius))
            pieces.append({"min": evidence, "max": evidence})
            for side, (bound, x) in spots.items():
                peaks[side].append((min(side * end for end in bounds_at(near, x)), bound + radius, x))
        for side, spots_found in peaks.items():
            taken, _, x = max(spots_found)
            found[side] = (taken, max(bound for _, bound, _ in spots_found), x)
        sizes = [abs(taken) if taken * bound > 0 else fmpq(0) for taken, bound, _ in found.values()]
        return min(sizes), max(bound - taken for taken, bound, _ in found.values())

    size = size_of(centre_of(near)) + radius or fmpq(1)
    if (
        highest := _limits(near).high
    ) is not None:  # in powers of x, the coefficients can be far larger than the values
        size = min(size, highest)
    tightened(attempt, fmpq(0), size, digits + 1)
    least, greatest = (
        Extremum(round_down(y, digits + 1), round_up(top, digits + 1), x) for y, top, x in found.values()
    )
    return draft_extremes(on, least, greatest, pieces)


def _extremes_on(near: Near, interval: Stretch, tolerance: fmpq) -> tuple[Json, dict[int, tuple[fmpq, fmpq]]]:
    """Evidence, and for each side a bound on side times the centre, with a point where it is nearly reached."""
    if interval.is_point:
        x = interval.finite_ends[0]
        least, most = bounds_at(near, x)
        return {"rule": "value"}, {-1: (-least, x), 1: (most, x)}
    survey = IntervalSurvey(*in_best_span(centre_of(near), interval), interval, tolerance)
    peaks = survey.explore({-1: None, 1: None})
    return survey.evidence(), {side: (peak.bound, survey.point(peak.angle)) for side, peak in peaks.items()}
