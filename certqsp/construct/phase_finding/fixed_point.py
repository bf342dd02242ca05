"""The inverse nonlinear Fourier transform of a symmetric real b in fixed point, where doubles have too few digits.

See `bounded` for a, b and the half of a list. `numerics.wilson` has the same method for any complex b, with every
step in the full precision. Here only the residual is long, and each step is solved in doubles.
"""

import numpy as np
from flint import arb, ctx
from gmpy2 import mpz
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from certqsp.algebra.rationals import nearest_integer
from certqsp.model.bridge import Chebyshev, convolve
from certqsp.processes import progress

# Heuristics: the caller measures the phases.
SLOW_STEPS = 70  # each gains about a factor of 2 on the margin, until the convergence turns quick
BITS_PER_QUICK_STEP = 16  # at the least
BLOWN_UP = 8  # a residual of 2 to this power shows that rounding took a root into the disc
STEP_BITS = 128  # the precision of a, beyond the accuracy that it has reached


def b_of(p: Chebyshev, bits: int) -> list[mpz]:
    """In units of 2^-bits."""
    return [(c << bits) // (2 * p.denominator) for c in p.laurent()[::2]]


def complement(b: list[mpz], bits: int, accuracy: int) -> list[mpz] | None:
    """The a without roots in the disc, by Newton's method (Wilson, 1969), or None if the margin is too small for it.

    Each step solves in doubles for an exact residual, and the last residual is below 2^-accuracy. This needs no grid,
    and reaches a margin of about 1e-16 even where |b| stays that near 1 along a whole arc.
    """
    wanted = [-c for c in _squared_modulus(b)]
    wanted[0] += 1 << (2 * bits)
    places = min(bits, STEP_BITS)
    a = [mpz(1) << places] + [mpz(0)] * (len(b) - 1)
    for _ in range(SLOW_STEPS + accuracy // BITS_PER_QUICK_STEP):
        residual = [(u >> 2 * (bits - places)) - v for u, v in zip(wanted, _squared_modulus(a))]
        length = int(sum(map(abs, residual))).bit_length()
        level = length - 2 * places  # the residual is about 2 to this power
        if level <= -accuracy:
            return [c << (bits - places) for c in a]
        progress(f"completing a polynomial of degree {len(b) - 1} by Newton's method, to 2^{level}")
        step = _newton_step(_doubles(a, places), _doubles(residual, length))
        if step is None or level > BLOWN_UP:
            return None
        more = max(min(bits, STEP_BITS - level) - places, 0)
        places += more
        unit = mpz(1) << max(places + level, 0)
        changes = (change.as_integer_ratio() for change in step.tolist())
        a = [(c << more) + unit * above // below for c, (above, below) in zip(a, changes)]
    return None


def _squared_modulus(p: list[mpz]) -> list[mpz]:
    """The coefficients of z^0 to z^n in |p|^2."""
    return convolve(p, p[::-1])[len(p) - 1 :]


def _doubles(numbers: list[mpz], places: int) -> NDArray[np.float64]:
    unit = 1 << places
    return np.array([int(number) / unit for number in numbers])


def _newton_step(a: NDArray[np.float64], residual: NDArray[np.float64]) -> NDArray[np.floating] | None:
    """The x for which 2 Re(conj(a) x) is the residual. Entry (k, j) of that system is a_(j+k) + a_(j-k)."""
    zeros = np.zeros(len(a) - 1)
    hankel = sliding_window_view(np.concatenate([a, zeros]), len(a))
    toeplitz = sliding_window_view(np.concatenate([zeros, a]), len(a))[::-1]
    try:
        step = np.linalg.solve(hankel + toeplitz, residual)
    except np.linalg.LinAlgError:
        return None
    return step if np.isfinite(step).all() else None


def strip_half(b: list[mpz], a: list[mpz], bits: int) -> list[arb]:
    """Layer stripping as far as the middle: each phase is the rotation that clears b(0)."""
    progress(f"taking off {len(b) - 1} steps")
    count = (len(b) + 1) // 2
    b = b[:count]
    a = a[:count]
    half = []
    with ctx.workprec(bits):
        for _ in range(count):
            half.append(arb.atan2(int(b[0]), int(a[0])).mid())
            sin, cos = (mpz(int(nearest_integer(part, bits))) for part in half[-1].sin_cos())
            b, a = (
                [(cos * u - sin * v) >> bits for u, v in zip(b[1:], a[1:])],
                [(sin * u + cos * v) >> bits for u, v in zip(b[:-1], a[:-1])],
            )
    return half
