"""Other lists than the one given that may meet a claim: within its printed digits, or read another way."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
from flint import fmpq

from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import decimal_exponent, exact_text
from certqsp.checker.conventions import CONVENTIONS, UNITS
from certqsp.checker.entries import ENTRIES
from certqsp.checker.subject import Curve
from certqsp.errors import argument
from certqsp.model.claims import Claim
from certqsp.model.conversions import stated
from certqsp.model.draft import Draft
from certqsp.prove.conditions import Conditions
from certqsp.prove.grids import chebyshev_points
from certqsp.prove.long_series import bounds_at
from certqsp.prove.programs import widest_margin
from certqsp.sequences.doubles import as_doubles, sampled_response
from certqsp.sequences.lists import Phases

MAX_ADJUSTED = 300
PADDINGS = {
    "": (0, 0),
    "a 0 added at each end": (1, 1),
    "a 0 added at the start": (1, 0),
    "a 0 added at the end": (0, 1),
}


def other_readings(phases: Phases, conditions: Conditions, witness: fmpq) -> Iterator[tuple[Phases, str]]:
    """The readings that meet the conditions at some points, in doubles; those with the fewest changes first."""
    regions, numbers = [region for region, _ in conditions.regions], as_doubles(phases)
    stages = [_bands(conditions, points) for points in ([witness], _points(regions, 48))]
    units = [phases.unit, *(unit for unit in UNITS if unit != phases.unit)]
    candidates = []
    for convention, entry, unit, backwards, padding in product(CONVENTIONS, ENTRIES, units, (False, True), PADDINGS):
        settings = {"convention": convention, "entry": entry, "unit": unit}
        changes = [argument(key, value) for key, value in settings.items() if value != getattr(phases, key)]
        changes += ["the order reversed"] * backwards + [padding] * bool(padding)
        fits = entry != "transition" or all(region.finite_ends[0] >= 0 for region in regions)
        if (
            changes
            and fits
            and (convention == "wx" or not phases.reduced)
            and (unit == phases.unit or len(changes) == 1)
        ):
            candidates.append(
                (changes, replace(phases, convention=convention, entry=entry, unit=unit), backwards, padding)
            )
    told: list[set[str]] = []
    for changes, like, backwards, padding in sorted(candidates, key=lambda candidate: len(candidate[0])):
        (before, after), order = PADDINGS[padding], -1 if backwards else 1
        variant = [0.0] * before + numbers[::order] + [0.0] * after
        if not any(known <= set(changes) for known in told) and all(_meets(variant, like, *stage) for stage in stages):
            told.append(set(changes))
            values = ("0",) * before + phases.values[::order] + ("0",) * after
            yield replace(like, values=values, radii=None), " and ".join(changes)


def _points(regions: Sequence[Interval], count: int) -> list[fmpq]:
    return [x for region in regions for x in chebyshev_points(region, count)]


def _bands(conditions: Conditions, points: list[fmpq]) -> list[np.ndarray]:
    bounds = [conditions.allowed(x) for x in points]
    lows = [-np.inf if low is None else float(low) for low, _ in bounds]
    highs = [np.inf if high is None else float(high) for _, high in bounds]
    return [np.array([float(x) for x in points]), np.array(lows), np.array(highs)]


def _meets(numbers: list[float], like: Phases, x: np.ndarray, lows: np.ndarray, highs: np.ndarray) -> bool:
    values, noise = sampled_response(numbers, like, x), 1e-15 * (len(numbers) + 10)
    return bool(((values >= lows - noise) & (values <= highs + noise)).all())


def within_radii(
    phases: Phases, conditions: Conditions, bits: int, decide: Callable[[Curve], Draft[Claim]]
) -> tuple[Phases, Draft[Claim]] | None:
    """Phases within the radii that meet the conditions, by linear programs on the response's derivatives."""
    radii = phases.radii or ()
    free = [k for k, r in enumerate(radii) if r and isinstance(phases.values[k], str) and phases.values[k] != "pi"]
    if not 0 < len(free) <= MAX_ADJUSTED:
        return None
    points = _points([region for region, _ in conditions.regions], 10 * len(phases.values) + 40)
    scale, current = sum(radii, fmpq(0)), replace(phases, radii=None)
    moves = np.zeros(len(free))
    for _ in range(6):
        curve, x, numbers = current.curve(bits), np.array([float(x) for x in points]), as_doubles(current)
        slopes = np.array([_slope(numbers, current, k, x) * float(radii[k] / scale) for k in free]).T
        rows, slacks = [np.eye(len(free)), -np.eye(len(free))], [0.999 + moves, 0.999 - moves]
        for sign in (1, -1):
            kept = [j for j, point in enumerate(points) if conditions.allowed(point)[sign < 0] is not None]
            misses = (bounds_at(curve, points[j])[0] - conditions.allowed(points[j])[sign < 0] for j in kept)
            rows.append(sign * slopes[kept])
            slacks.append(np.array([float(sign * miss / scale) for miss in misses]))
        shares = np.arange(sum(map(len, slacks))) >= 2 * len(free)
        step, margin, _ = widest_margin(np.vstack(rows), np.concatenate(slacks), shares * 1.0)
        if margin < -1e-3:
            return None
        moves = np.clip(moves + step, -0.999, 0.999)
        values = list(phases.values)
        for k, move in zip(free, moves.tolist()):
            unit = fmpq(10) ** (decimal_exponent(radii[k]) - 6)
            values[k] = exact_text(
                stated(str(values[k])) + (radii[k] * fmpq(*move.as_integer_ratio()) / unit).round() * unit
            )
        current = replace(current, values=tuple(values))
        if (draft := decide(current.curve(bits))).holds:
            return current, draft
        points.append(draft.point)
    return None


def _slope(numbers: list[float], like: Phases, k: int, x: np.ndarray) -> np.ndarray:
    ahead, behind = ([*numbers[:k], numbers[k] + step, *numbers[k + 1 :]] for step in (1e-5, -1e-5))
    return (sampled_response(ahead, like, x) - sampled_response(behind, like, x)) / 2e-5
