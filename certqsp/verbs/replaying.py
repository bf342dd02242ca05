"""Evidence about phases that any checker can replay, however it rounds."""

from typing import Any

from certqsp.checker.polynomial import Shifted
from certqsp.checker.subject import Curve
from certqsp.prove.evidence import Json, binary_text

TOLERANT_RULES = ("grid", "spectral", "unitary", "point", "value")  # they hold for any series that is near enough


def with_enclosure(curve: Curve, evidence: Json) -> Json:
    """The evidence, with the series and the radius that it is about if one of its rules needs exactly those."""
    if not curve.radius or _is_tolerant(evidence):
        return evidence
    series = curve.centre
    enclosure = {
        "basis": "shifted-chebyshev" if isinstance(series, Shifted) else "chebyshev",
        "coefficients": [binary_text(series[k]) for k in range(max(series.degree, 0) + 1)],
        "radius": binary_text(curve.radius),
    }
    return {"enclosure": enclosure} | evidence


def _is_tolerant(evidence: Any) -> bool:
    """The `signs` of a piece are about the target alone."""
    if isinstance(evidence, list):
        return all(map(_is_tolerant, evidence))
    if not isinstance(evidence, dict):
        return True
    if "rule" in evidence:
        return evidence["rule"] in TOLERANT_RULES and _is_tolerant(evidence.get("also"))
    return all(_is_tolerant(part) for key, part in evidence.items() if key != "signs")
