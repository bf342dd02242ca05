"""Case distinctions, in terms of the one that trees hold: ("where", s, a, b) is a where s > 0, and b elsewhere."""

from collections.abc import Callable
from typing import TypeAlias

from flint import fmpq

from certqsp.reading.expressions.budget import MAX_TREE_DEPTH, NODE_COST, Allowance, too_deep
from certqsp.reading.literals import HALF, ONE, ZERO, Node, Number

Condition: TypeAlias = Callable[[Node, Node], Node]
"""From the values where it holds and where it fails, to the formula."""

RELATIONS = ("<", "<=", ">", ">=", "==", "!=")


def comparison(a: Node, relation: str, b: Node) -> Condition:
    match relation:
        case ">":
            return lambda yes, no: ("where", _difference(a, b), yes, no)
        case "<":
            return comparison(b, ">", a)
        case "!=":
            return comparison(("abs", _difference(a, b)), ">", ZERO)
    return negation(comparison(a, {"<=": ">", ">=": "<", "==": "!="}[relation], b))


def truth(holds: bool) -> Condition:
    return lambda yes, no: yes if holds else no


def negation(condition: Condition) -> Condition:
    return lambda yes, no: condition(no, yes)


def both(first: Condition, second: Condition) -> Condition:
    return lambda yes, no: first(second(yes, no), no)


def either(first: Condition, second: Condition) -> Condition:
    return lambda yes, no: first(yes, second(yes, no))


def heaviside(a: Node, at_zero: Node = HALF) -> Node:
    if _is_number(at_zero, HALF):
        return ("/", ("+", ONE, ("sign", a)), fmpq(2))
    if _is_number(at_zero, ZERO):
        return ("where", a, ONE, ZERO)
    return ("where", ("neg", a), ZERO, ONE if _is_number(at_zero, ONE) else ("where", a, ONE, at_zero))


def paid(node: Node, budget: Allowance) -> Node:
    """For a tree whose parts are shared: whatever reads it will walk each copy."""
    pending = [(node, 0)]
    while pending:
        item, depth = pending.pop()
        budget.spend(NODE_COST)
        if depth > MAX_TREE_DEPTH:
            raise too_deep()
        if isinstance(item, tuple):
            pending += [(operand, depth + 1) for operand in item[1:]]
    return node


def _is_number(node: Node, value: fmpq) -> bool:
    if isinstance(node, Number):
        return node.value == value and node.tree is None and not node.imaginary and node.radius is None
    return isinstance(node, fmpq) and node == value


def _difference(a: Node, b: Node) -> Node:
    if _is_number(b, ZERO):
        return a
    return ("neg", b) if _is_number(a, ZERO) else ("+", a, ("neg", b))
