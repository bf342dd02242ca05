"""A column of delays. Each is free evolution, which a table states as a pulse of amplitude 0."""

import re

from flint import fmpq

from certqsp.algebra.expression import Expression
from certqsp.checker.pulses.tables import PULSE_UNITS
from certqsp.errors import InputError
from certqsp.model.pulse_tables import Pulses
from certqsp.reading.messages import quote
from certqsp.reading.names import words_of
from certqsp.reading.pulses.arithmetic import enclosure, formulas, times
from certqsp.reading.pulses.timing import Column
from certqsp.reading.pulses.units import converted, unit_in_heading

_SECONDS = {
    word: fmpq(1, 1000**k)
    for k, words in enumerate(("s sec seconds", "ms msec", "us µs μs usec", "ns nsec", "ps"))
    for word in words.split()
}
_BEFORE = re.compile(r"\b(before|pre|preceding)\b")
_PLAIN = re.compile(r"\b(delays?|after|post|following|time|pulse|in|of|units?|durations?|lengths?|widths?|dt)\b")


def with_delays(
    pulses: Pulses, delays: Column, durations: Column | None, speed: Expression | None, on_resonance: bool
) -> tuple[Pulses, str]:
    """The pulses with a delay after each, and how that was read. `speed` is the area in one unit of the durations."""
    lengths = formulas(*delays)
    for k, length in enumerate(lengths, 1):
        if enclosure(length) < 0:
            raise InputError(f"{quote(delays.name)} of pulse {k} is negative")
    try:
        scale, measure = _scale(delays.name, durations, speed, pulses.area_unit)
    except InputError:
        if on_resonance:
            return pulses, f"{quote(delays.name)} left out, as a delay does nothing on resonance"
        raise
    is_before = bool(_BEFORE.search(words_of(delays.name)))
    rows = []
    amplitudes = pulses.amplitudes or ("1",) * len(lengths)
    for pulse, length in zip(zip(pulses.areas, pulses.phases, amplitudes), lengths):
        free = [] if length == "0" else [(times(length, scale), "0", "0")]
        rows += [*free, pulse] if is_before else [pulse, *free]
    areas, phases, amplitudes = zip(*rows)
    words = f"a delay {'before' if is_before else 'after'} each pulse, {measure}"
    return Pulses(areas, pulses.area_unit, phases, pulses.phase_unit, amplitudes), words


def _scale(name: str, durations: Column | None, speed: Expression | None, area_unit: str) -> tuple[Expression, str]:
    """The area that full amplitude would give in one unit of the delays, and that unit in words."""
    if unit := unit_in_heading(name):
        return converted("1", unit, area_unit), f"as the area of a full pulse of its length, {PULSE_UNITS[unit].words}"
    if durations is None or speed is None:
        raise InputError(
            f"nothing says how long {quote(name)} is beside a pulse; add a column of durations in the same unit,"
            ' or give each delay as the area of a full pulse of its length, under "delay (deg)"'
        )
    own, other = _unit_of_time(name), _unit_of_time(durations.name)
    if own == other:
        return speed, "in the unit of the durations"
    if own not in _SECONDS or other not in _SECONDS:
        raise InputError(
            f'{quote(name)} and {quote(durations.name)} may differ in unit; name both, as in "duration (us)"'
            ' and "delay (ms)"'
        )
    return times(speed, str(_SECONDS[own] / _SECONDS[other])), f"in {own}"


def _unit_of_time(name: str) -> str:
    """Whatever else the name says."""
    return " ".join(_BEFORE.sub("", _PLAIN.sub("", words_of(name))).split())
