"""Expression trees. A proof stores the same trees, with lists for tuples.

A leaf is "x", "pi", or an exact rational such as "-3/8". A node is a tuple of an operation and its operands:
("+", a, b, ...), ("*", a, b, ...), ("neg", a), ("/", a, b), ("^", a, b), ("min", a, b), ("max", a, b),
or (name, a) for a name in FUNCTIONS.
"""

from typing import TypeAlias

Expression: TypeAlias = str | tuple["Expression", ...]

FUNCTIONS = frozenset(
    {"sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "erf"} | {"abs", "sign"}
)


def has_variable(expression: Expression) -> bool:
    if isinstance(expression, str):
        return expression == "x"
    return any(has_variable(operand) for operand in expression[1:])
