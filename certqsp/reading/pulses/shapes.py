"""Bruker's shape files (JCAMP-DX): slices of equal length, each with an amplitude and a phase in degrees."""

import re

from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance, check_count
from certqsp.reading.literals import REAL, Number, literal
from certqsp.reading.messages import quote
from certqsp.reading.pulses.notation import IN_DEGREES
from certqsp.reading.table import Part, Table

SHAPE = "Bruker shape"
FULL_AMPLITUDE = 100
_OVERSHOOT = 10  # per cent: resampling and rounding leave a peak a little high, while a phase would be far above
_OPENING_LENGTH = 100_000  # characters in which the file must show what it is
_MARK = re.compile(r"^[ \t]*+##(?:XYPOINTS|XYDATA|JCAMP-DX) *+=", re.MULTILINE | re.IGNORECASE)
_UNDERSTOOD = ("XYPOINTS", "NPOINTS", "DATA TYPE", "XFACTOR", "YFACTOR", "END", "JCAMP-DX")
_RECORD = re.compile(r"##([^=]*+)=?(.*)")


def is_shape(text: str) -> bool:
    return bool(_MARK.search(text, 0, _OPENING_LENGTH))


def read_shape(text: str, budget: Allowance) -> Table | None:
    """None if the text is no such file."""
    if not is_shape(text):
        return None
    check_count(text.count("\n"))
    records: dict[str, str] = {}
    label = ""
    slices = []
    for number, written in enumerate(text.split("\n"), 1):
        line = written.partition("$$")[0].strip()
        if record := _RECORD.fullmatch(line):
            label = record[1].strip().upper()
            if label == "XYPOINTS" and label in records:
                raise InputError(f"line {number}: a second shape begins; keep one in a file")
            records[label] = record[2].strip()
        elif line and label == "XYPOINTS":
            slices.append(_slice(line, number, budget))
        elif "XYPOINTS" in records and re.search("[0-9]", line):
            raise InputError(f"line {number}: {quote(line)} stands after the end of the shape")
    _check_records(records, len(slices))
    unread = tuple(Part(quote(f"##{label}")) for label in records if label not in _UNDERSTOOD)
    columns = list(zip(*slices))
    return Table(columns, ["amplitude", "phase"], SHAPE, stated=IN_DEGREES, notes=(f"a {SHAPE}",), passed_over=unread)


def _slice(line: str, number: int, budget: Allowance) -> list[Number]:
    cells = re.split(r"\s*+,\s*+|\s++", line)
    numbers = [entry for cell in cells if REAL.fullmatch(cell) and (entry := literal(cell, budget))]
    if len(cells) != 2 or len(numbers) != 2:
        raise InputError(f"line {number}: expected the amplitude and the phase of a pulse's slice, not {quote(line)}")
    if abs(numbers[0].value) > FULL_AMPLITUDE + _OVERSHOOT:
        raise InputError(f"line {number}: the amplitude comes first, and is at most {FULL_AMPLITUDE} per cent")
    return numbers


def _check_records(records: dict[str, str], count: int) -> None:
    if records.get("XYPOINTS", "").replace(" ", "").upper() != "(XY..XY)":
        raise InputError("only the shape of a pulse can be read, with ##XYPOINTS= (XY..XY)")
    if "shape" not in records.get("DATA TYPE", "shape").lower():
        raise InputError(f"the data type is {quote(records['DATA TYPE'])}, not the shape of a pulse")
    if records.get("$SHAPE_EXMODE", "").lower() == "gradient":
        raise InputError("##$SHAPE_EXMODE says that this is the shape of a gradient, not of a pulse")
    for label in ("XFACTOR", "YFACTOR"):
        factor = literal(records.get(label) or "1", Allowance())
        if factor is None or factor.value != 1:
            raise InputError(f"##{label} scales the numbers of the shape; multiply it in, and set it to 1")
    if count == 0:
        raise InputError("the pulse's shape has no slices")
    stated = literal(records["NPOINTS"], Allowance()) if "NPOINTS" in records else None
    if "NPOINTS" in records and (stated is None or stated.value != count):
        raise InputError(f"##NPOINTS is {quote(records['NPOINTS'])}, but the pulse's shape has {count} slices")
