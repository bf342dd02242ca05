"""Reports on the classes `bounded` and `circle`."""

from gmpy2 import mpq

from certqsp.checker.core.polynomial import Chebyshev, Polynomial, Shifted
from certqsp.checker.language.classes import BOUNDED
from certqsp.checker.language.facts import Maximum
from certqsp.checker.language.terms import ExactPolynomial
from certqsp.errors import present
from certqsp.model.conversions import as_flint, as_powers
from certqsp.report.content import Facts, Report
from certqsp.report.figures import (
    at,
    degree_of,
    enclosure,
    enclosure_text,
    exact,
    exact_polynomial,
    fraction,
    short,
    witness_at,
)

TERMS_SHOWN = 4


def report_modulus(fact: Maximum, facts: Facts) -> Report:
    p = facts.names[fact.subject]
    notes = {"maximum": f"the greatest |{p}| is {enclosure_text(fact.lower, fact.upper)}"}
    extra: dict[str, object] = {}
    if fact.scale is not None:
        notes["scale"] = _scale_text(fact, fact.scale, p)
        extra["scale"] = fraction(fact.scale)
    if fact.of is BOUNDED:
        extra["parity"], notes["parity"] = _parity(exact_polynomial(fact.subject))
    condition = f"|{p}| <= 1 on {fact.of.place}"
    witness = None
    if fact.is_member is None:
        summary = f"the greatest |{p}| on {fact.of.place} is enclosed."
    elif fact.is_member:
        summary = f"{p} is {'bounded' if fact.of is BOUNDED else 'in the class circle'}: {condition}."
        if extra.get("parity") == "none":
            summary += " But it is neither even nor odd."
    else:
        x = present(fact.x)
        witness = witness_at(condition, x)
        summary = f"{at(x, 12)}, |{p}| is {_size(fact)}, which breaks {condition}."
    return Report(
        summary,
        notes,
        class_name=fact.of.name,
        degree=degree_of(fact.subject),
        witness=witness,
        maximum=enclosure(fact.lower, fact.upper),
        extra=extra,
    )


def _scale_text(fact: Maximum, scale: mpq, p: str) -> str:
    """A double is shown by its short form, which reads back as that double."""
    if mpq(float(scale)) != scale:
        return f"{exact(scale)} times {p} is proved to be in the class"
    claim = f"{float(scale)!r} (float) times {p} is proved to be in the class"
    if fact.rounding_basis is not None:
        return f"{claim}, also with the products rounded to doubles"
    return f"{claim}, if the products are exact"


def _size(fact: Maximum) -> str:
    """The modulus at the point lies in the enclosure, and is above 1."""
    if fact.lower <= 1:
        return "above 1"
    if short(fact.lower) == short(fact.upper) != "about 1":
        return short(fact.lower)
    return f"at least {exact(fact.lower)}"


def _coefficient_text(parts: list[Polynomial], k: int) -> str:
    real, *imaginary = (short(part[k], 3) for part in parts)
    return f"{real}, imaginary part {imaginary[0]}" if imaginary else real


def _parity(subject: ExactPolynomial) -> tuple[str, str]:
    """The parity, or "none"; and a line that names the terms that break it."""
    parts = [part for part in (subject.real, subject.imaginary) if part is not None]
    parts = [as_powers(as_flint(part)) if isinstance(part, Shifted) else part for part in parts]
    degree = max(part.degree for part in parts)
    is_odd = degree > 0 and degree % 2 == 1
    word = "odd" if is_odd else "even"
    other_parity = 0 if is_odd else 1
    breaking = sorted({k for part in parts for k in range(other_parity, part.degree + 1, 2) if part.numerators[k]})
    if not breaking:
        return word, word
    element = "T_" if isinstance(parts[0], Chebyshev) else "x^"
    shown = ", ".join(f"{element}{k} ({_coefficient_text(parts, k)})" for k in breaking[:TERMS_SHOWN])
    if len(breaking) > TERMS_SHOWN:
        shown += f" and {len(breaking) - TERMS_SHOWN} more"
    return "none", f"none: the degree is {word}, but there are terms in {shown}; most QSP tools need one parity"
