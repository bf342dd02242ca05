"""Formulas in a claim: trees whose leaves are "x", "pi" or a number."""

from typing import Any

from certqsp.checker.fields import Field
from certqsp.checker.words import number

Tree = Any  # "x", "pi", an mpq, or a tuple of an operation and its operands
MAX_DEPTH = 250
MAX_POWER = 2**64

FUNCTIONS = (
    *("sqrt", "exp", "expm1", "log", "log1p", "erf"),
    *("sin", "cos", "tan", "asin", "acos", "atan"),
    *("sinh", "cosh", "tanh", "asinh", "acosh", "atanh"),
)
OPERANDS = dict.fromkeys((*FUNCTIONS, "abs", "sign", "neg"), 1) | dict.fromkeys(("/", "^", "min", "max", "T"), 2)


def read_tree(field: Field, depth: int = 0) -> Tree:
    field.require(depth <= MAX_DEPTH, "the formula is nested too deeply")
    if not isinstance(field.value, list):
        return field.value if field.value in ("x", "pi") else field.rational()
    field.require(len(field.value) > 1, "expected an operation and its operands")
    operation = Field(field.value[0], field.path).choice(["+", "*", *OPERANDS])
    operands = [read_tree(Field(value, field.path), depth + 1) for value in field.value[1:]]
    field.require(len(operands) == OPERANDS.get(operation, len(operands)), f"wrong number of operands for {operation}")
    field.require(operation != "T" or (is_integer(operands[0]) and operands[0] >= 0), "T needs a whole degree")
    power = operands[0 if operation == "T" else -1]
    if operation in ("T", "^") and is_integer(power):
        field.require(abs(power) <= MAX_POWER, "a power or a degree is above 2^64")
    return (operation, *operands)


def is_integer(tree: Tree) -> bool:
    return not isinstance(tree, str | tuple) and tree.denominator == 1


def nesting(tree: Tree) -> int:
    return 1 + max(map(nesting, tree[1:])) if isinstance(tree, tuple) else 0


def has_variable(tree: Tree) -> bool:
    return any(map(has_variable, tree[1:])) if isinstance(tree, tuple) else tree == "x"


def show(tree: Tree, otherwise: str) -> str:
    """The formula as text, or the other words if it is long."""
    text = _show(tree, 0)
    return text if len(text) <= 160 and "about" not in text else otherwise


def _show(tree: Tree, outside: int) -> str:
    """`outside` is how tightly the surroundings bind: 1 for a sum, 2 for a product, 3 for a power."""
    if isinstance(tree, str):
        return tree
    if not isinstance(tree, tuple):
        text, binds = number(tree), 1 if tree < 0 else 4 if tree.denominator == 1 else 2
    elif tree[0] in ("+", "*", "/", "^"):
        binds = {"+": 1, "^": 3}.get(tree[0], 2)
        first = _show(tree[1], binds + (binds == 3))
        others = [_show(operand, binds + (tree[0] in "/^")) for operand in tree[2:]]
        text = (" + " if binds == 1 else tree[0]).join([first, *others]).replace("+ -", "- ")
    elif tree[0] == "neg":
        text, binds = f"-{_show(tree[1], 2)}", 1
    else:
        text, binds = f"{tree[0]}({', '.join(_show(operand, 0) for operand in tree[1:])})", 4
    return f"({text})" if binds < outside else text
