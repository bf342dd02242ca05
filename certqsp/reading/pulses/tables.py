"""A table of pulses, from a column of phases and the columns that stand beside it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from flint import ctx, fmpq

from certqsp.algebra.expression import Expression
from certqsp.errors import InputError, argument
from certqsp.model.bridge import MAX_PULSES, PULSE_UNITS
from certqsp.model.pulse_tables import Pulses
from certqsp.reading.columns import value_name
from certqsp.reading.expressions.budget import Budget
from certqsp.reading.joining import whole_numbers
from certqsp.reading.literals import Number
from certqsp.reading.messages import counted, located, quote, quote_all
from certqsp.reading.names import INDEX_ROLES, describes_pulses, role, words_of
from certqsp.reading.objects.scalars import read_scalar
from certqsp.reading.pulses.arithmetic import enclosure, formulas, greatest, over, rationals, times
from certqsp.reading.pulses.refusals import varies
from certqsp.reading.pulses.segments import has_segments, is_cartesian, read_segments
from certqsp.reading.pulses.shapes import SHAPE
from certqsp.reading.pulses.units import check_unit, looks_like_degrees, shows_radians, unit_in_heading, unknown_unit
from certqsp.reading.sources import Loaded
from certqsp.reading.table import Table

PRECISION = 256  # bits, at which formulas are compared
LARGEST = 10**12  # of a number in a table; the checker's limit is just above
# The first pattern that a column's name holds says what it gives.
_KINDS = {
    "unmodelled": "detunings?|offsets?|delays?|db",
    "area": "flip|tip|nutation|areas?|angles?|thetas?|θ|beta|β|rotations?",
    "amplitude": "amplitudes?|amp|rabi",
    "duration": "durations?|lengths?|widths?|dt|tau|τ",
}
# The whole names of the columns that say nothing of what a pulse does. Any other might be the areas, or repeat them.
_REMARK = re.compile(r"(pulse )?(names?|labels?)|comments?|notes?|remarks?|description|source|pulses?|unnamed [0-9]+")


class Column(NamedTuple):
    name: str
    numbers: Sequence[Number]


class PulseReading(NamedTuple):
    pulses: Pulses
    stated: dict[str, str]
    """The convention and the entry, where the source gives them."""
    description: str


class Timing(NamedTuple):
    areas: tuple[Expression, ...]
    """At full amplitude."""
    amplitudes: tuple[Expression, ...]
    words: str


def has_unlike_pulses(loaded: Loaded) -> bool:
    """Whether the source holds more than a list of phases can say."""
    if is_cartesian(loaded.content):
        return True
    table = loaded.chosen("phases")
    if not isinstance(table, Table):
        return False
    with located(loaded.origin):
        if dict(table.stated).get("convention", "pulse") == "pulse" and any(map(describes_pulses, table.unread_lists)):
            return True
        return table.tag == SHAPE or any(describes_pulses(name) and varies(column) for name, column in table.beside)


def read_pulse_table(loaded: Loaded, unit: str | None = None, total_area: object = None) -> PulseReading:
    """`unit` serves where the source states none. `total_area` is for pulses that have only relative areas."""
    table = None if has_segments(loaded.content) else loaded.chosen("phases")
    with located(loaded.origin), ctx.workprec(PRECISION):
        if table is None:
            pulses, stated, notes = _from_segments(loaded, unit, total_area)
        elif isinstance(table, Table) and table.basis is None:
            pulses, stated, notes = _from_columns(table, unit, total_area, bool(loaded.selection.indices))
        else:
            raise InputError("this is a polynomial, not a table of pulses")
        if len(pulses.areas) > MAX_PULSES:
            raise InputError(f"{len(pulses.areas)} pulses pass the limit of {MAX_PULSES}")
        _check_sizes(pulses)
    origin = f" from {loaded.origin}" if loaded.origin else ""
    return PulseReading(pulses, stated, f"{counted(len(pulses.areas), 'pulse')}{origin} ({notes})")


def _check_sizes(pulses: Pulses) -> None:
    for what, column in (("area", pulses.areas), ("phase", pulses.phases), ("detuning", pulses.detunings)):
        for number in dict.fromkeys(column):
            if not abs(enclosure(number)) < LARGEST:
                raise InputError(f"the {what} of pulse {column.index(number) + 1} is undefined, or above {LARGEST:.0e}")


def _from_segments(loaded: Loaded, unit: str | None, total_area: object) -> PulseReading:
    if loaded.selection.text:
        raise InputError(f"Open Controls' pulses are read whole, so {loaded.selection} does not apply")
    if unit not in (None, "radians"):
        raise InputError(f"Open Controls' pulses are in radians, which {argument('unit', unit)} contradicts")
    if total_area is not None:
        raise _has_own_areas()
    layout = "Cartesian" if is_cartesian(loaded.content) else "cylindrical"
    return PulseReading(read_segments(loaded.content), {"convention": "pulse"}, f"Open Controls' segments, {layout}")


def _has_own_areas() -> InputError:
    return InputError(f"these pulses have their own areas, so {argument('area')} does not apply")


def _from_columns(table: Table, unit: str | None, total_area: object, is_sliced: bool) -> PulseReading:
    _check_numbering(table, is_sliced)
    stated = dict(table.stated)
    if table.tag not in (None, SHAPE):
        raise InputError(f"{quote(table.tag)} is not a table of pulses")
    _check_not_two_columns(table)
    columns = _by_kind(table)
    if table.unread_lists and "area" not in columns:
        raise _unmodelled(table.unread_lists[0])
    phases = formulas(value_name(table) or "the phase", table.columns[0])
    phase_unit = _agreed(unit, stated.get("unit"), unit_in_heading(value_name(table)))
    area_unit = unit or stated.get("unit")
    if "area" in columns:
        if total_area is not None:
            raise _has_own_areas()
        timing = _with_areas(columns)
        written = formulas(*columns["area"])
        area_unit = unit_in_heading(columns["area"].name) or area_unit
    elif total_area is not None:
        with located(argument("area")):
            written = formulas("the area", [read_scalar(total_area, Budget())])
        timing = _with_total_area(columns, len(phases), written[0])
        area_unit = phase_unit
    elif columns:
        raise InputError(
            f"the pulses' areas are not stated; give their sum, in the unit of the phases, as {argument('area')}"
        )
    else:
        timing = Timing(("180",) * len(phases), (), "areas of 180 each,")
        written = ()
        area_unit = "degrees"
    area_unit, phase_unit = _units(area_unit, phase_unit, written, phases)
    check_unit("area", written, area_unit)
    check_unit("phase", phases, phase_unit)
    pulses = Pulses(timing.areas, area_unit, phases, phase_unit, timing.amplitudes)
    notes = _notes(table)
    notes.append(f"{timing.words} {PULSE_UNITS[area_unit].words}")
    notes.append(f"phases {PULSE_UNITS[phase_unit].words}")
    return PulseReading(pulses, stated, "; ".join(notes))


def _notes(table: Table) -> list[str]:
    """Of the columns that a list of phases would ignore, only the remarks are still passed over."""
    notes = [note for note in table.notes if not note.startswith("ignoring")]
    remarks = [name for name, _ in table.beside if name and _is_remark(name)]
    if unnoted := [name for name in remarks if not any(quote(name) in note for note in notes)]:
        notes.append(f"ignoring {quote_all(unnoted)}")
    return notes


def _agreed(*units: str | None) -> str | None:
    named = list(dict.fromkeys(unit for unit in units if unit))
    if len(named) > 1:
        raise InputError(f"the pulses' phases are said to be both in {quote(named[0])} and in {quote(named[1])}")
    if named and named[0] not in PULSE_UNITS:
        raise InputError(f"the unit of pulses must be one of {', '.join(PULSE_UNITS)}, not {quote(named[0])}")
    return named[0] if named else None


def _units(
    of_areas: str | None, of_phases: str | None, areas: Sequence[Expression], phases: Sequence[Expression]
) -> tuple[str, str]:
    """Radians are the default only for a list without areas, or a table whose areas show that they are in radians."""
    if of_areas is None and not shows_radians(areas):
        raise unknown_unit("areas")
    has_other_unit = bool(areas) and of_areas not in (None, "radians")
    if of_phases is None and (has_other_unit or looks_like_degrees(phases)):
        raise unknown_unit("phases")
    return of_areas or "radians", of_phases or "radians"


def _check_numbering(table: Table, is_sliced: bool) -> None:
    """The order of the rows is the order in time, so a column that numbers them must agree with it."""
    for name, column in zip(table.header[1:], table.columns[1:]):
        numbers = whole_numbers(column) if _numbers_rows(name) else None
        if numbers is None:
            raise _unmodelled(name)
        first = numbers[0] if is_sliced else min(numbers[0], 1)
        if numbers != list(range(first, first + len(numbers))):
            raise InputError(f"the column {quote(name)} must number the pulses in order, from 0 or 1 and without a gap")


def _numbers_rows(name: str) -> bool:
    """Beside pulses, a "power" is that of the transmitter."""
    is_a_symbol = name.strip("# ") and not words_of(name)
    return role(name) in INDEX_ROLES and "power" not in words_of(name) and not is_a_symbol


def _is_remark(name: str) -> bool:
    return _numbers_rows(name) or bool(_REMARK.fullmatch(words_of(name)))


def _check_not_two_columns(table: Table) -> None:
    """Areas and phases must not pass for one list of phases."""
    if re.search(r"\b(flip|areas?|amplitudes?|durations?)\b", words_of(value_name(table))):
        raise InputError(f"one column, {quote(value_name(table))}, cannot hold the pulses' phases and their sizes")
    is_titled_pair = len(table.columns[0]) == 2 and any(note.startswith("heading") for note in table.notes)
    if role(value_name(table)) != "phase" and (is_titled_pair or "decimal commas" in table.notes):
        raise InputError('these may be phases alone, or pulses with areas; add the header "phase" or "area,phase"')


def _unmodelled(name: str) -> InputError:
    return InputError(
        f"{quote(name)} cannot be modelled; rename or remove it: a table of pulses has the columns phase and area,"
        " and may have amplitude or duration"
    )


def _kind(name: str) -> str | None:
    words = words_of(name)
    kind = next((kind for kind, pattern in _KINDS.items() if re.search(rf"\b({pattern})\b", words)), None)
    return "area" if kind == "duration" and unit_in_heading(name) else kind


def _by_kind(table: Table) -> dict[str, Column]:
    """A column of unknown meaning might be the areas, so it is never passed over."""
    columns: dict[str, Column] = {}
    for name, numbers in table.beside:
        if _is_remark(name):
            continue
        kind = _kind(name) if describes_pulses(name) else None
        if kind == "unmodelled" and set(formulas(name, numbers)) == {"0"}:
            continue
        if kind is None or kind == "unmodelled":
            raise _unmodelled(name)
        if not numbers:
            raise InputError(f"{quote(name)} must be a list with a number for each pulse, or be removed")
        if kind in columns:
            raise InputError(f"both {quote(columns[kind].name)} and {quote(name)} give the pulses' {kind}; keep one")
        columns[kind] = Column(name, numbers)
    return columns


def _positive(column: Column) -> list[fmpq]:
    numbers = rationals(*column)
    if min(numbers) <= 0:
        raise InputError(f"{quote(column.name)} of pulse {numbers.index(min(numbers)) + 1} must be positive")
    return numbers


def _with_areas(columns: dict[str, Column]) -> Timing:
    """A weaker pulse of the same area lasts longer, and so suffers more from a detuning."""
    areas = formulas(*columns["area"])
    for k, area in enumerate(areas, 1):
        if enclosure(area) < 0:
            raise InputError(f"pulse {k} has a negative area; write it with a positive one and the opposite phase")
    named = [f"{kind}s under {quote(column.name)}" for kind, column in columns.items() if kind != "area"]
    name = columns["area"].name
    words = "; ".join([*named, "areas" if words_of(name) == "area" else f"areas under {quote(name)}"])
    if "amplitude" in columns and "duration" in columns:
        raise InputError("two of a pulse's area, amplitude and duration fix the third; keep the area and one other")
    if "amplitude" in columns:
        rates = _positive(columns["amplitude"])
        peak = max(rates)
        amplitudes = tuple(str(rate / peak) for rate in rates)
        return Timing(tuple(map(over, areas, amplitudes)), amplitudes, words)
    if "duration" in columns:
        durations = list(map(str, _positive(columns["duration"])))
        speeds = list(map(over, areas, durations))
        fastest = greatest(speeds)
        full_areas = tuple(times(fastest, duration) for duration in durations)
        return Timing(full_areas, tuple(over(speed, fastest) for speed in speeds), words)
    return Timing(areas, (), words)


def _with_total_area(columns: dict[str, Column], count: int, total: Expression) -> Timing:
    """A slice's share of the area is its amplitude times its duration, whatever its phase."""
    if not enclosure(total) > 0:
        raise InputError(f"{argument('area')} must be positive")
    rates = rationals(*columns["amplitude"]) if "amplitude" in columns else [fmpq(1)] * count
    durations = _positive(columns["duration"]) if "duration" in columns else [fmpq(1)] * count
    peak = max(map(abs, rates))
    if peak == 0:
        raise InputError("every pulse has the amplitude 0")
    weight = sum(abs(rate) * duration for rate, duration in zip(rates, durations)) / peak
    areas = tuple(times(total, str(duration / weight)) for duration in durations)
    shown = total if isinstance(total, str) else "the given formula"
    return Timing(areas, tuple(str(rate / peak) for rate in rates), f"areas that add up to {shown},")
