"""Reports on distances on the unit circle."""

from dataclasses import replace

from gmpy2 import mpq

from certqsp.checker.language.facts import Distance, Maximum, NoApproximation
from certqsp.checker.language.formulas import has_branch_cut
from certqsp.checker.language.terms import Expression
from certqsp.checker.meaning.wording import shifted
from certqsp.errors import present
from certqsp.report.content import Facts, Report
from certqsp.report.figures import (
    CLAIMED_DIGITS,
    at,
    degree_of,
    enclosure,
    enclosure_text,
    exact,
    exact_polynomial,
    fraction,
    short,
    witness_at,
)

TARGET = "f"


def _branches(fact: Distance | NoApproximation) -> dict[str, str]:
    if isinstance(fact.target, Expression) and has_branch_cut(fact.target.tree):
        return {"branches": "each root, logarithm and inverse function takes its principal value"}
    return {}


def _given_target(fact: Distance, facts: Facts, cleared: int) -> tuple[str, dict[str, str]]:
    """The user's target with its power of z, and a note if the proof holds z^cleared times it."""
    name = facts.names[fact.target]
    if not cleared:
        return shifted(name, fact.shift), {}
    note = f"the proof holds {shifted(TARGET, cleared)} in place of {TARGET}, as that has no negative powers"
    return shifted(TARGET, fact.shift + cleared), {"stated": note}


def report_circle_distance(facts: Facts, cleared: int = 0) -> Report:
    fact = facts.first(Distance)
    p = facts.names[fact.subject]
    f, stated = _given_target(fact, facts, cleared)
    condition = f"|{p} - {f}| <= {short(fact.upper, CLAIMED_DIGITS)} on the unit circle"
    report = Report(f"{condition}.", stated | _branches(fact), degree=degree_of(fact.subject))
    if not fact.holds and fact.x is not None:
        summary = f"{at(fact.x)}, {p} is too far from {f}, which breaks {condition}."
        return replace(report, summary=summary, witness=witness_at(condition, fact.x))
    if fact.lower is None:
        return report
    summary = f"the largest distance from {p} to {f} on the unit circle is {enclosure_text(fact.lower, fact.upper)}."
    return replace(report, summary=summary, error=enclosure(fact.lower, fact.upper))


def report_circle_design(facts: Facts, cleared: int = 0) -> Report:
    member = facts.first(Maximum)
    distance = facts.first(Distance)
    assert member.is_member and distance.lower is not None
    p = exact_polynomial(member.subject)
    degree = degree_of(p) or 0
    name = facts.names[p]
    f, stated = _given_target(distance, facts, cleared)
    shift = distance.shift + cleared
    notes = {
        "error": enclosure_text(distance.lower, distance.upper),
        "maximum": f"the greatest |{name}| is {enclosure_text(member.lower, member.upper)}",
        "shift": str(shift),
        **stated,
        **_branches(distance),
    }
    floors = facts.of_kind(NoApproximation)
    for floor in floors:
        notes["best possible"] = f"above {exact(floor.error)} at any degree, as the target leaves the unit disc"
    notes["coefficients"] = f"{degree + 1} complex doubles (powers of z, ascending), in the proof and the JSON output"
    near = f"within {exact(distance.upper)} of {f} on the unit circle"
    if f == name:
        near = "is the target itself"
    return Report(
        f"{name}, of degree {degree}, is in the class circle and {near}.",
        notes,
        class_name=member.of.name,
        degree=degree,
        coefficients=tuple(fraction(p.real[k]) for k in range(degree + 1)),
        imaginary=tuple(fraction(p.imaginary[k] if p.imaginary else mpq(0)) for k in range(degree + 1)),
        basis="monomial",
        shift=shift,
        error=enclosure(distance.lower, distance.upper),
        maximum=enclosure(member.lower, member.upper),
        best_possible=fraction(floors[0].error) if floors else None,
    )


def report_leaves_disc(facts: Facts) -> Report:
    """The first fact is about the error that was asked for; a second may be about a larger one."""
    fact, *larger = facts.of_kind(NoApproximation)
    f = facts.names[fact.target]
    floor = larger[-1] if larger else fact
    summary = f"no member of circle is within {short(fact.error, CLAIMED_DIGITS)} of {f} times a power of z"
    summary += "".join(f", or even within {exact(other.error)}" for other in larger)
    return Report(
        f"{summary}: {at(present(floor.x))}, |{f}| is above {short(1 + floor.error, CLAIMED_DIGITS)}.",
        _branches(fact),
        class_name="circle",
        witness=witness_at(f"|{f}| <= 1", present(floor.x)),
        best_possible=fraction(floor.error),
    )
