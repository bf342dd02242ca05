"""SymPy expressions as trees. The walk neither simplifies nor evaluates."""

from collections.abc import Iterable
from functools import reduce
from typing import Any, SupportsInt

from flint import fmpq

from certqsp.algebra.expression import BESSEL
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import MAX_TREE_DEPTH, NODE_COST, Allowance, check_bits, too_deep
from certqsp.reading.expressions.conditions import (
    RELATIONS,
    Condition,
    both,
    comparison,
    either,
    heaviside,
    negation,
    paid,
    truth,
)
from certqsp.reading.expressions.parser import apply, pairwise, product
from certqsp.reading.expressions.tokens import FUNCTION_NAMES
from certqsp.reading.literals import ONE, Node, Number, dyadic
from certqsp.reading.messages import clip, quote

_CONSTANTS: dict[str, Node] = {
    "Pi": "pi",
    "Exp1": ("exp", ONE),
    "ImaginaryUnit": "i",
    "GoldenRatio": ("/", ("+", ONE, ("sqrt", fmpq(5))), fmpq(2)),
}
_UNDEFINED: Node = ("/", ONE, ("+", "x", ("neg", "x")))  # a Piecewise, where none of its conditions holds


def from_mpf(parts: Iterable[SupportsInt], budget: Allowance) -> Number:
    """The exact value of mpmath's (sign, mantissa, exponent, bits)."""
    sign, mantissa, exponent, _ = map(int, parts)
    if mantissa == 0 and exponent != 0:
        raise InputError("a float is not finite")
    return Number(dyadic(-mantissa if sign else mantissa, exponent, budget), "float")


def from_sympy(expression: Any, budget: Allowance) -> tuple[Node, str | None]:
    """The tree, and the name of its variable if it has one."""
    symbols: list[Any] = []

    def walk(item: Any, depth: int) -> Node:
        budget.spend(NODE_COST)
        if depth > MAX_TREE_DEPTH // 2:
            raise too_deep()
        name = type(item).__name__
        if getattr(item, "is_Symbol", False):
            if symbols and item != symbols[0]:
                raise InputError(f"two variables, {clip(symbols[0].name)} and {clip(item.name)}; only one is allowed")
            symbols[:] = [item]
            return "x"
        if getattr(item, "is_Rational", False):
            value = fmpq(int(item.p), int(item.q))
            check_bits(value.height_bits())
            return value
        if getattr(item, "is_Float", False):
            return from_mpf(item._mpf_, budget)
        if name in _CONSTANTS:
            return _CONSTANTS[name]
        if name == "Poly":
            if item.domain.is_FiniteField:
                raise InputError("a polynomial over a finite field has no real coefficients")
            return walk(item.as_expr(), depth)
        if name == "Piecewise":
            node = _UNDEFINED
            for value, holds in reversed(item.args):
                node = paid(condition(holds, depth + 1)(walk(value, depth + 1), node), budget)
            return node
        function = {"Add": "+", "Mul": "*"}.get(name) or FUNCTION_NAMES.get(name.lower())
        if function is None or not type(item).__module__.startswith("sympy."):
            raise InputError(f"SymPy's {quote(name)} is not a finite number or a supported function")
        operands = [walk(argument, depth + 1) for argument in item.args]
        if function == "*":
            return _quotient(operands)
        if function == "^" and item.exp.is_Rational and (item.exp.p, item.exp.q) == (1, 2):
            return ("sqrt", operands[0])
        if function == "heaviside":
            return paid(heaviside(*operands), budget)
        if function in ("+", "^", "T", *BESSEL):
            return (function, *operands)
        if function in ("min", "max"):
            return pairwise(function, operands)
        if len(operands) != 1:
            raise InputError(f"SymPy's {quote(name)} must have one argument")
        return apply(function, operands[0])

    def condition(item: Any, depth: int) -> Condition:
        if depth > MAX_TREE_DEPTH // 2:
            raise too_deep()
        name = type(item).__name__
        if name in ("BooleanTrue", "BooleanFalse"):
            return truth(bool(item))
        if getattr(item, "rel_op", None) in RELATIONS:
            return comparison(walk(item.lhs, depth + 1), item.rel_op, walk(item.rhs, depth + 1))
        if name not in ("And", "Or", "Not"):
            raise InputError(f"SymPy's {quote(name)} is not a comparison, nor And, Or or Not of comparisons")
        parts = [condition(argument, depth + len(item.args)) for argument in item.args]
        return negation(parts[0]) if name == "Not" else reduce(both if name == "And" else either, parts)

    node = walk(expression, 0)
    return node, clip(symbols[0].name) if symbols else None


def _quotient(factors: list[Node]) -> Node:
    """SymPy writes a division as a product with a negative power."""
    above: list[Node] = []
    below: list[Node] = []
    for factor in factors:
        match factor:
            case ("^", base, fmpq() as exponent) if exponent < 0:
                below.append(base if exponent == -1 else ("^", base, -exponent))
            case _:
                above.append(factor)
    return ("/", product(above), product(below)) if below else product(above)
