"""The part of a file that its user asks for: a path such as `s/coef`, and a slice such as `[:11]`."""

import re
from collections.abc import Iterable
from typing import TypeAlias

from certqsp.checker.records import Record
from certqsp.errors import InputError, argument
from certqsp.reading.messages import PATH_WIDTH, clip, quote
from certqsp.reading.patterns import deferred

Index: TypeAlias = int | slice

MAX_LISTED = 12
_NUMBER = r" *(?:-?[0-9]{1,9})? *"
_INDEX = rf"{_NUMBER}(?::{_NUMBER}){{0,2}}"
_SLICED = deferred(rf"(?P<path>.*?) *\[(?P<indices>{_INDEX}(?:,{_INDEX})*)\]", re.DOTALL)


class Selection(Record):
    text: str = ""
    path: str = ""
    indices: tuple[Index, ...] = ()
    """As in NumPy: rows, then columns, counted from 0."""
    option: str = "select"
    """The option that messages point to."""
    within: str = ""
    """The path that led here, which a choice of column has to repeat."""

    def __str__(self) -> str:
        return argument(self.option, clip(self.text, PATH_WIDTH))

    def refusal(self, cause: str, choices: Iterable[tuple[str, str]]) -> InputError:
        """The error that lists the choices, each a path and a shape, and shows how to take the first."""
        listed = list(choices)
        if not listed:
            return InputError(cause)
        shown = ", ".join(f'"{clip(path, PATH_WIDTH)}" ({shape})' for path, shape in listed[:MAX_LISTED])
        more = f" and {len(listed) - MAX_LISTED} more" if len(listed) > MAX_LISTED else ""
        example = argument(self.option, clip(listed[0][0], PATH_WIDTH))
        return InputError(f"{cause}; the choices are {shown}{more}; name one, as in {example}")


def read_selection(text: object, option: str) -> Selection:
    if text is None:
        return Selection(option=option)
    if not isinstance(text, str) or not text.strip(" /") or len(text) > 1000:
        raise InputError(f"{argument(option)} must be a name or a slice, such as s/coef or [:11]")
    text = text.strip()
    match = _SLICED.fullmatch(text)
    if match is None:
        if text.startswith("["):
            raise InputError(f"{argument(option)}: {quote(text)} is not a slice such as [:11], [1::2] or [:,0]")
        return Selection(text, text.strip("/"), (), option)
    indices = tuple(_index(part, option) for part in match["indices"].split(","))
    return Selection(text, match["path"].strip("/"), indices, option)


def _index(text: str, option: str) -> Index:
    numbers = [int(part) if part.strip() else None for part in text.split(":")]
    if len(numbers) == 1 and numbers[0] is not None:
        return numbers[0]
    if len(numbers) == 1 or numbers[2:] == [0]:
        raise InputError(f"{argument(option)}: a slice has the form [start:stop:step], with a step that is not 0")
    return slice(*numbers)


def as_slice(index: Index, length: int, selection: Selection) -> slice:
    """The same entries. Python would cut a slice short in silence, which hides a wrong file."""
    if isinstance(index, int):
        fits = -length <= index < length
    else:
        fits = all(end is None or abs(end) <= length for end in (index.start, index.stop))
    if not fits:
        raise InputError(f"{selection} reaches beyond the {length} that there are; counting starts at 0")
    if isinstance(index, int):
        return slice(index % length, index % length + 1)
    if not range(length)[index]:
        raise InputError(f"{selection} leaves no numbers")
    return index


def shape_text(shape: Iterable[int]) -> str:
    long = [n for n in shape if n != 1]
    if not long:
        return "1 number"
    return "empty" if 0 in long else "×".join(map(str, long)) + " numbers"
