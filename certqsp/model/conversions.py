"""Between the search's arithmetic (FLINT) and the checker's (gmpy2), whose numbers never compare equal."""

from collections.abc import Iterable

from flint import fmpq, fmpq_poly
from gmpy2 import mpq, mpz

from certqsp.algebra.bases import over_common_denominator, to_polynomial
from certqsp.algebra.intervals import Stretch
from certqsp.checker.core.fields import Field, Interval
from certqsp.checker.core.polynomial import Chebyshev, Polynomial, Powers, Shifted

_SERIES: dict[str, type[Polynomial]] = {"monomial": Powers, "chebyshev": Chebyshev, "shifted-chebyshev": Shifted}
_BASES = {kind: basis for basis, kind in _SERIES.items()}


def from_checker(x: mpq | mpz | int) -> fmpq:
    return fmpq(int(x.numerator), int(x.denominator))


def to_checker(x: fmpq) -> mpq:
    return mpq(int(x.p), int(x.q))


def interval_from_checker(interval: Interval) -> Stretch:
    return Stretch(*(None if end is None else from_checker(end) for end in interval))


def interval_to_checker(interval: Stretch) -> Interval:
    return Interval(*(None if end is None else to_checker(end) for end in interval))


def stated(text: str) -> fmpq:
    """A number as the proof format writes it."""
    return from_checker(Field(text, "proof").rational())


def as_series(coefficients: Iterable[fmpq], basis: str) -> Polynomial:
    """In the checker's arithmetic, which keeps a Chebyshev series in its own basis."""
    values = list(coefficients)
    if basis == "bernstein":
        return as_powers(to_polynomial(values, basis))
    series = as_powers(over_common_denominator(values))
    return _SERIES[basis](series.numerators, series.denominator)


def as_powers(p: fmpq_poly) -> Powers:
    return Powers((mpz(int(c)) for c in p.numer().coeffs()), int(p.denom()))


def as_flint(p: Polynomial) -> fmpq_poly:
    return to_polynomial([fmpq(int(c)) for c in p.numerators], _BASES[type(p)]) / int(p.denominator)
