"""The functions that a polynomial's distance is measured to."""

from bisect import bisect_right
from importlib import import_module
from itertools import pairwise
from types import ModuleType

from gmpy2 import mpq

from certqsp.checker.approximation.rational_functions import as_quotient, is_piecewise_rational
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import Polynomial, Powers, X
from certqsp.checker.core.signs import check_positive_inside
from certqsp.checker.core.subject import read_polynomial
from certqsp.checker.formulas import read_tree
from certqsp.checker.parts import use
from certqsp.checker.statement import BrokenLine, ExactPolynomial, Expression, Function, Tree


class Target:
    """A real function f."""

    object: Function
    """The function, for a statement."""

    def at(self, x: mpq) -> tuple[mpq, mpq]:
        """Finite bounds on f(x)."""
        raise NotImplementedError

    def on(self, piece: Interval, evidence: Field) -> tuple[Polynomial, Polynomial]:
        """N and D with f = N/D and D > 0 inside the piece. The evidence is a list."""
        raise NotImplementedError


class Series(Target):
    def __init__(self, field: Field) -> None:
        self.polynomial = read_polynomial(field)
        self.object = ExactPolynomial(self.polynomial)

    def at(self, x: mpq) -> tuple[mpq, mpq]:
        return self.polynomial.near(x)

    def on(self, piece: Interval, evidence: Field) -> tuple[Polynomial, Polynomial]:
        evidence.array(0)
        return self.polynomial, Powers.of([1])


class Table(Target):
    """The straight lines between given points."""

    def __init__(self, field: Field) -> None:
        rows = [[entry.rational() for entry in row.entries(2)] for row in field.only("points")["points"].entries()]
        self.xs = [x for x, _ in rows]
        self.ys = [y for _, y in rows]
        field.require(
            len(rows) > 1 and all(a < b for a, b in pairwise(self.xs)), "x must increase over 2 points or more"
        )
        self.object = BrokenLine(tuple(zip(self.xs, self.ys)))

    def _segment(self, low: mpq, high: mpq) -> tuple[int, mpq]:
        """The index of the point that ends the line over a piece, and its slope."""
        require(self.xs[0] <= low, "table", "the piece is outside the table")
        k = min(bisect_right(self.xs, low), len(self.xs) - 1)
        require(high <= self.xs[k], "table", "the piece passes a point of the table")
        return k, (self.ys[k] - self.ys[k - 1]) / (self.xs[k] - self.xs[k - 1])

    def at(self, x: mpq) -> tuple[mpq, mpq]:
        k, slope = self._segment(x, x)
        value = (x - self.xs[k]) * slope + self.ys[k]
        return value, value

    def on(self, piece: Interval, evidence: Field) -> tuple[Polynomial, Polynomial]:
        evidence.array(0)
        k, slope = self._segment(*piece.finite("table"))
        return (X - self.xs[k]) * slope + self.ys[k], Powers.of([1])


class Formula(Target):
    """Exact where the formula is piecewise rational; otherwise enclosed by Arb."""

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.is_exact = is_piecewise_rational(tree)
        self.object = Expression(tree)

    def enclosures(self) -> ModuleType:
        use("enclosures")
        return import_module("certqsp.checker.enclosures.taylor_models")

    def at(self, x: mpq) -> tuple[mpq, mpq]:
        if not self.is_exact:
            return self.enclosures().value_bounds(self.tree, x)
        above, below = as_quotient(self.tree, Powers.of([x]), lambda constant: constant.sign_at_infinity(1))
        return above[0] / below[0], above[0] / below[0]

    def on(self, piece: Interval, evidence: Field) -> tuple[Polynomial, Polynomial]:
        require(self.is_exact, "formula", "it is not piecewise rational")
        entries = evidence.entries()[::-1]

        def sign_inside(g: Powers) -> int:
            evidence.require(entries, "a sign is missing")
            entry = entries.pop().only("sign", "rest")
            side = 1 if entry["sign"].choice(["+", "-"]) == "+" else -1
            check_positive_inside(g * side, piece, entry["rest"])
            return side

        quotient = as_quotient(self.tree, X, sign_inside)
        evidence.require(not entries, "a sign is left over")
        return quotient


def read_target(field: Field) -> Target:
    if "formula" in field:
        return Formula(read_tree(field.only("formula")["formula"]))
    return Table(field) if "points" in field else Series(field)


_TOTAL = (
    *("+", "*", "neg", "T", "abs", "sign", "min", "max"),
    *("exp", "expm1", "erf", "sin", "cos", "atan", "sinh", "cosh", "tanh", "asinh"),
)


def is_defined_everywhere(tree: Tree) -> bool:
    """True only if its form shows it: every operation in it takes all real numbers."""
    if not isinstance(tree, tuple):
        return True
    operation, last = tree[0], tree[-1]
    is_whole_power = operation == "^" and isinstance(last, mpq) and last.denominator == 1 and last >= 0
    is_fraction = operation == "/" and isinstance(last, mpq) and last != 0
    return (operation in _TOTAL or is_whole_power or is_fraction) and all(map(is_defined_everywhere, tree[1:]))
