"""From a proof to the statement that it establishes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from certqsp.checker.constructible import check_constructible
from certqsp.checker.distances import check_distance
from certqsp.checker.fields import Field, afford_exponents, require
from certqsp.checker.inexact import check_every_member, check_inside, check_no_member, check_with_constants
from certqsp.checker.membership import check_membership, check_symmetry
from certqsp.checker.moduli import check_maximum
from certqsp.checker.optimality import check_approximation
from certqsp.checker.ranges import check_extremes, check_range
from certqsp.checker.responses import Response, check_coefficients, check_response_class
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
    "constructible": check_constructible,
}
IMPERSONAL = ("approximation", "constructible")
ABOUT_PHASES = {"membership": check_response_class, "coefficients": check_coefficients}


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
    afford_exponents(claim.value, evidence.value)
    nothing = Subject(Field(None, "claim.polynomial"))
    lines = _check_claim(claim, evidence, nothing, 0)
    return Statement("proved" if _holds(claim) else "refuted", tuple(lines), tuple(dict.fromkeys(nothing.rests_on)))


def _holds(claim: Field) -> bool:
    return "holds" not in claim or claim["holds"].flag()


def _check_claim(claim: Field, evidence: Field, subject: Subject, depth: int) -> list[str]:
    """A claim and those under its `also`, which are about its polynomial unless they give their own."""
    claim.require(depth <= MAX_DEPTH, "claims are nested too deeply")
    evidence.require("also" in claim or "also" not in evidence, "evidence for claims that are not made")
    kind, own, own_evidence = (
        claim["kind"].choice([*KINDS, "coefficients"]),
        claim.without("kind", "polynomial", "holds", "also"),
        evidence.without("also"),
    )
    lines = []
    if kind in IMPERSONAL:
        claim.require("polynomial" not in claim and "member" not in claim, "this kind is about no one polynomial")
    if "polynomial" in claim:
        if "phases" in claim["polynomial"]:
            subject, own_evidence = (
                Response(claim["polynomial"], subject.rests_on, evidence["bits"]),
                own_evidence.without("bits"),
            )
        else:
            subject = Subject(claim["polynomial"], subject.rests_on)
        lines.append(f"let p be {subject.describe()}")
    if "member" in claim and _holds(claim):
        claim["for"].choice(["some"])
        subject, own = _member(subject, claim["member"]), own.without("for", "member")
        lines.append(f"one such p is {subject.describe('member')}; for it,")
    lines.append(_check_own(kind, own, own_evidence, subject, _holds(claim)))
    others = claim["also"].entries() if "also" in claim else []
    for other, its_evidence in zip(others, evidence["also"].entries(len(others)) if "also" in claim else []):
        inner = _check_claim(other, its_evidence, subject, depth + 1)
        # What is about another p is indented. "One such p" refers to this claim's p, so it stays at this level.
        level = 0 if "polynomial" in other else 1 if "member" in other else len(inner)
        lines += [*inner[:level], *("  " + line for line in inner[level:])]
    return lines


def _member(subject: Subject, field: Field) -> Subject:
    if isinstance(subject, Response):
        return subject.member(field)
    check_inside(subject.box, field)
    return Subject(field, subject.rests_on)


def _check_own(kind: str, claim: Field, evidence: Field, subject: Subject, holds: bool) -> str:
    if kind in IMPERSONAL:
        return KINDS[kind](subject, claim, evidence, holds)
    if isinstance(subject, Response):
        return (ABOUT_PHASES.get(kind) or KINDS[kind])(subject, claim, evidence, holds)
    claim.require(kind != "coefficients", "this kind of claim is about phases")
    if "derivative" in claim:
        order = claim["derivative"].count(8)
        for _ in range(order):
            subject = subject.derivative()
        return "with p" + "'" * order + f" for p: {KINDS[kind](subject, claim.without('derivative'), evidence, holds)}"
    if "for" in claim:
        claim["for"].choice(["every" if holds else "some"])
        return (check_every_member if holds else check_no_member)(subject, kind, claim.without("for"), evidence)
    if subject.has_constants:
        return check_with_constants(subject, kind, claim, evidence, holds)
    return KINDS[kind](subject, claim, evidence, holds)
