"""The greatest modulus of an exact polynomial as it was given, by the search that suits its basis and its degree."""

from collections.abc import Sequence
from functools import cache

from flint import fmpq

from certqsp.algebra.bases import to_polynomial
from certqsp.model.bridge import BOUNDED, CIRCLE, ModulusClass, Polynomial, rounding_cost
from certqsp.model.conversions import as_flint, as_powers, as_series, from_checker
from certqsp.model.inputs import Decimals, Floats, Given
from certqsp.prove.sup_norm import (
    DIGITS,
    DOUBLE_DIGITS,
    ComplexOnSegment,
    Finding,
    OnCircle,
    OnSegment,
    Problem,
    decide_modulus,
    excess_of,
    to_the_excess,
)

FOURIER_FROM = 20_001  # the degree above which the maximum is enclosed only to about 1/500


def find_modulus(given: Given, of: ModulusClass, method: str, digits: int | None) -> tuple[Finding, fmpq | None]:
    """With the cost of rounding the coefficients to doubles, if a factor is needed to bring p into the class."""
    parts = [given.values] if given.imaginary is None else [given.values, given.imaginary]
    degree = max(max(_nonzero(part), default=0) for part in parts)
    if given.basis == "bernstein":
        degree = max(0, *(to_polynomial(part, given.basis).degree() for part in parts))

    @cache
    def series() -> tuple[Polynomial, Polynomial]:
        return as_series(given.values, given.basis), as_series(given.imaginary or [fmpq(0)], given.basis)

    @cache
    def exact() -> Problem:
        real, imaginary = series()
        if of is BOUNDED:
            return OnSegment(real) if given.imaginary is None else ComplexOnSegment(real, imaginary)
        if given.basis == "monomial":
            return OnCircle(real.to_powers(), imaginary.to_powers())
        return OnCircle(as_powers(as_flint(real)), as_powers(as_flint(imaginary)))

    has_transform = given.basis == of.basis and (of is CIRCLE or given.imaginary is None)
    if degree >= FOURIER_FROM and has_transform and method == "auto" and digits is None:
        from certqsp.prove.long_sup_norm import CELLS_UP_TO, decide_long_modulus

        finding = decide_long_modulus(of, [part[: degree + 1] for part in parts], exact)
        excess = excess_of(finding.spot.square)
        if 0 < 2 * excess < finding.upper - 1 and degree < CELLS_UP_TO and finding.digits < DOUBLE_DIGITS:
            finding = to_the_excess(exact(), finding, digits=0)
    else:
        finding = decide_modulus(exact(), method, digits or DIGITS)
    rounding = None
    if finding.upper > 1 and given.basis in ("monomial", of.basis):
        rounding = from_checker(rounding_cost(*series()))
    return finding, rounding


def _nonzero(values: Sequence[fmpq]) -> list[int]:
    if isinstance(values, Floats | Decimals):
        return list(values.nearest_doubles().nonzero()[0].tolist())
    return [k for k, c in enumerate(values) if c]
