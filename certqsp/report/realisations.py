"""Reports on phases that were found for a polynomial."""

from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from certqsp.checker.language.classes import BOUNDED
from certqsp.checker.language.facts import Distance, Maximum, Membership, Range
from certqsp.checker.language.terms import EntryOfPhases
from certqsp.errors import argument
from certqsp.report.content import Enclosure, Facts, Report
from certqsp.report.figures import LONGEST_LISTING, degree_of, enclosure, enclosure_text, exact
from certqsp.report.membership import with_order
from certqsp.report.sentences import nearness

DOUBLE_CHARACTERS = 20  # about the length of a double's shortest text


def report_realisation(facts: Facts, texts: tuple[str, ...]) -> Report:
    """The first fact is a membership, and the second the distance of the phases that the proof writes as `texts`.

    With irrational constants, the membership of `bounded` is the range from -1 to 1.
    """
    membership, distance, *others = facts.all
    assert isinstance(membership, Membership | Maximum | Range) and isinstance(distance, Distance)
    assert isinstance(distance.subject, EntryOfPhases)
    sequence = distance.subject.centre
    names = facts.names
    p = names[membership.subject]
    class_name = BOUNDED.name if isinstance(membership, Range) else membership.of.name
    member = f"{p} is in {class_name}" if isinstance(membership, Membership) else f"{p} is {class_name}"
    these = f"these {len(texts)} {sequence.convention.name} phases"
    if len(texts) == 1:
        these = f"this {sequence.convention.name} phase"
    summary = f"{member}, and the response {names[distance.subject]} of {these} is {nearness(distance, names)}."

    of_phases = [fact for fact in others if isinstance(fact, Distance) and isinstance(fact.subject, EntryOfPhases)]
    to_targets = [fact for fact in of_phases if fact.subject is distance.subject]
    in_doubles = [fact for fact in of_phases if fact.subject is not distance.subject]
    notes = {
        "phases": _listing(texts, are_doubles=not in_doubles, is_whole=isinstance(membership, Membership)),
        "unit": sequence.unit.words,
        "error": _size(distance),
    }
    if in_doubles:
        bounds = " and ".join(nearness(fact, names) for fact in in_doubles)
        notes["doubles"] = f"rounded to doubles, the phases have the response {names[in_doubles[0].subject]}, {bounds}"
    else:
        notes["unit"] += "; each phase is exactly a double"
    extra: dict[str, Any] = {
        "convention": sequence.convention.name,
        "entry": distance.subject.entry.name,
        "unit": sequence.unit.name,
    }
    if to_targets:
        summary += f" It is {' and '.join(nearness(fact, names) for fact in to_targets)}."
        f = names[to_targets[0].target]
        notes["target"] = f"{f} is the target of the input's proof; the distance to it is {_size(to_targets[0])}"
        extra["target_error"] = _enclosure(to_targets[0])
    report = Report(
        summary,
        notes,
        class_name=class_name,
        degree=degree_of(membership.subject),
        error=_enclosure(distance),
        phases=texts,
        extra=extra,
    )
    if isinstance(membership, Membership):
        return with_order(report, membership, facts)
    if isinstance(membership, Range):
        return report
    return replace(report, maximum=enclosure(membership.lower, membership.upper))


def _listing(texts: tuple[str, ...], *, are_doubles: bool, is_whole: bool) -> str:
    """A double is shown by the shortest text that a program reads as it."""
    width = DOUBLE_CHARACTERS if are_doubles else len(texts[0])
    if not is_whole and len(texts) * width > LONGEST_LISTING:
        return f"{len(texts)} numbers, in the proof and in the JSON output; {argument('save')} writes them to a file"
    return ", ".join(repr(float(text)) for text in texts) if are_doubles else ", ".join(texts)


def _size(distance: Distance) -> str:
    if distance.lower is None:
        return f"at most {exact(distance.upper)}"
    return enclosure_text(distance.lower, distance.upper)


def _enclosure(distance: Distance) -> Enclosure:
    return enclosure(distance.lower or mpq(0), distance.upper)
