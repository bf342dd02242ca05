"""The numbers of a result as NumPy objects. Each is rounded once, after any exact change of basis."""

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from certqsp.algebra.bases import to_coefficients, to_polynomial
from certqsp.algebra.rationals import from_fraction, to_fraction
from certqsp.errors import InputError

if TYPE_CHECKING:
    from numpy import ndarray
    from numpy.polynomial import Chebyshev, Polynomial

    from certqsp.api.result import Result

CHEBYSHEV_DOMAINS = {"chebyshev": (-1, 1), "shifted-chebyshev": (0, 1)}


def stable_basis(result: "Result") -> str:
    """The basis in which the result's coefficients are small, and may be rounded."""
    from certqsp.checker.sequences.entries import ENTRIES

    if result.class_name == "circle":
        return "monomial"
    if result.class_name == "bounded" or result.basis == "chebyshev":
        return "chebyshev"
    claim = result.proof["claim"] if result.proof else {}
    if (entry := claim.get("polynomial", {}).get("entry")) in ENTRIES:
        return ENTRIES[entry].basis
    reaches_below_zero = any(str(low).startswith("-") for low, _ in claim.get("on", ()))
    return "chebyshev" if reaches_below_zero else "shifted-chebyshev"


def in_basis(coefficients: Sequence[Fraction], basis: str, wanted: str) -> Sequence[Fraction]:
    if basis == wanted:
        return coefficients
    p = to_polynomial([from_fraction(c) for c in coefficients], basis)
    return [to_fraction(c) for c in to_coefficients(p, wanted, len(coefficients))]


def doubles(real: Sequence[Fraction], imaginary: Sequence[Fraction] | None = None) -> "ndarray":
    import numpy as np

    try:
        array = np.array([float(c) for c in real])
    except OverflowError:
        raise InputError("a coefficient is too large for a double") from None
    return array if imaginary is None else array + 1j * doubles(imaginary)


def chebyshev_series(
    coefficients: Sequence[Fraction], basis: str, wanted: str, imaginary: Sequence[Fraction] | None = None
) -> "Chebyshev":
    from numpy.polynomial import Chebyshev

    imaginary = imaginary and in_basis(imaginary, basis, wanted)
    return Chebyshev(doubles(in_basis(coefficients, basis, wanted), imaginary), domain=CHEBYSHEV_DOMAINS[wanted])


def power_series(real: Sequence[Fraction], imaginary: Sequence[Fraction]) -> "Polynomial":
    from numpy.polynomial import Polynomial

    return Polynomial(doubles(real, imaginary))
