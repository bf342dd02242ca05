"""The three lists of angles of generalised QSP: as rows of an array, as two lists and a number, or by their names."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from math import prod
from typing import NamedTuple

from certqsp.algebra.expression import Expression
from certqsp.checker.sequences.gqsp_conventions import ANGLE_NAMES, GQSP_CONVENTIONS
from certqsp.checker.sequences.products import MAX_PHASES
from certqsp.errors import InputError, argument
from certqsp.reading.accounting import accounted, pass_over, unread_keys
from certqsp.reading.expressions.budget import Allowance, check_count
from certqsp.reading.literals import ZERO, Number
from certqsp.reading.members import Member, follow, leaves
from certqsp.reading.messages import counted, located, quote, quote_all
from certqsp.reading.names import INDEX_ROLES, role, unit_in, words_of
from certqsp.reading.objects.containers import as_members, read_object
from certqsp.reading.objects.numpy_arrays import read_array
from certqsp.reading.objects.scalars import read_scalar
from certqsp.reading.selection import shape_text
from certqsp.reading.sources import Loaded
from certqsp.reading.statements import with_statements
from certqsp.reading.table import Content, Formula, Group, Hint, Part, Stored, Table

Column = Sequence[Number]
Records = list[Mapping[str, object]]

_SPELLINGS = {"theta": "thetas?|θ", "phi": "phis?|φ|ϕ", "lambda": "lambdas?|lambds?|lamb|lams?|lmbdas?|lbd|λ"}
_PLACES = ["0", "1", "2"]
_LAYOUTS = "three rows θ, φ and λ; two lists and a number; or lists named theta, phi and lambda"


class ThreeLists(NamedTuple):
    lists: tuple[tuple[Expression, ...], ...]
    stated: dict[str, str]
    """The convention and the unit, where the source gives them."""
    description: str
    looks_like_nlft: bool
    """Only nlft-qsp calls λ "lbd"."""
    hints: tuple[Hint, ...]
    """What the source's other words mention, such as a unit."""
    has_one_lambda: bool
    """Whether the source has only the first λ, so that the others are zeros that its circuit does not have."""


class _Found(NamedTuple):
    columns: Sequence[Column]
    stated: dict[str, str]
    layout: str
    looks_like_nlft: bool = False
    parts: tuple[Part, ...] = ()
    """All else that the source holds."""
    notes: tuple[str, ...] = ()

    def beside(self, parts: Iterable[Part]) -> "_Found":
        return self._replace(parts=(*self.parts, *parts))


def states_gqsp(loaded: Loaded) -> bool:
    """Whether the source says that it holds such angles, and has no coefficients to offer instead."""
    content = loaded.content
    if isinstance(content, Group):
        members = list(leaves(content.members, Allowance()))
        if loaded.selection.path:
            members = [member for member in members if f"{member.path}/".startswith(f"{loaded.selection.path}/")]
        if any(role(member.name) == "coefficient" and not member.is_missing for member in members):
            return False
        return any(_is_gqsp(member.records) for member in members)
    if isinstance(content, Stored):
        return _is_gqsp([content.attributes])
    return isinstance(content, Table) and _is_gqsp([dict(content.stated)])


def proves_gqsp(loaded: Loaded) -> bool:
    """Whether the source is a proof with such angles, perhaps beside a polynomial."""
    content = loaded.content
    return isinstance(content, Table) and content.phases is not None and _is_gqsp([dict(content.phases.stated)])


def _is_gqsp(records: Records) -> bool:
    named = (record["convention"] for record in records if isinstance(record.get("convention"), str))
    return str(next(named, "")).strip().lower().replace("_", "-") in GQSP_CONVENTIONS


def _statements(records: Records) -> dict[str, str]:
    return dict(with_statements(Table([]), records, "phases")[0].stated)


def read_three_lists(loaded: Loaded) -> ThreeLists:
    with located(loaded.origin):
        if loaded.selection.indices:
            raise InputError(f"the three lists of gqsp are read whole, so {loaded.selection} must not have a slice")
        found = _find(loaded.content, loaded.selection.path)
        theta, phi, lam = found.columns
        count = len(theta)
        if not 0 < count <= MAX_PHASES:
            raise InputError(f"there must be 1 to {MAX_PHASES} rotations, not {count}")
        if len(phi) != count or len(lam) not in (1, count):
            lengths = f"{count}, {len(phi)} and {len(lam)}"
            raise InputError(f"θ, φ and λ have {lengths} entries; they must be as many, or λ a single number")
        has_one_lambda = len(lam) == 1
        lam = [*lam, *[Number(ZERO)] * (count - len(lam))]
        table = Table([theta, phi, lam], ANGLE_NAMES, stated=tuple(found.stated.items()), notes=found.notes)
        table = accounted(pass_over(table, found.parts), of_phases=True)
        _require_in_order(table)
        lists = tuple(_values(name, column) for name, column in zip(ANGLE_NAMES, table.columns))
    origin = f" from {loaded.origin}" if loaded.origin else ""
    layout = "; ".join((found.layout, *table.notes))
    description = f"the angles of {counted(len(lists[0]), 'rotation')}{origin} ({layout})"
    return ThreeLists(lists, dict(table.stated), description, found.looks_like_nlft, table.hints, has_one_lambda)


def _values(name: str, column: Column) -> tuple[Expression, ...]:
    numbers = list(column)
    for k, number in enumerate(numbers):
        if number.imaginary or number.radius:
            raise InputError(f"entry {k + 1} of {name} must be one real number")
    return tuple(str(number.value) if number.tree is None else number.tree for number in numbers)


def _find(content: Content, path: str = "") -> _Found:
    if isinstance(content, Formula):
        raise InputError("angles are numbers, but this holds a variable")
    if isinstance(content, Group):
        return _in_group(content.members, path).beside(content.passed_over)
    if path:
        raise InputError(f"the three lists of gqsp are read whole, and there is no group {quote(path)} that holds them")
    if isinstance(content, Stored):
        return _in_array(content).beside(_unread(content.attributes, noun="the attribute"))
    table = content.phases or content
    if table.basis:
        raise InputError("this is a polynomial, not a list of angles")
    if (table.tag or "").startswith("@qspx/phase_factors/") and not _is_gqsp([dict(table.stated)]):
        raise InputError(f"{quote(str(table.tag))} is one list of phases, not the three of gqsp")
    found = _in_table(table)
    return found._replace(notes=table.notes).beside(table.passed_over)


def _unread(record: Mapping[str, object], used: Iterable[str] = (), noun: str = "") -> list[Part]:
    """The keys of a record that neither hold the angles nor state how to read them."""
    stating = with_statements(Table([]), [record], "phases")[1]
    return unread_keys(record, (*used, *stating, "shift"), noun)


def _in_table(table: Table) -> _Found:
    for part in table.passed_over:
        if len(part.cells) == 3 and _by_name(part.cells):
            raise InputError(f"θ, φ and λ are labelled {quote_all(part.cells)} down a column; make them its headings")
    if table.header and len(table.columns) > 1:
        return _in_columns(table)
    if len(table.columns) == 1:
        return _in_rows([[number] for number in table.columns[0]], dict(table.stated))
    return _in_rows(list(table.rows()), dict(table.stated))


def _in_array(stored: Stored) -> _Found:
    check_count(prod(stored.shape))
    array = stored.read()
    if array.dtype.names:
        return _find(with_statements(read_array(array, Allowance()), [stored.attributes], "phases")[0])
    shape = [length for length in stored.shape if length != 1]
    if len(shape) not in (1, 2) or shape[0] != 3:
        raise _wrong_shape(shape)
    rows = [read_array(row, Allowance()).columns[0] for row in array.reshape(3, -1)]
    return _in_rows(rows, _statements([stored.attributes]))


def _in_rows(rows: Sequence[Column], stated: dict[str, str]) -> _Found:
    """Solvers set every λ but the first to 0, which is all that can tell the rows of a square from its columns.

    It does not always: PennyLane's angles for a real quadratic often pass for a solver's either way.
    """
    if len(rows) != 3:
        raise _wrong_shape([len(rows), len(rows[0]) if rows else 0])
    is_square = all(len(row) == 3 for row in rows)
    if not is_square:
        return _Found(rows, stated, "θ, φ and λ, in that order")
    if "convention" not in stated and any(number.value or number.tree for number in rows[2][1:]):
        raise InputError(
            "θ, φ and λ may be the rows or the columns of these 3×3 numbers; name the lists theta, phi and lambda"
        )
    return _Found(rows, stated, "θ, φ and λ are read as the rows of these 3×3 numbers, not as the columns")


def _wrong_shape(shape: Sequence[int]) -> InputError:
    if len(shape) == 2 and shape[1] == 3:
        advice = "if its columns are θ, φ and λ, transpose it or name them theta, phi and lambda"
        return InputError(f"gqsp takes three rows, but this has {shape[0]} rows of 3; {advice}")
    return InputError(f"gqsp takes {_LAYOUTS}; but this has {shape_text(shape)}")


def _by_name(names: Sequence[str]) -> list[str] | None:
    """The names of θ, φ and λ among these; None if one is missing."""
    chosen = []
    for angle, spellings in _SPELLINGS.items():
        fitting = [name for name in names if re.fullmatch(f"(angles? )?({spellings})( .*)?", words_of(name))]
        if len(fitting) > 1:
            raise InputError(f"each of {quote_all(fitting)} could be {angle}; keep one")
        chosen += fitting
    return chosen if len(chosen) == 3 else None


def _named(names: list[str], columns: Sequence[Column], stated: dict[str, str]) -> _Found:
    units = set(filter(None, [stated.get("unit"), *(unit_in(f"angle {name}") for name in names)]))
    if len(units) > 1:
        raise InputError(f"{quote_all(names)} must have one unit")
    if units:
        stated = stated | {"unit": units.pop()}
    return _Found(columns, stated, quote_all(names), looks_like_nlft=words_of(names[2]) == "lbd")


def _in_columns(table: Table) -> _Found:
    names = _by_name(table.header)
    if names is None:
        raise InputError(f"gqsp takes columns named theta, phi and lambda, not {quote_all(table.header)}")
    _require_in_order(table)
    columns = [table.columns[table.header.index(name)] for name in names]
    others = [Part(quote(name)) for name in table.header if name not in names]
    return _named(names, columns, dict(table.stated)).beside(others)


def _require_in_order(table: Table) -> None:
    for name, column in zip(table.header, table.columns):
        order = [number.value for number in column] if role(name) in INDEX_ROLES else []
        if any(later - earlier != 1 for earlier, later in pairwise(order)):
            raise InputError(f"the column {quote(name)} must count up by 1")


def _in_group(group: Mapping[str, object], path: str) -> _Found:
    if path:
        member, rest = follow(group, path)
        if member is None or rest:
            raise InputError(f"there is no {quote(path)}; the names are {quote_all(list(group))}")
        return _in_member(member)
    stated = _statements([group])
    if list(group) == _PLACES:
        columns = [_flat(name, value) for name, value in zip(ANGLE_NAMES, group.values())]
        if any(len(column) != len(columns[0]) for column in columns):
            return _Found(columns, stated, "θ, φ and the first λ, in that order")
        return _in_rows(columns, stated)
    if names := _by_name(list(group)):
        return _in_named_members(group, names)
    members = [Member((name,), value, (group,)) for name, value in group.items()]
    holders = [member for member in members if member.is_candidate]
    named = [member for member in holders if role(member.name) == "phase"] or holders
    if len(named) != 1:
        advice = f"choose the array or the group that holds them with {argument('select')}"
        raise InputError(f"gqsp takes {_LAYOUTS}; but the names here are {quote_all(list(group))}; {advice}")
    return _in_member(named[0])


def _in_named_members(group: Mapping[str, object], names: list[str]) -> _Found:
    """Each list may have attributes of its own, as in HDF5. They must agree."""
    records = [value.attributes if isinstance(value := group[name], Stored) else {} for name in names]
    first, *others = (_statements([record, group]) for record in records)
    if any(stated != first for stated in others):
        raise InputError(f"{quote_all(names)} must state one unit and one convention")
    columns = [_flat(name, group[name]) for name in names]
    for other in (Member((name,), value, (group,)) for name, value in group.items()):
        if role(other.name) in INDEX_ROLES and other.length == len(columns[0]) and not other.is_single:
            _require_in_order(Table([_flat(other.name, other.value)], [other.name]))
    attributes = [part for record in records for part in _unread(record, noun="the attribute")]
    return _named(names, columns, first).beside([*_unread(group, names), *attributes])


def _in_member(member: Member) -> _Found:
    """What the groups around it state counts as if it had stated that itself."""
    around = _statements(member.records)
    with located(quote(member.path)):
        inner = as_members(member.value)
        content = read_object(member.value, Allowance()) if inner is None else Group(inner)
        if isinstance(content, Table):
            content = with_statements(content, [around], "phases")[0]
        elif isinstance(content, Stored):
            content = Stored(content.shape, content.read, {**content.attributes, **around})
        found = _find(content)
    for name, group in zip(member.names, member.groups):
        found = found.beside([Part("", name), *_unread(group, [name])])
    return found._replace(stated=around | found.stated, layout=f"under {quote(member.path)}: {found.layout}")


def _flat(name: str, value: object) -> Column:
    with located(quote(name)):
        if isinstance(value, str):
            return [read_scalar(value, Allowance())]
        content = read_object(value, Allowance())
        if isinstance(content, Stored) and content.is_flat:
            content = read_array(content.read(), Allowance())
        if not isinstance(content, Table) or len(content.columns) != 1:
            raise InputError("expected a flat list of numbers")
        return content.columns[0]
