"""A target function: a formula, a Python function, a table of points, or a list of coefficients."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeGuard

from flint import fmpq

from certqsp.algebra.expression import Expression
from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import short_text
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.expressions.folding import leaves
from certqsp.reading.expressions.functions import function_tree, read_expression
from certqsp.reading.expressions.writing import is_rounded, written
from certqsp.reading.literals import Node
from certqsp.reading.messages import formula_name, located
from certqsp.reading.names import role
from certqsp.reading.objects.scalars import is_instance
from certqsp.reading.sources import Loaded, is_file, load
from certqsp.reading.table import Formula, Table

LONGEST_TRACED = 2000  # characters of a traced formula that a report prints


class Points(NamedTuple):
    rows: list[tuple[fmpq, fmpq]]
    description: str


class GivenFunction(NamedTuple):
    tree: Expression
    description: str


def load_target(
    source: object, select: str | None = None, option: str = "select", on: Sequence[Stretch] = ()
) -> GivenFunction | Points | Loaded:
    """What is neither a formula nor a table of points is left for `read_polynomial`.

    A Python function is compared with its formula on the intervals, or else on [-1, 1].
    """
    if select is None and is_python_function(source):
        return _traced(source, on or [Stretch(fmpq(-1), fmpq(1))])
    failure = None
    if select is None and isinstance(source, str) and source != "-" and not is_file(source):
        try:
            return GivenFunction(read_expression(source), formula_name(source))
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
            return GivenFunction(function_tree(content.node, Allowance()), f"an expression{where}")
        if "point" in map(role, content.header[1:]):
            notes = f" ({'; '.join(content.notes)})" if content.notes else ""
            count = len(content.columns[0])
            return Points(_points(content), f"the broken line through {count} points{where}{notes}")
    return Loaded(content, origin)


def is_python_function(source: object) -> TypeGuard[Callable[..., Any]]:
    """The polynomials of NumPy, FLINT and SymPy can be called too, but are read as they are."""
    is_data = isinstance(source, Iterable) or hasattr(source, "coeffs") or is_instance(source, "sympy", "Basic")
    return callable(source) and not is_data


def _traced(function: Callable[..., Any], on: Sequence[Stretch]) -> GivenFunction:
    from certqsp.reading.tracing.functions import traced

    node = traced(function, on)
    return GivenFunction(function_tree(node, Allowance()), traced_name(node))


def traced_name(node: Node) -> str:
    text = written(node)
    formula = text if len(text) <= LONGEST_TRACED else f"{text[:LONGEST_TRACED]} ... (in full in the proof)"
    has_rounded = any(is_rounded(leaf) for leaf in leaves(node) if isinstance(leaf, fmpq))
    floats = "; each float, np.pi too, is its exact binary value" if has_rounded else ""
    return f"{formula} (traced from a Python function{floats})"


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
