"""One enclosure for all lists near a given one: that of the given list, widened by how far the errors can move it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from flint import fmpq
from gmpy2 import mpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import exact_text, round_up
from certqsp.checker.core.fields import Interval
from certqsp.checker.enclosures.phases import arc_length
from certqsp.checker.language.domains import PI_ABOVE
from certqsp.checker.language.judgements import Near
from certqsp.checker.sequences.perturbation import movement
from certqsp.errors import UndecidedError
from certqsp.model.claims import Json
from certqsp.model.conversions import from_checker, to_checker
from certqsp.model.draft import C, Draft
from certqsp.model.enclosures import bounds_at, centre_of
from certqsp.model.evidence import Counterexample, listed
from certqsp.prove.distances import DistanceSearch
from certqsp.prove.long_series import prove_sign
from certqsp.prove.targets import Target
from certqsp.subjects.every_list import EveryList
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.phases import RADII_FACTOR, Phases
from certqsp.subjects.subject import NearDraft, Subject

# Heuristics, for the distance of a level from the limit of the entry.
LEVEL_DIGITS = 3
LEVEL_ROOM = fmpq(101, 100)
FARTHEST = fmpq(9, 10)  # of half the entry's range: from there a level gains less than 1%


class Centre:
    """The given angles, with what is found once for all half-widths."""

    def __init__(self, sequence: Phases | GqspAngles, on: Sequence[Stretch], bits: int) -> None:
        self.sequence = sequence
        self.on = on
        self.bits = bits
        self.enclosure = sequence.enclosure(on, bits)

    @cached_property
    def levels(self) -> list[tuple[Interval, Json]]:
        """On each interval, a bound that keeps the entry near one of its limits, with evidence; or none at all."""
        if not isinstance(self.sequence, Phases):
            return []
        low, high = map(from_checker, self.sequence.term.entry.limits.finite("limits"))
        near, reach = self.enclosure.near, FARTHEST * (high - low) / 2
        limits = []
        for interval in self.on:
            values = [bounds_at(near, x)[0] for x in interval.finite_ends]
            limits += [limit for limit in (low, high) if all(abs(value - limit) < reach for value in values)]
        if len(limits) < len(self.on):
            return []
        try:
            return [_level(near, on, limit, 1 if limit == high else -1) for on, limit in zip(self.on, limits)]
        except (Counterexample, UndecidedError):
            return []


def _level(near: Near, interval: Stretch, limit: fmpq, sign: int) -> tuple[Interval, Json]:
    search = DistanceSearch(near, Target(listed([limit], "monomial"), "the limit"), [interval])
    level = limit - sign * round_up(search.enclose(LEVEL_DIGITS).claim.upper * LEVEL_ROOM, LEVEL_DIGITS)
    bound = to_checker(level)
    rest = prove_sign((centre_of(near) - bound) * sign - near.radius, interval)
    known = Interval(bound, None) if sign > 0 else Interval(None, bound)
    return known, {"on": interval.texts(), "min" if sign > 0 else "max": exact_text(level), "rest": rest}


class Spread(Subject):
    lists: EveryList
    centre: Centre

    @cached_property
    def stated(self) -> Json:
        return self.lists.stated

    @cached_property
    def _reach(self) -> tuple[mpq, list[Json]]:
        """How far the errors can move the entry, and the levels that this rests on."""
        sequence, radii = self.centre.sequence, list(map(to_checker, self.lists.radii))
        if isinstance(sequence, GqspAngles):
            return sequence.term.unit.to_radians([sum(radii, mpq(0))], PI_ABOVE)[0], []
        arc = arc_length(sequence.term.centre, radii)
        unit = 2**self.centre.bits
        plain = mpq(RADII_FACTOR * arc * unit // 1 + 1, unit)
        levels = self.centre.levels
        moved = max((movement(arc, sequence.term.entry.limits, known) for known, _ in levels), default=plain)
        return (moved, [level for _, level in levels]) if moved < plain else (plain, [])

    @property
    def reach(self) -> fmpq:
        return from_checker(self._reach[0])

    def enclosure(self, on: Sequence[Stretch], bits: int) -> NearDraft:
        own = self.centre.enclosure
        near = replace(own.near, radius=own.near.radius + self._reach[0])
        if isinstance(self.centre.sequence, GqspAngles):
            return NearDraft(near, own.evidence | {"enclosure": self.centre.sequence.stored(near)})
        return NearDraft(near, own.evidence)

    def carry(self, enclosure: NearDraft, draft: Draft[C]) -> Draft[C]:
        """With levels, the series that is stored is that of the given list."""
        if levels := self._reach[1]:
            enclosure, draft = self.centre.enclosure, replace(draft, evidence=draft.evidence | {"levels": levels})
        return self.centre.sequence.carry(enclosure, draft).about(self.stated)
