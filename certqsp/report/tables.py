"""The report on a table of pulses: its infidelity, the errors at which it fails, and the widest range."""

from dataclasses import replace
from fractions import Fraction
from math import inf

from gmpy2 import mpq

from certqsp.checker.language.domains import Rectangle, intervals_of
from certqsp.checker.language.facts import Extremes, Fact, ForSome, Range, affirms
from certqsp.checker.language.terms import Profile
from certqsp.errors import present
from certqsp.report.angle_errors import LONGEST_SHOWN, UNIT_WORDS, width_text
from certqsp.report.bounds import report_bound
from certqsp.report.content import Enclosure, Facts, Report
from certqsp.report.figures import angle_texts, enclosure, enclosure_text, fraction

NEARLY_ONE = 1 - mpq(1, 10**15)  # an infidelity gets no more nines than this
WIDTH_WORDS = {"amplitude": "an amplitude error", "detuning": "a detuning", "angle_error": "an error in the phases"}


def report_table(facts: Facts, widest: str | None = None) -> Report:
    """`widest` names the option that was "max"."""
    first = facts.all[0]
    profile = _profile(first)
    report = report_bound(_core(first), facts)
    extra = {"vary": profile.variation.name, "entry": profile.measure.name}
    report = replace(report, extra=report.extra | extra)
    if report.witness is not None and report.witness.x is not None:
        x, variation = report.witness.x, profile.variation
        witness = replace(report.witness, amplitude=variation.amplitude * x, detuning=variation.detuning * x)
        report = replace(report, witness=witness)
    if profile.radii:
        report = _for_all_phases(report, first, profile)
    if widest is not None and affirms(first):
        return _with_widest(report, facts, widest)
    return _with_infidelity(report, facts, profile)


def _core(fact: Fact) -> Fact:
    return fact.fact if isinstance(fact, ForSome) else fact


def _subject(fact: Fact) -> object:
    return fact.box if isinstance(fact, ForSome) else getattr(fact, "subject", None)


def _profile(fact: Fact) -> Profile:
    profile = _subject(fact)
    assert isinstance(profile, Profile)
    return profile


def _for_all_phases(report: Report, fact: Fact, box: Profile) -> Report:
    phases = f"phases within {width_text(max(box.radii))} {UNIT_WORDS[box.table.phase_unit.name]} of those given"
    if not isinstance(fact, ForSome):
        return replace(report, summary=f"for all {phases}, {report.summary}")
    moved = angle_texts(_profile(fact.fact).table.phases)
    listing = ", ".join(moved)
    if len(listing) > LONGEST_SHOWN:
        listing = "in the proof, and in the JSON output as the witness's phases"
    return replace(
        report,
        summary=f"not all {phases} pass: for one such list, {report.summary}",
        witness=replace(present(report.witness), phases=moved),
        notes={"that list": listing} | report.notes,
    )


def _with_infidelity(report: Report, facts: Facts, profile: Profile) -> Report:
    """From the extremes; or for all phases, from bounds that hold and bounds that some phases break."""
    on = getattr(_core(facts.all[0]), "on", None)
    lowers, uppers = [mpq(0)], []
    for fact in facts.all:
        match _core(fact) if _subject(fact) == profile else None:
            case Extremes(on=own, minimum=minimum) if own == on and minimum is not None:
                lowers.append(1 - minimum.upper)
                uppers.append(1 - minimum.lower)
            case Range(on=own, bounds=(mpq() as level, _)) as bound if own == on and profile.radii:
                uppers += [1 - level] if bound.holds else []
                lowers += [1 - level] if bound.side < 0 else []
    if not uppers:
        return report
    lower, upper = min(max(lowers), NEARLY_ONE), min(uppers)
    what = "the greatest 1 - p, over all those phases" if profile.radii else "the greatest 1 - p"
    notes = report.notes | {"infidelity": f"{enclosure_text(lower, upper)} ({what})"}
    return replace(report, infidelity=enclosure(lower, upper), notes=notes)


def _half_width(fact: Fact, option: str) -> mpq:
    if option == "angle_error":
        return max(_profile(fact).radii)
    core = _core(fact)
    assert isinstance(core, Range)
    side = getattr(core.on, option) if isinstance(core.on, Rectangle) else intervals_of(core.on)[0]
    return present(side.high)


def _with_widest(report: Report, facts: Facts, option: str) -> Report:
    """The first fact holds at one half-width. A refutation at a greater one may follow."""
    lower = _half_width(facts.all[0], option)
    upper: Fraction | float = inf
    ending = "; no failure was found at any half-width"
    for fact in facts.all[1:]:
        assert not affirms(fact)
        upper, ending = (
            fraction(_half_width(fact, option)),
            f", and refuted at ±{width_text(_half_width(fact, option))}",
        )
    notes = {"widest": f"proved for {WIDTH_WORDS[option]} of ±{width_text(lower)}{ending}"}
    return replace(report, widest=Enclosure(fraction(lower), upper), notes=notes | report.notes)
