"""Exact expansion of a folded tree into a quotient of polynomials, within the limits on size."""

from collections.abc import Callable
from math import log2
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_poly

from certqsp.errors import InputError
from certqsp.reading.expressions.budget import MAX_BITS, Allowance, check_bits, check_degree
from certqsp.reading.expressions.folding import whole_number
from certqsp.reading.literals import Node, Number

_ZERO = fmpq_poly()
_ONE = fmpq_poly([1])
_COMPLEX_GROWTH = 0.5  # bits for each factor: |a + ib| <= sqrt(2) max(|a|, |b|)
_CHEBYSHEV_GROWTH = 1.28  # bits for each degree: the coefficients of T_n sum to at most (1 + sqrt(2))^n in size
_CHEAP = 16  # a heuristic: a sum, or a product with a single term, costs this many times less than a full product


class Expanded(NamedTuple):
    """x^shift (real + i imaginary) / below. The shift keeps a long sum of terms c*x^k cheap."""

    real: fmpq_poly
    imaginary: fmpq_poly = _ZERO
    below: fmpq_poly = _ONE
    shift: int = 0

    def above(self) -> tuple[fmpq_poly, fmpq_poly]:
        return self.real.left_shift(self.shift), self.imaginary.left_shift(self.shift)


def is_rational(node: Node) -> bool:
    """Whether a folded tree is a rational function over Q(i), by its form."""
    if not isinstance(node, tuple):
        return not (isinstance(node, str) and node == "pi")
    if node[0] == "^":
        return isinstance(node[2], fmpq) and node[2].q == 1 and is_rational(node[1])
    return node[0] in ("+", "*", "neg", "/", "T") and all(map(is_rational, node[1:]))


def degree_bound(node: Node) -> int:
    """A bound on the degrees met while expanding, so that too high a one is refused before any work."""
    if not isinstance(node, tuple):
        return 1 if isinstance(node, str) and node == "x" else 0
    degrees = [degree_bound(operand) for operand in node[1:]]
    if node[0] == "*":
        degree = sum(degrees)
    elif node[0] == "T":
        degree = whole_number(node[1]) * degrees[1]
    elif node[0] == "^" and isinstance(node[2], fmpq):
        degree = int(abs(node[2]).ceil()) * degrees[0]
    else:
        degree = max(degrees)
    check_degree(degree)
    return degree


def _bits(p: fmpq_poly) -> int:
    return max(p.numer().height_bits(), p.denom().bit_length())


def _order_at_zero(p: fmpq_poly) -> int:
    return next(k for k in range(p.length()) if p[k] != 0)


def _growth(p: fmpq_poly) -> float:
    """Bits that each further factor p can add to the coefficients of a product."""
    return log2(int(max(sum(abs(c) for c in p.numer().coeffs()), p.denom())))


class Expander:
    """Expands trees for which `is_rational` holds.

    No factor that depends on x cancels, so `below` vanishes wherever the tree is undefined.
    """

    def __init__(self, budget: Allowance) -> None:
        self.budget = budget

    def expand(self, node: Node) -> Expanded:
        degree_bound(node)
        return self.value(node)

    def polynomial(self, node: Node) -> tuple[fmpq_poly, fmpq_poly] | None:
        """The real and imaginary parts, or None if the denominator does not divide."""
        cleared = self.laurent(node)
        if cleared is None:
            return None
        real, imaginary, shift = cleared
        return None if shift else (real, imaginary)

    def laurent(self, node: Node) -> tuple[fmpq_poly, fmpq_poly, int] | None:
        """The parts of x^n times the tree, for the least n that makes it a polynomial, and n; None if none does."""
        quotient = self.expand(node)
        real, imaginary = quotient.above()
        below = quotient.below
        if below == 1:
            return real, imaginary, 0
        orders = [_order_at_zero(part) for part in (real, imaginary) if not part.is_zero()]
        shift = max([0, *(_order_at_zero(below) - order for order in orders)])
        below = below.right_shift(shift)
        # Exact division stops early where long division would first build a huge remainder.
        common = [part.gcd(below) for part in (real, imaginary)]
        if any(factor.degree() < below.degree() for factor in common):
            return None
        return real / below, imaginary / below, shift

    def value(self, node: Node) -> Expanded:
        if isinstance(node, str):
            return Expanded(_ONE, shift=1) if node == "x" else Expanded(_ZERO, _ONE)
        if not isinstance(node, tuple):
            return Expanded(fmpq_poly([node.value if isinstance(node, Number) else node]))
        operation = node[0]
        if operation == "^":
            return self.power(self.value(node[1]), whole_number(node[2]))
        if operation == "T":
            return self.chebyshev(whole_number(node[1]), self.value(node[2]))
        operands = [self.value(operand) for operand in node[1:]]
        if operation == "neg":
            return self.scaled(operands[0], -1)
        if operation == "/":
            return self.multiply(operands[0], self.inverse(operands[1]))
        if operation == "*":
            return _balanced(self.multiply, operands)
        return _balanced(self.add, sorted(operands, key=lambda q: q.shift))

    def times(self, p: fmpq_poly, q: fmpq_poly) -> fmpq_poly:
        if p.is_zero() or q.is_one():
            return p
        if q.is_zero() or p.is_one():
            return q
        shorter = min(p.length(), q.length())
        bits = _bits(p) + _bits(q) + shorter.bit_length() - 2
        self.budget.polynomial(p.degree() + q.degree(), bits, min(1, shorter / _CHEAP))
        return p * q

    def plus(self, p: fmpq_poly, q: fmpq_poly) -> fmpq_poly:
        if p.is_zero() or q.is_zero():
            return q if p.is_zero() else p
        common = p.denom().lcm(q.denom()).bit_length()
        bits = max(_bits(r) + common - r.denom().bit_length() for r in (p, q))
        self.budget.polynomial(max(p.degree(), q.degree()), bits, 1 / _CHEAP)
        return p + q

    def scaled(self, a: Expanded, factor: int) -> Expanded:
        return a._replace(real=a.real * factor, imaginary=a.imaginary * factor)

    def add(self, a: Expanded, b: Expanded) -> Expanded:
        below = a.below
        if below != b.below:
            below = self.times(a.below, b.below)
            a, b = self.multiply(a, Expanded(b.below)), self.multiply(b, Expanded(a.below))
        shift = min(a.shift, b.shift)
        left, right = (q._replace(shift=q.shift - shift).above() for q in (a, b))
        return Expanded(self.plus(left[0], right[0]), self.plus(left[1], right[1]), below, shift)

    def multiply(self, a: Expanded, b: Expanded) -> Expanded:
        real = self.plus(self.times(a.real, b.real), -self.times(a.imaginary, b.imaginary))
        imaginary = self.plus(self.times(a.real, b.imaginary), self.times(a.imaginary, b.real))
        check_degree(a.shift + b.shift + max(real.degree(), imaginary.degree()))
        return Expanded(real, imaginary, self.times(a.below, b.below), a.shift + b.shift)

    def inverse(self, a: Expanded) -> Expanded:
        """1/(p/q) is q²/(pq), which stays undefined where q vanishes."""
        real, imaginary = a.above()
        if real.is_zero() and imaginary.is_zero():
            raise InputError("division by zero")
        top = Expanded(self.times(a.below, a.below))
        if not imaginary.is_zero():
            top = self.multiply(top, Expanded(real, -imaginary))
            real = self.plus(self.times(real, real), self.times(imaginary, imaginary))
        below = self.times(real, a.below)
        if below.is_constant():
            return self.multiply(top, Expanded(_ONE / below[0]))
        return top._replace(below=below)

    def raised(self, p: fmpq_poly, n: int) -> fmpq_poly:
        if p.is_zero() or p.is_one():
            return p
        self.budget.polynomial(n * p.degree(), n * _growth(p))
        return p**n

    def power(self, a: Expanded, n: int) -> Expanded:
        if n == 0:
            return Expanded(a.below, below=a.below)
        if n < 0:
            a, n = self.inverse(a), -n
        check_bits(min(n, MAX_BITS + 1))
        if a.imaginary.is_zero():
            check_degree(n * (a.shift + a.real.degree()))
            return Expanded(self.raised(a.real, n), _ZERO, self.raised(a.below, n), n * a.shift)
        self.allow_power(a, n, _COMPLEX_GROWTH)
        result = a
        for bit in f"{n:b}"[1:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, a)
        return result

    def allow_power(self, a: Expanded, n: int, extra_bits: float) -> None:
        parts = (*a.above(), a.below)
        bits = n * (max(map(_growth, parts)) + extra_bits)
        self.budget.polynomial(n * max(p.degree() for p in parts), bits)

    def chebyshev(self, n: int, a: Expanded) -> Expanded:
        if n == 0:
            return self.power(a, 0)
        self.allow_power(a, n, _CHEBYSHEV_GROWTH)
        if a == Expanded(_ONE, shift=1):
            return Expanded(fmpq_poly(fmpz_poly.chebyshev_t(n)))
        # (T_k, T_k+1) gives T_2k = 2 T_k² - 1 and T_2k+1 = 2 T_k T_k+1 - T_1. For a = p/q the pair holds
        # the numerators over q^k and q^(k+1).
        p, q = a._replace(below=_ONE), a.below
        low, high = Expanded(_ONE), p
        k = 0

        def step(u: Expanded, v: Expanded, less: Expanded, half: int) -> Expanded:
            less = self.multiply(less, Expanded(-self.raised(q, 2 * half) if half else -_ONE))
            return self.add(self.scaled(self.multiply(u, v), 2), less)

        for bit in f"{n:b}"[:-1]:
            middle = step(low, high, p, k)
            if bit == "1":
                low, high = middle, step(high, high, Expanded(_ONE), k + 1)
                k = 2 * k + 1
            else:
                low, high = step(low, low, Expanded(_ONE), k), middle
                k = 2 * k
        result = step(low, high, p, k) if n % 2 else step(low, low, Expanded(_ONE), k)
        return result._replace(below=self.raised(q, n))


def _balanced(combine: Callable[[Expanded, Expanded], Expanded], items: list[Expanded]) -> Expanded:
    if len(items) == 1:
        return items[0]
    middle = len(items) // 2
    return combine(_balanced(combine, items[:middle]), _balanced(combine, items[middle:]))
