"""Reports on lists of phases, and on Theorem 1.3."""

from dataclasses import replace

from certqsp.algebra.rationals import decimal_text
from certqsp.checker.language.facts import Coefficients, Constructible, Distance, Extremes, ForSome, Range
from certqsp.checker.language.terms import EntryOfPhases, PhaseBox
from certqsp.checker.meaning.wording import THEOREM_CONDITIONS
from certqsp.model.conversions import from_checker
from certqsp.report.bounds import report_on
from certqsp.report.content import Facts, Report
from certqsp.report.figures import (
    degree_of,
    exact,
    fraction,
    listing,
)


def report_phase_bound(facts: Facts, where: str = "in the balls") -> Report:
    """`where` says how a box of phases was read from the input."""
    fact = facts.all[0]
    if isinstance(fact, ForSome):
        report = report_on(fact.fact, facts)
        return replace(report, summary=f"for some phases {where}, {report.summary}")
    report = report_on(fact, facts)
    assert isinstance(fact, Range | Distance | Extremes) and isinstance(fact.subject, EntryOfPhases)
    if isinstance(fact.subject.phases, PhaseBox):
        return replace(report, summary=f"for all phases {where}, {report.summary}")
    return report


def report_unexplained_miss(facts: Facts, where: str) -> Report:
    report = report_phase_bound(facts, where)
    assert report.witness is not None
    return replace(report, summary=f"the digits do not explain the miss: {report.summary}")


def report_response(facts: Facts) -> Report:
    fact = facts.first(Coefficients)
    assert isinstance(fact.subject, EntryOfPhases)
    degree = degree_of(fact.subject) or 0
    coefficients = [fact.centre.real[k] for k in range(degree + 1)]
    p = facts.names[fact.subject]
    summary = f"{p} has these {fact.basis} coefficients, in ascending order, each within {exact(fact.radius)}."
    if isinstance(fact.subject.phases, PhaseBox):
        summary = f"for all phases in the balls, {summary}"
    return Report(
        summary,
        {"coefficients": listing([decimal_text(from_checker(c)) for c in coefficients])},
        degree=degree,
        coefficients=tuple(map(fraction, coefficients)),
        radius=fraction(fact.radius),
        extra={"basis": fact.basis},
    )


def report_constructible(facts: Facts) -> Report:
    fact = facts.first(Constructible)
    matrix = facts.names[fact.matrix]
    summary = f"{matrix} is a sequence of length {fact.length}."
    if fact.failed:
        why = "; ".join(f"({name}) fails, that {THEOREM_CONDITIONS[name]}" for name in fact.failed)
        summary = f"{matrix} is not a sequence of length {fact.length}: {why}."
    degree = max((abs(k) for terms in fact.matrix.parts for k in terms), default=0)
    return Report(summary, degree=degree, extra={"failed": list(fact.failed)})
