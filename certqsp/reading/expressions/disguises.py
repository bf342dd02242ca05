"""Polynomials in disguise: formulas whose square roots and inverse functions cancel, as in T_5(sqrt(1-x))^2.

A value is held as a sum of polynomials times products of square roots. Only sqrt(u)² = u, cos(n acos u) = T_n(u) and
their kin are used, so the result equals the formula wherever that is defined. In particular sqrt(x^2) stays a root.
So does the size of a root, since |sqrt(u)|² is not u where the root is imaginary.
The variable is real: |u|² = u² and sinh(acosh u) = sqrt(u² - 1) fail for a complex u.
"""

from functools import reduce

from flint import fmpq, fmpq_poly

from certqsp.errors import InputError
from certqsp.reading.expressions.budget import NODE_COST, Allowance, check_degree
from certqsp.reading.expressions.expansion import Expander, is_rational
from certqsp.reading.expressions.folding import fold, holds, leaves, whole_number
from certqsp.reading.expressions.parser import product
from certqsp.reading.literals import HALF, ONE, ZERO, Node

Surd = dict[frozenset[int], Node]  # from the places of some radicands to the factor of the product of their roots

PLAIN: frozenset[int] = frozenset()
TWO = fmpq(2)
MAX_RADICANDS = 8
ARCS = {"cos": ("acos", "asin"), "sin": ("acos", "asin"), "cosh": ("acosh", "asinh"), "sinh": ("acosh", "asinh")}


class _NoPolynomial(Exception):
    pass


def unmasked(folded: Node, budget: Allowance) -> "Node | None":
    """The formula without its roots and inverse functions of x. None if it has none, or if they do not cancel."""
    if not _is_masked(folded):
        return None
    unmasker = _Unmasker(budget)
    try:
        return fold(unmasker.plain(unmasker.value(folded)), budget)
    except _NoPolynomial:
        return None


def _is_masked(node: Node) -> bool:
    if not isinstance(node, tuple) or not holds(node, "x"):
        return False
    is_whole_power = node[0] == "^" and isinstance(node[2], fmpq) and node[2].q == 1
    return not (is_whole_power or node[0] in ("+", "*", "/", "neg", "T")) or any(map(_is_masked, node[1:]))


class _Unmasker:
    def __init__(self, budget: Allowance) -> None:
        self.budget = budget
        self.radicands: list[Node] = []

    def value(self, node: Node) -> Surd:
        if not isinstance(node, tuple) or not _is_masked(node):
            return {PLAIN: node}
        operation = str(node[0])
        first, last = node[1], node[-1]
        match operation:
            case "^" if _is_even_power_of_t(node):
                return self._square_of_t(first, whole_number(last) // 2)
            case "+":
                return self.add(*map(self.value, node[1:]))
            case "*":
                return reduce(self.multiply, map(self.value, node[1:]))
            case "neg":
                return _negated(self.value(first))
            case "/":
                return self.multiply(self.value(first), self.inverse(self.value(last)))
            case "^" if isinstance(last, fmpq) and last.q <= 2:
                base = self.value(first) if last.q == 1 else self.root(self.value(first))
                return self.power(base if last >= 0 else self.inverse(base), abs(int(last.p)))
            case "sqrt":
                return self.root(self.value(first))
            case "abs" if not holds(first, "i"):
                return self.root(self.power({PLAIN: self.plain(self.value(first))}, 2))
            case "T":
                return self.chebyshev(whole_number(first), self.value(last))
            case "cos" | "cosh":
                return self.cosine_and_sine(first, ONE, operation)[0]
            case "sin" | "sinh":
                return self.cosine_and_sine(first, ONE, operation)[1]
        raise _NoPolynomial

    def _square_of_t(self, chebyshev: Node, n: int) -> Surd:
        """The n-th power of T_k² = (1 + T_2k)/2, which keeps the tree short."""
        assert isinstance(chebyshev, tuple)
        doubled = self.chebyshev(2 * whole_number(chebyshev[1]), self.value(chebyshev[2]))
        return self.power({roots: ("/", c, TWO) for roots, c in self.add({PLAIN: ONE}, doubled).items()}, n)

    def plain(self, a: Surd) -> Node:
        """For a value whose roots have cancelled."""
        if any(roots and self._expanded(factor) != fmpq_poly() for roots, factor in a.items()):
            raise _NoPolynomial
        return a.get(PLAIN, ZERO)

    def _expanded(self, node: Node) -> fmpq_poly | None:
        """None unless it is a real rational polynomial."""
        folded = fold(node, self.budget)
        parts = Expander(self.budget).polynomial(folded) if is_rational(folded) else None
        return parts[0] if parts is not None and parts[1].is_zero() else None

    def _tidied(self, node: Node) -> Node:
        """Equal rational polynomials get one tree."""
        p = self._expanded(node)
        if p is None:
            return node
        return ("+", p[0], *(_term(c, k) for k, c in enumerate(p.coeffs()) if k and c))

    def _paid(self, node: Node) -> Node:
        """Parts are shared here, but whatever reads the tree will walk each copy."""
        self.budget.spend(NODE_COST * sum(1 for _ in leaves(node)))
        return node

    def add(self, *terms: Surd) -> Surd:
        summands: dict[frozenset[int], list[Node]] = {}
        for term in terms:
            for roots, factor in term.items():
                summands.setdefault(roots, []).append(factor)
        return {roots: parts[0] if len(parts) == 1 else ("+", *parts) for roots, parts in summands.items()}

    def multiply(self, a: Surd, b: Surd) -> Surd:
        terms = []
        for left, u in a.items():
            for right, v in b.items():
                squares = [self.radicands[k] for k in sorted(left & right)]
                terms.append({left ^ right: self._paid(_product(u, v, *squares))})
        total = self.add(*terms)
        if len(a) > 1 and len(b) > 1:
            return {roots: self._tidied(factor) for roots, factor in total.items()}
        return total

    def inverse(self, a: Surd) -> Surd:
        if len(a) > 1:
            raise _NoPolynomial
        ((roots, factor),) = a.items()
        return {roots: ("/", ONE, _product(factor, *(self.radicands[k] for k in sorted(roots))))}

    def root(self, a: Surd) -> Surd:
        radicand = self._tidied(self.plain(a))
        if not holds(radicand, "x"):
            return {PLAIN: ("sqrt", radicand)}
        if radicand not in self.radicands:
            self.radicands.append(radicand)
        if len(self.radicands) > MAX_RADICANDS:
            raise InputError(f"the variable is under more than {MAX_RADICANDS} different roots")
        return {frozenset([self.radicands.index(radicand)]): ONE}

    def power(self, a: Surd, n: int) -> Surd:
        if n == 1:
            return a
        if len(a) == 1:
            ((roots, factor),) = a.items()
            squares = (_power(self.radicands[k], n // 2) for k in sorted(roots))
            return {roots if n % 2 else PLAIN: self._paid(_product(_power(factor, n), *squares))}
        if n == 0:
            raise _NoPolynomial
        half = self.power(a, n // 2)
        square = self.multiply(half, half)
        return self.multiply(square, a) if n % 2 else square

    def chebyshev(self, n: int, a: Surd) -> Surd:
        """T_2k(a) = T_k(2a² - 1), and T_(2k+1)(a) = 2 T_k(a) T_(k+1)(a) - a."""
        if set(a) == {PLAIN}:
            return {PLAIN: ("T", fmpq(n), a[PLAIN])}
        if n < 2:
            return self.power(a, n)
        if n % 2 == 0:
            doubled = self.add(self.multiply({PLAIN: TWO}, self.power(a, 2)), {PLAIN: -ONE})
            return self.chebyshev(n // 2, doubled)
        halves = self.multiply(self.chebyshev(n // 2, a), self.chebyshev(n // 2 + 1, a))
        return self.add(self.multiply({PLAIN: TWO}, halves), _negated(a))

    def second_kind(self, n: int, a: Surd) -> Surd:
        """U_(2k-1) = 2 T_k U_(k-1), and U_2k = 2 T_k U_k - 1."""
        if n <= 0:
            return {PLAIN: fmpq(n + 1)}
        halves = self.multiply(self.chebyshev(n - n // 2, a), self.second_kind(n // 2, a))
        doubled = self.multiply({PLAIN: TWO}, halves)
        return doubled if n % 2 else self.add(doubled, {PLAIN: -ONE})

    def cosine_and_sine(self, angle: Node, multiple: fmpq, function: str) -> tuple[Surd, Surd]:
        """Of a multiple of the angle: the circular pair or the hyperbolic one, as the function is."""
        is_circular = function in ("cos", "sin")
        if not holds(angle, "x"):
            constant = fold(("*", multiple, angle), self.budget)
            cosine, sine = ("cos", "sin") if is_circular else ("cosh", "sinh")
            return {PLAIN: (cosine, constant)}, {PLAIN: (sine, constant)}
        match angle:
            case ("neg", inner):
                return self.cosine_and_sine(inner, -multiple, function)
            case ("/", inner, fmpq() as divisor):
                return self.cosine_and_sine(inner, multiple / divisor, function)
            case ("*", *factors) if len(others := [f for f in factors if not isinstance(f, fmpq)]) == 1:
                numbers = (factor for factor in factors if isinstance(factor, fmpq))
                return self.cosine_and_sine(others[0], reduce(fmpq.__mul__, numbers, multiple), function)
            case ("+", *terms):
                return self._of_sum([self.cosine_and_sine(term, multiple, function) for term in terms], is_circular)
            case (str() as arc, argument) if arc in ARCS[function] and not holds(argument, "i"):
                return self._of_arc(arc, self.value(argument), multiple)
        raise _NoPolynomial

    def _of_sum(self, pairs: list[tuple[Surd, Surd]], is_circular: bool) -> tuple[Surd, Surd]:
        (cosine, sine), *others = pairs
        for c, s in others:
            sines = self.multiply(sine, s)
            sum_cosine = self.add(self.multiply(cosine, c), _negated(sines) if is_circular else sines)
            cosine, sine = sum_cosine, self.add(self.multiply(sine, c), self.multiply(cosine, s))
        return cosine, sine

    def _of_arc(self, arc: str, u: Surd, multiple: fmpq) -> tuple[Surd, Surd]:
        """cos nt = T_n(cos t) and sin nt = U_(n-1)(cos t) sin t. The roots below are non-negative on each branch."""
        one: Surd = {PLAIN: ONE}
        if multiple.q == 2 and arc in ("acos", "acosh"):
            return self._of_arc(arc, self.root(self.multiply({PLAIN: HALF}, self.add(one, u))), 2 * multiple)
        if multiple.q != 1:
            raise _NoPolynomial
        n = abs(int(multiple.p))
        check_degree(n)
        square = self.power(u, 2)
        radicands = {
            "acos": self.add(one, _negated(square)),
            "asin": self.add(one, _negated(square)),
            "acosh": self.add(square, _negated(one)),
            "asinh": self.add(square, one),
        }
        other = self.root(radicands[arc])
        cosine, sine = (u, other) if arc in ("acos", "acosh") else (other, u)
        size = self.multiply(self.second_kind(n - 1, cosine), sine)
        return self.chebyshev(n, cosine), size if multiple > 0 else _negated(size)


def _is_even_power_of_t(power: tuple[Node, ...]) -> bool:
    _, base, exponent = power
    is_even = isinstance(exponent, fmpq) and exponent > 0 and (exponent / 2).q == 1
    return is_even and isinstance(base, tuple) and base[0] == "T"


def _negated(a: Surd) -> Surd:
    return {roots: ("neg", factor) for roots, factor in a.items()}


def _is_one(node: Node) -> bool:
    return isinstance(node, fmpq) and node == 1


def _product(*factors: Node) -> Node:
    return product([factor for factor in factors if not _is_one(factor)])


def _term(c: fmpq, k: int) -> Node:
    size = _product(abs(c), _power("x", k))
    return size if c > 0 else ("neg", size)


def _power(base: Node, n: int) -> Node:
    return base if n == 1 or _is_one(base) else ("^", base, fmpq(n))
