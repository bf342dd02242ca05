"""A gate, and a range of errors, as a user gives them."""

import re

from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import short_text
from certqsp.arguments.polynomial import Source
from certqsp.checker.pulses.tables import GATES
from certqsp.errors import InputError, argument
from certqsp.model.pulse_tables import Gate
from certqsp.reading import read_number
from certqsp.reading.messages import located, quote
from certqsp.reading.objects.scalars import is_instance
from certqsp.reading.options import two_ends
from certqsp.reading.pulses.notation import in_notation

FARTHEST = 10**9  # of an amplitude error or a detuning
_IN_DEGREES = re.compile(r"(.*?) ?(?:°|deg|degrees?)")


def read_gate(gate: object, what: str | None = None) -> Gate:
    """`what` names the place in errors."""
    from certqsp.arguments.pulse_table import read_pulses

    with located(what or argument("gate")):
        if isinstance(gate, str) and gate.strip().upper() in GATES:
            return gate.strip().upper()
        if not gate or in_notation(gate) is None:
            shown = quote(gate) if isinstance(gate, str) else "the value"
            raise InputError(f"{shown} is not {', '.join(GATES)}, or pulses in degrees such as 90(0) or 90y 180x")
        return read_pulses(Source(gate, convention="pulse", vary="amplitude"))[0]


def without_degrees(given: object) -> tuple[object, bool]:
    """An angle without its sign of degrees, and whether it had one."""
    found = _IN_DEGREES.fullmatch(given.strip()) if isinstance(given, str) else None
    return (found[1], True) if found else (given, False)


def read_share(given: object, what: str) -> fmpq:
    """A number, or a percentage."""
    if isinstance(given, str) and given.strip().endswith("%"):
        return read_number(given.strip().removesuffix("%"), what) / 100
    return read_number(given, what)


def about_nominal(given: object) -> str | None:
    """A warning, if a range of amplitude errors looks like one of the Rabi frequency itself."""
    if given is None or str(given).strip() == "max":
        return None
    low, high = read_range(given, "amplitude").finite_ends
    if not 0 < low < 1 < high:
        return None
    meant = argument("amplitude", f"{short_text(100 * (low - 1))}%:{short_text(100 * (high - 1))}%")
    return f"an error of 100% is twice the nominal Rabi frequency; for a range about the nominal one, give {meant}"


def read_range(given: object, option: str) -> Stretch:
    """A:B, a pair or a half-width, for the option "amplitude" or "detuning"."""
    what = argument(option)
    is_pair = isinstance(given, list | tuple) or (
        is_instance(given, "numpy", "ndarray") and getattr(given, "shape", None)
    )
    if is_pair or (isinstance(given, str) and ":" in given):
        with located(what):
            ends, _ = two_ends(given)
        low, high = (read_share(end, what) for end in ends)
        in_percent = [str(end).strip().endswith("%") for end, value in zip(ends, (low, high)) if value]
        if any(in_percent) and not all(in_percent):
            raise InputError(f"{what}: only one end is in percent; write both so, as in -5%:10%")
        if low > high:
            raise InputError(f"{what}: the lower end is above the upper end")
    else:
        high = read_share(given.strip().removeprefix("±") if isinstance(given, str) else given, what)
        low = -high
        if high < 0:
            raise InputError(f"{what}: a half-width must not be negative; a range is written A:B")
        if option == "amplitude" and high > 1 and "%" not in str(given):
            raise InputError(f"{what}: a half-width above 1 is over 100%; for percent write {given}%, or else give A:B")
    if max(-low, high) > FARTHEST:
        raise InputError(f"{what}: the range must lie within ±{FARTHEST:.0e}")
    return Stretch(low, high)
