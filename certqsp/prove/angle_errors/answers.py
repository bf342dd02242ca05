"""A question about every list within a half-width, and the greatest half-width at which a claim holds."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import from_float, short_text
from certqsp.errors import InputError, UndecidedError, present
from certqsp.model.claims import Claim
from certqsp.model.conversions import interval_from_checker
from certqsp.model.draft import Draft
from certqsp.prove.angle_errors.spread import Centre, Spread
from certqsp.prove.angle_errors.worst_lists import HUGE, WorstLists
from certqsp.prove.enclosed import answer_enclosed
from certqsp.prove.question import Answer, Question
from certqsp.prove.widest import Bracket, Widths, bracket, widest
from certqsp.subjects.every_list import EveryList
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.phases import Phases
from certqsp.subjects.subject import Subject

Settle = Callable[[Subject, Question], Answer]

DIGITS = 3  # of a half-width
LEAST_WIDTH = fmpq(1, 10**40)
WHOLE_TURN = {"radians": fmpq(7), "rz": fmpq(7), "pi": fmpq(2), "degrees": fmpq(360)}  # or a little more
CIRCLE_NOISE = 1e-15  # for each angle: a heuristic, for the room that doubles see on the circle


def answer_for_every(lists: EveryList, question: Question, settle: Settle) -> Answer:
    """`settle` answers for a single list, by enclosures."""
    if isinstance(lists.as_given, GqspAngles) and question.target is not None:
        return _from_the_circle(lists, question, settle)
    centre = Centre(lists.as_given, question.on, _bits(lists.as_given, question))
    if not question.is_claim:
        return answer_enclosed(Spread(lists, centre), question, centre.bits)
    search = _ListSearch(lists, centre, question, settle)
    if search.as_given.draft is not None and not search.as_given.holds:
        if lists.half_width is None:
            return search.as_given
        return _as_counterexample(lists, lists.as_given, search.as_given)
    if lists.half_width is not None:
        return search.thoroughly(lists.half_width)
    widths = Widths(LEAST_WIDTH, WHOLE_TURN[lists.as_given.unit], DIGITS)
    found = widest(search.as_expected, widths, bracket(search.expected, widths, search.first_guess))
    if found.draft is not None:
        return found
    return Answer(reason=f"the claim has no room to spare that an enclosure shows, even for {short_text(LEAST_WIDTH)}")


def _from_the_circle(lists: EveryList, question: Question, settle: Settle) -> Answer:
    """For gqsp angles and a target in x = (z + 1/z)/2."""
    from certqsp.prove.circle.lifting import lowered, target_above

    target, shift = present(question.target), question.shift
    if question.weight is not None or question.method != "auto":
        raise InputError("a complex distance is measured plainly: it takes no weight and no method")

    def in_x(draft: Draft[Any]) -> Draft[Claim]:
        evidence = dict(draft.evidence)
        outer = {"bits": evidence.pop("bits")}
        below = lowered(replace(draft, evidence=evidence), target)
        others = list(map(in_x, draft.others))
        return replace(draft, claim=below.claim, evidence=outer | below.evidence, shift=shift, others=others)

    above = target_above(target, shift)
    lifted = Question(error=question.error, circle_target=above, shift=shift - above.shift, digits=question.digits)
    answer = answer_for_every(lists, lifted, settle)
    return answer if answer.draft is None else replace(answer, draft=in_x(answer.draft))


def _bits(sequence: Phases | GqspAngles, question: Question) -> int:
    subjects = (sequence, question.other or sequence)
    return max(subject.precisions(question.digits, question.error, question.bounds)[-1] for subject in subjects)


class _ListSearch:
    def __init__(self, lists: EveryList, centre: Centre, question: Question, settle: Settle) -> None:
        self.lists = lists
        self.centre = centre
        self.question = question
        self.settle = settle
        self.as_given = settle(lists.as_given, question)

    @cached_property
    def worst(self) -> WorstLists:
        draft, question = self.as_given.draft, self.as_given.reduced or self.question
        if question.other is not None:
            raise UndecidedError(self.as_given.reason)
        if isinstance(self.lists.as_given, Phases):
            question = replace(question, bounds=_binding(question.bounds, self.lists.as_given))
        return WorstLists(self.lists, self.centre.enclosure.near, question, None if draft is None else draft.witness)

    def _spread(self, width: fmpq) -> Spread:
        return Spread(replace(self.lists, half_width=width), self.centre)

    def _may_hold(self, width: fmpq) -> bool:
        """Whether the samples leave room for the enclosure of all lists."""
        noise = CIRCLE_NOISE * len(self.lists.shares) if self.question.circle_target else 0
        return float(min(self._spread(width).reach, HUGE)) <= self.worst.least_room + noise

    @property
    def first_guess(self) -> Bracket:
        width = from_float(min(max(self.worst.least_room, 0), 1) / self.worst.arc)
        return Bracket(width, width)

    def expected(self, width: fmpq) -> bool | None:
        if self.worst.within(width).excess > 0:
            return False
        return self._may_hold(width) or None

    def as_expected(self, width: fmpq) -> Answer:
        """Only what the samples give hope for is tried."""
        expected = self.expected(width)
        found = None if expected is None else self._proof(width) if expected else self._counterexample(width)
        return found or Answer(reason=self._gap(width))

    def thoroughly(self, width: fmpq) -> Answer:
        is_broken = self.worst.within(width).excess > 0
        for attempt in (self._counterexample, self._proof) if is_broken else (self._proof, self._counterexample):
            if (found := attempt(width)) is not None:
                return found
        return Answer(reason=self.as_given.reason or self._gap(width))

    def _proof(self, width: fmpq) -> Answer | None:
        if not self._may_hold(width):
            return None
        try:
            answer = answer_enclosed(self._spread(width), self.question, self.centre.bits)
        except UndecidedError:
            return None
        return answer if answer.holds else None

    def _counterexample(self, width: fmpq) -> Answer | None:
        lists = replace(self.lists, half_width=width)
        member = lists.moved(self.worst.within(width).exact_moves)
        answer = self.settle(member, self.question)
        return None if answer.draft is None or answer.holds else _as_counterexample(lists, member, answer)

    def _gap(self, width: fmpq) -> str:
        return (
            "the given angles meet the claim, and no list near them was found that fails; but the errors may move p by"
            f" {short_text(self._spread(width).reach, 2)} as far as can be proved, which is more than the claim has to"
            " spare"
        )


def _binding(bounds: Stretch, phases: Phases) -> Stretch:
    """Without those that hold by unitarity, and so need no room."""
    low, high = bounds
    least, most = interval_from_checker(phases.term.entry.limits).finite_ends
    return Stretch(None if low is None or low <= least else low, None if high is None or high >= most else high)


def _as_counterexample(lists: EveryList, member: Phases | GqspAngles, refuted: Answer) -> Answer:
    angles = member.stated["phases" if isinstance(member, Phases) else "angles"]
    draft = present(refuted.draft)
    if any(lists.radii):
        draft = replace(draft, subject=lists.stated, quantifier="every", member=angles)
    return replace(refuted, draft=draft)
