"""A table of pulses, from a column of phases and the columns that stand beside it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from flint import ctx

from certqsp.algebra.expression import Expression
from certqsp.checker.pulses.tables import MAX_PULSES, PULSE_UNITS
from certqsp.errors import InputError, argument
from certqsp.model.pulse_tables import Pulses
from certqsp.reading.accounting import settled
from certqsp.reading.columns import UNUSED_COLUMNS, value_name
from certqsp.reading.joining import whole_numbers
from certqsp.reading.messages import counted, located, quote, quote_all
from certqsp.reading.names import INDEX_ROLES, describes_pulses, role, words_of
from certqsp.reading.pulses.arithmetic import direction, enclosure, formulas, modulus, rationals
from certqsp.reading.pulses.cells import COMPONENTS
from certqsp.reading.pulses.delays import with_delays
from certqsp.reading.pulses.refusals import varies
from certqsp.reading.pulses.segments import has_segments, is_cartesian, notes_on_the_rest, read_segments
from certqsp.reading.pulses.shapes import SHAPE
from certqsp.reading.pulses.timing import Column, Timing, Total, with_areas, with_total
from certqsp.reading.pulses.units import (
    check_unit,
    looks_like_degrees,
    shows_radians,
    unit_in_heading,
    unit_of_total,
    unknown_unit,
)
from certqsp.reading.pulses.unnamed import check_not_amplitudes, check_not_one_slice, chosen_phases, is_bare
from certqsp.reading.sources import Loaded
from certqsp.reading.table import Table

PRECISION = 256  # bits, at which formulas are compared
LARGEST = 10**12  # of a number in a table; the checker's limit is just above
# The first pattern that a column's name holds says what it gives.
_KINDS = {
    "unmodelled": "detunings?|offsets?|db",
    "delay": "delays?",
    "area": "flip|tip|nutation|areas?|angles?|thetas?|θ|beta|β|rotations?",
    "amplitude": "amplitudes?|amp|rabi",
    "duration": "durations?|lengths?|widths?|dt|tau|τ",
}
# The whole names of the columns that say nothing of what a pulse does. Any other might be the areas, or repeat them.
_REMARK = re.compile(r"(pulse )?(names?|labels?)|comments?|notes?|remarks?|description|source|pulses?|unnamed [0-9]+")


class PulseReading(NamedTuple):
    pulses: Pulses
    stated: dict[str, str]
    """The convention and the entry, where the source gives them."""
    description: str
    rows: int
    """Of the source, whose delays are not counted."""


def has_unlike_pulses(loaded: Loaded, or_alike: bool = False) -> bool:
    """Whether the source holds more than a list of phases can say; or, `or_alike`, gives the pulses' sizes at all."""
    if is_cartesian(loaded.content):
        return True
    table = chosen_phases(loaded)
    if not isinstance(table, Table):
        return False
    with located(loaded.origin):
        if dict(table.stated).get("convention", "pulse") == "pulse" and any(map(describes_pulses, table.unread_lists)):
            return True
        if table.tag == SHAPE or _has_components(table):
            return True
        return any(describes_pulses(name) and (or_alike or varies(column)) for name, column in table.beside)


def read_pulse_table(
    loaded: Loaded, unit: str | None, total: Total | None, on_resonance: bool, has_convention: bool
) -> PulseReading:
    """`unit` serves where the source states none. `total` is for pulses that have only relative areas.

    A user who gave the convention has said that a bare list holds phases.
    """
    table = None if has_segments(loaded.content) else chosen_phases(loaded)
    with located(loaded.origin), ctx.workprec(PRECISION):
        if table is None:
            reading = _from_segments(loaded, unit, total)
        elif isinstance(table, Table) and table.basis is None:
            _check_numbering(table, bool(loaded.selection.indices))
            check_not_one_slice(table, loaded, is_shape=total is not None)
            if total is not None and (total.option == "flip" or not (has_convention or table.stated)):
                check_not_amplitudes(table)
            reading = _from_columns(table, unit, total, on_resonance)
        else:
            raise InputError("this is a polynomial, not a table of pulses")
        pulses = reading.pulses
        if len(pulses.areas) > MAX_PULSES:
            raise InputError(f"{len(pulses.areas)} pulses pass the limit of {MAX_PULSES}")
        for what, column in (("area", pulses.areas), ("phase", pulses.phases), ("detuning", pulses.detunings)):
            _check_sizes(what, column)
    origin = f" from {loaded.origin}" if loaded.origin else ""
    return reading._replace(description=f"{counted(reading.rows, 'pulse')}{origin} ({reading.description})")


def _check_sizes(what: str, column: Sequence[Expression]) -> None:
    for number in dict.fromkeys(column):
        if not abs(enclosure(number)) < LARGEST:
            raise InputError(f"the {what} of pulse {column.index(number) + 1} is undefined, or above {LARGEST:.0e}")


def _from_segments(loaded: Loaded, unit: str | None, total: Total | None) -> PulseReading:
    if loaded.selection.text:
        raise InputError(f"Open Controls' pulses are read whole, so {loaded.selection} does not apply")
    if unit not in (None, "radians"):
        raise InputError(f"Open Controls' pulses are in radians, which {argument('unit', unit)} contradicts")
    if total is not None:
        raise _has_own_areas(total)
    layout = "Cartesian" if is_cartesian(loaded.content) else "cylindrical"
    pulses = read_segments(loaded.content)
    notes = "; ".join([f"Open Controls' segments, {layout}", *notes_on_the_rest(loaded.content)])
    return PulseReading(pulses, {"convention": "pulse"}, notes, len(pulses.areas))


def _has_own_areas(total: Total) -> InputError:
    return InputError(f"these pulses have their own areas, so {argument(total.option)} does not apply")


def _from_columns(table: Table, unit: str | None, total: Total | None, on_resonance: bool) -> PulseReading:
    stated = dict(table.stated)
    if table.tag not in (None, SHAPE):
        raise InputError(f"{quote(table.tag)} is not a table of pulses")
    _check_not_two_columns(table)
    columns = _by_kind(table)
    if table.unread_lists and "area" not in columns:
        raise _unmodelled(table.unread_lists[0])
    delays = columns.pop("delay", None)
    common_unit = _agreed(unit, stated.get("unit"))
    if not unit_in_heading(value_name(table)):
        common_unit = settled(table.hints, "unit", common_unit)
    if total is not None:
        pulses, timing = _shaped(table, columns, common_unit, total)
    else:
        pulses, timing = _composite(table, columns, common_unit)
    notes = _notes(table)
    if total is not None and is_bare(table):
        notes.append(f"as the phases of equal slices, where amplitudes need {argument('columns', 'amplitude')}")
    notes.append(f"{timing.words} {PULSE_UNITS[pulses.area_unit].words}")
    notes.append("phases from x and y" if "y" in columns else f"phases {PULSE_UNITS[pulses.phase_unit].words}")
    if delays is not None:
        pulses, words = with_delays(pulses, delays, columns.get("duration"), timing.speed, on_resonance)
        notes.append(words)
    return PulseReading(pulses, stated, "; ".join(notes), len(table.columns[0]))


def _phases(table: Table, unit: str | None) -> tuple[tuple[Expression, ...], str | None]:
    name = value_name(table)
    return formulas(name or "the phase", table.columns[0]), _agreed(unit, unit_in_heading(name))


def _composite(table: Table, columns: dict[str, Column], unit: str | None) -> tuple[Pulses, Timing]:
    """Pulses that have their own areas, or all that of 180°."""
    phases, phase_unit = _phases(table, unit)
    if "area" in columns:
        timing = with_areas(columns)
        written = formulas(*columns["area"])
        area_unit = unit_in_heading(columns["area"].name) or unit
    elif columns:
        raise InputError(
            f"the pulses' areas are not stated; give their sum as {argument('area')}, or the net flip angle as"
            f" {argument('flip')}, in the unit of the phases"
        )
    else:
        timing = Timing(("180",) * len(phases), (), "areas of 180 each,")
        written = ()
        area_unit = "degrees"
    area_unit, phase_unit = _units(area_unit, phase_unit, written, phases)
    check_unit("area", written, area_unit)
    check_unit("phase", phases, phase_unit)
    return Pulses(timing.areas, area_unit, phases, phase_unit, timing.amplitudes), timing


def _shaped(table: Table, columns: dict[str, Column], unit: str | None, total: Total) -> tuple[Pulses, Timing]:
    """Slices that have only relative areas."""
    if "area" in columns:
        raise _has_own_areas(total)
    rates: Sequence[Expression]
    if "y" in columns:
        xs, ys = rationals(*columns["x"]), rationals(*columns["y"])
        rates, phases = list(map(modulus, xs, ys)), tuple(map(direction, xs, ys))
        area_unit = total.unit or unit or unit_of_total(total.option, total.angle, ())
        phase_unit = "radians"
    else:
        phases, unit = _phases(table, unit)
        rates = list(map(str, rationals(*columns["amplitude"]))) if "amplitude" in columns else ["1"] * len(phases)
        turned = [phase for phase in phases if phase != "0"]
        area_unit = total.unit or unit or unit_of_total(total.option, total.angle, turned)
        if unit is None and turned and not shows_radians(turned):
            unit = _units(area_unit, None, [total.angle], phases)[1]
        phase_unit = unit or "radians"
    check_unit("area", [total.angle], area_unit)
    check_unit("phase", phases, phase_unit)
    _check_sizes("phase", phases)
    timing = with_total(total, rates, phases, phase_unit, columns.get("duration"))
    return Pulses(timing.areas, area_unit, phases, phase_unit, timing.amplitudes), timing


def _notes(table: Table) -> list[str]:
    """Of the columns that a list of phases would ignore, only the remarks are still passed over."""
    notes = [note for note in table.notes if not note.startswith(UNUSED_COLUMNS)]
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
        f"{quote(name)} cannot be modelled: a table of pulses has a phase, an area, an amplitude, a duration and a"
        f" delay for each. If it is one of these, rename it, or say so with {argument('columns')}; remove it only if"
        " it does not act on the qubit"
    )


def _kind(name: str) -> str | None:
    words = words_of(name)
    kind = next((kind for kind, pattern in _KINDS.items() if re.search(rf"\b({pattern})\b", words)), None)
    return "area" if kind == "duration" and unit_in_heading(name) else kind


def _has_components(table: Table) -> bool:
    """Whether x and y stand in for the phases."""
    return set(COMPONENTS) <= dict(table.beside).keys() and set(formulas("the phase", table.columns[0])) == {"0"}


def _by_kind(table: Table) -> dict[str, Column]:
    """A column of unknown meaning might be the areas, so it is never passed over."""
    columns: dict[str, Column] = {}
    for name, numbers in table.beside:
        if _is_remark(name):
            continue
        kind = _kind(name) if describes_pulses(name) else None
        if name in COMPONENTS and _has_components(table):
            kind = "xy"[COMPONENTS.index(name)]
        if kind in ("unmodelled", "delay") and set(formulas(name, numbers)) == {"0"}:
            continue
        if kind is None or kind == "unmodelled":
            raise _unmodelled(name)
        if not numbers:
            raise InputError(f"{quote(name)} must be a list with a number for each pulse, or be removed")
        if kind in columns:
            raise InputError(f"both {quote(columns[kind].name)} and {quote(name)} give the pulses' {kind}; keep one")
        columns[kind] = Column(name, numbers)
    return columns
