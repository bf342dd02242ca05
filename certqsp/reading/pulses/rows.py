"""Pulses in lines of text, as instruments keep them: no header, and perhaps settings above and a count behind."""

import re
from collections.abc import Sequence
from functools import partial

from certqsp.errors import InputError, argument
from certqsp.reading.accounting import pass_over
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.files.comments import check_rows, stated_count, with_comments, with_header_uncommented
from certqsp.reading.files.decoding import normalize, without_comments
from certqsp.reading.files.delimited import read_delimited
from certqsp.reading.files.text import read_text
from certqsp.reading.messages import line_of, quote
from certqsp.reading.patterns import deferred
from certqsp.reading.pulses.cells import kind_named
from certqsp.reading.pulses.naming import read_names, with_names, without_skipped
from certqsp.reading.pulses.notation import in_notation
from certqsp.reading.pulses.shapes import is_shape
from certqsp.reading.sources import Loaded, load
from certqsp.reading.table import Content, Part

_COUNT = re.compile(r"; *+\(([0-9]{1,9})\)[ \t]*+$", re.MULTILINE)
_SETTING = deferred(r"\s*+([^\W\d][\w ]*+):[^\n]*+(?=\n\s*+\S)")
_BRACKET_AT_END = deferred(r"[\]}][^\n]*+\s*+\Z")
_END_LENGTH = 1000  # characters in which a bracket is looked for


def load_pulses(source: object, select: object, columns: object, convention: str | None) -> Loaded:
    """A source that its user has said to hold pulses or phases."""
    names = () if columns is None else read_names(columns)
    if names and convention not in (None, "pulse") and "phase" not in map(kind_named, names):
        raise InputError(f"{argument('columns')} names no phase, which needs {argument('convention', 'pulse')}")
    if table := in_notation(source):
        source = Loaded(table, None)
    loaded = load(source, select=select, reader=partial(_read_rows, names=names))
    return with_names(loaded, names) if names else loaded


def _read_rows(text: str, budget: Allowance, names: Sequence[str]) -> Content:
    """Any other text is left to the general reader."""
    text = normalize(text)
    is_structured = is_shape(text) or " type: " in text or text.lstrip().startswith(("[", "{"))
    if is_structured or not (names or _COUNT.search(text)):
        return read_text(text, budget)
    text, plain = with_header_uncommented(text, without_comments(text))
    if _BRACKET_AT_END.search(plain.rstrip()[-_END_LENGTH:]):
        return read_text(text, budget)
    rows, settings = _without_settings(_without_counts(plain))
    table = pass_over(read_delimited(rows, budget, names), settings)
    if (count := stated_count(text)) is not None:
        check_rows(table, plain, count)
    return with_comments(without_skipped(table) if names else table, text, plain)


def _without_counts(text: str) -> str:
    """Rows that end in "; (0)", "; (1)" and so on. A gap shows that one is lost."""
    counts = list(_COUNT.finditer(text))
    for k, count in enumerate(counts):
        if int(count[1]) != min(int(counts[0][1]), 1) + k:
            raise InputError(f"line {line_of(text, count.start())}: the rows are not counted in order, without a gap")
    return _COUNT.sub("", text)


def _without_settings(text: str) -> tuple[str, list[Part]]:
    """Opening lines such as "REFGRAD: 1.0". The other lines keep their numbers."""
    parts = []
    end = 0
    while setting := _SETTING.match(text, end):
        parts.append(Part(quote(setting[1]), setting[0].strip()))
        end = setting.end()
    return "\n" * text.count("\n", 0, end) + text[end:], parts
