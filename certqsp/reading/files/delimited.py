"""Numbers laid out in lines: one a line, one row, CSV and TSV."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from certqsp.errors import InputError
from certqsp.reading.accounting import pass_over
from certqsp.reading.expressions.budget import Allowance, check_count
from certqsp.reading.expressions.constants import read_entry
from certqsp.reading.files.headings import column_names, count_headings, is_row_of_units, is_word, with_units
from certqsp.reading.files.long_tables import as_decimals, read_long
from certqsp.reading.files.separators import COMMA_DECIMAL, cells_of, separator_of
from certqsp.reading.literals import REAL, Number
from certqsp.reading.meanings import is_total, meanings_in, read_term
from certqsp.reading.messages import located, quote
from certqsp.reading.names import (
    INDEX_ROLES,
    describes_pulses,
    is_only_an_angle,
    must_hold_numbers,
    role,
)
from certqsp.reading.patterns import deferred
from certqsp.reading.pulses.cells import in_degrees, is_header_of_pulses, joined_names, kind_named, renamed
from certqsp.reading.statements import in_column, stating
from certqsp.reading.table import FaultyColumn, Part, Table, read_column, read_named_column

MAX_HEADINGS = 200
_ENCLOSING = "\"'([{"
_THOUSANDS = deferred(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")
_FILLER = deferred(r"""[\s,;"]*+|[-|+:= ]{3,}+|sep=.""")
_NAMED_ROW = deferred(r"([^\W\d][\w ]{0,80}+)[=:] *+(?=\S)")


@dataclass
class CellGrid:
    """The cells of the lines that hold data."""

    rows: list[list[str]]
    lines: list[int]
    header: list[str]
    notes: list[str]
    parts: list[Part] = field(default_factory=list)


def read_delimited(text: str, budget: Allowance, names: Sequence[str] = ()) -> Table:
    """`names` are those that its user gives to the columns."""
    return read_long(text, lambda head: _read_lines(head, budget, names)) or _read_lines(text, budget, names)


def _read_lines(text: str, budget: Allowance, names: Sequence[str]) -> Table:
    check_count(text.count("\n") - text.count("\n\n") - MAX_HEADINGS)
    numbered = [(n, line) for n, line in enumerate(text.split("\n"), 1) if not _FILLER.fullmatch(line)]
    if not numbered:
        raise InputError("there are no numbers")
    skipped = count_headings([line for _, line in numbered[:MAX_HEADINGS]], len(numbered))
    headings, data = numbered[:skipped], numbered[skipped:]
    if '""' in text:
        named_column = headings and len(headings[-1][1].split()) == 1
        first, _ = headings[-1] if named_column else data[0]
        last, _ = data[-1]
        _refuse_empty_cell(text, first, last)
    check_count(len(data))
    lines = [line.rstrip(" ") for _, line in data]
    grid = CellGrid([], [n for n, _ in data], [], [])
    if len(lines) == 1 and (named := _NAMED_ROW.match(lines[0].lstrip())):
        lines[0] = lines[0].lstrip()[named.end() :]
        grid.parts.append(Part(f"the name {quote(named[1])}", named[1]))
    heading = headings[-1][1] if headings else None
    body = "\n".join(lines)
    if len(lines) == 1 and body.count(";") == 1:
        lines[0] = body = body.rstrip(";")
    separator = separator_of(body, ",".join(names) or heading, grid.lines[0])
    if len(lines) == 1 and separator and not any(mark in body for mark in _ENCLOSING):
        check_count(body.strip(separator + " ").count(separator) + 1)
    if any(mark in body for mark in _ENCLOSING) or (separator is None and (" " in body or "\t" in body)):
        grid.rows = [cells_of(line, separator, number) for number, line in zip(grid.lines, lines)]
    else:
        check_count(body.count(separator) // 4 if separator else 0)
        grid.rows = [[cell.strip() for cell in line.split(separator or "\n")] for line in lines]
    if len(lines) == 1 and len(grid.rows[0]) > 1 and separator and all(map(is_word, grid.rows[0])):
        raise InputError(f"line {grid.lines[0]} is a header, and there are no numbers under it")
    if heading is not None:
        _read_headings(grid, headings, separator)
    if separator == "," and len(lines) > 1 and len(grid.header) < 2 and _is_wrapped(grid.rows):
        filled = [row if row[-1] else row[:-1] for row in grid.rows]
        grid.lines = [n for n, row in zip(grid.lines, filled) for _ in row]
        grid.rows = [[cell] for row in filled for cell in row]
    _square(grid)
    is_used = len(grid.header) > 1 and (len(grid.rows) > 1 or _names_columns(grid.header))
    is_replaced = bool(names) and not any(kind_named(name) or "(" in name for name in grid.header)
    if headings and (is_replaced or not is_used):
        grid.parts += [Part("", line) for _, line in headings[-1:]]
    if "(" in body:
        _refuse_accounting(grid)
    if "," in body and (separator != "," or '"' in body or len(grid.rows) == 1):
        _decimal_commas(grid, separator)
    if names:
        _name_columns(grid, names)
    return _table(grid, budget, bool(names), placed=len(numbered) > 1 or data[0][0] > 1)


def _name_columns(grid: CellGrid, names: Sequence[str]) -> None:
    if len(grid.rows) == len(names) == 1:  # one list, written across
        grid.rows = [[cell] for cell in grid.rows[0]]
        grid.lines *= len(grid.rows)
    grid.header = renamed(grid.header, names, len(grid.rows[0]))


def _read_headings(grid: CellGrid, headings: list[tuple[int, str]], separator: str | None) -> None:
    """Titles, then the header, and perhaps a row of units."""
    first, last = headings[0][0], headings[-1][0]
    grid.notes.append(f"heading on line {first}" if first == last else f"heading on lines {first} to {last}")
    width = max(map(len, grid.rows))
    *titles, (number, line) = headings
    units = cells_of(line, separator, number)
    if titles and is_row_of_units(units):
        number, line = titles.pop()
    else:
        units = []
    grid.header = cells_of(line, separator, number)
    is_a_title = separator is None and width > 1 and any(meaning.option != "unit" for meaning, _ in meanings_in(line))
    if is_a_title and not column_names(line, width):
        grid.header = []  # "Chebyshev coefficients" does not name two columns.
    elif len(grid.header) < width:
        grid.header = column_names(line, width) or grid.header
    if is_header_of_pulses(grid.header):
        _fit_header_of_pulses(grid, separator)
    if units:
        with located(f"line {last}"):
            if separator is None and 1 < width != len(units):
                raise InputError("not every column has a unit; write - for none")
            grid.header = with_units([" ".join(grid.header)] if width == 1 else grid.header, units)
    grid.parts += [Part("", title) for _, title in titles]


def _fit_header_of_pulses(grid: CellGrid, separator: str | None) -> None:
    """If a column or a name is missing, nothing says which."""
    width = max(map(len, grid.rows))
    if separator is None and len(grid.header) > width:
        grid.header = joined_names(grid.header)
    lacks_a_column = width > 1 and any(map(must_hold_numbers, grid.header[width:]))
    lacks_a_name = len(grid.rows) == 1 and any(grid.rows[0][len(grid.header) :])
    if lacks_a_column or lacks_a_name:
        raise InputError(f"line {grid.lines[0]}: there are {width} entries under {len(grid.header)} names")


def _refuse_empty_cell(text: str, first: int, last: int) -> None:
    """In a CSV file of one column, "" is a missing value, not a blank line."""
    for number, line in enumerate(text.split("\n")[first:last], first + 1):
        if line.strip() == '""':
            raise InputError(f"line {number}: the entry is empty")


def _is_wrapped(rows: list[list[str]]) -> bool:
    """Whether a flat list goes on from line to line, after a comma."""
    return bool(rows[-1][-1]) and all(len(row) > 1 and not row[-1] for row in rows[:-1])


def _square(grid: CellGrid) -> None:
    """Give the rows one width, and drop the columns at the edges or under no name that are wholly empty."""
    rows = grid.rows
    width = max(map(len, rows))
    if width == 1:
        grid.header = [" ".join(grid.header).strip()] if grid.header else []
        _refuse_lone_index(grid)
        return
    used = sorted({k for row in rows for k, cell in enumerate(row) if cell})
    if len(grid.header) > 1 and all(len(row) <= len(grid.header) for row in rows):
        promised = [k for k, name in enumerate(grid.header[:width]) if name and role(name) != "remark"]
        used = sorted({*used, *promised})
    if len(rows) == 1 and used:
        used = list(range(used[0] if len(grid.header) > 1 else 0, used[-1] + 1))
    if used == [0] and len(rows) > 2 and [row[0] for row in rows] == [str(k) for k in range(len(rows))]:
        raise InputError(f"line {grid.lines[0]}: the rows are numbered, but the column beside the index is empty")
    if not any(grid.header[1:]) and len(used) > 1:
        grid.header = []  # a title, which a spreadsheet padded with empty cells
    fits = used and used[-1] < len(grid.header) and not any(grid.header[width + 1 :])
    grid.header = [grid.header[k] for k in used] if fits else []
    ends_in_remarks = bool(grid.header) and is_word(_cell(rows, used[-1]))
    if used and min(map(len, rows)) <= used[-1] and not ends_in_remarks:
        widths = list(map(len, rows))
        usual = Counter(reversed(widths)).most_common(1)[0][0]
        odd = next(k for k, count in enumerate(widths) if count != usual)
        raise InputError(
            f"line {grid.lines[odd]}: {quote(' '.join(rows[odd]))} does not have the same number of entries"
            f" as line {grid.lines[widths.index(usual)]}"
        )
    if len(used) < width or min(map(len, rows)) < width:
        grid.rows = [[row[k] if k < len(row) else "" for k in used] for row in rows]


def _refuse_lone_index(grid: CellGrid) -> None:
    """Under the header "x,y", one number a line is a table that lost its values."""
    names = re.split(r"[,;\s]+", grid.header[0]) if grid.header else []
    if len(names) == 2 and role(names[0]) in ("point", *INDEX_ROLES) and role(names[1]) in ("value", "coefficient"):
        raise InputError(f"line {grid.lines[0]}: the column {quote(names[1])} is empty")


def _cell(rows: list[list[str]], column: int) -> str:
    return next((row[column] for row in rows if column < len(row) and row[column]), "")


def _refuse_accounting(grid: CellGrid) -> None:
    """Spreadsheets can show -0.5 as (0.5)."""
    for number, row in zip(grid.lines, grid.rows):
        for cell in row:
            if re.fullmatch(r"\([0-9.,]++(?:[eE][-+]?[0-9]++)?\)", cell):
                raise InputError(f"line {number}: the brackets of {quote(cell)} may mean minus; write a sign")


def _decimal_commas(grid: CellGrid, separator: str | None) -> None:
    cells = [(n, cell) for n, row in zip(grid.lines, grid.rows) for cell in row]
    commas = [(n, cell) for n, cell in cells if COMMA_DECIMAL.fullmatch(cell)]
    if not commas:
        is_one_row = len(grid.rows) == 1 and separator == ","
        if is_one_row and (padded := next((cell for _, cell in cells[1:] if re.fullmatch("0[0-9]+", cell)), None)):
            raise InputError(f"the comma before {quote(padded)} may be a decimal comma; use decimal points")
        return
    line, example = commas[0]
    if point := next((cell for _, cell in cells if "." in cell and REAL.fullmatch(cell)), None):
        raise InputError(f"line {line}: {quote(example)} has a comma, but {quote(point)} has a point; use one")
    if separator != ";" and all(_THOUSANDS.fullmatch(cell) for _, cell in commas):
        raise InputError(f"line {line}: the comma in {quote(example)} may mark decimals or thousands")
    grid.rows = [[c.replace(",", ".") if COMMA_DECIMAL.fullmatch(c) else c for c in row] for row in grid.rows]
    grid.notes.append("decimal commas")


def _table(grid: CellGrid, budget: Allowance, is_named: bool, placed: bool) -> Table:
    rows, header = grid.rows, grid.header
    width = len(rows[0])
    across = len(rows) == 1 and width > 1 and not (is_named or _names_columns(header))
    if len(rows) == 2 and width > 2 and not header and rows[0] == [str(k) for k in range(width)]:
        grid.notes.append(f"columns numbered on line {grid.lines.pop(0)}")
        rows = rows[1:]
        across = True
    if across:
        line = f"line {grid.lines[0]}, " if placed else ""
        row = as_decimals(rows[0]) or read_column(rows[0], read_entry, budget, lambda k: f"{line}entry {k + 1}")
        is_labelled = len(header) == len(row) and all(map(read_term, header))
        name = "phase" if is_labelled and role(header[0].rstrip("0123456789")) == "phase" else "value"
        table = Table([row], [name] if is_labelled else [], notes=tuple(grid.notes))
        has_labels = len(header) == len(row) < 2 * sum(read_term(cell) is not None for cell in header)
        return pass_over(table, [*grid.parts, Part("", cells=header if has_labels else ())])
    columns: list[Sequence[Number]] = []
    names = []
    said: dict[str, str] = {}
    unread = []
    for k, cells in enumerate(map(list, zip(*rows))):
        name = header[k] if header else ""
        name, cells = in_degrees(name, cells)
        is_labels = width > 1 and set(cells) != {"1"} and not must_hold_numbers(name) and _are_terms(cells)
        if is_labels or (width > 1 and header and _is_remark(name, cells)):
            if statement := in_column(name, cells):
                said |= statement
            else:
                grid.parts.append(Part(quote(name) if name or any(cells) else "", name, cells))
                unread += [] if is_labels else [(name, ())]
            continue

        def place(row: int, column: int = k, name: str = name) -> str:
            line = f"line {grid.lines[row]}" if placed else "entry 1"
            if width > 1 and name:
                return f"{line}, entry {column + 1}, under {quote(name)}"
            return f"{line}, entry {column + 1}" if width > 1 else line

        read = read_named_column if width > 1 else read_column
        columns.append(as_decimals(cells) or read(cells, read_entry, budget, place))
        names.append(name)
        if isinstance(columns[-1], FaultyColumn):
            grid.parts.append(Part("", cells=cells))
    table = Table(columns, names if header else [], delimited=True, notes=tuple(grid.notes), beside=unread)
    return pass_over(stating(table, said), grid.parts)


def _are_terms(cells: list[str]) -> bool:
    return read_term(cells[0]) is not None and all(read_term(cell) or is_total(cell) for cell in cells)


def _is_remark(name: str, cells: list[str]) -> bool:
    """Whether a column may be passed over. An empty one may not, unless its name promises no numbers."""
    if not any(cells):
        return not name or role(name) == "remark"
    return all(is_word(cell) or not cell for cell in cells) and not must_hold_numbers(name)


def _names_columns(header: list[str]) -> bool:
    """Whether the header over a single row names different things, as "power,coefficient" does."""
    has_phases = any(role(name) == "phase" and not is_only_an_angle(name) for name in header)
    if (has_phases and any(map(describes_pulses, header))) or list(map(role, header)) == ["point", "value"]:
        return True
    return any(re.match(r"(?i)[kn]$|power|degree|index|co?ef\D*$|re(al)?$", name) for name in header)
