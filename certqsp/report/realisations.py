"""Reports on the phases, or the gqsp angles, that were found for a polynomial."""

from dataclasses import replace
from typing import Any

from certqsp.checker.language.classes import BOUNDED
from certqsp.checker.language.domains import ZERO, Region
from certqsp.checker.language.facts import Distance, Maximum, Membership, Range
from certqsp.checker.language.terms import EntryOfPhases, GqspEntry
from certqsp.checker.meaning.names import Names
from certqsp.checker.meaning.wording import shifted
from certqsp.errors import argument
from certqsp.model.tools import HALF_TURNS
from certqsp.report.content import Enclosure, Facts, Report
from certqsp.report.figures import (
    ANGLE_PLACES,
    LONGEST_LISTING,
    angle_texts,
    degree_of,
    enclosure,
    enclosure_text,
    exact,
    fraction,
)
from certqsp.report.membership import with_order
from certqsp.report.sentences import calls_text, nearness

DOUBLE_CHARACTERS = 20  # about the length of a double's shortest text
MOST_ROTATIONS = 16  # whose angles are printed: nobody copies more by hand


def report_realisation(facts: Facts, texts: Any) -> Report:
    """The first fact is a membership, and the second the distance of the sequence that the proof writes as `texts`.

    Those are a list of phases, or three lists of angles. With irrational constants, the membership of `bounded` is the
    range from -1 to 1.
    """
    membership, distance, *_ = facts.all
    assert isinstance(membership, Membership | Maximum | Range) and isinstance(distance, Distance)
    entry, names = distance.subject, facts.names
    assert isinstance(entry, EntryOfPhases | GqspEntry)
    others = [fact for fact in facts.of_kind(Distance)[1:] if isinstance(fact.subject, type(entry))]
    to_targets = [fact for fact in others if fact.subject is entry]
    in_doubles = [fact for fact in others if fact.subject is not entry]
    p = names[membership.subject]
    of = BOUNDED if isinstance(membership, Range) else membership.of
    extra: dict[str, Any]
    if isinstance(entry, GqspEntry):
        noun, function, unit = "angle", "entry", entry.unit
        summary = f"{p} is in the class circle, and the entry {names[entry]} of these {entry.convention.name} angles is"
        summary += f" {_nearnesses([distance, *to_targets], names)} on the unit circle."
        notes = _angle_notes(texts, are_doubles=not in_doubles)
        extra = {"convention": entry.convention.name}
        if distance.on is not Region.CIRCLE:
            these = f"the entry {names[entry]} of these {entry.convention.name} angles"
            value = f"{shifted(names[entry], -distance.shift)}(z), at both z of the unit circle with x = (z + 1/z)/2"
            summary = f"{p} is bounded, and for {these}, {value}, is {nearness(distance, names)}."
            summary += f" It is {_nearnesses(to_targets, names)}." if to_targets else ""
            notes |= {"shift": str(distance.shift), "calls": calls_text(distance.shift)}
            extra["calls"] = 2 * distance.shift
    else:
        noun, function, unit = "phase", "response", entry.centre.unit
        convention = entry.centre.convention.name
        member = f"{p} is bounded" if of is BOUNDED else f"{p} is in {of.name}"
        these = f"this {convention} phase" if len(texts) == 1 else f"these {len(texts)} {convention} phases"
        summary = f"{member}, and the response {names[entry]} of {these} is {nearness(distance, names)}."
        summary += f" It is {_nearnesses(to_targets, names)}." if to_targets else ""
        notes = {"phases": _listing(texts, are_doubles=not in_doubles, is_whole=of is not BOUNDED)}
        extra = {"convention": convention, "entry": entry.entry.name}
    extra["unit"] = unit.name
    notes["unit"] = unit.words if in_doubles else f"{unit.words}; each {noun} is exactly a double"
    notes["error"] = _size(distance)
    if in_doubles:
        rounded = f"the {noun}s have the {function} {names[in_doubles[0].subject]}"
        notes["doubles"] = f"rounded to doubles, {rounded}, {_nearnesses(in_doubles, names)}"
    shift = distance.shift if isinstance(entry, GqspEntry) and distance.on is not Region.CIRCLE else None
    for fact in to_targets[:1]:
        f = names[fact.target]
        size = f"it is {_size(fact)}"
        if fact.on is Region.CIRCLE:
            shift, size = fact.shift, f"{shifted(f, fact.shift)} is {enclosure_text(fact.lower or ZERO, fact.upper)}"
        notes["target"] = f"{f} is the target of the input's proof; the distance to {size}"
        extra["target_error"] = _enclosure(fact)
        if fact.scale != 1:
            extra["scale"] = fraction(fact.scale)
    report = Report(
        summary,
        notes,
        class_name=of.name,
        degree=degree_of(membership.subject),
        error=_enclosure(distance),
        maximum=enclosure(membership.lower, membership.upper) if isinstance(membership, Maximum) else None,
        phases=texts,
        shift=shift,
        extra=extra,
    )
    return with_order(report, membership, facts) if isinstance(membership, Membership) else report


def report_multiples(facts: Facts, bits: int) -> Report:
    """The same for a sequence whose angles are multiples of 2π/2^bits radians."""
    entry = facts.first(Distance).subject
    assert isinstance(entry, EntryOfPhases | GqspEntry)
    if isinstance(entry, GqspEntry):
        unit, texts = entry.unit, tuple(map(angle_texts, entry.angles))
        report = report_realisation(facts, texts)
        listed = _angle_notes(texts, are_doubles=False)
    else:
        unit, row = entry.centre.unit, angle_texts(entry.centre.phases)
        report = report_realisation(facts, row)
        listed = {"phases": _listing(row, are_doubles=False, is_whole=False)}
    words = f"{unit.words}; each is a multiple of 2π/2^{bits} radians"
    if unit.name not in HALF_TURNS:
        words += f", which is shown to {ANGLE_PLACES} places; the proof is about the exact multiples"
    notes = {label: text for label, text in report.notes.items() if label not in ("theta", "phi", "lambda", "angles")}
    return replace(report, notes=notes | listed | {"unit": words}, extra=report.extra | {"bits": bits})


def _nearnesses(distances: list[Distance], names: Names) -> str:
    return " and ".join(nearness(fact, names) for fact in distances)


def _angle_notes(texts: tuple[tuple[str, ...], ...], *, are_doubles: bool) -> dict[str, str]:
    """A double is shown by the shortest text that a program reads as it."""
    count = len(texts[0])
    if count > MOST_ROTATIONS or 2 * count * max(map(len, texts[0])) > LONGEST_LISTING:
        where = f"in the proof and in the JSON output; {argument('save')} writes them to a file"
        return {"angles": f"3 lists of {count} numbers, {where}"}
    if are_doubles:
        texts = tuple(tuple(repr(float(text)) for text in row) for row in texts)
    return {name: ", ".join(row) for name, row in zip(("theta", "phi", "lambda"), texts)}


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
    return enclosure(distance.lower or ZERO, distance.upper)
