"""Nearly best polynomials for a target that is smooth on all of [-1, 1], from its Chebyshev series, in n log n.

The series is cut off, and corrected by the method of Carathéodory and Fejér (Gutknecht and Trefethen, 1982): the top
eigenvector of the tail's Hankel matrix extends the tail to an error curve of nearly constant amplitude.
"""

from bisect import bisect_left
from functools import cached_property

import numpy as np

from certqsp.checker.records import Record
from certqsp.construct.minimax.bounded_problem import BoundedProblem
from certqsp.numerics.chebyshev import interpolant, nodes_for
from certqsp.numerics.fourier import fast_length
from certqsp.numerics.peaks import Array
from certqsp.numerics.spectral_factor import highest_peak
from certqsp.processes import progress

MAX_DEGREE = 200_001
# Heuristics.
NODE_COUNTS = [2**k for k in range(13, 20)]
NOISE = 2e-16  # beside the size of the target: a series has ended once its last quarter is below this
NEGLIGIBLE = 1e-6  # beside the largest term of a tail
LANCZOS_STEPS = 24
OVERSAMPLING = 16
BETWEEN_SAMPLES = 1.01  # by which a peak may pass the samples beside it
SPARE_SAMPLES = 256  # so that a short tail has a fine grid too


class SmoothTarget(Record):
    coefficients: Array
    power: int
    step: int
    """The terms are those of degree power, power + step, and so on."""
    bound: float

    @cached_property
    def headroom(self) -> float:
        """From the greatest |f| to the bound."""
        return max(self.bound - highest_peak(self.coefficients, (1, -1))[0], 0)

    def nearly_best(self, degree: int) -> tuple[Array, float]:
        """With about its error."""
        head = self.coefficients[: degree + 1]
        correction, error = self._correction(degree)
        return head - correction[: len(head)], error

    def degree_at_least(self, error: float) -> int:
        """By Parseval's theorem, no polynomial comes nearer than the root mean square of the terms that it lacks."""
        squares = np.cumsum(self.coefficients[:0:-1] ** 2) / 2
        return int(np.count_nonzero(squares > error * error))

    def least_degree(self, error: float) -> int:
        def is_enough(degree: int) -> bool:
            own = self._correction(degree)[1] * BETWEEN_SAMPLES
            return own + max(own - self.headroom, 0) <= error  # scaling back into the bound adds the second term

        degrees = range(self.power, len(self.coefficients) + 2, self.step)
        return degrees[bisect_left(degrees, True, lo=self.degree_at_least(error) // self.step, key=is_enough)]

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
        band = np.trim_zeros(terms)
        if 2 * len(band) < len(terms):  # a fast wave reaches its envelope, which is far quicker to sample
            sizes = np.abs(np.fft.rfft(band, fast_length(OVERSAMPLING * len(band))))
        else:
            sizes = np.abs(np.fft.rfft(terms, fast_length(OVERSAMPLING * len(terms))).real)
        return float(np.nan_to_num(sizes.max(), nan=np.inf))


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
            return SmoothTarget(coefficients[:length], problem.power, problem.step, problem.bound)
    return None


def least_error(problem: BoundedProblem, degree: int) -> float:
    """No polynomial of that degree comes nearer, by Parseval's theorem at a few times as many points; or else 0."""
    values = problem.targets(nodes_for(fast_length(2 * degree), problem.parity))[0]
    if not np.isfinite(values).all():
        return 0
    return float(np.linalg.norm(interpolant(values, problem.parity)[degree + 1 :]) / 2**0.5)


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
