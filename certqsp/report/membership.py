"""Reports on membership in P, Q and their strict forms."""

from dataclasses import replace

from gmpy2 import mpq

from certqsp.checker.language.classes import ProbabilityClass
from certqsp.checker.language.facts import Membership, RootBetween, StepCount, Violation
from certqsp.checker.language.terms import EntryOfPhases
from certqsp.checker.meaning.wording import order_sentence
from certqsp.model.conversions import from_checker
from certqsp.report.content import Facts, Report, Witness
from certqsp.report.figures import POINT_DIGITS, at, degree_of, exact_polynomial, fraction, short
from certqsp.report.sentences import class_condition, value_text

_SIDES = {-1: "is below", 0: "equals", 1: "is above"}


def report_membership(facts: Facts) -> Report:
    fact = facts.first(Membership)
    p = facts.names[fact.subject]
    name = fact.of.name
    degree = degree_of(fact.subject)
    witness = None
    match fact.reason:
        case None if facts.field_degree and isinstance(fact.subject, EntryOfPhases):
            summary = f"{p} is in {name}."
        case None:
            length = "" if facts.field_degree else f" {_length(degree)}"
            summary = f"{p} is in {name}: it is the transition probability of a QSP sequence{length}."
        case StepCount(steps):
            verb = "is" if fact.holds else "is not"
            summary = f"{p} {verb} in {name}, as for every sequence of {steps} steps."
        case RootBetween(level, low, high):
            condition = class_condition(fact.of, low, level == 0, p)
            place = f"{p} touches {level} at an x near {short((low + high) / 2).removeprefix('about ')}"
            summary = f"{p} is not in {name}: {place}, but {name} needs {condition}."
            witness = Witness(condition, interval=(fraction(low), fraction(high)))
        case Violation(x, side, level) if facts.field_degree:
            condition = class_condition(fact.of, x, level == 0, p)
            finding = f"{at(x, POINT_DIGITS)}, {p}(x) {_SIDES[side]} {level}"
            summary = f"{p} is not in {name}: {finding}, but {name} needs {condition}."
            return Report(summary, class_name=name, witness=Witness(condition, fraction(x)))
        case Violation(x, side, level):
            value = exact_polynomial(fact.subject).real(x)
            condition = class_condition(fact.of, x, value <= 0, p)
            finding = value_text(p, from_checker(x), from_checker(value), from_checker(level))
            summary = f"{p} is not in {name}: {finding}, but {name} needs {condition}."
            if side != 0:
                summary += f" {_meaning(fact.of, x)}"
            witness = Witness(condition, fraction(x))
    return with_order(Report(summary, class_name=name, degree=degree, witness=witness), fact, facts)


def with_order(report: Report, fact: Membership, facts: Facts) -> Report:
    """The report, and how flat the member is at each end if the checker has established that."""
    if fact.order is None:
        return report
    note = {"order": order_sentence(fact.order, facts.names[fact.subject])}
    return replace(report, notes=report.notes | note, order=fact.order._asdict())


def _length(steps: int | None) -> str:
    if not steps:
        return "that does nothing"
    return "of 1 step" if steps == 1 else f"of {steps} steps"


def _meaning(of: ProbabilityClass, x: mpq) -> str:
    """Why the class has its condition at x."""
    if 0 < x < 1:
        return "A transition probability lies between 0 and 1."
    if x == 0:
        return "Without a signal rotation there is no transition."
    if x == 1:
        steps = "odd number of steps always" if of.parity else "even number of steps never"
        return f"At θ = π, an {steps} flips the qubit."
    return "That x is no physical signal, but every QSP sequence obeys the condition, so none has this response."
