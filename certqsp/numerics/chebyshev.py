"""Chebyshev series in long doubles: their values at any points, and their coefficients, by Fourier transforms."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from certqsp.numerics.peaks import Array

Long = NDArray[np.longdouble]

PI = np.arccos(np.longdouble(-1))
OVERSAMPLING = 8  # so that a Taylor series reaches at most π/8 radians of the fastest term
TAYLOR_TERMS = 15  # (π/8)^15 / 15! is below 1e-18


class Series:
    """The sum of c_k T_k(x) on [-1, 1]."""

    def __init__(self, coefficients: Long | Array) -> None:
        self.coefficients = coefficients.astype(np.longdouble)

    @cached_property
    def _taylor(self) -> tuple[Long, int]:
        """Row m has the m-th Taylor coefficients at the angles 2πj/size up to π, in units of that step."""
        size = 1 << (OVERSAMPLING * len(self.coefficients) - 1).bit_length()
        frequencies = np.arange(len(self.coefficients)) * (2 * PI / size)
        terms = self.coefficients.astype(np.clongdouble)
        rows = []
        for m in range(TAYLOR_TERMS):
            rows.append(np.fft.irfft(terms, size)[: size // 2 + 1] * (size // 2) + terms[0].real / 2)
            terms = terms * (1j * frequencies / (m + 1))
        return np.array(rows), size

    def __call__(self, points: Long | Array) -> Long:
        rows, size = self._taylor
        places = np.arccos(points.astype(np.longdouble)) * (size / (2 * PI))
        nearest = np.rint(places.astype(float)).astype(np.intp)
        offsets = places - nearest
        values = rows[-1][nearest]
        for row in rows[-2::-1]:
            values = values * offsets + row[nearest]
        return values

    def plus(self, coefficients: Long) -> "Series":
        short, long = sorted((self.coefficients, coefficients), key=len)
        return Series(long + np.pad(short, (0, len(long) - len(short))))


def positive_nodes(count: int) -> Long:
    """The positive zeros of T_(2 count), falling."""
    return np.cos((np.arange(count) + np.longdouble(0.5)) * (PI / (2 * count)))


def of_one_parity(values: Long | Array, parity: int) -> Long:
    """The coefficients, zeros included, of the even or odd interpolant of values at the `positive_nodes`."""
    count = 2 * len(values)
    whole = np.concatenate([values, (-1) ** parity * values[::-1]]).astype(np.longdouble)
    spectrum = np.fft.rfft(whole, 2 * count)[:count]
    coefficients: Long = (spectrum * np.exp(-1j * np.arange(count) * (PI / (2 * count)))).real * 2 / count
    coefficients[0] /= 2
    coefficients[1 - parity :: 2] = 0
    return coefficients[: count - 1 + parity]
