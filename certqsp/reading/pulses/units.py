"""The unit of a column of areas or of phases. It is read off the table or given by its user, never guessed."""

from collections.abc import Sequence

from flint import arb

from certqsp.algebra.expression import Expression
from certqsp.errors import InputError, argument
from certqsp.reading.messages import quote
from certqsp.reading.names import UNIT_WORDS, unit_in, words_of
from certqsp.reading.patterns import deferred
from certqsp.reading.pulses.arithmetic import as_rational, enclosure, over, times

_WORDS = UNIT_WORDS | {"pi": "pi", "π": "pi"}
_OTHER_UNITS = deferred(r"\b(2 ?(pi|π)|turns?|cycles?|rev|revs|revolutions?|mrad|gon|grad)\b")
_HALF_TURN = {"degrees": "180", "radians": "pi", "pi": "1"}
_FINEST_SHARE = 5040  # a multiple of π over this is taken to be written in radians
_FEW_RADIANS = 7  # just above a whole turn
_MANY_RADIANS = 13  # just above two turns
_EXACTLY = arb(2) ** -100
_TO_FOUR_DIGITS = arb(2) ** -12


def unit_in_heading(name: str) -> str | None:
    words = words_of(name)
    if _OTHER_UNITS.search(words):
        raise InputError(f"the unit in {quote(name)} is unknown; the angles of pulses are in degrees, radians or π")
    return unit_in(name) or _WORDS.get(words.rpartition(" ")[2])


def converted(angle: Expression, unit: str, to: str) -> Expression:
    return times(angle, over(_HALF_TURN[to], _HALF_TURN[unit]))


def _is_multiple(angle: arb, of: arb, within: arb) -> bool:
    """Whether it is one, other than 0."""
    ratio = angle / of
    nearest = (ratio.mid() + 0.5).floor()
    return bool(nearest != 0 and abs(ratio - nearest) < within)


def shows_radians(areas: Sequence[Expression]) -> bool:
    """Whether an area is written with a share of π, or has the digits of a few quarter turns."""
    for area in dict.fromkeys(areas):
        if _has_share_of_pi(area):
            return True
        number = as_rational(area)
        if number is not None and number < _FEW_RADIANS and _is_multiple(arb(number), arb.pi() / 2, _TO_FOUR_DIGITS):
            return True
    return False


def unit_of_total(option: str, angle: Expression, phases: Sequence[Expression]) -> str:
    """Where nothing states it: radians, if the angle shows them, or is small and no phase leaves them in doubt."""
    if shows_radians([angle]):
        return "radians"
    if enclosure(angle) < _FEW_RADIANS and (not phases or shows_radians(phases)):
        return "radians"
    if phases and not shows_radians(phases):
        raise unknown_unit("areas")
    written = angle if isinstance(angle, str) else "180"
    raise InputError(
        f"the unit of {argument(option)} is not stated; for degrees, give {argument(option, written + 'deg')},"
        f" and for radians, {argument('unit', 'radians')}"
    )


def looks_like_degrees(phases: Sequence[Expression]) -> bool:
    """Whether all have at most two decimals, and one would be several turns in radians."""
    numbers = [number for phase in phases if (number := as_rational(phase)) is not None and 100 % number.q == 0]
    return len(numbers) == len(phases) and any(abs(number) > _MANY_RADIANS for number in numbers)


def _has_share_of_pi(angle: Expression) -> bool:
    """Whether it is a rational multiple of π, or a sum with such a term."""
    if as_rational(angle) is not None:
        return False
    if angle[0] == "+" and any(map(_has_share_of_pi, angle[1:])):
        return True
    return _is_multiple(enclosure(angle), arb.pi() / _FINEST_SHARE, _EXACTLY)


def check_unit(what: str, angles: Sequence[Expression], unit: str) -> None:
    """Refuse π/2 degrees."""
    if unit == "radians":
        return
    for k, angle in enumerate(angles, 1):
        if _has_share_of_pi(angle):
            raise InputError(f"the {what} of pulse {k} has a multiple of π, as if in radians, but its unit is {unit}")


def unknown_unit(what: str) -> InputError:
    return InputError(
        f"the unit of the pulses' {what} is not stated; give {argument('unit', 'degrees')}, radians or pi,"
        ' or name it in the header, as in "area (deg)"'
    )
