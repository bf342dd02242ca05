"""The report on a claim about the user's input, whatever its subject and its domain."""

from dataclasses import replace

from certqsp.checker.language.facts import (
    Coefficients,
    Constructible,
    Fact,
    ForSome,
    Maximum,
    Membership,
    affirms,
    subject_of,
)
from certqsp.checker.language.terms import EntryOfPhases, GqspEntry, PhaseBox, Profile
from certqsp.checker.meaning.wording import THEOREM_CONDITIONS
from certqsp.report.angle_errors import lists_in, with_counterexample, with_widest
from certqsp.report.bounds import report_bound
from certqsp.report.coefficients import report_coefficients
from certqsp.report.content import Facts, Report
from certqsp.report.membership import report_membership
from certqsp.report.sup_norm import report_modulus


def report_claim(facts: Facts, where: str = "in the balls", cleared: int = 0) -> Report:
    """`where` says how a box of phases was read from the input. The proof holds z^cleared times the user's target."""
    fact = facts.all[0]
    if isinstance(subject_of(fact), Profile):
        from certqsp.report.tables import report_table

        return report_table(facts)
    if isinstance(fact, ForSome) and not affirms(fact):
        return with_counterexample(_report(fact.fact, facts, cleared), fact)
    if isinstance(fact, ForSome):
        return _opening(f"for some phases {where}, ", _report(fact.fact, facts, cleared))
    report = _report(fact, facts, cleared)
    match getattr(fact, "subject", None):
        case EntryOfPhases(PhaseBox()) if not isinstance(fact, Membership):
            report = _opening(f"for all phases {where}, ", report)
        case GqspEntry(radii=radii) as box if radii:
            report = _opening(f"for all {lists_in(box)}, ", report)
    if facts.field_degree is None:
        return report
    field = "the rationals" if facts.field_degree == 1 else f"a number field of degree {facts.field_degree}"
    return replace(report, notes=report.notes | {"arithmetic": f"exact, in {field}"})


def report_every_list(facts: Facts, cleared: int, is_widest: bool) -> Report:
    subject = getattr(facts.all[0], "subject", None)
    box = subject.phases if isinstance(subject, EntryOfPhases) else None
    where = lists_in(box).removeprefix("phases ") if isinstance(box, PhaseBox) else ""
    report = report_claim(facts, where, cleared)
    return with_widest(report, facts) if is_widest and affirms(facts.all[0]) else report


def report_unexplained_miss(facts: Facts, where: str) -> Report:
    report = report_claim(facts, where)
    assert report.witness is not None
    return _opening("the digits do not explain the miss: ", report)


def _opening(words: str, report: Report) -> Report:
    return replace(report, summary=words + report.summary)


def _report(fact: Fact, facts: Facts, cleared: int) -> Report:
    match fact:
        case Membership():
            return report_membership(facts)
        case Maximum():
            return report_modulus(fact, facts)
        case Coefficients():
            return report_coefficients(fact, facts)
        case Constructible():
            return _constructible(fact, facts)
    return report_bound(fact, facts, cleared)


def _constructible(fact: Constructible, facts: Facts) -> Report:
    matrix = facts.names[fact.matrix]
    summary = f"{matrix} is a sequence of length {fact.length}."
    if fact.failed:
        why = "; ".join(f"({name}) fails, that {THEOREM_CONDITIONS[name]}" for name in fact.failed)
        summary = f"{matrix} is not a sequence of length {fact.length}: {why}."
    degree = max((abs(k) for terms in fact.matrix.parts for k in terms), default=0)
    return Report(summary, degree=degree, extra={"failed": list(fact.failed)})
