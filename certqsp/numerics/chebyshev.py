"""Chebyshev series in doubles: their values at any points, and their coefficients, by Fourier transforms.

The rounding of a value does not grow with the slope or the degree, since the angle of x is never rounded: only its
distance from a point of the grid is.
"""

from functools import cached_property

import numpy as np

from certqsp.numerics.double_double import PI, Pair, cos, cosines
from certqsp.numerics.peaks import Array

OVERSAMPLING = 8  # so that a Taylor series reaches at most π/8 radians of the fastest term
TAYLOR_TERMS = 14  # (π/8)^14 / 14! is below 3e-17
ROUNDING = 4 * float(np.finfo(float).eps)  # a heuristic: the error of a value, beside the greatest


class Series:
    """The sum of c_k T_k(x) on [-1, 1]."""

    def __init__(self, coefficients: Array) -> None:
        self.coefficients = coefficients

    @cached_property
    def _taylor(self) -> tuple[Array, int]:
        """Row m has the m-th Taylor coefficients at the angles 2πj/size up to π, in units of that step."""
        size = 1 << (OVERSAMPLING * len(self.coefficients) - 1).bit_length()
        frequencies = np.arange(len(self.coefficients)) * (2 * np.pi / size)
        terms = self.coefficients.astype(complex)
        rows = []
        for m in range(TAYLOR_TERMS):
            rows.append(np.fft.irfft(terms, size)[: size // 2 + 1] * (size // 2) + terms[0].real / 2)
            terms = terms * (1j * frequencies / (m + 1))
        return np.array(rows), size

    @property
    def height(self) -> float:
        """About the greatest size on [-1, 1]."""
        return float(np.abs(self._taylor[0][0]).max())

    def __call__(self, points: Pair | Array) -> Array:
        rows, size = self._taylor
        x = Pair.of(points)
        steps_per_radian = size / (2 * np.pi)
        nearest = np.rint(np.arccos(x.head) * steps_per_radian).astype(np.intp)
        # tan((θ - α)/2) = (cos α - cos θ) / (sin α + sin θ), and only the numerator needs more than doubles.
        grid = cosines(size)
        fall = (grid.head[nearest] - x.head) + (grid.tail[nearest] - x.tail)
        sines = grid.head[nearest - size // 4] + np.sqrt((1 - x.head - x.tail) * (1 + x.head + x.tail))
        offsets = np.arctan2(fall, sines) * (2 * steps_per_radian)
        values = rows[-1][nearest]
        for row in rows[-2::-1]:
            values = values * offsets + row[nearest]
        return values

    def plus(self, coefficients: Array) -> "Series":
        short, long = sorted((self.coefficients, coefficients), key=len)
        return Series(long + np.pad(short, (0, len(long) - len(short))))


def positive_nodes(count: int) -> Pair:
    """The positive zeros of T_(2 count), falling."""
    return cos(PI / (2 * count) * np.arange(0.5, count, dtype=float))


def nodes_for(count: int, parity: int | None) -> Pair:
    """The falling points whose values fix a polynomial of that parity, or of none, with so many unknowns."""
    return cos(PI / count * np.arange(0.5, count, dtype=float)) if parity is None else positive_nodes(count)


def interpolant(values: Array, parity: int | None) -> Array:
    """The coefficients of the polynomial with these values at the `nodes_for` it."""
    return _from_zeros(values) if parity is None else of_one_parity(values, parity)


def _from_zeros(values: Array) -> Array:
    count = len(values)
    spectrum = np.fft.rfft(values, 2 * count)[:count]
    coefficients: Array = (spectrum * np.exp(-1j * np.arange(count) * (np.pi / (2 * count)))).real * 2 / count
    coefficients[0] /= 2
    return coefficients


def of_one_parity(values: Array, parity: int) -> Array:
    """The coefficients, zeros included, of the even or odd interpolant of values at the `positive_nodes`."""
    coefficients = _from_zeros(np.concatenate([values, (-1) ** parity * values[::-1]]))
    coefficients[1 - parity :: 2] = 0
    return coefficients[: len(coefficients) - 1 + parity]
