"""Searches over the phases themselves, from seeded starts: where nothing convex is known, and for a resolution."""

import numpy as np

from certqsp.construct.gates.problem import GateProblem
from certqsp.construct.gates.products import Array, ErrorGrid
from certqsp.processes import progress

# Heuristics.
TURN = 2 * np.pi
SEED = 0
STARTS = 400  # for up to FULL_LENGTH pulses; longer tables get fewer
FULL_LENGTH = 13
# Of each stage: the power, the steps for a long table, and the share of the tables that take part.
STAGES = ((1, 25, 1), (1, 60, 1 / 4), (1, 150, 1 / 3), (1, 400, 1 / 3), (4, 40, 1))
FINAL_STAGES = ((4, 1 / 4), (16, 1 / 2), (64, 1 / 2), (256, 1 / 2))
FINAL_STEPS = 30
FIRST_DAMPING = 1e-2
ROUNDINGS = 48  # orders in which the phases are fixed
ROUNDING_POWER = 4
ROUNDING_STEPS = 5
ROUNDING_DAMPING = 1e-4
IMPROVED_SHARE = 1 / 16
MOVES_TRIED = 24
TINY = 1e-300


def descend(
    grid: ErrorGrid, tables: Array, is_free: Array, power: int, steps: int, first_damping: float = FIRST_DAMPING
) -> Array:
    """Levenberg and Marquardt's method for the sum of infidelity^power, which for a high power is the worst case."""

    def loss(infidelities: Array) -> Array:
        worst = infidelities.max(axis=1) + TINY
        return worst * ((infidelities / worst[:, None]) ** power).sum(axis=1) ** (1 / power)

    count, length = tables.shape
    damping = np.full(count, first_damping)
    for _ in range(steps):
        residuals, slopes = grid.linearised(tables)
        slopes = slopes * is_free[..., None, None]
        errors = (residuals**2).sum(axis=-1) + TINY
        worst = errors.max(axis=1)
        weights = (errors / worst[:, None]) ** (power - 1)
        rises = np.einsum("tkpc,tpc->tkp", slopes, residuals)
        scaled = (slopes * np.sqrt(weights)[:, None, :, None]).reshape(count, length, -1)
        curvature = scaled @ scaled.swapaxes(1, 2)
        curvature += (rises * (2 * (power - 1) * weights / errors)[:, None]) @ rises.swapaxes(1, 2)
        size = np.trace(curvature, axis1=1, axis2=2) / length + 1e-30
        curvature += (size * damping)[:, None, None] * np.identity(length)
        step = -np.linalg.solve(curvature, rises @ weights[..., None])[..., 0]
        moved = tables + step
        if power == 1:  # a second step takes back what the slopes did not foresee, and so follows a curved valley
            bend = grid.residuals(moved) - residuals - np.einsum("tkpc,tk->tpc", slopes, step)
            moved -= np.linalg.solve(curvature, scaled @ bend.reshape(count, -1, 1))[..., 0]
        is_better = loss(grid.infidelities(moved)) < loss(errors)
        tables = np.where(is_better[:, None], moved, tables)
        damping = np.clip(damping * np.where(is_better, 1 / 4, 5), 1e-13, 1e6)
    return tables


def _grid(problem: GateProblem, length: int, on_line: int, on_side: int) -> ErrorGrid:
    """With so many points if one error varies, or along each side if both do."""
    is_rectangle = all(span.low < span.high for span in (problem.amplitude, problem.detuning))
    return ErrorGrid(problem, length, on_side if is_rectangle else on_line)


def fine_grid(problem: GateProblem, length: int) -> ErrorGrid:
    return _grid(problem, length, 16 * length + 1, min(2 * length + 5, 2 * (length // 2) + 15))


def _free(problem: GateProblem, length: int) -> Array:
    return (np.arange(length) >= len(problem.first)).astype(float)


def _share(length: int) -> float:
    """Of the starts that a short table gets."""
    return min(1, FULL_LENGTH / length) ** 2


def good_tables(problem: GateProblem, length: int) -> Array:
    """Local optima on a coarse grid, the best first. Half of the starts are symmetric, as many good tables are."""
    progress(f"searching among {length} pulses")
    tables = np.random.default_rng([SEED, length]).uniform(0, 2 * np.pi, (int(STARTS * _share(length)), length))
    fixed = len(problem.first)
    symmetric = tables[::2, fixed:]
    symmetric[:] = np.where(np.arange(length - fixed) < (length - fixed) / 2, symmetric, symmetric[:, ::-1])
    tables[:, :fixed] = [np.radians(float(pulse.axis)) for pulse in problem.first]
    grid = _grid(problem, length, length + 2, length // 4 + 3)
    for power, steps, share in STAGES:
        tables = descend(
            grid, _best_of(grid, tables, share), _free(problem, length), power, min(steps, 2 * length**2 + 20)
        )
    return _best_of(grid, tables, 1)


def _best_of(grid: ErrorGrid, tables: Array, share: float) -> Array:
    return tables[grid.worst(tables).argsort()[: int(len(tables) * share) + 1]]


class LocalSearch:
    def __init__(self, problem: GateProblem) -> None:
        self.problem = problem
        self._found: dict[int, tuple[float, Array]] = {}

    def _of_length(self, length: int) -> tuple[float, Array]:
        if length not in self._found:
            grid = fine_grid(self.problem, length)
            tables = good_tables(self.problem, length)
            for power, share in FINAL_STAGES:
                tables = descend(grid, _best_of(grid, tables, share), _free(self.problem, length), power, FINAL_STEPS)
            self._found[length] = float(grid.worst(tables).min()), _best_of(grid, tables, 0)[0]
        return self._found[length]

    def _up_to(self, length: int) -> tuple[float, Array]:
        return min((self._of_length(size) for size in (length - 1, length) if size), key=lambda found: found[0])

    def best(self, length: int) -> Array:
        return self._up_to(length)[1]

    def reached(self, length: int) -> float:
        return self._up_to(length)[0]


def on_lattice(problem: GateProblem, phases: Array, unit: float) -> list[int]:
    """Multiples of the unit, below a turn, that do nearly as well as these phases. Other tables may round better."""
    length = len(phases)
    grid, fine = _grid(problem, length, 3 * length + 2, length // 3 + 4), fine_grid(problem, length)
    count = int(ROUNDINGS * _share(length))
    starts = np.vstack([np.tile(phases, (count, 1)), np.resize(good_tables(problem, length), (count, length))])
    tables = np.vstack([_rounded_in_turn(problem, grid, starts, unit), _nearest(phases, unit)])
    free = np.identity(length)[len(problem.first) :]
    singles = unit * np.vstack([free, -free, np.zeros(length)])
    first, second = np.triu_indices(len(singles))
    moves = singles[first] + singles[second]
    improved = np.array([_improved(grid, fine, table, moves, unit) for table in _best_of(fine, tables, IMPROVED_SHARE)])
    return [int(k) for k in np.round(_best_of(fine, improved, 0)[0] / unit)]


def _nearest(phases: Array, unit: float) -> Array:
    """An instrument counts its steps from 0 within one turn, which the unit need not divide."""
    within = phases % TURN
    nearest = np.round(within / unit) * unit
    return np.where(TURN - within <= abs(nearest - within), 0, nearest)


def _rounded_in_turn(problem: GateProblem, grid: ErrorGrid, tables: Array, unit: float) -> Array:
    """One phase is rounded at a time, in a random order, and those that are left make up for it."""
    count, length = tables.shape
    random = np.random.default_rng([SEED, length])
    if problem.gate is None:  # a common phase makes no difference to an inversion
        tables = tables + random.uniform(0, unit, (count, 1))
    is_free = np.tile(_free(problem, length), (count, 1))
    while True:
        tables = np.where(is_free > 0, tables, _nearest(tables, unit))
        if not is_free.any():
            return tables
        tables = descend(grid, tables, is_free, ROUNDING_POWER, ROUNDING_STEPS, ROUNDING_DAMPING)
        steps = tables % TURN / unit
        offsets = abs(steps - np.round(steps)) + random.uniform(0, 0.5, tables.shape)
        is_free[np.arange(count), np.where(is_free > 0, offsets, np.inf).argmin(axis=1)] = 0


def _improved(grid: ErrorGrid, fine: ErrorGrid, table: Array, moves: Array, unit: float) -> Array:
    """Takes the best move while one helps. The slopes tell which are worth trying."""
    for _ in table:
        (residuals,), (slopes,) = grid.linearised(table[None])
        foreseen = ((residuals + np.tensordot(moves, slopes, 1)) ** 2).sum(axis=-1).max(axis=1)
        near = np.vstack([table, _nearest(table + moves[foreseen.argsort()[:MOVES_TRIED]], unit)])
        if (best := fine.worst(near).argmin()) == 0:
            break
        table = near[best]
    return table
