"""From a proof to the statement that it establishes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from certqsp.checker import wording
from certqsp.checker.approximation.distances import check_distance
from certqsp.checker.approximation.optimality import check_approximation
from certqsp.checker.core.classes import CLASSES, MODULUS_CLASSES
from certqsp.checker.core.fields import Field, afford_exponents, require
from certqsp.checker.core.membership import check_membership, check_symmetry
from certqsp.checker.core.ranges import check_extremes, check_range
from certqsp.checker.core.subject import Subject
from certqsp.checker.inexact.quantifiers import check_every_member, check_inside, check_no_member, check_with_constants
from certqsp.checker.names import Names
from certqsp.checker.parts import in_order, recording
from certqsp.checker.sequences.constructible import check_constructible
from certqsp.checker.sequences.responses import Response, check_coefficients, check_response_class
from certqsp.checker.series.sup_norm import check_maximum, check_modulus_class
from certqsp.checker.statement import Confirmed, Fact, ForSome, Match

FORMAT = "certqsp-proof/1"
MAX_DEPTH = 4
MAX_DERIVATIVE = 8


def _check_class(subject: Subject, claim: Field, evidence: Field, holds: bool) -> Fact:
    if claim["class"].choice(CLASSES) in MODULUS_CLASSES:
        return check_modulus_class(subject, claim, evidence, holds)
    return check_membership(subject, claim, evidence, holds)


ABOUT_POLYNOMIALS: dict[str, Callable[[Subject, Field, Field, bool], Fact]] = {
    "membership": _check_class,
    "range": check_range,
    "extremes": check_extremes,
    "distance": check_distance,
    "maximum": check_maximum,
    "symmetry": check_symmetry,
}
ABOUT_PHASES: dict[str, Callable[[Response, Field, Field, bool], Fact]] = {
    "membership": check_response_class,
    "range": check_range,
    "extremes": check_extremes,
    "distance": check_distance,
    "coefficients": check_coefficients,
}
IMPERSONAL: dict[str, Callable[[Field, Field, bool], Fact]] = {
    "approximation": check_approximation,
    "constructible": check_constructible,
}
KINDS = tuple(ABOUT_POLYNOMIALS | ABOUT_PHASES | IMPERSONAL)


@dataclass(frozen=True)
class Statement:
    """What the checker confirmed."""

    verdict: str
    """"proved", or "refuted" when the proof's first claim is that something does not hold."""
    lines: tuple[str, ...]
    rests_on: tuple[str, ...]
    """What the proof needs beyond exact integer arithmetic."""


def check(proof: object) -> Statement:
    """Confirm a proof, given as parsed JSON, or raise InvalidProofError."""
    return in_words(confirm(proof))


def in_words(confirmed: Confirmed, match: Match | None = None) -> Statement:
    names = Names(confirmed.facts)
    lines = list(wording.lines(confirmed, names))
    if match is not None:
        lines.append(wording.match_line(match, names))
    verdict = "proved" if confirmed.holds else "refuted"
    return Statement(verdict, tuple(lines), wording.rests_on(confirmed, names))


def confirm(proof: object) -> Confirmed:
    """The facts that a proof establishes."""
    top = Field(proof, "proof")
    require(top["format"].value == FORMAT, "format", f"this checker knows only the version {FORMAT}")
    top.only("format", "claim", "evidence", "about")
    about = top["about"].value if "about" in top else {}
    require(isinstance(about, dict) and all(isinstance(v, str) for v in about.values()), "about", "expected texts")
    claim = Field(top["claim"].value, "claim")
    evidence = Field(top["evidence"].value, "evidence")
    afford_exponents(claim.value, evidence.value)
    nothing = Subject(Field(None, "claim.polynomial"))
    with recording() as used:
        facts = tuple(_check_claims(claim, evidence, nothing, 0))
    return Confirmed(_holds(claim), facts, in_order(used))


def _holds(claim: Field) -> bool:
    return "holds" not in claim or claim["holds"].flag()


def _check_claims(claim: Field, evidence: Field, subject: Subject, depth: int) -> Iterator[Fact]:
    """A claim and those under its `also`, which are about its polynomial unless they give their own."""
    claim.require(depth <= MAX_DEPTH, "claims are nested too deeply")
    evidence.require("also" in claim or "also" not in evidence, "evidence for claims that are not made")
    kind = claim["kind"].choice(KINDS)
    own_claim = claim.without("kind", "polynomial", "holds", "also")
    own_evidence = evidence.without("also")
    if kind in IMPERSONAL:
        claim.require("polynomial" not in claim and "member" not in claim, "this kind is about no one polynomial")
    if "polynomial" in claim and "phases" in claim["polynomial"]:
        subject = Response(claim["polynomial"], evidence["bits"])
        own_evidence = own_evidence.without("bits")
        if "member" not in claim:
            own_evidence = subject.take_enclosure(own_evidence)
    elif "polynomial" in claim:
        subject = Subject(claim["polynomial"])

    if "member" in claim and _holds(claim):
        claim["for"].choice(["some"])
        subject, fact = _check_for_some(kind, own_claim, own_evidence, subject)
        yield fact
    else:
        yield _check_claim(kind, own_claim, own_evidence, subject, _holds(claim))

    if "also" in claim:
        others = claim["also"].entries()
        for other, its_evidence in zip(others, evidence["also"].entries(len(others))):
            yield from _check_claims(other, its_evidence, subject, depth + 1)


def _check_for_some(kind: str, claim: Field, evidence: Field, subject: Subject) -> tuple[Subject, ForSome]:
    """The claim's member lies in the box and meets the claim. Returns the member, and that fact."""
    about_member = claim.without("for", "member")
    if isinstance(subject, Response):
        phases = subject.member(claim["member"])
        fact = _check_claim(kind, about_member, phases.take_enclosure(evidence), phases, holds=True)
        return phases, ForSome(subject.object.phases, phases.phase_list, fact)
    claim.require("strict" not in claim or not claim["strict"].flag(), "a range about a box cannot be strict")
    check_inside(subject.box, claim["member"])
    member = Subject(claim["member"])
    fact = _check_claim(kind, about_member, evidence, member, holds=True)
    return member, ForSome(subject.box, member.exact_object, fact)


def _check_claim(kind: str, claim: Field, evidence: Field, subject: Subject, holds: bool) -> Fact:
    if kind in IMPERSONAL:
        return IMPERSONAL[kind](claim, evidence, holds)
    if isinstance(subject, Response):
        claim.require(kind in ABOUT_PHASES, "this kind of claim is not about phases")
        return ABOUT_PHASES[kind](subject, claim, evidence, holds)
    claim.require(kind in ABOUT_POLYNOMIALS, "this kind of claim is about phases")
    if "derivative" in claim:
        derived = subject.derivative(claim["derivative"].count(MAX_DERIVATIVE))
        return ABOUT_POLYNOMIALS[kind](derived, claim.without("derivative"), evidence, holds)
    if "for" in claim and holds:
        claim["for"].choice(["every"])
        return check_every_member(subject.box, kind, claim.without("for"), evidence)
    if "for" in claim:
        claim["for"].choice(["some"])
        return check_no_member(subject.box, kind, claim.without("for"), evidence)
    if subject.has_constants:
        return check_with_constants(subject, kind, claim, evidence, holds)
    return ABOUT_POLYNOMIALS[kind](subject, claim, evidence, holds)
