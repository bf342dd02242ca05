"""Reports on one function: a range, its extremes, or its distance from a target."""

from dataclasses import replace
from math import inf

from gmpy2 import mpq

from certqsp.checker.core.fields import Interval
from certqsp.checker.language.domains import Region, real_point
from certqsp.checker.language.facts import Distance, Extreme, Extremes, Fact, Range
from certqsp.checker.language.terms import ExactPolynomial, SquaredNorm
from certqsp.checker.meaning.names import Names
from certqsp.errors import present
from certqsp.model.conversions import from_checker
from certqsp.report.content import Enclosure, Facts, Report
from certqsp.report.figures import (
    CLAIMED_DIGITS,
    at,
    degree_of,
    domain_text,
    enclosure,
    enclosure_text,
    exact,
    fraction,
    short,
    witness_at,
)
from certqsp.report.judgements import error_formula, is_plain
from certqsp.report.sentences import given_target, inequality, sameness_note, value_text, where_defined


def report_bound(fact: Fact, facts: Facts, cleared: int = 0) -> Report:
    if isinstance(fact, Extremes):
        return _extremes(fact, facts.names)
    if isinstance(fact, Range):
        return _range(fact, facts.names)
    assert isinstance(fact, Distance), "a bound is a range, a distance or the extremes"
    if isinstance(fact.subject, SquaredNorm):
        return _complement(fact, fact.subject, facts)
    return _on_circle(fact, facts.names, cleared) if fact.on is Region.CIRCLE else _distance(fact, facts)


def _range(fact: Range, names: Names) -> Report:
    p = names[fact.subject]
    degree = degree_of(fact.subject)
    condition = inequality(fact, p, names)
    if fact.holds:
        return Report(f"{condition}.", degree=degree)
    x = present(fact.x)
    summary = f"{condition} fails {at(x)}."
    if isinstance(fact.subject, ExactPolynomial):
        below, above = fact.subject.real.near(real_point(x))
        value = (below + above) / 2
        low, high = fact.bounds
        is_low = low is not None and value < low
        broken = Interval(low, None) if is_low else Interval(None, high)
        condition = inequality(replace(fact, bounds=broken), p, names)
        finding = value_text(
            p, from_checker(real_point(x)), from_checker(value), from_checker(present(low if is_low else high))
        )
        summary = f"{finding}, which breaks {condition}."
    return Report(summary, degree=degree, witness=witness_at(condition, x))


def _extremes(fact: Extremes, names: Names) -> Report:
    minimum, minimum_text = _extreme(fact.minimum, -inf)
    maximum, maximum_text = _extreme(fact.maximum, inf)
    return Report(
        f"the extremes of {names[fact.subject]} on {domain_text(fact.on)} are enclosed.",
        {"minimum": minimum_text, "maximum": maximum_text},
        degree=degree_of(fact.subject),
        minimum=minimum,
        maximum=maximum,
    )


def _extreme(extreme: Extreme | None, infinity: float) -> tuple[Enclosure, str]:
    if extreme is None:
        return Enclosure(infinity, infinity), f"{infinity} (unbounded)"
    text = f"{enclosure_text(extreme.lower, extreme.upper)}, {at(extreme.x)}"
    return enclosure(extreme.lower, extreme.upper), text


def _distance(fact: Distance, facts: Facts) -> Report:
    condition = inequality(fact, facts.names[fact.subject], facts.names)
    report = Report(f"{condition}.", degree=degree_of(fact.subject))
    if not fact.holds:
        x = present(fact.x)
        report = replace(
            report,
            summary=f"{condition}{'' if is_plain(fact) else ','} fails {at(x)}.",
            witness=witness_at(condition, x),
        )
    elif fact.upper == 0 and facts.field_degree and is_plain(fact):
        p, f = facts.names[fact.subject], facts.names[fact.target]
        report = replace(report, summary=f"{p}(x) = {f}(x) exactly on {domain_text(fact.on)}.")
    for found in [fact, *facts.of_kind(Distance)]:
        if found.lower is not None and isinstance(found.x, mpq):
            text = f"{enclosure_text(found.lower, found.upper)}, {at(found.x)}"
            notes = {"error": text + where_defined(found, facts.names)} | sameness_note(found, facts.names)
            error = enclosure(found.lower, found.upper)
            return replace(report, notes=notes, error=error, extra={"at": fraction(found.x)})
    return report


def _on_circle(fact: Distance, names: Names, cleared: int) -> Report:
    p = names[fact.subject]
    f, notes = given_target(fact, names, cleared)
    condition = f"|{p} - {f}| <= {short(fact.upper, CLAIMED_DIGITS)} on the unit circle"
    report = Report(f"{condition}.", notes, degree=degree_of(fact.subject))
    if not fact.holds:
        z = present(fact.x)
        summary = f"{at(z)}, {p} is too far from {f}, which breaks {condition}."
        return replace(report, summary=summary, witness=witness_at(condition, z))
    if fact.lower is None:
        return report
    summary = f"the largest distance from {p} to {f} on the unit circle is {enclosure_text(fact.lower, fact.upper)}."
    return replace(report, summary=summary, error=enclosure(fact.lower, fact.upper))


def _complement(fact: Distance, norm: SquaredNorm, facts: Facts) -> Report:
    defect = error_formula(fact, facts.names.__getitem__)
    upper = short(fact.upper, CLAIMED_DIGITS) if fact.lower is None else exact(fact.upper)
    condition = f"{defect} <= {upper} on the unit circle"
    report = Report(f"{condition}.", degree=degree_of(norm.of))
    if not fact.holds:
        z = present(fact.x)
        report = replace(report, summary=f"{condition} fails {at(z)}.", witness=witness_at(condition, z))
    for found in facts.of_kind(Distance):
        if found.lower is not None:
            notes = {"error": f"{enclosure_text(found.lower, found.upper)}, {at(present(found.x))}"}
            return replace(report, notes=notes, error=enclosure(found.lower, found.upper))
    return report


def report_bracketed_extremes(facts: Facts) -> Report:
    """From a range that holds, and a lower and an upper bound that do not."""
    whole, raised, lowered = facts.of_kind(Range)
    assert whole.holds and not raised.holds and not lowered.holds
    minimum = present(whole.bounds.low), present(raised.bounds.low)
    maximum = present(lowered.bounds.high), present(whole.bounds.high)
    return Report(
        f"the extremes of {facts.names[whole.subject]} on {domain_text(whole.on)} are enclosed.",
        {"minimum": enclosure_text(*minimum), "maximum": enclosure_text(*maximum)},
        minimum=enclosure(*minimum),
        maximum=enclosure(*maximum),
    )
