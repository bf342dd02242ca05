"""Symmetric phases in doubles: by the inverse nonlinear Fourier transform, and the slopes for Newton's method.

A polynomial p of degree n and one parity is the array `terms` of its Chebyshev coefficients c_n, c_(n-2), and so on.
It is Im U00 for a symmetric wx list of n + 1 phases. That list is held as its first `half`, with the middle phase if
there is one, so the two arrays are equally long.
"""

from collections import deque
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from certqsp.numerics.nonlinear_fourier import inverse_transform
from certqsp.numerics.weiss import outer_complement
from certqsp.processes import progress

Array = NDArray[np.float64]
Amplitudes = NDArray[np.complex128]


def by_transform(terms: Array, degree: int, max_samples: int) -> Array | None:
    """The half, from tan φ_k = F_k, where b is e^(inθ) p(cos θ) in z = e^(2iθ). None if |p| is too near 1."""
    b = np.zeros(degree + 1)
    b[: len(terms)] += terms / 2
    b[::-1][: len(terms)] += terms / 2
    a = outer_complement(b, len(terms), max_samples=max_samples)
    if a is None:
        return None
    progress(f"taking off {degree} steps")
    return np.arctan(inverse_transform(b[: len(terms)], a)).astype(np.float64)


def newton_step(half: Array, degree: int, residual: Array) -> Array:
    """The change of the half that changes the terms by the residual, to first order (Dong, Lin, Ni and Wang, 2023)."""
    count = len(half)
    series = np.zeros(degree + 1)
    series[degree::-2] = residual
    values = np.fft.rfft(series, 8 * count).real[1 : 2 * count : 2]
    angles = np.pi * np.arange(1, 2 * count, 2) / (4 * count)
    return np.linalg.solve(_slopes(half, degree, angles).T, values).astype(np.float64)


def _slopes(half: Array, degree: int, angles: Array) -> Array:
    """Row k has the derivative of Im U00 by phase k and its mirror image, at x = cos(angle).

    If P, with the top row (α, β), is the product up to that phase, the derivative of U is i P Z P† U.
    """
    turns = np.exp(1j * np.concatenate([half, half[: degree + 1 - len(half)][::-1]]))
    [(u00, u01)] = deque(_top_rows(turns, angles), maxlen=1)
    slopes = np.empty((len(half), len(angles)))
    for k, (alpha, beta) in enumerate(_top_rows(turns[: len(half)], angles)):
        slopes[k] = (abs(alpha) ** 2 - abs(beta) ** 2) * u00.real + 2 * (alpha * beta * u01.conj()).real
    slopes[: degree + 1 - len(half)] *= 2  # all but a middle phase occur twice
    return slopes


def _top_rows(turns: Amplitudes, angles: Array) -> Iterator[tuple[Amplitudes, Amplitudes]]:
    """Of the products up to each phase in turn."""
    cos = np.cos(angles).astype(complex)
    i_sin = 1j * np.sin(angles)
    alpha = np.full(len(angles), turns[0])
    beta = np.zeros_like(alpha)
    yield alpha, beta
    for turn in turns[1:]:
        alpha, beta = (alpha * cos + beta * i_sin) * turn, (alpha * i_sin + beta * cos) * turn.conjugate()
        yield alpha, beta
