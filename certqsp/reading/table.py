"""What a source holds, before it is given a meaning: a table of numbers, a formula, or a group of members."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from certqsp.algebra.rationals import from_float
from certqsp.checker.records import Record
from certqsp.errors import InputError, present
from certqsp.model.on_demand import OnDemand
from certqsp.reading.expressions.budget import NODE_COST, Allowance, check_count
from certqsp.reading.literals import Node, Number, literal

if TYPE_CHECKING:
    from numpy import ndarray
Entry = TypeVar("Entry")


class FloatColumn(OnDemand[Number]):
    """A one-dimensional array of finite float64 or complex128, converted only when asked for."""

    entries: "ndarray"

    @property
    def array(self) -> "ndarray":
        return self.entries

    def converted(self, entry: complex) -> Number:
        z = complex(entry)
        return Number(from_float(z.real), "float", imaginary=from_float(z.imag))


class DecimalColumn(OnDemand[Number]):
    """The texts of short decimals within the range of doubles, converted only when asked for."""

    entries: Sequence[str]

    @property
    def texts(self) -> Sequence[str]:
        return self.entries

    def converted(self, entry: str) -> Number:
        return present(literal(entry, Allowance()))


class FaultyColumn(OnDemand[Number]):
    """A column with a message in place of each entry that is no number. It fails only if that entry is used."""

    entries: Sequence[Number | str]

    def converted(self, entry: Number | str) -> Number:
        if isinstance(entry, str):
            raise InputError(entry)
        return entry


class Part(Record):
    """Something in a source that is not read as numbers: a title, a comment, a key, a column of words."""

    label: str
    """What the report calls it; empty if a note names it already."""
    text: str = ""
    """Its words, which may bear on the meaning of the numbers."""
    cells: Sequence[str] = ()
    """Its words for each row, if it has such."""
    is_distant: bool = False
    """It stands in another group than the numbers, and so may speak of something else."""


class Hint(Record):
    """What the words of a source say of its numbers, in the terms of an option."""

    option: str
    value: str | None
    """None for what no option can say, such as the Legendre basis."""
    source: str
    is_stated: bool
    """Plainly, and of these numbers; otherwise it is only mentioned."""


class Table(Record):
    """Columns of one length. A flat list is one column, whether it was written down or across."""

    columns: Sequence[Sequence[Number]]
    header: Sequence[str] = ()
    """A name for each column, or none at all. A JSON key or a MATLAB variable names its column."""
    tag: str | None = None
    """The type that the source declared, such as "@qspx/phase_factors/qsvt"."""
    basis: str | None = None
    """Set when the source fixes it."""
    order: str | None = None
    """"ascending" or "descending" when the source fixes it."""
    first_power: int = 0
    """The power that the first number belongs to."""
    delimited: bool = False
    """Laid out in lines of text, where a column may number the rows without a header that says so."""
    phases: "Table | None" = None
    """The phases that a proof holds beside its polynomial, or instead of one."""
    stated: tuple[tuple[str, str], ...] = ()
    """What the source says of a list of phases, such as its convention."""
    notes: tuple[str, ...] = ()
    """Choices made while reading, for the report."""
    values: int | None = None
    """The column that holds what was asked for, once that is settled. The others then describe it."""
    is_selected: bool = False
    """Its user named that column."""
    unknown_series: str | None = None
    """The name of the class that printed the numbers, if it does not tell their basis."""
    proof: Mapping[str, Any] | None = None
    """The whole of the proof that the numbers are the polynomial of. Nothing has checked it."""
    beside: Sequence[tuple[str, Sequence[Number]]] = ()
    """The other columns beside a column of phases, by name. One whose name says nothing of pulses may be left empty."""
    unread_lists: tuple[str, ...] = ()
    """The paths of the other lists in a source of phases whose names do not settle what they are."""
    design_shift: int = 0
    """The source says that its polynomial is near this power of z times a function. The numbers stand as they are."""
    design_scale: str | None = None
    """The same for a factor."""
    passed_over: tuple[Part, ...] = ()
    """What else the source holds, until `accounting.accounted` has weighed it."""
    hints: tuple[Hint, ...] = ()

    def rows(self) -> Iterator[tuple[Number, ...]]:
        return zip(*self.columns)


class Formula(Record):
    """An expression in which the variable occurs."""

    node: Node
    variable: str = "x"
    doubt: str | None = None
    """What is ambiguous in its text, unless it is a polynomial: 1/2x is x/2 only then."""
    phases: Table | None = None
    """As for a table: the phases that a proof holds beside it."""
    proof: Mapping[str, Any] | None = None
    """As for a table: the unchecked proof that it is the polynomial of."""


@dataclass(frozen=True, eq=False)
class Stored:
    """An array whose numbers are read only if it is chosen."""

    shape: tuple[int, ...]
    read: Callable[[], "ndarray"]
    attributes: Mapping[str, object] = field(default_factory=dict)

    @property
    def is_flat(self) -> bool:
        return len([length for length in self.shape if length != 1]) < 2


class Unread(Record):
    """A member of a file that is of a kind that no reader takes."""

    what: str


class Group(Record):
    """Named members: a JSON object, a dict, the variables of a file. A member may be a mapping in turn."""

    members: Mapping[str, object]
    passed_over: tuple[Part, ...] = ()
    """The comments among them."""


Content: TypeAlias = Table | Formula | Group | Stored


def read_column(
    entries: Sequence[Entry], read: Callable[[Entry, Allowance], Number], budget: Allowance, place: Callable[[int], str]
) -> list[Number]:
    """Read each entry; `place` names the one with a given index when it fails."""
    check_count(len(entries))
    numbers: list[Number] = []
    try:
        for entry in entries:
            numbers.append(read(entry, budget))
    except InputError as error:
        raise InputError(f"{place(len(numbers))}: {error}") from None
    return numbers


def read_named_column(
    entries: Sequence[Entry], read: Callable[[Entry, Allowance], Number], budget: Allowance, place: Callable[[int], str]
) -> Sequence[Number]:
    """One column of several, whose faults matter only if it is used."""
    check_count(len(entries))
    found: list[Number | str] = []
    for k, entry in enumerate(entries):
        try:
            found.append(read(entry, budget))
        except InputError as error:
            budget.spend(NODE_COST)
            found.append(f"{place(k)}: {error}")
    numbers = [entry for entry in found if isinstance(entry, Number)]
    return numbers if len(numbers) == len(found) else FaultyColumn(found)
