"""The one rule of all readers: every part of a source is data, or is understood, or is named as passed over.

What could change the meaning of the numbers is honoured or refused, and never passed over. So no reader drops
anything. It hands what it does not read to `pass_over`, which applies what that says of single rows. Once the list
is chosen, `accounted` collects what the rest says of the whole list, and names it for the report. `settled` then
weighs that against the user's options.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from flint import fmpq

from certqsp.algebra.bases import BASES
from certqsp.errors import InputError, argument
from certqsp.reading.literals import Number
from certqsp.reading.meanings import (
    OTHER_FAMILIES,
    is_summary,
    is_total,
    meanings_in,
    names_a_factor,
    names_an_interval,
    read_term,
)
from certqsp.reading.messages import quote
from certqsp.reading.names import INDEX_ROLES, role, unit_in
from certqsp.reading.objects.scalars import Digits
from certqsp.reading.table import FaultyColumn, Hint, Part, Table

MAX_NAMED = 12  # parts that a report names before it counts the rest
_DEFAULTS = {"basis": "monomial", "order": "ascending", "unit": "radians"}
_OF_PHASES = ("unit", "convention")
_REMEDIES = {
    "basis": f"convert it to one of {', '.join(BASES)}",
    "unit": "convert them to radians, degrees or multiples of π",
}


def keyed(name: str, value: object, noun: str = "") -> Part:
    """A key, a variable or an attribute that is not read."""
    label = f"{noun} {quote(name)}".strip()
    if isinstance(value, list | tuple) and value and all(isinstance(item, str) for item in value):
        return Part(label, f"{name}: {value[0]}" if len(value) == 1 else "", value)
    if isinstance(value, str):
        return Part(label, f"{name}: {value}")
    if name.lower() in ("domain", "window", "interval") and _written(value) != ["-1", "1"]:
        return Part(label, "domain")
    return Part(label, name if value is True else "")


def _written(value: object) -> list[str]:
    ends = value if isinstance(value, list | tuple) and len(value) == 2 else ()
    return [(end.text if isinstance(end, Digits) else str(end)).removesuffix(".0") for end in ends]


def unread_keys(record: Mapping[str, object], used: Iterable[str] = (), noun: str = "") -> list[Part]:
    taken = set(used)
    return [keyed(name, value, noun) for name, value in record.items() if name not in taken]


def pass_over(table: Table, parts: Iterable[Part]) -> Table:
    """The table with more parts that are not its numbers. Rows of totals leave it, and labels of terms join it."""
    parts = list(parts)
    count = len(table.columns[0]) if table.columns else 0
    labelling = [part for part in parts if part.cells and len(part.cells) == count]
    if (kept := min((_rows_of_data(part) for part in labelling), default=count)) < count:
        totals = dict.fromkeys(cell for part in labelling for cell in part.cells[kept:] if is_total(cell))
        parts = [replace(part, cells=part.cells[:kept]) if part in labelling else part for part in parts]
        parts += [Part(f"the row {quote(cell)}") for cell in totals]
        beside = [(name, column[:kept]) for name, column in table.beside]
        table = replace(table, columns=[column[:kept] for column in table.columns], beside=beside)
    elif any(all(part.cells[:-1]) and not part.cells[-1] for part in labelling) and _ends_in_sums(table):
        raise InputError('the last row has no label and is the sum of the others; label it, as "Total" if it is one')
    for part in parts:
        labelled = _with_terms(table, part) if part.cells and len(part.cells) == kept else None
        if labelled is not None:
            table = labelled
            parts = [other for other in parts if other is not part]
    return replace(table, passed_over=(*table.passed_over, *parts))


def _ends_in_sums(table: Table) -> bool:
    columns = [[n.value for n in column] for column in table.columns if not isinstance(column, FaultyColumn)]
    return any(map(any, columns)) and all(len(column) > 2 and sum(column[:-1]) == column[-1] for column in columns)


def _rows_of_data(part: Part) -> int:
    """How many rows stand above the totals. Any other row that sums up the rest is refused."""
    count = len(part.cells)
    while count > 1 and is_total(part.cells[count - 1]):
        count -= 1
    for cell in dict.fromkeys(part.cells[:count]):
        if is_summary(cell):
            raise InputError(f"the row {quote(cell)} may sum up other rows; remove it, or give it another label")
    return count


def _with_terms(table: Table, part: Part) -> Table | None:
    """The table with a column for labels such as x³, T3 or c3. None if these cells are no such labels."""
    are_axes = len(part.cells) > 1 and set(part.cells) <= set("xyz")
    if set(part.cells) == {"1"} or are_axes or read_term(part.cells[0]) is None:
        return None
    terms = [term for term in map(read_term, part.cells) if term is not None]
    families = {term.family for term in terms if term != ("monomial", 0)} or {"monomial"}
    if len(terms) < len(part.cells) or len(families) > 1:
        return None
    family = families.pop()
    index = [Number(fmpq(term.degree), "integer") for term in terms]
    hints = table.hints
    source = f"the label {quote(part.cells[-1])}"
    if family in BASES:
        hints += (Hint("basis", family, source, is_stated=True),)
    elif family in OTHER_FAMILIES or "(" in family:
        hints += (Hint("basis", None, source, is_stated=family == "U" or "(" in family),)
    names = list(table.header) or ["value"] * len(table.columns)
    for name, column in zip(names, table.columns):
        if len(names) > 1 and role(name) in INDEX_ROLES and [n.value for n in column] == [n.value for n in index]:
            names[names.index(name)] = "power" if family in BASES else name
            return replace(table, header=names, hints=hints)
    header = [*names, "power" if family in BASES else "k"]
    return replace(table, columns=[*table.columns, index], header=header, hints=hints)


def accounted(table: Table, of_phases: bool, names: Sequence[str] = ()) -> Table:
    """The table with what its own names and its parts say of it, and with a note that names those parts."""
    own = [Part("", name) for name in names if not (of_phases and unit_in(name))]
    parts = [*own, *table.passed_over]
    for part in parts:
        if not part.label and not part.is_distant and names_a_factor(part.text):
            raise InputError(f"{quote(part.text)} may give a common factor; multiply it in, and remove it there")
    found = [[hint for hint in _hints(part) if (hint.option in _OF_PHASES) == of_phases] for part in parts]
    hints = [*table.hints, *(hint for some in found for hint in some)]
    if any(names_an_interval(part.text) for part in parts):
        hints = [replace(hint, is_stated=False) if hint.value == "chebyshev" else hint for hint in hints]
    stated = dict(table.stated)
    for option in _OF_PHASES if of_phases else ():
        plain = [hint for hint in hints if hint.option == option and hint.is_stated]
        if value := settled(plain, option, stated.get(option)):
            stated[option] = value
    if not of_phases:
        for part in table.passed_over:
            _refuse_stray_terms(part)
    telling = [part for part, some in zip(parts, found) if any(hint.is_stated for hint in some)]
    notes = (*table.notes, *_note("following", telling), *_note("ignoring", [p for p in parts if p not in telling]))
    return replace(table, hints=tuple(dict.fromkeys(hints)), stated=tuple(stated.items()), notes=notes, passed_over=())


def _note(verb: str, parts: list[Part]) -> list[str]:
    labels = list(dict.fromkeys(part.label for part in parts if part.label))
    more = f" and {len(labels) - MAX_NAMED} more" if len(labels) > MAX_NAMED else ""
    return [f"{verb} {', '.join(labels[:MAX_NAMED])}{more}"] if labels else []


def _hints(part: Part) -> Iterator[Hint]:
    words = set(part.cells)
    for text in (part.text, *(words if len(words) <= MAX_NAMED else ())):
        for meaning, is_stated in meanings_in(text) if text else ():
            is_plain = is_stated and not part.is_distant and (text == part.text or len(words) == 1)
            yield Hint(meaning.option, meaning.value, quote(text), is_plain)


def _refuse_stray_terms(part: Part) -> None:
    """Labels that could not all be read may only agree with the order that a bare list has."""
    for k, cell in enumerate(part.cells):
        term = read_term(cell) if cell != "1" else None
        if term and term != ("monomial", k) and (term.family in (*BASES, *OTHER_FAMILIES) or "(" in term.family):
            raise InputError(
                f"{quote(cell)} may label a term, but not every number has such a label;"
                " label them all alike, as x^0, x^1 or T0, T1, or remove the labels"
            )
    if part.cells and role(part.text) in ("symbol", "power"):
        raise InputError(f"the labels under {quote(part.text)} are not understood; write them as x^3, T3 or c3")


def settled(hints: Iterable[Hint], option: str, given: str | None) -> str | None:
    """The value of an option, from its user or from the source's words. Only the user can settle a mere mention."""
    said = [hint for hint in hints if hint.option == option]
    values = {hint.value for hint in said}
    stated = [hint for hint in said if hint.is_stated]
    for hint in stated:
        if hint.value is None:
            raise InputError(f"{hint.source} names a {option} that cannot be read; {_REMEDIES[option]}")
        if given and len(values) == 1 and hint.value not in (given, given.removeprefix("shifted-")):
            raise InputError(f"{hint.source} states the {option} {hint.value}, which contradicts {quote(given)}")
    if given or not said:
        return given
    if len(values) == 1 and (stated or said[0].value == _DEFAULTS.get(option)):
        return said[0].value
    raise _open_question(next((hint for hint in said if hint.value != _DEFAULTS.get(option)), said[0]))


def _open_question(hint: Hint) -> InputError:
    option, value = hint.option, hint.value
    if option == "order":
        advice = f"if the highest power comes first, give {argument('descending')}; if not, remove those words"
    elif option == "parity":
        advice = f"if it has only the {value} terms, give {argument(option, value)}; if not, remove those words"
    else:
        otherwise = f"if they are {'powers of x' if option == 'basis' else 'radians'}"
        first = f"if so, give {argument(option, value)}" if value else f"if so, {_REMEDIES.get(option, 'say which')}"
        advice = first + (f"; {otherwise}, give {argument(option, _DEFAULTS[option])}" if option in _DEFAULTS else "")
    return InputError(f"{hint.source} may give the {option} of the numbers; {advice}")
