"""The facts of a confirmed proof, each with its evidence. What is shown as proved comes from the facts alone."""

from collections.abc import Iterator
from typing import NamedTuple

from gmpy2 import mpq

from certqsp.checker.core.fields import Field
from certqsp.checker.core.polynomial import Chebyshev, Polynomial, Powers, Shifted
from certqsp.checker.language.conditions import Conditions, of_range
from certqsp.checker.language.domains import Region
from certqsp.checker.language.facts import (
    Assuming,
    Fact,
    ForEvery,
    ForNone,
    ForSome,
    Membership,
    NoApproximation,
    NoTable,
    Range,
    RootBetween,
    Violation,
    affirms,
)
from certqsp.checker.language.polynomials import read_coefficients
from certqsp.checker.language.terms import Box, Derivative, ExactPolynomial, Function, Object
from certqsp.checker.meaning import wording
from certqsp.checker.meaning.confirmed import Confirmed
from certqsp.checker.meaning.names import Names
from certqsp.checker.records import Record
from certqsp.report.judgements import point_of

EXACT_BITS = 2048  # a heuristic: a proof over a number field names no precision, and may refute a claim by a hair
_BASES = {Powers: "monomial", Chebyshev: "chebyshev", Shifted: "shifted-chebyshev"}


class Listing(NamedTuple):
    basis: str
    coefficients: list[mpq]


def series_of(p: Polynomial) -> Listing:
    return Listing(_BASES[type(p)], [p[k] for k in range(p.degree + 1)])


class Section(Record):
    """What one claim establishes, without the claims under its `also`."""

    fact: Fact
    evidence: Field
    names: Names
    introduced: list[Object]
    """The objects that this fact is the first to mention."""
    label: str
    """Its place in the file: 1.2 is the second claim under the first."""
    kind: str
    """The file's word for the claim, for messages."""
    bits: int
    """The precision that its evidence asks for, or 0."""
    in_bernstein: dict[str, Listing]
    """By name, the polynomials that the file writes in that basis. A fact holds them in powers of x."""

    @property
    def sentence(self) -> str:
        return wording.sentence(self.fact, self.names)

    @property
    def core(self) -> Fact:
        """The fact without its quantifier and its hypotheses. Alone, it is not what was proved."""
        fact = self.fact
        while isinstance(fact, ForSome | Assuming):
            fact = fact.fact
        return fact.condition if isinstance(fact, ForEvery | ForNone) else fact

    @property
    def subject(self) -> Function | Box | None:
        """None if the fact is about no one polynomial."""
        return getattr(self.core, "subject", None)

    @property
    def is_refutation(self) -> bool:
        return isinstance(self.fact, ForNone) or not (
            isinstance(self.core, NoApproximation | NoTable) or affirms(self.core)
        )

    @property
    def failing_points(self) -> list[mpq]:
        """Where a refutation looks on the line: for a root, the middle of its interval; for a sum, all its points."""
        if not self.is_refutation:
            return []
        match self.core:
            case Membership(reason=Violation(x)):
                return [x]
            case Membership(reason=RootBetween(_, low, high)):
                return [(low + high) / 2]
        if (point := point_of(self.core)) and isinstance(point.x, mpq):
            return [point.x]
        return [x.rational() for x in self.evidence["points"].entries()] if "points" in self.evidence else []

    @property
    def is_on_circle(self) -> bool:
        return getattr(self.core, "on", None) is Region.CIRCLE

    @property
    def conditions(self) -> Conditions | None:
        """The bounds that a range, or a class of probabilities, puts on each region."""
        match self.core:
            case Range(on=list() as on, bounds=bounds):
                return of_range(on, bounds)
            case Membership(of=of):
                return of.conditions
        return None

    def as_written(self, p: ExactPolynomial) -> Listing:
        """The real part, in the basis of the file."""
        return self.in_bernstein.get(self.names[p]) or series_of(p.real)


class Outline(NamedTuple):
    parts: list[Section]
    about: dict[str, str]
    """The file's own name and source, which nothing has checked."""


class _Place(NamedTuple):
    label: str
    claim: Field
    evidence: Field
    bits: int


def outline(proof: object, confirmed: Confirmed) -> Outline:
    """`confirmed` is the checker's answer for this parsed proof."""
    top = Field(proof, "proof")
    names = Names(confirmed.facts)
    places = _places("1", top["claim"], top["evidence"], 0)
    in_bernstein: dict[str, Listing] = {}
    parts = []
    for fact, introduced, place in zip(confirmed.facts, names.introduced, places, strict=True):
        evidence = place.evidence.without("also")
        part = Section(
            fact, evidence, names, introduced, place.label, place.claim["kind"].value, place.bits, in_bernstein
        )
        in_bernstein.update(_bernstein_forms(part, place.claim))
        parts.append(part)
    return Outline(parts, top["about"].value if "about" in top else {})


def _places(label: str, claim: Field, evidence: Field, bits: int) -> Iterator[_Place]:
    """The claims in the order of the file, which is that of the facts."""
    if "bits" in evidence:
        bits = max(bits, evidence["bits"].value)
    if "field" in evidence:
        bits = max(bits, EXACT_BITS)
    yield _Place(label, claim, evidence, bits)
    if "also" in claim:
        others = zip(claim["also"].entries(), evidence["also"].entries())
        for k, (other, its_evidence) in enumerate(others, 1):
            yield from _places(f"{label}.{k}", other, its_evidence, bits)


def _bernstein_forms(part: Section, claim: Field) -> Iterator[tuple[str, Listing]]:
    subject = part.subject.of if isinstance(part.subject, Derivative) else part.subject
    subject_key = "member" if "member" in claim else "polynomial"
    for key, item in ((subject_key, subject), ("target", getattr(part.core, "target", None))):
        is_real = isinstance(item, ExactPolynomial) and item.imaginary is None
        if item is not None and is_real and key in claim and claim[key].value.get("basis") == "bernstein":
            yield part.names[item], Listing("bernstein", read_coefficients(claim[key]["coefficients"]))
