"""Spectral factors in doubles: for a positive function g on the circle, the Q without roots in the disc with |Q|^2 = g.

Q exists by the theorem of Fejér and Riesz. By Kolmogorov's method, log Q is the analytic function whose real part on
the circle is log(g)/2; for g = 1 - |b|^2 this is Weiss's completion of b. The grid must resolve the roots of g, so it
grows as g nears 0. It is taken as many shifted copies of a coarse one, so each doubling reuses the last, in the same
memory.

A series is an array of the complex g_k in g(θ) = Re Σ g_k e^(ikθ).
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, pairwise

import numpy as np
from numpy.typing import NDArray

from certqsp.model.claims import Json
from certqsp.numerics.fourier import Coefficients, fast_length, transforms_for, unit_powers
from certqsp.processes import both, progress

Series = NDArray[np.float64] | NDArray[np.complex128]

# Heuristics: the checker confirms the factor.
MAX_SAMPLES = 2**29
MAX_COMPLETION_SAMPLES = 2**30
TWO_CORES_FROM = 2**22  # samples in one doubling of the grid
NOISE = 1e-14  # a change of the logarithm that is this small, in the 2-norm, is rounding
ROUNDING = 2e-16  # of a value of |b|^2
TOLERANCE = 1e-15  # about the least error that doubles can reach
ARC = 0.05  # the least share of the circle on which rounding counts; a narrow dip needs a finer grid instead
TABLE = 1024  # powers are products from two short tables
NEAR_TOP = 0.9  # samples this high, beside the highest, may be next to the peak
CANDIDATES = 6  # peaks that are refined
NEWTON_STEPS = 3
SAMPLES_PER_TERM = 8  # in the search for a peak
LEAST_BEND = 1e-300  # keeps a flat stretch from a division by 0
OWN_REACH = 0.51  # in samples: a parabola whose vertex is farther away belongs to a neighbour
LONGEST_STEP = 6  # radians over the number of samples, so just under one sample
SPREAD_FACTOR = 1.5  # above √2, by which a term's modulus can pass the larger of its parts
KEPT_SHARE = 1 / 8  # of the least value, which must be left beyond that spread
FIRST_TRY = 2  # doublings of the grid, after which a factor is tried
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


def _logarithms(
    log_g: Callable[[Series, int], Series], p: Coefficients, count: int, max_samples: int, *, has_two_cores: bool
) -> Iterator[Series]:
    """The first Fourier coefficients of log g, from ever finer grids, for as long as it is defined on them.

    g is made from p: `log_g` takes p, turned by some angle, and the size of a grid.
    """
    size = fast_length(max(len(p), 2 * count))
    is_real = not np.iscomplexobj(p)

    def add_up(shifts: list[float]) -> NDArray[np.complex128]:
        """The sums of log(g) z^-k over copies of the grid, each shifted by a fraction of its spacing."""
        sums = np.zeros(count, dtype=complex)
        for shift in shifts:
            twiddle = unit_powers(2 * np.pi * shift / size, max(len(p), count), TABLE)
            with np.errstate(invalid="ignore", divide="ignore"):
                sums += np.fft.rfft(log_g(p * twiddle[: len(p)], size))[:count] * twiddle[:count].conj()
            if not np.isfinite(sums[0]):
                break
        return sums

    total = np.zeros(count, dtype=complex)
    copies = 1
    while copies * size <= max_samples:
        progress(f"factoring a series of degree {len(p) - 1} on {copies * size} angles")
        shifts = [r / copies for r in range(1, copies, 2)] or [0.0]
        is_mirrored = is_real and copies > 2  # an even function has the same values on the mirrored copies
        if is_mirrored:
            shifts = shifts[: len(shifts) // 2]
        if has_two_cores and len(shifts) > 1 and len(shifts) * size >= TWO_CORES_FROM:
            added = sum(both(partial(add_up, shifts[::2]), partial(add_up, shifts[1::2]), heavy=True))
        else:
            added = add_up(shifts)
        total += 2 * added if is_mirrored else added
        if not np.isfinite(total[0]):
            return
        yield (total.real if is_real else total) / (copies * size)
        copies *= 2


def _exponential(logarithm: Series, oversampling: int, decay: int) -> Series:
    """The first coefficients of exp(c_0/2 + Σ c_k z^k), from a circle on which aliased ones shrink by e^decay."""
    count = len(logarithm)
    size = fast_length(oversampling * count)
    damping = np.exp(np.arange(count) * (-decay / size))
    series = logarithm * damping
    series[0] = 0
    forward, backward = transforms_for(series)
    q = backward(np.expm1(forward(series, size)), size)[:count] / damping
    q[0] = 1
    return q * np.exp(logarithm[0].real / 2)


def _log_of_series(g: Series, size: int) -> Series:
    values = _values(g, size)
    return np.log(values, out=values)


def _log_of_complement(b: Series, size: int) -> Series:
    values = np.fft.ifft(b, size, norm="forward")
    return np.log1p(-(values.real**2 + values.imag**2))


def _noise_of_logarithm(b: Coefficients) -> float:
    """Along an arc where |b| is near 1, log(1 - |b|^2) has few digits. But a is small there, and loses none."""
    values = np.fft.fft(b, fast_length(len(b)))
    gaps = np.maximum(1 - np.abs(values) ** 2, ROUNDING)
    return ROUNDING / float(np.sort(gaps)[int(ARC * len(gaps))])


def outer_complement(
    b: Coefficients, count: int | None = None, *, tolerance: float = TOLERANCE, max_samples: int | None = None
) -> Coefficients | None:
    """The first `count` coefficients (by default all) of the a with |a|^2 + |b|^2 = 1 and a(0) > 0; real if b is.

    `tolerance` is the error aimed at, in the 2-norm. None if |b| reaches 1, or is too near it for `max_samples`.
    """
    previous_change = 0.0
    noise = max(NOISE, _noise_of_logarithm(b))
    samples = max_samples or MAX_COMPLETION_SAMPLES
    logarithms = _logarithms(_log_of_complement, b, count or len(b), samples, has_two_cores=True)
    for previous, logarithm in pairwise(logarithms):
        change = float(np.linalg.norm(logarithm - previous))
        # The error falls exponentially with the number of samples, so a doubling squares its last factor of decay.
        decay = change / previous_change if previous_change > change else 1.0
        if change <= noise or change * decay**2 <= tolerance:
            return _exponential(logarithm, oversampling=12, decay=30)  # to the last place
        previous_change = change
    return None


def spectral_factor(g: Series, least: float, size: float) -> tuple[Json, int] | None:
    """A Q with g - |Q|^2 nearly constant and positive, given about the least of g and the size of its square root.

    Returns its parts as integers, and their binary places; None if the grid would have to be too fine.
    """
    lowered = g.copy()
    lowered[0] -= least / 2
    bits = int(np.log2(len(g) * size / least)) + GUARD_BITS
    logarithms = _logarithms(_log_of_series, lowered, len(g), MAX_SAMPLES, has_two_cores=False)
    for logarithm in islice(logarithms, FIRST_TRY, None):
        factor = _exponential(logarithm, oversampling=3, decay=21)  # rough, as the margin takes up the rest
        whole = np.rint(factor * 2.0**bits)
        rest = g - squared_modulus(whole / 2.0**bits)
        spread = np.maximum(np.abs(rest[1:].real), np.abs(rest[1:].imag)).sum()  # as the checker adds them up
        if np.abs(whole).max() < EXACT_DOUBLES and rest[0].real - SPREAD_FACTOR * spread > KEPT_SHARE * least:
            parts = {"real": whole.real} | ({"imaginary": whole.imag} if np.iscomplexobj(whole) else {})
            return {key: part.astype(np.int64).tolist() for key, part in parts.items()}, bits
    return None
