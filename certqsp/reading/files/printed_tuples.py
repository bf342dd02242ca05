"""A tuple of arrays as Python prints it, or two lists and a number: what solvers for generalised QSP return."""

from certqsp.reading.files.splitting import closing_offset, split, split_at_spaces
from certqsp.reading.literals import REAL
from certqsp.reading.patterns import deferred
from certqsp.reading.table import Group

_OPENING = deferred(r"\s*+[(\[]\s*+(?:[\w.]++\()?\[")
_WRAPPER = r"(?:(?:np|numpy|jnp|torch)\.)?(?:array|Array|DeviceArray|tensor|float(?:32|64))\("
_KEYWORDS = r"(?:,\s*+\w++=[\w.:']++)*+\s*+\)"  # such as dtype=float64, and the closing bracket
_LIST = deferred(rf"(?P<wrapper>{_WRAPPER})?\[(?P<body>[^\[\]]*+)\](?(wrapper){_KEYWORDS})")
_WRAPPED_NUMBER = deferred(rf"{_WRAPPER}([^,()]*+){_KEYWORDS}")


def read_printed_tuple(text: str) -> Group | None:
    """Three members, named by their places; None for any other text, and for a plain matrix."""
    if not _OPENING.match(text):
        return None
    text = text.strip()
    if closing_offset(text, 0) != len(text) - 1:
        return None
    items = split(text[1:-1], ",")
    if len(items) != 3:
        return None
    lists = [_LIST.fullmatch(item) for item in items]
    members: list[object] = [_entries(found["body"]) for found in lists if found]
    if all(lists):
        is_matrix = not any(found["wrapper"] for found in lists if found)
        return None if is_matrix else _numbered(members)
    number = _bare(items[2])
    return _numbered([*members, number]) if all(lists[:2]) and REAL.fullmatch(number) else None


def _entries(body: str) -> list[str]:
    return list(map(_bare, split(body, ",") if "," in body else split_at_spaces(body)))


def _bare(entry: str) -> str:
    wrapped = _WRAPPED_NUMBER.fullmatch(entry)
    return wrapped[1] if wrapped else entry


def _numbered(members: list[object]) -> Group:
    return Group({str(k): member for k, member in enumerate(members)})
