"""Reports on the polynomials of the paper's lemmas."""

from dataclasses import replace

from gmpy2 import mpq

from certqsp.algebra.rationals import exact_text, round_down, round_up, to_fraction
from certqsp.checker.language.domains import intervals_of
from certqsp.checker.language.facts import Distance, Extreme, Extremes, Membership, Range, subject_of
from certqsp.checker.meaning.wording import sentence
from certqsp.errors import present
from certqsp.model.conversions import from_checker
from certqsp.report.content import Facts, Report
from certqsp.report.figures import enclosure, enclosure_text, fraction, fractions, in_powers
from certqsp.report.sentences import nearness

BAND_DIGITS = 12
RATIO_DIGITS = 6


def _built(facts: Facts, finding: str) -> Report:
    """The polynomial of the first fact, with every fact in the checker's words."""
    subject = present(subject_of(facts.all[0]))
    p = in_powers(subject)
    degree = max(p.degree(), 0)
    notes = {f"fact {k}": sentence(fact, facts.names) for k, fact in enumerate(facts.all, 1)}
    summary = f"{facts.names[subject]}, of degree {degree}, {finding}."
    return Report(summary, notes, degree=degree, coefficients=fractions(p))


def report_properties(facts: Facts) -> Report:
    return _built(facts, f"has the {len(facts.all)} properties listed")


def report_class(facts: Facts) -> Report:
    fact = facts.first(Membership)
    verb = "is" if fact.holds else "is not"
    return replace(_built(facts, f"{verb} in {fact.of.name}"), class_name=fact.of.name)


def report_nearness(facts: Facts) -> Report:
    fact = facts.first(Distance)
    assert fact.lower is not None
    report = _built(facts, f"is {nearness(fact, facts.names)}")
    return replace(report, error=enclosure(fact.lower, fact.upper))


def report_correction(facts: Facts) -> Report:
    """The last two facts say that the peak is a bound, and that it is reached."""
    peak = present(facts.of_kind(Range)[-1].bounds.high)
    return replace(report_properties(facts), extra={"peak": fraction(peak)})


def report_step_error(facts: Facts) -> Report:
    """The second fact says that a constant is at least the upper end of the error."""
    distance = facts.first(Distance)
    bound = facts.first(Range)
    assert distance.lower is not None and bound.holds and present(bound.bounds.low) >= distance.upper
    size = enclosure_text(distance.lower, distance.upper)
    report = _built(facts, f"has an error {size}, within the bound {facts.names[bound.subject]}")
    assert isinstance(distance.x, mpq)
    error = in_powers(distance.subject)(from_checker(distance.x))
    return replace(report, error=enclosure(distance.lower, distance.upper), extra={"exact_error": to_fraction(error)})


def report_zeros(facts: Facts) -> Report:
    zeros = [fraction(present(point.low)) for point in intervals_of(facts.first(Range).on)]
    return replace(report_class(facts), extra={"zeros": zeros})


def _peaks(facts: Facts) -> list[Extreme]:
    return [fact.maximum for fact in facts.of_kind(Extremes) if fact.maximum is not None]


def _with_peaks(facts: Facts, finding: str) -> Report:
    heights = [enclosure(peak.lower, peak.upper) for peak in _peaks(facts)]
    return replace(_built(facts, finding), extra={"peaks": heights})


def report_peaks(facts: Facts) -> Report:
    return _with_peaks(facts, f"has its {len(_peaks(facts))} peaks enclosed")


def report_band(facts: Facts) -> Report:
    low = round_down(from_checker(min(peak.lower for peak in _peaks(facts))), BAND_DIGITS)
    high = round_up(from_checker(max(peak.upper for peak in _peaks(facts))), BAND_DIGITS)
    return _with_peaks(facts, f"has all its peaks between {exact_text(low)} and {exact_text(high)}")


def report_ratio(facts: Facts) -> Report:
    ratio = max(peak.lower for peak in _peaks(facts)) / min(peak.upper for peak in _peaks(facts))
    least = exact_text(round_down(from_checker(ratio - 1), RATIO_DIGITS) + 1)
    return _with_peaks(facts, f"has its highest peak at least {least} times its lowest")


def report_peak_bounds(facts: Facts) -> Report:
    """For each peak, an upper bound that holds and one that does not."""
    lows = [fraction(present(fact.bounds.high)) for fact in facts.of_kind(Range) if not fact.holds]
    highs = [fraction(present(fact.bounds.high)) for fact in facts.of_kind(Range) if fact.holds]
    report = _built(facts, "has every peak strictly between the bounds listed")
    return replace(report, extra={"bounds": list(zip(lows, highs, strict=True))})
