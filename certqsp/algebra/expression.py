"""Expression trees. A proof stores the same trees, with lists for tuples.

A leaf is "x", "pi", or an exact rational such as "-3/8". A node is a tuple of an operation and its operands:
("+", a, b, ...), ("*", a, b, ...), ("neg", a), ("/", a, b), ("^", a, b), ("min", a, b), ("max", a, b),
("T", n, a) for a Chebyshev polynomial, (name, n, a) for a name in BESSEL, ("where", s, a, b) for a where s > 0 and b
elsewhere, or (name, a) for a name in FUNCTIONS.
"""

from typing import TypeAlias

Expression: TypeAlias = str | tuple["Expression", ...]
StoredExpression: TypeAlias = str | list["StoredExpression"]

FUNCTIONS = frozenset(
    {"sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "erf"}
    | {"asinh", "acosh", "atanh", "expm1", "log1p", "abs", "sign", "sinc"}
)
BESSEL = ("besselj", "besseli")
MAX_ORDER = 1000  # of a Bessel function


def as_json(expression: Expression) -> StoredExpression:
    return expression if isinstance(expression, str) else [as_json(part) for part in expression]


def has_variable(expression: Expression) -> bool:
    if isinstance(expression, str):
        return expression == "x"
    return any(has_variable(operand) for operand in expression[1:])
