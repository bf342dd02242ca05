"""Text, files and foreign objects to exact numbers. Every failure is an InputError of one line.

`load` gives what a source holds, without a meaning; `Loaded.chosen` finds the part that is meant.
"""

from certqsp.reading.expressions.functions import read_expression
from certqsp.reading.literals import Number
from certqsp.reading.options import read_interval, read_number
from certqsp.reading.polynomial import read_polynomial
from certqsp.reading.sources import Loaded, load
from certqsp.reading.table import Formula, Table

__all__ = [
    "Formula",
    "Loaded",
    "Number",
    "Table",
    "load",
    "read_expression",
    "read_interval",
    "read_number",
    "read_polynomial",
]
