"""The exchange's problem for polynomials with |p| <= M on [-1, 1], in doubles.

A parity folds the domain onto [0, 1], where the polynomial is one in x^2, times x if it is odd. A trial is an
earlier Chebyshev series plus an interpolant of what that misses by, so its rounding is relative to the error.

With a weight W, the error at x is measured in the unit 1/W(x).
"""

from functools import cached_property

import numpy as np
from flint import fmpq

from certqsp.construct.minimax.samples import Samples, regions, snapped
from certqsp.numerics.barycentric import Nodes
from certqsp.numerics.chebyshev import Series, interpolant, nodes_for
from certqsp.numerics.double_double import Pair
from certqsp.numerics.exchange import Reference
from certqsp.numerics.peaks import Array, Indices

# Heuristics.
POINTS_PER_UNKNOWN = 4
LEAST_POINTS = 1500
POINTS_PER_INTERVAL = 40  # more, for an interval that the others pass over
REFINEMENTS = 6
SETTLED = 1e-5  # of the level: a series that misses its reference by less needs no interpolant
NOISY = 4  # a miss of this many times the rounding of a value may be all that refinement can reach
TAME = 1e3  # an interpolant within this many times the bound can join the series
INWARDS = 1e-6  # of an interval: the step by which a slope is seen
STEEP = INWARDS / 100  # and the least share of its value that the target must lose there
NEAREST_TO_ZERO = 1e-100  # an odd polynomial is 0 at 0, and a square must not underflow


class BoundedProblem:
    def __init__(self, samples: Samples, parity: int | None, bound: float) -> None:
        self.samples = samples
        self.parity = parity
        self.power = parity or 0
        self.step = 1 if parity is None else 2
        """The polynomial is x^power times one in x^step."""
        self.start = -1 if parity is None else 0
        """The exchange's points run from here to 1."""
        self.bound = bound
        self.scaled_to: float | None = None
        """If there is one, `bound` only serves the search, and the design is scaled to this."""
        self.floor = 0.0
        self.noise = 0.0
        self.heaviest = 1.0
        """The greatest weight."""
        self.gain = 1.0
        """About the error that is added when p is scaled down, over the height that it loses."""
        ends = [[float(end) for end in interval.finite_ends] for interval in samples.on]
        self.folded = [(low, high) if parity is None else (max(low, -high, 0), max(high, -low)) for low, high in ends]

    @property
    def is_whole(self) -> bool:
        """Whether one interval, with its mirror image if there is a parity, is all of [-1, 1]."""
        return (self.start, 1) in self.folded

    def degree(self, size: int) -> int:
        """The greatest that a polynomial with this many unknowns has."""
        return self.step * (size - 1) + self.power

    def size(self, degree: int) -> int:
        return (degree - self.power) // self.step + 1

    def unknowns(self, size: int) -> int:
        return size

    def asked(self, points: Pair | Array) -> tuple[Array, Array]:
        """The values that f asks for, or NaN, and their units. Each has a row for x and, with a parity, one for -x."""
        images = [(points, 1)] if self.parity is None else [(points, 1), (-points, (-1) ** self.parity)]
        values = [sign * self.samples.values(x) for x, sign in images]
        return np.array(values), np.array([self.samples.units(x, row) for (x, _), row in zip(images, values)])

    def targets(self, points: Pair | Array) -> tuple[Array, Array]:
        """The least and the greatest value that f asks for; NaN where it asks for none."""
        values = self.asked(points)[0]
        return np.fmin.reduce(values), np.fmax.reduce(values)

    def errors(self, points: Array, values: Array) -> tuple[Array, Array]:
        """How far these values are above the target, and how far below; NaN where it asks for none."""
        asked, units = self.asked(points)
        errors = (values - asked) / units
        return np.fmax.reduce(errors), -np.fmin.reduce(errors)

    def constraints(self, reference: Reference, level: float) -> tuple[Array, Array]:
        """At each point, the value and the unit of the constraint that is the tightest on its side at that level."""
        values, units = self.asked(reference.points)
        rows = np.nan_to_num(reference.sides * values + level * units, nan=np.inf).argmin(axis=0)
        columns = np.arange(len(rows))
        return (
            np.where(reference.is_bound, reference.sides * self.bound, values[rows, columns]),
            np.where(reference.is_bound, 1 / self.gain, units[rows, columns]),
        )

    def is_steep_at_the_bound(self) -> bool:
        """Whether |f| rises to the bound at the edge of a gap. There p must turn at once, as at a kink."""
        edges = [
            (a, a + (b - a) * INWARDS) for ends in self.folded for a, b in (ends, ends[::-1]) if self.start < a < 1
        ]
        at_edge, inside = np.abs(self.targets(np.array(edges).ravel())[0]).reshape(-1, 2).T
        return bool(np.any((at_edge >= self.bound * (1 - INWARDS)) & (inside < at_edge * (1 - STEEP))))

    def exact_point(self, x: float) -> fmpq:
        """What a double stands for."""
        if self.parity is None:
            return self.samples.exact_point(x)
        return -self.samples.exact_point(-x) if -x in self.samples.exact else self.samples.exact_point(x)

    def grid(self, size: int) -> Array:
        parts = [self.points(np.linspace(0, 1, max(POINTS_PER_UNKNOWN * size, LEAST_POINTS)))]
        shares = (1 - np.cos(np.linspace(0, np.pi, POINTS_PER_INTERVAL)[1:-1])) / 2
        parts += [low + (high - low) * shares for low, high in self.folded]
        points = np.concatenate([*parts, self.samples.marks])
        if self.parity is None:
            return np.unique(points[np.abs(points) <= 1])
        points = np.unique(np.abs(points))
        return points[(points <= 1) & (points >= NEAREST_TO_ZERO * self.parity)]

    def regions(self, points: Array) -> Indices:
        return regions(self.folded, points, self.start)

    def angles(self, points: Array) -> Array:
        return (np.arcsin(points) * (2 / np.pi) - self.start) / (1 - self.start)

    def points(self, angles: Array) -> Array:
        return snapped(np.sin((self.start + (1 - self.start) * angles) * (np.pi / 2)), self.folded)

    def trial(self, reference: Reference, size: int, near: "BoundedTrial | None") -> "BoundedTrial":
        if near is None:
            return BoundedTrial(self, reference, size, Series(np.zeros(1)), self.floor)
        return BoundedTrial(self, reference, size, near.series, near.level)


class BoundedTrial:
    def __init__(self, problem: BoundedProblem, reference: Reference, size: int, start: Series, near: float) -> None:
        """`near` is the level of the trial before."""
        self.problem = problem
        self.size = size
        self._start = start
        values, units = problem.constraints(reference, near)
        if (is_undefined := np.isnan(values)).any():
            reference = Reference(reference.points, reference.rows + 2 * is_undefined)
            values, units = problem.constraints(reference, near)
        self._meet(reference, values, units)
        self._is_levelled = len(reference.points) > size and not self.reference.is_bound.all()
        self.own_level = self._level_change(self._misses(start, 0.0)) if self._is_levelled else -np.inf
        self.level = max(self.own_level, problem.floor)
        if self.own_level <= problem.floor:
            self._is_levelled = False
            kept = slice(1, None) if len(values) > size else slice(None)
            self._meet(self.reference.only(kept), values[kept], units[kept])

    def _meet(self, reference: Reference, values: Array, units: Array) -> None:
        self.reference = reference
        self._values = values
        self._units = units
        self._slopes = np.where(reference.is_bound, 0, reference.sides * units)  # of the values, as the level rises
        self._factors = reference.points**self.problem.power
        self.__dict__.pop("_nodes", None)

    @cached_property
    def _nodes(self) -> Nodes:
        return Nodes(self.reference.points**self.problem.step)

    def _misses(self, series: Series, level: float) -> Array:
        return (self._values - series(self.reference.points)) + self._slopes * level

    def _level_change(self, misses: Array) -> float:
        """The change that cancels the top coefficient of the interpolant."""
        weights = self._nodes.weights / self._factors
        with np.errstate(all="ignore"):
            change = float(-(weights @ misses) / (weights @ self._slopes))
        return change if np.isfinite(change) else -np.inf

    def _interpolant(self, misses: Array, points: Array) -> Array:
        problem = self.problem
        return self._nodes.interpolate(misses / self._factors, points**problem.step) * points**problem.power

    @cached_property
    def _parts(self) -> tuple[Series, Array | None]:
        """A series, and what it misses the reference by, unless that is negligible."""
        series = self._start
        if self.size == 0:
            return series, None
        nodes = nodes_for(self.size, self.problem.parity).head
        before = np.inf
        for refinement in range(REFINEMENTS + 1):
            misses = self._misses(series, self.level)
            if self._is_levelled and np.isfinite(change := self._level_change(misses)):
                self.level += change
                misses += self._slopes * change
            worst = np.abs(misses / self._units).max()
            if worst <= max(SETTLED * self.level, self.problem.noise) or (before < 2 * worst and self._is_small(worst)):
                return series, None
            before = worst
            correction = self._interpolant(misses, nodes)
            if refinement == REFINEMENTS or not np.abs(correction).max() <= TAME * self.problem.bound:
                break
            series = series.plus(interpolant(correction, self.problem.parity))
        return series, misses

    @property
    def series(self) -> Series:
        """The polynomial; or, if that is too wild for a series, one to correct next time."""
        return self._parts[0]

    @property
    def is_series(self) -> bool:
        """Whether `series` is the polynomial, to well within the level."""
        misses = self._parts[1]
        return misses is None or self._is_small(np.abs(misses / self._units).max())

    def _is_small(self, miss: float) -> bool:
        return bool(miss <= SETTLED**0.5 * self.level + NOISY * self.problem.noise)

    def excess(self, points: Array) -> Array:
        series, misses = self._parts
        values = series(points)
        if misses is not None:
            values += np.nan_to_num(self._interpolant(misses, points), nan=TAME * self.problem.bound)
        above, below = self.problem.errors(points, values)
        bound, gain = self.problem.bound, self.problem.gain
        excess = np.array([above - self.level, below - self.level, (values - bound) * gain, (-values - bound) * gain])
        excess[np.isnan(excess)] = -np.inf
        return excess
