"""Fast Fourier guesses about a very long series: where it peaks, and a spectral factor that shows it positive.

A series is an array of the complex g_k in g(θ) = Re Σ g_k e^(ikθ). A fine grid of angles is taken as many shifted
copies of a coarse one, so the memory needed does not grow with its fineness.

The factor exists by the theorem of Fejér and Riesz, and is found by Kolmogorov's method, from the logarithm.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from certqsp.model.claims import Json
from certqsp.numerics.fourier import fast_length, transforms_for, unit_powers
from certqsp.processes import progress

Series = NDArray[np.float64] | NDArray[np.complex128]

# Heuristics: the checker confirms the factor.
MAX_SAMPLES = 2**29
TABLE = 1024  # powers are products from two short tables
NEAR_TOP = 0.9  # samples this high, beside the highest, may be next to the peak
CANDIDATES = 6  # peaks that are refined
NEWTON_STEPS = 3
SAMPLES_PER_TERM = 8  # in the search for a peak
LEAST_BEND = 1e-300  # keeps a flat stretch from a division by 0
OWN_REACH = 0.51  # in samples: a parabola whose vertex is farther away belongs to a neighbour
LONGEST_STEP = 6  # radians over the number of samples, so just under one sample
OVERSAMPLING = 3  # of the exponential's grid
SPREAD_FACTOR = 1.5  # above √2, by which a term's modulus can pass the larger of its parts
KEPT_SHARE = 1 / 8  # of the least value, which must be left beyond that spread
DAMPING = 21  # aliased coefficients shrink by e to this power
FIRST_TRY = 4  # copies of the grid, from which a factor is tried
GUARD_BITS = 8  # with fewer, rounding a polynomial on the circle takes more than the 1/32 of its margin set aside
EXACT_DOUBLES = 2**53  # exact: every whole number below this is a double


def _values(g: Series, size: int) -> NDArray[np.float64]:
    """At the angles 2πj/size, for a size above twice the degree."""
    return np.fft.irfft(g, size) * (size / 2) + g[0].real / 2


def squared_modulus(p: Series) -> Series:
    size = fast_length(2 * len(p))
    spectrum = np.abs(np.fft.ifft(p, size) * size) ** 2
    g = np.fft.rfft(spectrum)[: len(p)] * (2 / size)
    g[0] = g[0].real / 2
    return g if np.iscomplexobj(p) else g.real


def highest_peak(g: Series, sides: tuple[int, ...]) -> tuple[float, float]:
    """About the greatest value of g, or of -g, and its angle."""
    size = fast_length(SAMPLES_PER_TERM * len(g))
    values = _values(g, size)
    k = np.arange(len(g))
    found = []
    for side in sides:
        top = (side * values).max()
        j = np.flatnonzero(side * values >= NEAR_TOP * top) if top > 0 else np.array([0])
        left, middle, right = (side * values[(j + step) % size] for step in (-1, 0, 1))
        bend = np.maximum(2 * middle - left - right, LEAST_BEND)
        shift = np.clip((right - left) / (2 * bend), -1, 1)
        heights = np.where(np.abs(shift) < OWN_REACH, middle + (right - left) * shift / 4, middle)
        found += [(heights[i], side, 2 * np.pi * (j[i] + shift[i]) / size) for i in np.argsort(-heights)[:CANDIDATES]]
    peaks = []
    for _, side, angle in sorted(found, reverse=True)[:CANDIDATES]:
        for _ in range(NEWTON_STEPS):
            terms = side * g * unit_powers(angle, len(g), TABLE)
            bend = -(k * k * terms.real).sum()
            if bend < 0:
                angle += np.clip((k * terms.imag).sum() / bend, -LONGEST_STEP / size, LONGEST_STEP / size)
        peaks.append((float(side * (g * unit_powers(angle, len(g), TABLE)).real.sum()), float(angle)))
    return max(peaks)


def _factors(g: Series) -> Iterator[Series]:
    """Ever better Q with |Q|^2 = g: the exponential of the analytic part of log g / 2, from ever finer grids."""
    count = len(g)
    size = fast_length(2 * len(g))
    is_real = not np.iscomplexobj(g)
    total = np.zeros(count, dtype=complex)
    copies = 1
    while copies * size <= MAX_SAMPLES:
        progress(f"factoring a series of degree {count - 1} on {copies * size} angles")
        for r in range(1, copies, 2) if copies > 1 else [0]:
            # An even function has the same values at the mirrored angles.
            multiplicity = 2 if is_real and 0 < 2 * r < copies else 1
            if is_real and 2 * r > copies:
                break
            twiddle = unit_powers(2 * np.pi * r / (copies * size), count, TABLE)
            values = _values(g * twiddle, size)
            if values.min() <= 0:
                return
            total += np.fft.rfft(np.log(values, out=values))[:count] * twiddle.conj() * multiplicity
        if copies >= FIRST_TRY:
            yield _exponential((total.real if is_real else total) / (copies * size))
        copies *= 2


def _exponential(logarithm: Series) -> Series:
    """The first coefficients of exp(c_0/2 + Σ c_k z^k), from a circle small enough that the rest do not alias."""
    count = len(logarithm)
    size = fast_length(OVERSAMPLING * count)
    damping = np.exp(np.arange(count) * (-DAMPING / size))
    series = logarithm * damping
    series[0] /= 2
    forward, backward = transforms_for(series)
    return backward(np.exp(forward(series, size)), size)[:count] / damping


def spectral_factor(g: Series, least: float, size: float) -> tuple[Json, int] | None:
    """A Q with g - |Q|^2 nearly constant and positive, given about the least of g and the size of its square root.

    Returns its parts as integers, and their binary places; None if the grid would have to be too fine.
    """
    lowered = g.copy()
    lowered[0] -= least / 2
    bits = int(np.log2(len(g) * size / least)) + GUARD_BITS
    for factor in _factors(lowered):
        whole = np.rint(factor * 2.0**bits)
        rest = g - squared_modulus(whole / 2.0**bits)
        spread = np.maximum(np.abs(rest[1:].real), np.abs(rest[1:].imag)).sum()  # as the checker adds them up
        if np.abs(whole).max() < EXACT_DOUBLES and rest[0].real - SPREAD_FACTOR * spread > KEPT_SHARE * least:
            parts = {"real": whole.real} | ({"imaginary": whole.imag} if np.iscomplexobj(whole) else {})
            return {key: part.astype(np.int64).tolist() for key, part in parts.items()}, bits
    return None
