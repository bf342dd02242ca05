"""Telling titles and headers from data. A damaged first number must not pass for a title."""

import re
from itertools import zip_longest

from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.expressions.constants import read_entry
from certqsp.reading.expressions.parser import NOT_FINITE
from certqsp.reading.literals import REAL
from certqsp.reading.meanings import read_term
from certqsp.reading.names import LONGEST_HEADING, describes_pulses, role
from certqsp.reading.patterns import deferred
from certqsp.reading.pulses.cells import is_header_of_pulses, joined_names

_UNIT = deferred(
    r"(?i)[(\[]?(?:in )?(?:°|degs?|degrees|m?rad|radians?|(?:units of |[x×*/] ?)?2? ?(?:pi|π)|turns?|cycles|%|db|"
    r"[mµμun]?s|sec|[kmg]?hz|rad/[mµμun]?s|a\.?u\.?)[)\]]?"
)
_NO_UNIT = deferred(r"(?i)[(\[]?(?:-*+|units?)[)\]]?")
_SYMBOL = deferred(r"[^\W\d]\w?(?:_\w|\(\w\)|\[\w\])?")
_LETTERS = deferred(r"[^\W\d_]{3,}+")


def is_word(cell: str) -> bool:
    """Whether a cell is plainly text: neither a number nor a slip in typing one."""
    if not cell or cell.lower().lstrip("+-") in NOT_FINITE | {"n/a", "<na>", "true", "false"}:
        return False
    if re.match(r"[-+.\d(\[{\\√#]", cell):
        return not re.match(r"[-+]?\d*[.,/]\d|#[A-Z]", cell) and len(_LETTERS.findall(cell)) > 1 and _fails(cell)
    if not any(c.isalpha() for c in cell[:LONGEST_HEADING]):
        return False
    if (
        " " not in cell
        and re.search(r"\d", cell)
        and re.search(r"[*/.,]\d|\d[*/]|\(.*\d|^[OolI]\d", cell[:LONGEST_HEADING])
    ):
        return bool(re.search(r"[=:]", cell))
    return _fails(cell)


def _fails(cell: str) -> bool:
    if len(cell) == 1:
        return cell not in "πe"
    try:
        read_entry(cell, Allowance())
    except InputError as error:
        return "unknown name" in str(error) or "variable" in str(error) or not re.search(r"[\d(]", cell)
    return False


def is_row_of_units(cells: list[str]) -> bool:
    units = [cell for cell in cells if not _NO_UNIT.fullmatch(cell)]
    return bool(units) and all(map(_UNIT.fullmatch, units))


def with_units(names: list[str], units: list[str]) -> list[str]:
    """A header and the row of units under it, as one."""
    if len(units) > len(names):
        raise InputError(f"there are {len(units)} units under {len(names)} names")
    shown = ["" if _NO_UNIT.fullmatch(unit) else f" ({unit.strip('()[]')})" for unit in units]
    return [name + unit for name, unit in zip_longest(names, shown, fillvalue="")]


def column_names(line: str, width: int) -> list[str] | None:
    """The names in a line that is plainly a header for so many columns, whatever stands between them."""
    line = line[: width * LONGEST_HEADING].strip()
    for names in (re.split(r" *+[,;\t|] *+", line), joined_names(line.split())):
        known = [name for name in names if role(name) or describes_pulses(name)]
        symbols = [name for name in names if name not in known and _SYMBOL.fullmatch(name)]
        is_prose = any(re.search(r"[:=]|(?<!\S)[0-9]", name) or name in ("of", "in", "for", "the") for name in names)
        if len(names) == width == len(known) + len(symbols) and known and not is_prose:
            return names
    return None


def _is_across(labels: list[str], below: list[str]) -> bool:
    """Whether the labels head a row. In a table that runs down, "T1 1" is a label and its number."""
    return "1" not in labels or len(labels) > 2 or (len(below) == 1 and not re.match(r"\s*+[^\W\d]", below[0]))


def count_headings(lines: list[str], total: int) -> int:
    """How many of the first lines are titles and a header. The last of `total` lines is never one."""
    count = 0
    above: list[str] = []
    for k, line in enumerate(lines[: total - 1]):
        cells = [cell.strip(" \"'") for cell in re.split(r"[,;\t|]", line[:100_000])]
        filled = [cell for cell in cells if cell]
        if count == k > 0 and is_row_of_units(cells if len(cells) > 1 else line.split()):
            return k + 1
        if count == k and is_header_of_pulses(above) and not all(map(is_word, filled)):
            break  # a pulse that starts with its name or its axis
        above = filled
        if line in (",0", ";0", "\t0") and k + 1 < len(lines):
            # pandas names an unnamed column 0, and its index nothing.
            return k + 1 if lines[k + 1].startswith("0" + line[0]) else count
        labels = filled if len(filled) > 1 else line[:100_000].split()
        if (
            len(labels) > 1
            and labels.count("1") < 2
            and all(map(read_term, labels))
            and _is_across(labels, lines[k + 1 :])
        ):
            return k + 1
        if not filled or not is_word(filled[0]):
            break
        words = filled[0].replace("=", " ").replace(":", " ").split()
        numeric = [bool(REAL.fullmatch(word)) for word in words + filled[1:]]
        if words and read_term(words[0]) and any(numeric[1:2]):
            break
        if numeric[-1] and not re.search("[=:]", line) and (count or "." in line) and len(words) == 2:
            break  # a number with a word before it, such as "about 0.5"
        if not any(numeric[len(words) :]) and numeric[-2:] != [True, True]:
            count = k + 1
    return count
