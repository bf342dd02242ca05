"""Other ways to read a list of phases, or its target, in which it may meet a claim that it misses as given."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
from flint import fmpq

from certqsp.algebra.rationals import decimal_exponent, exact_text, from_float, round_to
from certqsp.errors import argument
from certqsp.model.bridge import CONVENTIONS, ENTRIES, UNITS, WX
from certqsp.model.conversions import interval_from_checker
from certqsp.model.phase_lists import Phases
from certqsp.numerics.sample_points import points_on
from certqsp.prove.conditions import Conditions
from certqsp.prove.phase_lists.doubles import Array, as_doubles, sampled_response

# Heuristics: a reading that passes here is then decided exactly.
SAMPLES = 48
NOISE_PER_PHASE = 1e-15
FACTOR_DIGITS = 16
TELLING = 4  # a rescaled target must be this many times the error, or nearly any small response would meet it

ONE = fmpq(1)
PADDINGS = {
    "": (0, 0),
    "a 0 added at each end": (1, 1),
    "a 0 added at the start": (1, 0),
    "a 0 added at the end": (0, 1),
}
SCALINGS = {"": ONE, "the phases halved": fmpq(1, 2), "the phases doubled": fmpq(2)}


class Reading(NamedTuple):
    phases: Phases
    target_factor: fmpq
    words: str


class _Variant(NamedTuple):
    """The same numbers with other settings, and perhaps rearranged."""

    changes: list[str]
    like: Phases
    is_backwards: bool
    padding: tuple[int, int]
    scaling: fmpq

    def doubles(self, numbers: list[float]) -> list[float]:
        before, after = self.padding
        scaled = (np.array(numbers) * float(self.scaling)).tolist()
        return [0.0] * before + (scaled[::-1] if self.is_backwards else scaled) + [0.0] * after

    def phases(self) -> Phases:
        before, after = self.padding
        values = self.like.values[::-1] if self.is_backwards else self.like.values
        if self.scaling != 1:
            values = tuple(("*", str(self.scaling), value) for value in values)
        return replace(self.like, values=("0",) * before + values + ("0",) * after, radii=None)


class _Bands(NamedTuple):
    """The values that the conditions allow at some points, widened by the noise of doubles."""

    x: Array
    lows: Array
    highs: Array

    def hold(self, values: Array) -> bool:
        return bool(((values >= self.lows) & (values <= self.highs)).all())


def other_readings(phases: Phases, conditions: Conditions, witness: fmpq) -> Iterator[Reading]:
    """The readings that meet the conditions at some points, in doubles; those with the fewest changes first."""
    numbers = as_doubles(phases)
    noise = NOISE_PER_PHASE * (len(numbers) + 10)
    at_witness = _bands(conditions, [witness], noise)
    throughout = _bands(conditions, [witness, *points_on([on for on, _ in conditions.regions], SAMPLES)], noise)
    variants = sorted(_variants(phases, conditions), key=lambda variant: len(variant.changes))

    def response(variant: _Variant, bands: _Bands) -> Array:
        return sampled_response(variant.doubles(numbers), variant.like, bands.x)

    if throughout.hold(sampled_response(numbers, phases, throughout.x)):
        return  # the miss is too small for doubles, so they cannot tell a better reading from this one

    told: list[set[str]] = []
    for variant in variants:
        if not variant.changes or any(known <= set(variant.changes) for known in told):
            continue
        if all(bands.hold(response(variant, bands)) for bands in (at_witness, throughout)):
            told.append(set(variant.changes))
            yield Reading(variant.phases(), ONE, " and ".join(variant.changes))
    if conditions.target is None:
        return
    for variant in variants:
        if len(variant.changes) > 1 or (variant.changes and told):
            return
        factor = _target_factor(response(variant, throughout), throughout)
        if factor is not None and factor != 1:
            told.append(set(variant.changes))
            change = "the target negated" if factor == -1 else f"the target multiplied by {exact_text(factor)}"
            yield Reading(variant.phases(), factor, " and ".join([*variant.changes, change]))


def _variants(phases: Phases, conditions: Conditions) -> Iterator[_Variant]:
    starts = [region.finite_ends[0] for region, _ in conditions.regions]
    choices = product(CONVENTIONS, ENTRIES, UNITS, (False, True), PADDINGS, SCALINGS)
    for convention, entry, unit, is_backwards, padding, scaling in choices:
        settings = {"convention": convention, "entry": entry, "unit": unit}
        changes = [argument(key, value) for key, value in settings.items() if value != getattr(phases, key)]
        if is_backwards:
            changes.append("the order reversed")
        changes += filter(None, (padding, scaling))
        if unit != phases.unit and len(changes) > 1:  # a wrong unit is taken to be the only slip
            continue
        if scaling and len(changes) > 2:
            continue
        in_domain = all(map(interval_from_checker(ENTRIES[entry].signals).holds, starts))
        if in_domain and (CONVENTIONS[convention] is WX or not phases.reduced):
            like = replace(phases, convention=convention, entry=entry, unit=unit)
            yield _Variant(changes, like, is_backwards, PADDINGS[padding], SCALINGS[scaling])


def _bands(conditions: Conditions, points: list[fmpq], noise: float) -> _Bands:
    bounds = [conditions.allowed(x) for x in points]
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
    candidates = [-ONE, *(round_to(middle, unit) for unit in units)]
    return next((c for c in candidates if (np.abs(values - float(c) * target) <= room).all()), None)
