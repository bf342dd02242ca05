"""Bounds for all tables whose phases are near the given ones: proved for all, or refuted by one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
from flint import fmpq
from gmpy2 import mpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import exact_text, from_float, round_down, round_up, short_text
from certqsp.checker.core.fields import Interval
from certqsp.checker.derived.tables import binding
from certqsp.checker.language.domains import UNIT, Domain, Rectangle
from certqsp.checker.pulses.phase_errors import arc_on, sag
from certqsp.checker.sequences.perturbation import movement
from certqsp.errors import UndecidedError, present
from certqsp.model.claims import Claim, Json, RangeClaim, RectangleClaim
from certqsp.model.conversions import from_checker, interval_from_checker, interval_to_checker, to_checker
from certqsp.model.draft import Draft
from certqsp.prove.question import Answer, Question
from certqsp.prove.tables.doubles import Doubles, sample_errors
from certqsp.subjects.every_list import plus
from certqsp.subjects.pulses import PulseProfile

Settle = Callable[[PulseProfile, Question], Answer]

DIGITS = 4  # of an infidelity
LEVEL_DIGITS = 9
HALVINGS = 64
LEAST_MISS = 1e-26  # that doubles can tell from 0
ROOM = fmpq(1, 10**5)  # relative, between a value that was found and the bound that is drawn from it
LOOSE = fmpq(3, 2)  # an enclosure whose ends differ by more is sharpened by the corners
CORNER_ROOM = fmpq(101, 100)  # for what the samples miss
MOST_PULSES = 7  # for which each corner is proved
MOST_PULSES_ON_RECTANGLE = 5

# Heuristics, for the worst phases.
MOST_POINTS = 441
MOST_SLOPES = 200_000  # the points times the pulses
STARTS = 4
ROUNDS = 6


def reach(box: PulseProfile, on: Sequence[Stretch], miss: fmpq) -> fmpq:
    """What is proved of 1 - p, or of p, for all the phases, if for the given ones it is at most `miss`."""
    return _reach(_arc(box, on), miss)


def _domain(box: PulseProfile, on: Sequence[Stretch]) -> Domain:
    ranges = list(map(interval_to_checker, on))
    return Rectangle(*ranges) if box.vary == "both" else ranges


def _arc(box: PulseProfile, on: Sequence[Stretch]) -> mpq:
    return arc_on(box.term, _domain(box, on))


def _root(x: fmpq) -> fmpq:
    return from_float(float(x) ** 0.5)


def _reach(arc: mpq, miss: fmpq) -> fmpq:
    return miss + from_checker(movement(arc, UNIT, Interval(None, to_checker(miss))))


def _allowed_miss(arc: mpq, limit: fmpq) -> fmpq:
    """The greatest whose reach is within the limit; 0 if there is none."""
    low, high = fmpq(0), limit
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if _reach(arc, middle) <= limit else (low, middle)
    return round_down(low, LEVEL_DIGITS)


def _limits(bounds: Stretch) -> dict[int, fmpq]:
    """By side, the most that 1 - p or p may be. A bound that every probability meets is left out."""
    low, high = interval_from_checker(binding(interval_to_checker(bounds)))
    return ({} if low is None else {-1: 1 - low}) | ({} if high is None else {1: high})


def _proof(box: PulseProfile, question: Question, settle: Settle) -> Draft[Claim] | None:
    arc = _arc(box, question.on)
    misses = {side: _allowed_miss(arc, limit) for side, limit in _limits(question.bounds).items()} or {-1: fmpq(1)}
    if min(misses.values()) <= 0:
        return None
    levels = Stretch(1 - misses[-1] if -1 in misses else None, misses.get(1))
    own = settle(replace(box, angle_error=None), replace(question, bounds=levels))
    if not own.holds:
        return None
    return _draft(box, question, levels, present(own.draft).evidence)


def _has_few_corners(box: PulseProfile) -> bool:
    return len(box.pulses.phases) <= (MOST_PULSES_ON_RECTANGLE if box.vary == "both" else MOST_PULSES)


def _proof_by_corners(box: PulseProfile, question: Question, settle: Settle) -> Draft[Claim] | None:
    """Nearly sharp, at the cost of a proof for each corner."""
    if not _has_few_corners(box):
        return None
    between = from_checker(sag(box.term, _domain(box, question.on)))
    limits = _limits(question.bounds)
    misses = {
        side: round_down(max(_root(limit) - between, fmpq(0)) ** 2 * (1 - ROOM), LEVEL_DIGITS)
        for side, limit in limits.items()
    }
    if any(worst_corner(box, question.on, side)[0] >= float(miss) for side, miss in misses.items()):
        return None
    levels = Stretch(1 - misses[-1] if -1 in misses else None, misses.get(1))
    corners = []
    for ways in product((-1, 1), repeat=len(box.pulses.phases)):
        own = settle(_moved(box, ways), replace(question, bounds=levels))
        if not own.holds:
            return None
        corners.append(present(own.draft).evidence)
    return _draft(box, question, levels, {"corners": corners})


def _draft(box: PulseProfile, question: Question, levels: Stretch, evidence: Json) -> Draft[Claim]:
    stated = {key: exact_text(level) for key, level in zip(("min", "max"), levels) if level is not None}
    claim: Claim = RangeClaim(question.on, *question.bounds)
    if box.vary == "both":
        claim = RectangleClaim(RangeClaim(question.on[:1], *question.bounds), question.on[1])
    return Draft(claim, evidence | {"levels": stated}, subject=box.stated)


def worst_corner(box: PulseProfile, on: Sequence[Stretch], side: int) -> tuple[float, list[int]]:
    """The greatest miss that was found, and the way that each phase moves for it.

    To first order the miss is convex in the phases, so moving each to the side of its slope cannot lessen it.
    """
    table = Doubles(box.term)
    count = len(table.areas)
    ranges = [(float(low), float(high)) for low, high in (side.finite_ends for side in on)]
    points = sample_errors(box.vary, ranges, max(9, min(MOST_POINTS, MOST_SLOPES // (STARTS * count))))
    errors, detunings = (np.tile(values, STARTS) for values in points)
    (radius,) = box.term.table.phase_unit.to_radians([float(present(box.angle_error))], np.pi)
    ways = np.random.default_rng(0).choice([-1.0, 1.0], (count, len(errors)))
    ways[:, : len(points[0])] = 0
    found = []
    for _ in range(ROUNDS):
        misses = table.miss(side, errors, detunings, radius * ways)
        found.append((float(misses.max()), [int(way) for way in ways[:, misses.argmax()]]))
        ways = np.sign(table.slopes(side, errors, detunings, radius * ways))
    return max(found)


def _moved(box: PulseProfile, ways: Sequence[int]) -> PulseProfile:
    phases = tuple(plus(phase, way * present(box.angle_error)) for phase, way in zip(box.pulses.phases, ways))
    return replace(box, pulses=replace(box.pulses, phases=phases), angle_error=None)


def _counterexample(box: PulseProfile, question: Question, ways: list[int], settle: Settle) -> Draft[Claim] | None:
    member = _moved(box, ways)
    draft = settle(member, question).draft
    if draft is None or draft.holds:
        return None
    return replace(draft, subject=box.stated, quantifier="every", member=member.stated["pulses"]["phases"])


def decide_for_all(box: PulseProfile, question: Question, settle: Settle) -> Draft[Claim]:
    """`settle` answers for one table."""
    if proof := _proof(box, question, settle) or _proof_by_corners(box, question, settle):
        return proof
    corners = [worst_corner(box, question.on, side)[1] for side in _limits(question.bounds)]
    for ways in [*corners, [0] * len(box.pulses.phases)]:
        if refutation := _counterexample(box, question, ways, settle):
            return refutation
    raise UndecidedError(
        f"no phases within {short_text(present(box.angle_error))} of those given were found that fail, but the bound"
        " for all of them does not show the claim"
    )


def enclose_for_all(box: PulseProfile, question: Question, infidelity: fmpq, settle: Settle) -> Draft[Claim]:
    """A bound on 1 - p for all phases, and a lesser one that some of them break. `infidelity` bounds the table's."""

    def claiming(miss: fmpq) -> Question:
        return replace(question, bounds=Stretch(1 - min(miss, fmpq(1)), None))

    upper = round_up(reach(box, question.on, infidelity * (1 + ROOM)) * (1 + ROOM), DIGITS)
    if (proof := _proof(box, claiming(upper or from_float(LEAST_MISS)), settle)) is None:
        raise UndecidedError("no bound for all the phases could be proved")
    miss, ways = worst_corner(box, question.on, -1)
    if miss > LEAST_MISS and upper > LOOSE * from_float(miss):
        between = from_checker(sag(box.term, _domain(box, question.on)))
        sharper = round_up((_root(from_float(miss) * CORNER_ROOM) + between) ** 2, DIGITS)
        if sharper < min(upper, fmpq(1)):
            proof = _proof_by_corners(box, claiming(sharper), settle) or proof
    lower = round_down(from_float(miss) * (1 - ROOM), DIGITS)
    refutation = _counterexample(box, claiming(lower), ways, settle) if miss > LEAST_MISS else None
    return proof if refutation is None else proof.also(refutation)
