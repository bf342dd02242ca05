"""Pieces of one-line error messages."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from certqsp.errors import InputError


def clip(text: str, width: int = 40) -> str:
    """The text on one short line, with control characters escaped."""
    if len(text) > width:
        text = text[: width - 13] + "…" + text[-12:]
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quote(text: str) -> str:
    return f'"{clip(text)}"'


def quote_all(texts: Iterable[str]) -> str:
    listed = list(texts)
    return ", ".join(map(quote, listed[:5])) + (f" and {len(listed) - 5} more" if len(listed) > 5 else "")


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
