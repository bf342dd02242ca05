"""Where input comes from: a file, standard input, text or an object. An expression loads no other reader."""

import os
import re
import sys
from collections.abc import Callable
from typing import IO, TYPE_CHECKING, NamedTuple

from certqsp.algebra.limits import MAX_FILE_BYTES
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.files.decoding import decode
from certqsp.reading.files.text import read_text
from certqsp.reading.messages import PATH_WIDTH, clip, located, mebibytes
from certqsp.reading.patterns import deferred
from certqsp.reading.selection import Selection, read_selection
from certqsp.reading.table import Content, Formula, Table

if TYPE_CHECKING:
    from certqsp.reading.columns import Wanted
    from certqsp.reading.files.workbooks import Workbook

_MAX_PATH = 4096  # Linux allows no longer name
_FILE_NAME = deferred(
    r".*[^\s.]\.[a-zA-Z][a-zA-Z0-9]{1,4}"  # an extension
    r"|(?:~|\.{0,2}|[a-zA-Z]:)[/\\][\w ./\\-]*+"  # a path from the root, the home or this folder
    r"|[^\W\d][\w.-]*+/[\w./-]*+"  # a path through a folder
)
_ARITHMETIC = deferred(r"[*^]|\b(?:np|math)\.|^\\(?:frac|sqrt)|^(?:\w|pi)/(?:\d|\w\w?$)")


Reader = Callable[[str, Allowance], Content]


class Attachment(NamedTuple):
    """A file that travels with its claim."""

    name: str
    content: bytes


class Loaded(NamedTuple):
    content: Content
    origin: str | None
    """The name for messages, if it is a file or standard input."""
    selection: Selection = Selection()

    def chosen(self, wanted: "Wanted", budget: Allowance | None = None) -> Table | Formula:
        """The part that is selected, or whose name says that it is what is wanted."""
        if isinstance(self.content, Formula) and not self.selection.text and wanted != "phases":
            return self.content
        from certqsp.reading.choosing import choose

        with located(self.origin):
            return choose(self.content, wanted, self.selection, budget or Allowance())

    @property
    def is_bare_list(self) -> bool:
        chosen = self.chosen("coefficients")
        return isinstance(chosen, Table) and chosen.basis is None


def load(
    source: object,
    budget: Allowance | None = None,
    *,
    select: object = None,
    option: str = "select",
    reader: Reader = read_text,
) -> Loaded:
    """What the source holds, and which part of it the option of that name selects. `reader` is for text."""
    selection = read_selection(select, option)
    if isinstance(source, Loaded):
        is_settled = source.selection.within or (source.selection.text and select is None)  # `within` names a sheet
        return source if is_settled else source._replace(selection=selection)
    budget = budget or Allowance()
    content, origin = _load(source, budget, reader)
    if not isinstance(content, Content):
        with located(origin):
            content, selection = content.opened(selection, budget)
    return Loaded(content, origin, selection)


def _load(source: object, budget: Allowance, reader: Reader) -> "tuple[Content | Workbook, str | None]":
    if isinstance(source, Attachment):
        with located(source.name):
            return _read_bytes(source.content, budget, reader), source.name
    if isinstance(source, bytes | bytearray):
        return _read_bytes(bytes(source), budget, reader), None
    if isinstance(source, str) and source == "-":
        with located("standard input"):
            data = _read_stream(getattr(sys.stdin, "buffer", sys.stdin))
            return _read_bytes(data, budget, reader), "standard input"
    if isinstance(source, os.PathLike) or (isinstance(source, str) and is_file(source)):
        name = clip(os.fsdecode(source), PATH_WIDTH)
        with located(name):
            return _read_bytes(_read_file(source), budget, reader), name
    if not isinstance(source, str):
        from certqsp.reading.objects.containers import read_object

        return read_object(source, budget), None
    try:
        _check_size(source)
        return reader(source, budget), None
    except InputError as error:
        if len(source) < _MAX_PATH:
            if os.path.isdir(source):
                raise InputError(f"{clip(source, PATH_WIDTH)}: this is a folder, not a file") from None
            if _FILE_NAME.fullmatch(source) and not _ARITHMETIC.search(source):
                raise InputError(f"{clip(source, PATH_WIDTH)}: no such file") from None
            if re.fullmatch(r"[\w.-]*+", source) and "unknown name" in str(error):
                message = f"{clip(source, PATH_WIDTH)}: no such file, and not an expression ({error})"
                raise InputError(message) from None
        raise


def is_file(name: str) -> bool:
    return len(name) < _MAX_PATH and os.path.exists(name) and not os.path.isdir(name)


def _check_size(content: str | bytes) -> None:
    if len(content) > MAX_FILE_BYTES:
        raise _too_large()


def _too_large() -> InputError:
    return InputError(f"the input passes the limit of {mebibytes(MAX_FILE_BYTES)}")


def _read_file(path: str | os.PathLike[str]) -> bytes:
    try:
        if os.stat(path).st_size > MAX_FILE_BYTES:
            raise _too_large()
        with open(path, "rb") as stream:
            return _read_stream(stream)
    except InputError:
        raise
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise InputError("no such file") from None
    except IsADirectoryError:
        raise InputError("this is a folder, not a file") from None
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None


def _read_stream(stream: IO[bytes] | IO[str] | None) -> bytes:
    if stream is None:
        raise InputError("it is closed")
    try:
        data = stream.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}") from None
    return data.encode(errors="replace") if isinstance(data, str) else data


def _read_bytes(data: bytes, budget: Allowance, reader: Reader) -> "Content | Workbook":
    from certqsp.reading.files.binary import read_binary

    _check_size(data)
    return read_binary(data) or reader(decode(data), budget)
