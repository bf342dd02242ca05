"""Points at which a linear program first samples a condition."""

import math
from collections.abc import Sequence

from flint import fmpq

from certqsp.algebra.intervals import Stretch

DENOMINATOR = 2**30  # a heuristic: fine enough to keep the points apart, and short
FAR_EXPONENTS = (*range(12), 16, 24, 32, 64, 128)  # a heuristic, for the points far out on a half-line


def chebyshev_points(interval: Stretch, count: int) -> list[fmpq]:
    """Dyadic points of a bounded interval, denser near its ends, which are among them."""
    frame = interval.frame()
    return [frame(_dyadic(-math.cos(math.pi * k / (count - 1)))) for k in range(count)]


def points_on(intervals: Sequence[Stretch], count: int) -> list[fmpq]:
    return [x for interval in intervals for x in chebyshev_points(interval, count)]


def sample(interval: Stretch, degree: int, density: int) -> list[fmpq]:
    """About `density` points for each turn that a polynomial of this degree can make, and some far out."""
    count = density * (degree + 2)
    if interval.is_bounded:
        return chebyshev_points(interval, count + 1)
    near = [math.cosh(math.pi * k * (1 + 4 * k / count) / count) for k in range(count // 3)]
    reaches = [_dyadic(y - 1) / 2 for y in near] + [fmpq(2) ** k for k in FAR_EXPONENTS]
    start = interval.finite_ends[0] if interval.finite_ends else fmpq(0)
    return [start + side * reach for side, end in zip((-1, 1), interval) if end is None for reach in reaches]


def _dyadic(value: float) -> fmpq:
    return fmpq(round(value * DENOMINATOR), DENOMINATOR)
