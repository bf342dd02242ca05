"""Other ways to read a list of phases, in which it may meet a claim that it misses as given."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
from flint import fmpq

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
PADDINGS = {
    "": (0, 0),
    "a 0 added at each end": (1, 1),
    "a 0 added at the start": (1, 0),
    "a 0 added at the end": (0, 1),
}


def other_readings(phases: Phases, conditions: Conditions, witness: fmpq) -> Iterator[tuple[Phases, str]]:
    """The readings that meet the conditions at some points, in doubles; those with the fewest changes first."""
    regions = [region for region, _ in conditions.regions]
    numbers = as_doubles(phases)
    stages = [_bands(conditions, points) for points in ([witness], points_on(regions, SAMPLES))]
    units = [phases.unit, *(unit for unit in UNITS if unit != phases.unit)]
    candidates = []
    for convention, entry, unit, backwards, padding in product(CONVENTIONS, ENTRIES, units, (False, True), PADDINGS):
        settings = {"convention": convention, "entry": entry, "unit": unit}
        changes = [argument(key, value) for key, value in settings.items() if value != getattr(phases, key)]
        if backwards:
            changes.append("the order reversed")
        if padding:
            changes.append(padding)
        signals = interval_from_checker(ENTRIES[entry].signals)
        in_domain = all(signals.holds(region.finite_ends[0]) for region in regions)
        can_be_reduced = CONVENTIONS[convention] is WX or not phases.reduced
        plausible = unit == phases.unit or len(changes) == 1  # a wrong unit is taken to be the only slip
        if changes and in_domain and can_be_reduced and plausible:
            like = replace(phases, convention=convention, entry=entry, unit=unit)
            candidates.append((changes, like, backwards, padding))
    told: list[set[str]] = []
    for changes, like, backwards, padding in sorted(candidates, key=lambda candidate: len(candidate[0])):
        before, after = PADDINGS[padding]
        order = -1 if backwards else 1
        variant = [0.0] * before + numbers[::order] + [0.0] * after
        if not any(known <= set(changes) for known in told) and all(_meets(variant, like, *stage) for stage in stages):
            told.append(set(changes))
            values = ("0",) * before + phases.values[::order] + ("0",) * after
            yield replace(like, values=values, radii=None), " and ".join(changes)


def _bands(conditions: Conditions, points: list[fmpq]) -> list[Array]:
    bounds = [conditions.allowed(x) for x in points]
    lows = [-np.inf if low is None else float(low) for low, _ in bounds]
    highs = [np.inf if high is None else float(high) for _, high in bounds]
    return [np.array([float(x) for x in points]), np.array(lows), np.array(highs)]


def _meets(numbers: list[float], like: Phases, x: Array, lows: Array, highs: Array) -> bool:
    values = sampled_response(numbers, like, x)
    noise = NOISE_PER_PHASE * (len(numbers) + 10)
    return bool(((values >= lows - noise) & (values <= highs + noise)).all())
