"""The best even or odd polynomial with |p| <= M on [-1, 1], as doubles, with its proofs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from flint import fmpq

from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import from_float, round_down, short_text
from certqsp.construct.minimax import truncation
from certqsp.construct.minimax.bounded_problem import BoundedProblem, BoundedTrial
from certqsp.construct.minimax.doubles import ERROR_ROOM, MARGIN, Design, as_doubles, target_as_doubles
from certqsp.construct.minimax.samples import Samples, longs
from certqsp.errors import InputError, UndecidedError, argument
from certqsp.model.claims import ApproximationClaim, Bounded
from certqsp.model.conversions import to_checker
from certqsp.model.draft import Draft
from certqsp.numerics.chebyshev import Long
from certqsp.numerics.continuation import Continuation, OutOfReach
from certqsp.numerics.exchange import Solution, watched
from certqsp.numerics.peaks import Array, find_peaks
from certqsp.prove.admissibility import Obstacle, bounded_obstacle
from certqsp.prove.evidence import Counterexample
from certqsp.prove.lower_bounds import Crossing, alternating, error_crossed
from certqsp.prove.targets import Target

MAX_DEGREE = 10_001
# Heuristics.
TOLERANCE = 5e-4  # of the exchange
ABOVE_OBSTACLE = 3e-3  # an error that no degree beats is approached to within this share
RESOLUTION = 1e-13  # beside the size of the target: no lower error is sought in doubles
CLEAR_OF_RESOLUTION = 5  # an error that is asked for must be this many times as great
WITNESS_SLACK = 1e-4  # of the level, for the rounding in a lower bound
DIGITS = 5  # of a lower bound
ATTEMPTS = 8  # each with one more point that the grid had missed
OBSTACLE_SIZE = 5000  # the grid on which an obstacle is looked for is that of so many unknowns
MINUTES_AT_LIMIT = 1  # measured, roughly; the time grows as the square of the degree


@dataclass(frozen=True)
class Request:
    target: Target
    on: Sequence[Interval]
    of: Bounded


class Designer:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.samples = Samples(request.target, request.on)
        self.problem = BoundedProblem(self.samples, request.of.parity, float(request.of.bound))
        grid = self.problem.grid(OBSTACLE_SIZE)
        self.size_of_target = float(np.nan_to_num(np.abs(self.problem.targets(grid))).max())
        if not self.size_of_target < 1e100:
            raise InputError("the target is too large to approximate in doubles")
        self.resolution = RESOLUTION * max(min(self.size_of_target, self.problem.bound), 1e-100)
        self.obstacle = self._obstacle()
        self.problem.floor = self.resolution
        if self.obstacle is not None:
            self.samples.mark(self.obstacle.x)
            self.problem.floor = max(float(self.obstacle.floor) * (1 + ABOVE_OBSTACLE), self.resolution)
        self.solutions = Continuation(self.problem)

    def _obstacle(self) -> Obstacle | None:
        def forced(points: Array) -> Array:
            least, greatest = self.problem.targets(points)
            rows = [(greatest - least) / 2, greatest - self.problem.bound, -least - self.problem.bound]
            return np.nan_to_num(np.array(rows, dtype=float), nan=-np.inf)

        peaks = find_peaks(forced, self.problem.grid(OBSTACLE_SIZE), self.resolution / 100, self.resolution)
        suspects = [fmpq(0), *map(self.problem.exact_point, peaks.points[np.argsort(-peaks.heights)[:1]])]
        return bounded_obstacle(self.request.of, self.request.target, self.request.on, suspects)

    def of_degree(self, degree: int) -> Design:
        """The best design whose degree is at most this."""
        itself = target_as_doubles(self.problem, self.request.of.bound)
        if itself is not None and itself.degree <= degree:
            return itself
        if degree > MAX_DEGREE:
            return self._truncated(degree)
        design, solution = self._solved(self.problem.size(degree))
        return design.also(self._lower_bound(solution, degree))

    def within(self, error: fmpq) -> Design:
        """The design of least degree within the error, up to the margin."""
        itself = target_as_doubles(self.problem, self.request.of.bound)
        if itself is not None and itself.error > error:
            itself = None
        level = float(min(error, fmpq(10) ** 200)) / (1 + MARGIN + ERROR_ROOM + 2 * TOLERANCE)
        if level <= max(self.problem.floor, CLEAR_OF_RESOLUTION * self.resolution):
            return itself or self._at_floor(error)
        limit = self.problem.size(MAX_DEGREE if itself is None else min(itself.degree, MAX_DEGREE))
        size = self.solutions.least_size(level, limit, TOLERANCE)
        if isinstance(size, OutOfReach):
            return itself or self._past_the_limit(error, size)
        for larger in range(size, min(size + ATTEMPTS, limit + 1)):
            is_itself = itself is not None and larger == limit
            design = itself if is_itself and itself is not None else self._least(larger)
            if design.error <= error:
                return design.also(self._no_lower(larger, error))
        raise UndecidedError(f"the error {short_text(error)} was not reached near degree {self.problem.degree(size)}")

    def _least(self, size: int) -> Design:
        design, solution = self._solved(size)
        return design.also(self._lower_bound(solution, design.degree))

    def _no_lower(self, size: int, error: fmpq) -> Draft[ApproximationClaim] | None:
        degree = self.problem.degree(size)
        if degree - 2 < 0:
            return None
        return self._lower_bound(self.solutions.solve(size - 1, TOLERANCE), degree - 1, error)

    def _at_floor(self, error: fmpq) -> Design:
        if self.problem.floor == self.resolution:
            least = short_text(from_float(self.resolution * CLEAR_OF_RESOLUTION), 2)
            raise UndecidedError(f"the coefficients are doubles, and no error below {least} is sought for this target")
        least = short_text(from_float(self.problem.floor * (1 + 2 * MARGIN)), 4)
        raise UndecidedError(f"that is too near the error which no degree beats; ask for at least {least}")

    def _truncated(self, degree: int) -> Design:
        series = truncation.smooth_series(self.problem) if self.obstacle is None else None
        if series is None or degree > truncation.MAX_DEGREE:
            minutes = round(MINUTES_AT_LIMIT * (degree / MAX_DEGREE) ** 2)
            raise InputError(
                f"{argument('degree')} is limited to {MAX_DEGREE}, or to {truncation.MAX_DEGREE} for a target that is"
                f" smooth and within the bound on all of [-1, 1]; degree {degree} would take {minutes} min or more"
            )
        return self._from_series(series.nearly_best(degree))

    def _past_the_limit(self, error: fmpq, reach: OutOfReach) -> Design:
        series = truncation.smooth_series(self.problem) if self.obstacle is None else None
        limit = MAX_DEGREE
        if series is not None:
            degree = series.least_degree(float(error) / (1 + 2 * MARGIN))
            limit = truncation.MAX_DEGREE
            reach = reach._replace(estimate=self.problem.size(degree))
            if degree <= limit and (design := self._from_series(series.nearly_best(degree))).error <= error:
                return design
        needed = "a degree" if reach.estimate is None else f"degree {reach.degree_text(self.problem.degree)} or so,"
        level = self.solutions.solve(reach.last, 1).level
        seen = f"at degree {self.problem.degree(reach.last)} the least error is about {level:.3g}"
        raise UndecidedError(f"the error {short_text(error)} would take {needed} past the limit of {limit}; {seen}")

    def _from_series(self, coefficients: Long) -> Design:
        for _ in range(ATTEMPTS):
            try:
                design = as_doubles(self.problem, coefficients, self.problem.grid(len(coefficients)))
                return replace(design, is_truncated=True)
            except Counterexample as missed:
                self.samples.mark(missed.x)
        raise UndecidedError("the largest error of the series could not be located")

    def _solved(self, size: int) -> tuple[Design, Solution[BoundedTrial]]:
        solution = self.solutions.solve(size, TOLERANCE)
        for _ in range(ATTEMPTS):
            grid = watched(solution.best.reference, self.problem.grid(solution.size))
            try:
                return as_doubles(self.problem, solution.best.series.coefficients, grid), solution
            except Counterexample as missed:
                self.samples.mark(missed.x)
                self.solutions.resume(solution.size, TOLERANCE)
                solution = self.solutions.solve(size, TOLERANCE)
        raise UndecidedError("the target has more narrow features than the search could locate")

    def _lower_bound(
        self, solution: Solution[BoundedTrial], degree: int, most: fmpq | None = None
    ) -> Draft[ApproximationClaim] | None:
        """From the witness, enlarged just enough to pass the bound wherever the reference meets it."""
        reference = solution.reference
        if len(reference.points) != self.problem.size(degree) + 1:
            return None
        series = solution.witness.series
        points = [self.problem.exact_point(x) for x in reference.points.tolist()]
        values = series(longs([to_checker(x) for x in points])) * reference.sides
        rounding = np.finfo(np.longdouble).eps * (degree + 16) * np.abs(series.coefficients).sum()
        slack = WITNESS_SLACK * solution.level + rounding
        touching = values[reference.is_bound]
        if np.any(touching <= 0):
            return None
        factor = ((self.problem.bound * (1 + np.finfo(float).eps) + slack) / touching).max(initial=1)
        crossings = [
            Crossing(x, int(side), fmpq(*(side * (value * factor - slack)).as_integer_ratio()))
            for x, side, value in zip(points, reference.sides, values)
        ]
        request = self.request
        error = error_crossed(request.of, request.target, request.on, crossings)
        if error is None:
            return None
        error = round_down(error, DIGITS)
        witness = [fmpq(*c.as_integer_ratio()) for c in series.coefficients * factor]
        claimed = error if most is None else min(error, most)
        places = max(4 - int(np.log2(slack)), 0)
        claim = ApproximationClaim(request.of, request.on, request.target.claim, claimed, degree)
        return alternating(claim, witness, points, places)
