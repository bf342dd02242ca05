"""Removable poles: the factors that the numerator and the denominator of a rational part of a formula share."""

from typing import NamedTuple

from flint import fmpq, fmpq_poly

from certqsp.algebra.bases import to_coefficients
from certqsp.algebra.expression import StoredExpression, as_json
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.expressions.expansion import Expander, is_rational
from certqsp.reading.expressions.folding import fold, to_expression
from certqsp.reading.expressions.trees import read_tree
from certqsp.reading.literals import ONE, ZERO, Node

HIGHEST_POWER = 16  # a heuristic


class Cancelled(NamedTuple):
    formula: StoredExpression
    """Equal to the given formula wherever that is defined."""
    factor: fmpq_poly
    """Its roots are the poles that are gone, each once."""
    polynomial: fmpq_poly | None
    """The formula, if it is now a polynomial with rational coefficients."""


def cancelled(stored: StoredExpression) -> Cancelled | None:
    """A formula as a proof stores it, with its rational parts in lowest terms. None if that removes no pole."""
    budget = Allowance()
    canceller = _Canceller(budget)
    node = fold(canceller.within(read_tree(stored, budget)), budget)
    if canceller.factor.is_constant():
        return None
    parts = Expander(budget).polynomial(node) if is_rational(node) else None
    return Cancelled(as_json(to_expression(node)), fmpq_poly(canceller.factor.numer()), parts and parts[0])


class _Canceller:
    def __init__(self, budget: Allowance) -> None:
        self.expander = Expander(budget)
        self.factor = fmpq_poly([1])

    def within(self, node: Node) -> Node:
        """The rational terms of a sum are taken together, and so are the rational factors of a product."""
        if not isinstance(node, tuple):
            return node
        if is_rational(node):
            return self.in_lowest_terms(node)
        if node[0] == "+":
            terms, others = self.parted(list(node[1:]))
            return ("+", self.in_lowest_terms(("+", *terms)), *others) if terms else ("+", *others)
        if node[0] in ("*", "/"):
            (above, others_above), (below, others_below) = map(self.parted, _factors(node))
            quotient = self.in_lowest_terms(("/", ("*", ONE, *above), ("*", ONE, *below)))
            product = ("*", quotient, *others_above)
            return ("/", product, ("*", *others_below)) if others_below else product
        return (node[0], *map(self.within, node[1:]))

    def parted(self, nodes: list[Node]) -> tuple[list[Node], list[Node]]:
        """Those that are rational, and the others with their own poles removed."""
        return list(filter(is_rational, nodes)), [self.within(node) for node in nodes if not is_rational(node)]

    def in_lowest_terms(self, node: Node) -> Node:
        quotient = self.expander.expand(node)
        above, _ = quotient.above()
        common = above.gcd(quotient.below)
        below = quotient.below / common
        candidates = common / common.gcd(common.derivative())
        gone = candidates / candidates.gcd(below)
        if gone.is_constant():
            return node
        self.factor *= gone / gone.gcd(self.factor)
        return ("/", _written(above / common), _written(below))


def _factors(node: Node) -> tuple[list[Node], list[Node]]:
    """Those above the line and those below it. A quotient below the line stays whole, so that its poles stay too."""
    above: list[Node] = []
    below: list[Node] = []
    waiting = [(node, above)]
    while waiting:
        item, side = waiting.pop()
        if isinstance(item, tuple) and item[0] == "*":
            waiting += [(operand, side) for operand in item[1:]]
        elif isinstance(item, tuple) and item[0] == "neg":
            waiting += [(-ONE, side), (item[1], side)]
        elif isinstance(item, tuple) and item[0] == "/" and side is above:
            waiting += [(item[1], above), (item[2], below)]
        else:
            side.append(item)
    return above, below


def _written(p: fmpq_poly) -> Node:
    """Powers are easier to read, but at a high degree their huge coefficients spoil every enclosure."""
    terms: list[Node]
    if p.degree() <= HIGHEST_POWER:
        terms = [("*", c, ("^", "x", fmpq(k))) for k, c in enumerate(p.coeffs()) if c]
    else:
        terms = [("*", c, ("T", fmpq(k), "x")) for k, c in enumerate(to_coefficients(p, "chebyshev")) if c]
    return ("+", ZERO, *terms)
