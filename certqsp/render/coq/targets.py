"""A formula of a claim as real terms, with the conditions under which Coq's total functions give its value."""

from functools import reduce
from typing import NamedTuple

from flint import fmpq
from gmpy2 import mpq

from certqsp.checker.language.formulas import Operation as Branch
from certqsp.checker.language.formulas import Tree, degree_of, whole
from certqsp.errors import present
from certqsp.model.real_formulas import (
    ONE,
    ZERO,
    ChebyshevT,
    Formula,
    IfAtMost,
    NotExportable,
    Power,
    Term,
    apply,
    operands_of,
    require_degree,
)
from certqsp.render.coq.syntax import number

MAX_OPERATIONS = 10_000
TWO = fmpq(2)
TOTAL = ("+", "*", "neg", "abs", "min", "max", "exp", "sin", "cos", "atan", "sinh", "cosh", "tanh", "asinh")


class Requirement(NamedTuple):
    """The term is positive; or, if not strict, not negative."""

    term: Term
    strict: bool = True
    is_stated: bool = True
    """False if it only keeps a jump out of the intervals."""


class RealParts(NamedTuple):
    re: Term
    im: Term = ZERO


def is_zero(term: Term) -> bool:
    return isinstance(term, fmpq) and term == 0


def plus(a: Term, b: Term) -> Term:
    return b if is_zero(a) else a if is_zero(b) else apply("+", a, b)


def minus(a: Term, b: Term) -> Term:
    return a if is_zero(b) else apply("neg", b) if is_zero(a) else apply("-", a, b)


def times(a: Term, b: Term) -> Term:
    for factor, other in ((a, b), (b, a)):
        if isinstance(factor, fmpq) and factor in (0, 1):
            return other if factor else ZERO
    return apply("*", a, b)


def product(u: RealParts, v: RealParts) -> RealParts:
    return RealParts(
        require_short(minus(times(u.re, v.re), times(u.im, v.im))), plus(times(u.re, v.im), times(u.im, v.re))
    )


def squared_modulus(u: RealParts) -> Term:
    return reduce(plus, (ZERO if is_zero(part) else Power(part, 2) for part in u))


def turn(k: int) -> RealParts:
    """z^k, where x is the angle of z."""
    angle = times(fmpq(k), "x")
    return RealParts(apply("cos", angle), apply("sin", angle)) if k else RealParts(ONE)


def require_short(term: Term) -> Term:
    """Coq reads min, max and sign as case distinctions, which name each operand twice."""
    waiting: list[Term | Formula] = [term]
    for _ in range(MAX_OPERATIONS):
        next_term = waiting.pop()
        waiting += operands_of(next_term) * (2 if getattr(next_term, "name", "") in ("min", "max", "sign") else 1)
        if not waiting:
            return term
    raise NotExportable(f"written out, its target passes the limit for Coq of {MAX_OPERATIONS:,} operations")


def constant(tree: Tree) -> Term:
    """A formula without a variable, which the checker has found to be defined."""
    return require_short(Translation().real(tree))


class Translation:
    def __init__(self) -> None:
        self.conditions: list[Requirement] = []

    def _require(self, term: Term, strict: bool = True) -> Term:
        if not (isinstance(term, fmpq) and term > 0):
            self.conditions.append(Requirement(term, strict))
        return term

    def _quotient(self, a: Term, b: Term) -> Term:
        self._require(abs(b) if isinstance(b, fmpq) else apply("abs", b))
        return apply("/", a, b)

    def real(self, tree: Tree) -> Term:
        if isinstance(tree, mpq):
            return number(tree)
        if isinstance(tree, str):
            return "x" if tree == "x" else apply("pi")
        if tree[0] == "where":
            return self._where(tree)
        if tree[0] == "T":
            require_degree(degree_of(tree))
            return ChebyshevT(degree_of(tree), self.real(tree[-1]))
        return self._applied(tree[0], *map(self.real, tree[1:]))

    def _where(self, tree: Branch) -> Term:
        """The conditions of a branch matter only where it is taken."""
        switch = self.real(tree[1])
        self.conditions.append(Requirement(apply("abs", switch), is_stated=False))
        above, below = Translation(), Translation()
        term = IfAtMost(switch, ZERO, below.real(tree[-1]), above.real(tree[-2]))
        self.conditions += [c._replace(term=IfAtMost(switch, ZERO, ONE, c.term)) for c in above.conditions]
        self.conditions += [c._replace(term=IfAtMost(switch, ZERO, c.term, ONE)) for c in below.conditions]
        return term

    def _applied(self, name: str, *operands: Term) -> Term:
        a, b = operands[0], operands[-1]
        match name:
            case "/":
                return self._quotient(a, b)
            case "^":
                return self._power(a, b)
            case "expm1":
                return apply("-", apply("exp", a), ONE)
            case "log1p":
                return self._applied("log", apply("+", ONE, a))
            case "sinc":
                return self._quotient(apply("sin", a), a)
            case "acosh":
                self._require(apply("-", a, ONE))
                return apply("log", apply("+", a, apply("sqrt", apply("-", Power(a, 2), ONE))))
            case "atanh":
                self._require(apply("-", ONE, Power(a, 2)))
                return apply("/", apply("log", apply("/", apply("+", ONE, a), apply("-", ONE, a))), TWO)
            case "sqrt" | "log":
                self._require(a, strict=name == "log")
            case "tan":
                self._require(apply("abs", apply("cos", a)))
            case "asin" | "acos":
                self._require(apply("-", ONE, Power(a, 2)))
            case "sign":
                self.conditions.append(Requirement(apply("abs", a), is_stated=False))
            case _ if name not in TOTAL:
                raise NotExportable(f"it uses {name}, which the Interval library does not have")
        return apply(name, *operands)

    def _power(self, base: Term, exponent: Term) -> Term:
        if not isinstance(exponent, fmpq) or exponent.q > 2:
            return apply("power", self._require(base), exponent)
        n = abs(int(exponent.p))
        require_degree(n)
        power = Power(base if exponent.q == 1 else self._applied("sqrt", base), n)
        return power if exponent >= 0 else self._quotient(ONE, power)

    def complex(self, tree: Tree) -> RealParts:
        """In a formula in z, the variable x is the angle of z."""
        if not isinstance(tree, tuple):
            return turn(1) if tree == "z" else RealParts(ZERO, ONE) if tree == "i" else RealParts(self.real(tree))
        name = tree[0]
        if name == "^" and tree[1] == "z" and (n := whole(tree[-1])) is not None:
            return turn(n)
        operands = [self.complex(operand) for operand in tree[1:]]
        if all(is_zero(u.im) for u in operands) and name not in ("conj", "T"):
            return RealParts(require_short(self._applied(name, *(u.re for u in operands))))
        re, im = self._of_complex(tree, operands)
        return RealParts(require_short(re), require_short(im))

    def _of_complex(self, tree: Branch, operands: list[RealParts]) -> RealParts:
        u = operands[0]
        cos, sin, cosh, sinh = ({part: apply(name, getattr(u, part)) for part in u._fields} for name in _WAVES)
        match tree[0]:
            case "+":
                return RealParts(*(reduce(plus, parts) for parts in zip(*operands)))
            case "*":
                return reduce(product, operands)
            case "/" if tree[-1] == "z":
                return product(u, turn(-1))
            case "/":
                return self._over(u, operands[-1])
            case "neg":
                return RealParts(minus(ZERO, u.re), minus(ZERO, u.im))
            case "conj":
                return RealParts(u.re, minus(ZERO, u.im))
            case "abs":
                return RealParts(apply("sqrt", squared_modulus(u)))
            case "exp":
                size = ONE if is_zero(u.re) else apply("exp", u.re)
                return RealParts(times(size, cos["im"]), times(size, sin["im"]))
            case "cos":
                return RealParts(times(cos["re"], cosh["im"]), minus(ZERO, times(sin["re"], sinh["im"])))
            case "sin":
                return RealParts(times(sin["re"], cosh["im"]), times(cos["re"], sinh["im"]))
            case "T" if is_zero(operands[-1].im):
                require_degree(degree_of(tree))
                return RealParts(ChebyshevT(degree_of(tree), operands[-1].re))
            case "^" if whole(tree[-1]) is not None:
                n = present(whole(tree[-1]))
                require_degree(abs(n))
                power = reduce(product, [u] * abs(n), RealParts(ONE))
                return power if n >= 0 else self._over(RealParts(ONE), power)
        raise NotExportable(f"it applies {tree[0]} to a complex number, which is not split into real parts")

    def _over(self, u: RealParts, v: RealParts) -> RealParts:
        size = v.re
        if not is_zero(v.im):
            size = squared_modulus(v)
            u = product(u, RealParts(v.re, minus(ZERO, v.im)))
        self._quotient(ONE, size)
        return RealParts(*(ZERO if is_zero(part) else apply("/", part, size) for part in u))


_WAVES = ("cos", "sin", "cosh", "sinh")
