"""The nearest member of P or Q of a degree, and the least degree for an error, with their proofs."""

import math
from collections.abc import Sequence
from dataclasses import field, replace

import numpy as np
from flint import arb, ctx, fmpq, fmpq_poly

from certqsp.algebra.bases import to_coefficients
from certqsp.algebra.intervals import UNIT, Stretch
from certqsp.algebra.rationals import from_float, magnitude, midpoint, round_down
from certqsp.checker.language.classes import PROBABILITY_CLASSES
from certqsp.checker.records import Record
from certqsp.construct.minimax.probability_problem import ProbabilityProblem, ProbabilityTrial
from certqsp.construct.minimax.samples import Samples
from certqsp.errors import UndecidedError
from certqsp.model.claims import Claim, DistanceClaim
from certqsp.model.conversions import as_flint, as_series
from certqsp.model.draft import Draft
from certqsp.model.evidence import Counterexample
from certqsp.numerics.continuation import Continuation, OutOfReach
from certqsp.numerics.exchange import Solution, survey
from certqsp.prove.admissibility import Obstacle
from certqsp.prove.distances import DistanceSearch, exact_curve
from certqsp.prove.known_peaks import distance_near
from certqsp.prove.lower_bounds import Weights, error_forced, none_within
from certqsp.prove.membership import decide_membership
from certqsp.prove.targets import Target

MAX_DEGREE = 1001
MINUTES_AT_LIMIT = 0.25  # measured, roughly; the time grows as the cube of the degree
# Heuristics.
TOLERANCES = (1e-3, 1e-5, 1e-8)  # the later ones only to tell an error from the optimum
ABOVE_OBSTACLE = 3e-3  # an error that no degree beats is approached to within this share
RESOLUTION = 1e-100  # no lower error is sought, unless it is asked for
RESOLUTION_WITH_GAPS = 1e-18  # there p has tall ripples, whose peaks a double locates only so well
ATTEMPTS = 12  # each with one more point that the grid had missed
SHOWN_DEGREE = 201  # of the member that is given when an error is out of reach
SLOPE_POINTS = 4096
NOISE = 1e-14  # of a value or a point in doubles
SMALLEST_ERROR = 1e-280  # that doubles can stand for
GREATEST_ERROR = 1e150
CAUTION_STEP = 4  # by which the share of the deep member grows after a member has failed
BREACH_FACTOR = 9 / 8  # the deep member makes up for a little more than the breach that was seen
STRICTLY_BELOW = fmpq(1, 10**6)  # of the tolerance: by this a stated lower bound stays below the one that is forced
OWN_DIGITS = 4  # of the distance of a target that is itself a member
TIE_DIGITS = 9  # of a distance that the finest tolerance could not tell from the error
WEIGHT_BITS = 50  # of the weights of a lower bound, beyond what the degree and the level take
GUARD_BITS = 64  # for the products that give those weights


class Approximation(Record):
    polynomial: fmpq_poly
    membership: Draft[Claim]
    distance: Draft[DistanceClaim]
    unbeaten: Draft[Claim] | None = None
    others: Sequence[Draft[Claim]] = ()
    notes: dict[str, str] = field(default_factory=dict)
    is_minimax: bool = True

    def reaches(self, error: fmpq) -> bool:
        return self.distance.claim.upper <= error


def target_as_member(name: str, target: Target, on: Sequence[Stretch]) -> Approximation | None:
    """The target itself, if on the intervals it is one polynomial, and that is a member."""
    if (series := target.as_polynomial(on)) is None:
        return None
    p = as_flint(series)
    if not (membership := decide_membership(p, PROBABILITY_CLASSES[name])).holds:
        return None
    return Approximation(p, membership, DistanceSearch(exact_curve(p), target, on).enclose(OWN_DIGITS))


def nearest_member(
    name: str, target: Target, on: Sequence[Stretch], limit: int, obstacle: Obstacle | None
) -> Approximation:
    itself = target_as_member(name, target, on)
    if itself is not None and itself.polynomial.degree() <= limit:
        return itself
    return _Search(name, target, on, obstacle, None).nearest(limit, TOLERANCES[0])


def least_degree(
    name: str, target: Target, on: Sequence[Stretch], error: fmpq, obstacle: Obstacle | None
) -> Approximation:
    """The member of least degree within the error, with a proof that no lower degree does where there is one.

    If the degree limit is too low, a member of moderate degree, with an estimate among its notes.
    """
    itself = target_as_member(name, target, on)
    if itself is not None and error == 0:
        return itself
    search = _Search(name, target, on, obstacle, error)
    problem = search.problem
    own_size = math.inf if itself is None else problem.size(max(itself.polynomial.degree(), 0))
    limit = int(min(own_size, problem.size(MAX_DEGREE)))
    needed = _degree_by_slope(search.samples, _as_level(error))
    if itself is None and needed > MAX_DEGREE:
        limit = min(limit, problem.size(SHOWN_DEGREE))
    size = search.solutions.least_size(_as_level(error) * (1 + TOLERANCES[-1]), limit, TOLERANCES[0])
    if isinstance(size, OutOfReach):
        if itself is not None:
            return itself
        if needed > MAX_DEGREE:
            size = size._replace(estimate=max(size.estimate or 0, problem.size(needed)))
        shown = search.nearest(min(problem.degree(size.last), SHOWN_DEGREE), TOLERANCES[0])
        return replace(shown, notes={} if size.estimate is None else {"estimate": size.degree_text(problem.degree)})
    for larger in range(size, min(size + ATTEMPTS, limit + 1)):
        found = itself if larger == own_size else search.within(larger, error)
        if found is not None:
            return replace(found, others=[*filter(None, [search.no_lower(larger, error)])])
    return itself or search.nearest(problem.degree(size), TOLERANCES[0])


def _degree_by_slope(samples: Samples, error: float) -> int:
    """No member of a lower degree is within the error.

    Let x = sin²(θ/2) and p = sin²(α/2). By Bernstein's inequality, α moves at most as fast as θ times the degree.
    """
    x = np.union1d(np.sin(np.linspace(0, np.pi / 2, SLOPE_POINTS)) ** 2, samples.marks)
    f = samples.values(x)
    x, f = x[np.isfinite(f)], f[np.isfinite(f)]
    theta, low, high = (2 * np.arcsin(np.clip(y, 0, 1) ** 0.5) for y in (x, f - error - NOISE, f + error + NOISE))
    rise = np.maximum(low[1:] - high[:-1], low[:-1] - high[1:])
    return int((rise / (np.diff(theta) + NOISE**0.5)).max(initial=0))


def _as_level(error: fmpq) -> float:
    return float(min(max(error, from_float(SMALLEST_ERROR)), from_float(GREATEST_ERROR)))


class _Search:
    def __init__(
        self, name: str, target: Target, on: Sequence[Stretch], obstacle: Obstacle | None, error: fmpq | None
    ) -> None:
        self.of = PROBABILITY_CLASSES[name]
        self.target = target
        self.on = on
        self.samples = Samples(target, on)
        floor = RESOLUTION if UNIT in on else RESOLUTION_WITH_GAPS
        if error is not None:
            floor = min(floor, _as_level(error) / 2)
        if obstacle is not None:
            if obstacle.floor > from_float(GREATEST_ERROR):
                raise UndecidedError("the target is too far outside [0, 1] to approximate")
            self.samples.mark(obstacle.x)
            forced = float(obstacle.floor)
            halfway = math.inf if error is None else (forced + _as_level(error)) / 2
            floor = max(floor, min(forced * (1 + ABOVE_OBSTACLE), halfway))
        self.problem = ProbabilityProblem(self.samples, self.of, floor)
        self.solutions = Continuation(self.problem)

    def nearest(self, limit: int, tolerance: float) -> Approximation:
        size = self.problem.size(limit)
        caution = 1  # the factor by which the share of the deep member is raised
        for _ in range(ATTEMPTS):
            solution = self.solutions.solve(size, tolerance)
            try:
                found = self._proved(solution, tolerance, caution)
            except Counterexample as missed:
                caution *= CAUTION_STEP
                if abs(missed.x) < from_float(GREATEST_ERROR):
                    self.samples.mark(missed.x)
                self.solutions.resume(solution.size, tolerance)
                continue
            if solution.size == size and (bound := self._lower_bound(solution)):
                digits = 2 - round(math.log10(tolerance))
                best = round_down(bound[0] * (1 - STRICTLY_BELOW * from_float(tolerance)), digits)
                return replace(found, unbeaten=none_within(self.of, limit, self.target.claim, self.on, best, bound[1]))
            return found
        raise UndecidedError("the target has more narrow features than the search could locate")

    def _proved(self, solution: Solution[ProbabilityTrial], tolerance: float, caution: int) -> Approximation:
        """Counterexample if the member fails at a point that the grid missed."""
        trial = solution.best
        slack = tolerance * solution.error
        found = survey(trial, self.problem.grid(solution.size), tolerance, lowest=-trial.level)
        is_bound = found.worst.is_bound
        breach = found.excesses[is_bound].max(initial=0)
        p = trial.member(breach * BREACH_FACTOR + caution * min(slack, tolerance) / 2)
        membership = decide_membership(p, self.of)
        if not membership.holds:
            raise Counterexample(membership.point)

        series = as_series(to_coefficients(p, "shifted-chebyshev"), "shifted-chebyshev")
        peaks = found.worst.points[~is_bound][found.excesses[~is_bound].argsort()[-1:]]
        suspects = [*map(self.samples.exact_point, peaks.tolist()), *UNIT.finite_ends]
        distance = distance_near(series, self.target, self.on, suspects, from_float(caution * slack + 3 * breach))
        return Approximation(p, membership, distance)

    def within(self, size: int, error: fmpq) -> Approximation | None:
        """A member of that size within the error, or None if there is none, or it is too near to tell."""
        for tolerance in TOLERANCES:
            if self.solutions.solve(size, tolerance).level > _as_level(error) * (1 + TOLERANCES[-1]):
                return None
            attempt = self.nearest(self.problem.degree(size), tolerance)
            if attempt.reaches(error):
                return attempt
        exactly = DistanceSearch(exact_curve(attempt.polynomial), self.target, self.on)
        if (
            exactly.is_exact and (draft := exactly.decide(error, TIE_DIGITS)).holds
        ):  # the error may be the optimum itself
            x = attempt.distance.point
            claim = replace(attempt.distance.claim, upper=draft.claim.upper)
            evidence = {"covers": draft.evidence["covers"], "x": str(x)}
            return replace(attempt, distance=Draft(claim, evidence, witness=x))
        return None

    def no_lower(self, size: int, error: fmpq) -> Draft[Claim] | None:
        for tolerance in TOLERANCES if size else ():
            solution = self.solutions.solve(size - 1, tolerance)
            if solution.size == size - 1 and (bound := self._lower_bound(solution)) and bound[0] > error:
                return none_within(self.of, self.problem.degree(size) - 1, self.target.claim, self.on, error, bound[1])
        return None

    def _lower_bound(self, solution: Solution[ProbabilityTrial]) -> tuple[fmpq, Weights] | None:
        """The divided difference over the reference, 0 and 1 vanishes on every polynomial of the degree."""
        reference = solution.reference
        degree = self.problem.degree(solution.size)
        if len(reference.points) <= self.problem.unknowns(solution.size):
            return None
        places = 2 * degree.bit_length() + WEIGHT_BITS - min(magnitude(from_float(solution.level)), 0)
        points = [*map(self.samples.exact_point, reference.points.tolist()), *UNIT.finite_ends]
        with ctx.workprec(places + GUARD_BITS):
            balls = [arb(x) for x in points]
            sizes = [1 / math.prod((u - v for v in balls if v is not u), start=arb(1)) for u in balls]
            first = int(reference.is_bound.argmin())
            total = sum((abs(size) for size, is_bound in zip(sizes, reference.is_bound) if not is_bound), arb(0))
            scale = -int(reference.sides[first]) * sizes[first].sgn() / total
            weights = [round_down(midpoint(size * scale), places // 3) for size in sizes]
        conditions = {}
        errors = {}
        for x, weight, is_bound in zip(points, weights, [*reference.is_bound, True, True]):
            if not is_bound:
                errors[x] = weight
            elif magnitude(x) < places:  # the sign of the leading coefficient stands for a farther point
                conditions[x] = weight
        return error_forced(self.of, degree, self.target, Weights(conditions, errors, places))
