"""A table of pulses, from what its user gave."""

from typing import TYPE_CHECKING

from flint import arb, ctx

from certqsp.arguments.options import one_of
from certqsp.arguments.polynomial import Source
from certqsp.arguments.pulse_errors import without_degrees
from certqsp.checker.pulses.tables import MEASURES, PULSE_UNITS, VARIATIONS
from certqsp.checker.sequences.products import MAX_PHASES
from certqsp.errors import InputError, argument
from certqsp.model.pulse_tables import Pulses
from certqsp.reading.angles import Angles
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.messages import located
from certqsp.reading.objects.scalars import read_scalar
from certqsp.reading.pulses.arithmetic import enclosure, formulas
from certqsp.reading.pulses.refusals import pointer, refuse_pulses
from certqsp.reading.pulses.tables import PRECISION, PulseReading, has_unlike_pulses, read_pulse_table
from certqsp.reading.pulses.timing import Total

if TYPE_CHECKING:
    from certqsp.subjects.pulses import PulseProfile

DOUBLE_ROUNDING = arb(2) ** -49  # relative: areas this near differ only by the rounding of a few doubles
NOT_FOR_PULSES = ("basis", "descending", "parity", "reduced", "rounded", "tolerance")


def read_pulses(source: Source) -> tuple[Pulses, str]:
    """The pulses, and how they were read."""
    for option in NOT_FOR_PULSES:
        if getattr(source, option) not in (None, False):
            raise InputError(f"{argument(option)} does not go with a table of pulses, whose numbers are taken as given")
    if source.convention not in (None, "pulse"):
        raise _other_convention(source)
    reading = _read(source, on_resonance=source.vary == "amplitude")
    return reading.pulses, reading.description


def _other_convention(source: Source) -> InputError:
    return InputError(f"a table of pulses, and {argument(source.varied_by)}, need {argument('convention', 'pulse')}")


def _total(source: Source) -> Total | None:
    """It is in the unit of the phases, unless it ends in that of degrees."""
    if source.area is not None and source.flip is not None:
        raise InputError(f"{argument('area')} and {argument('flip')} exclude each other")
    option, given = ("area", source.area) if source.flip is None else ("flip", source.flip)
    if given is None:
        return None
    number, in_degrees = without_degrees(given)
    with located(argument(option)):
        (angle,) = formulas("the angle", [read_scalar(number, Allowance())])
    return Total(option, angle, "degrees" if in_degrees else None)


def _read(source: Source, on_resonance: bool) -> PulseReading:
    reading = read_pulse_table(source.loaded, source.unit, _total(source), on_resonance, bool(source.convention))
    stated = reading.stated.get("convention")
    if stated not in (None, "pulse"):
        raise InputError(f"the input states the convention {stated[:40]!r}, so it is no table of pulses")
    is_evident = source.varied_by != "vary" and (_total(source) or has_unlike_pulses(source.loaded, or_alike=True))
    if not (stated or source.convention or is_evident):
        raise _other_convention(source)
    return reading


def read_profile(source: Source) -> tuple["PulseProfile", str]:
    """With what is varied and what is measured."""
    from certqsp.subjects.pulses import PulseProfile

    pulses, reading = read_pulses(source)
    vary = "both" if source.vary == "both" else one_of(source.vary, VARIATIONS, argument("vary"))
    entry = one_of(source.entry or "transition", MEASURES, f"with {argument(source.varied_by)}, {argument('entry')}")
    return PulseProfile(pulses, vary, entry), reading


def repeated_pulses(source: Source) -> Angles | None:
    """A table of pulses as a list of phases: equal areas as they are, and multiples of 180° as that many pulses.

    None if the source says no more than a list of phases does.
    """
    if source.entry == "fidelity":
        raise InputError(f"{argument('entry', 'fidelity')} needs {argument('vary')}, or {argument('amplitude')}")
    if source.convention not in (None, "pulse") or not (_total(source) or has_unlike_pulses(source.loaded)):
        return None
    try:
        pulses, stated, description, _ = _read(source, on_resonance=True)
    except InputError as error:
        raise InputError(f"{error}; {pointer()}") from None
    with ctx.workprec(PRECISION):
        counts = _repetitions(pulses)
    if source.is_widened:
        raise InputError(f"{argument('rounded')} and {argument('tolerance')} are for a list of phases without areas")
    phases = tuple(phase for phase, count in zip(pulses.phases, counts) for _ in range(count))
    taken = "of equal area" if set(counts) <= {0, 1} else f"taken as {len(phases)} pulses of 180°"
    return Angles(phases, None, None, stated | {"unit": pulses.phase_unit}, f"{description}, {taken}")


def _repetitions(pulses: Pulses) -> list[int]:
    if set(pulses.detunings) - {"0"}:
        refuse_pulses("some of these pulses have a detuning")
    areas = PULSE_UNITS[pulses.area_unit].to_radians([enclosure(area) for area in pulses.areas], arb.pi())
    if pulses.amplitudes:
        areas = [area * enclosure(amplitude) for area, amplitude in zip(areas, pulses.amplitudes)]
    driven = [area for area in areas if not area.is_zero()]
    if driven and all(_is_near(area, driven[0]) for area in driven):
        return [0 if area.is_zero() else 1 for area in areas]
    half_turns = [area / arb.pi() for area in areas]
    nearest = [(turns.mid() + 0.5).floor() for turns in half_turns]
    if not all(count >= 0 and _is_near(turns, count) for turns, count in zip(half_turns, nearest)):
        refuse_pulses("the areas of these pulses are neither equal nor whole multiples of 180°")
    if sum(nearest) > MAX_PHASES:
        raise InputError(f"as pulses of 180°, these pass the limit of {MAX_PHASES}")
    return [int(float(count)) for count in nearest]


def _is_near(a: arb, b: arb) -> bool:
    return bool(abs(a - b) <= abs(b) * DOUBLE_ROUNDING)
