"""Excel workbooks. The chosen sheet becomes lines of text, a line for each row, for the reader of tables."""

import importlib
import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import fromstring

from certqsp.errors import InputError
from certqsp.reading.accounting import pass_over
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.files.sheets import elements, sheet_text
from certqsp.reading.files.text import read_text
from certqsp.reading.files.unpacking import damaged
from certqsp.reading.members import follow
from certqsp.reading.messages import located, quote
from certqsp.reading.selection import Selection
from certqsp.reading.table import Content, Group, Part, Table

_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")
_ANNOTATIONS = {"xl/comments": "the comments on cells", "xl/drawings/drawing": "the charts and text boxes"}


class Workbook:
    def __init__(self, parts: dict[str, bytes]) -> None:
        """From the files of the archive, which were unpacked within the limits."""
        try:
            openpyxl = importlib.import_module("openpyxl")
        except ImportError:
            raise InputError("reading a workbook needs openpyxl: pip install 'certqsp[xlsx]'") from None
        with damaged(".xlsx"):
            if any(b"<!ENTITY" in part.replace(b"\0", b"") for part in parts.values()):
                raise ValueError("it defines XML entities, as no spreadsheet does")
            # Libraries that write a formula without its result, or with 0 for it, ask Excel to work it out.
            self.is_calculated = not _NEVER_CALCULATED.search(parts["xl/workbook.xml"])
            book = openpyxl.load_workbook(_archive(parts), read_only=True, data_only=True, keep_links=False)
            self.sheets = {sheet.title: sheet for sheet in book.worksheets if _holds_anything(sheet)}
            self.annotations = list(_annotations(parts))

    def opened(self, selection: Selection, budget: Allowance) -> tuple[Content, Selection]:
        """What the chosen sheet holds, and what is left of the selection."""
        name, selection = self._choose(selection)
        with located(f"sheet {quote(name)}"):
            with damaged(".xlsx"):
                text, notes = sheet_text(self.sheets[name], self.is_calculated)
            content = read_text(text, budget)
        parts = [Part("", name), *self.annotations]
        parts += [Part(f"the sheet {quote(other)}") for other in self.sheets if other != name]
        if isinstance(content, Table):
            content = pass_over(replace(content, notes=(f"sheet {quote(name)}", *content.notes, *notes)), parts)
        elif isinstance(content, Group):
            content = replace(content, passed_over=(*content.passed_over, *parts))
        return content, selection

    def _choose(self, selection: Selection) -> tuple[str, Selection]:
        """No name of a sheet is trusted to say what is meant. A hidden sheet is read only if it is selected."""
        member, rest = follow(dict.fromkeys(self.sheets), selection.path)
        if member is not None:
            text = selection.text if rest or selection.indices else ""
            return member.path, replace(selection, text=text, path=rest, within=member.path)
        if not self.sheets:
            raise InputError("there are no numbers")
        visible = [name for name, sheet in self.sheets.items() if sheet.sheet_state == "visible"]
        if len(visible) == 1:
            return visible[0], selection
        cause = f"there is no sheet {quote(selection.path)}" if selection.path else "several sheets could be meant"
        choices = [(name, "a sheet") for name in visible]
        choices += [(name, "a hidden sheet") for name in self.sheets if name not in visible]
        raise selection.refusal(cause, choices)


def _annotations(parts: dict[str, bytes]) -> Iterator[Part]:
    """Their words may be about any cell of any sheet."""
    for name, part in parts.items():
        for start, label in _ANNOTATIONS.items():
            if name.startswith(start) and name.endswith(".xml"):
                yield Part(label)
                for element in fromstring(part).iterfind(".//{*}t"):
                    yield Part(label, element.text or "", is_distant=True)


def _holds_anything(sheet: Any) -> bool:
    return any(tag in ("v", "f", "is") for tag, _ in elements(sheet))


def _archive(parts: dict[str, bytes]) -> io.BytesIO:
    """Uncompressed, so that the library inflates nothing whose size is only stated."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return stream
