"""Polynomials whose coefficients are Arb's complex balls, used as floating-point numbers of the working precision."""

import numpy as np
from flint import acb, acb_poly

from certqsp.numerics.fourier import Coefficients

Balls = list[acb]  # ascending; only the midpoints count


def mirrored(p: Balls) -> Balls:
    """On the circle it is z^n times the conjugate."""
    return [c.conjugate() for c in reversed(p)]


def terms(p: acb_poly, first: int, count: int) -> Balls:
    """The coefficients from that power on, without their radii, which would grow far faster than their errors."""
    return [p[k].mid() for k in range(first, first + count)]


def in_doubles(*polynomials: Balls) -> list[Coefficients]:
    """All real if they can be, so that rounding cannot make a result complex."""
    arrays = [np.array(list(map(complex, p))) for p in polynomials]
    return arrays if any(array.imag.any() for array in arrays) else [array.real.copy() for array in arrays]


def from_doubles(p: Coefficients) -> Balls:
    return list(map(acb, p.tolist()))
