"""The greatest modulus of a function, on [-1, 1] or on the unit circle; and of its distance to a target there."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, cast

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field, require
from certqsp.checker.derived.distances import TOO_NEAR
from certqsp.checker.derived.signs import by
from certqsp.checker.derived.steps import Derivation, cited, named, read_point, through
from certqsp.checker.derived.subjects import Enclosed
from certqsp.checker.kernel.bounds import from_signs, modulus
from certqsp.checker.kernel.near import as_bound, transfer, triangle
from certqsp.checker.language.classes import CIRCLE
from certqsp.checker.language.domains import ONE, SEGMENT, ZERO, CirclePoint, Region, contains
from certqsp.checker.language.facts import Distance, Fact, Maximum, NoApproximation
from certqsp.checker.language.judgements import At, Bound, Near, at_least, at_most
from certqsp.checker.language.polynomials import read_complex_polynomial
from certqsp.checker.language.terms import (
    EntryOfPhases,
    ExactPolynomial,
    Expression,
    Function,
    GqspEntry,
    Modulus,
    Profile,
    SquaredNorm,
    Term,
    Turned,
    distance,
    turned,
)
from certqsp.checker.meaning.goals import gauges_of, goals
from certqsp.checker.series.lifting import from_circle, lifted
from certqsp.checker.series.moduli import difference_on_circle, modulus_at, modulus_on_circle, modulus_on_line

if TYPE_CHECKING:
    from certqsp.checker.kernel.theorem import Theorem

MAX_CIRCLE_BITS = 2**14
TOO_SMALL = "maximum: the modulus at the point is below the lower end"
UNSETTLED = "maximum: the enclosure does not settle the claim"


def _read_circle_point(evidence: Field) -> CirclePoint:
    z = CirclePoint(evidence["re"].rational(), evidence["im"].rational())
    require(contains(Region.CIRCLE, z), "maximum", "the point is not on the unit circle")
    return z


def _points(fact: Fact, enclosures: Sequence[Theorem[Near]]) -> list[Theorem[At]]:
    """The goals of a maximum that are about its point."""
    points = [goal for goal in goals(fact) if isinstance(goal, At)]
    return [through(goal, enclosures, named(modulus_at, UNSETTLED if goal.strict else TOO_SMALL)) for goal in points]


def derive_maximum(fact: Maximum, subject: Enclosed, evidence: Field) -> Derivation:
    require(not isinstance(fact.subject, EntryOfPhases) and subject.forms is None, "claim.class", "expected P or Q")
    if isinstance(fact.subject, GqspEntry):
        return _of_angles(fact, subject, evidence)
    if fact.of is not CIRCLE and "circle" in evidence:
        return _maximum_from_circle(fact, evidence.only("circle")["circle"])
    term = Modulus(fact.subject)
    if fact.of is CIRCLE:
        fact = replace(fact, x=_read_circle_point(evidence.only("re", "im", "bound")))
        points = _points(fact, [subject.near])
        goal = Bound(term, Region.CIRCLE, at_most(fact.upper))
        bound = through(goal, [subject.near], partial(modulus_on_circle, evidence=evidence["bound"], by=by))
        return Derivation(fact, [bound, *points])
    fact = replace(fact, x=read_point(evidence["x"], [SEGMENT]))
    goal = Bound(term, [SEGMENT], at_most(fact.upper))
    if subject.lists_imaginary_parts:
        bound = through(
            goal, [subject.near], partial(modulus_on_line, prove=by(evidence.only("x", "square")["square"]))
        )
    else:
        halves = {"min": at_least(-fact.upper), "max": at_most(fact.upper)}
        evidence.only("x", *halves)
        sides = [
            through(Bound(fact.subject, [SEGMENT], half), [subject.near], partial(from_signs, prove=by(evidence[key])))
            for key, half in halves.items()
        ]
        bound = modulus(goal, *sides)
    return Derivation(fact, [bound, *_points(fact, [subject.near])])


def _degree(*terms: Term) -> int:
    return max([0, *(part.degree for term in terms if isinstance(term, ExactPolynomial) for part in term.parts)])


def _maximum_from_circle(fact: Maximum, evidence: Field) -> Derivation:
    shift = _degree(fact.subject)
    p = cast(Function, lifted(fact.subject, shift))
    return _lowered(fact, shift, derive_maximum(replace(fact, subject=p, of=CIRCLE), Enclosed(p), evidence))


def distance_from_circle(fact: Distance, subject: Enclosed, evidence: Field) -> Derivation:
    """A complex distance on [-1, 1] is one on the circle, between the two functions of z that are above them."""
    require(fact.weight is None, "circle", "it takes no weight")
    (gauge,) = gauges_of(fact)
    shift = fact.shift if isinstance(fact.subject, GqspEntry) else _degree(fact.subject, fact.target)
    p, f = (lifted(term, shift) for term in (gauge.gap.left, gauge.gap.right))
    f, power = (f.of, f.power) if isinstance(f, Turned) else (f, 0)
    lower = None if fact.lower is None else fact.lower * fact.scale
    above = Distance(
        cast(Function, p), cast(Function, f), Region.CIRCLE, fact.upper * fact.scale, fact.holds, lower, shift=power
    )
    found = derive_circle_distance(above, subject if isinstance(p, GqspEntry) else Enclosed(p), evidence)
    return _lowered(fact, shift, found)


def _lowered(fact: Distance | Maximum, shift: int, above: Derivation) -> Derivation:
    assert isinstance(above.fact, Distance | Maximum)
    z = above.fact.x
    fact = replace(fact, x=z.re if isinstance(z, CirclePoint) else None)
    needed = [goal for goal in goals(fact) if isinstance(goal, Bound | At)]
    return Derivation(fact, [from_circle(goal, shift, z, above.theorems) for goal in needed])


def _of_angles(fact: Maximum, subject: Enclosed, evidence: Field) -> Derivation:
    """From the greatest modulus of an enclosure's centre. That of an entry of a unitary matrix is also at most 1."""
    from certqsp.checker.sequences.unitarity import by_unitarity

    require(fact.of is CIRCLE, "claim.class", "expected circle")
    require(fact.scale is None, "claim", "unknown key 'scale'")
    require(fact.is_member is not False, "claim", "this claim about gqsp angles has no refutation")
    near = subject.stored(evidence["enclosure"])
    centre, radius = near.says.q, near.says.radius
    assert isinstance(centre, ExactPolynomial)
    lower, upper = (evidence["maximum"].only("lower", "upper")[end].rational() for end in ("lower", "upper"))
    require(0 <= lower <= upper, "maximum", "the ends are out of order")
    own_evidence = evidence.without("enclosure", "maximum")
    found, theorems = derive_maximum(Maximum(centre, CIRCLE, lower, upper), Enclosed(centre), own_evidence)
    assert isinstance(found, Maximum)
    require(fact.lower <= max(lower - radius, ZERO), "maximum", "the lower end leaves no room for the radius")
    require(min(upper + radius, ONE) <= fact.upper, "maximum", "the upper end leaves no room for the radius")
    fact = replace(fact, x=found.x)
    needed = [goal for goal in goals(fact) if isinstance(goal, At) or fact.upper < 1]
    return Derivation(fact, [*cited(needed, near, theorems), by_unitarity(near)])


def derive_circle_distance(fact: Distance, subject: Enclosed, evidence: Field) -> Derivation:
    require(
        not isinstance(fact.subject, EntryOfPhases | Profile) and subject.forms is None, "claim.on", "expected a list"
    )
    if isinstance(fact.subject, GqspEntry) and "rule" in evidence:
        return _by_sum(fact, subject, evidence)
    enclosures, evidence = _enclosures(fact, subject, evidence)
    term = distance(fact.subject, turned(fact.target, fact.shift))
    keys = ["precision", *(["bound"] if fact.holds else [])]
    points = []
    if fact.holds and fact.lower is None:
        evidence.only(*keys)
    else:
        fact = replace(fact, x=_read_circle_point(evidence.only("re", "im", *keys)))
        otherwise = TOO_NEAR if fact.holds else "point: the distance there is within the bound"
        prove = partial(_at_circle_point, f=fact.target, evidence=evidence, otherwise=otherwise)
        points = [through(goal, enclosures, prove) for goal in goals(fact) if isinstance(goal, At)]
    if not fact.holds:
        return Derivation(fact, points)
    goal = Bound(term, Region.CIRCLE, at_most(fact.upper))
    return Derivation(fact, [*points, through(goal, enclosures, partial(_on_circle, f=fact.target, evidence=evidence))])


def _enclosures(fact: Distance, subject: Enclosed, evidence: Field) -> tuple[list[Theorem[Near]], Field]:
    """They lead to an exact polynomial, less a formula if the target is one. Also returns the other evidence."""
    if isinstance(fact.subject, SquaredNorm):
        from certqsp.checker.series.complements import defect

        bits = evidence["bits"].count(MAX_CIRCLE_BITS) if "bits" in evidence else None
        return [defect(fact.subject, bits)], evidence.without("bits")
    enclosures = [subject.near]
    f: Term = fact.target
    if isinstance(fact.subject, GqspEntry):
        enclosures = [subject.stored(evidence["enclosure"])]
        evidence = evidence.without("enclosure")
    if isinstance(f, GqspEntry):
        enclosures.append(Enclosed(f, subject.bits).stored(evidence["target"]))
        evidence = evidence.without("target")
        f = enclosures[-1].says.q
    p = enclosures[0].says.q
    if isinstance(p, ExactPolynomial) and isinstance(f, ExactPolynomial):
        evidence.require("precision" not in evidence, "an exact target needs no precision")
        enclosures.append(difference_on_circle(p, f, fact.shift))
    return enclosures, evidence


def _at_circle_point(goal: At, f: Term, evidence: Field, otherwise: str) -> Theorem[At]:
    if not isinstance(f, Expression):
        return named(modulus_at, otherwise)(goal)
    from certqsp.checker.enclosures.circle_targets import gap_at

    return named(gap_at, otherwise)(goal, evidence["precision"].count(MAX_CIRCLE_BITS, least=2))


def _on_circle(goal: Bound, f: Term, evidence: Field) -> Theorem[Bound]:
    bound = evidence["bound"]
    if not isinstance(f, Expression):
        return modulus_on_circle(goal, bound, by)
    from certqsp.checker.enclosures.circle_targets import by_laurent_series, on_arcs

    bits = evidence["precision"].count(MAX_CIRCLE_BITS, least=2)
    if bound["rule"].choice(["laurent", "arcs"]) == "arcs":
        letters = bound.only("rule", "tree")["tree"].value
        bound.require(isinstance(letters, str), "no tree")
        return on_arcs(goal, letters, bits)
    bound.only("rule", "width", "rows", "columns", "samples", "start", "difference", "level", "bound")
    level: mpq = bound["level"].rational()
    near = by_laurent_series(goal.term, read_complex_polynomial(bound["difference"]), bound, bits)
    is_within = goal.bounds.holds(level + near.says.radius)
    require(is_within, "laurent", "the level and the remainder pass the bound")
    return transfer(
        goal, near, modulus_on_circle(Bound(near.says.q, Region.CIRCLE, at_most(level)), bound["bound"], by)
    )


def _by_sum(fact: Distance, subject: Enclosed, evidence: Field) -> Derivation:
    """The moduli of the differences of the coefficients add up to at most the bound."""
    from certqsp.checker.sequences.gqsp import by_moduli

    evidence.only("rule")["rule"].choice(["coefficients"])
    require(fact.holds, "claim", "a sum of coefficients refutes nothing")
    p, f = subject.near.says.q, fact.target
    if not (isinstance(p, ExactPolynomial) and isinstance(f, ExactPolynomial)) or fact.shift or fact.lower is not None:
        raise InvalidProofError("claim: unknown key beside a sum of coefficients, which is for a list of them")
    near = named(triangle, "coefficients: the sum is too large")(subject.near, by_moduli(p, f), fact.upper)
    return Derivation(fact, [as_bound(near)])


def derive_leaves_disc(fact: NoApproximation, evidence: Field) -> Derivation:
    evidence.require(
        isinstance(fact.target, Expression) or "precision" not in evidence, "an exact target needs no precision"
    )
    fact = replace(fact, x=_read_circle_point(evidence.only("re", "im", "precision")))
    (goal,) = goals(fact)
    assert isinstance(goal, At)
    otherwise = "point: the target is near enough to the disc"
    return Derivation(fact, [_at_circle_point(goal, fact.target, evidence, otherwise)])
