"""The enclosure of what a claim is about, found once for all the claims that share it."""

from __future__ import annotations

from functools import cached_property, partial
from typing import TYPE_CHECKING

from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.derived.signs import by
from certqsp.checker.derived.steps import named, through
from certqsp.checker.kernel.bounds import from_signs
from certqsp.checker.kernel.near import by_coefficients, exact_form, triangle
from certqsp.checker.language.classes import CIRCLE
from certqsp.checker.language.domains import Region, are_covering
from certqsp.checker.language.judgements import Bound, Near, at_least, at_most
from certqsp.checker.language.polynomials import read_complex_polynomial, read_polynomial
from certqsp.checker.language.terms import EntryOfPhases, ExactPolynomial, GqspEntry, Profile, Term

if TYPE_CHECKING:
    from certqsp.checker.algebraic.exact import NumberFieldForms
    from certqsp.checker.kernel.theorem import Theorem


class Enclosed:
    """A term, with what the evidence says of how to enclose it."""

    def __init__(self, term: Term, bits: int = 0, forms: NumberFieldForms | None = None) -> None:
        self.term = term
        self.bits = bits
        self.forms = forms
        self.any_order = False
        self.lists_imaginary_parts = False

    @cached_property
    def near(self) -> Theorem[Near]:
        if self.forms is not None:
            return self.forms.of(self.term)
        if isinstance(self.term, EntryOfPhases):
            from certqsp.checker.sequences.responses import enclose_response

            return enclose_response(self.term, self.bits, self.any_order)
        if isinstance(self.term, GqspEntry):
            from certqsp.checker.sequences.gqsp import enclose_top_left

            return enclose_top_left(self.term, self.bits)
        return exact_form(self.term)

    def require_within(self, on: list[Interval]) -> None:
        """A response is a polynomial, but it stands for something only on the range of its signal."""
        span = [self.term.entry.signals] if isinstance(self.term, EntryOfPhases) else self.near.says.on
        if span is not Region.PLANE:
            for interval in on:
                interval.finite("span")
        require(are_covering([span], on), "span", "an interval reaches beyond the enclosure: it is out of range")

    def stored(self, enclosure: Field) -> Theorem[Near]:
        """The evidence's own centre and radius, on which its other parts can rely however this checker rounds."""
        radius = enclosure["radius"].rational()
        own = self.near.says.q
        if isinstance(self.term, EntryOfPhases):
            enclosure.only("basis", "coefficients", "radius")["basis"].choice([self.term.entry.basis])
            step = by_coefficients(own, ExactPolynomial(read_polynomial(enclosure.without("radius"))))
            return named(triangle, "enclosure: the response may lie outside it")(self.near, step, radius)
        from certqsp.checker.sequences.gqsp import by_moduli

        assert isinstance(own, ExactPolynomial)
        enclosure.only("basis", "coefficients", "imaginary", "radius")["basis"].choice([CIRCLE.basis])
        step = by_moduli(own, read_complex_polynomial(enclosure.without("radius")))
        return named(triangle, "enclosure: the top left entry may lie outside it")(self.near, step, radius)

    def take_enclosure(self, evidence: Field) -> Field:
        """That of a response serves the claims under `also` too. Returns the other evidence."""
        if not isinstance(self.term, EntryOfPhases):
            return evidence
        if "levels" in evidence:
            centre = Enclosed(EntryOfPhases(self.term.centre, self.term.entry), self.bits)
            rest = centre.take_enclosure(evidence.without("levels"))
            self.near = _around(self.term, centre.near, evidence["levels"])
            return rest
        if "enclosure" in evidence:
            self.near = self.stored(evidence["enclosure"])
        return evidence.without("enclosure")


def _around(box: EntryOfPhases, centre: Theorem[Near], levels: Field) -> Theorem[Near]:
    """The enclosure of all lists in a box, on intervals where the response of its centre is beyond some level."""
    from certqsp.checker.sequences.perturbation import near_centre

    found = []
    for level in levels.entries():
        key = "min" if "min" in level else "max"
        value = level.only("on", key, "rest")[key].rational()
        goal = Bound(centre.says.f, [level["on"].interval()], at_least(value) if key == "min" else at_most(value))
        found.append(through(goal, [centre], partial(from_signs, prove=by(level["rest"]))))
    near = near_centre(box, *found)
    return triangle(near, centre, near.says.radius + centre.says.radius)


def open_subject(term: Term, claim: Field, evidence: Field) -> tuple[Enclosed, Field]:
    """For a claim that names its subject. Also returns the evidence that is left for the claim itself."""
    if "field" in evidence:
        from certqsp.checker.algebraic.exact import NumberFieldForms

        claim.require("member" not in claim, "a polynomial over a number field has no radii, and so no member")
        claim["polynomial"].require("imaginary" not in claim["polynomial"], "unknown key 'imaginary'")
        return Enclosed(term, forms=NumberFieldForms(evidence["field"])), evidence.without("field")
    if isinstance(term, Profile):
        return open_profile(term, evidence), evidence.without("bits", "enclosure")
    if not isinstance(term, EntryOfPhases | GqspEntry):
        subject = Enclosed(term)
        subject.lists_imaginary_parts = "imaginary" in claim["polynomial"]
        return subject, evidence
    from certqsp.checker.sequences.responses import MAX_PRECISION

    subject = Enclosed(term, evidence["bits"].count(MAX_PRECISION))
    rest = evidence.without("bits")
    if isinstance(term, EntryOfPhases) and "any_order" in rest:
        subject.any_order = rest["any_order"].flag()
        rest = rest.without("any_order")
    return subject, rest if "member" in claim else subject.take_enclosure(rest)


def open_profile(term: Profile, evidence: Field) -> Enclosed:
    from certqsp.checker.pulses.profiles import MAX_PROFILE_BITS, MAX_SERIES_DEGREE, enclose_profile

    subject = Enclosed(term, evidence["bits"].count(MAX_PROFILE_BITS))
    stored = evidence["enclosure"].only("span", "coefficients", "radius")
    coefficients = stored["coefficients"].rationals(MAX_SERIES_DEGREE + 1)
    subject.near = enclose_profile(
        term, stored["span"].interval(), coefficients, stored["radius"].rational(), subject.bits
    )
    return subject
