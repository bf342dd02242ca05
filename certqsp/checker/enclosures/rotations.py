"""The product of pulses: at one point, and at all the Chebyshev points of a segment in nearly linear time.

A short run of pulses varies slowly. So it is multiplied out at few points, and interpolated from those.
Errors are in the operator norm. As every factor is unitary, they hardly more than add.
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, arb

RUN = 32  # a heuristic: up to so many pulses are multiplied out point by point

Rotation = tuple[acb, acb]  # the first column (a, b) of the matrix [[a, -b*], [b, a*]]


class Pulse(NamedTuple):
    half_area: arb
    axis: acb
    """-i e^(iφ)."""
    amplitude: arb
    detuning: arb


class Segment(NamedTuple):
    """As y runs from -1 to 1, the amplitude error is error + y error_slope, and the detuning likewise."""

    error: arb
    error_slope: arb
    detuning: arb
    detuning_slope: arb


def _rotation(pulse: Pulse, gain: arb, offset: arb) -> Rotation:
    """exp(-it v·σ) is cos(t|v|) - it sinc(t|v|) v·σ."""
    drive = pulse.amplitude * gain
    detuning = pulse.detuning + offset
    angle = pulse.half_area * abs(acb(drive, detuning))
    weight = pulse.half_area * angle.sinc()
    return acb(angle.cos(), -weight * detuning), pulse.axis * (weight * drive)


def _product(rotations: list[Rotation]) -> Rotation:
    """The first is applied first. Taken by halves, the balls widen only by a power of their number."""
    if len(rotations) == 1:
        return rotations[0]
    if len(rotations) > 2:
        middle = len(rotations) // 2
        rotations = [_product(rotations[:middle]), _product(rotations[middle:])]
    (a, b), (c, d) = rotations
    return c * a - d.conjugate() * b, d * a + c.conjugate() * b


def product_at(pulses: list[Pulse], error: arb, detuning: arb) -> Rotation:
    gain = 1 + error
    return _product([_rotation(pulse, gain, detuning) for pulse in pulses])


def interpolation_error(reach: arb, degree: int) -> arb:
    """For `reach` at least τ times half the width of the span, and at most the degree n.

    On the Bernstein ellipse with ρ = 2n/reach >= 2, |p| <= M = e^n; so the error is at most 4 M ρ^-n/(ρ - 1).
    """
    return 4 * (arb.const_e() * reach.upper() / (2 * degree)) ** degree


def products_on(pulses: list[Pulse], on: Segment, degree: int, allowed: arb) -> tuple[list[Rotation], arb]:
    """The products at y = cos(jπ/degree), and how far they may be outside these balls: about `allowed` at most."""
    is_short = len(pulses) <= RUN
    rates = (abs(p.half_area) * (abs(p.amplitude * on.error_slope) + abs(on.detuning_slope)) for p in pulses)
    reach = sum(rates, arb(0))  # each entry of the product is at most exp(reach |Im y|) in size
    for coarse in _smooth_degrees(3 * degree // 4 if is_short else degree // 2):
        if reach <= coarse and (truncation := 2 * interpolation_error(reach, coarse)) < allowed / 2:
            lebesgue = 1 + coarse.bit_length()
            few, error = products_on(pulses, on, coarse, allowed / (2 * lebesgue))
            rounding = max((a.rad() + b.rad()).upper() for a, b in few)
            columns = (_resampled([entry.mid() for entry in column], degree) for column in zip(*few))
            return list(zip(*columns)), lebesgue * (error + rounding) + truncation
    if is_short:
        return _point_by_point(pulses, on, degree), arb(0)
    middle = len(pulses) // 2
    first, e = products_on(pulses[:middle], on, degree, allowed / 2)
    second, f = products_on(pulses[middle:], on, degree, allowed / 2)
    return [_product([u, v]) for u, v in zip(first, second)], e + f + e * f


def _point_by_point(pulses: list[Pulse], on: Segment, degree: int) -> list[Rotation]:
    """If -y only negates each pulse's detuning, it only conjugates that pulse's a. Balls are equal only if exact."""
    is_mirrored = on.error_slope == 0 and on.detuning == 0 and all(pulse.detuning == 0 for pulse in pulses)
    products = {}
    for j in range(degree // 2 + 1 if is_mirrored else degree + 1):
        y = (arb(j) / degree).cos_pi()
        gain, offset = 1 + on.error + y * on.error_slope, on.detuning + y * on.detuning_slope
        rotations = [_rotation(pulse, gain, offset) for pulse in pulses]
        products[j] = _product(rotations)
        if is_mirrored:
            products[degree - j] = _product([(a.conjugate(), b) for a, b in rotations])
    return [products[j] for j in range(degree + 1)]


def _smooth_degrees(most: int) -> list[int]:
    """Some for which a Fourier transform is quick, in rising order."""
    return [n for k in range(most.bit_length()) for n in (4 << k, 5 << k, 6 << k, 7 << k) if n <= most]


def _resampled(values: Sequence[acb], degree: int) -> list[acb]:
    """The polynomial with these values at the Chebyshev points, at those of a higher degree."""
    n = len(values) - 1
    terms = [term / (2 * n) for term in acb.dft([*values, *values[-2:0:-1]])[: n + 1]]
    terms[n] /= 2
    return acb.dft([*terms, *[acb(0)] * (2 * (degree - n) - 1), *terms[:0:-1]])[: degree + 1]
