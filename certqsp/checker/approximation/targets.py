"""The values of a real target: at a point, and as a quotient of polynomials on a piece."""

from bisect import bisect_right
from collections.abc import Callable

from gmpy2 import mpq

from certqsp.checker.approximation.rational_functions import as_quotient, is_piecewise_rational
from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Interval, require
from certqsp.checker.core.polynomial import Polynomial, Powers, X
from certqsp.checker.kernel.bounds import near_value
from certqsp.checker.kernel.near import rational_form
from certqsp.checker.kernel.theorem import rule
from certqsp.checker.language.domains import ZERO
from certqsp.checker.language.judgements import Near
from certqsp.checker.language.terms import BrokenLine, ExactPolynomial, Expression, Term
from certqsp.checker.parts import use

ONE_POLYNOMIAL = Powers.of([1])


def target_at(f: Term, x: mpq) -> tuple[mpq, mpq]:
    """Finite bounds on f(x). A formula is exact if it is piecewise rational, and otherwise enclosed by Arb."""
    match f:
        case BrokenLine():
            k, slope = _segment(f, x, x)
            value = (x - f.xs[k]) * slope + f.ys[k]
            return value, value
        case Expression(tree, "x") if is_piecewise_rational(tree):
            above, below = as_quotient(tree, Powers.of([x]), lambda constant: constant.sign_at_infinity(1))
            return above[0] / below[0], above[0] / below[0]
        case Expression(tree, "x"):
            use("enclosures")
            from certqsp.checker.enclosures.taylor_models import value_bounds

            return value_bounds(tree, x)
    return rational_form(f).near(x)


@rule
def target_value(f: Term, x: mpq) -> Near:
    return near_value(f, x, *target_at(f, x))


def target_on(f: Term, piece: Interval, sign_inside: Callable[[Powers], int]) -> tuple[Polynomial, Polynomial]:
    """N and D with f = N/D and D > 0 inside the piece; at its ends too, unless a sign was asked for."""
    match f:
        case BrokenLine():
            k, slope = _segment(f, *piece.finite("table"))
            return (X - f.xs[k]) * slope + f.ys[k], ONE_POLYNOMIAL
        case Expression(tree, "x"):
            require(is_piecewise_rational(tree), "formula", "it is not piecewise rational")
            return as_quotient(tree, X, sign_inside)
    return rational_form(f), ONE_POLYNOMIAL


@rule
def as_polynomial(f: Term, interval: Interval) -> Near:
    """For a target that has a single piece there."""

    def no_sign(g: Powers) -> int:
        raise InvalidProofError("coefficients: the target is no polynomial, since a sign is missing")

    numerator, denominator = target_on(f, interval, no_sign)
    require(denominator.degree == 0, "coefficients", "the target is no polynomial")
    return Near(f, ExactPolynomial(numerator * (1 / denominator[0])), ZERO, [interval])


def _segment(line: BrokenLine, low: mpq, high: mpq) -> tuple[int, mpq]:
    """The index of the point that ends the line over a piece, and its slope."""
    require(line.xs[0] <= low, "table", "the piece is outside the table")
    k = min(bisect_right(line.xs, low), len(line.xs) - 1)
    require(high <= line.xs[k], "table", "the piece passes a point of the table")
    return k, (line.ys[k] - line.ys[k - 1]) / (line.xs[k] - line.xs[k - 1])
