"""Reports on the angles of generalised QSP."""

from dataclasses import replace

from gmpy2 import mpq

from certqsp.checker.language.classes import CIRCLE
from certqsp.checker.language.facts import Distance, Maximum
from certqsp.checker.language.terms import GqspEntry
from certqsp.checker.meaning.wording import shifted
from certqsp.errors import argument
from certqsp.report.content import Facts, Report
from certqsp.report.figures import LONGEST_LISTING, degree_of, enclosure, enclosure_text, exact

MOST_ROTATIONS = 16  # whose angles are printed: nobody copies more by hand


def report_realisation(facts: Facts, texts: tuple[tuple[str, ...], ...]) -> Report:
    """The first fact is a membership, and the second the distance of the angles that the proof writes as `texts`."""
    membership = facts.first(Maximum)
    distance, *others = facts.of_kind(Distance)
    entry = distance.subject
    assert membership.is_member and isinstance(entry, GqspEntry)
    to_targets = [fact for fact in others if fact.subject is entry]
    in_doubles = [fact for fact in others if fact.subject is not entry]

    def nearness(fact: Distance) -> str:
        return f"within {exact(fact.upper)} of {shifted(facts.names[fact.target], fact.shift)}"

    summary = (
        f"{facts.names[membership.subject]} is in the class circle, and the entry {facts.names[entry]} of these"
        f" {entry.convention.name} angles is {' and '.join(map(nearness, [distance, *to_targets]))} on the unit circle."
    )
    notes = _angle_notes(texts, are_doubles=not in_doubles)
    notes["unit"] = entry.unit.words if in_doubles else f"{entry.unit.words}; each angle is exactly a double"
    notes["error"] = f"at most {exact(distance.upper)}"
    if in_doubles:
        bounds = " and ".join(map(nearness, in_doubles))
        notes["doubles"] = (
            f"rounded to doubles, the angles have the entry {facts.names[in_doubles[0].subject]}, {bounds}"
        )
    report = Report(
        summary,
        notes,
        class_name=CIRCLE.name,
        degree=degree_of(membership.subject),
        error=enclosure(mpq(0), distance.upper),
        maximum=enclosure(membership.lower, membership.upper),
        phases=texts,
        extra={"convention": entry.convention.name, "unit": entry.unit.name},
    )
    return _with_target(report, to_targets[0], facts) if to_targets else report


def _angle_notes(texts: tuple[tuple[str, ...], ...], *, are_doubles: bool) -> dict[str, str]:
    """A double is shown by the shortest text that a program reads as it."""
    count = len(texts[0])
    if count > MOST_ROTATIONS or 2 * count * max(map(len, texts[0])) > LONGEST_LISTING:
        where = f"in the proof and in the JSON output; {argument('save')} writes them to a file"
        return {"angles": f"3 lists of {count} numbers, {where}"}
    if are_doubles:
        texts = tuple(tuple(repr(float(text)) for text in row) for row in texts)
    return {name: ", ".join(row) for name, row in zip(("theta", "phi", "lambda"), texts)}


def _with_target(report: Report, fact: Distance, facts: Facts) -> Report:
    lower = fact.lower or mpq(0)
    f = facts.names[fact.target]
    size = f"the distance to {shifted(f, fact.shift)} is {enclosure_text(lower, fact.upper)}"
    notes = report.notes | {"target": f"{f} is the target of the input's proof; {size}"}
    extra = report.extra | {"target_error": enclosure(lower, fact.upper)}
    return replace(report, notes=notes, extra=extra, shift=fact.shift)
