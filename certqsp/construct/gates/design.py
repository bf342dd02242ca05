"""From a problem to a table with its claims: choose the length, round the phases, and prove the result."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import from_float, round_down, round_to, short_text
from certqsp.construct.gates.convex import ConvexSearch
from certqsp.construct.gates.extrapolation import evidence_by_extrapolation
from certqsp.construct.gates.factors import free_phases
from certqsp.construct.gates.local import LocalSearch, fine_grid, on_lattice
from certqsp.construct.gates.problem import NO_ERROR, GateProblem
from certqsp.errors import UndecidedError
from certqsp.model.claims import Claim
from certqsp.model.draft import Draft
from certqsp.model.pulse_tables import Pulses
from certqsp.prove.tables.answers import extremes_in, infidelity_in, worst_infidelity

# Heuristics.
FLOOR = 1e-16  # no pulses are added to get below this infidelity, unless that is asked for
BELOW_GOAL = 1e-3
ROUNDING_FLOOR = 1e-6  # times the square of the resolution in radians: rounding would undo anything better
FIRST_LENGTH = 5
DIRECT_LENGTH = 16  # a table up to this length is designed at once, without asking whether fewer pulses reach the floor
GROWTH = 2  # of the length, while none has reached the goal
CARE = 6  # times as many points, for a goal that lies very near the optimum
EXTRA_PULSES = 10  # that may make up for a resolution
ROUNDING_LOSS = 1e-4  # the share of the infidelity that short decimals may add
MOST_PLACES = 15
BOUND_DIGITS = 4
BOUND_MARGIN = 5e-4

Search = ConvexSearch | LocalSearch


class FoundTable(NamedTuple):
    infidelity: float
    """An estimate."""
    phases: list[fmpq]


def best_table(problem: GateProblem, limit: int, resolution: fmpq | None) -> Draft[Claim]:
    floor = max(FLOOR, ROUNDING_FLOOR * math.radians(resolution or 0) ** 2)
    search = ConvexSearch(problem, BELOW_GOAL * floor) if problem.is_convex else LocalSearch(problem)
    length = _shortest(search.reached, floor, limit, limit if limit <= DIRECT_LENGTH else FIRST_LENGTH) or limit
    best = _rounded(search, length, resolution)
    for fewer in range(length - 2, 0, -2) if resolution else ():
        if search.reached(fewer) >= best.infidelity:
            break
        if (table := _rounded(search, fewer, resolution)).infidelity <= best.infidelity:
            best, length = table, fewer
    return _with_bound(_proved(problem, best.phases), search, length)


def shortest_table(problem: GateProblem, goal: fmpq, limit: int, resolution: fmpq | None) -> Draft[Claim]:
    """Or the claim that there is none. What cannot be done without detuning cannot be done with it."""
    if problem.has_resonance and (evidence := evidence_by_extrapolation(problem, limit, goal)):
        return Draft(problem.claim(limit, goal), evidence, holds=False)
    if problem.stalls and (draft := _in_quarter_turns(problem, goal, limit, resolution)):
        return draft
    if not problem.is_convex:
        return _found_locally(problem, goal, limit, resolution)
    floor = BELOW_GOAL * min(FLOOR, float(goal))
    search = ConvexSearch(problem, floor, hopeless=(limit, float(goal)))
    least = _shortest(search.unreached, _just_above(goal), limit, FIRST_LENGTH)
    if least is None:
        return _none(search, limit, goal)
    shorter = [_none(search, least - 1, goal)] if least > 1 else []
    found = _meeting(search, goal, least, limit if resolution else least, resolution)
    if found is None and resolution is None:  # the goal is very near the optimum
        careful = ConvexSearch(problem, floor, CARE)
        if careful.unreached(least) > _just_above(goal):
            shorter = [_none(careful, least, goal)]
            if least == limit:
                return shorter[0]
        found = _meeting(careful, goal, least, least, None) or _meeting(search, goal, least + 1, limit, None)
    if found is None:
        raise _not_found(goal, min(limit, least + EXTRA_PULSES), resolution)
    return found.also(*shorter)


def _just_above(goal: fmpq) -> float:
    """So that a bound beyond it has room to be rounded."""
    return float(goal) * (1 + 1e-9)


def _searched(problem: GateProblem, goal: fmpq, limit: int, resolution: fmpq | None) -> tuple[Draft[Claim] | None, int]:
    """A table from the local search, if it finds one; and the greatest length that it tried."""
    search = LocalSearch(problem)
    least = _shortest(search.reached, float(goal), limit, FIRST_LENGTH)
    if least is None:
        return None, limit
    return _meeting(search, goal, least, limit, resolution), min(limit, least + EXTRA_PULSES)


def _in_quarter_turns(problem: GateProblem, goal: fmpq, limit: int, resolution: fmpq | None) -> Draft[Claim] | None:
    """Only if the detuning alone keeps a few half turns from the goal."""
    if LocalSearch(replace(problem, amplitude=NO_ERROR)).reached(min(limit, FIRST_LENGTH)) <= float(goal):
        return None
    return _searched(replace(problem, area=fmpq(90), starts_plain=False), goal, limit, resolution)[0]


def _found_locally(problem: GateProblem, goal: fmpq, limit: int, resolution: fmpq | None) -> Draft[Claim]:
    draft, tried = _searched(problem, goal, limit, resolution)
    if draft:
        return draft
    resonant = replace(problem, detuning=NO_ERROR)
    if resonant.is_convex and problem.has_resonance:
        bounds = ConvexSearch(resonant, BELOW_GOAL * float(goal), hopeless=(limit, float(goal)))
        if bounds.unreached(limit) > _just_above(goal):
            return _none(bounds, limit, goal)
    raise _not_found(goal, tried, resolution)


def _not_found(goal: fmpq, length: int, resolution: fmpq | None) -> UndecidedError:
    lattice = f" with phases in steps of {short_text(resolution)}°" if resolution else ""
    return UndecidedError(
        f"the search found no table of at most {length} pulses{lattice} that reaches an infidelity of"
        f" {float(goal):.6g}, and no proof that there is none"
    )


def _meeting(search: Search, goal: fmpq, least: int, most: int, resolution: fmpq | None) -> Draft[Claim] | None:
    """The shortest table that is proved to meet the goal once it is rounded."""
    for length in range(least, min(most, least + EXTRA_PULSES) + 1):
        if length > least and search.reached(length) == search.reached(length - 1):
            continue
        table = _rounded(search, length, resolution)
        if table.infidelity <= float(goal):
            draft = _proved(search.problem, table.phases)
            if max([infidelity_in(draft).upper, *(extremes_in(quiet)[1].upper for quiet in draft.others)]) <= goal:
                return _with_bound(draft, search, length)
    return None


def _shortest(infidelity: Callable[[int], float], goal: float, limit: int, length: int) -> int | None:
    """The least length that reaches the goal, from a first guess. The infidelity falls about geometrically."""
    fails, reaches = 0, limit + 1
    logarithms = {0: 0.0}
    while reaches > fails + 1:
        is_far = fails > FIRST_LENGTH and length > GROWTH * limit  # then the limit is likely to settle it
        length = min(
            max(length, fails + 1), reaches - 1, limit if is_far or not fails else GROWTH * fails + FIRST_LENGTH
        )
        value = infidelity(length)
        fails, reaches = (fails, length) if value <= goal else (length, reaches)
        if value <= goal * BELOW_GOAL:  # it may be the floor, which tells nothing of the rate
            length = (fails + reaches) // 2
            continue
        logarithms[length] = math.log(value)
        earlier = max((size for size in logarithms if size < length - 2), default=0)
        rate = (logarithms[earlier] - logarithms[length]) / (length - earlier)
        length += math.ceil(math.log(value / goal) / rate) if rate > 0 else GROWTH * limit
    return reaches if reaches <= limit else None


def _phases(search: Search, length: int) -> list[fmpq]:
    if isinstance(search, LocalSearch):
        free = list(map(from_float, np.degrees(search.best(length)[len(search.problem.first) :])))
    else:
        free = free_phases(search.best(length), search.bits)
    return [pulse.axis for pulse in search.problem.first] + [_within_turn(phase) for phase in free]


def _within_turn(phase: fmpq) -> fmpq:
    return phase - 360 * (phase / 360).floor()


def _rounded(search: Search, length: int, resolution: fmpq | None) -> FoundTable:
    """To the resolution, or else to as few places as cost next to nothing."""
    problem, exact = search.problem, _phases(search, length)
    grid, fixed = fine_grid(problem, len(exact)), len(problem.first)

    def table(phases: list[fmpq]) -> FoundTable:
        return FoundTable(float(grid.worst(np.radians([list(map(float, phases))]))[0]), phases)

    if resolution:
        steps = on_lattice(problem, np.radians(list(map(float, exact))), math.radians(resolution))
        return table([_within_turn(k * resolution) for k in steps])
    allowed = table(exact).infidelity * (1 + ROUNDING_LOSS)
    first = [round_to(phase, fmpq(1, 10**MOST_PLACES)) for phase in exact[:fixed]]
    for places in range(MOST_PLACES + 1):
        found = table(first + [_within_turn(round_to(phase, fmpq(1, 10**places))) for phase in exact[fixed:]])
        if found.infidelity <= allowed:
            break
    return found


def _proved(problem: GateProblem, phases: list[fmpq]) -> Draft[Claim]:
    """The extremes on each range of the amplitude error."""
    areas = (round_to(area, fmpq(1, 10**MOST_PLACES)) for area in problem.areas(len(phases)))
    pulses = Pulses(tuple(map(str, areas)), "degrees", tuple(map(str, phases)), "degrees")
    detuning = None if problem.detuning == NO_ERROR else Stretch(*problem.detuning)
    first, *others = (
        worst_infidelity(pulses, problem.gate, None if detuning and span == NO_ERROR else Stretch(*span), detuning)
        for span, _ in problem.bands
    )
    return first.also(*others)


def _with_bound(draft: Draft[Claim], search: Search, length: int) -> Draft[Claim]:
    if isinstance(search, LocalSearch) or search.reached(length) <= search.floor or search.unreached(length) == 0:
        return draft
    unreached = round_down(from_float(search.unreached(length) * (1 - BOUND_MARGIN)), BOUND_DIGITS)
    return draft.also(_none(search, length, unreached))


def _none(search: ConvexSearch, length: int, infidelity: fmpq) -> Draft[Claim]:
    return Draft(search.problem.claim(length, infidelity), search.evidence(length, infidelity), holds=False)
