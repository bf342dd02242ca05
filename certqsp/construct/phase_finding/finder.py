"""The one ladder of phase finding: each class makes attempts, the cheapest first, until one is near enough."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import NamedTuple

from flint import fmpq

from certqsp.construct.phase_finding.carrying import Design, DistanceDraft
from certqsp.errors import UndecidedError
from certqsp.model.claims import Claim, Json
from certqsp.model.draft import Draft
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.phases import Phases

LONG_FROM = 10_001
DIGITS = 12  # by default, and what a transform in doubles is expected to reach
LONG_DIGITS = 10  # the same, from that degree on


def default_digits(degree: int) -> int:
    return DIGITS if degree < LONG_FROM else LONG_DIGITS


class WrittenSequence(NamedTuple):
    """A rounded sequence, with its distance from the polynomial."""

    sequence: Phases | GqspAngles
    distance: DistanceDraft
    doubles: Callable[[], "WrittenSequence"] | None = None
    """For decimals: measures the doubles that a program reads from them."""


class Finder(ABC):
    """The search for a sequence within 10^-digits of one polynomial, which `subject` states."""

    def __init__(self, subject: Json, digits: int) -> None:
        self.subject = subject
        self.digits = digits
        self.tolerance = fmpq(10) ** -digits

    def membership(self, design: Design) -> Draft[Claim] | None:
        """A proof that is at hand, or that comes cheaply with the search. None leaves it to `certify`."""
        return design.membership

    def guess(self, design: Design) -> WrittenSequence | None:
        """A sequence with a claim that was not measured, and may be false."""
        return None

    @abstractmethod
    def attempts(self) -> Iterator[WrittenSequence]:
        """Rounded sequences, each with its measured distance. The polynomial must be a member."""

    def failure(self, least: fmpq | None) -> str:
        """Why the ladder ended, given the least distance that it reached."""
        return "the phases could not be found accurately enough"

    def realise(self) -> list[WrittenSequence]:
        """The first attempt within the tolerance, and then its nearest doubles if these are other numbers."""
        distances = []
        for written in self.attempts():
            if written.distance.claim.upper < self.tolerance:
                return [written] if written.doubles is None else [written, written.doubles()]
            distances.append(written.distance.claim.upper)
        raise UndecidedError(self.failure(min(distances, default=None)))
