"""NumPy's and SciPy's functions, in terms of the operations that trees hold."""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from flint import fmpq

from certqsp.algebra.expression import FUNCTIONS
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.expressions.conditions import Condition, both, comparison, either, heaviside, negation, truth
from certqsp.reading.expressions.parser import apply
from certqsp.reading.literals import ONE, ZERO, Node
from certqsp.reading.messages import clip
from certqsp.reading.objects.scalars import read_scalar
from certqsp.reading.tracing.stand_ins import Recorder, StandIn, Truth, Value

_TWO = fmpq(2)
_RELATIONS = {"less": "<", "less_equal": "<=", "greater": ">", "greater_equal": ">=", "equal": "==", "not_equal": "!="}
_LOGIC: dict[str, Callable[..., Condition]] = {
    **dict.fromkeys(("bitwise_and", "logical_and"), both),
    **dict.fromkeys(("bitwise_or", "logical_or"), either),
    **dict.fromkeys(("invert", "logical_not"), negation),
}


def _node(*parts: Node) -> Node:
    return parts


def _chain(operation: str, a: Node, b: Node) -> Node:
    """A loop that adds term after term gives one long sum, not a deep one."""
    return (*a, b) if isinstance(a, tuple) and a[0] == operation else (operation, a, b)


_ARITHMETIC: dict[str, Callable[..., Node]] = {
    **{name: partial(apply, name) for name in FUNCTIONS | {"erfc", "log2", "log10"}},
    **{f"arc{name}": partial(_node, f"a{name}") for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **dict.fromkeys(("absolute", "fabs"), partial(_node, "abs")),
    **dict.fromkeys(("power", "float_power"), partial(_node, "^")),
    "add": partial(_chain, "+"),
    "subtract": lambda a, b: _chain("+", a, ("neg", b)),
    "multiply": partial(_chain, "*"),
    "divide": partial(_node, "/"),
    "negative": partial(_node, "neg"),
    "positive": lambda a: a,
    "reciprocal": partial(_node, "/", ONE),
    "square": lambda a: ("^", a, _TWO),
    "cbrt": lambda a: ("*", ("sign", a), apply("cbrt", ("abs", a))),
    "exp2": partial(_node, "^", _TWO),
    "hypot": lambda a, b: ("sqrt", ("+", ("^", a, _TWO), ("^", b, _TWO))),
    "logaddexp": lambda a, b: ("log", ("+", ("exp", a), ("exp", b))),
    "minimum": partial(_node, "min"),
    "maximum": partial(_node, "max"),
    "heaviside": heaviside,
    "sinc": partial(apply, "sincpi"),
    "expit": lambda a: ("/", ONE, ("+", ONE, ("exp", ("neg", a)))),
    "ndtr": lambda a: ("/", ("+", ONE, ("erf", ("/", a, ("sqrt", _TWO)))), _TWO),
    "eval_chebyt": partial(_node, "T"),
    "eval_chebyu": partial(_node, "U"),
    "jv": partial(_node, "besselj"),
    "iv": partial(_node, "besseli"),
    "ive": lambda n, a: ("*", ("besseli", n, a), ("exp", ("neg", ("abs", a)))),
    **{f"{letter}{n}": partial(_node, f"bessel{letter}", fmpq(n)) for letter in "ji" for n in (0, 1)},
    "zeros_like": lambda _: ZERO,
    "ones_like": lambda _: ONE,
    "full_like": lambda _, a: a,
}


def node_of(operand: Any) -> Node:
    """A comparison counts as 0 or 1, and a float as its exact value."""
    if isinstance(operand, Value):
        return operand.node
    if isinstance(operand, Truth | bool | np.bool_):
        return _condition(operand)(ONE, ZERO)
    if isinstance(operand, str):
        raise InputError("expected a number, found text")
    number = read_scalar(operand, Allowance())
    if number.tree is not None or number.radius is not None:
        raise InputError("it mixes x with a symbolic constant or a ball")
    return ("+", number.value, ("*", number.imaginary, "i")) if number.imaginary else number.value


def _condition(operand: Any) -> Condition:
    if isinstance(operand, Truth):
        return operand.condition
    if isinstance(operand, bool | np.bool_):
        return truth(bool(operand))
    raise InputError("it uses a number as a condition")


def _select(condlist: Sequence[Any], choicelist: Sequence[Any], default: Any = 0) -> Node:
    """The first condition that holds decides."""
    node = node_of(default)
    for condition, choice in reversed(list(zip(condlist, choicelist, strict=True))):
        node = _condition(condition)(node_of(choice), node)
    return node


def _piecewise(x: Any, condlist: Any, funclist: Sequence[Any]) -> Node:
    """The last condition that holds decides."""
    conditions = [condlist] if isinstance(condlist, StandIn) else list(condlist)
    choices = [piece(x) if callable(piece) else piece for piece in funclist]
    default = choices.pop() if len(choices) > len(conditions) else 0
    return _select(conditions[::-1], choices[::-1], default)


def _clip(a: Any, a_min: Any = None, a_max: Any = None) -> Node:
    raised = node_of(a) if a_min is None else ("max", node_of(a), node_of(a_min))
    return raised if a_max is None else ("min", raised, node_of(a_max))


def _polyval(p: Any, x: Any) -> Node:
    terms = (("*", node_of(c), ("^", node_of(x), fmpq(k))) for k, c in enumerate(reversed(list(p))))
    return ("+", *terms)


_OF_OBJECTS: dict[str, Callable[..., Node]] = {
    "where": lambda condition, yes, no: _select([condition], [yes], no),
    "select": _select,
    "piecewise": _piecewise,
    "clip": _clip,
    "polyval": _polyval,
}


def applied(recorder: Recorder, function: Callable[..., Any], *operands: Any, **options: Any) -> StandIn:
    name = function.__name__
    is_known = any(getattr(sys.modules.get(module), name, None) is function for module in ("numpy", "scipy.special"))
    if not is_known or not any(name in table for table in (_RELATIONS, _LOGIC, _OF_OBJECTS, _ARITHMETIC)):
        raise InputError(f"it uses {clip(name)}, which formulas do not have")
    if name in _OF_OBJECTS:
        return Value(recorder, _OF_OBJECTS[name](*operands, **options))
    if options:
        raise InputError(f"it uses {name} with {next(iter(options))}")
    if name in _LOGIC:
        return Truth(recorder, _LOGIC[name](*map(_condition, operands)))
    if name in _RELATIONS:
        return Truth(recorder, comparison(node_of(operands[0]), _RELATIONS[name], node_of(operands[1])))
    if all(isinstance(operand, Truth | bool | np.bool_) for operand in operands):
        if name != "multiply":  # True + True is 2 in Python, and True in NumPy
            raise InputError(f"it applies {name} to comparisons alone: multiply them by 1.0 first")
        return Truth(recorder, both(*map(_condition, operands)))
    return Value(recorder, _ARITHMETIC[name](*map(node_of, operands)))
