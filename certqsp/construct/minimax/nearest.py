"""From fits to proved approximations: the nearest member of a degree, and the least degree for an error."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import round_down
from certqsp.construct.minimax.fit import MAX_DEGREE, Fit, degree_for
from certqsp.errors import UndecidedError
from certqsp.model.bridge import PROBABILITY_CLASSES
from certqsp.model.claims import Claim, DistanceClaim
from certqsp.model.conversions import as_flint
from certqsp.model.draft import Draft
from certqsp.prove.distances import Distance, exact_curve
from certqsp.prove.lower_bounds import none_within
from certqsp.prove.membership import decide_membership
from certqsp.prove.targets import Target

TOLERANCES = (fmpq(1, 100), fmpq(1, 10**4), fmpq(1, 10**7))  # the later ones only to tell an error from the optimum


@dataclass(frozen=True)
class Approximation:
    polynomial: fmpq_poly
    membership: Draft[Claim]
    distance: Draft[DistanceClaim]
    unbeaten: Draft[Claim] | None = None
    others: Sequence[Draft[Claim]] = ()
    notes: dict[str, str] = field(default_factory=dict)
    is_minimax: bool = True

    def reaches(self, error: fmpq) -> bool:
        return self.distance.claim.upper <= error


def target_as_member(name: str, target: Target, on: Sequence[Interval]) -> Approximation | None:
    """The target itself, if on the intervals it is one polynomial, and that is a member."""
    pieces = next(filter(None, map(target.pieces, on)), None)
    if pieces is None:
        return None
    p, rest = divmod(as_flint(pieces[0].above), as_flint(pieces[0].below))
    if rest != 0 or not (membership := decide_membership(p, PROBABILITY_CLASSES[name])).holds:
        return None
    distance = Distance(exact_curve(p), target, on).enclose(4)
    return Approximation(p, membership, distance) if distance.claim.upper == 0 else None


def nearest_member(name: str, target: Target, on: Sequence[Interval], limit: int) -> Approximation:
    itself = target_as_member(name, target, on)
    if itself is not None and itself.polynomial.degree() <= limit:
        return itself
    return _proved(Fit(name, degree_for(name, limit), target, on), TOLERANCES[0], limit)


def _proved(fit: Fit, tolerance: fmpq, limit: int) -> Approximation:
    digits = 2 + len(str((1 / tolerance).floor()))
    for _ in range(12):
        seen = fit.improve(tolerance)
        distance = Distance(exact_curve(fit.member), fit.target, fit.on).enclose(digits)
        if distance.claim.lower <= seen * (1 + tolerance):
            break
        fit.look_at(distance.point)
    membership = decide_membership(fit.member, PROBABILITY_CLASSES[fit.name])
    if not membership.holds:
        raise UndecidedError("the fit did not end inside the class")
    unbeaten = None
    if bound := fit.lower_bound():
        best = round_down(bound[0] * (1 - tolerance / 10**6), digits)
        unbeaten = none_within(PROBABILITY_CLASSES[fit.name], limit, fit.target.claim, fit.on, best, bound[1])
    return Approximation(fit.member, membership, distance, unbeaten)


def least_degree(name: str, target: Target, on: Sequence[Interval], error: fmpq) -> Approximation:
    """The member of least degree within the error, with a proof that no lower degree does where there is one.

    If the degree limit is too low, the best member at the limit.
    """
    itself, top = target_as_member(name, target, on), degree_for(name, MAX_DEGREE)
    if itself is not None and error == 0:
        return itself
    found: dict[int, Approximation] = {} if itself is None else {max(itself.polynomial.degree(), 0): itself}
    fits: dict[int, Fit] = {}
    low, high = degree_for(name, 1) - 2, min(found, default=None)  # too low, and high enough
    while high is None or high - low > 2:
        if low >= top:
            return itself or found.get(top) or _proved(fits[top], TOLERANCES[0], top)
        degree = degree_for(name, min(_next_guess(fits, low, high, error), top))
        fits[degree] = Fit(name, degree, target, on)
        if attempt := _within(fits[degree], error):
            high, found[degree] = degree, attempt
        else:
            low = degree
    if low >= 0 and (bound := fits[low].lower_bound()) and bound[0] > error:
        lower = none_within(PROBABILITY_CLASSES[name], high - 1, target.claim, on, error, bound[1])
        return replace(found[high], others=[lower])
    return found[high]


def _within(fit: Fit, error: fmpq) -> Approximation | None:
    """A member of the fit's degree within the error, or None if there is none, or it is too near to tell."""
    for tolerance in TOLERANCES:
        fit.improve(tolerance, give_up_above=error)
        if fit.level > error * (1 + tolerance / 100):
            return None
        attempt = _proved(fit, tolerance, fit.degree)
        if attempt.reaches(error):
            return attempt
    exactly = Distance(exact_curve(fit.member), fit.target, fit.on)
    if exactly.is_exact and (draft := exactly.decide(error, 9)).holds:  # the error may be the optimum itself
        x = attempt.distance.point
        claim = replace(attempt.distance.claim, upper=draft.claim.upper)
        return replace(attempt, distance=Draft(claim, {"covers": draft.evidence["covers"], "x": str(x)}, witness=x))
    return None


def _next_guess(fits: dict[int, Fit], low: int, high: int | None, error: fmpq) -> int:
    """Doubling at first; between two known degrees, where a power law through their errors meets the one wanted."""
    if high is None:
        return 2 * max(low, 0) + 3 if low >= 0 else low + 2
    ends = [fits[degree].level if degree in fits else fmpq(0) for degree in (low, high)]
    share = 0.5
    if low > 0 and ends[0] > ends[1] > 0:
        share = min(max(_log(ends[0] / error) / _log(ends[0] / ends[1]), 0.1), 0.9)
    return min(max(round(max(low, 1) * (high / max(low, 1)) ** share) + 1, low + 2), high - 2)


def _log(x: fmpq) -> float:
    return math.log(int(x.p)) - math.log(int(x.q))
