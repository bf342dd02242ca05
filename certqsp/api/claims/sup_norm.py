"""`certify` for the classes `bounded` and `circle`."""

from flint import fmpq

from certqsp.algebra.intervals import SEGMENT
from certqsp.algebra.rationals import short_text
from certqsp.api.confirm import confirmed, remarked, unsettled
from certqsp.api.result import Result
from certqsp.arguments.polynomial import Source, require_real, require_undisguised
from certqsp.errors import InputError, argument
from certqsp.model.bridge import MODULUS_CLASSES
from certqsp.model.inputs import Given
from certqsp.prove.evidence import complex_subject
from certqsp.prove.moduli import find_modulus
from certqsp.prove.sup_norm import Finding, excess_of
from certqsp.report.claims import report_claim
from certqsp.report.content import Remark
from certqsp.report.sentences import VISIBLE_MISS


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
    finding, rounding = find_modulus(given, MODULUS_CLASSES[name], method, digits)
    return _report(finding, given, name, rounding)


def _report(finding: Finding, given: Given, name: str, rounding: fmpq | None) -> Result:
    subject = complex_subject(given)
    result = confirmed(finding.draft(MODULUS_CLASSES[name], rounding).about(subject), report_claim)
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
