"""What a proof establishes, as typed values. Each rule returns a fact about objects; `wording` puts it in English."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from gmpy2 import mpq

from certqsp.checker.core.budget import Budget
from certqsp.checker.core.fields import Interval
from certqsp.checker.core.polynomial import Polynomial
from certqsp.checker.records import Record

if TYPE_CHECKING:
    from certqsp.checker.core.classes import ModulusClass, PolynomialClass, ProbabilityClass
    from certqsp.checker.pulses.tables import Measure, Variation
    from certqsp.checker.sequences.conventions import Convention, Reduction, Unit
    from certqsp.checker.sequences.entries import Entry
    from certqsp.checker.sequences.gqsp_conventions import GqspConvention

Operation: TypeAlias = "tuple[str, Tree, *tuple[Tree, ...]]"  # its name, and then its operands
Tree: TypeAlias = "str | mpq | Operation"  # a formula; the texts are "x" and "pi"

# The objects that facts are about.


@dataclass(frozen=True, eq=False)
class ExactPolynomial:
    real: Polynomial
    imaginary: Polynomial | None = None
    """None if it is zero."""


class Derivative(Record):
    of: ExactPolynomial
    order: int


class Box(NamedTuple):
    """The polynomials whose k-th coefficient is within radii[k] of centres[k]."""

    basis: str
    centres: list[mpq]
    radii: list[mpq]


class SymbolicPolynomial(Record):
    """Its coefficients are formulas."""

    basis: str
    coefficients: tuple[Tree, ...]


class Expression(Record):
    """A real formula in x, or a complex one in z."""

    tree: Tree
    variable: Literal["x", "z"] = "x"


class BrokenLine(Record):
    points: tuple[tuple[mpq, mpq], ...]


class PhaseList(Record):
    phases: tuple[Tree, ...]
    convention: Convention
    unit: Unit
    reduction: Reduction | None


class PhaseBox(Record):
    """The lists whose k-th phase is within radii[k] of the centre's."""

    centre: PhaseList
    radii: tuple[mpq, ...]


class EntryOfPhases(Record):
    """One entry of a sequence, as a function of the signal. For a box, a fact holds for each of its lists."""

    phases: PhaseList | PhaseBox
    entry: Entry


class GqspEntry(Record):
    """The top left entry of a sequence of generalised QSP, as a polynomial in z."""

    angles: tuple[tuple[Tree, ...], ...]
    """θ, φ and λ."""
    convention: GqspConvention
    unit: Unit


class PulseTable(Record):
    """The first pulse is applied first. An area is that at amplitude 1, which is also the unit of the detunings."""

    areas: tuple[Tree, ...]
    area_unit: Unit
    phases: tuple[Tree, ...]
    phase_unit: Unit
    amplitudes: tuple[Tree, ...]
    detunings: tuple[Tree, ...]

    def rows(self) -> list[tuple[Tree, Tree, Tree, Tree]]:
        return list(zip(self.areas, self.phases, self.amplitudes, self.detunings))

    @property
    def is_plain(self) -> bool:
        """Whether every pulse has the full amplitude, and is on resonance."""
        return set(self.amplitudes) == {mpq(1)} and set(self.detunings) == {mpq(0)}


class Profile(Record):
    """How well a table of pulses does, as a function of one error."""

    table: PulseTable
    variation: Variation
    measure: Measure


Laurent = dict[int, tuple[mpq, mpq]]  # the terms that are not zero, as real and imaginary parts


class Matrix(Record):
    """A + iBX + iCY + iDZ."""

    parts: tuple[Laurent, ...]


Function = (
    ExactPolynomial | Derivative | SymbolicPolynomial | Expression | BrokenLine | EntryOfPhases | GqspEntry | Profile
)
Object = Function | Box | PhaseList | PhaseBox | PulseTable | Matrix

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
    reason: Violation | RootBetween | StepCount | None = None
    order: Order | None = None
    """For a member that is known exactly, and is not zero."""


class Range(Record):
    subject: Function | Box
    on: list[Interval]
    bounds: Interval
    holds: bool = True
    strict: bool = False
    x: mpq | None = None
    """Where it fails."""


class Distance(Record):
    """The largest |p - f| is at most `upper` and at least `lower`; or, if it does not hold, is above `upper`."""

    subject: Function | Box
    target: Function
    on: list[Interval]
    upper: mpq
    holds: bool = True
    lower: mpq | None = None
    x: mpq | None = None
    """Where `lower` is reached, or where it fails."""
    only_where_defined: bool = False
    """True when nothing was shown about points at which f may be undefined."""


class CircleDistance(Record):
    """As `Distance`, for |p(z) - z^shift f(z)| on the unit circle. If it holds, f is defined on all of it."""

    subject: Function
    target: Function
    shift: int
    upper: mpq
    holds: bool = True
    lower: mpq | None = None
    point: tuple[mpq, mpq] | None = None
    """The real and imaginary parts of the z where `lower` is reached, or where it fails."""


class LeavesDisc(Record):
    """|f| > 1 + error at the point, so no member of `circle` is within the error of f times a power of z."""

    target: Function
    error: mpq
    point: tuple[mpq, mpq]


class Extreme(Record):
    """A least or greatest value, and a point whose value is in the enclosure too."""

    lower: mpq
    upper: mpq
    x: mpq


class Extremes(Record):
    """None stands for an infinite extreme."""

    subject: Function
    on: list[Interval]
    minimum: Extreme | None
    maximum: Extreme | None


class Maximum(Record):
    """The greatest |p|, where the class looks at it."""

    subject: Function
    of: ModulusClass
    lower: mpq
    upper: mpq
    point: tuple[mpq, mpq]
    """The real and imaginary parts of a point where |p| is at least `lower`."""
    scale: mpq | None = None
    """A factor that brings p into the class."""
    is_member: bool | None = None
    """None if the claim did not ask."""
    rounding_basis: str | None = None
    """The factor is a double, and suffices when each coefficient in this basis, and each product, is rounded to one."""


class Symmetry(Record):
    """p(x) + p(1 - x) = 1."""

    subject: Function


class Coefficients(Record):
    subject: EntryOfPhases | GqspEntry
    centre: ExactPolynomial
    basis: str
    radius: mpq


class NoApproximation(Record):
    """No member of the class, of that degree or less, is within the error of the target."""

    of: PolynomialClass
    target: Function
    on: list[Interval]
    error: mpq
    degree: int | None
    """None for every degree."""
    parity: str | None = None
    """For the class `bounded`, "even" or "odd": nothing is said of other polynomials."""
    bound: mpq | None = None
    """For that class, what stands in place of its bound 1."""


class Constructible(Record):
    matrix: Matrix
    length: int
    failed: tuple[str, ...]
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
    """The member lies in the box, and the fact is about the member."""

    box: Box | PhaseBox | PhaseList
    member: ExactPolynomial | PhaseList
    fact: Fact


class Assuming(Record):
    """The fact holds if p(x) = values[x] and c_k = coefficients[k], which nothing has checked."""

    fact: Condition
    values: dict[mpq, mpq]
    coefficients: dict[int, mpq]


Fact = (
    Condition
    | CircleDistance
    | LeavesDisc
    | Extremes
    | Maximum
    | Symmetry
    | Coefficients
    | NoApproximation
    | Constructible
    | ForEvery
    | ForNone
    | ForSome
    | Assuming
)


def affirms(fact: Fact) -> bool:
    """False for the fact of a negated claim."""
    match fact:
        case Membership() | Range() | Distance() | CircleDistance():
            return fact.holds
        case Maximum():
            return fact.is_member is not False
        case Constructible():
            return not fact.failed
        case Assuming():
            return affirms(fact.fact)
    return not isinstance(fact, NoApproximation | LeavesDisc | ForNone)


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
