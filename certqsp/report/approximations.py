"""Reports on a member that was built to be near a target."""

from dataclasses import replace
from fractions import Fraction

from flint import fmpq_poly

from certqsp.algebra.rationals import exact_text, to_fraction
from certqsp.checker.language.domains import intervals_of
from certqsp.checker.language.facts import Distance, Membership, NoApproximation, Range, Symmetry
from certqsp.checker.language.terms import BrokenLine
from certqsp.checker.meaning.wording import rivals, sentence
from certqsp.errors import present
from certqsp.model.conversions import from_checker
from certqsp.report.content import Facts, Report
from certqsp.report.figures import (
    degree_of,
    domain_text,
    enclosure,
    enclosure_text,
    exact,
    fraction,
    fractions,
    in_powers,
)
from certqsp.report.membership import report_membership
from certqsp.report.sentences import nearness, sameness_note, where_defined

LISTED_BELOW_DEGREE = 30
LONGEST_LINE = 200  # characters


def report_approximation(facts: Facts) -> Report:
    membership = facts.first(Membership)
    distance = facts.first(Distance)
    assert distance.lower is not None
    p = in_powers(membership.subject)
    report = report_membership(facts)
    degree = max(p.degree(), 0)
    if membership.holds:
        member = f"{facts.names[membership.subject]}, of degree {degree}, is in {membership.of.name}"
        report = replace(report, summary=f"{member} and {nearness(distance, facts.names)}.")
    notes = error_notes(facts, degree)
    report = replace(report, best_possible=best_possible(facts, degree))
    notes |= sameness_note(distance, facts.names)
    notes["coefficients"] = _coefficients_text(p)
    notes |= report.notes
    return replace(report, notes=notes, coefficients=fractions(p), error=enclosure(distance.lower, distance.upper))


def error_notes(facts: Facts, degree: int) -> dict[str, str]:
    """The error of a design of that degree on the line, and what its rivals cannot reach."""
    distance = facts.first(Distance)
    notes = {"error": enclosure_text(present(distance.lower), distance.upper) + where_defined(distance, facts.names)}
    for fact in facts.of_kind(NoApproximation):
        error = exact(fact.error)
        if fact.degree is None:
            notes["warning"] = f"no {rivals(fact)} has error {error} or less"
        elif fact.degree >= degree:
            notes["best possible"] = f"above {error}, for every {rivals(fact)}"
        elif fact.parity is not None:
            notes["least degree"] = f"no {rivals(fact)} has error {error} or less"
        elif fact.degree == degree - 1:
            notes["least degree"] = f"no member of {fact.of.name} of lower degree has error {error} or less"
    return notes


def best_possible(facts: Facts, degree: int) -> Fraction | None:
    """The greatest error that no rival of that degree is proved to reach."""
    bounds = (fact for fact in facts.of_kind(NoApproximation) if fact.degree is None or fact.degree >= degree)
    return max((fraction(fact.error) for fact in bounds), default=None)


def _coefficients_text(p: fmpq_poly) -> str:
    if p.degree() < LISTED_BELOW_DEGREE:
        text = ", ".join(map(exact_text, p.coeffs())) or "0"
        if len(text) <= LONGEST_LINE:
            return f"{text} (powers of x, ascending)"
    return f"{p.degree() + 1} exact numbers, in the proof and in the JSON output"


def report_by_the_paper(facts: Facts) -> Report:
    """After the member's own distance come those of Bernstein's polynomial and of the interpolant, if there are any."""
    report = report_approximation(facts)
    names = facts.names
    steps = [
        f"{names[fact.subject]}, of degree {degree_of(fact.subject)}, is {nearness(fact, names)}"
        for fact in facts.of_kind(Distance)[1:]
    ]
    if steps:
        peak = facts.of_kind(Range)[-2]  # the last says where the correction reaches that bound
        steps.append(f"{sentence(peak, names)}, for {names[peak.subject]} of degree {degree_of(peak.subject)}")
    return replace(report, notes=report.notes | {f"step {k}": text for k, text in enumerate(steps, 1)})


def report_step(facts: Facts) -> Report:
    """The target is called the step function, which it equals on the two plateaus."""
    report = report_approximation(facts)
    distance = facts.first(Distance)
    assert isinstance(distance.target, BrokenLine)
    if not facts.first(Membership).holds:
        return report
    member = f"{facts.names[distance.subject]}, of degree {report.degree}, is in {report.class_name}"
    near = f"within {exact(distance.upper)} of the step function on {domain_text(distance.on)}"
    return replace(report, summary=f"{member} and {near}.")


def report_monotone_step(facts: Facts) -> Report:
    """An increasing and symmetric polynomial has its largest error at the end of a plateau."""
    report = report_step(facts)
    distance = facts.first(Distance)
    shape = ", and ".join(sentence(fact, facts.names) for fact in (facts.first(Range), facts.first(Symmetry)))
    error = in_powers(distance.subject)(from_checker(present(intervals_of(distance.on)[0].high)))
    return replace(report, notes=report.notes | {"Lemma 3.1": shape}, extra={"exact_error": to_fraction(error)})
