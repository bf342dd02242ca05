"""From wx phases in radians to the numbers that their user gets: in a convention and a unit, as text.

A list is written either as doubles, each with all its digits, so that the text and the double are one number; or as
decimals with a given number of places.
"""

from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from flint import arb, ctx, fmpq
from gmpy2 import mpz

from certqsp.algebra.rationals import BITS_PER_DIGIT, fixed_text, midpoint, round_to, with_point
from certqsp.checker.sequences.conventions import UNITS
from certqsp.subjects.phases import Phases

BINARY_PLACES = 72  # a double is rounded to these, which keeps a tiny one short; 2^17 such roundings are below 1e-16
GUARD_BITS = 128


class PhaseForm(NamedTuple):
    """How a list is to be read."""

    convention: str
    entry: str
    unit: str

    def phases(self, texts: tuple[str, ...]) -> Phases:
        return Phases(texts, self.convention, self.entry, self.unit)


def places_for(digits: int, degree: int) -> int:
    """The roundings of all the phases add up."""
    return digits + len(str(max(degree, 0) + 1))


def _unchanged(wx: list[arb]) -> list[arb]:
    return wx


def _negated_with_turned_ends(wx: list[arb]) -> list[arb]:
    """Negation conjugates U00, and π/4 at each end multiplies it by i."""
    turned = [-phase for phase in wx]
    turned[0] += arb.pi() / 4
    turned[-1] += arb.pi() / 4
    return turned


def _reflection(wx: list[arb]) -> list[arb]:
    """Each signal takes π/4 from both its neighbours, and gives π/2 to the first phase."""
    steps = len(wx) - 1
    if steps == 0:
        return wx
    quarter_turn = arb.pi() / 2
    eighths = (2 * steps + 3) % 8 - 4  # 2 steps - 1 of them, less whole turns
    first = wx[0] + quarter_turn * eighths / 2
    return [first, *(phase - quarter_turn for phase in wx[1:-1]), wx[-1] - quarter_turn / 2]


def _sarkar_yoder(wx: list[arb]) -> list[arb]:
    return [-2 * phase for phase in reversed(wx)]


def _reflection_for_transition(wx: list[arb]) -> list[arb]:
    quarter_turn = arb.pi() / 2
    return [wx[0], *(phase - quarter_turn for phase in wx[1:-1]), *wx[1:][-1:]]


def _pulse_for_transition(wx: list[arb]) -> list[arb]:
    return [2 * total for total in accumulate([arb(0), *wx[-2:0:-1]])]


Conversion = Callable[[list[arb]], list[arb]]

FROM_IMAGINARY: dict[str, Conversion] = {"real": _negated_with_turned_ends, "imag": _unchanged}
"""For each entry, from a wx list to one whose entry is the first one's Im U00."""

SAME_AMPLITUDE: dict[str, Conversion] = {"wx": _unchanged, "reflection": _reflection, "sarkar-yoder": _sarkar_yoder}
"""For each convention that can have any U00, from a wx list. Pulses cannot: theirs is 1 at x = 1."""


class _SameTransition(NamedTuple):
    """The outer wx phases, and a turn by π, do not affect the transition probability."""

    rewrite: Conversion
    is_centred: bool
    """Whether the phases are written from -π to π, rather than from 0 to 2π."""


SAME_TRANSITION = {
    "wx": _SameTransition(_unchanged, is_centred=True),
    "reflection": _SameTransition(_reflection_for_transition, is_centred=True),
    "sarkar-yoder": _SameTransition(_sarkar_yoder, is_centred=False),
    "pulse": _SameTransition(_pulse_for_transition, is_centred=False),
}


def _radians_in(unit: str) -> arb:
    return UNITS[unit].to_radians([arb(1)], arb.pi())[0]


def for_amplitude(wx: Iterable[arb | float], form: PhaseForm, places: int) -> list[arb]:
    """Phases, good to that many places, whose entry is the list's Im U00."""
    with ctx.workprec(BITS_PER_DIGIT * places + GUARD_BITS):
        angles = SAME_AMPLITUDE[form.convention](FROM_IMAGINARY[form.entry](list(map(arb, wx))))
        size = _radians_in(form.unit)
        return angles if size == 1 else [angle / size for angle in angles]


def for_transition(wx: list[arb], form: PhaseForm, places: int) -> list[arb]:
    """Phases with the list's transition probability, within one turn, rounded to that many places."""
    row = SAME_TRANSITION[form.convention]
    last_place = fmpq(10) ** -places
    with ctx.workprec(BITS_PER_DIGIT * places + GUARD_BITS):
        size = _radians_in(form.unit)
        turn = midpoint(abs(2 * arb.pi() / size))
        low = -turn / 2 if row.is_centred else -last_place / 2
        angles = (midpoint(angle / size) for angle in row.rewrite(wx))
        return [arb(round_to(angle - turn * ((angle - low) / turn).floor(), last_place)) for angle in angles]


def as_doubles(angles: Iterable[arb]) -> tuple[str, ...]:
    """The exact decimals of the nearest doubles."""
    scale = 2.0**BINARY_PLACES
    unit = mpz(5) ** BINARY_PLACES  # 1/scale, in decimal places

    @cache  # a symmetric list has each twice
    def text(double: float) -> str:
        return with_point(str(round(double * scale) * unit), BINARY_PLACES).rstrip("0").rstrip(".")

    return tuple(map(text, map(float, angles)))


def as_decimals(angles: Iterable[arb], places: int) -> tuple[str, ...]:
    last_place = fmpq(10) ** -places
    return tuple(fixed_text(round_to(midpoint(angle), last_place), places) for angle in angles)


def nearest_doubles(decimals: Iterable[str]) -> tuple[str, ...]:
    """Exactly what a program reads from these texts."""
    return tuple(f"{Decimal(float(text)):f}" for text in decimals)
