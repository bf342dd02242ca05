"""Reports on the profile of a table of pulses."""

from dataclasses import replace

from certqsp.checker.language.facts import Distance, Extremes, Range
from certqsp.checker.language.terms import Profile
from certqsp.report.bounds import report_bound
from certqsp.report.content import Facts, Report


def typeset(symbol: str) -> str:
    """A measure's symbol, with the signs that the checker's plain text lacks."""
    return symbol.replace("^2", "²").replace("^-1 ", "†")


def profile_text(name: str, profile: Profile) -> str:
    measure = profile.measure
    return f"{name} is the {measure.words} {typeset(measure.symbol)}, and x is {profile.variation.variable}"


def report_profile(facts: Facts) -> Report:
    fact = facts.all[0]
    assert isinstance(fact, Range | Distance | Extremes) and isinstance(fact.subject, Profile)
    profile = fact.subject
    report = report_bound(facts)
    notes = {"entry": profile_text(facts.names[profile], profile)} | report.notes
    extra = report.extra | {"vary": profile.variation.name, "entry": profile.measure.name}
    return replace(report, notes=notes, extra=extra)
