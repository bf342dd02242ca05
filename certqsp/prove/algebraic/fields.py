"""A number field that knows its generator to any precision."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz

from certqsp.algebra.rationals import magnitude, midpoint, power_of_two, round_to
from certqsp.checker.algebraic.number_field import FieldPolynomial, NumberField
from certqsp.checker.core.fields import Interval
from certqsp.errors import UndecidedError
from certqsp.model.conversions import as_flint, as_powers, from_checker, to_checker
from certqsp.model.evidence import texts

FIRST_BITS = 128
MAX_BITS = 2**18  # of the interval about α


class Adjunction(NamedTuple):
    """From a generator α to the next, scale (e + sα). Here e is a^(1/n), 2cos(acos(a)/n) or 2cosh(acosh(a)/n)."""

    kind: str
    n: int
    a: fmpq_poly
    """A polynomial in α."""
    s: int = 0
    scale: fmpz = fmpz(1)

    def after(self, alpha: arb) -> arb:
        a = arb_poly(self.a)(alpha)
        match self.kind:
            case "root":
                e = a.root(self.n)
            case "cos":
                e = 2 * (a.acos() / self.n).cos()
            case "cosh":
                e = 2 * (a.acosh() / self.n).cosh()
        return (e + alpha * self.s) * self.scale


def generator(steps: Sequence[Adjunction], bits: int) -> arb:
    """The last generator, within 2^-bits. The first is 0."""
    precision = bits + FIRST_BITS
    while precision <= 4 * MAX_BITS:
        with ctx.workprec(precision):
            alpha = arb(0)
            for step in steps:
                alpha = step.after(alpha)
            if alpha.is_finite() and alpha.rad() < arb((1, -bits)):
                return alpha
        precision *= 2
    raise UndecidedError(f"the constants need more than {MAX_BITS} bits")


class RealField(NumberField):
    """Its m is irreducible, so a narrower interval settles every sign."""

    def __init__(self, m: fmpq_poly, steps: Sequence[Adjunction]) -> None:
        self.m = m
        self.steps = steps
        super().__init__(as_powers(m), self._bracket(FIRST_BITS))

    def _bracket(self, bits: int) -> Interval:
        while bits <= MAX_BITS:
            unit = power_of_two(-bits)
            centre = round_to(midpoint(generator(self.steps, bits + 2)), unit)
            if self.m(centre - unit) * self.m(centre + unit) < 0:
                return Interval(to_checker(centre - unit), to_checker(centre + unit))
            bits *= 2
        raise UndecidedError(f"the constants need more than {MAX_BITS} bits")

    def sharpen(self, more_bits: int) -> None:
        self.locate(self._bracket(self.bits + more_bits))

    def sign(self, number: FieldPolynomial) -> int:
        while not number.is_zero and Interval(*self.enclose(number)).holds(to_checker(fmpq(0))):
            self.sharpen(self.bits)
        return super().sign(number)

    def near(self, number: FieldPolynomial, unit: fmpq) -> fmpq:
        """A multiple of the unit. The number's enclosure is within a unit of it."""
        while True:
            low, high = map(from_checker, self.enclose(number))
            if 4 * (high - low) <= unit:
                return round_to(low, unit)
            self.sharpen(max(magnitude((high - low) / unit), FIRST_BITS))

    def size(self, number: FieldPolynomial) -> fmpq:
        """A power of 2 that is about the size of a number other than 0."""
        while True:
            low, high = map(from_checker, self.enclose(number))
            if 2 * (high - low) < abs(low):
                return power_of_two(magnitude(low))
            self.sharpen(self.bits)

    def from_flint(self, number: fmpq_poly) -> FieldPolynomial:
        return FieldPolynomial(self, as_powers(number % self.m))


def field_of(g: FieldPolynomial) -> RealField:
    assert isinstance(g.field, RealField), "the search makes its own fields"
    return g.field


def in_alpha(number: FieldPolynomial) -> fmpq_poly:
    return as_flint(number.flat)


def number_json(number: FieldPolynomial) -> list[str]:
    return texts(number.flat[j] for j in range(number.flat.degree + 1))


def polynomial_json(g: FieldPolynomial) -> list[list[str]]:
    return [number_json(g[k]) for k in range(g.degree + 1)]
