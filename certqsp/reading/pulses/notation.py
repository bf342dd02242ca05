"""NMR's notation for pulses: `90(0) 180(90)` and `90x 180y 90-x`. Its angles are always in degrees."""

import os
import re

from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.expressions.constants import read_entry
from certqsp.reading.files.decoding import normalize, without_comments
from certqsp.reading.messages import quote
from certqsp.reading.patterns import deferred
from certqsp.reading.pulses.cells import AXES
from certqsp.reading.table import Table, read_column

IN_DEGREES = (("convention", "pulse"), ("unit", "degrees"))
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉₋ₓ", "0123456789-x")
_BARRED = deferred("([xyXY])[\u0304\u0305]")  # a bar over an axis is a minus

_ANGLE = r"(?:[0-9]*+(?:pi|π)|[0-9]++(?:\.[0-9]*+)?)(?:/[0-9]++)?°?"
_AXIS = r"[-+]?[xyXY]"
_PHASE = rf"(?:[-+]?{_ANGLE}|{_AXIS})"
_AREA = rf"{_ANGLE}|\({_ANGLE}\)(?=_|{_AXIS})"
_SUFFIX = rf" ?\( *+{_PHASE} *+\)|_\{{{_PHASE}\}}|_?{_AXIS}|_-?(?!0[0-9]){_ANGLE}(?![0-9])"
_PULSE = deferred(rf"({_AREA})({_SUFFIX})")
# A dash parts two pulses only if it is spaced alike on both sides; in "90x -90y" it could be a sign.
_GAP = r"(?: ++- ++|-|[\s,;]*+)"
_SEQUENCE = deferred(rf"[\s\[]*+{_PULSE.pattern}(?:{_GAP}{_PULSE.pattern})*+[\s,;\]]*+")
_GATE = deferred(
    r"[-+]?(?:[XYZHI](?:/2|_?(?:90|180))?|sqrt\([XYZ]\)|√[XYZ]|R_?[xyzXYZ] ?\(.*\)|[ST]|SX)"
    r"|(?i:h|not|hadamard|identity|id)"
)
_SHORTEST_GATE = 15  # degrees
_OPENING = deferred(r"[\s\[]*+[0-9.]++°?(?:\(|_?-?[xyXY])")


def read_notation(text: str, budget: Allowance) -> Table | None:
    """The pulses in a text that can be nothing else. "90x" and "3x-2x" are polynomials."""
    text = _in_ascii(text)
    if "^" in text or not any(mark in text for mark in "(_xyXY") or not _SEQUENCE.fullmatch(text):
        return None
    is_arithmetic = "-" in _PULSE.sub("", text) and not ("x" in text and "y" in text)
    if is_arithmetic or len(_PULSE.findall(text)) < 2:
        return None
    return _table(text, budget)


def in_notation(source: object) -> Table | None:
    """The pulses in a text, or in a list of texts, that its user has said to hold pulses."""
    if isinstance(source, list | tuple) and all(isinstance(item, str) for item in source):
        source = ", ".join(source)
    if not isinstance(source, str) or os.path.lexists(source):
        return None
    text = _in_ascii(without_comments(normalize(source)))
    if _SEQUENCE.fullmatch(text):
        return _table(text, Allowance())
    if _OPENING.match(text):
        raise InputError(
            f"{quote(text.strip())} starts like pulses such as 90(0) 180(90) or 90x 180-y, whose angles are plain"
            " numbers of degrees; for formulas, use a table with the columns area and phase"
        )
    return None


def is_gate(text: str) -> bool:
    """Whether a text names a gate, or gives one as pulses. "2x" is a formula, as no pulse is so short."""
    text = _in_ascii(text.strip())
    if _GATE.fullmatch(text):
        return True
    if not _SEQUENCE.fullmatch(text):
        return False
    areas = (re.match(r"\(?([0-9]{0,9})", area) for area, _ in _PULSE.findall(text))
    return any(int(area[1] or 0) >= _SHORTEST_GATE for area in areas if area)


def _in_ascii(text: str) -> str:
    """Subscripts and bars, as they come when copied from a paper."""
    if text.isascii():
        return text
    text = re.sub("[₀-₉₋ₓ]++", lambda found: "_{" + found[0].translate(_SUBSCRIPTS) + "}", text)
    return _BARRED.sub(r"-\1", text.replace("ȳ", "-y"))


def _table(text: str, budget: Allowance) -> Table:
    if "pi" in text or "π" in text:
        raise InputError(
            f"the pulses {quote(text.strip())} have π, but this notation is always in degrees;"
            " for radians, use a table with the columns area and phase"
        )
    pulses = _PULSE.findall(text.replace("°", "").lower())
    areas = [area.strip("()") for area, _ in pulses]
    suffixes = [suffix.strip(" _(){}+") for _, suffix in pulses]
    phases = [AXES.get(suffix, suffix) for suffix in suffixes]
    columns = [read_column(cells, read_entry, budget, lambda k: f"pulse {k + 1}") for cells in (areas, phases)]
    return Table(columns, ["area", "phase"], stated=IN_DEGREES, notes=("NMR notation",))
