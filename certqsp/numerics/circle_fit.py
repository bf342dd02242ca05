"""A short Laurent polynomial that stays in the unit disc and near given values on the circle. It is only a guess."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Complex = NDArray[np.complex128]

# Heuristics.
SAMPLES_PER_TERM = 8  # the fewest; a peak between two samples is then missed by 2% at most
NEAR_ENOUGH = 1 / 200  # the share of the length below which shortening stops
ROUNDS = 40
STEPS_PER_ROUND = 10
STALLED = 0.05  # a round that closes less of the remaining gap than this is the last
INSIDE = 0.03  # the share of the room by which the iteration aims inside its bounds


class Fit(NamedTuple):
    first: int
    """The lowest power."""
    coefficients: Complex


class Bounds(NamedTuple):
    error: float
    modulus: float


class CircleSamples:
    """Values at the N-th roots of unity, of a function whose terms have powers from `first` to `first` + N - 1."""

    def __init__(self, values: Complex, first: int) -> None:
        self.values = values
        self.first = first
        self.terms = np.roll(np.fft.fft(values, norm="forward"), -first)
        energy = np.abs(self.terms) ** 2
        self.before = np.concatenate([[0], np.cumsum(energy)])
        self.after = np.concatenate([np.cumsum(energy[::-1])[::-1], [0]])

    def _left_out(self, length: int) -> NDArray[np.float64]:
        """For each window of that many consecutive terms, the energy outside it."""
        return self.before[: len(self.before) - length] + self.after[length:]

    def _best_window(self, length: int) -> int:
        """Its lowest power. Of several that are as good, the one nearest to 0."""
        left_out = self._left_out(length)
        firsts = self.first + np.flatnonzero(left_out == left_out.min())
        return int(firsts[np.argmin(np.abs(firsts))])

    def least_length(self, error: float) -> int:
        """By Parseval's theorem, no shorter window can be within the error."""
        return _least(lambda length: self._left_out(length).min() <= error**2, 0, len(self.values), 0)

    def fit(self, length: int, bounds: Bounds, rounds: int) -> Fit | None:
        """The truncated series, improved for so many rounds by the Douglas-Rachford iteration between the
        polynomials of the window and the values that are allowed."""
        first = self._best_window(length)
        window = np.arange(first, first + length) % len(self.values)
        size = np.abs(self.values)
        room = bounds.error - max(size.max() - bounds.modulus, 0)
        inner = Bounds(bounds.error - INSIDE * room, bounds.modulus - INSIDE * room)

        def truncated(values: Complex) -> tuple[Complex, Complex]:
            terms = np.zeros_like(values)
            terms[window] = np.fft.fft(values, norm="forward")[window]
            return terms[window], np.fft.ifft(terms, norm="forward")

        state = self.values
        gaps = []
        for _ in range(rounds + 1):
            coefficients, p = truncated(state)
            scale = bounds.modulus / max(np.abs(p).max(), bounds.modulus)
            gaps.append(np.abs(scale * p - self.values).max() - bounds.error)
            if gaps[-1] <= 0:
                return Fit(first, scale * coefficients)
            has_stalled = len(gaps) > ROUNDS // 4 and min(gaps[-3:]) > (1 - STALLED) * min(gaps[:-3])
            if room <= 0 or has_stalled or len(gaps) > rounds:
                break
            for _ in range(STEPS_PER_ROUND):
                state = state + _nearest_allowed(2 * p - state, self.values, size, inner) - p
                p = truncated(state)[1]
        return None

    def shortest_fit(self, bounds: Bounds) -> Fit | None:
        """None if the samples are too few for the length that it would take."""
        longest = len(self.values) // SAMPLES_PER_TERM
        too_short = self.least_length(bounds.error) - 1
        found: dict[int, Fit] = {}

        def works(length: int, rounds: int) -> bool:
            if length not in found and (fit := self.fit(length, bounds, rounds)):
                found[length] = fit
            return length in found

        if too_short >= longest:
            return None
        enough = longest
        if works(longest, 0):
            enough = _least(lambda length: works(length, 0), too_short, longest, 0)
        elif not works(longest, ROUNDS):
            return None
        return found[_least(lambda length: works(length, ROUNDS), too_short, enough, NEAR_ENOUGH)]


def _least(works: Callable[[int], bool], low: int, high: int, share: float) -> int:
    """By bisection, to within that share. `high` works, and `low` does not."""
    while high - low > max(1, share * high):
        middle = (low + high) // 2
        if works(middle):
            high = middle
        else:
            low = middle
    return high


def _nearest_allowed(y: Complex, f: Complex, size: NDArray[np.float64], bounds: Bounds) -> Complex:
    """The nearest point that is within the error of f and within the modulus of 0: a lens between two circles."""
    error, modulus = bounds
    near_f = f + (y - f) * (error / np.maximum(np.abs(y - f), error))
    outside = np.flatnonzero(np.abs(near_f) > modulus)
    y = y[outside]
    f = f[outside]
    size = size[outside]
    in_disc = y * (modulus / np.maximum(np.abs(y), modulus))
    along = ((modulus - size) * (modulus + size) - error**2) / (2 * size)
    across = np.sqrt(np.maximum(error**2 - along**2, 0)) * np.sign(((y - f) * f.conj()).imag)
    corner = f + (along + 1j * across) * f / size
    near_f[outside] = np.where(np.abs(in_disc - f) <= error, in_disc, corner)
    return near_f
