"""A target function: a formula, a table of points, or a list of coefficients."""

from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from certqsp.algebra.expression import Expression
from certqsp.algebra.rationals import short_text
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Budget
from certqsp.reading.expressions.functions import function_tree, read_expression
from certqsp.reading.messages import formula_name, located
from certqsp.reading.names import role
from certqsp.reading.sources import Loaded, is_file, load
from certqsp.reading.table import Formula, Table


class Points(NamedTuple):
    rows: list[tuple[fmpq, fmpq]]
    description: str


class Function(NamedTuple):
    tree: Expression
    description: str


def load_target(source: object, select: str | None = None, option: str = "select") -> Function | Points | Loaded:
    """What is neither a formula nor a table of points is left for `read_polynomial`."""
    failure = None
    if select is None and isinstance(source, str) and source != "-" and not is_file(source):
        try:
            return Function(read_expression(source), formula_name(source))
        except InputError as error:
            failure = error
    try:
        loaded = load(source, select=select, option=option)
    except InputError as error:
        if failure is None or "no such file" in str(error) or "[" in str(source):
            raise
        raise failure from None
    content = loaded.chosen("target")
    origin = loaded.origin
    where = f" from {origin}" if origin else ""
    with located(origin):
        if isinstance(content, Formula):
            if failure or content.doubt:
                raise failure or InputError(content.doubt)
            return Function(function_tree(content.node, Budget()), f"an expression{where}")
        if "point" in map(role, content.header[1:]):
            notes = f" ({'; '.join(content.notes)})" if content.notes else ""
            count = len(content.columns[0])
            return Points(_points(content), f"the broken line through {count} points{where}{notes}")
    return Loaded(content, origin)


def _points(table: Table) -> list[tuple[fmpq, fmpq]]:
    roles = [role(name) for name in table.header]
    if roles.count("point") > 1 or "imaginary" in roles or "radius" in roles:
        raise InputError("a table of points has one column of x, and one of real values")
    pairs = list(zip(table.columns[roles.index("point")], table.columns[0]))
    for k, pair in enumerate(pairs):
        if any(number.tree is not None or number.imaginary or number.radius for number in pair):
            raise InputError(f"point {k + 1} is not a pair of rational numbers")
    rows = sorted((x.value, y.value) for x, y in pairs)
    for (a, _), (b, _) in pairwise(rows):
        if a == b:
            raise InputError(f"two points have x = {short_text(a)}")
    if len(rows) < 2:
        raise InputError("a table needs two points or more")
    return rows
