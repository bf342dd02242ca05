"""The greatest amplitude error, detuning or error in the phases at which a claim about a table holds."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import from_float
from certqsp.prove.angle_errors.answers import WHOLE_TURN
from certqsp.prove.question import Answer, Question
from certqsp.prove.tables.doubles import Array, Doubles
from certqsp.prove.widest import Bracket, Widths, widest
from certqsp.subjects.pulses import PulseProfile

DIGITS = 5  # so neighbours are within 0.01%
ROUGH_DIGITS = 3  # with errors in the phases, where proof and refutation do not meet
LEAST = fmpq(1, 10**15)
FARTHEST = 100  # that is looked at for a failure. If there is none, the claim is tried to 1.

# Heuristics, for the first failure in doubles.
MOST_ALONG = 2000
ACROSS = 65
MOST_PRODUCTS = 3 * 10**6


def widest_for_table(
    profile: PulseProfile, question: Question, option: str, settle: Callable[[PulseProfile, Question], Answer]
) -> Answer:
    """`option` is "amplitude", "detuning" or "angle_error"; the question has any range in its place."""
    if option == "angle_error":
        turn = WHOLE_TURN[profile.pulses.phase_unit]
        if not (own := settle(profile, question)).holds:
            return own
        widths, guess = Widths(LEAST, turn, ROUGH_DIGITS), Bracket(turn / 1000, turn / 1000)
        return widest(lambda width: settle(replace(profile, angle_error=width), question), widths, guess)
    place = int(profile.vary == "both" and option == "detuning")

    def attempt(width: fmpq) -> Answer:
        on = [Stretch(-width, width) if k == place else side for k, side in enumerate(question.on)]
        return settle(profile, replace(question, on=on))

    if not (at_zero := attempt(fmpq(0))).holds:
        return at_zero
    failure = _first_failure(profile, question, option, question.on[1 - place] if profile.vary == "both" else None)
    start = fmpq(1) if failure is None else from_float(failure)
    most = start if failure is None else max(2 * start, fmpq(1))
    return widest(attempt, Widths(LEAST, most, ROUGH_DIGITS if profile.angle_error else DIGITS), Bracket(start, start))


def _first_failure(profile: PulseProfile, question: Question, option: str, other: Stretch | None) -> float | None:
    table = Doubles(profile.term)
    first, last = (0.0, 0.0) if other is None else map(float, other.finite_ends)
    across = np.linspace(first, last, 1 if other is None else ACROSS)[:, None]
    count = max(16, min(MOST_ALONG, MOST_PRODUCTS // (8 * len(table.areas) * len(across))))
    low, high = question.bounds
    limits = ({} if low is None else {-1: float(1 - low)}) | ({} if high is None else {1: float(high)})

    def fails(x: Array) -> NDArray[np.bool_]:
        errors = (x, across) if option == "amplitude" else (across, x)
        misses = [table.miss(side, *errors) > limit for side, limit in limits.items() if limit < 1]
        return np.any([np.zeros((len(across), len(x)), bool), *misses], axis=(0, 1))

    widths = np.concatenate([[0], np.geomspace(1e-4, FARTHEST, count)])
    for _ in range(4):
        failing = fails(widths) | fails(-widths)
        if not failing.any():
            return None
        place = max(int(failing.argmax()), 1)
        found = widths[place]
        widths = np.linspace(widths[place - 1], found, min(count, 32))
    return float(found)
