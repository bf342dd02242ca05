"""How long and how strong each pulse is: from its own area, or from a share of a shape's."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, arb, fmpq

from certqsp.algebra.expression import Expression
from certqsp.checker.pulses.tables import PULSE_UNITS
from certqsp.errors import InputError, argument
from certqsp.reading.literals import Number
from certqsp.reading.messages import quote
from certqsp.reading.names import words_of
from certqsp.reading.pulses.arithmetic import as_rational, enclosure, formulas, greatest, over, rationals, times

SCALE_DIGITS = 30  # of an irrational sum over the slices; as a formula, every area would repeat all its terms
_CANCELLED = arb(10) ** -6  # a net flip angle below this share of the area is the rounding of the file


class Column(NamedTuple):
    name: str
    numbers: Sequence[Number]


class Total(NamedTuple):
    """The size of a shape."""

    option: str
    """"area" for the sum of the slices' areas, or "flip" for their sum as vectors."""
    angle: Expression
    unit: str | None


class Timing(NamedTuple):
    areas: tuple[Expression, ...]
    """At full amplitude."""
    amplitudes: tuple[Expression, ...]
    words: str
    speed: Expression | None = None
    """The area that full amplitude gives in one unit of the durations, if there are any."""


def _positive(column: Column) -> list[fmpq]:
    numbers = rationals(*column)
    if min(numbers) <= 0:
        raise InputError(f"{quote(column.name)} of pulse {numbers.index(min(numbers)) + 1} must be positive")
    return numbers


def with_areas(columns: dict[str, Column]) -> Timing:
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
        return Timing(full_areas, tuple(over(speed, fastest) for speed in speeds), words, fastest)
    return Timing(areas, (), words)


def with_total(
    total: Total, rates: Sequence[Expression], phases: Sequence[Expression], phase_unit: str, lengths: Column | None
) -> Timing:
    """A slice's share is its amplitude times its duration."""
    if not enclosure(total.angle) > 0:
        raise InputError(f"{argument(total.option)} must be positive")
    durations = [fmpq(1)] * len(rates) if lengths is None else _positive(lengths)
    peak = greatest([_size(rate) for rate in rates])
    amplitudes = tuple(over(rate, peak) for rate in rates)
    shares = [times(amplitude, str(duration)) for amplitude, duration in zip(amplitudes, durations)]
    weight, is_exact = _sum(list(map(_size, shares))) if total.option == "area" else _net(shares, phases, phase_unit)
    areas = tuple(times(total.angle, str(duration / weight)) for duration in durations)
    shown = total.angle if isinstance(total.angle, str) else "the given formula"
    words = f"areas that add up to {shown}," if total.option == "area" else f"a net flip angle of {shown},"
    if not is_exact:
        words += f" to {SCALE_DIGITS} digits,"
    speed = None if lengths is None else times(total.angle, str(1 / weight))
    return Timing(areas, amplitudes, words, speed)


def _size(share: Expression) -> Expression:
    """One that is irrational is a modulus already."""
    number = as_rational(share)
    return share if number is None else str(abs(number))


def _sum(terms: Sequence[Expression]) -> tuple[fmpq, bool]:
    """Its modulus, and whether that is exact."""
    numbers = [number for term in terms if (number := as_rational(term)) is not None]
    if len(numbers) == len(terms):
        return abs(sum(numbers, fmpq(0))), True
    return _rounded(abs(sum(map(enclosure, terms), arb(0)))), False


def _net(shares: Sequence[Expression], phases: Sequence[Expression], unit: str) -> tuple[fmpq, bool]:
    """The modulus of the sum of the shares as vectors, and whether it is exact."""
    angles = PULSE_UNITS[unit].to_radians(list(map(enclosure, phases)), arb.pi())
    sizes = list(map(enclosure, shares))
    net = abs(sum((size * acb(0, angle).exp() for size, angle in zip(sizes, angles)), acb(0)))
    if not net > _CANCELLED * sum(map(abs, sizes), arb(0)):
        raise InputError(f"the slices cancel, so they have no net flip angle; give their sum as {argument('area')}")
    signs = [_sign(phase, phases[0], unit) for phase in phases]
    if None in signs:
        return _rounded(net), False
    return _sum([times(share, str(sign)) for share, sign in zip(shares, signs)])


def _sign(phase: Expression, first: Expression, unit: str) -> int | None:
    """1 or -1 if the phase is plainly that of the first slice or its opposite."""
    if phase == first:
        return 1
    own, other = as_rational(phase), as_rational(first)
    if own is None or other is None or unit == "radians":
        return None
    half_turns = (own - other) / (180 if unit == "degrees" else 1)
    return (-1 if half_turns.p % 2 else 1) if half_turns.q == 1 else None


def _rounded(number: arb) -> fmpq:
    """Of a positive number."""
    places = SCALE_DIGITS - int(float(number.log_base(10).mid().floor()))
    scale = fmpq(10) ** places
    mantissa, exponent = (number * scale + 0.5).mid().man_exp()
    return (mantissa * fmpq(2) ** int(exponent)).floor() / scale
