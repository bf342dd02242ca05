"""What every subject has.

The strategies tell subjects apart by their types, so a subject's module loads its part of the checker only on use.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.checker.core.fields import Field
from certqsp.checker.language.judgements import Near
from certqsp.checker.language.terms import Term
from certqsp.checker.meaning.claims import read_subject
from certqsp.checker.records import Record
from certqsp.model.claims import Json
from certqsp.model.draft import C, Draft


class NearDraft(Record):
    """An enclosure, with the evidence from which the checker arrives at it."""

    near: Near
    evidence: Json


class Subject(Record):
    @cached_property
    def stated(self) -> Json:
        """As a claim states it."""
        raise NotImplementedError

    @cached_property
    def term(self) -> Term:
        """As the checker reads it."""
        return read_subject(Field(self.stated, "input")).term

    @property
    def has_formulas(self) -> bool:
        """Plain numbers are seldom meant exactly, and formulas are."""
        return False

    def exact(self) -> Term | None:
        """The term, if it may be a polynomial over a number field."""
        return None

    def precisions(self, digits: int, error: fmpq | None, bounds: Stretch) -> Sequence[int]:
        """The bits of the enclosures to try in turn, for figures with these digits and for what is claimed."""
        return ()

    def enclosure(self, on: Sequence[Stretch], bits: int) -> NearDraft:
        """An exact polynomial that is near it, on these intervals or on the unit circle."""
        raise NotImplementedError

    def stored(self, near: Near) -> Json:
        """An enclosure, as evidence holds it."""
        raise NotImplementedError

    def carry(self, enclosure: NearDraft, draft: Draft[C]) -> Draft[C]:
        """A claim about every function within the enclosure, as a claim about the subject."""
        return replace(draft, evidence=enclosure.evidence | draft.evidence, subject=self.stated)

    def variants(self) -> Iterator["Variant"]:
        """Other ways to read the same numbers, those with the fewest changes first."""
        yield from ()


class Variant(Record):
    changes: list[str]
    """In words."""
    like: Subject

    @property
    def subject(self) -> Subject:
        return self.like
