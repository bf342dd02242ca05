"""Phases whose transition probability is a member of P or Q."""

from collections.abc import Iterable, Iterator
from functools import partial

from flint import arb, ctx, fmpq_poly

from certqsp.algebra.rationals import BITS_PER_DIGIT
from certqsp.construct.phase_finding.carrying import Design
from certqsp.construct.phase_finding.finder import Finder, WrittenSequence
from certqsp.construct.phase_finding.layer_stripping import wx_phases
from certqsp.construct.phase_finding.writing import (
    GUARD_BITS,
    PhaseForm,
    as_decimals,
    as_doubles,
    for_transition,
    nearest_doubles,
    places_for,
)
from certqsp.model.claims import Claim, Json
from certqsp.model.draft import Draft
from certqsp.prove.distances import DistanceSearch
from certqsp.prove.targets import Target
from certqsp.subjects.phases import Phases

DEFAULT_DIGITS = 13
DOUBLES_DIGITS = range(13, 16)  # fewer are asked for to get short decimals, and doubles cannot reach more
SHOWN_DIGITS = 2  # of a distance


def enclosed(phases: Phases, target: Target, places: int) -> WrittenSequence:
    """With the distance from the response to any target, for all signals, by way of an enclosure."""
    bits = BITS_PER_DIGIT * places + GUARD_BITS
    enclosure = phases.enclosure([phases.signals], bits)
    distance = DistanceSearch(enclosure.near, target, [phases.signals]).enclose(SHOWN_DIGITS)
    return WrittenSequence(phases, phases.carry(enclosure, distance))


class ProbabilityFinder(Finder):
    def __init__(self, p: fmpq_poly, subject: Json, form: PhaseForm, digits: int | None) -> None:
        super().__init__(subject, digits or DEFAULT_DIGITS)
        self.p = p
        self.form = form
        self.places = places_for(self.digits, p.degree())
        if form.unit == "pi":
            self.places += 1  # the one unit that is larger than a radian

    def membership(self, design: Design) -> Draft[Claim] | None:
        """It is proved anew, which takes little beside the phases."""
        return None

    def attempts(self) -> Iterator[WrittenSequence]:
        target = Target(self.subject, "p")

        def measure(texts: tuple[str, ...]) -> WrittenSequence:
            return enclosed(self.form.phases(texts), target, self.places)

        for wx in self._wx_lists():
            angles = for_transition(wx, self.form, self.places)
            if self.digits in DOUBLES_DIGITS:
                yield measure(as_doubles(angles))
            decimals = as_decimals(angles, self.places)
            yield measure(decimals)._replace(doubles=partial(measure, nearest_doubles(decimals)))

    def _wx_lists(self) -> Iterable[list[arb]]:
        if self.p != 0:
            return wx_phases(self.p, "P" if self.p(1) else "Q", BITS_PER_DIGIT * self.places)
        if self.form.convention != "pulse":
            return [[arb(0)]]
        with ctx.workprec(BITS_PER_DIGIT * self.places + GUARD_BITS):
            return [[arb(0), arb.pi() / 2, arb(0)]]  # a list has at least one pulse, so a second undoes it
