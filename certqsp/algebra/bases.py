"""Exact conversion between coefficient lists in the four bases and polynomials in powers of x."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from certqsp.algebra.limits import MAX_DEGREE, MAX_POLYNOMIAL_BITS
from certqsp.errors import InputError

BASES = ("monomial", "chebyshev", "shifted-chebyshev", "bernstein")
X = fmpq_poly([0, 1])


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
    if basis == "monomial" or listed == 0:
        return listed
    if basis == "bernstein":
        n = len(coefficients) - 1
        weighted = fmpz_poly([c * fmpz.bin_uiui(n, k) for k, c in enumerate(listed.numer().coeffs())])
        return fmpq_poly(reverse(reverse(weighted, n)(fmpz_poly([-1, 1])), n), listed.denom())
    p = fmpq_poly(_sum_chebyshev(listed.numer().coeffs()), listed.denom())
    return p if basis == "chebyshev" else p(2 * X - 1)


def to_coefficients(p: fmpq_poly, basis: str, length: int | None = None) -> list[fmpq]:
    """The inverse of `to_polynomial`: `length` coefficients, by default as few as hold p, and at least one."""
    n = max(p.degree(), 0) if length is None else length - 1
    if basis == "bernstein":
        weighted = reverse(reverse(p.numer(), n)(fmpz_poly([1, 1])), n)
        return [fmpq(weighted[k], fmpz.bin_uiui(n, k) * p.denom()) for k in range(n + 1)]
    if basis != "monomial":
        p = chebyshev_series(p if basis == "chebyshev" else p((X + 1) / 2))
    return [p[k] for k in range(n + 1)]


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
    low, high = c[:m], [c[m], *(2 * v for v in c[m + 1 :])]
    for k in range(1, len(high)):
        low[m - k] -= c[m + k]
    return _sum_chebyshev(low) + _chebyshev_t(m) * _sum_chebyshev(high)


def chebyshev_series(p: fmpq_poly) -> fmpq_poly:
    """The coefficients of p in the basis T_k(x), held as the coefficients of a polynomial.

    With x = (z + 1/z)/2, T_k(x) = (z^k + z^-k)/2, so they can be read off (2z)^n p(x).
    """
    n = p.degree()
    if n < 1:
        return p
    c = [v << (n - k) for k, v in enumerate(p.numer().coeffs())]

    def laurent(start: int, stop: int) -> fmpz_poly:
        """z^(stop-start-1) times the sum of c[start+k] (z + 1/z)^k."""
        if stop - start == 1:
            return fmpz_poly([c[start]])
        middle = (start + stop) // 2
        high = laurent(middle, stop) * fmpz_poly([1, 0, 1]) ** (middle - start)
        return laurent(start, middle).left_shift(stop - middle) + high

    half = laurent(0, n + 1).right_shift(n)
    return fmpq_poly(2 * half - half[0], p.denom() << n)


def basis_values(basis: str, n: int, x: Any) -> list[Any]:
    """The basis polynomials 0 to n at x, which is a rational or a ball."""
    values = [x * 0 + 1]
    if basis in ("monomial", "bernstein"):
        for _ in range(n):
            values.append(values[-1] * x)
        if basis == "monomial":
            return values
        falling = basis_values("monomial", n, 1 - x)[::-1]
        return [fmpz.bin_uiui(n, k) * u * v for k, (u, v) in enumerate(zip(values, falling))]
    y = x if basis == "chebyshev" else 2 * x - 1
    values.append(y)
    while len(values) <= n:
        values.append(2 * y * values[-1] - values[-2])
    return values[: n + 1]
