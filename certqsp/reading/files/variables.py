"""Text with several variables: assignments in Python or MATLAB, and what Octave saves. Nothing in it is run."""

import re

from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.files.printed_lists import read_pasted
from certqsp.reading.files.splitting import split, unquote
from certqsp.reading.literals import REAL
from certqsp.reading.messages import located, quote
from certqsp.reading.names import describes_pulses, role
from certqsp.reading.objects.scalars import Digits
from certqsp.reading.table import Group, Unread

_ASSIGNMENT = re.compile(r"([^\W\d][\w.]{0,80}+) *+=(?!=)\s*+(.*)", re.DOTALL)
_IMPORT = re.compile(r"(?:from [\w.]++ )?import [\w., *]++")
_OCTAVE_NAME = re.compile(r"^[#%] name: (.*+)\n(?=[#%] type: )", re.MULTILINE)
_OCTAVE_FIELD = re.compile(r"^[#%] (\w++): (.*+)", re.MULTILINE)
_OCTAVE_NUMBERS = ("scalar", "matrix", "complex scalar", "complex matrix", "float scalar", "float matrix")


def read_assignments(text: str, budget: Allowance) -> Group | None:
    """None unless the text has several statements, all of them assignments or imports, and a list among them."""
    if "=" not in text or "[" not in text:
        return None
    statements = [statement for line in split(text, "\n") for statement in split(line, ";") if statement]
    found = [_ASSIGNMENT.fullmatch(statement) for statement in statements if not _IMPORT.fullmatch(statement)]
    if len(statements) < 2 or not all(found):
        return None
    members: dict[str, object] = {}
    for name, value in (match.groups() for match in found if match):
        _add(members, name, _assigned(value, budget))
    return Group(members)


def _add(members: dict[str, object], name: str, value: object) -> None:
    if name in members:
        raise InputError(f"{quote(name)} is given a value twice; keep one")
    members[name] = value


def _assigned(value: str, budget: Allowance) -> object:
    if REAL.fullmatch(value):
        return Digits(value)
    if value.lower() in ("true", "false"):
        return value.lower() == "true"
    if unquote(value) != value:
        return unquote(value)
    try:
        return read_pasted(value, budget) or Unread("a formula")
    except InputError as error:
        return Unread(f"a faulty list ({error})")


def read_octave(text: str) -> Group | None:
    """Each variable stands under comments that give its name, type and size. None for any other text."""
    pieces = _OCTAVE_NAME.split(text)
    members: dict[str, object] = {}
    for name, block in zip(pieces[1::2], pieces[2::2]):
        with located(quote(name)):
            value = _octave_value(block)
        if isinstance(value, Digits) and role(name) is None and not describes_pulses(name):
            value = [value]  # As it is to Octave, so that its user chooses between it and a longer list.
        _add(members, name.strip(), value)
    return Group(members) if members else None


def _octave_value(block: str) -> object:
    fields = dict(_OCTAVE_FIELD.findall(block))
    kind = fields["type"].strip().removeprefix("global ")
    lines = [line.strip() for line in block.split("\n") if line.strip() and not line.startswith(("#", "%"))]
    if kind in ("string", "sq_string"):
        return " ".join(lines)
    if kind == "bool":
        return lines == ["1"]
    if "struct" in kind or "cell" in kind:  # Its members follow as if they were variables.
        raise InputError(f"Octave's text for a {kind} cannot be read; save it with -v7")
    if kind not in _OCTAVE_NUMBERS or "ndims" in fields:
        return Unread(f"of Octave's type {quote(kind)}")
    rows = [[Digits(re.sub(r"\((.*),(.*)\)", r"\1+(\2)*i", cell)) for cell in line.split()] for line in lines]
    height, width = (fields.get(side, "1").strip() for side in ("rows", "columns"))
    if "0" not in (height, width) and (str(len(rows)) != height or {str(len(row)) for row in rows} != {width}):
        raise InputError("it does not have the stated rows and columns, so it may be cut short")
    entries = [entry for row in rows for entry in row]
    if kind.endswith("scalar") and entries:
        return entries[0]
    return entries if "1" in (height, width) else rows
