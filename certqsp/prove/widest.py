"""The greatest half-width at which a claim holds, for any search that answers at one half-width."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from flint import fmpq

from certqsp.algebra.rationals import decimal_exponent
from certqsp.errors import present
from certqsp.prove.question import Answer

Outcome = Callable[[fmpq], bool | None]
"""Whether a claim holds at a half-width; None if that is not known. What holds at one holds at any less."""


class Widths(NamedTuple):
    """Those that are tried: the decimals of so many significant digits, from `least` to `most`."""

    least: fmpq
    most: fmpq
    digits: int

    def place(self, width: fmpq) -> int:
        """Neighbours have consecutive places."""
        width = min(max(width, self.least), self.most)
        exponent = decimal_exponent(width)
        mantissa = int((width * fmpq(10) ** (self.digits - 1 - exponent)).floor())
        first = 10 ** (self.digits - 1)
        return int(9 * first * exponent + mantissa - first)

    def at(self, place: int) -> fmpq:
        first = 10 ** (self.digits - 1)
        exponent, offset = divmod(place, 9 * first)
        return (first + offset) * fmpq(10) ** (exponent + 1 - self.digits)


class Bracket(NamedTuple):
    """The claim holds at `lower` and fails at `upper`. None stands for no such half-width."""

    lower: fmpq | None
    upper: fmpq | None


def bracket(outcome: Outcome, widths: Widths, guess: Bracket) -> Bracket:
    """As narrow as the outcomes allow. A guess that is right costs four of them at most."""
    known = cache(lambda place: outcome(widths.at(place)))
    first, last = widths.place(widths.least), widths.place(widths.most)
    held = _last_true(lambda place: known(place) is True, first, last, widths.place(guess.lower or widths.least))
    start = max(widths.place(guess.upper or widths.most) - 1, held)
    failed = _last_true(lambda place: place == held or known(place) is not False, held, last, start) + 1
    return Bracket(widths.at(held) if held >= first else None, widths.at(failed) if failed <= last else None)


def _last_true(is_true: Callable[[int], bool], first: int, last: int, start: int) -> int:
    """A place that is true and whose next is not; first - 1 and last + 1 count as true and as false.

    The steps from the start double until they pass it, and then halve.
    """
    low, high = first - 1, last + 1
    place, step = start, 1
    while high - low > 1:
        if not low < place < high:
            place = (low + high) // 2
        if is_true(place):
            low, place = place, place + step
        else:
            high, place = place, place - step
        step *= 2
    return low


def widest(attempt: Callable[[fmpq], Answer], widths: Widths, guess: Bracket) -> Answer:
    """The proof at the greatest half-width found, with the refutation at the least one under it.

    Without any such proof, it is the answer at the least half-width.
    """
    answer_at = cache(attempt)
    lower, upper = bracket(lambda width: _outcome(answer_at(width)), widths, guess)
    if lower is None:
        return answer_at(widths.least)
    proved = answer_at(lower)
    if upper is None:
        return proved
    refutation = replace(present(answer_at(upper).draft), others=())
    return replace(proved, draft=present(proved.draft).also(refutation))


def _outcome(answer: Answer) -> bool | None:
    return None if answer.draft is None or answer.reason else answer.draft.holds
