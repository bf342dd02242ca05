"""What a proof establishes: one fact for each claim. `goals` says how it is shown, and `wording` how it is said."""

from __future__ import annotations

from dataclasses import field, fields, replace
from typing import Any, NamedTuple, TypeVar

from gmpy2 import mpq

from certqsp.checker.core.fields import Interval
from certqsp.checker.language.classes import CIRCLE, ModulusClass, PolynomialClass, ProbabilityClass
from certqsp.checker.language.domains import ONE, SEGMENT, ZERO, Domain, Errors, Point, Rectangle, Region
from certqsp.checker.language.terms import (
    Box,
    Derivative,
    EntryOfPhases,
    ExactPolynomial,
    Function,
    GqspEntry,
    Matrix,
    PhaseBox,
    PhaseList,
    Profile,
    SquaredNorm,
    Weight,
)
from certqsp.checker.records import Record

R = TypeVar("R", bound=Record)


def witness(default: object = None) -> Any:
    """A field that the evidence fills, where the claim fills all others. The fact's goals confirm it."""
    return field(default=default, metadata={"witness": True})


# Why a fact holds, where a reader wants to know.


class Violation(Record):
    """p(x) is below (side -1), above (side 1) or at (side 0) a level."""

    x: mpq
    side: int
    level: mpq


class RootBetween(Record):
    """p takes the level somewhere between the two points."""

    level: mpq
    low: mpq
    high: mpq


class StepCount(Record):
    steps: int


class Order(NamedTuple):
    """How flat p is at each end: the multiplicities of the roots of p at 0, and of p - p(1) at 1."""

    at_0: int
    at_1: int


# The facts.


class Membership(Record):
    subject: Function | Box
    of: ProbabilityClass
    holds: bool = True
    reason: Violation | RootBetween | StepCount | None = witness()
    order: Order | None = witness()
    """For a member that is known exactly, and is not zero."""


class Range(Record):
    subject: Function | Box
    on: list[Interval] | Rectangle
    bounds: Interval
    holds: bool = True
    strict: bool = False
    x: mpq | Errors | None = witness()
    """Where it fails."""
    side: int = witness(0)
    """-1 if it is too low there, and 1 if too high."""


class Distance(Record):
    """The largest |p - z^shift f| is between `lower` and `upper`; or, if it does not hold, is above `upper`."""

    subject: Function | Box
    target: Function
    on: Domain
    upper: mpq
    holds: bool = True
    lower: mpq | None = None
    x: Point | None = witness()
    """Where `lower` is reached, or where it fails."""
    only_where_defined: bool = witness(False)
    """True when nothing was shown about points at which f may be undefined."""
    shift: int = 0
    """On intervals, only for gqsp angles: then z is on the unit circle, and x is its real part."""
    weight: Weight = None
    scale: mpq = ONE
    """p is divided by this."""


class Extreme(Record):
    """A least or greatest value, and a point whose value is in the enclosure too."""

    lower: mpq
    upper: mpq
    x: mpq | Errors = witness(ZERO)


class Extremes(Record):
    """None stands for an infinite extreme."""

    subject: Function
    on: list[Interval] | Rectangle
    minimum: Extreme | None
    maximum: Extreme | None


class Maximum(Record):
    """The greatest |p|, where the class looks at it."""

    subject: Function
    of: ModulusClass
    lower: mpq
    upper: mpq
    x: Point | None = witness()
    """Where |p| is at least `lower`."""
    scale: mpq | None = None
    """A factor that brings p into the class."""
    is_member: bool | None = None
    """None if the claim did not ask."""
    rounding_basis: str | None = None
    """The factor is a double, and suffices when each coefficient in this basis, and each product, is rounded to one."""

    @property
    def on(self) -> Domain:
        return Region.CIRCLE if self.of is CIRCLE else [SEGMENT]


class Symmetry(Record):
    """p(x) + p(1 - x) = 1."""

    subject: Function


class Coefficients(Record):
    subject: EntryOfPhases | GqspEntry
    centre: ExactPolynomial
    basis: str
    radius: mpq


class NoApproximation(Record):
    """No member of the class, of that degree or less, is within the error of f; on the unit circle, of any z^k f."""

    of: PolynomialClass
    target: Function
    on: Domain
    error: mpq
    degree: int | None
    """None for every degree."""
    parity: str | None = None
    """For the class `bounded`, "even", "odd" or "none": nothing is said of other polynomials."""
    bound: mpq | None = None
    """For that class, what stands in place of its bound 1; or None, if it is about unbounded polynomials too."""
    x: Point | None = witness()
    """On the unit circle, where |f| > 1 + error."""
    weight: Weight = None


class Rotation(NamedTuple):
    """About an axis in the xy plane. Both are in degrees."""

    angle: mpq
    axis: mpq


class NoTable(Record):
    """No table of 1 to `length` pulses of the area, in degrees, keeps within the infidelity for all these errors."""

    rotation: Rotation | None
    """The gate; None for an inversion, whose infidelity is 1 - |U10|^2."""
    area: mpq
    length: int
    starts_plain: bool
    """Whether the first pulse is the rotation itself instead."""
    amplitude: Interval
    suppress: mpq | None
    """For an inversion: up to this share of the Rabi frequency, the infidelity is |U10|^2 too."""
    infidelity: mpq


class Constructible(Record):
    matrix: Matrix
    length: int
    holds: bool
    failed: tuple[str, ...] = witness(())
    """The conditions of Theorem 1.3 that fail."""


Condition = Membership | Range | Distance  # what can be asked of each polynomial of a box


class ForEvery(Record):
    """Each polynomial of the condition's box that takes the pinned values meets it, and there is one."""

    condition: Condition
    pinned: tuple[tuple[mpq, mpq], ...]


class ForNone(Record):
    """No polynomial of the condition's box meets it."""

    condition: Condition


class ForSome(Record):
    """The member lies in the box, and the fact is about the member. If that is a negation, it is a counterexample."""

    box: Box | PhaseBox | PhaseList | GqspEntry | Profile
    member: ExactPolynomial | PhaseList | GqspEntry | Profile
    fact: Fact


class Assuming(Record):
    """The fact holds if p(x) = values[x] and c_k = coefficients[k], which nothing has checked."""

    fact: Condition
    values: dict[mpq, mpq]
    coefficients: dict[int, mpq]


Fact = (
    Condition
    | Extremes
    | Maximum
    | Symmetry
    | Coefficients
    | NoApproximation
    | NoTable
    | Constructible
    | ForEvery
    | ForNone
    | ForSome
    | Assuming
)


def affirms(fact: Fact) -> bool:
    """False for the fact of a negated claim."""
    match fact:
        case Membership() | Range() | Distance() | Constructible():
            return fact.holds
        case Maximum():
            return fact.is_member is not False
        case Assuming() | ForSome():
            return affirms(fact.fact)
    return not isinstance(fact, NoApproximation | NoTable | ForNone)


def as_claimed(fact: R) -> R:
    """The fact without its witnesses."""
    changes = {}
    for item in fields(fact):
        value = getattr(fact, item.name)
        if "witness" in item.metadata:
            changes[item.name] = item.default
        elif isinstance(value, Fact | Extreme):
            changes[item.name] = as_claimed(value)
    return replace(fact, **changes)


def subject_of(fact: Fact) -> Function | Box | None:
    """For a fact about a derivative or a complement, the polynomial itself."""
    if isinstance(fact, ForEvery | ForNone):
        return fact.condition.subject
    if isinstance(fact, ForSome | Assuming):
        return subject_of(fact.fact)
    if isinstance(fact, NoApproximation | NoTable | Constructible):
        return None
    return fact.subject.of if isinstance(fact.subject, Derivative | SquaredNorm) else fact.subject
