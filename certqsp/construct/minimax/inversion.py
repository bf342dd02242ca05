"""The best odd polynomial for c/x on [a, b] in relative error, which is known: that of Chebyshev's iteration.

With y = (a^2 + b^2 - 2x^2)/(b^2 - a^2), which falls from 1 to -1 on [a, b], the residual 1 - x p(x)/c is T_n(y) over
its own value at x = 0. So p has degree 2n - 1, and its error peaks n + 1 times, on alternate sides.
"""

import math
from typing import NamedTuple

import numpy as np

from certqsp.construct.minimax.bounded_problem import BoundedProblem
from certqsp.construct.minimax.witness import Extremal
from certqsp.numerics.chebyshev import Series, of_one_parity, positive_nodes
from certqsp.numerics.double_double import Pair
from certqsp.numerics.exchange import Reference
from certqsp.numerics.peaks import Array

MAX_DEGREE = 100_001
CONSTANT = 1e-14  # the most by which a constant varies in doubles, beside its size


class Inversion(NamedTuple):
    a: float
    b: float
    c: float
    gain: float
    """The weighted error over the relative one."""

    @property
    def rate(self) -> float:
        """The residual is at most 1/cosh(n rate)."""
        return 2 * math.atanh(self.a / self.b)

    def level(self, size: int) -> float:
        decay = math.exp(-size * self.rate)
        return self.gain * 2 * decay / (1 + decay**2)

    def least_size(self, error: float) -> int:
        return math.ceil(math.acosh(max(self.gain / error, 1)) / self.rate)

    def extremal(self, size: int) -> Extremal:
        return Extremal(self._series(size), self._reference(size), self.level(size))

    def _series(self, size: int) -> Series:
        """Its coefficients are not finite if it is too large beyond b."""
        x = positive_nodes(size)
        with np.errstate(all="ignore"):
            residuals = self._chebyshev(size, x) * (self.level(size) / self.gain)
            return Series(of_one_parity(self.c * (1 - residuals) / x.head, 1))

    def _chebyshev(self, n: int, x: Pair) -> Array:
        """T_n(y), by way of half its angle, which loses nothing near the ends."""
        past_a, short_of_b = ((x.head - end + x.tail) * (x.head + end) for end in (self.a, self.b))
        sine, cosine = np.sqrt(np.abs(past_a)), np.sqrt(np.abs(short_of_b))
        inside = np.cos(2 * n * np.arctan2(sine, cosine))
        outside = np.cosh(2 * n * np.arctanh(np.minimum(sine, cosine) / np.maximum(sine, cosine)))
        return np.select([past_a < 0, short_of_b > 0], [outside, (-1) ** n * outside], inside)

    def _reference(self, size: int) -> Reference:
        """Where the error peaks."""
        steps = np.arange(size + 1)
        angles = steps * (np.pi / (2 * size))
        points = np.hypot(self.a * np.cos(angles), self.b * np.sin(angles))
        points[0], points[-1] = self.a, self.b
        return Reference(points, (steps + (self.c > 0)) % 2)


def as_inversion(problem: BoundedProblem, grid: Array) -> Inversion | None:
    """By the values of the target and the weight, however they are written. The design is proved like any other."""
    a, b = min(low for low, _ in problem.folded), max(high for _, high in problem.folded)
    if problem.parity != 1 or not 0 < a < b:
        return None
    points = grid[(a <= grid) & (grid <= b)]
    values, units = problem.asked(points)
    is_asked = ~np.isnan(values)
    products = [(rows * points)[is_asked] for rows in (values, units)]
    if not is_asked.any(axis=0).all() or any(not np.ptp(row) < CONSTANT * abs(row[0]) for row in products):
        return None
    c, unit = (float(np.median(row)) for row in products)
    return Inversion(a, b, c, abs(c) / unit)
