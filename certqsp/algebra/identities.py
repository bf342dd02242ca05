"""Exact equalities between irrational constants, settled by SymPy. Trees are built node by node, never parsed."""

from typing import Any

import sympy
from flint import fmpq
from sympy.polys.polyerrors import BasePolynomialError

from certqsp.algebra.expression import Expression

VARIABLE = sympy.Symbol("x", real=True)
_OPERATIONS = {
    "+": sympy.Add,
    "*": sympy.Mul,
    "^": sympy.Pow,
    "/": lambda a, b: a / b,
    "neg": lambda a: -a,
    "abs": sympy.Abs,
    "min": sympy.Min,
    "max": sympy.Max,
    "expm1": lambda a: sympy.exp(a) - 1,
    "log1p": lambda a: sympy.log(1 + a),
    "T": sympy.chebyshevt,
}


def rational(x: fmpq) -> Any:
    return sympy.Rational(int(x.p), int(x.q))


def to_sympy(tree: Expression) -> Any:
    if isinstance(tree, str):
        return VARIABLE if tree == "x" else sympy.pi if tree == "pi" else rational(fmpq(tree))
    name = str(tree[0])
    return (_OPERATIONS.get(name) or getattr(sympy, name))(*map(to_sympy, tree[1:]))


def is_zero(constant: Any) -> bool:
    """True only if SymPy reduces the constant to 0 by exact steps."""
    expanded = sympy.expand(constant)
    if expanded == 0:
        return True
    try:
        return bool(sympy.minimal_polynomial(expanded, VARIABLE) == VARIABLE)
    except (BasePolynomialError, NotImplementedError):
        return bool(sympy.simplify(expanded) == 0 or sympy.simplify(sympy.expand(expanded, trig=True)) == 0)
