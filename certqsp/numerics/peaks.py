"""The local maxima of several functions, from their values on a grid, sharpened by parabolas."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]

# Heuristics.
MAX_STEPS = 8
SHRINKAGE = 24  # a step looks this many times closer than the width of its bracket
DOUBT = 4  # a peak may rise by this many times what its parabola foretells


class Peaks(NamedTuple):
    rows: Indices
    """Which function each belongs to."""
    points: Array
    heights: Array


def find_peaks(functions: Callable[[Array], Array], grid: Array, lowest: float, accuracy: float) -> Peaks:
    """The peaks that reach `lowest`. The functions give one row each, with -inf where they have no value."""
    values = functions(grid)
    padded = np.pad(values, ((0, 0), (1, 1)), constant_values=-np.inf)
    rows, places = np.nonzero((values >= padded[:, :-2]) & (values > padded[:, 2:]))
    around = np.clip(places[:, None] + np.arange(-1, 2), 0, len(grid) - 1)
    brackets = grid[around]
    heights = values[rows[:, None], around]
    for _ in range(MAX_STEPS):
        vertices, gains = _parabolas(brackets, heights)
        is_worthwhile = (gains > accuracy) & (heights[:, 1] + DOUBT * gains >= lowest)
        is_open = is_worthwhile & (gains > heights[:, 1] / SHRINKAGE**2)
        if not is_open.any():
            break
        brackets[is_open], heights[is_open] = _narrowed(
            functions, rows[is_open], brackets[is_open], heights[is_open], vertices[is_open]
        )
    is_high = heights[:, 1] >= lowest
    return Peaks(rows[is_high], brackets[is_high, 1], heights[is_high, 1])


def _parabolas(brackets: Array, heights: Array) -> tuple[Array, Array]:
    """Where the parabola through each bracket peaks, and how far above the middle point; 0 if there is none."""
    left, middle, right = brackets.T
    with np.errstate(all="ignore"):
        rise = (heights[:, 1] - heights[:, 0]) / (middle - left)
        fall = (heights[:, 1] - heights[:, 2]) / (right - middle)
        bend = (rise + fall) / (right - left)
        offsets = (rise / bend - (middle - left)) / 2
        gains = bend * offsets**2
        # A lopsided curve can peak well away from a parabola that foretells no gain.
        gains += bend * (middle - left) * (right - middle) / SHRINKAGE**2
    exists = np.isfinite(gains)
    return middle + np.where(exists, offsets, 0), np.where(exists, gains, 0)


def _narrowed(
    functions: Callable[[Array], Array], rows: Indices, brackets: Array, heights: Array, vertices: Array
) -> tuple[Array, Array]:
    """Look at three points about each vertex; then bracket the highest point known by its neighbours."""
    left, right = brackets[:, :1], brackets[:, 2:]
    step = np.minimum((right - left) / SHRINKAGE, np.minimum(vertices[:, None] - left, right - vertices[:, None]) / 2)
    fresh = vertices[:, None] + step * np.array([-1, 1 / SHRINKAGE**3, 1])  # off centre, so as to repeat no point
    seen = functions(fresh.ravel())[np.repeat(rows, 3), np.arange(fresh.size)].reshape(fresh.shape)
    points = np.hstack([brackets, fresh])
    order = np.argsort(points, axis=1)
    points = np.take_along_axis(points, order, axis=1)
    values = np.take_along_axis(np.hstack([heights, seen]), order, axis=1)
    around = np.clip(values.argmax(axis=1)[:, None] + np.arange(-1, 2), 0, points.shape[1] - 1)
    return np.take_along_axis(points, around, axis=1), np.take_along_axis(values, around, axis=1)
