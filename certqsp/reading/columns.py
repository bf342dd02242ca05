"""Which column of a table holds what was asked for, and what the other columns say about it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, TypeAlias

from certqsp.errors import InputError, argument
from certqsp.reading.accounting import pass_over
from certqsp.reading.joining import counts_up_or_down, whole_numbers
from certqsp.reading.literals import Number
from certqsp.reading.meanings import is_scale
from certqsp.reading.messages import quote, quote_all
from certqsp.reading.names import (
    INDEX_ROLES,
    describes_pulses,
    is_imaginary_part,
    is_only_an_angle,
    is_real_part,
    mentions_phases,
    must_hold_numbers,
    names_an_error,
    role,
    words_of,
)
from certqsp.reading.pulses.refusals import pointer, refuse_pulses
from certqsp.reading.selection import Selection, as_slice, shape_text
from certqsp.reading.table import FaultyColumn, Part, Table

Wanted: TypeAlias = Literal["coefficients", "phases", "target"]

ROLE_WANTED = {"coefficients": "coefficient", "phases": "phase", "target": "coefficient"}
NOUNS = {"coefficients": "coefficients", "phases": "phases", "target": "target's values"}
UNUSED_COLUMNS = "ignoring the numbers under"
_UNTELLING = (None, "value", "remark", "pulse")


def choose_column(table: Table, wanted: Wanted, selection: Selection) -> Table:
    """The selected rows of the column that is meant, and of the columns that change its meaning."""
    if wanted == "phases" and table.phases is not None:
        table = table.phases
    if not table.columns or len(table.columns[0]) == 0:
        raise InputError("there are no numbers")
    table, rows = _selected(table, selection)
    if table.values is None:
        table = _with_header(table, wanted)
        table = replace(table, values=_by_name(table, wanted, selection))
    _check_name(table, wanted, selection)
    table = _with_companions_only(table, wanted)
    if rows is not None:
        table = _without_row_numbers(table)
        note = f"{len(table.columns[0][rows])} of {len(table.columns[0])}, by {selection}"
        table = replace(table, columns=[column[rows] for column in table.columns], notes=(*table.notes, note))
        table = replace(table, beside=[(name, column[rows]) for name, column in table.beside])
    columns = [list(column) if isinstance(column, FaultyColumn) else column for column in table.columns]
    return replace(table, columns=columns, phases=None)


def _selected(table: Table, selection: Selection) -> tuple[Table, slice | None]:
    """The table with the column that its user named or numbered, and the rows asked for."""
    indices = selection.indices
    count = len(table.columns[0])
    if selection.text and selection.text in table.header and table.values is None:
        selection = replace(selection, path=selection.text)
        indices = ()  # The name may end like a slice.
    if selection.path:
        table = _with_column(table, _column_named(table, selection))
    axes = 2 if table.values is None and len(table.columns) > 1 else 1
    if len(indices) > axes:
        raise InputError(f"{selection} has more indices than the numbers have axes")
    if not indices:
        return table, None
    rows = as_slice(indices[0], count, selection)
    across = as_slice(indices[1], len(table.columns), selection) if len(indices) == 2 else slice(None)
    if isinstance(indices[0], int) and table.values is None and not table.header and len(table.columns) > 1:
        row = [column[rows][0] for column in table.columns[across]]
        return replace(table, columns=[row], notes=(*table.notes, f"by {selection}")), None
    if len(indices) == 2 and isinstance(indices[1], int):
        table = _with_column(table, across.start)
    elif len(indices) == 2:
        table = replace(table, columns=table.columns[across], header=table.header[across])
    return table, None if rows == slice(None) else rows


def _column_named(table: Table, selection: Selection) -> int:
    found = [k for k, name in enumerate(table.header) if name == selection.path]
    found = found or [k for k, name in enumerate(table.header) if words_of(name) == words_of(selection.path)]
    if len(found) == 1:
        return found[0]
    cause = f"{'several columns are' if found else 'no column is'} named {quote(selection.path)}"
    if len(table.columns) == 1 and not table.header:
        raise InputError(f"this is one list without a name, so there is no {quote(selection.path)}")
    raise selection.refusal(cause, _choices(table, range(len(table.columns)), selection))


def _with_column(table: Table, k: int) -> Table:
    if table.header:
        return replace(table, values=k, is_selected=True, notes=(*table.notes, f"column {quote(table.header[k])}"))
    table = pass_over(table, (Part(f"column [:,{j}]") for j in range(len(table.columns)) if j != k))
    return replace(table, columns=[table.columns[k]], values=0, notes=(*table.notes, f"column [:,{k}]"))


def _choices(table: Table, columns: Sequence[int], selection: Selection) -> list[tuple[str, str]]:
    choices = []
    for k in sorted(columns, key=lambda k: _is_unlikely(table, k)):  # The first is given as the example.
        name = table.header[k] if table.header else ""
        column = table.columns[k]
        if name and table.header.count(name) == 1:
            path = f"{selection.within}/{name}" if selection.within else name
        else:
            path = f"{selection.within}[:,{k}]"
        entries = column.entries if isinstance(column, FaultyColumn) else ()
        faults = [entry for entry in entries if isinstance(entry, str)]
        choices.append((path, shape_text([len(column) - len(faults)])))
    return choices


def _is_unlikely(table: Table, k: int) -> bool:
    name = table.header[k] if table.header else None
    if name is not None and role(name) in ("remark", *INDEX_ROLES):
        return True
    return not (name and must_hold_numbers(name)) and _may_be_powers(table.columns[k])


def _with_header(table: Table, wanted: Wanted) -> Table:
    """Name the first column, if its name says nothing and it gives a target's points or numbers the rows."""
    names = list(table.header) or ["value"] * len(table.columns)
    if len(names) == 1 or role(names[0]) not in _UNTELLING:
        return table
    counts = table.delimited and counts_up_or_down(_whole(table.columns[0]))
    if wanted == "target" and len(names) == 2 and not table.basis and role(names[1]) in _UNTELLING:
        from_zero = (
            counts and table.columns[0][0].value == 0 and table.columns[0][-1].value == len(table.columns[0]) - 1
        )
        if from_zero and len(table.columns[0]) > 2 and not table.header:
            raise InputError(
                'the first column may number coefficients or give x; add the header "x,y" or "power,coefficient"'
            )
        return replace(table, header=["x", names[1]])
    if counts and _may_number_rows(table, names, wanted):
        return pass_over(replace(table, header=["k", *names[1:]]), [Part("", " ".join(table.header[:2]))])
    return table


def _whole(column: Sequence[Number]) -> list[int] | None:
    is_faulty = isinstance(column, FaultyColumn) and any(isinstance(entry, str) for entry in column.entries)
    return None if is_faulty else whole_numbers(column)


def _may_be_powers(column: Sequence[Number]) -> bool:
    return len(set(_whole(column) or ())) == len(column)


def _may_number_rows(table: Table, names: list[str], wanted: Wanted) -> bool:
    """Of a first column that counts. Numbers under a name that means data are never row numbers."""
    first, roles = names[0], list(map(role, names[1:]))
    if names_an_error(first) or (not table.header and len(names) > 2):
        return False
    if (table.header and must_hold_numbers(first)) or is_real_part(first, names) or roles == ["imaginary"]:
        return False
    if set(roles) <= {"remark", "radius"} or set(roles) & {*INDEX_ROLES, *(["point"] if wanted == "target" else [])}:
        return False
    may_be_areas = wanted == "phases" and table.columns[0][0].value != 0 and not any(map(describes_pulses, names[1:]))
    return not may_be_areas or words_of(first) in ("pulse", "step", "slice", "segment")


def _by_name(table: Table, wanted: Wanted, selection: Selection) -> int:
    every = range(len(table.columns))
    if len(every) == 1:
        return 0
    roles = [role(name) for name in table.header] or [None] * len(every)
    companions = (*INDEX_ROLES, "radius", *(["point"] if wanted == "target" else []))
    candidates = [k for k in every if roles[k] not in companions and not _completes_another(table, k)]
    named = [k for k in candidates if roles[k] == ROLE_WANTED[wanted]]
    if not named and wanted != "phases" and table.header:
        named = [k for k in candidates if is_real_part(table.header[k], table.header)]
    if len(named) > 1:
        named = [k for k in named if not is_only_an_angle(table.header[k])] or named
    if len(fitting := named or candidates) == 1:
        return fitting[0]
    if wanted != "phases" and "phase" in roles and any(map(describes_pulses, table.header)):
        raise InputError(f"the columns {quote_all(table.header)} describe pulses, not a polynomial; {pointer()}")
    for k in fitting:
        if roles[k] == "value" and isinstance(column := table.columns[k], FaultyColumn):
            raise InputError(next(entry for entry in column.entries if isinstance(entry, str)))
    cause = f"{len(table.columns[0])} rows of {len(every)} columns, and no name says which holds the {NOUNS[wanted]}"
    if wanted == "phases" and len(every) == 2 and not table.header:
        cause += ' (a table of pulses needs the header "area,phase" or "phase,area")'
    if wanted != "phases" and len(every) == 2 and not table.header:
        header = "power,coefficient" if _may_be_powers(table.columns[0]) else "real,imag"
        cause += f' (if they belong together, name them in a header such as "{header}")'
    raise selection.refusal(cause, _choices(table, [*fitting, *(k for k in candidates if k not in fitting)], selection))


def _completes_another(table: Table, k: int) -> bool:
    return any(is_imaginary_part(table.header[k], of, table.header) for of in table.header)


def _check_name(table: Table, wanted: Wanted, selection: Selection) -> None:
    """Refuse numbers that are named as something else."""
    name = value_name(table)
    kind = role(name) if name else None
    if wanted != "phases" and ("phase" in (table.tag or "") or mentions_phases(name)):
        raise InputError(
            f"{quote(table.tag or name)} marks a list of phases, not the coefficients of a polynomial;"
            f" phases are read with {argument('target_convention' if wanted == 'target' else 'convention')}"
        )
    if table.is_selected:
        return
    is_an_index = kind == "row" and words_of(name).endswith(("index", "idx"))
    if (kind == "power" or is_an_index) and len(table.columns) == 1:
        raise InputError(f"the column {quote(name)} has no {NOUNS[wanted]} beside it")
    if wanted == "phases" and kind == "pulse":
        refuse_pulses(f"{quote(name)} describes pulses, but gives no phases")
    if wanted == "phases" and kind == "coefficient" and not table.tag and not table.basis:
        insist = argument(selection.option, selection.within or name)
        raise InputError(f"{quote(name)} marks coefficients, not phases; if they are phases, say so with {insist}")


def value_name(table: Table) -> str:
    return table.header[table.values or 0] if table.header else ""


def _with_companions_only(table: Table, wanted: Wanted) -> Table:
    """The values first, then the columns that place or complete them."""
    if len(table.columns) == 1:
        return table
    chosen = table.values or 0
    own = value_name(table)
    kept = [chosen]
    ignored = []
    for k, name in enumerate(table.header):
        if k == chosen:
            continue
        kind = role(name)
        is_point = kind == "point" and wanted == "target" and role(own) != "coefficient"
        if wanted == "phases" and describes_pulses(name):
            ignored.append(name)
        elif kind in (*INDEX_ROLES, "radius") or is_imaginary_part(name, own, table.header) or is_point:
            kept.append(k)
        elif wanted != "phases" and is_scale(name) and not table.is_selected:
            otherwise = f"if not, give {argument('select', own)}"
            raise InputError(f"{quote(name)} may give a factor for each number; if so, multiply it in; {otherwise}")
        else:
            ignored.append(name)
    notes = (*table.notes, f"{UNUSED_COLUMNS} {quote_all(ignored)}") if ignored else table.notes
    columns = [table.columns[k] for k in kept]
    header = [table.header[k] for k in kept]
    beside = [(name, table.columns[k]) for k, name in enumerate(table.header) if k not in kept]
    return replace(table, columns=columns, header=header, values=0, notes=notes, beside=[*beside, *table.beside])


def _without_row_numbers(table: Table) -> Table:
    """A slice is a list of its own, so numbers that only count the rows must not turn into powers."""
    count = len(table.columns[0])

    def counts_rows(k: int) -> bool:
        starts = {"row": (0, 1), "symbol": (0,)}.get(role(table.header[k]) or "", ())
        return any(whole_numbers(table.columns[k]) == list(range(start, start + count)) for start in starts)

    kept = [k for k in range(len(table.columns)) if k == 0 or not counts_rows(k)]
    header = [table.header[k] for k in kept] if table.header else []
    return replace(table, columns=[table.columns[k] for k in kept], header=header)
