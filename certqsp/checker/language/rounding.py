"""Whether a factor that brings a polynomial within 1 still does so in floating point."""

from gmpy2 import mpq

from certqsp.checker.core.polynomial import Polynomial
from certqsp.checker.language.terms import ExactPolynomial

TWO_ROUNDINGS = mpq(3, 2**53)  # above (1 + 2^-53)^2 - 1
LEAST_DOUBLE = mpq(1, 2**1074)
LEAST_SCALE = mpq(1, 2**900)  # with it, no coefficient that passes the test overflows


def rounding_cost(real: Polynomial, imaginary: Polynomial) -> mpq:
    """Rounding each coefficient to a double, and then its product with a factor s <= 1, adds at most s times this
    to |p|, wherever the basis is at most 1 in size. The second term is for underflow, if s is at least LEAST_SCALE."""
    count = real.degree + imaginary.degree + 2
    return TWO_ROUNDINGS * (real.norm() + imaginary.norm()) + count * LEAST_DOUBLE / LEAST_SCALE


def allows_rounding(p: ExactPolynomial, upper: mpq, scale: mpq) -> bool:
    """For a p with |p| <= upper."""
    is_double = LEAST_SCALE <= scale <= 1 and mpq(float(scale)) == scale
    return is_double and scale * (upper + rounding_cost(*p.parts)) <= 1
