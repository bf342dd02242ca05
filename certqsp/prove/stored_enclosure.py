"""Evidence about phases that any checker can replay, however it rounds."""

from dataclasses import replace

from certqsp.model.bridge import Shifted
from certqsp.model.claims import Json
from certqsp.model.draft import C, Draft
from certqsp.model.enclosures import Curve
from certqsp.prove.evidence import binary_text

TOLERANT_RULES = ("grid", "spectral", "unitary", "point", "value")  # they hold for any series that is near enough


def with_enclosure(curve: Curve, bits: int, draft: Draft[C]) -> Draft[C]:
    """The draft with the curve's precision, and with its series and radius if one of the rules needs exactly those."""
    if not curve.radius or _is_tolerant(draft.evidence_json()):
        return replace(draft, evidence={"bits": bits} | draft.evidence)
    return replace(draft, evidence={"bits": bits, "enclosure": stored(curve)} | draft.evidence)


def stored(curve: Curve) -> Json:
    series = curve.centre
    return {
        "basis": "shifted-chebyshev" if isinstance(series, Shifted) else "chebyshev",
        "coefficients": [binary_text(series[k]) for k in range(max(series.degree, 0) + 1)],
        "radius": binary_text(curve.radius),
    }


def _is_tolerant(evidence: object) -> bool:
    """The `signs` of a piece are about the target alone."""
    if isinstance(evidence, list):
        return all(map(_is_tolerant, evidence))
    if not isinstance(evidence, dict):
        return True
    if "rule" in evidence:
        return evidence["rule"] in TOLERANT_RULES and _is_tolerant(evidence.get("also"))
    return all(_is_tolerant(part) for key, part in evidence.items() if key != "signs")
