"""From a claim to the fact that it states. The evidence has no say in this."""

from collections.abc import Iterator
from typing import NamedTuple

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field
from certqsp.checker.language.facts import (
    Assuming,
    Fact,
    ForEvery,
    ForNone,
    ForSome,
    Membership,
)
from certqsp.checker.language.polynomials import (
    MAX_COEFFICIENTS,
    has_constants,
    read_box,
    read_complex_polynomial,
    read_member,
    read_symbolic,
)
from certqsp.checker.language.terms import (
    Box,
    Derivative,
    EntryOfPhases,
    ExactPolynomial,
    Expression,
    Function,
    GqspEntry,
    Profile,
    SymbolicPolynomial,
)
from certqsp.checker.meaning.kinds import read_condition, read_fact, read_impersonal
from certqsp.checker.parts import use
from certqsp.checker.records import Record

MAX_DEPTH = 4
MAX_DERIVATIVE = 8
IMPERSONAL = ("approximation", "constructible", "tables")
KINDS = ("membership", "range", "symmetry", "extremes", "distance", "maximum", "coefficients", *IMPERSONAL)
KINDS_ABOUT = {
    EntryOfPhases: ("phases", ("membership", "range", "extremes", "distance", "coefficients")),
    Profile: ("pulses", ("range", "extremes", "distance")),
    GqspEntry: ("gqsp angles", ("membership", "maximum", "distance", "coefficients")),
}


class StatedClaim(Record):
    fact: Fact
    """Without its witnesses."""
    source: Field
    also: tuple["StatedClaim", ...]

    def facts(self) -> Iterator[Fact]:
        """In the order of the file."""
        yield self.fact
        for other in self.also:
            yield from other.facts()


class Written(NamedTuple):
    """What a claim is about, and the basis in which the file lists its coefficients, if it does."""

    term: Function | Box
    basis: str | None = None


def read_claim(claim: Field, subject: Written | None = None, depth: int = 0) -> StatedClaim:
    """The claims under its `also` are about its subject, or its member, unless they give their own."""
    claim.require(depth <= MAX_DEPTH, "claims are nested too deeply")
    kind = claim["kind"].choice(KINDS)
    holds = "holds" not in claim or claim["holds"].flag()
    own = claim.without("kind", "polynomial", "holds", "also")
    fact: Fact
    if kind in IMPERSONAL:
        claim.require("polynomial" not in claim and "member" not in claim, "this kind is about no one polynomial")
        fact = read_impersonal(kind, own, holds)
    else:
        if subject is None or "polynomial" in claim:
            subject = read_subject(claim["polynomial"])
        if "member" in claim:
            subject, fact = _for_some(kind, own, subject.term, holds)
        else:
            fact = _qualified(kind, own, subject, holds)
    others = claim["also"].entries() if "also" in claim else []
    return StatedClaim(fact, claim, tuple(read_claim(other, subject, depth + 1) for other in others))


def _for_some(kind: str, claim: Field, box: Function | Box, holds: bool) -> tuple[Written, ForSome]:
    """The claim's member, once it is found to lie in the box; and the fact that it meets the claim, or fails it."""
    claim["for"].choice(["some" if holds else "every"])
    own = claim.without("for", "member")
    if isinstance(box, EntryOfPhases):
        from certqsp.checker.sequences.responses import read_other_phases

        entry = read_other_phases(box, claim["member"])
        return Written(entry), ForSome(box.phases, entry.centre, _qualified(kind, own, Written(entry), holds))
    if isinstance(box, GqspEntry) and box.radii:
        from certqsp.checker.sequences.gqsp import read_other_angles

        angles = read_other_angles(box, claim["member"])
        return Written(angles), ForSome(box, angles, _qualified(kind, own, Written(angles), holds))
    if isinstance(box, Profile) and box.radii:
        from certqsp.checker.pulses.tables import read_other_table

        profile = read_other_table(box, claim["member"])
        return Written(profile), ForSome(box, profile, _qualified(kind, own, Written(profile), holds))
    if not isinstance(box, Box):
        raise InvalidProofError(f"{claim.path}: the subject has no radii, and so no member")
    claim.require(holds, "a counterexample is a list of angles")
    claim.require("strict" not in claim or not claim["strict"].flag(), "a range about a box cannot be strict")
    p = read_member(box, claim["member"])
    return Written(p, box.basis), ForSome(box, p, _qualified(kind, own, Written(p, box.basis), holds))


def _qualified(kind: str, claim: Field, subject: Written, holds: bool) -> Fact:
    """The fact with what its subject allows: a quantifier, hypotheses, or a derivative."""
    p = subject.term
    name, kinds = KINDS_ABOUT.get(type(p), ("", KINDS))
    claim.require(kind in kinds, f"this kind of claim is not about {name}")
    if isinstance(p, Box):
        claim.require("for" in claim, "radii need a quantifier, under the key 'for'")
        claim["for"].choice(["every" if holds else "some"])
        condition = read_condition(kind, claim.without("for"), p, holds=True)
        pinned = condition.of.conditions.pinned if isinstance(condition, Membership) else ()
        return ForEvery(condition, pinned) if holds else ForNone(condition)
    if "assuming" in claim and isinstance(p, Expression | SymbolicPolynomial):
        values, coefficients = _assumptions(claim["assuming"])
        condition = read_condition(kind, claim.without("assuming"), p, holds)
        return Assuming(condition, values, coefficients) if values or coefficients else condition
    if "derivative" in claim and isinstance(p, ExactPolynomial):
        derivative = Derivative(p, claim["derivative"].count(MAX_DERIVATIVE))
        return read_fact(kind, claim.without("derivative"), derivative, None, holds)
    return read_fact(kind, claim, p, subject.basis, holds)


def read_subject(field: Field) -> Written:
    """The `polynomial` of a claim. A key marks each form but a plain list of coefficients."""
    if "phases" in field:
        use("sequences")
        from certqsp.checker.sequences.responses import read_entry

        return Written(read_entry(field))
    if "angles" in field:
        use("sequences")
        from certqsp.checker.sequences.gqsp import read_gqsp

        return Written(read_gqsp(field))
    if "pulses" in field:
        use("pulses")
        from certqsp.checker.pulses.tables import read_profile

        return Written(read_profile(field))
    if "radii" in field:
        return Written(read_box(field))
    if has_constants(field):
        return Written(read_symbolic(field))
    return Written(read_complex_polynomial(field), field["basis"].value)


def _assumptions(field: Field) -> tuple[dict[mpq, mpq], dict[int, mpq]]:
    values, exact = {}, {}
    for entry in field.entries():
        if "at" in entry:
            values[entry.only("at", "value")["at"].rational()] = entry["value"].rational()
        else:
            exact[entry.only("coefficient", "value")["coefficient"].count(MAX_COEFFICIENTS)] = entry["value"].rational()
    field.require(len(values) + len(exact) == len(field.array()), "two assumptions are about the same number")
    return values, exact
