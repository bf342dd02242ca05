"""How the error of p against a target f is measured: with a weight, and after p is divided by a scale."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field, Interval
from certqsp.checker.language.domains import ONE, ZERO, Domain, are_covering, intervals_of
from certqsp.checker.language.formulas import Tree, read_tree
from certqsp.checker.language.judgements import Bound, at_most
from certqsp.checker.language.terms import (
    BrokenLine,
    ComplexFormula,
    Difference,
    ExactPolynomial,
    Expression,
    Modulus,
    Per,
    Term,
    Weight,
    distance,
)


class Gauge(NamedTuple):
    """On this domain the error is the term times the factor."""

    term: Modulus | Per
    on: Domain
    factor: mpq

    @property
    def gap(self) -> Difference:
        modulus = self.term.of if isinstance(self.term, Per) else self.term
        assert isinstance(modulus, Modulus) and isinstance(modulus.of, Difference)
        return modulus.of

    def within(self, error: mpq, is_partial: bool = False) -> Bound:
        """If partial, it speaks only of the points where the target, and the unit of a quotient, are defined."""
        needed = Difference(self.gap.right, self.term.unit) if isinstance(self.term, Per) else self.gap.right
        return Bound(self.term, self.on, at_most(error / self.factor), where_defined=needed if is_partial else None)


def read_weight(claim: Field, on: list[Interval]) -> Weight:
    if "weight" not in claim:
        return None
    field = claim["weight"]
    if isinstance(field.value, list):
        numbers = tuple(entry.rational() for entry in field.entries(len(on)))
        field.require(min(numbers) > 0, "a weight must be positive")
        return numbers
    if "formula" in field:
        return Expression(read_tree(field.only("formula")["formula"]))
    field.choice(["relative"])
    return "relative"


def gauges(p: Term, f: Term, on: Domain, weight: Weight, scale: mpq = ONE) -> list[Gauge]:
    """As |p/scale - f| is |p - scale f|/scale."""
    term = distance(p, f if scale == 1 else _times(f, scale))
    if weight is None:
        return [Gauge(term, on, 1 / scale)]
    if isinstance(weight, tuple):
        return [Gauge(term, [interval], w / scale) for interval, w in zip(intervals_of(on), weight)]
    unit: Tree = ("/", ONE, weight.tree) if isinstance(weight, Expression) else ("abs", as_tree(f, on))
    return [Gauge(Per(term, Expression(unit)), on, 1 / scale)]


def _times(f: Term, factor: mpq) -> Term:
    match f:
        case ExactPolynomial(real, imaginary):
            return ExactPolynomial(real * factor, None if imaginary is None else imaginary * factor)
        case BrokenLine(xs, ys):
            return BrokenLine(xs, tuple(y * factor for y in ys))
        case Expression(tree) | ComplexFormula(tree):
            return replace(f, tree=("*", factor, tree))
    raise InvalidProofError("scale: the target is no polynomial, table or formula")


def as_tree(f: Term, on: Domain) -> Tree:
    """A formula that equals a real target on the domain."""
    match f:
        case Expression(tree, "x"):
            return tree
        case ExactPolynomial(p, None):
            in_powers = p.to_powers()
            return ("+", ZERO, *(("*", in_powers[k], ("^", "x", mpq(k))) for k in range(p.degree + 1)))
        case BrokenLine(xs, ys) if are_covering([[Interval(xs[0], xs[-1])]], on):
            return _by_halves(xs, ys)
    raise InvalidProofError("weight: the target is no real polynomial or formula, nor a table that reaches the ends")


def _by_halves(xs: Sequence[mpq], ys: Sequence[mpq]) -> Tree:
    """The broken line as nested cases, so that a value needs only one of its segments."""
    if len(xs) == 2:
        return ("+", ys[0], ("*", (ys[1] - ys[0]) / (xs[1] - xs[0]), ("+", "x", -xs[0])))
    k = len(xs) // 2
    return ("where", ("+", "x", -xs[k]), _by_halves(xs[k:], ys[k:]), _by_halves(xs[: k + 1], ys[: k + 1]))
