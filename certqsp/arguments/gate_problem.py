"""From the arguments of `pulses` to the problem that they pose."""

import cmath
import math
from fractions import Fraction

from flint import ctx, fmpq

from certqsp.algebra.rationals import from_fraction
from certqsp.arguments.pulse_errors import read_gate, read_range, read_share, without_degrees
from certqsp.checker.core.fields import Field
from certqsp.checker.enclosures.pulses import gate_rotation
from certqsp.checker.pulses import tables
from certqsp.construct.gates.problem import NO_ERROR, ErrorRange, GateProblem, PlainRotation
from certqsp.errors import InputError, argument
from certqsp.model.pulse_tables import Gate
from certqsp.reading import read_number

GREATEST_AREA = 3600  # degrees
GREATEST_ERROR = 10
MOST_PLACES = 15  # of an area or a resolution
LIKE_RADIANS = 1e-3  # an area within this share of pi/2 or of pi
GATE_BITS = 128
NEGLIGIBLE = 1e-12  # in the matrix of a gate
GREATEST_DENOMINATOR = 1000  # of the angle and the axis of a product of pulses, in degrees


def read_problem(
    goal: object, amplitude: object, detuning: object, suppress: object, pulse_area: object
) -> GateProblem:
    if amplitude is None and detuning is None:
        raise InputError(f"give the errors to withstand: {argument('amplitude')}, {argument('detuning')} or both")
    errors, detunings = _span(amplitude, "amplitude"), _span(detuning, "detuning")
    area = None if pulse_area is None else _area(pulse_area)
    if isinstance(goal, str) and goal.strip().lower() == "inversion":
        quiet = None if suppress is None else _suppressed(suppress, errors)
        return GateProblem(None, None, None, area or fmpq(180), False, errors, detunings, quiet)
    try:
        gate = read_gate(goal, "the goal")
    except InputError as error:
        raise InputError(str(error).replace(" is not I,", " is not inversion, I,")) from None
    if suppress is not None:
        raise InputError(f"{argument('suppress')} goes with the goal inversion, not with a gate")
    stated = gate if isinstance(gate, str) else tables.read_table(Field(gate.stated(), "gate"))
    with ctx.workprec(GATE_BITS):
        a, b = map(complex, gate_rotation(stated))
    rotation = _as_written(gate) or _as_rotation(a, b)
    if rotation is not None and max(map(abs, rotation)) > GREATEST_AREA:
        raise InputError(f"the goal: its angle and its phase must be at most {GREATEST_AREA} degrees")
    takes_half_turns = min(abs(a), abs(b)) < NEGLIGIBLE
    starts_plain = area is None and rotation is not None and (rotation.angle / 180).q != 1
    area = area or fmpq(180 if takes_half_turns or starts_plain else 90)
    return GateProblem(gate, (a, b), rotation, area, starts_plain, errors, detunings)


def read_degrees(given: object, option: str, most: int) -> fmpq:
    """A decimal, so that the table that is printed is the one that is proved."""
    text, _ = without_degrees(given)
    value = read_number(repr(float(text)) if isinstance(text, float) else text, argument(option))
    if not 0 < value <= most:
        raise InputError(f"{argument(option)} is in degrees, and must be above 0 and at most {most}")
    if (value * 10**MOST_PLACES).q != 1:
        raise InputError(f"{argument(option)} must be a decimal of at most {MOST_PLACES} places, in degrees")
    return value


def _area(given: object) -> fmpq:
    area = read_degrees(given, "pulse_area", GREATEST_AREA)
    for degrees in (90, 180):
        if math.isclose(float(area), math.radians(degrees), rel_tol=LIKE_RADIANS) and not without_degrees(given)[1]:
            raise InputError(f"{argument('pulse_area')} is in degrees, and this looks like radians; give {degrees}")
    return area


def _span(given: object, option: str) -> ErrorRange:
    if isinstance(given, str) and given.strip() == "max":
        raise InputError(f"{argument(option)} must be a range here; `bound` finds the widest one for a table")
    ends = NO_ERROR if given is None else read_range(given, option).finite_ends
    span = ErrorRange(ends[0], ends[-1])
    if max(-span.low, span.high) > GREATEST_ERROR:
        raise InputError(f"{argument(option)}: the range of a design must lie within ±{GREATEST_ERROR}")
    return span


def _suppressed(given: object, errors: ErrorRange) -> fmpq:
    share = read_share(given, argument("suppress"))
    if not 0 <= share < 1 + errors.low:
        raise InputError(
            f"{argument('suppress')} is a share of the nominal Rabi frequency, such as 30%, and must be"
            f" at least 0 and below the lowest one of {argument('amplitude')}"
        )
    return share


def _as_written(gate: Gate) -> PlainRotation | None:
    if isinstance(gate, str) or len(gate.areas) > 1 or {gate.area_unit, gate.phase_unit} != {"degrees"}:
        return None
    angle, axis = gate.areas[0], gate.phases[0]
    if not isinstance(angle, str) or not isinstance(axis, str) or "pi" in (angle, axis):
        return None
    return PlainRotation(from_fraction(Fraction(angle)), from_fraction(Fraction(axis)))


def _as_rotation(a: complex, b: complex) -> PlainRotation | None:
    """The shorter way round, if the axis is in the xy plane and both angles are simple fractions of a degree."""
    if a.real < -NEGLIGIBLE:
        a, b = -a, -b
    angles = 2 * math.atan2(abs(b), a.real), cmath.phase(1j * b) if abs(b) > NEGLIGIBLE else 0
    simple = [Fraction(math.degrees(angle)).limit_denominator(GREATEST_DENOMINATOR) for angle in angles]
    if max(abs(a.imag), *(abs(math.radians(near) - angle) for near, angle in zip(simple, angles))) > NEGLIGIBLE:
        return None
    return PlainRotation(from_fraction(simple[0]), from_fraction(simple[1] % 360))
