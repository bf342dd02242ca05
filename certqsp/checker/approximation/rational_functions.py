"""A formula as a quotient of two polynomials, on a piece where each of its case distinctions goes one way."""

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

from gmpy2 import mpq

from certqsp.checker.core.budget import OVERHEAD, InvalidProofError, afford, limit
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import COPIES, MAX_DEGREE, Powers, height
from certqsp.checker.language.formulas import Tree, degree_of, is_integer, whole

ONE = Powers.of([1])
RATIONAL_OPERATIONS = ("+", "*", "/", "neg", "T", "abs", "sign", "min", "max", "where")


class Quotient(NamedTuple):
    """above / below, with below > 0 inside the piece."""

    above: Powers
    below: Powers = ONE

    def plus(self, other: "Quotient") -> "Quotient":
        if (self.below - other.below).degree < 0:
            return Quotient(self.above + other.above, self.below)
        return Quotient(
            _product(self.above, other.below) + _product(other.above, self.below), _product(self.below, other.below)
        )

    def times(self, other: "Quotient") -> "Quotient":
        return Quotient(_product(self.above, other.above), _product(self.below, other.below))

    def scaled(self, factor: int) -> "Quotient":
        return Quotient(self.above * factor, self.below)

    def size(self) -> int:
        """About how many bits of memory it takes."""
        return sum(c.bit_length() + OVERHEAD for part in self for c in (*part.numerators, part.denominator))


def _product(a: Powers, b: Powers) -> Powers:
    limit(a.degree + b.degree <= MAX_DEGREE, f"the degree is above {MAX_DEGREE}")
    afford(COPIES * sum(height(p.numerators) + p.denominator.bit_length() for p in (a, b)))
    afford((a.degree + b.degree) * (height(a.numerators) + height(b.numerators)))
    return a * b


def is_piecewise_rational(tree: Tree) -> bool:
    if not isinstance(tree, tuple):
        return tree != "pi"
    is_whole_power = tree[0] == "^" and is_integer(tree[-1])
    return (tree[0] in RATIONAL_OPERATIONS or is_whole_power) and all(map(is_piecewise_rational, tree[1:]))


def as_quotient(tree: Tree, x: Powers, sign_inside: Callable[[Powers], int], held: int = 0) -> Quotient:
    """`sign_inside` gives the one sign, 1 or -1, of a polynomial that is not constant. Operands go first, in order.

    `held` is the size of the operands that wait for this one.
    """

    def sign(q: Quotient) -> int:
        return sign_inside(q.above) if q.above.degree > 0 else q.above.sign_at_infinity(1)

    def inverse(q: Quotient) -> Quotient:
        require(q.above.degree >= 0, "formula", "a denominator is zero")
        side = sign(q)
        return Quotient(q.below * side, q.above * side)

    if isinstance(tree, mpq):
        return Quotient(Powers.of([tree]))
    if isinstance(tree, str):
        require(tree == "x", "formula", f"{tree} is not rational")
        return Quotient(x)
    if tree[0] == "where":
        _, switch, *branches = tree
        taken = branches[0] if sign(as_quotient(switch, x, sign_inside, held)) > 0 else branches[1]
        return as_quotient(taken, x, sign_inside, held)
    operands = []
    for operand in tree[1:]:
        operands.append(as_quotient(operand, x, sign_inside, held))
        held += operands[-1].size()
        afford(held)
    a, b = operands[0], operands[-1]
    match tree[0]:
        case "+":
            return reduce(Quotient.plus, operands)
        case "*":
            return reduce(Quotient.times, operands)
        case "neg":
            return a.scaled(-1)
        case "/":
            return a.times(inverse(b))
        case "^" if (n := whole(tree[-1])) is not None:
            return _power(inverse(a) if n < 0 else a, abs(n))
        case "T":
            return _chebyshev(b, degree_of(tree))
        case "abs":
            return a.scaled(sign(a))
        case "sign":
            return Quotient(ONE * sign(a))
        case "min":
            return b if sign(a.plus(b.scaled(-1))) > 0 else a
        case "max":
            return a if sign(a.plus(b.scaled(-1))) > 0 else b
    raise InvalidProofError(f"formula: {tree[0]} is not piecewise rational")


def _power(base: Quotient, n: int) -> Quotient:
    result = Quotient(ONE)
    for bit in format(n, "b"):
        result = result.times(result)
        if bit == "1":
            result = result.times(base)
    return result


def _chebyshev(y: Quotient, n: int) -> Quotient:
    """With y = u/v, T_k(y) is t_k / v^k, and T_(j+k) = 2 T_j T_k - T_(k-j) doubles k."""
    u, v = y
    low, high = ONE, u  # t_k and t_(k+1)
    scale = ONE  # v^k
    for bit in format(n, "b"):
        square = _product(scale, scale)
        middle = _product(low, high) * 2 - _product(u, square)
        if bit == "1":
            low, high = middle, _product(high, high) * 2 - _product(square, v * v)
            scale = _product(square, v)
        else:
            low, high = _product(low, low) * 2 - square, middle
            scale = square
    return Quotient(low, scale)
