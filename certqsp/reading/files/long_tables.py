"""Long tables of plain decimals. The general reader takes their first lines, and the rest is only cut into cells."""

import re
from collections.abc import Callable
from dataclasses import replace

from certqsp.algebra.limits import MAX_COEFFICIENTS
from certqsp.reading.expressions.budget import check_count
from certqsp.reading.table import DecimalColumn, Table

LONG_FROM = 20_000  # heuristic: the lines from which a Number for each cell costs more than the search
HEAD_LINES = 1000  # well above the most headings that a table may have

# A plain decimal. Its size is within the range of doubles, so its nearest double is 0 only if it is 0.
_EXPONENT = r"[eE](?:\+?0?[0-9]{1,2}|-(?:[01]?[0-9]{1,2}|2[0-5][0-9]))(?![0-9])"
_DECIMAL = rf"[-+]?+[0-9]{{1,40}}+(?:\.[0-9]{{0,40}}+)?+(?:{_EXPONENT})?+"
_FROM_A_DIGIT = re.compile(r"[0-9].*+")  # matches once in each line that holds a number
_SEPARATORS = (", *+", "; *+", r"\t", " ++")


def read_long(text: str, read_head: Callable[[str], Table]) -> Table | None:
    """None unless the text is long and, from some early line on, every line has the same number of plain decimals."""
    if text.count("\n") < LONG_FROM:
        return None
    *head, rest = text.split("\n", HEAD_LINES)
    width = len(re.findall(_DECIMAL, head[-1]))
    has_points = any("." in line for line in head[HEAD_LINES // 2 :])  # else its commas may be decimal commas
    for separator in _SEPARATORS if has_points else _SEPARATORS[1:]:
        row = rf" *+{_DECIMAL}(?:{separator}{_DECIMAL}){{{max(width - 1, 0)}}} *+"
        if re.fullmatch(row, head[-1]):
            break
    else:
        return None
    table = read_head("\n".join(head))
    count = len(table.columns[0])
    if len(table.columns) != width or count > HEAD_LINES or not all(re.fullmatch(row, line) for line in head[-count:]):
        return None
    if count + rest.count("\n") >= MAX_COEFFICIENTS:
        check_count(count + sum(1 for _ in _FROM_A_DIGIT.finditer(rest)))
    if not re.fullmatch(rf"(?:{row}\n)*+(?:{row})?+\s*+", rest):
        return None
    cells = "\n".join([*head[-count:], rest]).replace(",", " ").replace(";", " ").split()
    return replace(table, columns=[DecimalColumn(cells[k::width]) for k in range(width)])


def as_decimals(cells: list[str]) -> DecimalColumn | None:
    """None unless there are many cells, and all are plain decimals."""
    check_count(len(cells))
    is_plain = len(cells) >= LONG_FROM and all(map(re.compile(_DECIMAL).fullmatch, cells))
    return DecimalColumn(cells) if is_plain else None
