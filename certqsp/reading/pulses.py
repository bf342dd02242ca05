"""Pulses that have areas of their own. Read as a bare list of phases they would be another sequence."""

import re
from collections.abc import Sequence
from typing import NoReturn

from certqsp.errors import InputError
from certqsp.reading.literals import Number
from certqsp.reading.messages import quote
from certqsp.reading.names import words_of

_DECIMAL = r"[0-9]++(?:\.[0-9]*+)?°?"
_ANGLE = rf"(?:[0-9]*+(?:pi|π)(?:/[0-9]++)?|{_DECIMAL})"
_PULSE = rf"{_ANGLE}(?: ?\( *+[-+]?{_ANGLE} *+\)|_?-?[xy])"
_NOTATION = re.compile(rf"[\s\[]*+{_PULSE}(?:[\s,;]*+{_PULSE})++[\s\]]*+")
_SHAPE_FILE = re.compile(r"^##XYPOINTS *=", re.MULTILINE)


def refuse_pulses(what: str) -> NoReturn:
    raise InputError(f"{what}; only pulses of one area can be read, as the list of their phases")


def check_notation(text: str) -> None:
    """Refuse NMR's "90(0) 180(90)" and "90x 180y", and Bruker's shapes."""
    # With a sign between the terms, "3x -2x" is arithmetic, and does not match.
    if _NOTATION.fullmatch(text):
        refuse_pulses(f"{quote(text.strip())} is a sequence of pulses, each with an area and a phase")
    if _SHAPE_FILE.search(text, 0, 10_000):
        refuse_pulses("this is a shaped pulse, with an amplitude and a phase for each slice")


def check_alike(name: str, column: Sequence[Number]) -> None:
    """A column that describes the pulses may be left out only if it is the same for all, and they are on resonance."""
    values = {(number.value, number.imaginary, number.tree) for number in column}
    if len(values) > 1:
        refuse_pulses(f"this is a table of pulses that differ in {quote(name)}")
    if re.search("detuning|offset", words_of(name)) and (column[0].value or column[0].tree):
        refuse_pulses(f"this is a table of pulses whose {quote(name)} is not 0")
