"""The polynomial that a claim is about."""

from functools import cached_property
from typing import NamedTuple

from gmpy2 import bincoef, mpq

from certqsp.checker.fields import REAL_LINE, Field, Interval, afford, require
from certqsp.checker.polynomial import MAX_DEGREE, Chebyshev, Polynomial, Powers, Shifted
from certqsp.checker.trees import read_tree, show
from certqsp.checker.words import formula, number

BASES = ("monomial", "chebyshev", "shifted-chebyshev", "bernstein")
MAX_COEFFICIENTS = 2**21
ARB = "Arb's enclosures, replayed with python-flint"


def in_basis(coefficients: list[mpq], basis: str) -> Polynomial:
    if basis == "monomial":
        return Powers.of(coefficients)
    if basis == "chebyshev":
        return Chebyshev.of(coefficients)
    if basis == "shifted-chebyshev":
        return Shifted.of(coefficients)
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


class Box(NamedTuple):
    """The polynomials whose k-th coefficient is within radii[k] of centres[k]."""

    basis: str
    centres: list[mpq]
    radii: list[mpq]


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

    def __init__(self, field: Field, rests_on: list[str] | None = None) -> None:
        self.field, self.rests_on = field, [] if rests_on is None else rests_on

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

    def derivative(self) -> "Subject":
        derived = Subject(Field({"coefficients": []}, self.field.path), self.rests_on)
        derived.exact = self.exact.to_powers().derivative()
        return derived

    @cached_property
    def box(self) -> Box:
        field = self.field.only("basis", "coefficients", "radii")
        box = Box(field["basis"].choice(BASES), *(read_coefficients(field[key]) for key in ("coefficients", "radii")))
        field.require(len(box.radii) == len(box.centres) and min(box.radii) >= 0, "expected a radius >= 0 for each")
        return box

    def describe(self, role: str = "polynomial") -> str:
        if "formula" in self.field:
            return show(read_tree(self.field["formula"]), "the claim's formula")
        if self.has_constants:
            listed = ", ".join(show(read_tree(entry), "...") for entry in self.field["coefficients"].entries()[:9])
            whole = len(self.field["coefficients"].array()) < 9
            return f"the polynomial with {self.field['basis'].value} coefficients {listed if whole else 'as claimed'}"
        if "radii" in self.field:
            basis, centres, radii = self.box
            shown = ", ".join(number(c) + (f" +/- {number(r)}" if r else "") for c, r in zip(centres[:8], radii))
            balls = (
                shown if len(radii) <= 8 else f"in the claim's {len(radii)} balls, of radius up to {number(max(radii))}"
            )
            return f"any polynomial with {basis} coefficients {balls}"
        if "imaginary" in self.field:
            real, imaginary = (formula(part, role) for part in self.parts)
            degree = max(part.degree for part in self.parts)
            return (
                f"the claim's complex {role} of degree {degree}"
                if "claim" in real + imaginary
                else f"{real} + i ({imaginary})"
            )
        return formula(self.exact, role)
