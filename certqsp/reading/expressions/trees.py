"""Trees as a proof stores them, checked and turned into the reader's own."""

import re

from certqsp.algebra.expression import BESSEL, FUNCTIONS
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import MAX_TREE_DEPTH, NODE_COST, Allowance, too_deep
from certqsp.reading.literals import Node, literal
from certqsp.reading.messages import quote

RATIONAL = re.compile(r"-?[0-9]++(?:/[0-9]++)?")
_OPERANDS = dict.fromkeys(FUNCTIONS | {"neg"}, 1) | dict.fromkeys(("/", "^", "min", "max", "T", *BESSEL), 2)
_OPERANDS["where"] = 3


def read_tree(tree: object, budget: Allowance, depth: int = 0) -> Node:
    budget.spend(NODE_COST)
    if depth > MAX_TREE_DEPTH:
        raise too_deep()
    if isinstance(tree, str):
        if tree in ("x", "pi"):
            return tree
        if RATIONAL.fullmatch(tree) and (number := literal(tree, budget)):
            return number.value
        raise InputError(f'{quote(tree)} is not "x", "pi" or an exact rational')
    if not isinstance(tree, list | tuple) or not tree or not isinstance(tree[0], str):
        raise InputError("a tree must be a string, or a list of an operation and its operands")
    operation = tree[0]
    count = len(tree) - 1
    is_known = count > 0 if operation in ("+", "*") else _OPERANDS.get(operation) == count
    if not is_known:
        raise InputError(f"there is no operation {quote(operation)} with {count} operands")
    return (operation, *[read_tree(operand, budget, depth + 1) for operand in tree[1:]])
