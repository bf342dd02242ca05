"""The profile of a table of pulses on an interval, as a Chebyshev series within a proved error."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import acb, arb, ctx
from gmpy2 import mpq, mpz

from certqsp.checker.core.budget import FUNCTION, OVERHEAD, afford, spend
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import Chebyshev, bit_size
from certqsp.checker.enclosures.balls import ball, ends, value
from certqsp.checker.language.terms import Profile, PulseTable

GUARD_BITS = 96  # a heuristic: what a long product of balls loses
MAX_SIZE = 2**40  # of a number in a table

Rotation = tuple[acb, acb]  # the first column (a, b) of the matrix [[a, -b*], [b, a*]]


class Pulse(NamedTuple):
    half_area: arb
    axis: acb
    """-i e^(iφ)."""
    amplitude: arb
    detuning: arb


def _pulses(table: PulseTable) -> list[Pulse]:
    columns = [[value(tree) for tree in column] for column in zip(*table.rows())]
    is_defined = all(abs(number) < MAX_SIZE for column in columns for number in column)
    require(is_defined, "pulses", "a number is undefined or too large")
    areas, phases, amplitudes, detunings = columns
    half_areas = [area / 2 for area in table.area_unit.to_radians(areas, arb.pi())]
    axes = [acb(phase.sin(), -phase.cos()) for phase in table.phase_unit.to_radians(phases, arb.pi())]
    return list(map(Pulse, half_areas, axes, amplitudes, detunings))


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
    middle = len(rotations) // 2
    a, b = _product(rotations[:middle])
    c, d = _product(rotations[middle:])
    return c * a - d.conjugate() * b, d * a + c.conjugate() * b


def _transition(u: Rotation, ideal: Rotation) -> arb:
    return (u[1] * u[1].conjugate()).real


def _fidelity(u: Rotation, ideal: Rotation) -> arb:
    half_trace = (ideal[0].conjugate() * u[0] + ideal[1].conjugate() * u[1]).real
    return half_trace * half_trace


_MEASURED: dict[str, Callable[[Rotation, Rotation], arb]] = {"transition": _transition, "fidelity": _fidelity}


def _values(profile: Profile, points: Sequence[arb]) -> list[arb]:
    pulses = _pulses(profile.table)

    def sequence(x: arb) -> Rotation:
        gain = 1 + profile.variation.amplitude * x
        offset = profile.variation.detuning * x
        return _product([_rotation(pulse, gain, offset) for pulse in pulses])

    ideal = sequence(arb(0))
    return [_MEASURED[profile.measure.name](sequence(x), ideal) for x in points]


def exponential_type(profile: Profile) -> arb:
    """A τ with |p(z)| <= exp(τ |Im z|) for complex z.

    A pulse is exp(-it(H + zK)) with Hermitian H and K, so its norm is at most exp(|t| |Im z| ‖K‖). And p(z) is
    u(z) u(z*)*, for a u whose modulus is at most the norm of the product.
    """
    variation = profile.variation
    rates = (
        abs(pulse.half_area) * (variation.amplitude * abs(pulse.amplitude) + variation.detuning)
        for pulse in _pulses(profile.table)
    )
    return 2 * sum(rates, arb(0))


def interpolation_error(reach: arb, degree: int) -> arb:
    """For `reach` at least τ times half the width of the span, and at most the degree n.

    On the Bernstein ellipse with ρ = 2n/reach >= 2, |p| <= M = e^n; so the error is at most 4 M ρ^-n/(ρ - 1).
    """
    return 4 * (arb.const_e() * reach.upper() / (2 * degree)) ** degree


def interpolant(profile: Profile, low: mpq, high: mpq, degree: int, bits: int) -> tuple[Chebyshev, mpq]:
    """The series through p at the Chebyshev points of the span, and how far p may be from it there."""
    precision = bits + GUARD_BITS
    count = len(profile.table.areas)
    afford(16 * (count + degree) * (precision + OVERHEAD))
    afford(count * (degree + 1) * precision)  # they are not all kept, but each takes its time
    afford(degree * degree * (bit_size(low) + bit_size(high)))
    spend(2 * FUNCTION * (count + 1) * (degree + 2), precision)
    with ctx.workprec(precision):
        middle = ball((low + high) / 2)
        half_width = ball((high - low) / 2)
        reach = exponential_type(profile) * half_width
        require(reach.upper() <= degree, "enclosure", "the degree is too low for the span")
        require(abs(middle) < MAX_SIZE, "enclosure", "the span is too far out")
        values = _values(profile, [middle + half_width * (arb(j) / degree).cos_pi() for j in range(degree + 1)])
        transform = acb.dft([acb(v) for v in values + values[-2:0:-1]])
        coefficients = [term.real / degree for term in transform[: degree + 1]]
        coefficients[0] /= 2
        coefficients[degree] /= 2
        enclosed = [ends(c * arb(2) ** precision) for c in coefficients]
        truncation = ends(interpolation_error(reach, degree))[1]
    unit = mpz(1) << precision
    floors = [mpz(least // 1) for least, _ in enclosed]
    rounding = sum((most - floor for (_, most), floor in zip(enclosed, floors)), mpq(0))
    return Chebyshev(floors, unit), rounding / unit + truncation
