"""Guesses at the nonlinear Fourier sequence of a polynomial P with |P| <= 1 on the unit circle.

Each way completes P to |a|^2 + |P|^2 = 1 and strips the layers. The quick ways come first; the caller measures each
guess, and stops at the first that is near enough.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from flint import acb, arb, ctx, fmpq

from certqsp.algebra.rationals import from_float, magnitude
from certqsp.numerics.balls import Balls, from_doubles, in_doubles
from certqsp.numerics.fourier import Coefficients
from certqsp.numerics.nonlinear_fourier import inverse_transform, precise_inverse_transform
from certqsp.numerics.spectral_factor import TOLERANCE, outer_complement
from certqsp.numerics.wilson import complements

# Heuristics: the checker measures the outcome.
NEWTON_UP_TO = 20_002  # the degree to which a step in quadratic time is bearable; twice that of the exchange
SAMPLES_PER_COEFFICIENT = 1024  # for Weiss's grid, where Newton's method can take over
DOUBLES_REACH = fmpq(1, 10**15)
SHRINKING_SHARE = fmpq(1, 8)  # of the tolerance, given up to keep |P| below 1
RESIDUAL_SHARE = fmpq(1, 16)  # of that margin
GUARD_BITS = 96


class Layer(NamedTuple):
    """The term tan(tilt) e^(i turn) of the sequence."""

    tilt: arb
    turn: arb


def working_bits(tolerance: fmpq) -> int:
    """Near a point where |P| touches 1, half the digits are lost."""
    return GUARD_BITS - 2 * magnitude(tolerance)


def guesses(real: Sequence[fmpq], imaginary: Sequence[fmpq], tolerance: fmpq) -> Iterator[list[Layer]]:
    """Layers whose polynomial may be within the tolerance of P. Its last coefficient is not 0, unless it is alone."""
    bits = working_bits(tolerance)
    lowest = next((k for k, pair in enumerate(zip(real, imaginary)) if any(pair)), 0)
    idle = [Layer(arb(0), arb(0))] * lowest  # a factor z is a layer that does nothing
    real = real[lowest:]
    imaginary = imaginary[lowest:]
    if len(real) == 1:
        yield [*idle, _lone_layer(real[0], imaginary[0], bits)]
        return
    for sequence in _sequences(real, imaginary, tolerance):
        with ctx.workprec(bits):
            layers = [Layer(abs(term).atan(), term.mid().arg()) for term in sequence]
        yield idle + layers


def _lone_layer(real: fmpq, imaginary: fmpq, bits: int) -> Layer:
    with ctx.workprec(bits):
        square = real * real + imaginary * imaginary
        return Layer(arb.atan2(arb(square).sqrt(), arb(1 - square).sqrt()), acb(real, imaginary).mid().arg())


def _sequences(real: Sequence[fmpq], imaginary: Sequence[fmpq], tolerance: fmpq) -> Iterator[Balls]:
    degree = len(real) - 1
    doubles = _in_doubles(real, imaginary)
    margin = SHRINKING_SHARE * tolerance / max(from_float(float(np.abs(doubles).sum())), fmpq(1))
    if tolerance >= DOUBLES_REACH and (by_weiss := _by_weiss(doubles)) is not None:
        yield from_doubles(by_weiss)
    if degree > NEWTON_UP_TO:
        return

    bits = working_bits(tolerance)
    with ctx.workprec(bits):
        b = [acb(u * (1 - margin), v * (1 - margin)).mid() for u, v in zip(real, imaginary)]
    for a in complements(b, -magnitude(RESIDUAL_SHARE * margin), bits):
        if tolerance >= DOUBLES_REACH:
            yield from_doubles(inverse_transform(*in_doubles(b, a)))
        with ctx.workprec(bits):
            sequence = precise_inverse_transform(b, a)
        yield sequence


def _by_weiss(b: Coefficients) -> Coefficients | None:
    """An error in log a moves P by that much times |a|^2, which is small where |P| is near 1 all around."""
    mean_square = 1 - np.vdot(b, b).real
    if mean_square <= 0:
        return None
    samples = None if len(b) - 1 > NEWTON_UP_TO else SAMPLES_PER_COEFFICIENT * len(b)
    a = outer_complement(b, tolerance=TOLERANCE / mean_square, max_samples=samples)
    return None if a is None else inverse_transform(b, a)


def _in_doubles(real: Sequence[fmpq], imaginary: Sequence[fmpq]) -> Coefficients:
    """Real if it can be, so that rounding cannot make the sequence complex."""
    doubles = np.array(list(map(float, real)))
    return doubles + 1j * np.array(list(map(float, imaginary))) if any(imaginary) else doubles
