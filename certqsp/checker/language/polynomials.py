"""Polynomials and targets, as a claim writes them."""

from collections.abc import Callable
from itertools import pairwise

from gmpy2 import bincoef, mpq

from certqsp.checker.core.budget import afford, keep, limit
from certqsp.checker.core.fields import Field
from certqsp.checker.core.polynomial import MAX_DEGREE, Chebyshev, Polynomial, Powers, Shifted
from certqsp.checker.language.formulas import read_complex_tree, read_tree
from certqsp.checker.language.terms import (
    Box,
    BrokenLine,
    ComplexFormula,
    ExactPolynomial,
    Expression,
    Function,
    SymbolicPolynomial,
)

MAX_COEFFICIENTS = 2**21
MAX_SHIFT = 2**21  # of a target on the circle


def _from_bernstein(coefficients: list[mpq]) -> Powers:
    """With t = 1/x - 1, the sum is x^n times a polynomial in t."""
    n = len(coefficients) - 1
    limit(n <= MAX_DEGREE, f"the degree is above {MAX_DEGREE}")
    afford(n * n)
    weighted = Powers.of([c * bincoef(n, k) for k, c in enumerate(coefficients)])
    return weighted.reverse(n).compose(-1, 1).reverse(n)


BASES: dict[str, Callable[[list[mpq]], Polynomial]] = {
    "monomial": Powers.of,
    "chebyshev": Chebyshev.of,
    "shifted-chebyshev": Shifted.of,
    "bernstein": _from_bernstein,
}


def in_basis(coefficients: list[mpq], basis: str) -> Polynomial:
    return BASES[basis](coefficients)


def read_coefficients(field: Field) -> list[mpq]:
    coefficients = field.rationals(MAX_COEFFICIENTS)
    field.require(coefficients, "expected at least one coefficient")
    return coefficients


def read_polynomial(field: Field) -> Polynomial:
    field.only("basis", "coefficients")
    basis = field["basis"].choice(BASES)
    p = in_basis(read_coefficients(field["coefficients"]), basis)
    keep(p.degree * p.width)
    return p


def read_complex_polynomial(field: Field) -> ExactPolynomial:
    real = read_polynomial(field.without("imaginary"))
    if "imaginary" not in field:
        return ExactPolynomial(real)
    parts = read_coefficients(field["imaginary"])
    field["coefficients"].array(len(parts))
    imaginary = in_basis(parts, field["basis"].value)
    keep(imaginary.degree * imaginary.width)
    return ExactPolynomial(real, imaginary if imaginary.degree >= 0 else None)


def read_box(field: Field) -> Box:
    field.only("basis", "coefficients", "radii")
    box = Box(field["basis"].choice(BASES), *(read_coefficients(field[key]) for key in ("coefficients", "radii")))
    field.require(len(box.radii) == len(box.centres) and min(box.radii) >= 0, "expected a radius >= 0 for each")
    return box


def read_member(box: Box, field: Field) -> ExactPolynomial:
    """A polynomial that is found to lie in the box."""
    field.only("basis", "coefficients")["basis"].choice([box.basis])
    coefficients = read_coefficients(field["coefficients"])
    field.require(len(coefficients) == len(box.centres), "expected as many coefficients as there are balls")
    inside = all(abs(c - centre) <= radius for c, centre, radius in zip(coefficients, box.centres, box.radii))
    field.require(inside, "a coefficient is outside its ball")
    return ExactPolynomial(read_polynomial(field))


def has_constants(field: Field) -> bool:
    return "formula" in field or any(type(c) is list or c == "pi" for c in field["coefficients"].array())


def read_symbolic(field: Field) -> Expression | SymbolicPolynomial:
    """A formula, or a list of coefficients that are formulas."""
    if "formula" in field:
        return Expression(read_tree(field.only("formula")["formula"]))
    basis = field.only("basis", "coefficients")["basis"].choice(BASES)
    return SymbolicPolynomial(basis, tuple(read_tree(entry) for entry in field["coefficients"].entries()))


def read_target(field: Field) -> Function:
    """A function of x."""
    if "complex" in field:
        return ComplexFormula(read_complex_tree(field.only("complex")["complex"], "x"))
    if "points" in field:
        rows = [[entry.rational() for entry in row.entries(2)] for row in field.only("points")["points"].entries()]
        line = BrokenLine(tuple(x for x, _ in rows), tuple(y for _, y in rows))
        is_increasing = all(a < b for a, b in pairwise(line.xs))
        field.require(len(rows) > 1 and is_increasing, "x must increase over 2 points or more")
        return line
    return read_symbolic(field) if has_constants(field) else read_complex_polynomial(field)


def read_circle_target(field: Field) -> Expression | ExactPolynomial:
    """A complex function of z."""
    if "formula" in field:
        return Expression(read_complex_tree(field.only("formula")["formula"]), variable="z")
    return read_complex_polynomial(field)
