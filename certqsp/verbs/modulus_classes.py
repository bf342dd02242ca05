"""`certify` for the classes `bounded` and `circle`."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from flint import arb, ctx, fmpq

from certqsp.algebra.bases import to_polynomial
from certqsp.algebra.given import Floats, Given
from certqsp.algebra.rationals import midpoint, short_text, to_fraction
from certqsp.checker.classes import MODULUS_CLASSES
from certqsp.errors import InputError
from certqsp.prove.evidence import as_flint, as_powers, as_series, listed, stated, texts
from certqsp.prove.moduli import SEGMENT, Finding, OnCircle, OnSegment, decide_modulus
from certqsp.verbs.figures import enclosure_text
from certqsp.verbs.inputs import Source, require_real
from certqsp.verbs.result import Result, Witness
from certqsp.verbs.settling import confirmed, enclosure

FOURIER_FROM = 20_001  # the degree above which the maximum is enclosed only to about 1/500


def certify_modulus(source: Source, given: Given, name: str, method: str) -> Result:
    if name == "bounded":
        require_real(given, "the class bounded")
    if source.is_inexact(given):
        if name == "circle":
            raise InputError("the class circle takes exact coefficients: no balls, constants, --rounded or --tolerance")
        from certqsp.prove.conditions import of_range
        from certqsp.verbs.inexact import Question, answer_inexact

        question = Question(of_range([SEGMENT], fmpq(-1), fmpq(1), method), "has |p| <= 1 on [-1, 1]", method)
        if (result := answer_inexact(source, given, question)) is not None:
            return result
    parts = [given.values] if given.imaginary is None else [given.values, given.imaginary]
    degree = max(max(_nonzero(part), default=0) for part in parts)
    if given.basis == "bernstein":
        degree = max(0, *(to_polynomial(part, given.basis).degree() for part in parts))

    @cache
    def exact() -> OnSegment | OnCircle:
        real, imaginary = (as_series(part, given.basis) for part in (given.values, given.imaginary or [fmpq(0)]))
        return (
            OnSegment(real)
            if name == "bounded"
            else OnCircle(
                *(
                    as_powers(as_flint(part)) if given.basis != "monomial" else part.to_powers()
                    for part in (real, imaginary)
                )
            )
        )

    if (
        degree >= FOURIER_FROM
        and given.basis == {"bounded": "chebyshev", "circle": "monomial"}[name]
        and method == "auto"
    ):
        from certqsp.prove.long_moduli import decide_long_modulus

        finding = decide_long_modulus(name, [part[: degree + 1] for part in parts], exact)
    else:
        finding = decide_modulus(exact(), method)
    return _report(finding, given, name, degree)


def _nonzero(values: Sequence[fmpq]) -> list[int]:
    return values.array.nonzero()[0].tolist() if isinstance(values, Floats) else [k for k, c in enumerate(values) if c]


def _report(finding: Finding, given: Given, name: str, degree: int) -> Result:
    subject = listed(given.values, given.basis) | (
        {} if given.imaginary is None else {"imaginary": texts(given.imaginary)}
    )
    draft, condition = finding.draft(name).about(subject), f"|p| <= 1 on {MODULUS_CLASSES[name].place}"
    notes, witness = {"maximum": f"the greatest |p| is {enclosure_text(draft.claim['maximum'])}"}, None
    extra: dict[str, Any] = {}
    if "scale" in draft.claim:
        notes["scale"] = f"{draft.claim['scale']} times p is proved to be in the class"
        extra["scale"] = to_fraction(stated(draft.claim["scale"]))
    if name == "bounded":
        extra["parity"], notes["parity"] = _parity(given)
    summary = f"p is {'bounded' if name == 'bounded' else 'in the class circle'}: {condition}."
    summary += " But it is neither even nor odd." if extra.get("parity") == "none" else ""
    if not draft.holds:
        point = {key: fmpq(text) for key, text in finding.spot.evidence.items()}
        x, re, im = (to_fraction(point[key]) if key in point else None for key in ("x", "re", "im"))
        witness = Witness(condition, x, re=re, im=im)
        summary = f"{_excess(finding.spot.square, point)}, which breaks {condition}."
    fields: dict[str, Any] = {"degree": degree, "maximum": enclosure(draft.claim["maximum"]), "witness": witness}
    result = confirmed(draft, summary, notes, extra=extra, **fields)
    return (
        result
        if draft.claim["kind"] == "membership"
        else replace(result, verdict="undecided", summary=finding.reason, proof=None)
    )


def _excess(square: fmpq, point: dict[str, fmpq]) -> str:
    with ctx.workprec(128):
        excess = midpoint(arb(square - 1) / (arb(square).sqrt() + 1))
    size = f"is {short_text(1 + excess)}" if excess > fmpq(1, 1000) else f"is above 1 by {short_text(excess, 3)}"
    if "x" in point:
        return f"at x = {short_text(point['x'], 12)}, |p| {size}"
    angle = math.atan2(float(point["im"]), float(point["re"]))
    return f"at z = exp(iθ) for θ near {angle:.9g}, |p| {size}"


def _parity(given: Given) -> tuple[str, str]:
    """The parity, or "none"; and a line that names the terms that break it."""
    values, name = given.values, "T_" if given.basis == "chebyshev" else "x^"
    if given.basis not in ("monomial", "chebyshev"):
        values = to_polynomial(values, given.basis).coeffs()
    powers = _nonzero(values)
    odd = powers[-1] % 2 if powers else 0
    breaking, word = [k for k in powers if k % 2 != odd], ("even", "odd")[odd]
    if not breaking:
        return word, word
    shown = ", ".join(f"{name}{k} ({short_text(values[k], 3)})" for k in breaking[:4])
    more = f" and {len(breaking) - 4} more" if len(breaking) > 4 else ""
    return "none", f"none: the degree is {word}, but there are terms in {shown}{more}; most QSP tools need one parity"
