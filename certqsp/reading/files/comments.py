"""What the comments of a text hold: the names of its columns, its length, labels of its rows, or free words."""

import re
from dataclasses import replace

from certqsp.errors import InputError
from certqsp.reading.accounting import pass_over
from certqsp.reading.files.decoding import comments_in
from certqsp.reading.files.headings import column_names, is_row_of_units
from certqsp.reading.meanings import is_summary, read_term
from certqsp.reading.messages import counted, quote
from certqsp.reading.names import must_hold_numbers, words_of
from certqsp.reading.statements import in_comments, is_among, stating
from certqsp.reading.table import Group, Part, Table

_COUNT = re.compile(r"(?i)count *+: *+([0-9]{1,9})")
_NUMBERED = re.compile(r'(?m)^#([,;\t])(?= *+"?[^\W\d]).*+(?=\n(.*+))')
_OPENING_LENGTH = 10_000  # characters that are searched for a header or a count
_NAME_OF_A_LIST = 3  # words; a longer comment is a remark


def with_header_uncommented(text: str, plain: str) -> tuple[str, str]:
    """Both, with the last comment above the data as a line of its own if it names the columns, as in NumPy's files."""
    if (found := _NUMBERED.search(text, 0, _OPENING_LENGTH)) and _heads_row_numbers(found, plain):
        header = "row" + found[0][1:]
        return text[: found.start()] + header + text[found.end() :], plain[: found.start()] + header + plain[
            found.end() :
        ]
    start = plain.rfind("\n", 0, len(plain) - len(plain.lstrip())) + 1
    above = text[:start].rstrip()
    line = above[above.rfind("\n") + 1 :]
    if not line.lstrip().startswith(("#", "%")):
        return text, plain
    header = line.lstrip(" #%\t")
    first = plain[start:].partition("\n")[0]
    cells = re.split(r" *+[,;\t] *+| ++", first.strip(" "))
    is_data = is_row_of_units(cells) or re.fullmatch(r"[-+. ]*+[0-9].*+|[-+ ]*+pi\b.*+", first)
    if not is_data or len(cells) < 2 or not column_names(header, len(cells)):
        return text, plain
    before = len(above) - len(line)
    return text[:before] + header + text[len(above) :], plain[:before] + header + plain[len(above) :]


def _heads_row_numbers(found: re.Match[str], plain: str) -> bool:
    """Whether the "#" that opens a line names the first column of the table under it."""
    separator, below = found[1], found[2]
    cells = [cell.strip() for cell in below.split(separator)]
    is_first = not re.search(r"(?m)^[-+. ]*+[0-9]", plain[: found.start()])
    return is_first and len(cells) == found[0].count(separator) + 1 and (cells[0].isdigit() or is_row_of_units(cells))


def stated_count(text: str) -> int | None:
    """The rows that "# count: N" promises. The text must then end in a line end, as one that is cut short may not."""
    for _, comment in comments_in(text[:_OPENING_LENGTH]):
        if found := _COUNT.fullmatch(comment):
            if not text.rstrip(" \t").endswith("\n"):
                raise InputError("it states a count, but its last line has no line end, so it may be cut short")
            return int(found[1])
    return None


def check_rows(table: Table, plain: str, count: int) -> None:
    is_one_row = not table.delimited and "\n" not in plain.strip() and not re.search(r"[\[({]", plain)
    rows = 1 if is_one_row else len(table.columns[0])
    if rows != count:
        cause = "it is cut short" if rows < count else "correct or remove that comment"
        raise InputError(f"it states a count of {counted(count, 'row')}, but has {rows}; {cause}")


def with_comments(content: Table | Group, text: str, plain: str) -> Table | Group:
    """`plain` is the text without them."""
    comments = list(comments_in(text))
    labels = Part("")
    if comments and isinstance(content, Table) and content.delimited:
        labels = _labels(comments, plain, len(content.columns[0]))
    taken = set(labels.cells) if all(map(read_term, labels.cells)) else set()
    free = dict.fromkeys(words for _, words in comments if words not in taken)
    parts = [Part(f"the comment {quote(words)}", words) for words in free]
    if isinstance(content, Group):
        return replace(content, passed_over=tuple(parts))
    said = in_comments(text)
    return pass_over(stating(content, said), [*(part for part in parts if not _is_understood(part.text, said)), labels])


def _is_understood(comment: str, said: dict[str, str]) -> bool:
    return is_among(comment, said) or bool(_COUNT.fullmatch(comment))


def _labels(comments: list[tuple[int, str]], plain: str, count: int) -> Part:
    """The comment at the end of each row. One that stands between rows must not open a second list."""
    rows = [number for number, line in enumerate(plain.split("\n"), 1) if line.strip()][-count:]
    labels = dict.fromkeys(rows, "")
    for number, words in comments:
        if number in labels:
            labels[number] = words
        elif rows[0] < number < rows[-1] and _opens_a_list(words):
            raise InputError(f"line {number}: {quote(words)} may open a second list; keep one in a file, or remove it")
    return Part("", cells=list(labels.values()) if any(labels.values()) else ())


def _opens_a_list(comment: str) -> bool:
    words = words_of(comment).split()
    is_a_name = any(must_hold_numbers(word) or word in ("even", "odd", "name") for word in words)
    return len(words) <= _NAME_OF_A_LIST and (is_a_name or is_summary(comment) or comment.endswith((":", "=")))
