"""`certify` for the classes `bounded` and `circle`."""

from collections.abc import Sequence
from functools import cache

from flint import arb, ctx, fmpq

from certqsp.algebra.bases import to_polynomial
from certqsp.algebra.rationals import midpoint, short_text
from certqsp.api.arguments.polynomial import Source, require_real
from certqsp.api.confirm import confirmed, remarked, unsettled
from certqsp.api.result import Result
from certqsp.errors import InputError, argument
from certqsp.model.bridge import MODULUS_CLASSES
from certqsp.model.conversions import as_flint, as_powers, as_series
from certqsp.model.inputs import Decimals, Floats, Given
from certqsp.prove.evidence import listed, texts
from certqsp.prove.sup_norm import SEGMENT, Finding, OnCircle, OnSegment, decide_modulus
from certqsp.report.content import Remark
from certqsp.report.sentences import VISIBLE_MISS
from certqsp.report.sup_norm import report_modulus

FOURIER_FROM = 20_001  # the degree above which the maximum is enclosed only to about 1/500


def certify_modulus(source: Source, given: Given, name: str, method: str) -> Result:
    if name == "bounded":
        require_real(given, "the class bounded")
    if source.is_inexact(given):
        if name == "circle":
            raise InputError(
                "the class circle takes exact coefficients: no balls, constants,"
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
    def exact() -> OnSegment | OnCircle:
        real, imaginary = (as_series(part, given.basis) for part in (given.values, given.imaginary or [fmpq(0)]))
        if name == "bounded":
            return OnSegment(real)
        if given.basis == "monomial":
            return OnCircle(real.to_powers(), imaginary.to_powers())
        return OnCircle(as_powers(as_flint(real)), as_powers(as_flint(imaginary)))

    if degree >= FOURIER_FROM and given.basis == MODULUS_CLASSES[name].basis and method == "auto":
        from certqsp.prove.long_sup_norm import decide_long_modulus

        finding = decide_long_modulus(MODULUS_CLASSES[name], [part[: degree + 1] for part in parts], exact)
    else:
        finding = decide_modulus(exact(), method)
    return _report(finding, given, name)


def _nonzero(values: Sequence[fmpq]) -> list[int]:
    if isinstance(values, Floats | Decimals):
        return list(values.nearest_doubles().nonzero()[0].tolist())
    return [k for k, c in enumerate(values) if c]


def _report(finding: Finding, given: Given, name: str) -> Result:
    subject = listed(given.values, given.basis)
    if given.imaginary is not None:
        subject["imaginary"] = texts(given.imaginary)
    result = confirmed(finding.draft(MODULUS_CLASSES[name]).about(subject), report_modulus)
    if result.verdict == "refuted":
        return remarked(result, _small_excess(finding.spot.square))
    if finding.upper > 1:
        return unsettled(result, str(Remark("reason", finding.reason)))
    return result


def _small_excess(square: fmpq) -> Remark | None:
    """By how much |p| passes 1, where the enclosure may be too wide to show it."""
    with ctx.workprec(128):
        excess = midpoint(arb(square - 1) / (arb(square).sqrt() + 1))
    if excess > VISIBLE_MISS:
        return None
    return Remark("excess", f"there |p| is above 1 by {short_text(excess, 3)}")
