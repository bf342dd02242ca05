"""Reports on the classes `bounded` and `circle`."""

import math
from typing import Any

from certqsp.checker.core.classes import BOUNDED
from certqsp.checker.core.polynomial import Chebyshev, Polynomial, Shifted
from certqsp.checker.statement import Maximum
from certqsp.model.conversions import as_flint, as_powers
from certqsp.report.content import Facts, Report, Witness
from certqsp.report.figures import degree_of, enclosure, enclosure_text, exact, exact_polynomial, fraction, short

TERMS_SHOWN = 4


def report_modulus(facts: Facts) -> Report:
    fact = facts.first(Maximum)
    p = facts.names[fact.subject]
    notes = {"maximum": f"the greatest |{p}| is {enclosure_text(fact.lower, fact.upper)}"}
    extra: dict[str, Any] = {}
    if fact.scale is not None:
        notes["scale"] = f"{exact(fact.scale)} times {p} is proved to be in the class"
        extra["scale"] = fraction(fact.scale)
    if fact.of is BOUNDED:
        extra["parity"], notes["parity"] = _parity(exact_polynomial(fact.subject).real)
    condition = f"|{p}| <= 1 on {fact.of.place}"
    witness = None
    if fact.is_member is None:
        summary = f"the greatest |{p}| on {fact.of.place} is enclosed."
    elif fact.is_member:
        summary = f"{p} is {'bounded' if fact.of is BOUNDED else 'in the class circle'}: {condition}."
        if extra.get("parity") == "none":
            summary += " But it is neither even nor odd."
    else:
        place, witness = _witness(fact, condition)
        summary = f"{place}, |{p}| is {_size(fact)}, which breaks {condition}."
    return Report(
        summary,
        notes,
        class_name=fact.of.name,
        degree=degree_of(fact.subject),
        witness=witness,
        maximum=enclosure(fact.lower, fact.upper),
        extra=extra,
    )


def _witness(fact: Maximum, condition: str) -> tuple[str, Witness]:
    re, im = fact.point
    if fact.of is BOUNDED:
        return f"at x = {short(re, 12)}", Witness(condition, fraction(re))
    angle = math.atan2(float(im), float(re))
    return f"at z = exp(iθ) for θ near {angle:.9g}", Witness(condition, re=fraction(re), im=fraction(im))


def _size(fact: Maximum) -> str:
    """The modulus at the point lies in the enclosure, and is above 1."""
    if fact.lower <= 1:
        return "above 1"
    if short(fact.lower) == short(fact.upper) != "about 1":
        return short(fact.lower)
    return f"at least {exact(fact.lower)}"


def _parity(p: Polynomial) -> tuple[str, str]:
    """The parity, or "none"; and a line that names the terms that break it."""
    if isinstance(p, Shifted):
        p = as_powers(as_flint(p))
    is_odd = p.degree > 0 and p.degree % 2 == 1
    word = "odd" if is_odd else "even"
    breaking = [k for k in range(0 if is_odd else 1, p.degree, 2) if p.numerators[k]]
    if not breaking:
        return word, word
    element = "T_" if isinstance(p, Chebyshev) else "x^"
    shown = ", ".join(f"{element}{k} ({short(p[k], 3)})" for k in breaking[:TERMS_SHOWN])
    if len(breaking) > TERMS_SHOWN:
        shown += f" and {len(breaking) - TERMS_SHOWN} more"
    return "none", f"none: the degree is {word}, but there are terms in {shown}; most QSP tools need one parity"
