"""Nearly best polynomials for a target that is smooth on all of [-1, 1], from its Chebyshev series, in n log n.

The series is cut off, and corrected by the method of Carathéodory and Fejér (Gutknecht and Trefethen, 1982): the top
eigenvector of the tail's Hankel matrix extends the tail to an error curve of nearly constant amplitude.
"""

from bisect import bisect_left

import numpy as np

from certqsp.checker.records import Record
from certqsp.construct.minimax.bounded_problem import BoundedProblem
from certqsp.construct.minimax.doubles import tallest
from certqsp.numerics.chebyshev import Series, interpolant, nodes_for
from certqsp.numerics.peaks import Array
from certqsp.processes import progress

MAX_DEGREE = 200_001
# Heuristics.
NODE_COUNTS = [2**k for k in range(13, 20)]
NOISE = 2e-16  # beside the size of the target: a series has ended once its last quarter is below this
NEGLIGIBLE = 1e-6  # beside the largest term of a tail
PEAK_ACCURACY = 1e-14  # beside the size of the target
LANCZOS_STEPS = 24
OVERSAMPLING = 16
SPARE_SAMPLES = 256  # so that a short tail has a fine grid too
BETWEEN_SAMPLES = 1.01  # by which a peak may pass the samples beside it


class SmoothTarget(Record):
    coefficients: Array
    power: int
    step: int
    """The terms are those of degree power, power + step, and so on."""
    headroom: float
    """From the greatest |f| to the bound."""

    def nearly_best(self, degree: int) -> Array:
        head = self.coefficients[: degree + 1]
        return head - self._correction(degree)[0][: len(head)]

    def least_degree(self, error: float) -> int:
        def is_enough(degree: int) -> bool:
            own = self._correction(degree)[1] * BETWEEN_SAMPLES
            return own + max(own - self.headroom, 0) <= error  # scaling back into the bound adds the second term

        degrees = range(self.power, len(self.coefficients) + 2, self.step)
        return degrees[bisect_left(degrees, True, key=is_enough)]

    def _correction(self, degree: int) -> tuple[Array, float]:
        """What to take from the terms up to the degree, and about the error that is then left."""
        first = degree + 1 + (degree + 1 - self.power) % self.step
        tail = self.coefficients[first :: self.step]
        none = np.zeros(degree + 1)
        if not tail.any():
            return none, 0.0
        kept = tail[: np.flatnonzero(np.abs(tail) > NEGLIGIBLE * np.abs(tail).max())[-1] + 1]
        extension = _extension(kept)[: first // self.step * 2]
        correction = none.copy()
        powers = np.abs(first - self.step * np.arange(1, len(extension) + 1))
        np.add.at(correction, powers[powers <= degree], extension[powers <= degree])
        choices = [(self._error(lower, first, kept), lower) for lower in (none, correction)]
        error, best = min(choices, key=lambda choice: choice[0])
        return best, error

    def _error(self, lower: Array, first: int, tail: Array) -> float:
        terms = np.zeros(first + self.step * len(tail))
        terms[: len(lower)] = lower
        terms[first :: self.step] = tail
        size = 1 << (OVERSAMPLING * len(terms)).bit_length()
        return float(np.nan_to_num(np.abs(np.fft.rfft(terms, size).real).max(), nan=np.inf))


def smooth_series(problem: BoundedProblem) -> SmoothTarget | None:
    """None unless the domain, with its mirror image, is all of [-1, 1], and the series is seen to end."""
    for count in NODE_COUNTS:
        progress(f"expanding the target at {problem.step * count} points")
        values = problem.targets(nodes_for(count, problem.parity))[0]
        if not np.isfinite(values).all():
            return None
        coefficients = interpolant(values, problem.parity)
        size = float(np.abs(values).max())
        noise = float(np.abs(coefficients[3 * problem.step * count // 4 :]).max())
        if noise <= NOISE * size:
            length = np.flatnonzero(np.abs(coefficients) > 2 * noise).max(initial=0) + 1
            top = tallest(Series(coefficients[:length]), problem.grid(int(length)), PEAK_ACCURACY * size)[1]
            return SmoothTarget(coefficients[:length], problem.power, problem.step, max(problem.bound - top, 0))
    return None


def _extension(tail: Array) -> Array:
    """The coefficients of w^-1, w^-2, ... in λ u(w) / u(1/w), whose others are the tail's."""
    value, vector = _top_eigenpair(tail)
    size = 1 << (OVERSAMPLING * len(tail) + SPARE_SAMPLES).bit_length()
    u = np.fft.rfft(vector, size)
    with np.errstate(all="ignore"):
        return np.fft.irfft(value * u / u.conj(), size)[: size // 2 : -1]


def _top_eigenpair(tail: Array) -> tuple[float, Array]:
    """Of the Hankel matrix, by the method of Lanczos."""
    count = len(tail)
    size = 1 << (2 * count).bit_length()
    spectrum = np.fft.rfft(tail, size)

    def times(vector: Array) -> Array:
        return np.fft.irfft(spectrum * np.fft.rfft(vector, size).conj(), size)[:count]

    basis = [tail / np.linalg.norm(tail)]
    images = [times(basis[0])]
    while len(basis) < min(LANCZOS_STEPS, count):
        known = np.array(basis)
        vector = images[-1]
        for _ in range(2):  # twice is enough to make it orthogonal
            vector = vector - (known @ vector) @ known
        if (length := np.linalg.norm(vector)) <= NEGLIGIBLE**2 * np.linalg.norm(images[0]):
            break
        basis.append(vector / length)
        images.append(times(basis[-1]))
    values, vectors = np.linalg.eigh(np.array(basis) @ np.array(images).T)
    top = np.abs(values).argmax()
    return float(values[top]), vectors[:, top] @ np.array(basis)
