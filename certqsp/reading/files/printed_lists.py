"""Lists as Python, NumPy, MATLAB and Mathematica print them."""

import re
from dataclasses import replace

from certqsp.errors import InputError
from certqsp.reading.expressions.budget import NUMBER_WEIGHT, Allowance, check_count
from certqsp.reading.expressions.constants import CUT, read_entry
from certqsp.reading.files.splitting import closing_offset, split, split_at_spaces, unquote
from certqsp.reading.messages import line_of, position, quote
from certqsp.reading.table import Table, read_column

_SHORT_LINE = 40  # a heuristic: NumPy wraps near 75 characters, so it wrapped no line as short as this
_OPENING = re.compile(
    r"\s*+(?:(?P<name>[^\W\d][\w .]{0,80}+(?:\[[0-9]*+\])?) *+:?[=:]\s*+)?"
    r"(?:(?P<factor>[-\w./* ]{1,80}?) *+\.?\* *+)??(?:(?:\w++\.){0,3}(?P<wrapper>\w++)\(\s*+(?=\[))?(?P<bracket>[(\[{])"
)
_ARRAYS = frozenset({"array", "asarray", "tensor", "matrix", "list", "tuple", "fmpq_poly", "fmpz_poly"})
_SERIES: dict[str, tuple[str | None, str]] = {
    "polynomial": ("monomial", "ascending"),
    "chebyshev": ("chebyshev", "ascending"),
    "poly1d": ("monomial", "descending"),
}
_KEYWORD = re.compile(r"\s*+,\s*+(\w++)=(\[[^\]]*+\]|\([^)]*+\)|[\w.'\":]++)")
_FACTOR = re.compile(r"\s*+(\))? *+\.?([*/][\w./*^() ]{1,80}+)[\s;]*+")
_MATLAB_COLUMNS = re.compile(r"^ *+Columns? [0-9]++(?: (?:through|and) [0-9]++)?:? *+$", re.MULTILINE)
_MATLAB_SCALE = re.compile(r"\s*+(?:\w++ =\s++)?1\.0+e([-+][0-9]++) \* *+\n")


def read_pasted(text: str, budget: Allowance) -> Table | None:
    """The numbers of a text that is one bracketed list or a MATLAB display; None for any other text."""
    if _MATLAB_COLUMNS.search(text, 0, 1000) or _MATLAB_SCALE.match(text):
        return _matlab_display(text, budget)
    opening = _OPENING.match(text)
    if opening is None:
        return None
    is_known = (opening["wrapper"] or "array").lower() in _ARRAYS | _SERIES.keys()
    if not is_known and not ("domain=" in text and "window=" in text):
        return None
    start = opening.start("bracket")
    end = closing_offset(text, start)
    if end is None:
        raise InputError(f"{position(text, start)}: {quote(text[start])} is never closed")
    keywords = {}
    rest = end + 1
    while opening["wrapper"] and (match := _KEYWORD.match(text, rest)):
        keywords[match[1]] = match[2]
        rest = match.end()
    after = _FACTOR.fullmatch(text, rest)
    if opening["factor"] and text[start] != "[":
        return None
    if after and text[start] == "[" and bool(after[1]) == bool(opening["wrapper"]):
        rest = len(text)
    elif "".join(text[rest:].split()).rstrip(";,.'") != (")" if opening["wrapper"] else ""):
        if len(split(text[start + 1 : end], ",")) > 1:
            rest = len(text) - len(text[rest:].lstrip())
            raise InputError(f"{position(text, rest)}: {quote(text[rest:].strip())} follows the end of the list")
        return None
    if text[start] + text[end] not in ("()", "[]", "{}"):
        raise InputError(f"{position(text, end)}: {quote(text[end])} does not close {quote(text[start])}")
    rows = _rows(_continued(text[start + 1 : end]))
    factors = (
        f"{opening['factor']}*" if opening["factor"] else "",
        after[2].strip() if after and rest == len(text) else "",
    )
    if any(factors):
        if not opening["wrapper"] and re.fullmatch(r"[ *0-9]++", "".join(factors)):
            raise InputError("a list times a whole number may be scaled or repeated; write out its entries")
        rows = [[f"({entry})".join(factors) for entry in row] for row in rows]
    table = _table(rows, text, start, budget)
    if opening["name"] and len(table.columns) == 1:
        table = replace(table, header=[opening["name"].strip()])
    return _series(table, opening["wrapper"] or "array", keywords)


def _series(table: Table, wrapper: str, keywords: dict[str, str]) -> Table:
    """The basis and order that a printed NumPy polynomial carries."""
    if wrapper.lower() in _ARRAYS:
        return table
    if re.search("legendre|laguerre|hermite", wrapper.lower()):
        raise InputError(f"a printed {quote(wrapper)} cannot be read; pass the object, or convert it to a Chebyshev")
    if wrapper.lower() in _SERIES:
        basis, order = _SERIES[wrapper.lower()]
    else:  # A subclass prints its own name in place of its parent's.
        basis = "chebyshev" if "cheb" in wrapper.lower() else None
        order = "ascending"
        is_telling = re.search("cheb|poly", wrapper.lower())
        table = replace(table, notes=(f"printed by {quote(wrapper)}",), unknown_series=None if is_telling else wrapper)
    domain, window = (
        re.sub(r"\s|\.0*+(?![0-9])", "", keywords.get(key, "[-1,1]"))[1:-1] for key in ("domain", "window")
    )
    if (basis, domain, window) == ("chebyshev", "0,1", "-1,1"):
        basis = "shifted-chebyshev"
    elif domain != window:
        raise InputError("the printed polynomial has its own domain; pass the object, or print its convert()")
    return replace(table, basis=basis, order=order)


def _continued(body: str) -> str:
    """Join the lines that MATLAB continues with "...". NumPy's cut has three numbers on either side."""
    joined, count = re.subn(r"(?<![0-9])\.\.\. *+\n(?=\s*+\S)", " ", body)
    if count == 1 and [len(side.replace(",", " ").split()) for side in body.split("...")] == [3, 3]:
        raise InputError(CUT)
    return joined


def _entries(text: str) -> list[str]:
    entries = split(text, ",")
    if len(entries) == 1:
        return split_at_spaces(text)
    return entries if entries[-1] else entries[:-1]


def _rows(body: str) -> list[list[str]]:
    if len(pieces := split(body, ";")) > 1:
        return [_entries(piece) for piece in (pieces if pieces[-1] else pieces[:-1])]
    lines = [line for line in split(body, "\n") if line]
    # MATLAB starts a new row on each line. NumPy wraps a flat list, but only when the line is full.
    if len(lines) > 1 and all(len(line) < _SHORT_LINE and "," not in (line[0], line[-1]) for line in lines):
        rows = [_entries(line) for line in lines]
        if {len(row) for row in rows} == {len(rows[0])} != {1}:
            return rows
    entries = _entries(body)
    if entries and all(_is_list(entry) for entry in entries):
        return [_entries(entry[1:-1]) for entry in entries]
    return [entries]


def _is_list(entry: str) -> bool:
    if not entry.startswith(("[", "{", "(")) or closing_offset(entry, 0) != len(entry) - 1:
        return False
    return entry[0] != "(" or len(split(entry[1:-1], ",")) > 1


def _table(rows: list[list[str]], text: str, start: int, budget: Allowance) -> Table:
    width = len(rows[0]) if len(rows) > 1 else 1
    for k, row in enumerate(rows[1:], 2):
        if len(row) != width:
            raise InputError(f"row {k} of the list has {len(row)} entries, but row 1 has {width}")
    entries = [entry for row in rows for entry in row]

    def place(index: int) -> str:
        if "\n" not in text.strip():
            return f"entry {index + 1}"
        offset = end = start
        for entry in entries[: index + 1]:
            word = entry.split(None, 1)[0] if entry else ""
            offset = max(text.find(word, end), end)
            end = offset + len(word)
        return f"line {line_of(text, offset)}, entry {index + 1}"

    numbers = read_column(list(map(unquote, entries)), read_entry, budget, place)
    return Table([numbers[k::width] for k in range(width)])


def _matlab_display(text: str, budget: Allowance) -> Table:
    """A vector shown in blocks of columns, or under a common factor."""
    scale = _MATLAB_SCALE.match(text)
    opening = scale or re.match(r"\s*+(?:\w++ =)?", text)
    start = opening.end() if opening else 0
    blocks = [block.strip() for block in _MATLAB_COLUMNS.split(text[start:]) if block.strip()]
    rows = [split_at_spaces(line) for block in blocks for line in block.split("\n") if line.strip()]
    check_count(sum(map(len, rows)))
    if len(rows) == len(blocks):
        rows = [[entry for row in rows for entry in row]]
    elif len(blocks) > 1:
        raise InputError("this MATLAB display is a matrix, not a list")
    table = _table(rows, text, start, budget)
    if scale is None:
        return table
    factor = read_entry(f"1e{scale[1]}", budget).value
    budget.spend(NUMBER_WEIGHT * factor.height_bits() * sum(map(len, rows)))
    scaled = [
        [
            replace(n, value=n.value * factor, imaginary=n.imaginary * factor, half_unit=n.half_unit * factor)
            for n in column
        ]
        for column in table.columns
    ]
    if any(n.tree is not None or n.radius is not None for column in scaled for n in column):
        raise InputError("only plain numbers can stand under a common factor")
    return Table(scaled, notes=(f"times the common factor 1e{scale[1]}",))
