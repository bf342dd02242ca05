"""Which kind of text this is: JSON, an expression, a bracketed list, or lines of numbers."""

import re

from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.expressions.parser import Parser
from certqsp.reading.files.decoding import normalize, without_comments
from certqsp.reading.files.json_text import read_json
from certqsp.reading.files.printed_tuples import read_printed_tuple
from certqsp.reading.files.splitting import split, split_at_spaces
from certqsp.reading.literals import REAL
from certqsp.reading.messages import quote
from certqsp.reading.patterns import deferred
from certqsp.reading.pulses.notation import read_notation
from certqsp.reading.pulses.shapes import read_shape
from certqsp.reading.table import Content, Formula, Group, Table

_NUMBERS_ONLY = deferred(r"[-+0-9.eE/,;\s]*+")
_TERM_LINE = deferred(r"[-+ ]*+[0-9.]++ *+\*?[a-zλ](?![a-zA-Z])[^,;\t]*+|[a-zλ] *+[*^][^,;\t]*+")


def read_text(text: str, budget: Allowance) -> Content:
    text = normalize(text)
    if (document := read_json(text, budget)) is not None:
        return document
    if (lists := read_printed_tuple(text)) is not None:
        return lists
    if (shape := read_shape(text, budget)) is not None:
        return shape
    if " type: " in text:
        from certqsp.reading.files.variables import read_octave

        if (variables := read_octave(text)) is not None:
            return variables
    plain = without_comments(text)
    if plain == text:
        return _read_plain(plain, budget)
    from certqsp.reading.files.comments import check_rows, stated_count, with_comments, with_header_uncommented

    count = stated_count(text)
    text, plain = with_header_uncommented(text, plain)
    content = _read_plain(plain, budget)
    if isinstance(content, Table) and count is not None:
        check_rows(content, plain, count)
    return content if isinstance(content, Formula) else with_comments(content, text, plain)


def _read_plain(text: str, budget: Allowance) -> Table | Formula | Group:
    """The readers of lists are loaded only for text that is no expression."""
    if (pulses := read_notation(text, budget)) is not None:
        return pulses
    if _NUMBERS_ONLY.fullmatch(text):
        from certqsp.reading.files.delimited import read_delimited

        return read_delimited(text, budget)
    if formula := _formula(text, budget):
        return formula
    from certqsp.reading.files.lists import read_list

    return read_list(text, budget)


def _formula(text: str, budget: Allowance) -> Formula | None:
    parser = Parser(text, budget)
    try:
        node = parser.parse()
    except InputError:
        if _is_meant_as_formula(text, parser):
            raise
        return None
    first, _, rest = text.strip().partition("\n")
    if parser.variable is None:
        if not rest and first[0] not in "[{" and "=" not in first:
            _check_one_number(first)
        return None
    if rest and first.strip() == parser.variable and parser.variable_uses == 1:
        raise InputError(
            f"the first line, {quote(parser.variable)}, may be a header or the start of an expression;"
            ' write the expression on one line, or name the column "coefficient"'
        )
    return Formula(node, parser.variable, parser.doubt)


def _is_meant_as_formula(text: str, parser: Parser) -> bool:
    """Whether the parser's complaint describes the text better than a complaint about a list would."""
    first, _, rest = text.strip().partition("\n")
    if rest:
        # A title can hold the variable, but it does not go on in the next line, or start with arithmetic.
        arithmetic = first.rstrip().endswith(("+", "-", "*")) or _TERM_LINE.fullmatch(first)
        return parser.variable is not None and bool(arithmetic)
    if re.match(r"(?:[\w .]++[=:] *+)?(?:[\w./* ]+\* *+)?(?:[\w.]++\()?[\[{]", first) and not parser.variable_uses:
        return False
    if re.search("[,;\t]", first.rstrip(",;")):
        inner = first[1:-1] if first[0] + first[-1] in ("()", "[]", "{}") else first
        if re.search(r"\[[^\[\],]*+,", first) or any(len(split(inner.rstrip(",;"), s)) > 1 for s in ",;\t"):
            return False
    if parser.variable is not None:
        return True
    words = first.strip("[]{}();").split()
    return not (any(map(REAL.fullmatch, words)) and len(words) > 1) and len(split(first, None)) < 2


def _check_one_number(text: str) -> None:
    """A line like "2 pi" reads both as a product and as a list. Signs and brackets settle it."""
    entries = split_at_spaces(text)
    signed = all(entry.startswith(("+", "-")) for entry in entries[1:])
    if not signed and not all(re.match(r"\[.*(\+/-|±)|\(.*j\)", entry) for entry in entries):
        raise InputError(f"{quote(text)} may be a product or a list; write * or commas between its parts")
