"""What a report adds for every list of angles near a given one, or for the one among them that fails."""

from dataclasses import replace
from fractions import Fraction
from math import inf

from gmpy2 import mpq

from certqsp.checker.language.facts import ForSome, subject_of
from certqsp.checker.language.terms import EntryOfPhases, GqspEntry, PhaseBox, PhaseList
from certqsp.errors import present
from certqsp.report.content import Enclosure, Facts, Report
from certqsp.report.figures import angle_texts, exact, fraction

LONGEST_SHOWN = 400  # characters of a list
PLAIN_FROM = mpq(1, 1000)
UNIT_WORDS = {"radians": "radians", "degrees": "degrees", "pi": "π", "rz": "radians of RZ"}


def _radii(box: object) -> list[mpq]:
    assert isinstance(box, PhaseBox | GqspEntry)
    return list(box.radii if isinstance(box, PhaseBox) else sum(box.radii, ()))


def width_text(width: mpq) -> str:
    """1.1, not 11/10."""
    is_short_decimal = width >= PLAIN_FROM and (width * 10**12).denominator == 1
    return angle_texts([width])[0] if is_short_decimal else exact(width)


def lists_in(box: PhaseBox | GqspEntry) -> str:
    """As in "all phases within 0.01 radians of those given"."""
    noun, unit = ("phases", box.centre.unit) if isinstance(box, PhaseBox) else ("angles", box.unit)
    radii = set(_radii(box))
    if len(radii if isinstance(box, PhaseBox) else radii - {0}) > 1:
        return f"{noun} in the balls"
    return f"{noun} within {width_text(max(radii))} {UNIT_WORDS[unit.name]} of those given"


def with_counterexample(report: Report, fact: ForSome) -> Report:
    """The report is on the claim that fails for the fact's member."""
    box, member = fact.box, fact.member
    assert isinstance(box, PhaseBox | GqspEntry) and isinstance(member, PhaseList | GqspEntry)
    rows = tuple(map(angle_texts, [member.phases] if isinstance(member, PhaseList) else member.angles))
    listing = "; ".join(", ".join(row) for row in rows)
    if len(listing) > LONGEST_SHOWN:
        listing = "in the proof, and in the JSON output as the witness's phases"
    witness = replace(present(report.witness), phases=rows[0] if isinstance(member, PhaseList) else rows)
    summary = f"not all {lists_in(box)} pass: for one such list, {report.summary}"
    return replace(report, summary=summary, witness=witness, notes={"that list": listing} | report.notes)


def with_widest(report: Report, facts: Facts) -> Report:
    """The first fact is about every list within one half-width. A counterexample within a greater one may follow."""
    subject = subject_of(facts.all[0])
    lower = max(_radii(subject.phases if isinstance(subject, EntryOfPhases) else subject))
    upper: Fraction | float = inf
    text = f"proved at {width_text(lower)}; no list was found that fails at any half-width"
    for fact in facts.of_kind(ForSome):
        radius = max(_radii(fact.box))
        upper, text = fraction(radius), f"proved at {width_text(lower)}, and refuted at {width_text(radius)}"
    return replace(report, widest=Enclosure(fraction(lower), upper), notes={"widest": text} | report.notes)
