"""Branch and bound over arcs of the unit circle, for a target that is not analytic there."""

import heapq
import math
from typing import NamedTuple

from flint import arb, fmpq

from certqsp.algebra.rationals import ends, from_float
from certqsp.checker.enclosures.circle import Gap
from certqsp.model.conversions import to_checker
from certqsp.processes import progress
from certqsp.prove.sup_norm import circle_point

# Heuristics: the checker replays the tree.
MOST_SPLITS = 60_000
DEEPEST = 50  # a double still tells the arcs apart
FIRST_DEPTH = 6  # so that a pole does not draw all the work before the rest has been seen
ANGLE_PLACES = 6  # of an angle in a message

Point = tuple[fmpq, fmpq]


class Arcs(NamedTuple):
    upper: fmpq | None
    """None if the target may be undefined somewhere."""
    tree: str
    point: Point
    """Where the distance was largest."""
    angle: float
    """Of the arc with the largest bound."""


def angle_text(angle: float) -> str:
    """Between -π and π, and never "-0"."""
    return f"{round(math.remainder(angle, math.tau), ANGLE_PLACES) + 0.0:g}"


def _angle(index: int, depth: int) -> float:
    return math.pi * (2 * index + 1) / 2**depth


def _centre(index: int, depth: int) -> Point:
    return circle_point(from_float(math.tan(_angle(index, depth) / 2)))


def _height(value: arb, otherwise: float) -> float:
    return float(value.upper()) if value.is_finite() else otherwise


def survey_arcs(gap: Gap, tolerance: float, goal: float | None) -> Arcs:
    """Halve the arc with the largest bound, until that is within a relative tolerance of a value that is taken.
    With a goal, go on instead until the bound is below it, or a value above it."""
    progress("bounding the distance on arcs")
    heap: list[tuple[float, int, int, arb]] = []
    split = {(index, depth) for depth in range(FIRST_DEPTH) for index in range(2**depth)}
    taken = -1.0
    best = (fmpq(1), fmpq(0))

    def look_at(point: Point) -> None:
        nonlocal taken, best
        value = gap.at(*map(to_checker, point))
        if value.is_finite() and float(value.lower()) > taken:
            taken = float(value.lower())
            best = point

    def add(index: int, depth: int) -> None:
        bound = gap.on_arc(index, depth)
        heapq.heappush(heap, (-_height(bound, math.inf), -depth, index, bound))

    for re, im in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        look_at((fmpq(re), fmpq(im)))
    for index in range(2**FIRST_DEPTH):
        add(index, FIRST_DEPTH)
        look_at(_centre(index, FIRST_DEPTH))
    while len(split) < MOST_SPLITS:
        height = -heap[0][0]
        depth = -heap[0][1]
        is_settled = height <= taken * (1 + tolerance) if goal is None else (height < goal or taken > goal)
        if is_settled or depth >= DEEPEST:
            break
        index = heapq.heappop(heap)[2]
        split.add((index, depth))
        look_at(_centre(index, depth))
        add(2 * index, depth + 1)
        add(2 * index + 1, depth + 1)
    upper = max(ends(bound)[1] for *_, bound in heap) if math.isfinite(heap[0][0]) else None
    return Arcs(upper, _letters(split, 0, 0), best, _angle(heap[0][2], -heap[0][1]))


def _letters(split: set[tuple[int, int]], index: int, depth: int) -> str:
    if (index, depth) not in split:
        return "."
    return "s" + _letters(split, 2 * index, depth + 1) + _letters(split, 2 * index + 1, depth + 1)
