"""The figures that every constructed approximation reports."""

from typing import Any

from flint import fmpq_poly

from certqsp.algebra.rationals import exact_text, to_fraction
from certqsp.prove.evidence import Draft, Json, stated
from certqsp.verbs.settling import enclosure, fractions


def enclosure_text(ends: Json) -> str:
    lower, upper = ends["lower"], ends["upper"]
    return f"exactly {upper}" if lower == upper else f"between {lower} and {upper}"


def polynomial_note(p: fmpq_poly) -> dict[str, str]:
    text = ", ".join(map(exact_text, p.coeffs())) or "0" if p.degree() < 30 else ""
    where = f"{p.degree() + 1} exact numbers, in the proof (-o) and under --json"
    return {"coefficients": f"{text} (powers of x, ascending)" if 0 < len(text) <= 200 else where}


def approximation_figures(
    p: fmpq_poly, distance: Draft, unbeaten: Draft | None
) -> tuple[dict[str, Any], dict[str, str]]:
    """The fields of the result and the lines of its report, all taken from the claims."""
    fields = {"degree": max(p.degree(), 0), "coefficients": fractions(p), "error": enclosure(distance.claim)}
    notes = {"error": enclosure_text(distance.claim)}
    if unbeaten is not None:
        claim = unbeaten.claim
        fields["best_possible"] = to_fraction(stated(claim["error"]))
        notes["best possible"] = (
            f"above {claim['error']}, for every member of {claim['class']} of degree {claim['degree']} or less"
        )
    return fields, notes | polynomial_note(p)
