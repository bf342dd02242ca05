"""Linear programs in doubles, by HiGHS. Their answers are guesses."""

import highspy
import numpy as np
from numpy.typing import NDArray

from certqsp.errors import UndecidedError

Array = NDArray[np.float64]

# Heuristics.
LARGEST_SLACK = 1e9  # a constraint with more room than this plays no part
TOLERANCE = 1e-9  # of feasibility, unless an attempt loosens it
SMALLEST_ENTRY = 1e-12  # HiGHS takes a smaller one for 0
LEAST_ITERATIONS = 2000  # that the simplex method is allowed, before the next attempt takes over
ITERATIONS_PER_UNKNOWN = 200
_ATTEMPTS: tuple[dict[str, str | int | float], ...] = (
    {"presolve": "off", "simplex_scale_strategy": 0, "solver": "simplex"},
    {"solver": "ipm"},
    {"solver": "simplex", "primal_feasibility_tolerance": 1e-7, "dual_feasibility_tolerance": 1e-7},
)


def widest_margin(rows: Array, slacks: Array, shares: Array) -> tuple[Array, float, Array]:
    """Maximise t <= 1 subject to slacks + rows v >= t shares. Returns v, t and the weight of each row.

    HiGHS gets the dual program, whose basis has the size of v rather than the number of rows.
    """
    count, size = rows.shape
    columns = np.vstack([np.column_stack([rows, shares]), np.append(np.zeros(size), 1)])
    costs = np.append(np.minimum(slacks, LARGEST_SLACK), 1)
    wanted = np.append(np.zeros(size), 1)
    starts = np.arange(count + 1, dtype=np.int32) * (size + 1)
    places = np.tile(np.arange(size + 1, dtype=np.int32), count + 1)
    none = np.array([], dtype=np.int32)
    for settings in _ATTEMPTS:
        solver = highspy.Highs()
        tolerances = {"primal_feasibility_tolerance": TOLERANCE, "dual_feasibility_tolerance": TOLERANCE}
        limits: dict[str, str | int | float] = {
            "output_flag": False,
            "threads": 1,
            "small_matrix_value": SMALLEST_ENTRY,
            "simplex_iteration_limit": ITERATIONS_PER_UNKNOWN * size + LEAST_ITERATIONS,
        }
        for key, value in (tolerances | limits | settings).items():
            solver.setOptionValue(key, value)
        solver.addRows(size + 1, wanted, wanted, 0, none, none, np.array([]))
        unbounded = np.full(count + 1, highspy.kHighsInf)
        solver.addCols(count + 1, costs, np.zeros(count + 1), unbounded, columns.size, starts, places, columns.ravel())
        solver.run()
        if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            solution = solver.getSolution()
            duals = np.array(solution.row_dual)
            return -duals[:-1], float(duals[-1]), np.maximum(np.array(solution.col_value)[:-1], 0)
    raise UndecidedError("a linear program was too ill-conditioned to solve")
