"""What a report is made of: confirmed facts go in, a `Report` comes out, and anything else is a `Remark`."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from certqsp.checker.language.facts import Assuming, Fact
from certqsp.checker.meaning.confirmed import Confirmed
from certqsp.checker.meaning.names import Names
from certqsp.checker.records import Record
from certqsp.model.claims import Json

F = TypeVar("F")

NOT_CHECKED = "(not checked)"


class Enclosure(NamedTuple):
    """Proved bounds on one number: lower <= value <= upper.

    Attributes
    ----------
    lower, upper : Fraction
        An end is a float only when it is infinite.

    Examples
    --------
    >>> highest = certqsp.bound("x - x^3", "0:1").maximum
    >>> round(float(highest), 6)
    0.3849
    """

    lower: Fraction | float
    upper: Fraction | float

    def __float__(self) -> float:
        """The double nearest to the middle; an infinite end if there is one."""
        return float((self.lower + self.upper) / 2)


@dataclass(frozen=True)
class Witness:
    """Where a claim fails.

    Attributes
    ----------
    condition : str
        The condition that is broken.
    x : Fraction or None
        The point, if it is rational.
    interval : pair of Fraction, or None
        Or an interval about it.
    re, im : Fraction or None
        Or its real and imaginary parts, on the unit circle.
    amplitude, detuning : Fraction or None
        For a table of pulses: the errors at which it fails.
    phases : tuple of str, or None
        For a claim about every list of angles: one that fails, as decimals. For gqsp, three tuples: θ, φ and λ.

    Examples
    --------
    >>> certqsp.certify("5x(1 - x)").witness.x
    Fraction(1, 2)
    """

    condition: str
    x: Fraction | None = None
    interval: tuple[Fraction, Fraction] | None = None
    re: Fraction | None = None
    im: Fraction | None = None
    amplitude: Fraction | None = None
    detuning: Fraction | None = None
    phases: tuple[str, ...] | tuple[tuple[str, ...], ...] | None = None


class Remark(Record):
    """A line that the proof does not establish. Its only printed form says so."""

    label: str
    text: str

    def __str__(self) -> str:
        return f"{self.text} {NOT_CHECKED}"


class Facts:
    """What the checker confirmed, with its names for the objects."""

    def __init__(self, confirmed: Confirmed, evidence: Json) -> None:
        self.names = Names(confirmed.facts)
        self.hypotheses = [fact for fact in confirmed.facts if isinstance(fact, Assuming)]
        self.all: list[Fact] = [fact.fact if isinstance(fact, Assuming) else fact for fact in confirmed.facts]
        """Without their hypotheses, which are put before the summary of every report."""
        self.evidence = evidence
        """Confirmed too. It gives the witness of a refutation whose fact names no point."""
        self.field_degree = len(evidence["field"]["modulus"]) - 1 if "field" in evidence else None
        """Of the number field in which the arithmetic was exact, if there is one."""

    def of_kind(self, kind: type[F]) -> list[F]:
        return [fact for fact in self.all if isinstance(fact, kind)]

    def first(self, kind: type[F]) -> F:
        return self.of_kind(kind)[0]


class Report(Record):
    """The confirmed part of a `Result`, whose fields have the same names."""

    summary: str
    notes: dict[str, str] = field(default_factory=dict)
    class_name: str | None = None
    degree: int | None = None
    witness: Witness | None = None
    coefficients: tuple[Fraction, ...] | None = None
    radius: Fraction | None = None
    error: Enclosure | None = None
    minimum: Enclosure | None = None
    maximum: Enclosure | None = None
    best_possible: Fraction | None = None
    infidelity: Enclosure | None = None
    phases: tuple[str, ...] | tuple[tuple[str, ...], ...] | None = None
    areas: tuple[str, ...] | None = None
    basis: str | None = None
    imaginary: tuple[Fraction, ...] | None = None
    shift: int | None = None
    order: dict[str, int] | None = None
    widest: Enclosure | None = None
    extra: dict[str, Any] = field(default_factory=dict)


Reporter = Callable[[Facts], Report]
