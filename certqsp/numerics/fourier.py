"""What the searches that use the fast Fourier transform share."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Coefficients = NDArray[np.inexact[Any]]  # of any length of float, real or complex

SMOOTH_FACTORS = (1, 3, 5, 9, 15, 25)  # the FFT is fast at these times a power of 2


def fast_length(least: int) -> int:
    """An even length, not below `least`, at which the FFT is fast."""
    return min(odd << max(1, (-(-least // odd) - 1).bit_length()) for odd in SMOOTH_FACTORS)


def transforms_for(series: Coefficients) -> tuple[Callable[..., Coefficients], Callable[..., Coefficients]]:
    """The forward and the backward transform, which for a real series do half the work."""
    return (np.fft.fft, np.fft.ifft) if np.iscomplexobj(series) else (np.fft.rfft, np.fft.irfft)


def unit_powers(angle: float, count: int, table: int) -> NDArray[np.complex128]:
    """e^(ik angle) for k below count, as products of a power below `table` and a power of that multiple."""
    coarse = np.exp(1j * angle * (table * np.arange(count // table + 1)))
    fine = np.exp(1j * angle * np.arange(min(count, table)))
    return np.outer(coarse, fine).ravel()[:count]
