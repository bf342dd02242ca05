"""Exact values of the rational constants in a tree."""

from collections.abc import Iterator
from math import log2

from flint import fmpq, fmpz, fmpz_poly

from certqsp.algebra.expression import BESSEL, MAX_ORDER, Expression
from certqsp.algebra.limits import MAX_DEGREE
from certqsp.errors import InputError, InternalError
from certqsp.reading.expressions.budget import MAX_BITS, NODE_COST, Allowance, check_bits, check_degree
from certqsp.reading.literals import HALF, ONE, ZERO, Leaf, Node, Number

NOT_REAL = "a complex number can stand only in a polynomial with rational coefficients"
_RATIONAL_POINTS = (
    dict.fromkeys(
        ("sin", "tan", "asin", "atan", "sinh", "tanh", "asinh", "atanh", "erf", "expm1", "log1p"), (ZERO, ZERO)
    )
    | dict.fromkeys(("exp", "cos", "cosh", "sinc"), (ZERO, ONE))
    | dict.fromkeys(("log", "acos", "acosh"), (ONE, ZERO))
)


def leaves(node: Node) -> Iterator[Leaf]:
    pending = [node]
    while pending:
        item = pending.pop()
        if isinstance(item, tuple):
            pending.extend(item[1:])
        else:
            yield item


def holds(node: Node, symbol: str) -> bool:
    return any(isinstance(leaf, str) and leaf == symbol for leaf in leaves(node))


def fold(node: Node, budget: Allowance) -> Node:
    """The same function, with an fmpq for each number and for each operation on rationals that gives one."""
    if isinstance(node, Number):
        return node.value
    if not isinstance(node, tuple):
        return node
    operation = str(node[0])
    if operation == "ball":
        raise InputError("a ball can stand only in a list, or in a plain sum of terms like (0.5 +/- 1e-9)*x^2")
    if operation == "where":
        switch = fold(node[1], budget)
        if isinstance(switch, fmpq):
            return fold(node[2] if switch > 0 else node[3], budget)
        return (operation, switch, fold(node[2], budget), fold(node[3], budget))
    operands = [fold(operand, budget) for operand in node[1:]]
    if operation in BESSEL:
        return _bessel(operation, *operands)
    if operation == "U":
        return fold(_second_kind(_degree("U", operands[0]), operands[1], budget), budget)
    if operation == "T" and (inverse := _of_fractional_degree(*operands)) is not None:
        return fold(inverse, budget)
    _check(operation, operands)
    rationals = [operand for operand in operands if isinstance(operand, fmpq)]
    if len(rationals) == len(operands):
        value = _value(operation, rationals, budget)
        if value is not None:
            return value
    return (operation, *operands)


def whole_number(folded: Node) -> int:
    """An exponent, or the n of T_n, that is known to have folded to an integer."""
    if not isinstance(folded, fmpq) or folded.q != 1:
        raise InternalError("a tree was expanded without a check of its exponents")
    return int(folded.p)


def to_expression(folded: Node) -> Expression:
    if isinstance(folded, tuple):
        return tuple([to_expression(part) for part in folded])
    if isinstance(folded, str) and folded == "i":
        raise InputError(NOT_REAL)
    return str(folded)


def _degree(name: str, n: Node) -> int:
    if not isinstance(n, fmpq) or n.q != 1 or n < 0:
        raise InputError(f"the n of {name}_n must be a whole number")
    check_degree(int(n.p))
    return int(n.p)


def _bessel(name: str, n: Node, a: Node) -> Node:
    """Trees hold no negative order: J_-n = (-1)^n J_n and I_-n = I_n."""
    if not isinstance(n, fmpq) or n.q != 1 or abs(n) > MAX_ORDER:
        raise InputError(f"the order of a Bessel function comes first, and must be an integer up to {MAX_ORDER}")
    if isinstance(a, fmpq) and a == 0:
        return ONE if n == 0 else ZERO
    node = (name, abs(n), a)
    return ("neg", node) if name == "besselj" and n < 0 and n.p % 2 else node


def _second_kind(n: int, a: Node, budget: Allowance) -> Node:
    """U_n(a), by U_(2k-1) = 2 T_k U_(k-1) and U_2k = 2 T_k U_k - 1."""
    if n == 0:
        return ("T", ZERO, a)
    budget.spend(NODE_COST * sum(1 for _ in leaves(a)))
    doubled = ("*", fmpq(2), ("T", fmpq(n - n // 2), a), *([_second_kind(n // 2, a, budget)] if n > 1 else []))
    return doubled if n % 2 else ("+", doubled, -ONE)


def _of_fractional_degree(n: Node, a: Node) -> "Node | None":
    """T_(1/L)(a) of a constant, as fixed-point search writes it: cosh(acosh(a)/L), or cos(acos(a)/L) below 1."""
    if not isinstance(n, fmpq) or n.q == 1 or holds(a, "x"):
        return None
    function = "cos" if isinstance(a, fmpq) and a < 1 else "cosh"
    return (function, ("*", n, (f"a{function}", a)))


def _check(operation: str, operands: list[Node]) -> None:
    first, last = operands[0], operands[-1]
    if operation == "/" and isinstance(last, fmpq) and last == 0:
        raise InputError("division by zero")
    if operation == "T":
        _degree("T", first)
    if operation == "^" and isinstance(last, fmpq) and abs(last) > MAX_DEGREE and holds(first, "x"):
        check_degree(int(abs(last).ceil()))


def _value(operation: str, operands: list[fmpq], budget: Allowance) -> fmpq | None:
    a, b = operands[0], operands[-1]
    match operation:
        case "+" | "*":
            for operand in operands[1:]:
                a = a + operand if operation == "+" else a * operand
                budget.number(a.height_bits())
            return a
        case "/":
            quotient = a / b
            check_bits(quotient.height_bits())
            return quotient
        case "neg":
            return -a
        case "^":
            return _power(a, b, budget)
        case "sqrt":
            return _power(a, HALF, budget)
        case "abs":
            return abs(a)
        case "sign":
            return ZERO if a == 0 else a / abs(a)
        case "min" | "max":
            return min(a, b) if operation == "min" else max(a, b)
        case "T":
            n = int(a.p)
            check_bits(n * (b.height_bits() + 1))
            budget.spend(n * n * (b.height_bits() + 1))
            return fmpq(fmpz_poly.chebyshev_t(n)(b))
    argument, value = _RATIONAL_POINTS[operation]
    return value if a == argument else None


def _power(base: fmpq, exponent: fmpq, budget: Allowance) -> fmpq | None:
    if base == 0:
        if exponent < 0:
            raise InputError("division by zero")
        return ONE if exponent == 0 else ZERO
    if base < 0 and exponent.q != 1:
        raise InputError("a root of a negative number is not real")
    if abs(base) == 1:
        return base if exponent.p % 2 else ONE
    height = max(abs(base.p), base.q)
    check_bits(int(min(abs(exponent), fmpq(MAX_BITS + 1)).floor()) * log2(int(height)))
    if exponent.q != 1:
        if exponent.q > height.bit_length():
            return None
        n = int(exponent.q)
        budget.number(height.bit_length())
        root = fmpq(fmpz(base.p).root(n), fmpz(base.q).root(n))
        if root**n != base:
            return None
        base = root
    budget.number(abs(int(exponent.p)) * log2(int(max(abs(base.p), base.q))))
    return base ** int(exponent.p)
