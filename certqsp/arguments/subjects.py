"""The subject of a question, from a polynomial as it was given."""

from flint import fmpq

from certqsp.algebra.boxes import Balls
from certqsp.algebra.rationals import decimal_exponent, magnitude, round_to, short_text
from certqsp.arguments.polynomial import Source, has_constants, printed_digits, within_tolerance
from certqsp.errors import UndecidedError
from certqsp.model.inputs import Given
from certqsp.subjects.box import PolynomialBox
from certqsp.subjects.polynomial import IrrationalPolynomial, RationalPolynomial

CONSTANTS_BITS = 2**13  # the least precision of constants beside a tolerance, as `verify --against` has it
CONSTANTS_SHARE = fmpq(1, 10**9)  # of a tolerance, spent on rounding irrational constants

PolynomialSubject = RationalPolynomial | IrrationalPolynomial | PolynomialBox


def polynomial_subject(source: Source, given: Given) -> PolynomialSubject:
    """Balls whose radii are all 0 are one exact polynomial."""
    radius = source.radius()
    leeway = f"within {short_text(radius)} of each coefficient" if radius else "within the printed digits"
    if has_constants(given) and not source.rounded:
        constants = IrrationalPolynomial(given)
        return _about_constants(constants, radius, leeway) if radius else constants
    if source.rounded or radius:
        box = within_tolerance(given, list(given.values), radius) if radius else printed_digits(given)
        return PolynomialBox(given, box, leeway) if any(box.radii) else RationalPolynomial(given)
    if given.radii and any(given.radii):
        return PolynomialBox(given, Balls(given.basis, list(given.values), list(given.radii)))
    return RationalPolynomial(given)


def _about_constants(constants: IrrationalPolynomial, radius: fmpq, leeway: str) -> PolynomialBox:
    """The constants are rounded, and the box about them is a shade smaller to prove, or larger to refute."""
    unit = fmpq(10) ** decimal_exponent(radius * CONSTANTS_SHARE)
    enclosed = constants.box(max(CONSTANTS_BITS, -2 * magnitude(unit)))
    if max(enclosed.radii) > unit / 2:
        raise UndecidedError("the constants cannot be evaluated to within the tolerance")
    centres = [round_to(c, unit) for c in enclosed.centres]
    smaller, larger = (within_tolerance(constants.given, centres, radius + side * unit) for side in (-1, 1))
    return PolynomialBox(constants.given, smaller, leeway, unit, larger)
