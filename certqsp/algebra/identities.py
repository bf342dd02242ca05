"""Exact equalities between irrational constants, settled by SymPy. Trees are built node by node, never parsed."""

import sympy
from flint import fmpq
from sympy.polys.polyerrors import BasePolynomialError

from certqsp.algebra.expression import Expression

VARIABLE = sympy.Symbol("x", real=True)
_SYMBOLS = {"x": VARIABLE, "pi": sympy.pi}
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
    "where": lambda s, a, b: sympy.Piecewise((a, s > 0), (b, True)),
}


def rational(x: fmpq) -> sympy.Expr:
    return sympy.Rational(int(x.p), int(x.q))


def to_sympy(tree: Expression) -> sympy.Expr:
    if isinstance(tree, str):
        return _SYMBOLS[tree] if tree in _SYMBOLS else rational(fmpq(tree))
    name = str(tree[0])
    operation = _OPERATIONS.get(name) or getattr(sympy, name)
    return operation(*map(to_sympy, tree[1:]))


def is_zero(constant: sympy.Expr) -> bool:
    """True only if SymPy reduces the constant to 0 by exact steps."""
    expanded = sympy.expand(constant)
    if expanded == 0:
        return True
    try:
        return bool(sympy.minimal_polynomial(expanded, VARIABLE) == VARIABLE)
    except (BasePolynomialError, NotImplementedError):
        return bool(sympy.simplify(expanded) == 0 or sympy.simplify(sympy.expand(expanded, trig=True)) == 0)
