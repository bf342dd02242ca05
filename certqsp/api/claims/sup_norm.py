"""`certify` for the classes `bounded` and `circle`."""

from collections.abc import Sequence
from functools import cache

from flint import fmpq

from certqsp.algebra.bases import to_polynomial
from certqsp.algebra.intervals import SEGMENT
from certqsp.algebra.rationals import short_text
from certqsp.api.arguments.polynomial import Source, require_real, require_undisguised
from certqsp.api.confirm import confirmed, remarked, unsettled
from certqsp.api.result import Result
from certqsp.errors import InputError, argument
from certqsp.model.bridge import MODULUS_CLASSES, Polynomial, rounding_cost
from certqsp.model.conversions import as_flint, as_powers, as_series, from_checker
from certqsp.model.inputs import Decimals, Floats, Given
from certqsp.prove.evidence import complex_subject
from certqsp.prove.sup_norm import (
    DIGITS,
    DOUBLE_DIGITS,
    ComplexOnSegment,
    Finding,
    OnCircle,
    OnSegment,
    Problem,
    decide_modulus,
    excess_of,
    to_the_excess,
)
from certqsp.report.content import Remark
from certqsp.report.sentences import VISIBLE_MISS
from certqsp.report.sup_norm import report_modulus

FOURIER_FROM = 20_001  # the degree above which the maximum is enclosed only to about 1/500


def certify_modulus(source: Source, given: Given, name: str, method: str, digits: int | None) -> Result:
    if name == "circle":
        require_undisguised(given)
    if name == "bounded" and (given.is_laurent or source.is_inexact(given)):
        require_real(given, "the class bounded" if given.is_laurent else "the class bounded, with inexact input,")
    if source.is_inexact(given):
        if name == "circle":
            raise InputError(
                "the class circle takes rational coefficients: no balls, irrational constants,"
                f" {argument('rounded')} or {argument('tolerance')}"
            )
        from certqsp.api.claims.inexact import Question, answer_inexact
        from certqsp.prove.conditions import of_range

        question = Question(of_range([SEGMENT], fmpq(-1), fmpq(1), method), method)
        if (result := answer_inexact(source, given, question)) is not None:
            return result
    parts = [given.values] if given.imaginary is None else [given.values, given.imaginary]
    degree = max(max(_nonzero(part), default=0) for part in parts)
    if given.basis == "bernstein":
        degree = max(0, *(to_polynomial(part, given.basis).degree() for part in parts))

    @cache
    def series() -> tuple[Polynomial, Polynomial]:
        return as_series(given.values, given.basis), as_series(given.imaginary or [fmpq(0)], given.basis)

    @cache
    def exact() -> Problem:
        real, imaginary = series()
        if name == "bounded":
            return OnSegment(real) if given.imaginary is None else ComplexOnSegment(real, imaginary)
        if given.basis == "monomial":
            return OnCircle(real.to_powers(), imaginary.to_powers())
        return OnCircle(as_powers(as_flint(real)), as_powers(as_flint(imaginary)))

    of = MODULUS_CLASSES[name]
    has_transform = given.basis == of.basis and (name == "circle" or given.imaginary is None)
    if degree >= FOURIER_FROM and has_transform and method == "auto" and digits is None:
        from certqsp.prove.long_sup_norm import CELLS_UP_TO, decide_long_modulus

        finding = decide_long_modulus(of, [part[: degree + 1] for part in parts], exact)
        excess = excess_of(finding.spot.square)
        if 0 < 2 * excess < finding.upper - 1 and degree < CELLS_UP_TO and finding.digits < DOUBLE_DIGITS:
            finding = to_the_excess(exact(), finding, digits=0)
    else:
        finding = decide_modulus(exact(), method, digits or DIGITS)
    rounding = None
    if finding.upper > 1 and given.basis in ("monomial", of.basis):
        rounding = from_checker(rounding_cost(*series()))
    return _report(finding, given, name, rounding)


def _nonzero(values: Sequence[fmpq]) -> list[int]:
    if isinstance(values, Floats | Decimals):
        return list(values.nearest_doubles().nonzero()[0].tolist())
    return [k for k, c in enumerate(values) if c]


def _report(finding: Finding, given: Given, name: str, rounding: fmpq | None) -> Result:
    subject = complex_subject(given)
    result = confirmed(finding.draft(MODULUS_CLASSES[name], rounding).about(subject), report_modulus)
    if result.verdict == "refuted":
        return remarked(result, _small_excess(finding.spot.square))
    if finding.upper > 1:
        return unsettled(result, str(Remark("reason", finding.reason)))
    return result


def _small_excess(square: fmpq) -> Remark | None:
    """By how much |p| passes 1, where the enclosure may be too wide to show it."""
    excess = excess_of(square)
    if excess > VISIBLE_MISS:
        return None
    return Remark("excess", f"there |p| is above 1 by {short_text(excess, 3)}")
