"""The profile of a table of pulses on an interval or a rectangle, as a Chebyshev series within a proved error."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

from flint import acb, arb, ctx
from gmpy2 import mpq, mpz

from certqsp.checker.core.budget import FUNCTION, OVERHEAD, afford, spend
from certqsp.checker.core.fields import Interval, require
from certqsp.checker.core.polynomial import Chebyshev, bit_size
from certqsp.checker.enclosures.balls import ball, ends, value
from certqsp.checker.enclosures.rotations import (
    RUN,
    Pulse,
    Rotation,
    Segment,
    interpolation_error,
    product_at,
    products_on,
)
from certqsp.checker.language.domains import Errors, Rectangle
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.terms import Profile, PulseTable

GUARD_BITS = 96  # a heuristic: what a long product of balls loses
SPARE_BITS = 8  # by which the products are more accurate than the room that a proof leaves
MAX_SIZE = 2**40  # of a number in a table


def pulses_of(table: PulseTable) -> list[Pulse]:
    columns = [_enclosed(column) for column in zip(*table.rows())]
    largest = arb(MAX_SIZE)
    is_defined = all(abs(number) < largest for column in columns for number in column)
    require(is_defined, "pulses", "a number is undefined or too large")
    areas, phases, amplitudes, detunings = columns
    half_areas = [area / 2 for area in table.area_unit.to_radians(areas, arb.pi())]
    axes = [acb(phase.sin(), -phase.cos()) for phase in table.phase_unit.to_radians(phases, arb.pi())]
    return list(map(Pulse, half_areas, axes, amplitudes, detunings))


def _enclosed(column: Sequence[Tree]) -> list[arb]:
    """The slices of a shape share their area and their detuning."""
    return [number for tree, run in groupby(column) for number in [value(tree)] * len(list(run))]


def _transition(u: Rotation) -> arb:
    return (u[1] * u[1].conjugate()).real


def _fidelity(u: Rotation, ideal: Rotation) -> arb:
    half_trace = (ideal[0].conjugate() * u[0] + ideal[1].conjugate() * u[1]).real
    return half_trace * half_trace


def gate_rotation(gate: str | PulseTable) -> Rotation:
    """A named one but I is taken times -i, which makes it a rotation."""
    if isinstance(gate, PulseTable):
        spend(2 * FUNCTION * len(gate.areas), ctx.prec)
        return product_at(pulses_of(gate), arb(0), arb(0))
    diagonal = acb(0, -arb(2).rsqrt())
    zero, one, minus_i = acb(0), acb(1), acb(0, -1)
    columns = {
        "I": (one, zero),
        "X": (zero, minus_i),
        "Y": (zero, one),
        "Z": (minus_i, zero),
        "H": (diagonal, diagonal),
    }
    return columns[gate]


def _measured(profile: Profile, pulses: list[Pulse], products: list[Rotation]) -> list[arb]:
    if profile.measure.name == "transition":
        return list(map(_transition, products))
    ideal = product_at(pulses, arb(0), arb(0)) if profile.gate is None else gate_rotation(profile.gate)
    return [_fidelity(u, ideal) for u in products]


def _values(profile: Profile, points: Sequence[tuple[arb, arb]]) -> list[arb]:
    """Each point is an amplitude error and a detuning."""
    pulses = pulses_of(profile.table)
    return _measured(profile, pulses, [product_at(pulses, *point) for point in points])


def exponential_type(pulses: list[Pulse], amplitude: int, detuning: int) -> arb:
    """A τ with |p(z)| <= exp(τ |Im z|), as the errors move from any real ones by these multiples of a complex z.

    A pulse is exp(-it(H + zK)) with Hermitian H and K, so its norm is at most exp(|t| |Im z| ‖K‖). And p(z) is
    u(z) u(z*)*, for a u whose modulus is at most the norm of the product.
    """
    rates = (abs(pulse.half_area) * (amplitude * abs(pulse.amplitude) + detuning) for pulse in pulses)
    return 2 * sum(rates, arb(0))


def _pay(profile: Profile, points: int, precision: int) -> None:
    count = len(profile.table.areas)
    afford(16 * (count + points) * (precision + OVERHEAD))
    afford(count * points * precision)  # they are not all kept, but each takes its time
    spend(2 * FUNCTION * (count + 1) * (points + 1), precision)


def _nodes(span: Interval, degree: int, rate: arb) -> tuple[list[arb], mpq]:
    """The Chebyshev points of the span, and the error of interpolating there a profile of this exponential type."""
    low, high = span.finite("enclosure")
    middle = ball((low + high) / 2)
    half_width = ball((high - low) / 2)
    reach = rate * half_width
    require(reach.upper() <= degree, "enclosure", "the degree is too low for the span")
    require(abs(middle) < MAX_SIZE, "enclosure", "the span is too far out")
    nodes = [middle + half_width * (arb(j) / degree).cos_pi() for j in range(degree + 1)]
    return nodes, ends(interpolation_error(reach, degree))[1]


def _series(values: Sequence[arb]) -> list[arb]:
    """The Chebyshev coefficients of the polynomial that has these values at the Chebyshev points."""
    degree = len(values) - 1
    transform = acb.dft([acb(v) for v in (*values, *values[-2:0:-1])])
    coefficients = [term.real / degree for term in transform[: degree + 1]]
    coefficients[0] /= 2
    coefficients[degree] /= 2
    return coefficients


def _rounded(coefficients: Sequence[arb]) -> tuple[list[mpz], mpq]:
    """In units of the last place of the working precision; and the sum of what that loses."""
    enclosed = [ends(c * arb(2) ** ctx.prec) for c in coefficients]
    floors = [mpz(least // 1) for least, _ in enclosed]
    return floors, sum((most - floor for (_, most), floor in zip(enclosed, floors)), mpq(0)) / 2**ctx.prec


def interpolant(profile: Profile, low: mpq, high: mpq, degree: int, bits: int) -> tuple[Chebyshev, mpq]:
    """The series through p at the Chebyshev points of the span, and how far p may be from it there."""
    precision = bits + GUARD_BITS
    afford(degree * degree * (bit_size(low) + bit_size(high)))
    afford(16 * degree.bit_length() * degree * precision)
    points_per_pulse = precision + 4 * RUN * degree // len(profile.table.areas)  # about the most that it can take
    _pay(profile, min(degree + 1, points_per_pulse), precision)
    floors, error = _through_nodes(profile, low, high, degree, bits)
    return Chebyshev(floors, mpz(1) << precision), error


@lru_cache(maxsize=1)
def _through_nodes(profile: Profile, low: mpq, high: mpq, degree: int, bits: int) -> tuple[list[mpz], mpq]:
    """If a product is off by e, the profile is off by at most (2 + e) e, and a coefficient by twice that."""
    amplitude, detuning = profile.variation.amplitude, profile.variation.detuning
    with ctx.workprec(bits + GUARD_BITS):
        pulses = pulses_of(profile.table)
        _, truncation = _nodes(Interval(low, high), degree, exponential_type(pulses, amplitude, detuning))
        middle, half_width = ball((low + high) / 2), ball((high - low) / 2)
        segment = Segment(amplitude * middle, amplitude * half_width, detuning * middle, detuning * half_width)
        products, e = products_on(pulses, segment, degree, arb(2) ** -(bits + SPARE_BITS))
        floors, rounding = _rounded(_series(_measured(profile, pulses, products)))
        return floors, truncation + rounding + ends(2 * (degree + 1) * (2 + e) * e)[1]


def double_interpolant(profile: Profile, on: Rectangle, m: int, n: int, bits: int) -> tuple[list[list[mpq]], mpq]:
    """The same on a rectangle: entry [i][j] belongs to T_i of the amplitude error, times T_j of the detuning.

    Interpolating in the amplitude error enlarges the error in the detuning by at most Lebesgue's constant, which is
    below 1 + log2(m + 1).
    """
    precision = bits + GUARD_BITS
    _pay(profile, (m + 1) * (n + 1), precision)
    with ctx.workprec(precision):
        pulses = pulses_of(profile.table)
        errors, first = _nodes(on.amplitude, m, exponential_type(pulses, 1, 0))
        detunings, second = _nodes(on.detuning, n, exponential_type(pulses, 0, 1))
        values = _values(profile, [(error, detuning) for detuning in detunings for error in errors])
        columns = [_series(values[start : start + m + 1]) for start in range(0, len(values), m + 1)]
        rows = [_rounded(_series(row)) for row in zip(*columns)]
    radius = first + (1 + m.bit_length()) * second + sum(rounding for _, rounding in rows)
    return [[mpq(c, 2**precision) for c in floors] for floors, _ in rows], radius


def value_at(profile: Profile, x: Errors, bits: int) -> tuple[mpq, mpq]:
    _pay(profile, 1, bits + GUARD_BITS)
    with ctx.workprec(bits + GUARD_BITS):
        return ends(_values(profile, [(ball(x.amplitude), ball(x.detuning))])[0])


def phase_arc(profile: Profile, on: Rectangle) -> mpq:
    """How far the product can move along the 3-sphere, as the phases move within their radii.

    A phase carries its pulse round a circle of radius |U10|, which is at most the sine of half the pulse's angle.
    """
    _pay(profile, 1, 2 * GUARD_BITS)
    with ctx.workprec(2 * GUARD_BITS):
        errors, detunings = (list(map(ball, side.finite("radii"))) for side in (on.amplitude, on.detuning))
        radians = profile.table.phase_unit.to_radians(list(map(ball, profile.radii)), arb.pi())
        arc = arb(0)
        for pulse, radius in zip(pulses_of(profile.table), radians, strict=True):
            drives = _sizes(*(pulse.amplitude * (1 + error) for error in errors))
            offsets = _sizes(*(pulse.detuning + detuning for detuning in detunings))
            least, most = (pulse.half_area * abs(acb(*pair)) for pair in zip(drives, offsets))
            has_peak = (least.union(most) / arb.pi() - 0.5).contains_integer()
            sine = arb(1) if has_peak else abs(least.sin()).max(abs(most.sin()))
            arc += radius * sine.min(abs(pulse.half_area) * drives[1])  # a pulse turns no further than its area
        return ends(arc)[1]


def _sizes(first: arb, last: arb) -> tuple[arb, arb]:
    """Bounds on the modulus of what lies between the two."""
    return abs(first).min(abs(last)) if first * last > 0 else arb(0), abs(first).max(abs(last))
