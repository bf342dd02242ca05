"""`bound` for a polynomial that is given by its coefficients or as an expression."""

from functools import partial

from flint import fmpq

from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import from_fraction
from certqsp.api.claims.bounds import Request, draft_for
from certqsp.api.confirm import confirmed, remarked
from certqsp.api.leeway import noting_some
from certqsp.api.result import Result
from certqsp.arguments.polynomial import Source, has_constants, require_exact, require_real
from certqsp.errors import argument
from certqsp.model.conversions import as_series, to_checker
from certqsp.model.enclosures import Curve
from certqsp.model.inputs import Given
from certqsp.prove.evidence import listed
from certqsp.report.claims import report_claim
from certqsp.report.hints import rounding_hint


def bound_polynomial(source: Source, given: Given, request: Request) -> Result:
    takes_balls = request.target is None and not has_constants(given)
    return noting_some(_bound_as_given(source, given, request), source, "coefficients", takes_balls=takes_balls)


def _bound_as_given(source: Source, given: Given, request: Request) -> Result:
    require_real(given, "bound")
    if source.is_inexact(given):
        from certqsp.api.claims.inexact import answer_inexact, bound_constants, question_of

        if not source.rounded and source.tolerance is None:
            if has_constants(given) and (request.target is not None or not request.is_claim):
                return bound_constants(given, request)
            if request.target is not None:
                require_exact(given, f"with {argument('target')}, the input")
        if (result := answer_inexact(source, given, question_of(request))) is not None:
            return result
    if request.error is not None and request.has_irrational_target:
        from certqsp.api.claims.algebraic import Attempt

        attempt = Attempt(listed(given.values, given.basis))
        return attempt.bound_or(request, partial(_bound_rational, given, request))
    return _bound_rational(given, request)


def _bound_rational(given: Given, request: Request) -> Result:
    curve = Curve(as_series(given.values, given.basis), to_checker(fmpq(0)))
    result = confirmed(draft_for(curve, request).about(listed(given.values, given.basis)), report_claim)
    if result.witness and result.witness.x is not None and request.target is None:
        hint = rounding_hint(given, from_fraction(result.witness.x), Interval(request.low, request.high))
        return remarked(result, hint)
    return result
