"""A target function: a formula, a table of points, or a list of coefficients."""

from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from certqsp.algebra.expression import Expression
from certqsp.algebra.rationals import short_text
from certqsp.errors import InputError
from certqsp.reading.budget import Budget
from certqsp.reading.columns import role
from certqsp.reading.functions import function_tree, read_expression
from certqsp.reading.messages import located
from certqsp.reading.sources import Loaded, is_file, load
from certqsp.reading.table import Formula, Table


class Points(NamedTuple):
    rows: list[tuple[fmpq, fmpq]]
    description: str


class Function(NamedTuple):
    tree: Expression
    description: str


def load_target(source: object, select: str | None = None) -> Function | Points | Loaded:
    """What is neither a formula nor a table of points is left for `read_polynomial`."""
    failure = None
    if select is None and isinstance(source, str) and source != "-" and not is_file(source):
        try:
            return Function(read_expression(source), " ".join(source.split()) if len(source) < 100 else "an expression")
        except InputError as error:
            failure = error
    try:
        content, origin = loaded = load(source, select=select)
    except InputError as error:
        raise (error if failure is None or "no such file" in str(error) or "[" in str(source) else failure) from None
    where = f" from {origin}" if origin else ""
    with located(origin):
        if isinstance(content, Formula):
            if failure:
                raise failure
            return Function(function_tree(content.node, Budget()), f"an expression{where}")
        if _holds_points(content):
            return Points(_points(content), f"the broken line through {len(content.columns[0])} points{where}")
    return loaded


def _holds_points(table: Table) -> bool:
    if len(table.columns) != 2 or table.basis or any(role(name) not in (None, "point") for name in table.header):
        return False
    counts = len(table.columns[0]) > 2 and all(number.value == k for k, number in enumerate(table.columns[0]))
    if counts and table.delimited and not table.header:
        raise InputError(
            'the first column may number coefficients or give x; add the header "x,y" or "power,coefficient"'
        )
    return True


def _points(table: Table) -> list[tuple[fmpq, fmpq]]:
    flipped = bool(table.header) and role(table.header[1]) == "point"
    for k, row in enumerate(table.rows()):
        if any(number.tree is not None or number.imaginary or number.radius for number in row):
            raise InputError(f"point {k + 1} is not a pair of rational numbers")
    rows = sorted((b.value, a.value) if flipped else (a.value, b.value) for a, b in table.rows())
    for (a, _), (b, _) in pairwise(rows):
        if a == b:
            raise InputError(f"two points have x = {short_text(a)}")
    if len(rows) < 2:
        raise InputError("a table needs two points or more")
    return rows
