"""Phases within the printed digits of those given that meet a claim."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from flint import fmpq

from certqsp.algebra.rationals import decimal_exponent, exact_text, from_float, round_to
from certqsp.model.claims import Claim
from certqsp.model.conversions import stated
from certqsp.model.draft import Draft
from certqsp.model.enclosures import Curve
from certqsp.model.phase_lists import Phases
from certqsp.numerics.linear_program import widest_margin
from certqsp.numerics.sample_points import points_on
from certqsp.prove.conditions import Conditions
from certqsp.prove.constraints import constraint_on_side
from certqsp.prove.long_series import bounds_at
from certqsp.prove.phase_lists.doubles import Array, as_doubles, sampled_response

# Heuristics: the phases that they lead to are decided exactly.
MAX_ADJUSTED = 300
MAX_ROUNDS = 6
POINTS_PER_PHASE = 10
EXTRA_POINTS = 40
REACH = 0.999  # of a radius, so that a rounded move stays inside
EXTRA_PLACES = 6  # of a move, beyond the radius
HOPELESS_MARGIN = -1e-3
SLOPE_STEP = 1e-5
TELLING_WIDTH = fmpq(1, 10)  # digits that leave a value less sure than this would explain nearly any miss


def could_explain(phases: Phases, conditions: Conditions, x: fmpq, bits: int) -> bool:
    """Whether moving the phases within their radii might mend a miss at x."""
    least, most = bounds_at(phases.curve(bits), x)
    low, high = conditions.allowed(x)
    is_out_of_reach = (low is not None and most < low) or (high is not None and least > high)
    return not is_out_of_reach and most - least <= TELLING_WIDTH


def adjustable(phases: Phases) -> list[int]:
    """The places of the phases that are plain numbers with a radius."""
    pairs = enumerate(zip(phases.values, phases.radii or ()))
    return [k for k, (value, radius) in pairs if radius and isinstance(value, str) and value != "pi"]


def within_radii(
    phases: Phases, conditions: Conditions, bits: int, decide: Callable[[Curve], Draft[Claim]]
) -> tuple[Phases, Draft[Claim]] | None:
    """Phases within the radii that meet the conditions, by linear programs on the response's derivatives."""
    radii = phases.radii or ()
    free = adjustable(phases)
    if not free:
        return None
    points = points_on(
        [region for region, _ in conditions.regions], POINTS_PER_PHASE * len(phases.values) + EXTRA_POINTS
    )
    scale = sum(radii, fmpq(0))
    current = replace(phases, radii=None)
    moves = np.zeros(len(free))
    for _ in range(MAX_ROUNDS):
        curve = current.curve(bits)
        x = np.array([float(x) for x in points])
        numbers = as_doubles(current)
        slopes = np.array([_slope(numbers, current, k, x) * float(radii[k] / scale) for k in free]).T
        rows = [np.eye(len(free)), -np.eye(len(free))]
        slacks = [REACH + moves, REACH - moves]
        for sign in (1, -1):
            sides = (constraint_on_side(conditions.allowed(point), sign) for point in points)
            kept = {j: constraint for j, constraint in enumerate(sides) if constraint is not None}
            room = [constraint.slack(bounds_at(curve, points[j])[0]) for j, constraint in kept.items()]
            rows.append(sign * slopes[list(kept)])
            slacks.append(np.array([float(slack / scale) for slack in room]))
        shares = np.ones(sum(map(len, slacks)))
        shares[: 2 * len(free)] = 0  # no margin is needed from the radii
        step, margin, _ = widest_margin(np.vstack(rows), np.concatenate(slacks), shares)
        if margin < HOPELESS_MARGIN:
            return None
        moves = np.clip(moves + step, -REACH, REACH)
        values = list(phases.values)
        for k, move in zip(free, moves.tolist()):
            unit = fmpq(10) ** (decimal_exponent(radii[k]) - EXTRA_PLACES)
            values[k] = exact_text(stated(str(values[k])) + round_to(radii[k] * from_float(move), unit))
        current = replace(current, values=tuple(values))
        if (draft := decide(current.curve(bits))).holds:
            return current, draft
        points.append(draft.point)
    return None


def _slope(numbers: list[float], like: Phases, k: int, x: Array) -> Array:
    ahead, behind = ([*numbers[:k], numbers[k] + step, *numbers[k + 1 :]] for step in (SLOPE_STEP, -SLOPE_STEP))
    return (sampled_response(ahead, like, x) - sampled_response(behind, like, x)) / (2 * SLOPE_STEP)
