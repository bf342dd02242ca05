"""The restricted-range exchange (Taylor, 1969): the best approximation among polynomials that obey bounds.

A polynomial with n unknowns must lie within E of the target on the domain, and within its bounds everywhere.
A reference is n + 1 of these constraints, from above and from below in turn. Meeting them all with equality fixes
the polynomial and E, the level, which no polynomial beats. The constraints that this polynomial breaks most are the
next reference, whose level is higher. It is the dual simplex method, with many pivots at once.

A problem also has a floor, below which no error is sought. A reference whose level is lower gives up one point, and
its polynomial meets the others at the floor. The results are guesses, for the checker to confirm.
"""

from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from certqsp.numerics.peaks import Array, Indices, find_peaks
from certqsp.processes import progress

Flags = NDArray[np.bool_]

# The rows of a trial's excess: above the error, below it, above the bound, below it.
ROW_SIDES = np.array([1.0, -1.0, 1.0, -1.0])
ROW_IS_BOUND = np.array([False, False, True, True])

# Heuristics.
MAX_ROUNDS = 60
PATIENCE = 8  # rounds in which neither the level nor the error improves
BETWEEN = np.array([0.02, 0.25, 0.5, 0.75, 0.98])  # where to look between neighbours of a reference
PEAK_ACCURACY = 1 / 16  # of the tolerance
LEAST_RISE = 1 / 100  # of the tolerance: a level that rises by less has not improved


class Reference(NamedTuple):
    points: Array
    """Rising."""
    rows: Indices
    """The constraint at each point."""

    @property
    def sides(self) -> Array:
        return ROW_SIDES[self.rows]

    @property
    def is_bound(self) -> Flags:
        return ROW_IS_BOUND[self.rows]

    def only(self, chosen: Flags | Indices | slice) -> "Reference":
        return Reference(self.points[chosen], self.rows[chosen])


class Trial(Protocol):
    """The polynomial that meets a reference."""

    reference: Reference
    level: float
    """At least the floor."""
    own_level: float
    """The level without regard to the floor; -inf if the reference has none."""

    def excess(self, points: Array) -> Array:
        """A row for each constraint: by how much the polynomial breaks it, as the error that a repair would add."""


T = TypeVar("T", bound=Trial)


class Problem(Protocol[T]):
    floor: float
    noise: float
    """The rounding of an excess, within which an error cannot be told from the level."""

    def unknowns(self, size: int) -> int:
        """The sizes 0, 1, 2, ... stand for the degrees that the class has."""

    def grid(self, size: int) -> Array:
        """Rising points that resolve the target, and any polynomial of that size."""

    def trial(self, reference: Reference, size: int, near: T | None) -> T:
        """`near` is an earlier trial, from which only a correction need be computed."""

    def regions(self, points: Array) -> Indices:
        """Odd numbers for the intervals of the domain, even ones for the gaps, and -1 beyond the unit interval."""

    def angles(self, points: Array) -> Array:
        """A rising variable from 0 to 1, in which the Chebyshev points are evenly spaced."""

    def points(self, angles: Array) -> Array:
        """The inverse of `angles`."""


class Solution(NamedTuple, Generic[T]):
    size: int
    best: T
    error: float
    """Of the best trial, once it is brought within the bounds."""
    witness: T
    """It breaks or meets each constraint of the reference at the level, so no polynomial has a lower error."""
    reference: Reference
    level: float
    noise: float

    def is_within(self, tolerance: float) -> bool:
        return self.error <= self.level * (1 + tolerance) + 2 * self.noise


class Breaches(NamedTuple):
    """The constraints that a trial breaks, or nearly meets."""

    worst: Reference
    excesses: Array
    error: float
    """With all that the search for its peaks may have missed."""


def watched(reference: Reference, grid: Array) -> Array:
    """The grid, and points between those of the reference, which crowd where the ripples do."""
    known = reference.points
    between = known[:-1, None] + np.diff(known)[:, None] * BETWEEN
    return np.unique(np.concatenate([grid, known, between.ravel()]))


def survey(trial: Trial, grid: Array, tolerance: float, lowest: float | None = None) -> Breaches:
    """By default, an excess counts if it is within the tolerance of 0."""
    points = watched(trial.reference, grid)
    slack = tolerance * trial.level
    rows, places, heights = find_peaks(trial.excess, points, lowest or -slack, slack * PEAK_ACCURACY)
    is_bound = ROW_IS_BOUND[rows]
    error = trial.level + heights[~is_bound].max(initial=-slack) + heights[is_bound].max(initial=0)
    return Breaches(Reference(places, rows), heights, float(error + slack * PEAK_ACCURACY))


def alternation(candidates: Reference, excesses: Array, count: int) -> tuple[Reference, Array]:
    """At most `count` of the candidates, on alternate sides, with the greatest excesses; and those excesses."""
    if not len(excesses):
        return candidates, excesses
    order = np.argsort(candidates.points, kind="stable")
    runs = np.cumsum(np.diff(candidates.sides[order], prepend=0) != 0)
    by_run = np.lexsort((-excesses[order], runs))
    chosen = order[by_run[np.diff(runs[by_run], prepend=0) != 0]]
    while len(chosen) > count:
        heights = excesses[chosen]
        least = int(heights.argmin())
        last = len(chosen) - 1
        if least in (0, last) or len(chosen) == count + 1:
            dropped = [0 if heights[0] < heights[last] else last]
        else:
            dropped = [least, least - 1 if heights[least - 1] < heights[least + 1] else least + 1]
        chosen = np.delete(chosen, dropped)
    return candidates.only(chosen), excesses[chosen]


def _next_reference(trial: Trial, found: Breaches, unknowns: int) -> Reference:
    """The trial's own reference is among the candidates, so that rounding cannot lose a point."""
    is_broken = found.excesses > 0
    points, rows = (np.concatenate(parts) for parts in zip(found.worst.only(is_broken), trial.reference))
    excesses = np.concatenate([found.excesses[is_broken], np.zeros(len(trial.reference.points))])
    return alternation(Reference(points, rows), excesses, unknowns + 1)[0]


def exchange(
    problem: Problem[T], trial: T, size: int, tolerance: float, known: Solution[T] | None = None
) -> Solution[T]:
    """Exchange until the error is within the tolerance of the level, or progress ends.

    `known` is a solution of this size or less, whose polynomial stands until a better one is found.
    """
    grid = problem.grid(size)
    unknowns = problem.unknowns(size)
    solution = Solution(size, trial, np.inf, trial, trial.reference, trial.level, problem.noise)
    if known is not None:
        solution = _with_incumbent(solution, known.best, survey(known.best, grid, tolerance), unknowns, tolerance)
    idle = 0
    for round_number in range(MAX_ROUNDS):
        if solution.is_within(tolerance) or idle == PATIENCE:
            break
        progress(f"exchange with {unknowns} unknowns, round {round_number + 1}")
        found = survey(trial, grid, tolerance)
        before = solution
        if trial.level >= solution.level * (1 - tolerance * PEAK_ACCURACY) - problem.noise:
            solution = solution._replace(witness=trial, reference=trial.reference, level=trial.level)
        if found.error < solution.error:
            solution = solution._replace(best=trial, error=found.error)
        has_moved = solution.level > before.level * (1 + LEAST_RISE * tolerance) or solution.error < before.error
        idle = 0 if has_moved or trial.level == problem.floor else idle + 1
        reference = _next_reference(trial, found, unknowns)
        is_sound = len(reference.points) >= unknowns and np.all(np.diff(reference.points) > 0)
        if solution.is_within(tolerance) or not is_sound:
            break
        trial = problem.trial(reference, size, trial)
    return solution


def _with_incumbent(
    solution: Solution[T], incumbent: T, found: Breaches, unknowns: int, tolerance: float
) -> Solution[T]:
    """An incumbent of lower degree is its own witness if its error peaks often enough."""
    solution = solution._replace(best=incumbent, error=found.error)
    is_usable = ~found.worst.is_bound | (found.excesses >= 0)
    reference, excesses = alternation(found.worst.only(is_usable), found.excesses[is_usable], unknowns + 1)
    if len(excesses) <= unknowns:
        return solution
    level = incumbent.level + float(excesses.min())
    own = solution._replace(witness=incumbent, reference=reference, level=level)
    return own if level > solution.level or own.is_within(2 * tolerance) else solution
