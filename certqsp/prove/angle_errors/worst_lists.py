"""Which errors in the angles bring an entry nearest to breaking a claim, by samples in doubles."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from certqsp.algebra.intervals import REAL_LINE, Stretch
from certqsp.algebra.rationals import from_float
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.language.judgements import Near
from certqsp.errors import present
from certqsp.model.conversions import to_checker
from certqsp.model.enclosures import bounds_at, exactly, parts_of
from certqsp.numerics.sample_points import points_on
from certqsp.prove.angle_errors.slopes import Slopes
from certqsp.prove.phase_lists.doubles import Amplitudes, Array
from certqsp.prove.question import Question
from certqsp.subjects.every_list import EveryList

# Heuristics: the list that they lead to is decided exactly.
POINTS_PER_ANGLE = 16
MOST_POINTS = 2048
FEWEST_POINTS = 128
MOST_SLOPES = 10**6  # the points times the angles
NEAR_ENDS = 8  # points beside each end of an interval, where a long response turns faster than the others show
DIRECTIONS = 16  # in which a complex value may leave its disc
STARTS = 8
STEPS = 12
NEGLIGIBLE = 1e-3  # of the least room: a second order term below this is left out
MOVE_UNIT = 1000  # a move is a multiple of one over this, of its radius
HUGE = fmpq(10**100)


class Leeway(NamedTuple):
    """At `points[places[j]]`, the entry may move by `room[j]` along the complex number `directions[j]`."""

    points: Array | Amplitudes
    places: NDArray[np.intp]
    directions: Amplitudes
    room: Array


class WorstList(NamedTuple):
    excess: float
    """By how much it seems to break the claim."""
    moves: Array
    """In units of the radii."""

    @property
    def exact_moves(self) -> list[fmpq]:
        return [fmpq(round(move * MOVE_UNIT), MOVE_UNIT) for move in self.moves.tolist()]


class WorstLists:
    def __init__(self, lists: EveryList, centre: Near, question: Question, worst_point: fmpq | None) -> None:
        """`centre` encloses the entry of the given angles."""
        self.slopes = Slopes(lists.as_given)
        self.shares = np.array([float(share) for share in lists.shares])[:, None]
        length = len(self.slopes.plain)
        count = max(min(POINTS_PER_ANGLE * length, MOST_POINTS, MOST_SLOPES // length), FEWEST_POINTS)
        if question.circle_target is None:
            self.limits = _on_intervals(centre, question, _points(question, count, length, worst_point))
        else:
            self.limits = _on_circle(centre, question, count)
        points, places, directions, room = self.limits
        self.least_room = float(room.min(initial=np.inf))
        self.values, self.at_centre = self.slopes.at(points, 0 * self.shares)
        blocks = np.array_split(np.arange(len(room)), DIRECTIONS)
        along = (np.abs((self.at_centre[:, places[j]] * directions[j].conj()).real) for j in blocks)
        self.rates = np.concatenate([self.shares[:, 0] @ block for block in along])
        """For each limit, how fast the worst errors use up its room, to first order."""
        self.arc = float(np.abs(self.slopes.factors) @ self.shares[self.slopes.columns, 0])

    def within(self, half_width: fmpq) -> WorstList:
        width = float(min(half_width, HUGE))
        _, places, directions, room = self.limits
        if not len(room):
            return WorstList(-np.inf, 0 * self.shares[:, 0])
        excess = width * self.rates - room
        chosen = np.argsort(-excess)[:STARTS]
        corners = np.where((self.at_centre[:, places[chosen]] * directions[chosen].conj()).real < 0, -1.0, 1.0)
        if (width * self.arc) ** 2 <= NEGLIGIBLE * abs(self.least_room):
            return WorstList(excess[chosen[0]], corners[:, 0])
        # Where the slopes vanish, other corners show the way. Where the errors are large, less than all is worst.
        scattered = np.random.default_rng(0).choice([-1.0, 1.0], corners.shape)
        starts = [corners, corners / max(width * self.arc, 1), scattered, np.ones(corners.shape)]
        return self._ascend(np.tile(chosen, len(starts)), np.hstack(starts), width)

    def _ascend(self, chosen: NDArray[np.intp], moves: Array, width: float) -> WorstList:
        """Each column steps towards the corner that its slopes point to, and halves a step that does not gain."""
        points, places, directions, room = self.limits
        places, along, room = places[chosen], directions[chosen].conj(), room[chosen]

        def measured(moves: Array) -> tuple[Array, Array]:
            values, slopes = self.slopes.at(points[places], moves * self.shares * width)
            return ((values - self.values[places]) * along).real - room, np.sign((slopes * along).real)

        excess, uphill = measured(moves)
        steps = np.full(len(chosen), min(2, 2 / (width * self.arc)))
        for _ in range(STEPS):
            trial = np.clip(moves + steps * uphill, -1, 1)
            if (trial == moves)[:, np.argmax(excess)].all() and excess.max() > 0:
                break
            its_excess, its_uphill = measured(trial)
            gains = its_excess > excess
            moves, uphill = np.where(gains, trial, moves), np.where(gains, its_uphill, uphill)
            excess, steps = np.maximum(excess, its_excess), np.where(gains, steps, steps / 2)
        return WorstList(excess.max(), moves[:, np.argmax(excess)])


def _points(question: Question, count: int, length: int, worst_point: fmpq | None) -> list[fmpq]:
    points = points_on(question.on, max(count // len(question.on), 3))
    for interval in question.on:
        low, high = interval.finite_ends
        steps = [(high - low) * from_float(min(k / length, 1) ** 2 / 2) for k in range(1, NEAR_ENDS + 1)]
        points += [x for step in steps for x in (low + step, high - step)]
    return list(dict.fromkeys(points if worst_point is None else [*points, worst_point]))


def _on_intervals(centre: Near, question: Question, points: list[fmpq]) -> Leeway:
    """The room is found exactly, as it may be below the noise of doubles."""
    found = []
    allowed = _allowed(question)
    for place, x in enumerate(points):
        least, most = bounds_at(centre, x)
        for direction, limit in zip((-1, 1), allowed(x)):
            if limit is not None:
                found.append((place, direction, float(min(max(direction * (limit - (least + most) / 2), -HUGE), HUGE))))
    places, directions, room = np.array(found).reshape(-1, 3).T
    return Leeway(np.array([float(x) for x in points]), places.astype(int), directions, room)


def _allowed(question: Question) -> Callable[[fmpq], Stretch]:
    """A weight narrows the band about the target by the factor by which it magnifies any distance."""
    if question.weight is None:
        return question.allowed
    from certqsp.prove.weights import distance_search

    target, error = present(question.target), present(question.error)
    far = distance_search(exactly(Powers.of([to_checker(HUGE)])), target, question.on, weight=question.weight)

    def allowed(x: fmpq) -> Stretch:
        f, weighted = target.at(x), far.at(x)
        if f is None or weighted is None or weighted[1] == 0:
            return REAL_LINE
        half = error * abs(HUGE - f[0]) / weighted[1]
        return Stretch(f[0] - half, f[1] + half)

    return allowed


def _on_circle(centre: Near, question: Question, count: int) -> Leeway:
    """The disc of allowed values lies within each of its tangents."""
    from certqsp.prove.circle.guesses import sampled_gap

    assert question.error is not None
    z, gap = sampled_gap(parts_of(centre), question, count)
    defined = np.flatnonzero(np.isfinite(gap))
    places = np.repeat(defined, DIRECTIONS)
    turns = np.tile(np.arange(DIRECTIONS) * 2 * np.pi / DIRECTIONS, len(defined))
    room = float(min(question.error, HUGE)) - np.abs(gap[places]) * np.cos(turns)
    return Leeway(z, places, np.exp(1j * (np.angle(gap[places]) + turns)), room)
