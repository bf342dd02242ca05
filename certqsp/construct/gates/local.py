"""Searches over the phases themselves, from seeded starts: where nothing convex is known, and for a resolution."""

import numpy as np

from certqsp.construct.gates.problem import Problem
from certqsp.construct.gates.products import Array, Grid
from certqsp.processes import progress

# Heuristics.
SEED = 0
STARTS = 400  # for up to FULL_LENGTH pulses; longer tables get fewer
FULL_LENGTH = 13
STAGES = ((1, 25, 1 / 4), (1, 60, 1 / 4), (4, 40, 1 / 4))  # the power, the steps, and the share of tables that go on
FINAL_POWERS = (4, 16, 64, 256)
FINAL_STEPS = 30
FIRST_DAMPING = 1e-2
ROUNDINGS = 48  # orders in which the phases are fixed
ROUNDING_POWER = 4
ROUNDING_STEPS = 4
TINY = 1e-300


def descend(grid: Grid, tables: Array, is_free: Array, power: int, steps: int) -> Array:
    """Levenberg and Marquardt's method for the sum of infidelity^power, which for a high power is the worst case."""

    def loss(infidelities: Array) -> Array:
        worst = infidelities.max(axis=1) + TINY
        return worst * ((infidelities / worst[:, None]) ** power).sum(axis=1) ** (1 / power)

    count, length = tables.shape
    damping = np.full(count, FIRST_DAMPING)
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
        moved = tables - np.linalg.solve(curvature, rises @ weights[..., None])[..., 0]
        is_better = loss(grid.infidelities(moved)) < loss(errors)
        tables = np.where(is_better[:, None], moved, tables)
        damping = np.clip(damping * np.where(is_better, 1 / 4, 5), 1e-13, 1e6)
    return tables


def _grid(problem: Problem, length: int, on_line: int, on_side: int) -> Grid:
    """With so many points if one error varies, or along each side if both do."""
    is_rectangle = all(span.low < span.high for span in (problem.amplitude, problem.detuning))
    return Grid(problem, length, on_side if is_rectangle else on_line)


def fine_grid(problem: Problem, length: int) -> Grid:
    return _grid(problem, length, 16 * length + 1, 2 * (length // 2) + 9)


def _free(problem: Problem, length: int) -> Array:
    return (np.arange(length) >= len(problem.first)).astype(float)


def local_best(problem: Problem, length: int, known: list[Array]) -> tuple[float, Array]:
    """The least infidelity found for just so many pulses, and its phases. Known tables two pulses shorter are starts."""
    progress(f"searching among {length} pulses")
    random = np.random.default_rng([SEED, length])
    tables = random.uniform(0, 2 * np.pi, (int(STARTS * min(1, FULL_LENGTH / length) ** 2), length))
    fixed = len(problem.first)
    symmetric = tables[::2, fixed:]
    symmetric[:] = np.where(np.arange(length - fixed) < (length - fixed) / 2, symmetric, symmetric[:, ::-1])
    for start in tables[1::8] if known else ():
        place, phase = random.integers(fixed, length - 1), start[0]
        start[:] = np.insert(known[random.integers(len(known))], place, [phase, phase + np.pi])
    tables[:, :fixed] = [np.radians(float(pulse.axis)) for pulse in problem.first]
    grid, is_free = _grid(problem, length, length + 2, length // 4 + 3), _free(problem, length)
    for power, steps, share in STAGES:
        tables = descend(grid, tables, is_free, power, steps)
        tables = tables[grid.worst(tables).argsort()[: int(len(tables) * share) + 1]]
    grid = fine_grid(problem, length)
    for power in FINAL_POWERS:
        tables = descend(grid, tables, is_free, power, FINAL_STEPS)
        tables = tables[grid.worst(tables).argsort()[: len(tables) // 2 + 1]]
    return float(grid.worst(tables)[0]), tables[0]


def on_lattice(problem: Problem, phases: Array, unit: float) -> list[int]:
    """Multiples of the unit that do nearly as well. One phase is rounded at a time, and the others make up for it."""
    length, fixed = len(phases), len(problem.first)
    random = np.random.default_rng([SEED, length])
    grid, fine = _grid(problem, length, 3 * length + 2, length // 3 + 4), fine_grid(problem, length)
    tables = np.tile(phases, (ROUNDINGS, 1))
    if problem.gate is None:  # a common phase makes no difference to an inversion
        tables[1:] += random.uniform(0, unit, (ROUNDINGS - 1, 1))
    is_free = np.tile(_free(problem, length), (ROUNDINGS, 1))
    everyone = np.arange(ROUNDINGS)
    for _ in range(length - fixed):
        offsets = abs(tables / unit - np.round(tables / unit)) + random.uniform(0, 0.5, tables.shape)
        chosen = np.where(is_free > 0, offsets, np.inf).argmin(axis=1)
        tables[everyone, chosen] = np.round(tables[everyone, chosen] / unit) * unit
        is_free[everyone, chosen] = 0
        tables = descend(grid, tables, is_free, ROUNDING_POWER, ROUNDING_STEPS)
    tables = np.vstack([tables, np.round(phases / unit) * unit])
    best = tables[fine.worst(tables).argmin()]
    singles = unit * np.vstack([np.identity(length)[fixed:], -np.identity(length)[fixed:], np.zeros(length)])
    first, second = np.triu_indices(len(singles))
    moves = singles[first] + singles[second]
    for _ in range(length):
        near = best + moves[grid.worst(best + moves).argsort()[:ROUNDINGS]]
        worst = fine.worst(np.vstack([best, near]))
        if worst.argmin() == 0:
            break
        best = near[worst.argmin() - 1]
    return [int(k) for k in np.round(best / unit)]
