"""One list from a column of values and the columns beside it: imaginary parts, radii and an index."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from certqsp.errors import InputError
from certqsp.reading.expressions.budget import check_count
from certqsp.reading.literals import ZERO, Number, join_parts
from certqsp.reading.messages import quote
from certqsp.reading.names import INDEX_ROLES, role
from certqsp.reading.table import DecimalColumn, Table


@dataclass
class JoinedNumbers:
    numbers: Sequence[Number]
    powers: Sequence[int] | None = None
    """Set when the table says where each number belongs."""
    notes: list[str] = field(default_factory=list)


def join_columns(table: Table) -> JoinedNumbers:
    """The numbers of a table that `choose_column` gave, with their imaginary parts, radii and powers."""
    result = JoinedNumbers(table.columns[0])
    others: dict[str | None, Sequence[Number]] = {}
    for name, column in zip(table.header[1:], table.columns[1:]):
        if others.setdefault(role(name), column) is not column and role(name) != "row":
            raise InputError(f"the column {quote(name)} has the same meaning as another; keep one")
    if index := next((kind for kind in INDEX_ROLES if kind in others), None):
        _read_index(others[index], index, result)
    if "imaginary" in others:
        result.numbers = list(map(join_parts, result.numbers, others["imaginary"]))
    if "radius" in others:
        result.numbers = list(map(_ball, result.numbers, others["radius"]))
    return result


def _ball(middle: Number, radius: Number) -> Number:
    if radius.value < 0 or radius.imaginary != 0 or radius.tree is not None or radius.radius is not None:
        raise InputError("a radius must be a rational number that is not negative")
    return replace(middle, form="exact", half_unit=ZERO, radius=radius.value)


def whole_numbers(column: Sequence[Number]) -> list[int] | None:
    if isinstance(column, DecimalColumn) and all(map(str.isdigit, column.texts)):
        return list(map(int, column.texts))
    if any(n.value.q != 1 or n.tree is not None or n.imaginary for n in column):
        return None
    index = [int(n.value.p) for n in column]
    return index if min(index) >= 0 else None


def counts_up_or_down(index: list[int] | None) -> bool:
    """Whether the numbers go up from 0 or 1, or down to it, in equal steps of 1 or 2."""
    if index is None or min(index) > 1:
        return False
    return {b - a for a, b in pairwise(index)} in ({1}, {2}, {-1}, {-2})


def _read_index(column: Sequence[Number], kind: str | None, result: JoinedNumbers) -> None:
    index = whole_numbers(column)
    if index is None:
        raise InputError("the index column must hold whole numbers that are not negative")
    check_count(max(index) + 1)
    if kind != "power" and index == list(range(len(index))):
        result.notes.append("rows numbered from 0")
    elif kind != "power" and index == list(range(1, len(index) + 1)) and kind == "row":
        result.notes.append("rows numbered from 1")
    elif kind != "power" and sorted(index) == list(range(1, len(index) + 1)):
        raise InputError('the index starts at 1, so it may count rows or give powers; name its column "row" or "power"')
    elif kind == "row" and not counts_up_or_down(index):
        raise InputError('the index skips or repeats a row; if it gives powers, name its column "power"')
    else:
        seen: set[int] = set()
        for k in index:
            if k in seen:
                raise InputError(f"the power {k} is listed twice")
            seen.add(k)
        result.powers = index
        result.notes.append("powers from the index")
