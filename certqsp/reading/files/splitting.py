"""Cutting text into entries, at separators outside brackets."""

import re
from itertools import islice

from certqsp.algebra.limits import MAX_COEFFICIENTS, MAX_NESTING
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import check_count, too_deep
from certqsp.reading.literals import COMPLEX, REAL
from certqsp.reading.messages import quote
from certqsp.reading.patterns import deferred

_BRACKET = deferred(r"[()\[\]{}]")
_OPERATOR_AFTER = ("+", "-", "*", "/", "^", "±", "×", "·", "\\pm", "\\times", "\\cdot")
_OPERATOR_BEFORE = ("*", "/", "^", "±", "×", "·", "+/-", "\\pm", "\\times", "\\cdot")
_IMAGINARY = deferred(r"[-+][0-9.]++(?:e[-+][0-9]++)?j")


def closing_offset(text: str, start: int) -> int | None:
    """Where the bracket at `start` closes."""
    depth = 0
    for match in _BRACKET.finditer(text, start):
        depth += 1 if match[0] in "([{" else -1
        if depth > MAX_NESTING:
            raise too_deep()
        if depth == 0:
            return match.start()
    return None


def split(text: str, separator: str | None) -> list[str]:
    """The stripped pieces between separators outside brackets. None stands for any white space."""
    if not _BRACKET.search(text):
        pieces = text.split(separator, MAX_COEFFICIENTS + 1)
    else:
        pieces = []
        start = 0
        depth = 0
        pattern = r"\s++" if separator is None else re.escape(separator)
        for match in islice(re.finditer(rf"([(\[{{])|([)\]}}])|{pattern}", text), 8 * MAX_COEFFICIENTS):
            opening, closing = match.groups()
            if opening:
                depth += 1
            elif closing:
                depth -= 1
            if depth > MAX_NESTING:
                raise too_deep()
            if depth == 0 and match.lastindex is None:
                pieces.append(text[start : match.start()])
                start = match.end()
        pieces.append(text[start:])
    check_count(len(pieces) - 1)
    return [piece.strip() for piece in pieces if piece or separator]


def split_at_spaces(text: str) -> list[str]:
    """Entries as MATLAB sees them: "1 -2" is two, while "1 - 2" and "0.5 +/- 0.1" are one."""
    groups: list[list[str]] = []
    joined = False
    for word in split(text, None):
        if groups and (joined or word in ("+", "-") or word.startswith(_OPERATOR_BEFORE)):
            groups[-1].append(word)
        else:
            groups.append([word])
        joined = word.endswith(_OPERATOR_AFTER)
    entries = [" ".join(group) for group in groups]
    return _join_padded_complex(entries) if "j" in text else entries


def _join_padded_complex(entries: list[str]) -> list[str]:
    """NumPy aligns complex numbers with a space inside the shorter ones: [0.25+0.j 0.5 +0.j]."""
    joined: list[str] = []
    for entry in entries:
        if joined and _IMAGINARY.fullmatch(entry) and REAL.fullmatch(joined[-1]):
            joined[-1] += " " + entry
        else:
            joined.append(entry)
    if len(joined) == len(entries):
        return entries
    if all(map(COMPLEX.fullmatch, joined)) and any(map(COMPLEX.fullmatch, entries)):
        return joined
    unclear = next(a for a, b in zip(joined, entries) if a != b)
    raise InputError(f"{quote(unclear)} may be one complex number or two numbers; separate entries by commas")


def unquote(entry: str) -> str:
    if len(entry) > 1 and entry[0] == entry[-1] and entry[0] in "'\"":
        return entry[1:-1].strip()
    return entry
