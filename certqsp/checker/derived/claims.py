"""The walk through a proof's claims beside their evidence, and the derivation that each kind of fact takes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field, require
from certqsp.checker.derived.membership import derive_membership
from certqsp.checker.derived.ranges import derive_extremes, derive_range
from certqsp.checker.derived.signs import by
from certqsp.checker.derived.steps import Derivation
from certqsp.checker.derived.subjects import Enclosed, open_subject
from certqsp.checker.kernel.membership import symmetric
from certqsp.checker.language.classes import CIRCLE
from certqsp.checker.language.domains import Region
from certqsp.checker.language.facts import (
    Assuming,
    Coefficients,
    Condition,
    Constructible,
    Distance,
    Extremes,
    Fact,
    ForEvery,
    ForNone,
    ForSome,
    Maximum,
    Membership,
    NoApproximation,
    NoTable,
    Range,
    Symmetry,
    subject_of,
)
from certqsp.checker.language.terms import Box, Derivative, Expression, GqspEntry, Profile, SymbolicPolynomial, Term
from certqsp.checker.meaning.claims import IMPERSONAL, StatedClaim
from certqsp.checker.parts import use

if TYPE_CHECKING:
    from certqsp.checker.kernel.theorem import Theorem


def derive(claim: StatedClaim, evidence: Field) -> Iterator[Derivation]:
    """One for each claim, in the order of the file."""
    return _walk(claim, evidence, None, [])


def _walk(
    claim: StatedClaim, evidence: Field, subject: Enclosed | None, earlier: list[Derivation]
) -> Iterator[Derivation]:
    source, fact = claim.source, claim.fact
    evidence.require("also" in source or "also" not in evidence, "evidence for claims that are not made")
    own = evidence.without("also")
    stands_alone = _stands_alone(fact)
    if stands_alone:
        subject = None
    elif "polynomial" in source:
        subject, own = open_subject(_named_by(fact), source, own)
    if stands_alone:
        found = _about_table(fact, own)
    elif source["kind"].value in IMPERSONAL:
        found = _impersonal(fact, own)
    elif subject is None:
        raise InvalidProofError(f"{source.path}: it must name its subject")
    elif isinstance(fact, ForSome):
        source.require(subject.forms is None, "a polynomial over a number field has no radii, and so no member")
        subject = Enclosed(_named_by(fact.fact), subject.bits)
        inner = _about(fact.fact, subject, source, subject.take_enclosure(own))
        found = Derivation(replace(fact, fact=inner.fact), inner.theorems)
    elif isinstance(fact, Distance) and fact.holds and fact.on is not Region.CIRCLE and "claims" in own:
        from certqsp.checker.derived.distances import by_triangle

        found = by_triangle(fact, own, earlier)
    else:
        found = _about(fact, subject, source, own)
    earlier.append(found if isinstance(found.fact, Distance) else found._replace(theorems=()))  # only those are cited
    yield found
    if "also" in source:
        for other, its_evidence in zip(claim.also, evidence["also"].entries(len(claim.also))):
            yield from _walk(other, its_evidence, subject, earlier)


def _named_by(fact: Fact) -> Term:
    """What the file names as the subject of the fact."""
    subject = subject_of(fact)
    assert subject is not None
    return subject


def _stands_alone(fact: Fact) -> bool:
    """Whether it is about a rectangle or about radii on a table, and so shares no enclosure with other claims."""
    subject = fact.box if isinstance(fact, ForSome) else subject_of(fact)
    return isinstance(subject, Profile) and (bool(subject.radii) or subject.variation.name == "both")


def _about_table(fact: Fact, evidence: Field) -> Derivation:
    from certqsp.checker.derived.tables import derive_for_table

    if not isinstance(fact, ForSome):
        return derive_for_table(fact, evidence)
    inner = derive_for_table(fact.fact, evidence)
    return Derivation(replace(fact, fact=inner.fact), inner.theorems)


def _impersonal(fact: Fact, evidence: Field) -> Derivation:
    if isinstance(fact, NoApproximation) and fact.on is Region.CIRCLE:
        from certqsp.checker.derived.moduli import derive_leaves_disc

        return derive_leaves_disc(fact, evidence)
    if isinstance(fact, NoApproximation):
        from certqsp.checker.derived.optimality import derive_no_approximation

        return derive_no_approximation(fact, evidence)
    if isinstance(fact, NoTable):
        use("enclosures")
        from certqsp.checker.enclosures.rival_tables import no_table

        return _whole(no_table(fact, evidence))
    from certqsp.checker.sequences.constructible import constructible

    assert isinstance(fact, Constructible)
    evidence.only()
    return _whole(constructible(fact))


def _whole(theorem: Theorem[Fact]) -> Derivation:
    return Derivation(theorem.says, [theorem])


def _about(fact: Fact, subject: Enclosed, source: Field, evidence: Field) -> Derivation:
    if subject.forms is not None:
        source.require(source["kind"].value not in ("symmetry", "maximum"), "this kind is not about a number field")
        source.only(*source.without("strict", "assuming", "for", "derivative").value)
    if subject.forms is None and isinstance(subject.term, Box | Expression | SymbolicPolynomial):
        source.require("strict" not in source, "unknown key 'strict'")
        return _inexact(fact, evidence)
    is_around = isinstance(fact, Distance) and (fact.on is Region.CIRCLE or "circle" in evidence)
    may_be_complex = (isinstance(fact, Maximum) or is_around) and "derivative" not in source
    require(may_be_complex or not subject.lists_imaginary_parts, "claim.polynomial", "unknown key 'imaginary'")
    if isinstance(derivative := getattr(fact, "subject", None), Derivative):
        subject = Enclosed(derivative)
    if isinstance(subject.term, GqspEntry) and isinstance(fact, Membership | Distance) and not is_around:
        raise InvalidProofError(f"{source.path}: expected circle, for gqsp angles")
    if isinstance(subject.term, GqspEntry) and isinstance(fact, Distance) and "rule" in evidence:
        source["target"].only("basis", "coefficients", "imaginary")["basis"].choice([CIRCLE.basis])
    match fact:
        case Membership():
            return derive_membership(fact, subject, evidence)
        case Range():
            return derive_range(fact, subject, evidence)
        case Extremes():
            return derive_extremes(fact, subject, evidence)
        case Symmetry():
            evidence.only()
            return _whole(symmetric(subject.near))
        case Coefficients():
            evidence.only()
            return _coefficients(fact, subject)
        case Distance(on=Region.CIRCLE):
            from certqsp.checker.derived.moduli import derive_circle_distance

            return derive_circle_distance(fact, subject, evidence)
        case Distance() if is_around:
            from certqsp.checker.derived.moduli import distance_from_circle

            return distance_from_circle(fact, subject, evidence.only("circle")["circle"])
        case Distance():
            from certqsp.checker.derived.distances import derive_distance

            return derive_distance(fact, subject, evidence)
        case Maximum():
            from certqsp.checker.derived.moduli import derive_maximum

            return derive_maximum(fact, subject, evidence)
    raise InvalidProofError(f"{source.path}: no rule is known for this claim")


def _inexact(fact: Fact, evidence: Field) -> Derivation:
    from certqsp.checker.inexact.quantifiers import for_every, for_none, with_constants

    if isinstance(fact, ForNone):
        return _whole(for_none(fact, evidence))
    if isinstance(fact, ForEvery):
        evidence.only("example", "regions")
        return _whole(for_every(fact.condition, evidence["example"], evidence["regions"], by))
    if not isinstance(fact, Condition | Assuming):
        raise InvalidProofError("claim: this kind of claim needs an exact polynomial")
    return _whole(with_constants(fact, evidence, by))


def _coefficients(fact: Coefficients, subject: Enclosed) -> Derivation:
    if subject.forms is not None:
        from certqsp.checker.algebraic.values import field_coefficients

        return _whole(field_coefficients(fact, subject.near))
    if isinstance(fact.subject, GqspEntry):
        from certqsp.checker.sequences.gqsp import top_left_coefficients

        return _whole(top_left_coefficients(fact, subject.near))
    from certqsp.checker.sequences.responses import response_coefficients

    return _whole(response_coefficients(fact, subject.near))
