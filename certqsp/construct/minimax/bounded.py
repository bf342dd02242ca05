"""The best polynomial with |p| <= M on [-1, 1], as doubles, with its proofs."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import exact_text, from_float, round_up, short_text
from certqsp.checker.records import Record
from certqsp.construct.minimax import inversion, truncation
from certqsp.construct.minimax.analytic import analytic_design
from certqsp.construct.minimax.bounded_problem import BoundedProblem, BoundedTrial
from certqsp.construct.minimax.doubles import ERROR_ROOM, MARGIN, BoundedDesign, as_doubles, tallest, target_as_doubles
from certqsp.construct.minimax.samples import Samples
from certqsp.construct.minimax.witness import DIGITS, Extremal, lower_bound
from certqsp.errors import InputError, UndecidedError, argument, present
from certqsp.model.claims import ApproximationClaim, Bounded, Weight
from certqsp.model.draft import Draft
from certqsp.model.evidence import Counterexample
from certqsp.numerics.chebyshev import ROUNDING
from certqsp.numerics.continuation import Continuation, OutOfReach
from certqsp.numerics.exchange import Solution, watched
from certqsp.numerics.peaks import Array, find_peaks
from certqsp.prove.admissibility import Obstacle, bounded_obstacle
from certqsp.prove.targets import Target

MAX_DEGREE = 10_001
# Heuristics.
TOLERANCE = 5e-4  # of the exchange
ABOVE_OBSTACLE = 3e-3  # an error that no degree beats is approached to within this share
NEAR_OBSTACLE = 0.03  # an error that is asked for within this share of it narrows every margin in proportion
LEAST_LEEWAY = 1e-3
RESOLUTION = 1e-13  # beside the size of the target: no lower error is sought in doubles
CLEAR_OF_RESOLUTION = 5  # an error that is asked for must be this many times as great
ATTEMPTS = 8  # each with one more point that the grid had missed
QUICK_SIZE = 255  # the exchange goes this far before the target's own series is looked at
SERIES_EXCESS = 1.01  # the most by which the degree of a series passes the least
OBSTACLE_SIZE = 5000  # the grid on which an obstacle is looked for is that of so many unknowns
LARGEST_TARGET = 1e100  # this and the next two leave room for products within the range of doubles
SMALLEST_TARGET = 1e-100
LARGEST_ERROR = fmpq(10) ** 200
LOWEST_OBSTACLE = 1 / 100  # of the resolution: a lower peak is not looked at
CRAMPED = 0.9  # of a bound that only serves the search: a design that rises so far may be held back by it
USUAL_HEADROOM = 8  # a polynomial that is more times as high as its target is rounded more
MINUTES_AT_LIMIT = 0.25  # measured, roughly; the time grows as the square of the degree


class BoundedRequest(Record):
    target: Target
    on: Sequence[Stretch]
    of: Bounded
    error: fmpq | None = None
    """That which is asked for, if any."""
    weight: Weight = None
    headroom: int | None = None
    """To rescale: the search is bounded by so many times the size of the target, and the design is then scaled."""


class Designer:
    def __init__(self, request: BoundedRequest) -> None:
        self.request = request
        self.samples = Samples(request.target, request.on, request.weight)
        self.bound = present(request.of.bound)
        """That of the search."""
        self.problem = BoundedProblem(self.samples, request.of.parity, float(self.bound))
        values, units = self.problem.asked(self.problem.grid(OBSTACLE_SIZE))
        self.size_of_target = float(np.nan_to_num(np.abs(values)).max())
        if not self.size_of_target < LARGEST_TARGET:
            raise InputError("the target is too large to approximate in doubles")
        self._weigh(values, units)
        height = min(self.size_of_target, self.problem.bound)
        if request.headroom is not None:
            self.bound = round_up(from_float(request.headroom * max(self.size_of_target, SMALLEST_TARGET)), 1)
            self.problem.scaled_to = self.problem.bound
            self.problem.bound = float(self.bound)
            height = self.size_of_target * request.headroom / USUAL_HEADROOM
        self.resolution = RESOLUTION * max(height, SMALLEST_TARGET) * self.problem.heaviest
        self.problem.noise = ROUNDING * self.resolution / RESOLUTION
        self.least_error = from_float(CLEAR_OF_RESOLUTION * self.resolution)
        self.obstacle = self._obstacle()
        self.leeway = self._leeway()
        self.tolerance = self.leeway * TOLERANCE
        self.problem.floor = self.resolution
        if self.obstacle is not None:
            self.samples.mark(self.obstacle.x)
            self.problem.floor = max(float(self.obstacle.floor) * (1 + self.leeway * ABOVE_OBSTACLE), self.resolution)
        self.solutions = Continuation(self.problem)

    @property
    def rivals(self) -> Bounded:
        """Those of a design that is rescaled have no bound."""
        return self.request.of if self.request.headroom is None else self.request.of._replace(bound=None)

    def is_cramped(self, design: BoundedDesign) -> bool:
        """Whether a design that is rescaled might be better if the search had a wider bound."""
        if self.request.headroom is None or design.error <= self.least_error:
            return False
        return design.height > CRAMPED * self.problem.bound

    def _weigh(self, values: Array, units: Array) -> None:
        is_asked = ~np.isnan(values)
        if self.request.weight is None or not is_asked.any():
            return
        if not np.all((units[is_asked] > SMALLEST_TARGET) & (units[is_asked] < LARGEST_TARGET)):
            raise InputError("the weight is too large or too small to approximate with in doubles")
        weights = 1 / units[is_asked]
        self.problem.heaviest = float(weights.max())
        weighted = float((weights * np.abs(values[is_asked])).max())
        self.problem.gain = weighted / self.size_of_target if weighted else self.problem.heaviest

    def _obstacle(self) -> Obstacle | None:
        def forced(points: Array) -> Array:
            values, units = self.problem.asked(points)
            unmatched = np.abs(values[0] - values[-1]) / (units[0] + units[-1])
            beyond = (np.fmax.reduce((side * values - self.problem.bound) / units) for side in (1, -1))
            rows = [unmatched, *beyond]
            return np.nan_to_num(np.array(rows, dtype=float), nan=-np.inf)

        peaks = find_peaks(forced, self.problem.grid(OBSTACLE_SIZE), LOWEST_OBSTACLE * self.resolution, self.resolution)
        suspects = [fmpq(0), *map(self.problem.exact_point, peaks.points[np.argsort(-peaks.heights)[:1]])]
        request = self.request
        obstacle = bounded_obstacle(self.rivals, self.samples.exact_units, suspects)
        if obstacle is None or (request.error is not None and request.error < obstacle.floor):
            return obstacle
        return obstacle if obstacle.floor > from_float(self.resolution) else None  # as a table's rounding is not

    def _leeway(self) -> float:
        error = self.request.error
        if error is None or self.obstacle is None:
            return 1
        above = min(error / self.obstacle.floor - 1, from_float(NEAR_OBSTACLE))
        return max(float(above) / NEAR_OBSTACLE, LEAST_LEEWAY)

    def of_degree(self, degree: int) -> BoundedDesign:
        """The best design whose degree is at most this."""
        itself = target_as_doubles(self.problem, self.bound)
        if itself is not None and itself.degree <= degree:
            return itself
        if (known := self._inverse_of_degree(degree)) is not None:
            return known
        if degree > MAX_DEGREE:
            return self._truncated(degree)
        design, solution = self._solved(self.problem.size(degree))
        return design.also(self._lower_bound(Extremal.of(solution), degree))

    def within(self, error: fmpq) -> BoundedDesign:
        """The design of least degree within the error, up to the margin."""
        itself = target_as_doubles(self.problem, self.bound)
        if itself is not None and itself.error > error:
            itself = None
        if (known := self._inverse_within(error)) is not None:
            return known
        margin = MARGIN if self.request.headroom is None else 0
        level = float(min(error, LARGEST_ERROR)) / (1 + self.leeway * (margin + ERROR_ROOM + 2 * TOLERANCE))
        if level <= max(self.problem.floor, float(self.least_error)):
            return itself or self._at_floor()
        if itself is None and self._is_unresolved(error) and self._series is not None:
            return self._series_within(self._series, error)
        limit = self.problem.size(MAX_DEGREE if itself is None else min(itself.degree, MAX_DEGREE))
        size = self.solutions.least_size(level, min(limit, QUICK_SIZE), self.tolerance)
        if isinstance(size, OutOfReach) and (itself is not None or not self._is_past_exchange(error, size)):
            size = self.solutions.least_size(level, limit, self.tolerance)
        if isinstance(size, OutOfReach):
            return itself or self._past_the_limit(error, size)
        for larger in range(size, min(size + ATTEMPTS, limit + 1)):
            is_itself = itself is not None and larger == limit
            design = itself if is_itself and itself is not None else self._least(larger)
            if design.error <= error:
                return design.also(self._no_lower(larger, error))
        raise UndecidedError(f"the error {short_text(error)} was not reached near degree {self.problem.degree(size)}")

    def _lower_bound(
        self, extremal: Extremal, degree: int, most: fmpq | None = None
    ) -> Draft[ApproximationClaim] | None:
        of = self.request.of._replace(bound=self.bound) if extremal.reference.is_bound.any() else self.rivals
        return lower_bound(self.problem, of, extremal, degree, most)

    @cached_property
    def _inversion(self) -> inversion.Inversion | None:
        if self.samples.exact_units.are_stepwise or self.obstacle is not None:
            return None
        return inversion.as_inversion(self.problem, self.problem.grid(OBSTACLE_SIZE))

    def _inverse_of_degree(self, degree: int) -> BoundedDesign | None:
        if (known := self._inversion) is None:
            return None
        size = min(self.problem.size(degree), known.least_size(self.resolution))
        if self.problem.degree(size) > inversion.MAX_DEGREE:
            raise InputError(f"{argument('degree')} is limited to {inversion.MAX_DEGREE} for this target")
        return self._inverse(known, size)

    def _inverse_within(self, error: fmpq) -> BoundedDesign | None:
        """No margin costs it anything, and its error is known, so the room for the proof can be very narrow."""
        if (known := self._inversion) is None or error <= self.least_error:
            return None
        level = float(min(error, LARGEST_ERROR))
        size = max(known.least_size(level / (1 + 2 * ERROR_ROOM * LEAST_LEEWAY)), 1)
        if (degree := self.problem.degree(size)) > inversion.MAX_DEGREE:
            limit = f"past the limit of {inversion.MAX_DEGREE}"
            raise UndecidedError(f"the error {short_text(error)} would take degree {degree} or more, {limit}")
        for larger in range(size, size + ATTEMPTS):
            design = self._inverse(known, larger, min((level / known.level(larger) - 1) / (2 * ERROR_ROOM), 1))
            if design is None:
                return None
            if design.error <= error:
                lower = self._lower_bound(known.extremal(larger - 1), 2 * larger - 2, error) if larger > 1 else None
                return design.also(lower)
        raise UndecidedError(f"in doubles, the error {short_text(error)} was not reached near degree {degree}")

    def _inverse(self, known: inversion.Inversion, size: int, leeway: float = 1) -> BoundedDesign | None:
        """None if the bound stands in its way."""
        extremal = known.extremal(size)
        series = present(extremal.series)
        if not series.height < self.problem.bound:
            return None
        grid = watched(extremal.reference, self.problem.grid(size))
        margin = MARGIN * extremal.level / self.problem.gain
        if tallest(series, grid, margin / 2)[1] > self.problem.bound - 2 * margin:
            return None
        try:
            design = as_doubles(self.problem, series.coefficients, grid, leeway)
        except Counterexample:  # the target only seemed to be c/x
            return None
        return design.also(self._lower_bound(extremal, design.degree))

    @cached_property
    def _series(self) -> truncation.SmoothTarget | None:
        is_plain = self.obstacle is None and self.request.weight is None
        return truncation.smooth_series(self.problem) if is_plain else None

    def _is_unresolved(self, error: fmpq) -> bool:
        """Whether the target's terms past the limit rule the error out. Most targets are cleared at a low degree."""
        errors = (truncation.least_error(self.problem, degree) for degree in (QUICK_SIZE, MAX_DEGREE))
        return self.request.weight is None and all(from_float(least) > error for least in errors)

    def _is_past_exchange(self, error: fmpq, reach: OutOfReach) -> bool:
        """Whether the target is so far from resolved at the limit that the exchange need not be tried."""
        if reach.estimate is not None and self.problem.degree(reach.estimate) < MAX_DEGREE / 2:
            return False
        if self._is_unresolved(error):
            return True
        return self._series is not None and self._series.least_degree(float(error)) > MAX_DEGREE * SERIES_EXCESS

    def _least(self, size: int) -> BoundedDesign:
        design, solution = self._solved(size)
        return design.also(self._lower_bound(Extremal.of(solution), design.degree))

    def _no_lower(self, size: int, error: fmpq) -> Draft[ApproximationClaim] | None:
        degree = self.problem.degree(size)
        if degree < self.problem.step:
            return None
        solution = self.solutions.solve(size - 1, self.tolerance)
        return self._lower_bound(Extremal.of(solution), degree - 1, error)

    def _at_floor(self) -> BoundedDesign:
        if self.problem.floor <= float(self.least_error):
            sought = f"no error below about {float(self.least_error):.1g} is sought for this target"
            raise UndecidedError(f"the coefficients are doubles, and {sought}")
        least = round_up(from_float(self.problem.floor * (1 + LEAST_LEEWAY * NEAR_OBSTACLE)), DIGITS)
        raise UndecidedError(f"that is too near the error which no degree beats; ask for at least {exact_text(least)}")

    def _truncated(self, degree: int) -> BoundedDesign:
        if degree > truncation.MAX_DEGREE or (series := self._series) is None:
            minutes = math.ceil(MINUTES_AT_LIMIT * (degree / MAX_DEGREE) ** 2)
            raise InputError(
                f"{argument('degree')} is limited to {MAX_DEGREE}, or to {truncation.MAX_DEGREE} for a target that is"
                f" smooth and within the bound on all of [-1, 1], with no weight;"
                f" degree {degree} would take about {minutes} min"
            )
        return self._from_series(*series.nearly_best(degree))

    def _past_the_limit(self, error: fmpq, reach: OutOfReach) -> BoundedDesign:
        if self._series is not None:
            return self._series_within(self._series, error)
        needed = "a degree" if reach.estimate is None else f"degree {reach.degree_text(self.problem.degree)} or so,"
        level = self.solutions.solve(reach.last, 1).level
        seen = f"at degree {self.problem.degree(reach.last)} the least error is about {level:.2g}"
        if self.problem.is_steep_at_the_bound():
            seen += "; the target runs into the bound at the edge of a gap, and half of it would take far less"
        reason = f"the error {short_text(error)} would take {needed} past the limit of {MAX_DEGREE}"
        raise UndecidedError(f"{reason}; {seen}")

    def _series_within(self, series: truncation.SmoothTarget, error: fmpq) -> BoundedDesign:
        aim = float(error) / (1 + 2 * MARGIN)
        for _ in range(ATTEMPTS):
            degree = series.degree_at_least(aim)
            if degree <= truncation.MAX_DEGREE:
                degree = series.least_degree(aim)
            if degree > truncation.MAX_DEGREE:
                limit = f"past the limit of {truncation.MAX_DEGREE}"
                raise UndecidedError(f"the error {short_text(error)} would take degree {degree} or so, {limit}")
            design = self._from_series(*series.nearly_best(degree))
            if design.error <= error:
                return design
            if degree >= len(series.coefficients):
                break
            aim *= float(error / design.error) / (1 + 2 * MARGIN)
        raise UndecidedError(f"in doubles, the series of the target reaches only the error {short_text(design.error)}")

    def _from_series(self, coefficients: Array, error: float) -> BoundedDesign:
        if (design := analytic_design(self.problem, coefficients, error)) is not None:
            return design
        for _ in range(ATTEMPTS):
            try:
                design = as_doubles(self.problem, coefficients, self.problem.grid(len(coefficients)))
                return replace(design, is_truncated=True)
            except Counterexample as missed:
                self.samples.mark(missed.x)
        raise UndecidedError("the largest error of the series could not be located")

    def _solved(self, size: int) -> tuple[BoundedDesign, Solution[BoundedTrial]]:
        solution = self.solutions.solve(size, self.tolerance)
        for _ in range(ATTEMPTS):
            grid = watched(solution.best.reference, self.problem.grid(solution.size))
            try:
                return as_doubles(self.problem, solution.best.series.coefficients, grid, self.leeway), solution
            except Counterexample as missed:
                self.samples.mark(missed.x)
                self.solutions.resume(solution.size, self.tolerance)
                solution = self.solutions.solve(size, self.tolerance)
        raise UndecidedError("the target has more narrow features than the search could locate")
