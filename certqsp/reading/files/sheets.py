"""A sheet of a workbook as lines of text. What a cell shows beside its number is kept, or the cell is refused."""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from certqsp.algebra.limits import MAX_COEFFICIENTS
from certqsp.errors import InputError
from certqsp.reading.files.unpacking import MAX_UNPACKED_BYTES, too_large_unpacked
from certqsp.reading.messages import quote
from certqsp.reading.names import words_of

MAX_ROWS = 2**20  # Excel's own limit
_SEPARATOR = ";"  # Commas might be decimal ones, and tabs might be blank space.
_TRUE = ("1", "true")
_DATED = re.compile(r"\b(dated?|created|modified|updated|timestamp)\b")
_PERCENT = re.compile("%|percent", re.IGNORECASE)
# In a number format: text in quotes, an escaped letter, a currency or colour, padding, or any one character.
_FORMAT_TOKEN = re.compile(r'"(?P<quoted>[^"]*+)"|\\(?P<escaped>.)|\[[^\]]*+\]|[_*].|(?P<plain>.)')

Place = tuple[int, int]  # a row and a column, counted from 1


def elements(sheet: Any) -> Iterator[tuple[str, Element]]:
    """The sheet's XML, since openpyxl's streaming reader does not tell what is hidden or has no result."""
    with sheet._get_source() as source:
        for _, element in iterparse(source):
            tag = element.tag.rpartition("}")[2]
            yield tag, element
            if tag == "row":
                element.clear()


def sheet_text(sheet: Any, is_calculated: bool) -> tuple[str, list[str]]:
    """The text, in which line n is row n, and notes for the report."""
    cells = _filled_cells(sheet)
    _refuse_unseen(sheet, cells, is_calculated)
    labels = [cell for cell in cells.values() if cell.data_type == "s"]
    texts = {place: _text(cell, cells) for place, cell in cells.items()}
    if sum(map(len, texts.values())) > MAX_UNPACKED_BYTES:
        raise too_large_unpacked()
    notes = []
    if percentages := [cell for cell in cells.values() if cell.data_type == "n" and "%" in _format(cell)[0]]:
        _refuse_twice_percent(percentages, labels)
        notes.append("cells shown as percentages are read as fractions of 1")
    return _lines(texts), notes


def _filled_cells(sheet: Any) -> dict[Place, Any]:
    sheet.reset_dimensions()  # A file may understate them, and the rest would be left out.
    cells = {}
    room = 2 * MAX_COEFFICIENTS
    for number, row in enumerate(sheet.iter_rows(), 1):
        room -= len(row)
        if room < 0 or number > MAX_ROWS:
            raise InputError(f"the sheet passes the limit of {MAX_ROWS} rows or {2 * MAX_COEFFICIENTS} cells")
        for cell in row:
            if cell.value is not None and str(cell.value).strip():
                cells[cell.row, cell.column] = cell
    return cells


def _refuse_unseen(sheet: Any, cells: dict[Place, Any], is_calculated: bool) -> None:
    """A hidden number may be meant or not, and a formula without its result would pass for an empty cell."""
    in_row = {row: cell for (row, _), cell in reversed(cells.items())}
    in_column = {column: cell for (_, column), cell in reversed(cells.items())}
    row = 0
    for tag, element in elements(sheet):
        if tag == "c" and element.find("{*}f") is not None:
            has_result = element.findtext("{*}v") or element.get("t") == "str"
            if not (has_result and is_calculated):
                raise InputError(
                    f"cell {element.get('r', 'without a name')} has a formula that was never calculated;"
                    " open the workbook in a spreadsheet program, recalculate it and save it"
                )
        elif tag == "row":
            row = int(element.get("r", row + 1))
            if element.get("hidden") in _TRUE and row in in_row:
                raise _hidden(in_row[row], "row")
        elif tag == "col" and element.get("hidden") in _TRUE:
            for column, cell in in_column.items():
                if int(element.attrib["min"]) <= column <= int(element.attrib["max"]):
                    raise _hidden(cell, "column")


def _hidden(cell: Any, kind: str) -> InputError:
    return InputError(f"cell {cell.coordinate} is in a hidden {kind}, so it may or may not count; show or delete that")


def _refuse_twice_percent(percentages: list[Any], labels: list[Any]) -> None:
    columns = {cell.column for cell in percentages}
    for label in labels:
        if label.column in columns and _PERCENT.search(label.value):
            raise InputError(
                f"under {quote(label.value)}, a cell that shows 50% may mean 50 or 0.5;"
                " take the percentage out of the heading, or out of the cells' format"
            )


def _text(cell: Any, cells: dict[Place, Any]) -> str:
    if cell.data_type == "s":
        return " ".join(cell.value.split())
    if cell.data_type == "n":
        return _number(cell)
    if cell.data_type == "b":
        return str(cell.value).lower()
    if cell.data_type == "e":
        raise InputError(f"cell {cell.coordinate} holds the error {quote(cell.value)}")
    if _is_meant_as_date(cell, cells):
        return "some date"
    raise InputError(
        f"cell {cell.coordinate} holds a date or a time, as a spreadsheet makes of 1/2;"
        ' type the number again in a cell formatted as text, or name the column "date"'
    )


def _is_meant_as_date(cell: Any, cells: dict[Place, Any]) -> bool:
    """Whether a label says so, just above it or to its left. The cell above has passed, if it is a date too."""
    above = cells.get((cell.row - 1, cell.column))
    left = cells.get((cell.row, cell.column - 1))
    labels = [other.value for other in (above, left) if other is not None and other.data_type == "s"]
    return (above is not None and above.data_type == "d") or any(_DATED.search(words_of(label)) for label in labels)


def _number(cell: Any) -> str:
    """The shortest decimal that gives the stored number, with any final zeros and any unit that the cell shows."""
    codes, unit = _format(cell)
    text = repr(cell.value)
    if fixed := re.fullmatch(r"[#,0]*+\.(0{1,15})", codes):
        padded = f"{cell.value:.{len(fixed[1])}f}"
        if padded.startswith(text if "." in text else f"{text}."):
            text = padded
    return text + unit


def _format(cell: Any) -> tuple[str, str]:
    """The codes of its number format, and the words that this adds, such as ° or π."""
    codes = []
    words = []
    for token in _FORMAT_TOKEN.finditer(cell.number_format):
        plain = token["plain"] or ""
        if plain == ";":  # The other sections are for negative numbers and for zero.
            break
        if plain.isascii():
            codes.append(plain)
        words.append(token["quoted"] or token["escaped"] or ("" if plain.isascii() else plain))
    unit = "".join(words).strip()
    return "".join(codes).strip(), unit if re.search(r"[^\W\d]|[°%]", unit) else ""


def _lines(texts: dict[Place, str]) -> str:
    if len(texts) == 1:
        ((row, _), text), *_ = texts.items()
        return "\n" * (row - 1) + text
    rows: dict[int, dict[int, str]] = {}
    for (row, column), text in texts.items():
        rows.setdefault(row, {})[column] = text
    columns = [column for _, column in texts]
    span = range(min(columns, default=1), max(columns, default=0) + 1)
    if len(rows) * len(span) > 2 * MAX_COEFFICIENTS:
        raise too_large_unpacked()
    return "".join(_line(rows.get(row, {}), span) + "\n" for row in range(1, max(rows, default=0) + 1))


def _line(row: dict[int, str], span: range) -> str:
    if not row:
        return '""'  # In a single column, this is a missing value.
    if next(iter(row.values())).startswith("# "):
        return " ".join(row.values())
    return _SEPARATOR.join(_quoted(row.get(column, "")) for column in span)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if re.search('[;,"|]', text) else text
