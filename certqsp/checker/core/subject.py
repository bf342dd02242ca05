"""The polynomial that a claim is about."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from gmpy2 import bincoef, mpq

from certqsp.checker.core.budget import afford, keep, limit
from certqsp.checker.core.fields import REAL_LINE, Field, Interval, require
from certqsp.checker.core.polynomial import MAX_DEGREE, Chebyshev, Polynomial, Powers, Shifted
from certqsp.checker.parts import deferred
from certqsp.checker.statement import Box, Derivative, ExactPolynomial, Fact, ForSome, Function

MAX_COEFFICIENTS = 2**21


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


class Curve(NamedTuple):
    """A function that is within `radius` of a polynomial; if that is not zero, on the polynomial's span only."""

    centre: Polynomial
    radius: mpq
    limits: Interval = REAL_LINE
    """Bounds that it has by its nature, on the span."""

    def reaches(self, interval: Interval) -> None:
        if self.radius and isinstance(self.centre, Chebyshev):
            low, high = interval.finite("span")
            require(self.centre.span[0] <= low and high <= self.centre.span[1], "span", "the signal is out of range")

    def at(self, x: mpq) -> tuple[mpq, mpq]:
        self.reaches(Interval(x, x))
        low, high = self.centre.near(x)
        return low - self.radius, high + self.radius


class Subject:
    """The `polynomial` of a claim, read once for all the claims that share it."""

    def __init__(self, field: Field) -> None:
        self.field = field

    @cached_property
    def has_constants(self) -> bool:
        return "formula" in self.field or any(type(c) is list or c == "pi" for c in self.field["coefficients"].array())

    @cached_property
    def exact(self) -> Polynomial:
        return read_polynomial(self.field)

    @cached_property
    def parts(self) -> tuple[Polynomial, Polynomial]:
        """The polynomials of the real and of the imaginary parts of the coefficients."""
        if "imaginary" not in self.field:
            return self.exact, Powers([])
        real, parts = read_polynomial(self.field.without("imaginary")), read_coefficients(self.field["imaginary"])
        self.field["coefficients"].array(len(parts))
        return real, in_basis(parts, self.field["basis"].value)

    @cached_property
    def curve(self) -> Curve:
        return Curve(self.exact, mpq(0))

    def derivative(self, order: int) -> "Subject":
        derived = Subject(Field({"coefficients": []}, self.field.path))
        derived.exact = self.exact
        for _ in range(order):
            derived.exact = derived.exact.to_powers().derivative()
        derived.object = Derivative(self.exact_object, order)
        return derived

    @cached_property
    def box(self) -> Box:
        field = self.field.only("basis", "coefficients", "radii")
        box = Box(field["basis"].choice(BASES), *(read_coefficients(field[key]) for key in ("coefficients", "radii")))
        field.require(len(box.radii) == len(box.centres) and min(box.radii) >= 0, "expected a radius >= 0 for each")
        return box

    @cached_property
    def object(self) -> Function:
        """The function, for a statement."""
        if self.has_constants:
            return deferred("inexact.quantifiers", "symbolic_object")(self.field)
        return self.exact_object

    @cached_property
    def exact_object(self) -> ExactPolynomial:
        real, imaginary = self.parts
        return ExactPolynomial(real, imaginary if imaginary.degree >= 0 else None)


class DerivedSubject(Subject):
    """A function that is given by something other than coefficients, such as phases. It has its own rules."""

    def check(self, kind: str, claim: Field, evidence: Field, holds: bool) -> Fact:
        raise NotImplementedError

    def check_for_some(self, kind: str, claim: Field, evidence: Field) -> tuple[Subject, ForSome]:
        """The claim's member lies within the radii and meets the claim. Returns the member, and that fact."""
        raise NotImplementedError
