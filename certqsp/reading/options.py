"""The numbers and intervals that options take."""

from numbers import Rational
from typing import Any

from flint import fmpq

from certqsp.errors import InputError, current_spelling
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.files.decoding import normalize
from certqsp.reading.messages import clip, located, quote
from certqsp.reading.objects.scalars import is_instance, read_scalar

_INFINITE = ("inf", "infinity", "oo", "∞")


def read_number(source: object, what: str) -> fmpq:
    """One exact rational. `what` names the place in errors."""
    with located(what):
        number = read_scalar(source, Allowance())
        if number.tree is not None or number.radius is not None or number.imaginary != 0:
            shown = quote(source) if isinstance(source, str) else "the value"
            raise InputError(f"{shown} is not an exact rational number, such as 1/20 or 1e-6")
        return number.value


def two_ends(source: object) -> tuple[tuple[object, object], str]:
    """The ends of "A:B" or of a pair as they are written, and what a message calls the interval."""
    ends: Any = source.split(":") if isinstance(source, str) else source
    place = f"interval {quote(source)}" if isinstance(source, str) else "interval"
    if is_instance(ends, "numpy", "ndarray"):
        ends = ends.tolist()
    if not isinstance(ends, list | tuple) or len(ends) != 2:
        pair = ", or the pair (0, 1)" if current_spelling() == "python" else ""
        raise InputError(f"{place}: expected two ends, as in 0:1 or -1/2:inf{pair}")
    return (ends[0], ends[1]), place


def read_interval(source: object) -> tuple[fmpq | None, fmpq | None]:
    """The ends of "A:B" or of a pair, with None for -inf and inf."""
    ends, place = two_ends(source)
    lower = _end(ends[0], f"{place}, lower end", "-")
    upper = _end(ends[1], f"{place}, upper end", "+")
    if lower is not None and upper is not None and lower > upper:
        raise InputError(f"{place}: the lower end {clip(str(lower))} is above the upper end {clip(str(upper))}")
    return lower, upper


def _end(end: object, place: str, side: str) -> fmpq | None:
    if end is None:
        return None
    text = "" if isinstance(end, Rational | list | tuple) else normalize(str(end)).strip().lower()
    if isinstance(end, str) and not text:
        raise InputError(f"{place}: it is empty; write {side.strip('+')}inf for no bound")
    sign = "-" if text.startswith("-") else "+"
    if text.removeprefix(sign) not in _INFINITE:
        return read_number(end, place)
    if sign != side:
        raise InputError(f"{place}: it cannot be {sign.strip('+')}inf")
    return None
