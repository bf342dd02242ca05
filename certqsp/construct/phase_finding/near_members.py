"""A member with rational coefficients, near one with irrational ones. It is only a guess, and no proof holds it.

Rounding alone would break a bound that the polynomial touches. But each class is convex, so a small step towards a
member that touches nothing makes room for the rounding.
"""

from flint import fmpq, fmpq_poly

from certqsp.algebra.bases import X, chebyshev_series, to_polynomial
from certqsp.algebra.rationals import magnitude, power_of_two, round_to
from certqsp.checker.core.polynomial import Chebyshev
from certqsp.checker.enclosures.constants import SANITY_BITS
from certqsp.checker.language.classes import PROBABILITY_CLASSES
from certqsp.errors import UndecidedError
from certqsp.model.conversions import as_powers
from certqsp.model.inputs import Given
from certqsp.prove.membership import decide_membership
from certqsp.subjects.polynomial import IrrationalPolynomial

INSIDE = {"P": X, "Q": X * (1 - X)}
"""For each class, a member that meets its bounds only at 0 and 1, and there with a slope."""

# Heuristics.
BITS_PER_DEGREE = 3  # the monomial coefficients of a member grow like 6^degree
SPARE_BITS = 64
ATTEMPTS = 5  # each with twice the bits


def _rounded(given: Given, unit: fmpq) -> fmpq_poly:
    """With the nearest multiples of the unit for the coefficients of the powers, so that one that is 0 stays so."""
    bits = max(SANITY_BITS, -2 * magnitude(unit))
    for attempt in range(ATTEMPTS):
        box = IrrationalPolynomial(given).box(bits << attempt)
        if max(box.radii) * power_of_two(BITS_PER_DEGREE * len(box.radii) + SPARE_BITS) <= unit:
            return fmpq_poly([round_to(c, unit) for c in to_polynomial(box.centres, box.basis).coeffs()])
    raise UndecidedError("too many digits cancel in the constants")


def _unit(step: fmpq, degree: int, attempt: int = 0) -> fmpq:
    return power_of_two((magnitude(step) - BITS_PER_DEGREE * degree - SPARE_BITS) << attempt)


def _length(given: Given) -> int:
    return len(IrrationalPolynomial(given).box().centres)


def near_probability(given: Given, class_name: str, gap: fmpq) -> fmpq_poly:
    """A member of P or Q within about the gap of the given one, on [0, 1]."""
    inside = INSIDE[class_name]
    step = power_of_two(magnitude(gap) - 1)
    length = _length(given)
    for attempt in range(ATTEMPTS):
        p = _rounded(given, _unit(step, length, attempt))
        if p == 0:
            return p
        p -= p(0)
        p += (inside(1) - p(1)) * X
        member = (1 - step) * p + step * inside
        if decide_membership(member, PROBABILITY_CLASSES[class_name], "auto").holds:
            return member
    raise UndecidedError("no member with rational coefficients was found near p")


def near_bounded(given: Given, gap: fmpq) -> Chebyshev:
    """A bounded polynomial within about the gap of the given one, on [-1, 1]."""
    step = power_of_two(magnitude(gap) - 1)
    length = _length(given)
    series = chebyshev_series(_rounded(given, _unit(step, length)))
    last_place = step * power_of_two(-length.bit_length() - 1)
    rounded = as_powers(fmpq_poly([round_to((1 - step) * c, last_place) for c in series.coeffs()]))
    return Chebyshev(rounded.numerators, rounded.denominator)
