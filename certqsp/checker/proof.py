"""From a proof to the statement that it establishes."""

from collections.abc import Callable
from dataclasses import dataclass

from certqsp.checker import wording
from certqsp.checker.core.budget import Budget
from certqsp.checker.core.classes import CLASSES, MODULUS_CLASSES
from certqsp.checker.core.fields import Field, require
from certqsp.checker.core.membership import check_membership, check_symmetry
from certqsp.checker.core.ranges import check_range
from certqsp.checker.core.subject import DerivedSubject, Subject
from certqsp.checker.names import Names
from certqsp.checker.parts import deferred, in_order, recording
from certqsp.checker.settings import standard_settings
from certqsp.checker.statement import Confirmed, Fact, ForSome, Match, affirms

FORMAT = "certqsp-proof/1"
MAX_DEPTH = 4
MAX_DERIVATIVE = 8

_check_modulus_class = deferred("series.sup_norm", "check_modulus_class")
_check_distance = deferred("approximation.distances", "check_distance")
_check_approximation = deferred("approximation.optimality", "check_approximation")
_check_circle_distance = deferred("approximation.circle_distances", "check_circle_distance")
_check_leaves_disc = deferred("approximation.circle_distances", "check_leaves_disc")
_check_every_member = deferred("inexact.quantifiers", "check_every_member")
_check_no_member = deferred("inexact.quantifiers", "check_no_member")
_check_with_constants = deferred("inexact.quantifiers", "check_with_constants")
_check_triangle = deferred("approximation.triangle", "check_triangle")
_open_algebraic = deferred("algebraic.subjects", "open_algebraic")
_read_member = deferred("inexact.quantifiers", "read_member")


def _check_class(subject: Subject, claim: Field, evidence: Field, holds: bool) -> Fact:
    if claim["class"].choice(CLASSES) in MODULUS_CLASSES:
        return _check_modulus_class(subject, claim, evidence, holds)
    return check_membership(subject, claim, evidence, holds)


def _is_on_circle(claim: Field) -> bool:
    return "on" in claim and claim["on"].value == "circle"


def _check_any_distance(subject: Subject, claim: Field, evidence: Field, holds: bool) -> Fact:
    rule = _check_circle_distance if _is_on_circle(claim) else _check_distance
    return rule(subject, claim, evidence, holds)


def _check_any_approximation(claim: Field, evidence: Field, holds: bool) -> Fact:
    rule = _check_leaves_disc if _is_on_circle(claim) else _check_approximation
    return rule(claim, evidence, holds)


ABOUT_POLYNOMIALS: dict[str, Callable[[Subject, Field, Field, bool], Fact]] = {
    "membership": _check_class,
    "range": check_range,
    "symmetry": check_symmetry,
    "extremes": deferred("approximation.extremes", "check_extremes"),
    "distance": _check_any_distance,
    "maximum": deferred("series.sup_norm", "check_maximum"),
}
IMPERSONAL: dict[str, Callable[[Field, Field, bool], Fact]] = {
    "approximation": _check_any_approximation,
    "constructible": deferred("sequences.constructible", "check_constructible"),
}
KINDS = (*ABOUT_POLYNOMIALS, "coefficients", *IMPERSONAL)

# By the key that marks it in a `polynomial`: what reads such a subject, and takes its share of the evidence.
DERIVED_SUBJECTS: dict[str, Callable[[Field, Field], tuple[DerivedSubject, Field]]] = {
    "phases": deferred("sequences.responses", "open_response"),
    "pulses": deferred("pulses.profiles", "open_profile"),
    "angles": deferred("sequences.gqsp", "open_gqsp"),
}


@dataclass(frozen=True)
class Statement:
    """What the checker confirmed."""

    verdict: str
    """"proved", or "refuted" when the first claim, or the first about an input to compare, is a negation."""
    lines: tuple[str, ...]
    rests_on: tuple[str, ...]
    """What the proof needs beyond exact integer arithmetic."""
    parts: tuple[str, ...] = ()
    """The parts of the checker that it used, by the names of their folders."""


def check(proof: object) -> Statement:
    """Confirm a proof, given as parsed JSON, or raise InvalidProofError."""
    with standard_settings():
        return in_words(confirm(proof))


def in_words(confirmed: Confirmed, match: Match | None = None, first: Fact | None = None) -> Statement:
    """The verdict is that of `first`, by default the fact of the first claim."""
    with confirmed.budget.in_force():  # naming compares polynomials
        names = Names(confirmed.facts)
    lines = list(wording.lines(confirmed, names))
    if match is not None:
        lines.append(wording.match_line(match, names))
    verdict = "proved" if affirms(first or confirmed.facts[0]) else "refuted"
    return Statement(verdict, tuple(lines), wording.rests_on(confirmed, names), confirmed.parts)


def confirm(proof: object) -> Confirmed:
    """The facts that a proof establishes."""
    top = Field(proof, "proof")
    require(top["format"].value == FORMAT, "format", f"this checker knows only the version {FORMAT}")
    top.only("format", "claim", "evidence", "about")
    about = top["about"].value if "about" in top else {}
    require(isinstance(about, dict) and all(isinstance(v, str) for v in about.values()), "about", "expected texts")
    claim = Field(top["claim"].value, "claim")
    evidence = Field(top["evidence"].value, "evidence")
    budget = Budget(claim.value, evidence.value)
    nothing = Subject(Field(None, "claim.polynomial"))
    facts: list[Fact] = []
    with recording() as used, budget.in_force():
        _check_claims(claim, evidence, nothing, 0, facts)
    return Confirmed(tuple(facts), in_order(used), budget)


def _holds(claim: Field) -> bool:
    return "holds" not in claim or claim["holds"].flag()


def _check_claims(claim: Field, evidence: Field, subject: Subject, depth: int, facts: list[Fact]) -> None:
    """A claim and those under its `also`, which are about its polynomial unless they give their own.

    Their facts are added to those of the claims before them.
    """
    claim.require(depth <= MAX_DEPTH, "claims are nested too deeply")
    evidence.require("also" in claim or "also" not in evidence, "evidence for claims that are not made")
    kind = claim["kind"].choice(KINDS)
    own_claim = claim.without("kind", "polynomial", "holds", "also")
    own_evidence = evidence.without("also")
    if kind in IMPERSONAL:
        claim.require("polynomial" not in claim and "member" not in claim, "this kind is about no one polynomial")
    if "polynomial" in claim:
        subject, own_evidence = _read_subject(claim, own_evidence)

    fact: Fact
    if "member" in claim and _holds(claim):
        claim["for"].choice(["some"])
        subject, fact = _check_for_some(kind, own_claim, own_evidence, subject)
    elif kind == "distance" and _holds(claim) and "claims" in own_evidence:
        own_evidence["rule"].choice(["triangle"])
        fact = _check_triangle(subject, own_claim, own_evidence, facts)
    else:
        fact = _check_claim(kind, own_claim, own_evidence, subject, _holds(claim))
    facts.append(fact)

    if "also" in claim:
        others = claim["also"].entries()
        for other, its_evidence in zip(others, evidence["also"].entries(len(others))):
            _check_claims(other, its_evidence, subject, depth + 1, facts)


def _read_subject(claim: Field, evidence: Field) -> tuple[Subject, Field]:
    if "field" in evidence:
        return _open_algebraic(claim, evidence)
    for key, read in DERIVED_SUBJECTS.items():
        if key in claim["polynomial"]:
            return read(claim, evidence)
    return Subject(claim["polynomial"]), evidence


def _check_for_some(kind: str, claim: Field, evidence: Field, subject: Subject) -> tuple[Subject, ForSome]:
    """The claim's member lies in the box and meets the claim. Returns the member, and that fact."""
    if isinstance(subject, DerivedSubject):
        return subject.check_for_some(kind, claim, evidence)
    member: Subject = _read_member(subject.box, claim)
    fact = _check_claim(kind, claim.without("for", "member"), evidence, member, holds=True)
    return member, ForSome(subject.box, member.exact_object, fact)


def _check_claim(kind: str, claim: Field, evidence: Field, subject: Subject, holds: bool) -> Fact:
    if kind in IMPERSONAL:
        return IMPERSONAL[kind](claim, evidence, holds)
    if isinstance(subject, DerivedSubject):
        return subject.check(kind, claim, evidence, holds)
    claim.require(kind in ABOUT_POLYNOMIALS, "this kind of claim is about phases")
    if "derivative" in claim:
        derived = subject.derivative(claim["derivative"].count(MAX_DERIVATIVE))
        return ABOUT_POLYNOMIALS[kind](derived, claim.without("derivative"), evidence, holds)
    if "for" in claim and holds:
        claim["for"].choice(["every"])
        return _check_every_member(subject.box, kind, claim.without("for"), evidence)
    if "for" in claim:
        claim["for"].choice(["some"])
        return _check_no_member(subject.box, kind, claim.without("for"), evidence)
    if subject.has_constants:
        return _check_with_constants(subject, kind, claim, evidence, holds)
    return ABOUT_POLYNOMIALS[kind](subject, claim, evidence, holds)
