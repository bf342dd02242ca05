"""Text that is no expression: a bracketed list, with or without a title, or lines of numbers."""

import re
from dataclasses import replace

from certqsp.reading.expressions.budget import Budget
from certqsp.reading.files.delimited import read_delimited
from certqsp.reading.files.headings import count_headings
from certqsp.reading.files.printed_lists import read_pasted
from certqsp.reading.messages import quote
from certqsp.reading.table import Table

_TITLE_LENGTH = 10_000  # characters within which the list must begin
_BRACKETED_LINE = re.compile(r"^[ \t]*+(?:[\w.]++ *+= *+)?(?:[\w.]++\()?[\[{](?![^\n,]*(?:\+/-|±))", re.MULTILINE)


def read_list(text: str, budget: Budget) -> Table:
    return read_pasted(text, budget) or _titled_list(text, budget) or read_delimited(text, budget)


def _titled_list(text: str, budget: Budget) -> Table | None:
    """A bracketed list below lines of text."""
    opening = _BRACKETED_LINE.search(text, 0, _TITLE_LENGTH)
    title = text[: opening.start()] if opening else ""
    lines = [line for line in title.split("\n") if line.strip()]
    if not lines or count_headings(lines, len(lines) + 1) < len(lines):
        return None
    table = read_pasted("\n" * title.count("\n") + text[len(title) :], budget)
    return table and replace(table, notes=(f"heading {quote(lines[0].strip())}", *table.notes))
