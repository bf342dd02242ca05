"""Which columns of a table hold a polynomial's coefficients, and to which powers they belong."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from certqsp.errors import InputError
from certqsp.reading.budget import check_count
from certqsp.reading.literals import ZERO, Number, join_parts
from certqsp.reading.messages import quote, quote_all
from certqsp.reading.table import Table

_ROLES = {
    "phase": r"(phases?|phis?|φ|ϕ|angles?)( .*)?",
    "power": r"(powers?|degrees?|deg|exponents?|orders?)( .*)?",
    "symbol": r"[ijklmn]|term",
    "row": r"|index|idx|rows?|no|nr|number|id|line|unnamed 0",
    "point": r"x",
    "imaginary": r"(.* )?(im|imag|imaginary)( .*)?",
    "radius": r"rad|radius|radii",
    "coefficient": r"(.* )?(co?eff?s?|coeffici?ents?|re|real)( .*)?",
}


def role(name: str) -> str | None:
    words = re.sub(r"[\W_]+", " ", name[:200].lower()).strip()
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, words)), None)


@dataclass
class Coefficients:
    numbers: Sequence[Number]
    powers: Sequence[int] | None = None
    """Set when the table says where each number belongs."""
    notes: list[str] = field(default_factory=list)


def pick_coefficients(table: Table) -> Coefficients:
    if not table.columns or not table.columns[0]:
        raise InputError("there are no numbers")
    names = list(table.header) or [""] * len(table.columns)
    roles = [role(name) for name in table.header] or [None] * len(names)
    if "phase" in (table.tag or "") or ("phase" in roles and "coefficient" not in roles):
        label = table.tag or names[roles.index("phase")]
        raise InputError(f"{quote(label)} marks a list of phases, not the coefficients of a polynomial")
    if len(names) == 1:
        if roles[0] == "power":
            raise InputError(f"the column {quote(names[0])} has no coefficients beside it")
        return Coefficients(table.columns[0])
    result = Coefficients(())
    left = list(range(len(names)))
    index = next((k for kind in ("power", "symbol", "row") for k in left if roles[k] == kind), None)
    if index is None and table.delimited and roles[0] is None and _counts(_whole(table.columns[0])):
        index = 0
    if index is not None:
        _read_index(table.columns[index], roles[index], result)
        left = [k for k in left if k != index and roles[k] != "row"]
    extras = {roles[k]: k for k in left if roles[k] in ("imaginary", "radius")}
    left = [k for k in left if k not in extras.values()]
    named = [k for k in left if roles[k] == "coefficient"]
    if len(left) > 1 and len(named) == 1:
        result.notes.append(f"ignoring {quote_all(names[k] for k in left if k not in named)}")
        left = named
    if len(left) != 1:
        which = f" ({quote_all(names)})" if table.header else ""
        raise InputError(
            f"{len(table.columns[0])} rows of {len(names)} columns{which}, and no way to tell which numbers"
            ' are the coefficients; give one list, or a table with a column named "coefficient"'
        )
    result.numbers = table.columns[left[0]]
    if "imaginary" in extras:
        result.numbers = list(map(join_parts, result.numbers, table.columns[extras["imaginary"]]))
    if "radius" in extras:
        result.numbers = list(map(_ball, result.numbers, table.columns[extras["radius"]]))
    return result


def _ball(middle: Number, radius: Number) -> Number:
    if radius.value < 0 or radius.imaginary != 0 or radius.tree is not None or radius.radius is not None:
        raise InputError("a radius must be a rational number that is not negative")
    return replace(middle, form="exact", half_unit=ZERO, radius=radius.value)


def _whole(column: Sequence[Number]) -> list[int] | None:
    if any(n.value.q != 1 or n.tree is not None or n.imaginary for n in column):
        return None
    index = [int(n.value.p) for n in column]
    return index if min(index) >= 0 else None


def _counts(index: list[int] | None) -> bool:
    """Whether the numbers go up from 0 or 1, or down to it, in equal steps of 1 or 2."""
    if index is None or min(index) > 1:
        return False
    return {b - a for a, b in pairwise(index)} in ({1}, {2}, {-1}, {-2})


def _read_index(column: Sequence[Number], kind: str | None, result: Coefficients) -> None:
    index = _whole(column)
    if index is None:
        raise InputError("the index column must hold whole numbers that are not negative")
    check_count(max(index) + 1)
    if kind != "power" and index == list(range(len(index))):
        result.notes.append("rows numbered from 0")
    elif kind != "power" and index == list(range(1, len(index) + 1)) and kind == "row":
        result.notes.append("rows numbered from 1")
    elif kind != "power" and sorted(index) == list(range(1, len(index) + 1)):
        raise InputError('the index starts at 1, so it may count rows or give powers; name its column "row" or "power"')
    elif kind == "row" and not _counts(index):
        raise InputError('the index skips or repeats a row; if it gives powers, name its column "power"')
    else:
        seen: set[int] = set()
        for k in index:
            if k in seen:
                raise InputError(f"the power {k} is listed twice")
            seen.add(k)
        result.powers = index
        result.notes.append("powers from the index")
