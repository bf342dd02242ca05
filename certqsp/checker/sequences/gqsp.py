"""The angles of generalised QSP as the subject of a claim: p is the top left entry of their sequence."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import zip_longest
from typing import NamedTuple

from gmpy2 import isqrt, mpq

from certqsp.checker.core.budget import OVERHEAD, InvalidProofError, afford
from certqsp.checker.core.classes import CIRCLE
from certqsp.checker.core.fields import Field, require
from certqsp.checker.core.polynomial import Polynomial
from certqsp.checker.core.subject import DerivedSubject, Subject
from certqsp.checker.parts import deferred, use
from certqsp.checker.sequences.gqsp_conventions import ANGLE_NAMES, GQSP_CONVENTIONS, GQSP_UNITS
from certqsp.checker.sequences.gqsp_products import radius, top_left
from certqsp.checker.sequences.products import MAX_PHASES
from certqsp.checker.sequences.responses import MAX_PRECISION, read_phases
from certqsp.checker.statement import CircleDistance, Coefficients, Fact, ForSome, GqspEntry, Maximum

ROOT_BITS = 64  # a square root is rounded up by at most this share of its size

_columns = deferred("enclosures.gqsp", "columns")
_check_distance = deferred("approximation.circle_distances", "check_circle_distance")
_check_maximum = deferred("series.sup_norm", "check_maximum")


class Tube(NamedTuple):
    """A function that is within `radius` of a complex polynomial on the unit circle."""

    real: Polynomial
    imaginary: Polynomial
    radius: mpq

    def reach(self, real: Polynomial, imaginary: Polynomial) -> mpq:
        """A bound on the function's distance from another polynomial: every power of z has the modulus 1."""
        parts = (self.real - real, self.imaginary - imaginary)
        scale = (parts[0].denominator * parts[1].denominator) << ROOT_BITS
        afford(2 * scale.bit_length() * max(part.degree for part in parts))
        for part in parts:
            part.spend_on(4, 2 * scale.bit_length())
        factors = [scale // part.denominator for part in parts]
        pairs = zip_longest(parts[0].numerators, parts[1].numerators, fillvalue=0)
        moduli = (isqrt((u * factors[0]) ** 2 + (v * factors[1]) ** 2) + 1 for u, v in pairs)
        return mpq(sum(moduli), scale) + self.radius


def read_gqsp(field: Field) -> GqspEntry:
    convention = field.only("angles", "convention", "unit")["convention"].row(GQSP_CONVENTIONS)
    unit = field["unit"].row(GQSP_UNITS)
    lists = [field["angles"].only(*ANGLE_NAMES)[name] for name in ANGLE_NAMES]
    count = len(lists[0].array())
    field.require(0 < count <= MAX_PHASES, f"expected 1 to {MAX_PHASES} rotations")
    for angles in lists:
        angles.array(count)
    return GqspEntry(tuple(tuple(read_phases(angles)) for angles in lists), convention, unit)


@lru_cache(maxsize=1)  # a search has just asked for the same product when its proof is first checked
def tube_of(entry: GqspEntry, bits: int) -> Tube:
    count = len(entry.angles[0])
    afford(32 * count * (bits + OVERHEAD))
    return Tube(*top_left(_columns(entry, bits), bits), radius(count, bits))


class GqspSubject(DerivedSubject):
    object: GqspEntry

    def __init__(self, field: Field, bits: Field) -> None:
        super().__init__(field)
        self.has_constants = False
        self.bits = bits
        self.object = read_gqsp(field)

    @cached_property
    def tube(self) -> Tube:
        use("enclosures")
        return tube_of(self.object, self.bits.count(MAX_PRECISION))

    def enclosed(self, stored: Field) -> tuple[Subject, mpq]:
        """An exact polynomial of the evidence, and a radius about it that is confirmed to hold p."""
        stored.only("basis", "coefficients", "imaginary", "radius")["basis"].choice([CIRCLE.basis])
        centre = Subject(stored.without("radius"))
        stated = stored["radius"].rational()
        require(self.tube.reach(*centre.parts) <= stated, "enclosure", "the top left entry may lie outside it")
        return centre, stated

    def check(self, kind: str, claim: Field, evidence: Field, holds: bool) -> Fact:
        claim.require(kind in RULES, "this kind of claim is not about gqsp angles")
        return RULES[kind](self, claim, evidence, holds)

    def check_for_some(self, kind: str, claim: Field, evidence: Field) -> tuple[Subject, ForSome]:
        raise InvalidProofError(f"{claim.path}: gqsp angles have no radii, and so no member")


def open_gqsp(claim: Field, evidence: Field) -> tuple[GqspSubject, Field]:
    """The subject of a claim that names gqsp angles, and the evidence that is left for its rule."""
    return GqspSubject(claim["polynomial"], evidence["bits"]), evidence.without("bits")


def check_coefficients(subject: GqspSubject, claim: Field, evidence: Field, holds: bool) -> Coefficients:
    """A function within r of 0 on the circle has coefficients within r of 0, by Cauchy's formula."""
    claim.only("centre", "radius").require(holds, "an enclosure has no refutation")
    evidence.only()
    claim["centre"].only("basis", "coefficients", "imaginary")["basis"].choice([CIRCLE.basis])
    centre = Subject(claim["centre"])
    stated = claim["radius"].rational()
    room = stated - subject.tube.radius
    real = subject.tube.real - centre.parts[0]
    imaginary = subject.tube.imaginary - centre.parts[1]
    largest = max(real[k] ** 2 + imaginary[k] ** 2 for k in range(max(real.degree, imaginary.degree, 0) + 1))
    require(room >= 0 and largest <= room * room, "coefficients", "a coefficient may be outside the radius")
    return Coefficients(subject.object, centre.exact_object, CIRCLE.basis, stated)


def check_maximum(subject: GqspSubject, claim: Field, evidence: Field, holds: bool) -> Maximum:
    """From the greatest modulus of an enclosure's centre. That of an entry of a unitary matrix is also at most 1."""
    claim.only("class", "maximum")["class"].choice([CIRCLE.name])
    claim.require(holds, "this claim about gqsp angles has no refutation")
    lower, upper = (claim["maximum"].only("lower", "upper")[end].rational() for end in ("lower", "upper"))
    centre, reach = subject.enclosed(evidence["enclosure"])
    about_centre = Field({"class": CIRCLE.name, "maximum": evidence["maximum"].value}, evidence.path)
    found: Maximum = _check_maximum(centre, about_centre, evidence.without("enclosure", "maximum"), True)
    require(0 <= lower <= max(found.lower - reach, mpq(0)), "maximum", "the lower end leaves no room for the radius")
    require(min(found.upper + reach, mpq(1)) <= upper, "maximum", "the upper end leaves no room for the radius")
    return Maximum(subject.object, CIRCLE, lower, upper, found.point)


def check_class(subject: GqspSubject, claim: Field, evidence: Field, holds: bool) -> Maximum:
    fact = check_maximum(subject, claim, evidence, holds)
    require(fact.upper <= 1, "maximum", "the enclosure does not settle the claim")
    return replace(fact, is_member=True)


def check_distance(subject: GqspSubject, claim: Field, evidence: Field, holds: bool) -> CircleDistance:
    """From the distance of an enclosure's centre. A target that is angles too has an enclosure of its own."""
    if "rule" in evidence:
        return _check_sum(subject, claim, evidence, holds)
    centre, reach = subject.enclosed(evidence["enclosure"])
    evidence = evidence.without("enclosure")
    if "angles" not in claim["target"]:
        return replace(_check_distance(centre, claim, evidence, holds, reach), subject=subject.object)
    other = GqspSubject(claim["target"], subject.bits)
    its_centre, its_reach = other.enclosed(evidence["target"])
    to_centre = Field(claim.value | {"target": its_centre.field.value}, claim.path)
    fact: CircleDistance = _check_distance(centre, to_centre, evidence.without("target"), holds, reach + its_reach)
    return replace(fact, subject=subject.object, target=other.object)


def _check_sum(subject: GqspSubject, claim: Field, evidence: Field, holds: bool) -> CircleDistance:
    """The moduli of the differences of the coefficients add up to at most the bound."""
    evidence.only("rule")["rule"].choice(["coefficients"])
    claim.only("on", "target", "upper")["on"].choice([CIRCLE.name])
    claim.require(holds, "a sum of coefficients refutes nothing")
    claim["target"].only("basis", "coefficients", "imaginary")["basis"].choice([CIRCLE.basis])
    target = Subject(claim["target"])
    upper = claim["upper"].rational()
    require(subject.tube.reach(*target.parts) <= upper, "coefficients", "the sum is too large")
    return CircleDistance(subject.object, target.exact_object, 0, upper)


RULES: dict[str, Callable[[GqspSubject, Field, Field, bool], Fact]] = {
    "coefficients": check_coefficients,
    "distance": check_distance,
    "maximum": check_maximum,
    "membership": check_class,
}
