"""The classes of polynomials: one row for each."""

from dataclasses import dataclass, replace

from gmpy2 import mpq

from certqsp.checker.core.fields import Interval
from certqsp.checker.core.polynomial import Powers, X
from certqsp.checker.language.conditions import Conditions
from certqsp.checker.language.domains import ONE, ZERO


@dataclass(frozen=True, eq=False)
class ProbabilityClass:
    """The transition probabilities of the sequences whose number of steps has one parity (Sarkar and Yoder)."""

    name: str
    parity: int
    """Of the number of steps, and so of the degree: 1 for odd."""
    value_at_one: mpq
    beyond_one: Interval
    """The values allowed for x >= 1."""
    leading_sign: int
    below: Powers
    """A member, over this, is non-negative on the whole line."""
    above: Powers
    """And so is 1 minus a member, over this."""
    strict: bool = False
    """Whether a bound may be met only at 0 and 1."""

    @property
    def conditions(self) -> Conditions:
        regions = [
            (Interval(None, ZERO), Interval(None, ZERO)),
            (Interval(ZERO, ONE), Interval(ZERO, ONE)),
            (Interval(ONE, None), self.beyond_one),
        ]
        pinned = ((ZERO, ZERO), (ONE, self.value_at_one))
        return Conditions(regions, pinned, self.strict)


@dataclass(frozen=True, eq=False)
class ModulusClass:
    """The polynomials with |p| <= 1 on a set."""

    name: str
    place: str
    basis: str
    """The one in which the members' coefficients stay small."""


PolynomialClass = ProbabilityClass | ModulusClass

P = ProbabilityClass(
    "P", parity=1, value_at_one=ONE, beyond_one=Interval(ONE, None), leading_sign=1, below=X, above=1 - X
)
Q = ProbabilityClass(
    "Q",
    parity=0,
    value_at_one=ZERO,
    beyond_one=Interval(None, ZERO),
    leading_sign=-1,
    below=X * (1 - X),
    above=Powers.of([1]),
)
P_STRICT = replace(P, name="P-strict", strict=True)
Q_STRICT = replace(Q, name="Q-strict", strict=True)
BOUNDED = ModulusClass("bounded", place="[-1, 1]", basis="chebyshev")
CIRCLE = ModulusClass("circle", place="the unit circle", basis="monomial")

PARITIES = {"even": 0, "odd": 1}
CLASSES: dict[str, PolynomialClass] = {row.name: row for row in (P, Q, P_STRICT, Q_STRICT, BOUNDED, CIRCLE)}
PROBABILITY_CLASSES = {name: row for name, row in CLASSES.items() if isinstance(row, ProbabilityClass)}
CLOSED_CLASSES = {name: row for name, row in PROBABILITY_CLASSES.items() if not row.strict}
MODULUS_CLASSES = {name: row for name, row in CLASSES.items() if isinstance(row, ModulusClass)}
