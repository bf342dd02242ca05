"""What a source holds, before it is given a meaning: a table of numbers or a formula."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, overload

from flint import fmpq

from certqsp.errors import InputError
from certqsp.reading.budget import Budget, check_count
from certqsp.reading.literals import Node, Number


class FloatColumn(Sequence[Number]):
    """A one-dimensional array of finite float64 or complex128, converted only when asked for."""

    def __init__(self, array: Any) -> None:
        self.array = array

    def __len__(self) -> int:
        return len(self.array)

    @overload
    def __getitem__(self, index: int) -> Number: ...
    @overload
    def __getitem__(self, index: slice) -> "FloatColumn": ...
    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return FloatColumn(self.array[index])
        z = complex(self.array[index])
        return Number(fmpq(*z.real.as_integer_ratio()), "float", imaginary=fmpq(*z.imag.as_integer_ratio()))


@dataclass(frozen=True)
class Table:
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

    def rows(self) -> Iterator[tuple[Number, ...]]:
        return zip(*self.columns)


@dataclass(frozen=True)
class Formula:
    """An expression in which the variable occurs."""

    node: Node
    variable: str = "x"


def read_column(
    entries: Sequence[Any], read: Callable[[Any, Budget], Number], budget: Budget, place: Callable[[int], str]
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
