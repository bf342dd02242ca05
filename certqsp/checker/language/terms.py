"""The objects that facts are about, and the terms that judgements build from them."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.polynomial import Polynomial, Powers
from certqsp.checker.language.classes import PolynomialClass
from certqsp.checker.language.domains import ZERO
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.rows import A, Convention, Entry, GqspConvention, Measure, Reduction, Unit, Variation
from certqsp.checker.records import Record

if TYPE_CHECKING:
    from certqsp.checker.algebraic.number_field import FieldPolynomial

HASHED_PHASES = 1000


class ExactPolynomial(Record):
    """Two are equal if they are the same function, in whatever basis."""

    real: Polynomial
    imaginary: Polynomial | None = None
    """None if it is known to be zero."""

    @property
    def parts(self) -> tuple[Polynomial, Polynomial]:
        return self.real, self.imaginary or Powers([])

    def in_powers(self) -> tuple[Powers, Powers]:
        real, imaginary = self.parts
        return real.to_powers(), imaginary.to_powers()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ExactPolynomial) and (self is other or all(map(_are_equal, self.parts, other.parts)))

    def __hash__(self) -> int:
        """In every basis the coefficients sum to p(1)."""
        return hash((self.real.degree, mpq(sum(self.real.numerators), self.real.denominator)))


def _are_equal(a: Polynomial, b: Polynomial) -> bool:
    """Two that are too long to bring to one basis count as different, which only makes a statement weaker."""
    if a.degree != b.degree:
        return False
    try:
        if type(a) is type(b):
            return all(u * b.denominator == v * a.denominator for u, v in zip(a.numerators, b.numerators))
        return a(ZERO) == b(ZERO) and (a - b).degree < 0
    except InvalidProofError:
        return False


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


class ComplexFormula(Record):
    """A complex formula in the real x, with principal branches."""

    tree: Tree


class SquaredNorm(Record):
    """|p|^2 + |q|^2, for a polynomial and its complement."""

    of: ExactPolynomial
    complement: ExactPolynomial


class BrokenLine(Record):
    """The straight lines between points, whose x increase."""

    xs: tuple[mpq, ...]
    ys: tuple[mpq, ...]

    @property
    def points(self) -> tuple[tuple[mpq, mpq], ...]:
        return tuple(zip(self.xs, self.ys))


class PhaseList(Record):
    phases: tuple[Tree, ...]
    convention: Convention
    unit: Unit
    reduction: Reduction | None

    def in_wx(self, values: list[A], pi: A) -> list[A]:
        """For values of its phases in some kind of number: the list, in radians, that has the same U00 in wx."""
        values = self.unit.to_radians(values, pi)
        if self.reduction is not None:
            values = self.reduction.to_full(values, pi)
        return self.convention.to_wx(values, pi)

    def __hash__(self) -> int:
        """Of the first few, since a fraction is slow to hash."""
        return hash(self.phases[:HASHED_PHASES])

    @cached_property
    def steps(self) -> int:
        return len(self.in_wx([0.0] * len(self.phases), 0.0)) - 1


class PhaseBox(Record):
    """The lists whose k-th phase is within radii[k] of the centre's."""

    centre: PhaseList
    radii: tuple[mpq, ...]


class EntryOfPhases(Record):
    """One entry of a sequence, as a polynomial in the signal. For a box, a fact holds for each of its lists."""

    phases: PhaseList | PhaseBox
    entry: Entry

    @property
    def centre(self) -> PhaseList:
        return self.phases.centre if isinstance(self.phases, PhaseBox) else self.phases

    @property
    def radii(self) -> tuple[mpq, ...]:
        return self.phases.radii if isinstance(self.phases, PhaseBox) else (ZERO,) * len(self.phases.phases)


class GqspEntry(Record):
    """The top left entry of a sequence of generalised QSP, as a polynomial in z."""

    angles: tuple[tuple[Tree, ...], ...]
    """θ, φ and λ."""
    convention: GqspConvention
    unit: Unit
    radii: tuple[tuple[mpq, ...], ...] = ()
    """If there are any, a fact holds for all angles within them."""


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
    """How well a table of pulses does, as a function of one error or of both."""

    table: PulseTable
    variation: Variation
    measure: Measure
    gate: str | PulseTable | None = None
    """What a fidelity is measured against: a gate by name, or other pulses. If None, the table without error."""
    radii: tuple[mpq, ...] = ()
    """If there are any, a fact holds for all phases within them."""


Laurent = dict[int, tuple[mpq, mpq]]  # the terms that are not zero, as real and imaginary parts


class Matrix(Record):
    """A + iBX + iCY + iDZ."""

    parts: tuple[Laurent, ...]


Function = (
    ExactPolynomial
    | Derivative
    | SymbolicPolynomial
    | Expression
    | ComplexFormula
    | SquaredNorm
    | BrokenLine
    | EntryOfPhases
    | GqspEntry
    | Profile
)
Object = Function | Box | PhaseList | PhaseBox | PulseTable | Matrix
Weight = Literal["relative"] | Expression | tuple[mpq, ...] | None
"""1/|f|, a formula, or a number for each interval."""

# The terms that only judgements hold.


class OverField(Record):
    """A polynomial over a number field. It is equal to itself alone, since another may be over another field."""

    value: FieldPolynomial

    def __eq__(self, other: object) -> bool:
        return self is other

    def __hash__(self) -> int:
        return id(self)


class Family(Record):
    """Any member of a class, of at most this degree if there is one."""

    of: PolynomialClass
    degree: int | None
    parity: str | None = None
    bound: mpq | None = None


class Difference(Record):
    left: Term
    right: Term


class Modulus(Record):
    of: Term


class Turned(Record):
    """The term times (z/|z|)^power, which on the unit circle is z^power."""

    of: Term
    power: int


class OnLine(Record):
    """z^-shift times the term, at either z of the unit circle whose real part is x."""

    of: Term
    shift: int


class Per(Record):
    """A modulus over a unit that depends on x. It is 0 where the modulus is."""

    of: Term
    unit: Expression


Term = mpq | Function | Box | OverField | Family | Difference | Modulus | Turned | OnLine | Per


def turned(f: Term, power: int) -> Term:
    return Turned(f, power) if power else f


def distance(p: Term, f: Term) -> Modulus:
    return Modulus(Difference(p, f))


def is_real(term: Term) -> bool:
    """Whether it takes only real values where its variable is real."""
    match term:
        case ExactPolynomial():
            return term.imaginary is None
        case Expression():
            return term.variable == "x"
        case Difference(left, right):
            return is_real(left) and is_real(right)
    return not isinstance(term, GqspEntry | Turned | OnLine | ComplexFormula)
