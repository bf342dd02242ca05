"""Phases within the printed digits of those given that meet a claim."""

from dataclasses import replace

import numpy as np
from flint import fmpq

from certqsp.algebra.rationals import decimal_exponent, exact_text, from_float, round_to, short_text
from certqsp.checker.language.judgements import Near
from certqsp.errors import UndecidedError
from certqsp.model.claims import Claim
from certqsp.model.conversions import from_checker, stated
from certqsp.model.draft import Draft
from certqsp.model.enclosures import bounds_at
from certqsp.numerics.linear_program import widest_margin
from certqsp.numerics.sample_points import points_on
from certqsp.prove.constraints import constraint_on_side
from certqsp.prove.enclosed import decide, miss_at_witness
from certqsp.prove.phase_lists.doubles import Array, as_doubles, sampled_response
from certqsp.prove.question import Answer, Question
from certqsp.subjects.phases import Phases, SomePhases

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


def rounding_could_explain(phases: Phases, question: Question, x: fmpq) -> bool:
    """Whether moving the phases within their printed digits might mend a miss at x."""
    if phases.radii or not any(phases.half_units or ()):
        return False
    least, most = bounds_at(replace(phases, radii=phases.half_units).near(_bits(phases, question)), x)
    low, high = question.allowed(x)
    is_out_of_reach = (low is not None and most < low) or (high is not None and least > high)
    return not is_out_of_reach and most - least <= TELLING_WIDTH


def _bits(phases: Phases, question: Question) -> int:
    return phases.precisions(question.digits, question.error, question.bounds)[0]


def answer_within_radii(subject: SomePhases, question: Question, as_given: Answer) -> Answer:
    """The given phases miss. Either all within the radii miss, or some do not."""
    balls = replace(subject.as_given, radii=subject.radii)
    bits = _bits(balls, question)
    enclosure = balls.enclosure(question.on, bits)
    reach = f"rounding the phases can move p by at most {short_text(from_checker(enclosure.near.radius), 2)}"
    if (draft := _refutation_of_all(enclosure.near, question)) is not None:
        miss = None if question.target else miss_at_witness(subject.as_given.near(bits), question, draft)
        return Answer(balls.carry(enclosure, draft), remarks={"digits": reach}, miss=miss)
    if (count := len(adjustable(balls))) > MAX_ADJUSTED:
        reason = f"phases {subject.leeway} are searched for among up to {MAX_ADJUSTED}, and these are {count}; {reach}"
        return Answer(reason=reason, as_given=as_given)
    if (draft := _for_some(balls, question, bits)) is None:
        reason = f"no phases {subject.leeway} were found that pass, nor was it shown that all fail: {reach}"
        return Answer(reason=reason, as_given=as_given)
    return Answer(draft, remarks={"digits": reach}, as_given=as_given)


def _refutation_of_all(near: Near, question: Question) -> Draft[Claim] | None:
    try:
        draft = decide(near, question)
    except UndecidedError:
        return None
    return None if draft.holds else replace(draft, others=())


def adjustable(phases: Phases) -> list[int]:
    """The places of the phases that are plain numbers with a radius."""
    pairs = enumerate(zip(phases.values, phases.radii or ()))
    return [k for k, (value, radius) in pairs if radius and isinstance(value, str) and value != "pi"]


def _for_some(phases: Phases, question: Question, bits: int) -> Draft[Claim] | None:
    """Phases within the radii that meet the claim, by linear programs on the response's derivatives."""
    radii = phases.radii or ()
    free = adjustable(phases)
    if not free:
        return None
    points = points_on(list(question.on), POINTS_PER_PHASE * len(phases.values) + EXTRA_POINTS)
    scale = sum(radii, fmpq(0))
    current = replace(phases, radii=None)
    enclosure = current.enclosure(question.on, bits)
    moves = np.zeros(len(free))
    for _ in range(MAX_ROUNDS):
        x = np.array([float(x) for x in points])
        numbers = as_doubles(current)
        slopes = np.array([_slope(numbers, current, k, x) * float(radii[k] / scale) for k in free]).T
        rows = [np.eye(len(free)), -np.eye(len(free))]
        slacks = [REACH + moves, REACH - moves]
        for sign in (1, -1):
            sides = (constraint_on_side(question.allowed(point), sign) for point in points)
            kept = {j: constraint for j, constraint in enumerate(sides) if constraint is not None}
            room = [constraint.slack(bounds_at(enclosure.near, points[j])[0]) for j, constraint in kept.items()]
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
        enclosure = current.enclosure(question.on, bits)
        if (draft := decide(enclosure.near, question)).holds:
            return phases.carry(enclosure, replace(draft, quantifier="some", member=current.stated["phases"]))
        points.append(draft.point)
    return None


def _slope(numbers: list[float], like: Phases, k: int, x: Array) -> Array:
    ahead, behind = ([*numbers[:k], numbers[k] + step, *numbers[k + 1 :]] for step in (SLOPE_STEP, -SLOPE_STEP))
    return (sampled_response(ahead, like, x) - sampled_response(behind, like, x)) / (2 * SLOPE_STEP)
