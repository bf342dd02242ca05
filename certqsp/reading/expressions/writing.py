"""A folded tree as text that the parser takes, with doubles as Python prints them."""

from fractions import Fraction

from flint import fmpq

from certqsp.algebra.rationals import from_float, nearest_double
from certqsp.reading.literals import Node

_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly each binds
_DOUBLE_BITS = 1000  # a number of this height neither overflows nor underflows


def is_rounded(number: fmpq) -> bool:
    """Whether `written` shows it as the shortest decimal that gives the same double, and not exactly."""
    text = _number(number)
    return text != str(number) and Fraction(text) != Fraction(int(number.p), int(number.q))


def _number(x: fmpq) -> str:
    is_double = x.height_bits() < _DOUBLE_BITS and from_float(nearest_double(x)) == x
    return repr(nearest_double(x)).removesuffix(".0") if is_double else str(x)


def written(node: Node, needed: int = _SUM) -> str:
    text, binding = _written(node)
    return text if binding >= needed else f"({text})"


def _written(node: Node) -> tuple[str, int]:
    if isinstance(node, fmpq):
        text = _number(node)
        return text, _SUM if node < 0 else _PRODUCT if "/" in text else _ATOM
    if not isinstance(node, tuple):
        return str(node), _ATOM
    operation, *operands = node
    first, last = operands[0], operands[-1]
    match operation:
        case "+":
            return " + ".join(map(written, operands)).replace("+ -", "- "), _SUM
        case "neg":
            return f"-{written(first, _PRODUCT)}", _SUM
        case "*":
            return "*".join(written(factor, _PRODUCT) for factor in operands), _PRODUCT
        case "/":
            return f"{written(first, _PRODUCT)}/{written(last, _POWER)}", _PRODUCT
        case "^":
            return f"{written(first, _ATOM)}^{written(last, _ATOM)}", _POWER
        case "T":
            return f"T_{written(first)}({written(last)})", _ATOM
        case "where":
            return "where({} > 0, {}, {})".format(*map(written, operands)), _ATOM
        case "sinc":
            operation = "sympy.sinc"
    return f"{operation}({', '.join(map(written, operands))})", _ATOM
