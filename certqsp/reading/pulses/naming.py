"""The names that a user gives to the columns of a table. They become its header, whatever its format."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from certqsp.errors import InputError, argument
from certqsp.reading.accounting import pass_over
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.literals import ZERO, Number
from certqsp.reading.members import Member, follow, leaves
from certqsp.reading.messages import located, quote
from certqsp.reading.objects.containers import as_members, is_list
from certqsp.reading.objects.numpy_arrays import check_shape
from certqsp.reading.pulses.cells import COLUMN_NAMES, SKIP, is_skipped, kind_named, renamed
from certqsp.reading.sources import Loaded
from certqsp.reading.table import Group, Part, Stored, Table


def read_names(columns: object) -> list[str]:
    """A name may go on with a unit, as a header's does."""
    option = argument("columns")
    listed = columns.split(",") if isinstance(columns, str) else columns
    if not isinstance(listed, list | tuple) or not all(isinstance(name, str) for name in listed):
        raise InputError(f"{option} must be names, such as area,phase")
    names = [name.strip() for name in listed]
    kinds = [kind_named(name) for name in names if name != SKIP]
    for name, kind in zip((name for name in names if name != SKIP), kinds):
        if kind is None:
            raise InputError(f"{option}: {quote(name)} is none of {', '.join(COLUMN_NAMES)}, or {SKIP} to skip one")
        if kinds.count(kind) > 1:
            raise InputError(f"{option} names {kind} twice")
    if {"x", "y"} & set(kinds):
        if not {"x", "y"} <= set(kinds) or {"area", "phase", "amplitude"} & set(kinds):
            raise InputError(f"{option}: x and y go together, in place of area, amplitude and phase")
    elif not {"phase", "amplitude"} & set(kinds):
        raise InputError(f"{option} must name a phase, an amplitude, or x and y")
    return names


def with_names(loaded: Loaded, names: Sequence[str]) -> Loaded:
    content, selection = loaded.content, loaded.selection
    with located(loaded.origin):
        if len(selection.indices) > 1 or (selection.path and not isinstance(content, Group)):
            raise InputError(f"{selection} picks a column, which {argument('columns')} does too; keep one")
        if isinstance(content, Table) and content.basis is None and content.phases is None:
            is_named = content.values is not None
            return loaded._replace(content=content if is_named else _named_table(content, names))
        if isinstance(content, Stored):
            content = Group(_as_lists(content, names))
        elif isinstance(content, Group):
            member = _the_table(content, loaded)
            if isinstance(member.value, Table):
                named = _named_table(member.value, names)
                return loaded._replace(
                    content=replace(content, members=_replaced(content.members, member.names, named))
                )
            content = replace(content, members=_replaced(content.members, member.names, _as_lists(member.value, names)))
        else:
            raise InputError(f"this is no table, so {argument('columns')} does not apply")
    skipped = [Part(quote(name)) for name in renamed([], names, len(names)) if is_skipped(name)]
    return loaded._replace(content=replace(content, passed_over=(*content.passed_over, *skipped)))


def _named_table(table: Table, names: Sequence[str]) -> Table:
    """Of one that was read without the names. Its columns of words have left it."""
    if not table.columns:
        raise InputError("there are no numbers")
    if len(table.columns) == 1 < len(names) == len(table.columns[0]) and not table.header:
        table = replace(table, columns=[[number] for number in table.columns[0]])
    if len(table.beside) == names.count(SKIP) == len(names) - len(table.columns):
        names = [name for name in names if name != SKIP]
        table = replace(table, beside=())
    return without_skipped(replace(table, header=renamed(table.header, names, len(table.columns))))


def without_skipped(table: Table) -> Table:
    """The named columns, with phases of 0 if none of them holds any."""
    named = {name: column for name, column in zip(table.header, table.columns) if kind_named(name)}
    parts = [Part(quote(name)) for name in table.header if is_skipped(name)]
    if "phase" not in map(kind_named, named):
        named["phase"] = [Number(ZERO)] * len(table.columns[0])
    beside = [(name, column) for name, column in table.beside if not is_skipped(name)]
    phases = list(map(kind_named, named)).index("phase")
    table = replace(table, columns=list(named.values()), header=list(named), beside=beside, values=phases)
    return pass_over(table, parts)


def _the_table(group: Group, loaded: Loaded) -> Member:
    """The member that is selected, or else the only one with rows and columns."""
    selection = loaded.selection
    members = [member for member in leaves(group.members, Allowance()) if member.is_candidate and member.shape]
    tables = [member for member in members if member.length is None] or members
    if selection.path:
        member, rest = follow(group.members, selection.path)
        tables = [member] if member is not None and member.shape and not rest else []
    if len(tables) == 1:
        return tables[0]
    cause = f"{argument('columns')} is for one array of rows and columns; separate lists go by their own names"
    raise selection.refusal(cause, [(member.path, member.contents) for member in members])


def _replaced(group: Any, path: Sequence[str], value: object) -> Mapping[str, object]:
    members = as_members(group) or {}
    first, *rest = path
    return {**members, first: _replaced(members[first], rest, value) if rest else value}


def _as_lists(array: Any, names: Sequence[str]) -> dict[str, object]:
    """An array of rows as a list under each name, beside its attributes."""
    attributes = array.attributes if isinstance(array, Stored) else {}
    if hasattr(array, "shape"):
        check_shape(array.shape)
        array = (array.read() if isinstance(array, Stored) else array).squeeze().tolist()
    rows = array if is_list(array) else [array]
    if all(isinstance(row, Mapping) for row in rows):
        raise InputError(f"these are records, which go by their own keys, so {argument('columns')} does not apply")
    if not all(map(is_list, rows)):
        rows = [[entry] for entry in rows] if len(names) == 1 else [rows]
    for k, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(f"row {k} has {len(row)} entries, but row 1 has {len(rows[0])}")
    header = renamed([], names, len(rows[0]))
    lists: dict[str, object] = {name: list(cells) for name, cells in zip(header, zip(*rows)) if not is_skipped(name)}
    if "phase" not in map(kind_named, header):
        lists["phase"] = [0] * len(rows)
    return {**attributes, **lists}
