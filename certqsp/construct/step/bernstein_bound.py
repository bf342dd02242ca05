"""Lemma 3.2's bound on the error of Bernstein's step. It has an exponential, so its proof rests on Arb."""

from flint import fmpq, fmpq_poly

from certqsp.algebra.expression import Expression
from certqsp.algebra.intervals import Stretch
from certqsp.construct.step.step_function import HALF, error_bounds, prove_error
from certqsp.errors import InternalError
from certqsp.model.claims import Claim
from certqsp.model.draft import Draft
from certqsp.model.inputs import Given
from certqsp.prove.balls.constants import decide_with_constants
from certqsp.prove.question import Question
from certqsp.subjects.polynomial import IrrationalPolynomial

ERROR_DIGITS = 12


def prove_error_bound(p: fmpq_poly, degree: int, gap: fmpq) -> Draft[Claim]:
    """Lemma 3.2: the error of p = B_L, and that the constant 2 exp(-2 L gap^2) is at least that."""
    exact = p(HALF - gap)
    lower, upper = error_bounds(exact, exact, ERROR_DIGITS, None)
    distance = prove_error(p, gap, HALF - gap, lower, upper)
    formula: Expression = ("*", "2", ("exp", str(-2 * degree * gap * gap)))
    constant = IrrationalPolynomial(Given("monomial", (), "", constants=[formula]))
    above = decide_with_constants(constant, Question([Stretch(HALF, HALF)], Stretch(upper, None)))
    if not above.holds:
        raise InternalError("the error is above the bound of Lemma 3.2")
    return distance.also(above.about(constant.stated))
