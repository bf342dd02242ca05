"""The segments that Q-CTRL's Open Controls exports, as CSV or JSON, in cylindrical or Cartesian coordinates.

A segment lasts `duration` under H = (Ω (X cos φ + Y sin φ) + Δ Z)/2. The file gives Ω, or its two components, as a
share of `maximum_rabi_rate`; that and the `detuning` Δ are angular frequencies.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from flint import fmpq

from certqsp.algebra.expression import Expression
from certqsp.errors import InputError
from certqsp.model.pulse_tables import Pulses
from certqsp.reading.accounting import accounted, unread_keys
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.literals import Number
from certqsp.reading.messages import located, quote, quote_all
from certqsp.reading.names import INDEX_ROLES, role, words_of
from certqsp.reading.objects.containers import read_object
from certqsp.reading.objects.numpy_arrays import read_stored
from certqsp.reading.pulses.arithmetic import direction, enclosure, formulas, greatest, modulus, over, rationals, times
from certqsp.reading.statements import with_statements
from certqsp.reading.table import Content, Group, Part, Stored, Table

_SCALE = "maximum_rabi_rate"
_CYLINDRICAL = {_SCALE, "duration", "detuning", "rabi_rate", "azimuthal_angle"}
_CARTESIAN = {_SCALE, "duration", "detuning", "amplitude_x", "amplitude_y"}
_ROUNDING = fmpq(1, 10**9)  # a greatest rate that is this near to the stated one is that one, rounded

Columns = dict[str, Sequence[Number]]


def _key(name: str) -> str:
    """Versions differ in the plural."""
    return words_of(name).replace(" ", "_").removesuffix("s")


def _keys(content: Content) -> set[str]:
    names: Iterable[str] = ()
    if isinstance(content, Group):
        names = content.members
    elif isinstance(content, Table):
        names = content.header
    return set(map(_key, names))


def has_segments(content: Content) -> bool:
    return _SCALE in _keys(content)


def is_cartesian(content: Content) -> bool:
    return has_segments(content) and bool(_keys(content) & (_CARTESIAN - _CYLINDRICAL))


def read_segments(content: Content) -> Pulses:
    columns = _columns(content)
    scales = set(rationals(_SCALE, columns[_SCALE]))
    if len(scales) > 1 or min(scales) <= 0:
        raise InputError(f"{quote(_SCALE)} must be one positive number for all the pulses")
    durations = rationals("duration", columns["duration"])
    if min(durations) < 0:
        raise InputError(f"pulse {durations.index(min(durations)) + 1} has a negative duration")
    rates, phases = _in_polar_form(columns)
    peak = greatest(rates)
    if enclosure(peak) > 1 + _ROUNDING:
        raise InputError(f"the pulses' rates must be shares of {quote(_SCALE)}, but one is above 1")
    if enclosure(peak) > 1 - _ROUNDING:
        peak = "1"
    rabi_frequency = times(str(min(scales)), peak)
    return Pulses(
        areas=tuple(times(str(duration), rabi_frequency) for duration in durations),
        area_unit="radians",
        phases=tuple(phases),
        phase_unit="radians",
        amplitudes=tuple(over(rate, peak) for rate in rates),
        detunings=tuple(over(detuning, rabi_frequency) for detuning in formulas("detuning", columns["detuning"])),
    )


def notes_on_the_rest(content: Content) -> tuple[str, ...]:
    """Name what is no column of the segments. It may not give them another unit or convention."""
    assert isinstance(content, Table | Group)
    if isinstance(content, Group):
        used = [name for name in content.members if _key(name) in _CYLINDRICAL | _CARTESIAN]
        rest = Table([], passed_over=(*content.passed_over, *unread_keys(content.members, used)))
        rest = with_statements(rest, [content.members], "phases")[0]
    else:
        parts = [Part(quote(name)) for name in content.header if _key(name) not in _CYLINDRICAL | _CARTESIAN]
        rest = replace(content, notes=(), passed_over=(*content.passed_over, *parts))
    rest = accounted(rest, of_phases=True)
    for key, own in (("unit", "radians"), ("convention", "pulse")):
        if (stated := dict(rest.stated).get(key, own)) != own:
            raise InputError(f"it states the {key} {quote(stated)}, but Open Controls' is {own}")
    return rest.notes


def _columns(content: Content) -> Columns:
    """Those of one layout, all of one length."""
    expected = _CARTESIAN if is_cartesian(content) else _CYLINDRICAL
    columns: Columns = {}
    for name, column in _named_lists(content):
        if _key(name) in expected and _key(name) not in columns:
            columns[_key(name)] = column
        elif role(name) not in ("remark", *INDEX_ROLES) and _key(name) != "name":
            raise InputError(f"{quote(name)} has no meaning beside the other columns of Open Controls' pulses")
    if missing := sorted(expected - columns.keys()):
        raise InputError(f"Open Controls' pulses need {quote_all(missing)} too")
    count = len(columns["duration"])
    if count == 0:
        raise InputError("there are no pulses")
    for key, column in columns.items():
        if len(column) != count and not (key == _SCALE and len(column) == 1):
            raise InputError(f"{quote(key)} has {len(column)} entries, but there are {count} durations of pulses")
    return columns


def _named_lists(content: Content) -> Iterable[tuple[str, Sequence[Number]]]:
    if isinstance(content, Table):
        yield from zip(content.header, content.columns)
        yield from content.beside
    if not isinstance(content, Group):
        return
    budget = Allowance()
    for name, member in content.members.items():
        if _key(name) == "name" or role(name) == "remark" or _key(name) == "convention":
            continue
        with located(quote(name)):
            found = read_object([member] if isinstance(member, str) else member, budget)
            table = read_stored(found, budget) if isinstance(found, Stored) else found
            if not isinstance(table, Table) or len(table.columns) != 1:
                raise InputError("expected a flat list of numbers")
        yield name, table.columns[0]


def _in_polar_form(columns: Columns) -> tuple[Sequence[Expression], Sequence[Expression]]:
    """The rates and the phases."""
    if "rabi_rate" in columns:
        rates = rationals("rabi_rate", columns["rabi_rate"])
        if min(rates) < 0:
            raise InputError(f"pulse {rates.index(min(rates)) + 1} has a negative Rabi rate")
        return list(map(str, rates)), formulas("azimuthal_angle", columns["azimuthal_angle"])
    xs = rationals("amplitude_x", columns["amplitude_x"])
    ys = rationals("amplitude_y", columns["amplitude_y"])
    return list(map(modulus, xs, ys)), list(map(direction, xs, ys))
