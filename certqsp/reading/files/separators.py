"""What separates the cells of a line: a mark or white space. A comma may be a decimal one instead."""

import csv
import re

from certqsp.errors import InputError
from certqsp.reading.files.splitting import split, split_at_spaces, unquote
from certqsp.reading.literals import REAL
from certqsp.reading.messages import located, quote
from certqsp.reading.names import (
    UNIT_WORDS,
    role,
    words_of,
)
from certqsp.reading.patterns import deferred

COMMA_DECIMAL = deferred(r"[-+]?[0-9]++,[0-9]++(?:[eEdD][-+]?[0-9]++)?")
INTEGER = deferred(r"[-+]?[0-9]++(?:[eEdD][-+]?[0-9]++)?")


def separator_of(body: str, heading: str | None, first: int) -> str | None:
    """The separator of the cells; None for white space."""
    if '"' in body:
        body = re.sub('"[^"\n]*+"', "cell", body)
    if ";" in body:
        return ";"
    if "\t" in body and (re.search(r"[^\s,] *+\t[\t ]*+[^\s,]", body) or "\t" in (heading or "").strip()):
        return "\t"
    if "|" in body and all("|" in line for line in body.split("\n")) and body.count("|") != 2:
        return "|"
    return "," if "," in body and not _commas_are_decimal(body, heading, first) else None


def _commas_are_decimal(body: str, heading: str | None, first: int) -> bool:
    """Tell a column of numbers like 0,25 from two columns of integers."""
    words = body.split()
    if len(words) == 1 or not all(COMMA_DECIMAL.fullmatch(w) or INTEGER.fullmatch(w) for w in words):
        return False
    if len(words) > body.count("\n") + 1:
        return True
    if heading is not None and re.search(r"\S,\S|^ *,", heading):
        return False
    if heading is not None and _names_pulses(heading):
        return False
    pairs = [word.split(",") for word in words if "," in word]
    counts = [left for left, _ in pairs] in ([str(k + s) for k in range(len(words))] for s in (0, 1))
    if heading is not None and "," in heading and counts:
        return False
    telling = len(pairs) < len(words) or any(len(right) > 1 and right[0] == "0" for _, right in pairs)
    named = heading is not None and len(heading.split()) == 1
    look_like_fractions = any(left.lstrip("+-") == "0" or len(right) > 3 for left, right in pairs)
    if telling or named or (not counts and (heading or look_like_fractions)):
        return True
    raise InputError(
        f"line {first}: {quote(words[0])} may be one number with a decimal comma or two columns;"
        " use decimal points, or add a header such as power,coefficient or area,phase"
    )


def _names_pulses(heading: str) -> bool:
    """As "area, phase" does, though "phase, degrees" names one column."""
    names = heading.split(",")
    has_unit = any(words_of(name) in UNIT_WORDS for name in names)
    return len(names) == 2 and "phase" in map(role, names) and not has_unit


def cells_of(line: str, separator: str | None, number: int) -> list[str]:
    if separator is None and all(map(REAL.fullmatch, words := line.split())):
        return words
    with located(f"line {number}"):
        if separator is None:
            line = line.strip()
            if line.startswith('"') and line.count('"') == 2 and line.endswith('"'):
                return [unquote(line)]
            return [unquote(cell) for cell in split_at_spaces(re.sub(r"(?<=[\w\])}]) *+[=:] ", " ", line))]
        if '"' not in line:
            return [unquote(cell) for cell in split(line, separator)]
        try:
            return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
        except csv.Error as error:
            raise InputError(f"damaged CSV: {error}") from None
