"""Wilson's completion: for a polynomial b, the a without roots in the disc that has |a|^2 + |b|^2 = 1.

This is Newton's method, which keeps the roots outside from any such start (Wilson, 1969). A step takes quadratic time,
but no grid: where |b| is within m of 1, about log(1/m) steps are enough. The arrays hold NumPy's complex numbers of
any length, or gmpy2's.
"""

from typing import Any

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from certqsp.processes import progress

Numbers = NDArray[Any]

PATIENCE = 8  # a heuristic: after so many steps without a better residual, only rounding is left


def newton_complement(b: Numbers, tolerance: float | mpq, start: Numbers | None = None) -> Numbers:
    """The best iterate: the first whose residual has coefficients that sum to `tolerance`, if there is one."""
    one = b * 0
    one[0] += 1
    wanted = one - _squared_modulus(b)
    a = one if start is None or _solve(start, wanted) is None else start
    best = one
    least = np.inf
    idle = 0
    while idle < PATIENCE:
        progress(f"completing a polynomial of degree {len(b) - 1} by Newton's method")
        residual = wanted - _squared_modulus(a)
        step = _solve(a, residual)
        if step is None:  # rounding took a root into the disc
            break
        size = np.abs(residual).sum()
        idle += 1
        if size < least:
            best = a
            least = size
            idle = 0
        if size <= tolerance:
            break
        a = a + step
        a = a * (abs(a[0]) / a[0])
    return best


def _squared_modulus(p: Numbers) -> Numbers:
    """The coefficients of z^0 to z^n in |p|^2."""
    return np.convolve(p, p[::-1].conj())[len(p) - 1 :]


def _solve(a: Numbers, right: Numbers) -> Numbers | None:
    """An x with 2 Re(conj(a) x) = the series on the circle, for a(0) > 0; None if a has a root in the disc.

    Each step of Schur and Cohn's recursion lowers the degree of a, which leaves one coefficient of x in plain view.
    """
    outer = a
    right = right.copy()
    x = a * 0
    reflections = []
    for n in range(len(a) - 1, 0, -1):
        reflection = a[n] / a[0].real
        if not abs(reflection) < 1:
            return None
        reflections.append(reflection)
        a = a[:n] - a[n:0:-1].conj() * reflection
        x[n] = right[n] / a[0].real
        right[1 : n + 1] -= a[::-1].conj() * x[n]
    x[0] += right[0].real / (2 * a[0].real)
    for n, reflection in enumerate(reversed(reflections), 1):
        x[: n + 1] -= x[n::-1].conj() * reflection
    # Adding i t a gives another solution, but adds t^2 |a|^2 to the next residual. Newton's step has x(0) real.
    return x - outer * ((x[0] - x[0].real) / outer[0].real)


def strip_layers(b: Numbers, a: Numbers) -> Numbers:
    """As `nonlinear_fourier.inverse_transform`, in quadratic time but in the arrays' own precision."""
    sequence = b * 0
    for k in range(len(b)):
        ratio = b[0] / a[0]
        sequence[k] = ratio
        a, b = (a + b * ratio.conjugate())[:-1], (b - a * ratio)[1:]
    return sequence
