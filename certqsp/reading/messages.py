"""Pieces of one-line error messages."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from certqsp.errors import InputError, printable
from certqsp.reading.patterns import deferred

MAX_QUOTED = 5
# In characters, so that a message stays one readable line.
QUOTED_WIDTH = 40
REASON_WIDTH = 100  # of another library's message
PATH_WIDTH = 120
LONGEST_NAME = 100  # a longer formula is called "an expression"
_UNCLEAR_SINC = deferred(r"(?<!np\.)(?<!py\.)(?<!special\.)sinc(?!pi)", re.IGNORECASE)
_KEPT_ENDING = 12  # characters that a clipped text keeps of its end


def clip(text: str, width: int = QUOTED_WIDTH) -> str:
    """The text on one short line, with control characters escaped."""
    if len(text) > width:
        text = text[: width - _KEPT_ENDING - 1] + "…" + text[-_KEPT_ENDING:]
    return printable(text)


def quote(text: str) -> str:
    return f'"{clip(text)}"'


def quote_all(texts: Iterable[str]) -> str:
    listed = list(texts)
    shown = ", ".join(map(quote, listed[:MAX_QUOTED]))
    return f"{shown} and {len(listed) - MAX_QUOTED} more" if len(listed) > MAX_QUOTED else shown


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def line_of(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def position(text: str, offset: int) -> str:
    column = offset - text.rfind("\n", 0, offset)
    return f"line {line_of(text, offset)}, column {column}" if "\n" in text else f"column {column}"


@contextmanager
def located(place: str | None) -> Iterator[None]:
    """Put the place in front of the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None


def formula_name(text: str) -> str:
    name = " ".join(text.split()) if len(text) < LONGEST_NAME else "an expression"
    return f"{name} (sinc(u) is sin(u)/u; NumPy's is np.sinc)" if _UNCLEAR_SINC.search(text) else name


def mebibytes(size: int) -> str:
    return f"{size >> 20} MiB"
