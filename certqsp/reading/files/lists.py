"""Text that is no expression: a bracketed list, with or without a title, or lines of numbers."""

import re

from certqsp.reading.accounting import pass_over
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.files.delimited import read_delimited
from certqsp.reading.files.headings import count_headings
from certqsp.reading.files.printed_lists import read_pasted
from certqsp.reading.files.variables import read_assignments
from certqsp.reading.messages import quote
from certqsp.reading.table import Group, Part, Table

_TITLE_LENGTH = 10_000  # characters within which the list must begin
_BRACKETED_LINE = re.compile(r"^[ \t]*+(?:[\w.]++ *+= *+)?(?:[\w.]++\()?[\[{](?![^\n,]*(?:\+/-|±))", re.MULTILINE)


def read_list(text: str, budget: Allowance) -> Table | Group:
    if (variables := read_assignments(text, budget)) is not None:
        return variables
    return read_pasted(text, budget) or _titled_list(text, budget) or read_delimited(text, budget)


def _titled_list(text: str, budget: Allowance) -> Table | None:
    """A bracketed list below lines of text."""
    opening = _BRACKETED_LINE.search(text, 0, _TITLE_LENGTH)
    title = text[: opening.start()] if opening else ""
    lines = [line for line in title.split("\n") if line.strip()]
    if not lines or count_headings(lines, len(lines) + 1) < len(lines):
        return None
    table = read_pasted("\n" * title.count("\n") + text[len(title) :], budget)
    return table and pass_over(table, (Part(f"the heading {quote(line.strip())}", line) for line in lines))
