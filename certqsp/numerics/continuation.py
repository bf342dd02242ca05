"""The exchange at rising sizes, each started from the reference of the one before; and the least size for an error."""

import math
from collections.abc import Callable, Iterator
from typing import Generic, NamedTuple

import numpy as np

from certqsp.algebra.least_degree import least_degree
from certqsp.numerics.exchange import Problem, Reference, Solution, T, exchange
from certqsp.numerics.peaks import Array

# Heuristics.
ROUGH = 0.1  # the tolerance of a solution that serves only as a start
RETRIES = 6  # of a step that failed, by way of a size halfway
SETTLED_FROM = 100  # the size from which the trend of the errors is believed
FALLEN = 1 / 4  # and the share of the first level that they must be below
SLIGHT = 0.7  # a level above this share of the first has fallen by little more than the rough tolerance
FINE = 1e-4  # the tolerance that shows its trend
FINE_FRACTION = 8  # which is measured at sizes so many times smaller
MOST_GROWTH = 2**200  # of an estimate over the last size, so that it stays a double
MOVING = 0.999  # an error that falls by less when the size doubles shows no trend
HOPELESS = 1.5  # an estimate this many times the limit ends the search
SECANT_STEPS = 5


class OutOfReach(NamedTuple):
    """The error is not reached within the limit."""

    last: int
    """The greatest size that was tried."""
    estimate: int | None
    """Of the size that it would take, if the errors show a trend."""

    def degree_text(self, degree_of: Callable[[int], int]) -> str:
        """The estimate as a degree, to two digits."""
        return "" if self.estimate is None else f"{float(f'{degree_of(self.estimate):.2g}'):.10g}"


class Continuation(Generic[T]):
    """The solutions of one problem, by size."""

    def __init__(self, problem: Problem[T]) -> None:
        self.problem = problem
        self.solved: dict[int, Solution[T]] = {}

    def solve(self, size: int, tolerance: float) -> Solution[T]:
        """It has a lower size if that reaches the floor already."""
        below = max((known for known in self.solved if known < size), default=None)
        if size > 0 and size not in self.solved and (below is None or below < size // 2):
            below = self.solve(size // 2, ROUGH).size
        for _ in range(RETRIES):
            if below is None:
                break
            if self.is_at_floor(self.solved[below]):
                finished = self._step(below, tolerance)
                if finished.level <= self.problem.floor:
                    return finished
            if self._step(size, tolerance).is_within(max(tolerance, ROUGH)) or size - below < 2:
                return self.solved[size]
            failed = self.solved.pop(size)
            middle = self.solve((below + size) // 2, ROUGH)
            if not middle.is_within(ROUGH):
                return self._kept(failed._replace(best=middle.best, error=middle.error), failed)
            below = middle.size
        return self._step(size, tolerance)

    def is_at_floor(self, solution: Solution[T]) -> bool:
        return solution.error <= self.problem.floor * (1 + ROUGH)

    def _kept(self, *solutions: Solution[T]) -> Solution[T]:
        best = min(solutions, key=lambda solution: solution.error)
        self.solved[best.size] = best
        return best

    def _step(self, size: int, tolerance: float) -> Solution[T]:
        if (known := self.solved.get(size)) is not None:
            return known if known.is_within(tolerance) else self.resume(size, tolerance)
        smaller = [solution for solution in self.solved.values() if solution.size < size]
        known = min(smaller, key=lambda solution: solution.error, default=None)
        near = None if known is None else known.best
        trials = (self.problem.trial(reference, size, near) for reference in self._starts(size))
        first = max(trials, key=lambda trial: trial.own_level)
        return self._kept(exchange(self.problem, first, size, tolerance, known))

    def resume(self, size: int, tolerance: float) -> Solution[T]:
        """Go on from where a size was left, on the problem's present grid."""
        known = self.solved[size]
        first = self.problem.trial(known.reference, size, known.best)
        return self._kept(exchange(self.problem, first, size, tolerance, known))

    def _starts(self, size: int) -> Iterator[Reference]:
        """Each spacing of the points, beginning from above and from below."""
        count = self.problem.unknowns(size) + 1
        spacings = [(np.arange(count) + 0.5) / count]
        nearest = min(self.solved.values(), key=lambda known: abs(known.size - size), default=None)
        if nearest is not None and self._is_shaped(nearest):
            points = nearest.reference.points
            spacings = [*self._stretched(points[self.problem.regions(points) >= 0], count), *spacings]
        for angles in spacings:
            points = self.problem.points(angles)
            if np.all(np.diff(points) > 0):
                is_gap = self.problem.regions(points) % 2 == 0
                for first in (0, 1):
                    yield Reference(points, (np.arange(count) + first) % 2 + 2 * is_gap)

    def _is_shaped(self, solution: Solution[T]) -> bool:
        """Whether its reference is near the best one. If a lower degree did as well, it is only a first guess."""
        is_new = len(solution.best.reference.points) >= self.problem.unknowns(solution.size)
        return is_new or solution.witness is solution.best

    def _stretched(self, points: Array, count: int) -> Iterator[Array]:
        """The angles of that many points, spread like the given ones: region by region, and as a whole."""
        if len(points) < 2:
            return
        angles = self.problem.angles(points)
        groups = np.split(angles, np.flatnonzero(np.diff(self.problem.regions(points))) + 1)
        spaces = np.array([len(group) - 1 for group in groups])
        if len(groups) > 1 and spaces.any() and count >= len(groups):
            shares = np.diff(np.round(np.cumsum(spaces) / spaces.sum() * (count - len(groups))), prepend=0)
            yield np.concatenate([_resampled(group, int(share) + 1) for group, share in zip(groups, shares)])
        yield _resampled(angles, count)

    def least_size(self, error: float, limit: int, tolerance: float) -> int | OutOfReach:
        """The least size whose level is at most the error."""

        def is_enough(size: int) -> bool:
            solution = self.solve(size, ROUGH)
            if solution.level <= error < solution.error:
                solution = self.solve(size, tolerance)
            return solution.error <= error * (1 + tolerance) and solution.level <= error

        low, high = -1, 0
        while not is_enough(high):
            estimate = self._extrapolated(low, high, error)
            is_far = estimate is not None and estimate > HOPELESS * limit
            if high == limit or (is_far and self._has_settled(low, high)):
                return OutOfReach(high, self._estimate(low, high, error))
            hoped = math.inf if estimate is None else estimate * (1 + ROUGH / 4) + 1
            low, high = high, int(min(2 * high + 1, max(hoped, high * (1 + ROUGH) + 1), limit))
        for _ in range(SECANT_STEPS):
            if high - low < 2:
                break
            estimate = self._extrapolated(low, high, error) or (low + high) // 2
            middle = min(max(estimate, low + 1), high - 1)
            low, high = (low, middle) if is_enough(middle) else (middle, high)
        estimate = self._extrapolated(low, high, error) or high
        return least_degree(range(low + 1, high + 1), is_enough, estimate=estimate) or high * (low >= 0)

    def _has_settled(self, low: int, high: int) -> bool:
        """Whether the level is well on its way down, and gathers no speed."""
        earlier = self._levels(low // 2, low)
        later = self._levels(low, high)
        if high < SETTLED_FROM or earlier is None or later is None or later[1] > FALLEN * self.solved[0].level:
            return False
        before = math.log(earlier[0] / earlier[1]) / (low - low // 2)
        return math.log(later[0] / later[1]) / (high - low) < before * (1 + ROUGH)

    def _levels(self, low: int, high: int) -> tuple[float, float] | None:
        """None unless they fall, and stay clear of the floor."""
        if low == high or low not in self.solved or high not in self.solved:
            return None
        first, second = self.solved[low].level, self.solved[high].level
        is_moving = second < first * MOVING ** (1 - low / high)
        return (first, second) if is_moving and second > self.problem.floor else None

    def _extrapolated(self, low: int, high: int, error: float) -> int | None:
        """The size at which the error is reached, if the level goes on falling geometrically."""
        if (levels := self._levels(low, high)) is None:
            return None
        return math.ceil(low + (high - low) * math.log(levels[0] / error) / math.log(levels[0] / levels[1]))

    def _estimate(self, low: int, high: int, error: float) -> int | None:
        """Rough levels hide a slight fall, so that is measured finely, at sizes that cost little."""
        if high >= SETTLED_FROM and self.solve(high, ROUGH).level > SLIGHT * self.solved[0].level:
            high //= FINE_FRACTION
            low = high // 2
            for size in (low // 2, low, high):
                self.solve(size, FINE)
        return self._by_trend(low, high, error)

    def _by_trend(self, low: int, high: int, error: float) -> int | None:
        """As `_extrapolated`; but by a power law if the last doubling gained little more than the one before."""
        earlier = self._levels(low // 2, low) if low > 1 else None
        later = self._levels(low, high)
        if earlier is not None and later is not None:
            before = math.log(earlier[0] / earlier[1]) / math.log(low / (low // 2))
            power = math.log(later[0] / later[1]) / math.log(high / low)
            if power < before * (1 + 2 * ROUGH):
                return math.ceil(high * math.exp(min(math.log(later[1] / error) / power, math.log(MOST_GROWTH))))
        return self._extrapolated(low, high, error)


def _resampled(values: Array, count: int) -> Array:
    return np.interp(np.linspace(0, len(values) - 1, count), np.arange(len(values)), values)
