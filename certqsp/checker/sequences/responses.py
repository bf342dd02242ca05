"""A list of phases as the subject of a claim: p is one entry of its sequence."""

import re
from collections.abc import Callable
from functools import cached_property

from gmpy2 import mpq

from certqsp.checker.core.classes import CLOSED_CLASSES
from certqsp.checker.core.fields import Field, require
from certqsp.checker.core.ranges import check_range
from certqsp.checker.core.subject import Curve, DerivedSubject, read_polynomial
from certqsp.checker.formulas import read_tree
from certqsp.checker.parts import deferred, use
from certqsp.checker.sequences.conventions import CONVENTIONS, REDUCED, UNITS, WX, wx_angles
from certqsp.checker.sequences.entries import ENTRIES, TRANSITION
from certqsp.checker.sequences.products import MAX_PHASES, response
from certqsp.checker.statement import (
    Coefficients,
    EntryOfPhases,
    ExactPolynomial,
    Fact,
    ForSome,
    Membership,
    PhaseBox,
    PhaseList,
    StepCount,
    Tree,
)

MAX_PRECISION = 2**17

_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,400}(?:\.[0-9]{1,400}|/[1-9][0-9]{0,400})?")
_check_two_lists = deferred("sequences.two_lists", "check_two_lists")


def read_phases(field: Field) -> list[Tree]:
    """A long list of plain numbers is read far sooner without a field for each."""
    texts = field.array()
    if all(isinstance(text, str) and _PLAIN_NUMBER.fullmatch(text) for text in texts):
        return [mpq(text, 10) for text in texts]
    return [read_tree(entry) for entry in field.entries()]


class Response(DerivedSubject):
    """With radii, p is the response of any phases within them, and a claim is about all of those alike."""

    object: EntryOfPhases

    def __init__(self, field: Field, bits: Field) -> None:
        super().__init__(field.only("phases", "radii", "convention", "entry", "unit", "reduced"))
        self.has_constants = False
        self.bits = bits
        self.convention = field["convention"].choice(CONVENTIONS)
        self.entry = field["entry"].row(ENTRIES)
        self.unit = field["unit"].choice(UNITS)
        self.reduced = field["reduced"].choice(REDUCED) if "reduced" in field else None
        field.require(self.reduced is None or self.convention == WX.name, "only a wx list can be reduced")
        field.require(0 < len(field["phases"].array()) <= MAX_PHASES, f"expected 1 to {MAX_PHASES} phases")
        self.phases = read_phases(field["phases"])
        self.radii = field["radii"].rationals(MAX_PHASES) if "radii" in field else [mpq(0)] * len(self.phases)
        field.require(len(self.radii) == len(self.phases) and min(self.radii) >= 0, "expected a radius >= 0 for each")
        self.steps = len(wx_angles([0.0] * len(self.phases), 0.0, self.convention, reduced=self.reduced)) - 1
        reduction = None if self.reduced is None else REDUCED[self.reduced]
        self.phase_list = PhaseList(tuple(self.phases), CONVENTIONS[self.convention], UNITS[self.unit], reduction)
        stated = PhaseBox(self.phase_list, tuple(self.radii)) if any(self.radii) else self.phase_list
        self.object = EntryOfPhases(stated, self.entry)

    @cached_property
    def curve(self) -> Curve:
        """Changing an angle by d changes U by at most d in norm, and a probability by at most d."""
        from certqsp.checker.enclosures.phases import rotations

        use("enclosures")
        bits = self.bits.count(MAX_PRECISION)
        pairs, spread = rotations(self.phases, self.radii, bits, self.convention, self.unit, self.reduced)
        centre, radius = response(pairs, bits, self.entry.name)
        return Curve(centre, radius + spread, self.entry.limits)

    def check(self, kind: str, claim: Field, evidence: Field, holds: bool) -> Fact:
        claim.require(kind in RULES, "this kind of claim is not about phases")
        if kind == "distance" and "phases" in claim["target"]:
            return _check_two_lists(self, claim, evidence, holds)
        return RULES[kind](self, claim, evidence, holds)

    def check_for_some(self, kind: str, claim: Field, evidence: Field) -> tuple["Response", ForSome]:
        member = self.member(claim["member"])
        fact = member.check(kind, claim.without("for", "member"), member.take_enclosure(evidence), holds=True)
        return member, ForSome(self.object.phases, member.phase_list, fact)

    def take_enclosure(self, evidence: Field) -> Field:
        """Use the evidence's series and radius, if it has them, once they are confirmed. Returns the other evidence.

        Every T_k is at most 1 in size on the entry's interval, so the sum of the differences bounds the distance.
        """
        if "enclosure" in evidence:
            stored = evidence["enclosure"].only("basis", "coefficients", "radius")
            stored["basis"].choice([self.entry.basis])
            series = read_polynomial(stored.without("radius"))
            radius = stored["radius"].rational()
            distance = (self.curve.centre - series).norm() + self.curve.radius
            require(distance <= radius, "enclosure", "the response may lie outside it")
            self.curve = Curve(series, radius, self.entry.limits)
        return evidence.without("enclosure")

    def check_real(self) -> None:
        """Only real phases make the sequence unitary, and a formula may have no real value."""
        bits = self.bits.count(MAX_PRECISION)
        if formulas := [phase for phase in self.phases if not isinstance(phase, mpq)]:
            from certqsp.checker.enclosures.phases import check_defined

            use("enclosures")
            check_defined(formulas, bits)

    def member(self, field: Field) -> "Response":
        """The same sequence with other phases, each within its radius."""
        other = Response(Field(self.field.without("radii").value | {"phases": field.value}, field.path), self.bits)
        field.array(len(self.phases))
        for ours, theirs, radius in zip(self.phases, other.phases, self.radii):
            is_near = isinstance(ours, mpq) and isinstance(theirs, mpq) and abs(ours - theirs) <= radius
            field.require(is_near or ours == theirs, "a phase is outside its ball")
        return other


def open_response(claim: Field, evidence: Field) -> tuple[Response, Field]:
    """The subject of a claim that names phases, and the evidence that is left for its rule."""
    subject = Response(claim["polynomial"], evidence["bits"])
    subject.bits.count(MAX_PRECISION)  # also where no rule needs the series
    rest = evidence.without("bits")
    return subject, rest if "member" in claim else subject.take_enclosure(rest)


def check_response_class(subject: Response, claim: Field, evidence: Field, holds: bool) -> Membership:
    """By unitarity a transition probability has the form of Lemma 1.4 after an odd number of steps, else of 1.5."""
    of = claim.only("class")["class"].row(CLOSED_CLASSES)
    evidence.only("rule")["rule"].choice(["unitary"])
    require(subject.entry is TRANSITION, "unitary", "only a transition probability has a class")
    subject.check_real()
    require(holds == (subject.steps % 2 == of.parity), "unitary", "the number of steps has the other parity")
    return Membership(subject.object, of, holds, StepCount(subject.steps))


def check_coefficients(subject: Response, claim: Field, evidence: Field, holds: bool) -> Coefficients:
    """A function within r of 0 has Chebyshev coefficients within 2r of 0, and those of T_k(2x - 1) sum to below 6^k."""
    claim.only("centre", "radius").require(holds, "an enclosure has no refutation")
    evidence.only()
    centre = read_polynomial(claim["centre"])
    radius = claim["radius"].rational()
    basis = claim["centre"]["basis"].choice(["monomial", subject.entry.basis])
    error = 2 * subject.curve.radius
    if basis == "monomial":
        # A stored enclosure may have a higher degree than p.
        degree = max(subject.steps * subject.entry.degree_per_step, subject.curve.centre.degree)
        error *= mpq(6) ** (degree + 1)
    difference = centre - subject.curve.centre
    largest = mpq(max(map(abs, difference.numerators), default=0), difference.denominator)
    require(largest + error <= radius, "coefficients", "a coefficient may be outside the radius")
    return Coefficients(subject.object, ExactPolynomial(centre), basis, radius)


RULES: dict[str, Callable[[Response, Field, Field, bool], Fact]] = {
    "membership": check_response_class,
    "range": check_range,
    "extremes": deferred("approximation.extremes", "check_extremes"),
    "distance": deferred("approximation.distances", "check_distance"),
    "coefficients": check_coefficients,
}
