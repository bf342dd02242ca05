"""Weiss's completion, in doubles: for a polynomial b, the a without roots in the disc that has |a|^2 + |b|^2 = 1.

log a is the analytic function whose real part on the circle is log(1 - |b|^2)/2. The grid for that logarithm must
resolve the roots of 1 - |b|^2, so it grows as |b| nears 1. It is taken as many shifted copies of a coarse grid, which
keeps the memory small and lets each doubling reuse the last.
"""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from certqsp.numerics.fourier import Coefficients, fast_length, transforms_for, unit_powers
from certqsp.processes import both, progress

# Heuristics: whatever is built on a completion is confirmed by the checker.
MAX_SAMPLES = 2**30
TWO_CORES_FROM = 2**22  # samples in one doubling of the grid
OVERSAMPLING = 12  # of the exponential's grid
DAMPING = 30  # its aliased coefficients shrink by e to this power
TABLE = 512  # powers are products from two short tables
NOISE = 1e-14  # a change of the logarithm that is this small, in the 2-norm, is rounding
TOLERANCE = 1e-15  # about the least error that doubles can reach


def outer_complement(
    b: Coefficients, count: int | None = None, *, tolerance: float = TOLERANCE, max_samples: int = MAX_SAMPLES
) -> Coefficients | None:
    """The first `count` coefficients of a (by default all), with a(0) > 0. They are real if those of b are.

    `tolerance` is the error aimed at, in the 2-norm. None if |b| reaches 1, or is too near it for `max_samples`.
    """
    previous_change = 0.0
    for previous, logarithm in pairwise(_logarithms(b, count or len(b), max_samples)):
        change = float(np.linalg.norm(logarithm - previous))
        # The error falls exponentially with the number of samples, so a doubling squares its last factor of decay.
        decay = change / previous_change if previous_change > change else 1.0
        if change <= NOISE or change * decay**2 <= tolerance:
            return _exponential(logarithm)
        previous_change = change
    return None


def _logarithms(b: Coefficients, count: int, max_samples: int) -> Iterator[Coefficients]:
    """The first Fourier coefficients of log(1 - |b|^2), from ever finer grids, for as long as it is defined on them."""
    size = fast_length(max(len(b), 2 * count))
    is_real = not np.iscomplexobj(b)
    total = np.zeros(count, dtype=complex)
    copies = 1
    while copies * size <= max_samples:
        progress(f"completing a polynomial of degree {len(b) - 1} on {copies * size} angles")
        shifts = [r / copies for r in range(1, copies, 2)] or [0.0]
        is_mirrored = is_real and copies > 2  # an even function has the same values on the mirrored copies
        if is_mirrored:
            shifts = shifts[: len(shifts) // 2]
        add_up = partial(_sum_over_copies, b, count, size)
        is_heavy = len(shifts) > 1 and len(shifts) * size >= TWO_CORES_FROM
        added = sum(both(partial(add_up, shifts[::2]), partial(add_up, shifts[1::2]), heavy=is_heavy))
        total += 2 * added if is_mirrored else added
        if not np.isfinite(total).all():
            return
        yield (total.real if is_real else total) / (copies * size)
        copies *= 2


def _sum_over_copies(b: Coefficients, count: int, size: int, shifts: list[float]) -> NDArray[np.complex128]:
    """The sums of log(1 - |b|^2) z^-k over grids of `size` angles, each shifted by a fraction of its spacing."""
    total = np.zeros(count, dtype=complex)
    for shift in shifts:
        twiddle = unit_powers(2 * np.pi * shift / size, max(len(b), count), TABLE)
        values = np.fft.ifft(b * twiddle[: len(b)], size, norm="forward")
        with np.errstate(invalid="ignore", divide="ignore"):
            logarithm = np.log1p(-(values.real**2 + values.imag**2))
            total += np.fft.rfft(logarithm)[:count] * twiddle[:count].conj()
    return total


def _exponential(logarithm: Coefficients) -> Coefficients:
    """The first coefficients of exp(c_0/2 + Σ c_k z^k), from a circle small enough that the rest do not alias."""
    count = len(logarithm)
    size = fast_length(OVERSAMPLING * count)
    damping = np.exp(np.arange(count) * (-DAMPING / size))
    series = logarithm * damping
    constant = series[0].real / 2
    series[0] = 0
    forward, backward = transforms_for(series)
    a = backward(np.expm1(forward(series, size)), size)[:count] / damping
    a[0] = 1
    return a * np.exp(constant)
