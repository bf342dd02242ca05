"""Other ways to read a sequence, or its target, in which it meets a claim that it misses as given."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Protocol

from flint import fmpq

from certqsp.errors import present
from certqsp.prove.question import Question
from certqsp.prove.settle import Strategy, by_enclosures, settle, with_room
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.phases import Phases
from certqsp.subjects.subject import Subject, Variant

MOST_TRIED = 4  # each costs as much as the claim itself
MOST_TOLD = 2  # more would be noise


class Screen(Protocol):
    """A quick test in doubles."""

    joint: str
    """Between the words for a reading and those for a factor."""
    is_blind: bool
    """Whether the miss is too small for it, so that it cannot tell a better reading from the given one."""

    def passes(self, variant: Variant) -> bool: ...

    def rescaled(self, variant: Variant) -> tuple[str, Question] | None:
        """A factor of the target that seems to fit, in words, and the question with that factor."""


def readings_that_hold(sequence: Phases | GqspAngles, question: Question, witness: fmpq | None) -> list[str]:
    """The words for each, by searches of their own, which are not kept."""
    screen: Screen
    strategies: list[Strategy] = [with_room, by_enclosures]
    if isinstance(sequence, GqspAngles):
        from certqsp.prove.circle.guesses import CircleScreen

        screen = CircleScreen(sequence, question)
    else:
        from certqsp.prove.phase_lists.screen import IntervalScreen

        screen = IntervalScreen(sequence, question, present(witness))
        if question.error == 0:  # no enclosure can show it
            from certqsp.prove.algebraic.answers import answer_exactly

            strategies = [partial(answer_exactly, quickly=True)]
    if screen.is_blind:
        return []
    tried = islice(_likely(list(sequence.variants()), question, screen), MOST_TRIED)
    return list(islice((words for words, other, asked in tried if settle(other, asked, strategies).holds), MOST_TOLD))


def _likely(variants: list[Variant], question: Question, screen: Screen) -> Iterator[tuple[str, Subject, Question]]:
    """Those that pass as they are, and then those with one change at most that pass with a rescaled target."""
    told: list[set[str]] = []
    for variant in variants:
        changes = set(variant.changes)
        if changes and not any(known <= changes for known in told) and screen.passes(variant):
            told.append(changes)
            yield " and ".join(variant.changes), variant.subject, question
    for variant in variants:
        if len(variant.changes) > 1 or (variant.changes and told):
            return
        if (found := screen.rescaled(variant)) is not None:
            factor, asked = found
            told.append(set(variant.changes))
            change = "the target negated" if factor == "-1" else f"the target multiplied by {factor}"
            yield screen.joint.join([*variant.changes, change]), variant.subject, asked
