"""The formula of a Python function, compared with the function itself at some points."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from flint import acb, arb, ctx

from certqsp.algebra.intervals import Stretch
from certqsp.checker.enclosures.complex_values import complex_value
from certqsp.checker.language.formulas import Tree
from certqsp.errors import InputError
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.expressions.conditions import paid
from certqsp.reading.expressions.constants import enclose
from certqsp.reading.expressions.folding import fold, holds
from certqsp.reading.literals import Node
from certqsp.reading.messages import REASON_WIDTH, clip
from certqsp.reading.tracing.operations import applied, node_of
from certqsp.reading.tracing.stand_ins import Recorder, Value

# Heuristics: the proof is about the formula, which the report prints.
SAMPLES = 33  # of each interval
ROUGH_BITS = 44  # balls of this precision also hold what the same steps give in doubles
UNDERFLOW = 1e-290
REACH = 4.0  # how far an unbounded interval is sampled
_BLUR = arb(1, 2.0**-ROUGH_BITS)


def traced(function: Callable[..., Any], on: Sequence[Stretch]) -> Node:
    """Folded. The function is traced before and after the samples, since it may keep a state."""
    try:
        node = _formula(function)
        if not holds(node, "i"):
            for x in _samples(on):
                _compare(function, node, x)
        if _formula(function) != node:
            raise InputError("it gives another formula each time")
    except InputError as error:
        way_out = "give a formula, or its values as a table {'x': xs, 'y': ys}"
        raise InputError(f"the function cannot be traced ({error}); {way_out}") from None
    return node


def compare_complex(function: Callable[..., Any], tree: Tree) -> None:
    """On [-1, 1], for a formula with the imaginary unit, which `traced` does not compare."""
    in_z = _renamed(tree)
    for x in np.linspace(-1, 1, SAMPLES):
        own = np.asarray(_called(function, np.float64(x)))
        if own.size != 1 or own.dtype.kind not in "biufc":
            raise InputError(f"at x = {x:.6g} the function gives no number")
        found = complex(own.item())
        with ctx.workprec(ROUGH_BITS):
            expected = complex_value(in_z, acb(arb(x) * _BLUR))
            allowed = acb(arb(0, 1), arb(0, 1)) * (abs(found) * 2.0**-ROUGH_BITS + UNDERFLOW)
            if np.isfinite(found) and expected.is_finite() and not (expected + allowed).overlaps(acb(found)):
                formula = complex(expected.mid())
                raise InputError(f"at x = {x:.6g} the function gives {found:.12g}, but its formula {formula:.12g}")


def _renamed(tree: Tree) -> Tree:
    if isinstance(tree, tuple):
        first, *others = map(_renamed, tree[1:])
        return (tree[0], first, *others)
    return "z" if isinstance(tree, str) and tree == "x" else tree


def _called(function: Callable[..., Any], x: object) -> Any:
    try:
        with np.errstate(all="ignore"):
            return function(x)
    except Exception as error:
        words = clip(" ".join(str(error).split()), REASON_WIDTH)
        raise InputError(f"it raises {type(error).__name__}: {words}") from None


def _formula(function: Callable[..., Any]) -> Node:
    recorder = Recorder(applied)
    try:
        result = _called(function, Value(recorder, "x"))
    finally:
        if recorder.refusal:
            raise InputError(recorder.refusal)
    budget = Allowance()
    try:
        return fold(paid(node_of(result), budget), budget)
    except RecursionError:
        raise InputError("it joins too many comparisons") from None


def _samples(on: Sequence[Stretch]) -> Iterator[float]:
    for low, high in on:
        a = float(low) if low is not None else float(0 if high is None else high) - REACH
        b = float(high) if high is not None else a + 2 * REACH
        yield from np.linspace(a, b, SAMPLES)


def _compare(function: Callable[..., Any], node: Node, x: float) -> None:
    """Where either overflows or is undefined there is nothing to compare."""
    with ctx.workprec(ROUGH_BITS):
        try:
            expected = enclose(node, arb(x) * _BLUR)
        except InputError:
            return
        if not expected.is_finite():
            return
        own = np.asarray(_called(function, np.float64(x)))
        if own.size != 1 or own.dtype.kind not in "biuf":
            raise InputError(f"at x = {x:.6g} it gives no real number")
        found = float(own.item())
        if np.isfinite(found) and not (expected * _BLUR).overlaps(arb(found, UNDERFLOW)):
            raise InputError(f"at x = {x:.6g} it gives {found:.12g}, but its formula {float(expected):.12g}")
