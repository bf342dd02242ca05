"""The polynomial that a claim is about."""

from functools import cached_property

from gmpy2 import bincoef, mpq

from certqsp.checker.fields import Field, afford
from certqsp.checker.polynomial import MAX_DEGREE, Chebyshev, Polynomial, Powers

BASES = ("monomial", "chebyshev", "shifted-chebyshev", "bernstein")
MAX_COEFFICIENTS = 2**21


def in_basis(coefficients: list[mpq], basis: str) -> Polynomial:
    if basis == "monomial":
        return Powers.of(coefficients)
    if basis == "chebyshev":
        return Chebyshev.of(coefficients)
    if basis == "shifted-chebyshev":
        return Chebyshev.of(coefficients).to_powers().compose(-1, 2)
    n = len(coefficients) - 1  # Bernstein: with t = 1/x - 1, the sum is x^n times a polynomial in t
    afford(n * n * (1 if n <= MAX_DEGREE else n))
    weighted = Powers.of([c * bincoef(n, k) for k, c in enumerate(coefficients)])
    return weighted.reverse(n).compose(-1, 1).reverse(n)


def read_coefficients(field: Field) -> list[mpq]:
    coefficients = field.rationals(MAX_COEFFICIENTS)
    field.require(coefficients, "expected at least one coefficient")
    return coefficients


def read_polynomial(field: Field) -> Polynomial:
    field.only("basis", "coefficients")
    basis = field["basis"].choice(BASES)
    return in_basis(read_coefficients(field["coefficients"]), basis)


class Subject:
    """The `polynomial` of a claim, read once for all the claims that share it."""

    def __init__(self, field: Field) -> None:
        self.field = field

    @cached_property
    def exact(self) -> Polynomial:
        return read_polynomial(self.field)
