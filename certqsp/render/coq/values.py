"""The value of a term at a point, in floating point. Nothing rests on it: it shows how much room a bound has."""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import gmpy2
from flint import fmpq
from gmpy2 import mpq

from certqsp.errors import present
from certqsp.model.conversions import to_checker
from certqsp.model.real_formulas import Call, ChebyshevT, IfAtMost, Power, Term

floats: Any = gmpy2  # its floating point is not in the stubs
CHAINS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
OTHERS: dict[str, Callable[..., Any]] = {
    "neg": operator.neg,
    "abs": abs,
    "min": min,
    "max": max,
    "power": operator.pow,
    "pi": floats.const_pi,
}


class Evaluation:
    """In gmpy2's current context. A value that is undefined is not finite."""

    def __init__(self, x: mpq) -> None:
        self.x = x
        self.greatest = floats.mpfr(1)
        """Of the values on the way, and the reciprocals of the divisors."""

    def __call__(self, term: Term) -> Any:
        y = floats.mpfr(self._value(term))
        self.greatest = max(self.greatest, abs(y))
        return y

    def _value(self, term: Term) -> Any:
        match term:
            case "x":
                return self.x
            case fmpq():
                return to_checker(term)
            case Call(function, "x"):
                enclosure = getattr(function, "enclosure", None)
                return self(present(function.body)) if enclosure is None else enclosure.value(self.x)
            case Call():
                raise AssertionError("only exact arithmetic takes a function at other points than x")
            case Power(a, n):
                return self(a) ** n
            case ChebyshevT(n, a):
                return floats.cos(n * floats.acos(floats.mpc(self(a)))).real
            case IfAtMost(a, b, then, otherwise):
                return self(then if self(a) <= self(b) else otherwise)
        operands = [self(a) for a in term.operands]
        if term.name == "/":
            self.greatest = max(self.greatest, 1 / abs(operands[-1]))
        if term.name in CHAINS:
            return reduce(CHAINS[term.name], operands)
        return (OTHERS.get(term.name) or getattr(gmpy2, term.name))(*operands)


def value(term: Term) -> Any:
    """Of a term without x."""
    return Evaluation(mpq(0))(term)
