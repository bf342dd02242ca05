"""Read as a bare list of phases, pulses that have areas of their own would be another sequence."""

import re
from collections.abc import Sequence
from typing import NoReturn

from certqsp.errors import InputError, argument
from certqsp.reading.literals import Number
from certqsp.reading.messages import quote
from certqsp.reading.names import describes_pulses, words_of
from certqsp.reading.table import Table


def pointer() -> str:
    return f"bound takes a table of pulses with {argument('convention', 'pulse')} and {argument('vary')}"


def refuse_pulses(what: str) -> NoReturn:
    raise InputError(f"{what}; {pointer()}")


def varies(column: Sequence[Number]) -> bool:
    return len({(number.value, number.imaginary, number.tree) for number in column}) > 1


def check_alike(table: Table) -> None:
    """A column that describes the pulses may be left out only if it is the same for all, and they are on resonance."""
    for name, column in table.beside:
        if not describes_pulses(name) or not column:
            continue
        if varies(column):
            refuse_pulses(f"this is a table of pulses that differ in {quote(name)}")
        if re.search("detuning|offset", words_of(name)) and (column[0].value or column[0].tree):
            refuse_pulses(f"this is a table of pulses whose {quote(name)} is not 0")
