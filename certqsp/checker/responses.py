"""A list of phases as the subject of a claim: p is one entry of its sequence."""

from functools import cached_property

from gmpy2 import mpq

from certqsp.checker.fields import Field, require
from certqsp.checker.sequences import (
    CONVENTIONS,
    ENTRIES,
    MAX_PHASES,
    REDUCED,
    UNITS,
    natural_limits,
    response,
    wx_angles,
)
from certqsp.checker.subject import ARB, Curve, Subject, read_polynomial
from certqsp.checker.trees import read_tree, show
from certqsp.checker.words import number

MAX_PRECISION = 2**17


class Response(Subject):
    """With radii, p is the response of any phases within them, and a claim is about all of those alike."""

    def __init__(self, field: Field, rests_on: list[str], bits: Field) -> None:
        super().__init__(field.only("phases", "radii", "convention", "entry", "unit", "reduced"), rests_on)
        self.has_constants, self.bits = False, bits
        self.convention, self.entry = field["convention"].choice(CONVENTIONS), field["entry"].choice(ENTRIES)
        self.unit = field["unit"].choice(UNITS)
        self.reduced = (
            field["reduced"].choice(REDUCED if self.convention == "wx" else ()) if "reduced" in field else None
        )
        field.require(0 < len(field["phases"].array()) <= MAX_PHASES, f"expected 1 to {MAX_PHASES} phases")
        self.phases = [read_tree(entry) for entry in field["phases"].entries()]
        self.radii = field["radii"].rationals(MAX_PHASES) if "radii" in field else [mpq(0)] * len(self.phases)
        field.require(len(self.radii) == len(self.phases) and min(self.radii) >= 0, "expected a radius >= 0 for each")
        self.steps = len(wx_angles([0] * len(self.phases), 0, self.convention, reduced=self.reduced)) - 1

    @cached_property
    def curve(self) -> Curve:
        """Changing an angle by d changes U by at most d in norm, and a probability by at most d."""
        from certqsp.checker.enclosures.phases import rotations

        self.rests_on.append(ARB)
        bits = self.bits.count(MAX_PRECISION)
        pairs, spread = rotations(self.phases, self.radii, bits, self.convention, self.unit, self.reduced)
        centre, radius = response(pairs, bits, self.entry)
        return Curve(centre, radius + spread, natural_limits(self.entry))

    def check_real(self) -> None:
        """Only real phases make the sequence unitary, and a formula may have no real value."""
        bits = self.bits.count(MAX_PRECISION)
        if formulas := [phase for phase in self.phases if isinstance(phase, str | tuple)]:
            from certqsp.checker.enclosures.phases import check_defined

            self.rests_on.append(ARB)
            check_defined(formulas, bits)

    def member(self, field: Field) -> "Response":
        """The same sequence with other phases, each within its radius."""
        other = Response(
            Field(self.field.without("radii").value | {"phases": field.value}, field.path), self.rests_on, self.bits
        )
        field.array(len(self.phases))
        for ours, theirs, radius in zip(self.phases, other.phases, self.radii):
            are_numbers = not any(isinstance(phase, str | tuple) for phase in (ours, theirs))
            field.require(
                abs(ours - theirs) <= radius if are_numbers else ours == theirs, "a phase is outside its ball"
            )
        return other

    def describe(self, role: str = "polynomial") -> str:
        shown = ", ".join(show(phase, "...") for phase in self.phases[:9])
        owner = "the claim's member" if role == "member" else "the claim"
        phases = (
            f"the phases {shown}"
            if len(self.phases) < 9 and "..." not in shown
            else f"the {len(self.phases)} phases of {owner}"
        )
        widest = number(max(self.radii))
        reach = widest if len(set(self.radii)) == 1 else f"the claim's radii (the largest is {widest})"
        near = f"any phases within {reach} of " if any(self.radii) else ""
        variable = "x = sin^2(theta/2)" if self.entry == "transition" else "x = cos(theta/2)"
        how = ", ".join(
            filter(None, (self.convention, self.reduced and f"reduced as in {self.reduced}", f"unit: {self.unit}"))
        )
        return f"{ENTRIES[self.entry]} at {variable}, for {near}{phases} ({how})"


def own_basis(entry: str) -> str:
    return "shifted-chebyshev" if entry == "transition" else "chebyshev"


def check_response_class(subject: Response, claim: Field, evidence: Field, holds: bool) -> str:
    """By unitarity a transition probability has the form of Lemma 1.4 after an odd number of steps, else of 1.5."""
    name = claim.only("class")["class"].choice(["P", "Q"])
    evidence.only("rule")["rule"].choice(["unitary"])
    require(subject.entry == "transition", "unitary", "only a transition probability has a class")
    subject.check_real()
    require(holds == (name == "QP"[subject.steps % 2]), "unitary", "the number of steps has the other parity")
    return f"p is {'' if holds else 'not '}in {name}, as the sequence has {subject.steps} steps"


def check_coefficients(subject: Response, claim: Field, evidence: Field, holds: bool) -> str:
    """A function within r of 0 has Chebyshev coefficients within 2r of 0, and those of T_k(2x - 1) sum to below 6^k."""
    claim.only("centre", "radius").require(holds, "an enclosure has no refutation")
    evidence.only()
    (series, error, _), given = subject.curve, read_polynomial(claim["centre"])
    basis = claim["centre"]["basis"].choice(["monomial", own_basis(subject.entry)])
    difference, degree = given - series, subject.steps * (2 if subject.entry == "survival" else 1)
    error *= 2 * (mpq(6) ** (degree + 1) if basis == "monomial" else 1)
    largest = mpq(max(map(abs, difference.numerators), default=0), difference.denominator)
    require(largest + error <= claim["radius"].rational(), "coefficients", "a coefficient may be outside the radius")
    return f"the {basis} coefficients of p are within {number(claim['radius'].rational())} of those in the claim"
