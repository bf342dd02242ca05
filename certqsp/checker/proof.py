"""From a proof to the statement that it establishes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from certqsp.checker.fields import Field, require
from certqsp.checker.membership import check_membership
from certqsp.checker.ranges import check_extremes, check_range
from certqsp.checker.subject import Subject
from certqsp.checker.words import formula

FORMAT = "certqsp-proof/1"
MAX_DEPTH = 4

KINDS: dict[str, Callable[[Subject, Field, Field, bool], str]] = {
    "membership": check_membership,
    "range": check_range,
    "extremes": check_extremes,
}


@dataclass(frozen=True)
class Statement:
    """What the checker confirmed."""

    verdict: str
    """"proved", or "refuted" when the proof's first claim is that something does not hold."""
    lines: tuple[str, ...]


def check(proof: Any) -> Statement:
    """Confirm a proof, given as parsed JSON, or raise InvalidProofError."""
    top = Field(proof, "proof")
    require(top["format"].value == FORMAT, "format", f"this checker knows only the version {FORMAT}")
    top.only("format", "claim", "evidence", "about")
    about = proof.get("about", {})
    require(isinstance(about, dict) and all(isinstance(v, str) for v in about.values()), "about", "expected texts")
    claim, evidence = Field(top["claim"].value, "claim"), Field(top["evidence"].value, "evidence")
    lines = _check_claim(claim, evidence, None, 0)
    return Statement("proved" if _holds(claim) else "refuted", tuple(lines))


def _holds(claim: Field) -> bool:
    return "holds" not in claim or claim["holds"].flag()


def _check_claim(claim: Field, evidence: Field, subject: Subject | None, depth: int) -> list[str]:
    """A claim and those under its `also`, which are about its polynomial unless they give their own."""
    claim.require(depth <= MAX_DEPTH, "claims are nested too deeply")
    kind = KINDS[claim["kind"].choice(KINDS)]
    if subject is None or "polynomial" in claim:
        subject = Subject(claim["polynomial"])
    own = claim.without("kind", "polynomial", "holds", "also")
    lines = [kind(subject, own, evidence.without("also"), _holds(claim))]
    if "polynomial" in claim:
        lines.insert(0, f"let p be {formula(subject.exact)}")
    evidence.require("also" in claim or "also" not in evidence, "evidence for claims that are not made")
    if "also" in claim:
        others = claim["also"].entries()
        for other, its_evidence in zip(others, evidence["also"].entries(len(others))):
            indent = "  " if "polynomial" in other else ""
            lines += [indent + line for line in _check_claim(other, its_evidence, subject, depth + 1)]
    return lines
