"""The readings of a list of phases, held against a claim at some points, in doubles."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from flint import fmpq

from certqsp.algebra.rationals import decimal_exponent, exact_text, from_float, round_to
from certqsp.checker.sequences.entries import ENTRIES
from certqsp.model.conversions import interval_from_checker
from certqsp.numerics.sample_points import points_on
from certqsp.prove.phase_lists.doubles import Array, as_doubles, sampled_response
from certqsp.prove.question import Question
from certqsp.subjects.phases import Phases, Rearranged
from certqsp.subjects.subject import Variant

# Heuristics: a reading that passes here is then decided exactly.
SAMPLES = 48
NOISE_PER_PHASE = 1e-15
FACTOR_DIGITS = 16
TELLING = 4  # a rescaled target must be this many times the error, or nearly any small response would meet it


class _Bands(NamedTuple):
    """The values that the claim allows at some points, widened by the noise of doubles."""

    x: Array
    lows: Array
    highs: Array

    def hold(self, values: Array) -> bool:
        return bool(((values >= self.lows) & (values <= self.highs)).all())


class IntervalScreen:
    joint = " and "

    def __init__(self, phases: Phases, question: Question, witness: fmpq) -> None:
        self.question = question
        self.numbers = as_doubles(phases)
        noise = NOISE_PER_PHASE * (len(self.numbers) + 10)
        self.at_witness = _bands(question, [witness], noise)
        self.throughout = _bands(question, [witness, *points_on(list(question.on), SAMPLES)], noise)
        self.is_blind = self.throughout.hold(sampled_response(self.numbers, phases, self.throughout.x))

    def _values(self, variant: Variant, bands: _Bands) -> Array | None:
        """None if the intervals start outside the range of its signal."""
        assert isinstance(variant, Rearranged)
        signals = interval_from_checker(ENTRIES[variant.like.entry].signals)
        if not all(signals.holds(interval.finite_ends[0]) for interval in self.question.on):
            return None
        before, after = variant.padding
        scaled = (np.array(self.numbers) * float(variant.scaling)).tolist()
        numbers = [0.0] * before + (scaled[::-1] if variant.is_backwards else scaled) + [0.0] * after
        return sampled_response(numbers, variant.like, bands.x)

    def passes(self, variant: Variant) -> bool:
        tests = (self.at_witness, self.throughout)
        return all((values := self._values(variant, bands)) is not None and bands.hold(values) for bands in tests)

    def rescaled(self, variant: Variant) -> tuple[str, Question] | None:
        target = self.question.target
        if target is None or (values := self._values(variant, self.throughout)) is None:
            return None
        factor = _target_factor(values, self.throughout)
        if factor is None or factor == 1:
            return None
        return exact_text(factor), replace(self.question, target=target.times(factor))


def _bands(question: Question, points: list[fmpq], noise: float) -> _Bands:
    bounds = [question.allowed(x) for x in points]
    lows = [-np.inf if low is None else float(low) for low, _ in bounds]
    highs = [np.inf if high is None else float(high) for _, high in bounds]
    return _Bands(np.array([float(x) for x in points]), np.array(lows) - noise, np.array(highs) + noise)


def _target_factor(values: Array, bands: _Bands) -> fmpq | None:
    """A short number c for which the values lie in bands of the same width about c times the target."""
    is_defined = np.isfinite(bands.lows)
    values, lows, highs = (array[is_defined] for array in (values, bands.lows, bands.highs))
    target = (lows + highs) / 2
    room = (highs - lows) / 2
    if not (np.abs(values) > TELLING * room).any() or not target.any():
        return None
    telling = target != 0
    ends = np.array([values - room, values + room])[:, telling] / target[telling]
    least = ends.min(axis=0).max()
    most = ends.max(axis=0).min()
    if not least <= most or least <= 0 <= most:
        return None
    middle = from_float(float(least + most) / 2)
    units = (fmpq(10) ** (decimal_exponent(middle) - places) for places in range(FACTOR_DIGITS))
    candidates = [fmpq(-1), *(round_to(middle, unit) for unit in units)]
    return next((c for c in candidates if (np.abs(values - float(c) * target) <= room).all()), None)
