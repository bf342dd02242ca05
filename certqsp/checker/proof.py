"""From a proof to the statement that it establishes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from certqsp.checker.distances import check_distance
from certqsp.checker.fields import Field, require
from certqsp.checker.inexact import check_every_member, check_inside, check_no_member, check_with_constants
from certqsp.checker.membership import check_membership, check_symmetry
from certqsp.checker.moduli import check_maximum
from certqsp.checker.optimality import check_approximation
from certqsp.checker.ranges import check_extremes, check_range
from certqsp.checker.subject import Subject

FORMAT = "certqsp-proof/1"
MAX_DEPTH = 4

KINDS: dict[str, Callable[[Subject, Field, Field, bool], str]] = {
    "membership": check_membership,
    "range": check_range,
    "extremes": check_extremes,
    "distance": check_distance,
    "maximum": check_maximum,
    "symmetry": check_symmetry,
    "approximation": check_approximation,
}


@dataclass(frozen=True)
class Statement:
    """What the checker confirmed."""

    verdict: str
    """"proved", or "refuted" when the proof's first claim is that something does not hold."""
    lines: tuple[str, ...]
    rests_on: tuple[str, ...]
    """What the proof needs beyond exact integer arithmetic."""


def check(proof: Any) -> Statement:
    """Confirm a proof, given as parsed JSON, or raise InvalidProofError."""
    top = Field(proof, "proof")
    require(top["format"].value == FORMAT, "format", f"this checker knows only the version {FORMAT}")
    top.only("format", "claim", "evidence", "about")
    about = proof.get("about", {})
    require(isinstance(about, dict) and all(isinstance(v, str) for v in about.values()), "about", "expected texts")
    claim, evidence = Field(top["claim"].value, "claim"), Field(top["evidence"].value, "evidence")
    subject = Subject(claim["polynomial"] if "polynomial" in claim else Field(None, "claim.polynomial"))
    lines = _check_claim(claim, evidence, subject, 0)
    return Statement("proved" if _holds(claim) else "refuted", tuple(lines), tuple(dict.fromkeys(subject.rests_on)))


def _holds(claim: Field) -> bool:
    return "holds" not in claim or claim["holds"].flag()


def _check_claim(claim: Field, evidence: Field, subject: Subject, depth: int) -> list[str]:
    """A claim and those under its `also`, which are about its polynomial unless they give their own."""
    claim.require(depth <= MAX_DEPTH, "claims are nested too deeply")
    evidence.require("also" in claim or "also" not in evidence, "evidence for claims that are not made")
    kind, holds, heir = claim["kind"].choice(KINDS), _holds(claim), subject
    own, own_evidence = claim.without("kind", "polynomial", "holds", "also"), evidence.without("also")
    if kind == "approximation":  # the one claim that is about no particular polynomial
        lines = [check_approximation(subject, own, own_evidence, holds)]
    elif "derivative" in claim:
        derived, order = subject, claim["derivative"].count(8)
        for _ in range(order):
            derived = derived.derivative()
        lines = [
            f"with p{chr(39) * order} for p: {KINDS[kind](derived, own.without('derivative'), own_evidence, holds)}"
        ]
    elif "for" not in claim and subject.has_constants:
        lines = [check_with_constants(subject, kind, own, own_evidence, holds)]
    elif "for" not in claim:
        lines = [KINDS[kind](subject, own, own_evidence, holds)]
    elif claim["for"].choice(["some", "every"] if holds else ["some"]) == "every":
        lines = [check_every_member(subject, kind, own.without("for"), own_evidence)]
    elif holds:
        check_inside(subject.box, claim["member"])
        heir = Subject(claim["member"], subject.rests_on)
        lines = [f"one such p is {heir.describe('member')}; for it,"]
        lines.append(KINDS[kind](heir, own.without("for", "member"), own_evidence, True))
    else:
        lines = [check_no_member(subject, kind, own.without("for"), own_evidence)]
    others = claim["also"].entries() if "also" in claim else []
    for other, its_evidence in zip(others, evidence["also"].entries(len(others)) if "also" in claim else []):
        its_subject = Subject(other["polynomial"], subject.rests_on) if "polynomial" in other else heir
        indent = "  " if "polynomial" in other or "member" in other else ""
        lines += [indent + line for line in _check_claim(other, its_evidence, its_subject, depth + 1)]
    return [f"let p be {subject.describe()}", *lines] if "polynomial" in claim else lines
