"""Exact conversion between coefficient lists in the four bases and polynomials in powers of x."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple, Protocol, TypeVar

from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from certqsp.algebra.limits import MAX_DEGREE, MAX_POLYNOMIAL_BITS
from certqsp.errors import InputError

X = fmpq_poly([0, 1])
_PLUS_TWO = fmpz_poly([2, 1])
Scalar = TypeVar("Scalar", fmpq, arb)


class _Values(Protocol):
    def __call__(self, n: int, x: Scalar) -> list[Scalar]: ...


class Basis(NamedTuple):
    """A list of n + 1 coefficients is held as those of a polynomial, so that they share one denominator."""

    expand: Callable[[fmpq_poly, int], fmpq_poly]
    """From the list and n to the polynomial in powers of x."""
    collect: Callable[[fmpq_poly, int], list[fmpq]]
    """From the polynomial and n to the list."""
    values: _Values


def over_common_denominator(coefficients: Sequence[fmpq]) -> fmpq_poly:
    """The polynomial with these coefficients, refused before it is built if it would be too large."""
    values = [fmpq(c) for c in coefficients]
    denominator = fmpz(1)
    for value in values:
        denominator = denominator.lcm(value.q)
        if denominator.bit_length() * len(values) > MAX_POLYNOMIAL_BITS:
            raise InputError(
                f"over their common denominator the coefficients pass the limit of {MAX_POLYNOMIAL_BITS} bits"
            )
    return fmpq_poly(fmpz_poly([v.p * (denominator // v.q) for v in values]), denominator)


def to_polynomial(coefficients: Sequence[fmpq], basis: str) -> fmpq_poly:
    """The sum of coefficients[k] times the k-th polynomial of the basis."""
    if len(coefficients) > MAX_DEGREE + 1:
        raise InputError(f"the degree {len(coefficients) - 1} is above the limit of {MAX_DEGREE}")
    listed = over_common_denominator(coefficients)
    return listed if listed == 0 else _BASES[basis].expand(listed, len(coefficients) - 1)


def to_coefficients(p: fmpq_poly, basis: str, length: int | None = None) -> list[fmpq]:
    """The inverse of `to_polynomial`: `length` coefficients, by default as few as hold p, and at least one."""
    n = max(p.degree(), 0) if length is None else length - 1
    return _BASES[basis].collect(p, n)


def basis_values(basis: str, n: int, x: Scalar) -> list[Scalar]:
    """The basis polynomials 0 to n at x, which is a rational or a ball."""
    return _BASES[basis].values(n, x)


def reverse(p: fmpz_poly, degree: int) -> fmpz_poly:
    """x^degree p(1/x)."""
    return fmpz_poly([p[degree - k] for k in range(degree + 1)])


@lru_cache(maxsize=64)
def _chebyshev_t(n: int) -> fmpz_poly:
    return fmpz_poly.chebyshev_t(n)


def _sum_chebyshev(c: list[fmpz]) -> fmpz_poly:
    """Halve the length with T_(m+k) = 2 T_m T_k - T_(m-k)."""
    if len(c) <= 2:
        return fmpz_poly(c)
    m = 1 << ((len(c) - 1).bit_length() - 1)
    low = c[:m]
    high = [c[m], *(2 * v for v in c[m + 1 :])]
    for k in range(1, len(high)):
        low[m - k] -= c[m + k]
    return _sum_chebyshev(low) + _chebyshev_t(m) * _sum_chebyshev(high)


def chebyshev_series(p: fmpq_poly) -> fmpq_poly:
    """The coefficients of p in the basis T_k(x), held as the coefficients of a polynomial.

    With 2x = t = z + 1/z, 2 T_k(x) = z^k + z^-k, so they can be read off p as a sum of powers of z.
    """
    n = p.degree()
    if n < 1:
        return p
    half = fmpz_poly(_powers_of_z([c << (n - k) for k, c in enumerate(p.numer().coeffs())]))
    return fmpq_poly(2 * half - half[0], p.denom() << n)


def _powers_of_z(c: list[fmpz]) -> list[fmpz]:
    """The coefficients of 1, z, z², ... in the sum of c_k t^k, where t = z + 1/z.

    The sum is even(t²) + t odd(t²), and t² - 2 is to z² what t is to z.
    """
    if len(c) <= 2:
        return c
    even, odd = (_powers_of_z(fmpz_poly(part)(_PLUS_TWO).coeffs()) for part in (c[::2], c[1::2]))
    terms = [fmpz(0)] * len(c)
    terms[0 : 2 * len(even) : 2] = even
    terms[1 : 2 * len(odd) : 2] = [a + b for a, b in zip(odd, [*odd[1:], fmpz(0)])]
    return terms


def _padded(listed: fmpq_poly, n: int) -> list[fmpq]:
    return [listed[k] for k in range(n + 1)]


def _powers(n: int, x: Scalar) -> list[Scalar]:
    values = [x * 0 + 1]
    for _ in range(n):
        values.append(values[-1] * x)
    return values


def _expand_chebyshev(listed: fmpq_poly) -> fmpq_poly:
    return fmpq_poly(_sum_chebyshev(listed.numer().coeffs()), listed.denom())


def _chebyshev_values(n: int, x: Scalar) -> list[Scalar]:
    values = [x * 0 + 1, x]
    while len(values) <= n:
        values.append(2 * x * values[-1] - values[-2])
    return values[: n + 1]


def _shifted_chebyshev_values(n: int, x: Scalar) -> list[Scalar]:
    return _chebyshev_values(n, 2 * x - 1)


def _expand_bernstein(listed: fmpq_poly, n: int) -> fmpq_poly:
    """Reversal turns x^k (1 - x)^(n - k) into (x - 1)^(n - k), so one Taylor shift does the work."""
    weighted = fmpz_poly([c * fmpz.bin_uiui(n, k) for k, c in enumerate(listed.numer().coeffs())])
    shifted = reverse(weighted, n)(fmpz_poly([-1, 1]))
    return fmpq_poly(reverse(shifted, n), listed.denom())


def _collect_bernstein(p: fmpq_poly, n: int) -> list[fmpq]:
    shifted = reverse(p.numer(), n)(fmpz_poly([1, 1]))
    weighted = reverse(shifted, n)
    return [fmpq(weighted[k], fmpz.bin_uiui(n, k) * p.denom()) for k in range(n + 1)]


def _bernstein_values(n: int, x: Scalar) -> list[Scalar]:
    rising = _powers(n, x)
    falling = _powers(n, 1 - x)[::-1]
    return [u * fmpz.bin_uiui(n, k) * v for k, (u, v) in enumerate(zip(rising, falling))]


_BASES = {
    "monomial": Basis(expand=lambda listed, _: listed, collect=_padded, values=_powers),
    "chebyshev": Basis(
        expand=lambda listed, _: _expand_chebyshev(listed),
        collect=lambda p, n: _padded(chebyshev_series(p), n),
        values=_chebyshev_values,
    ),
    "shifted-chebyshev": Basis(
        expand=lambda listed, _: _expand_chebyshev(listed)(2 * X - 1),
        collect=lambda p, n: _padded(chebyshev_series(p((X + 1) / 2)), n),
        values=_shifted_chebyshev_values,
    ),
    "bernstein": Basis(expand=_expand_bernstein, collect=_collect_bernstein, values=_bernstein_values),
}
BASES = tuple(_BASES)
