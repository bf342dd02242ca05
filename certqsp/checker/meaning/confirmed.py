"""What the checker hands on."""

from typing import Literal

from certqsp.checker.core.budget import Budget
from certqsp.checker.language.facts import Fact, affirms
from certqsp.checker.language.terms import Object
from certqsp.checker.records import Record


class Confirmed(Record):
    """All that a valid proof establishes."""

    facts: tuple[Fact, ...]
    """One for each claim, in the order of the file."""
    parts: tuple[str, ...]
    """The parts of the checker that it needed."""
    budget: Budget
    """What it left."""

    @property
    def holds(self) -> bool:
        return affirms(self.facts[0])


class Match(Record):
    """How an object of a proof stands to an input that the reader gave."""

    item: Object
    relation: Literal["same", "cleared", "within", "covers", "balls", "printed", "centred", "doubles"]
    reach: str | None = None
    """What the reader's radii came from."""
