"""A complex target on [-1, 1], from what its user gave."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from certqsp.algebra.expression import as_json
from certqsp.algebra.intervals import SEGMENT, Stretch
from certqsp.arguments.polynomial import Source, has_constants
from certqsp.checker import InvalidProofError
from certqsp.checker.language.terms import ComplexFormula, ExactPolynomial
from certqsp.errors import InputError, argument
from certqsp.model.evidence import complex_subject
from certqsp.model.inputs import Given
from certqsp.prove.targets import Target
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.expressions.complex_functions import complex_tree, has_imaginary_unit, parse_complex
from certqsp.reading.literals import Node
from certqsp.reading.messages import formula_name, located
from certqsp.reading.sources import is_file
from certqsp.reading.table import Formula
from certqsp.reading.targets import is_python_function, traced_name


def read_complex_target(source: Source) -> tuple[Target, bool] | None:
    """With whether it was a list that the source's options described. For a target that is not real, or None."""
    text = source.unwrapped
    if is_python_function(text):
        return _traced(text)
    if isinstance(text, str) and text == "-":
        return None
    formula = None
    with suppress(InputError):  # the reader of real targets names the fault
        if source.select is None and isinstance(text, str) and not is_file(text):
            formula = *parse_complex(text), formula_name(text)
    if formula is None:
        try:
            loaded = source.loaded
            content = loaded.chosen("target")
            if not isinstance(content, Formula):
                return _from_list(replace(source, polynomial=loaded, select=None), loaded.is_bare_list)
        except InputError:
            return None
        if content.doubt:
            return None
        formula = content.node, content.variable, "an expression"
    node, variable, name = formula
    if not has_imaginary_unit(node):
        return None
    with located("the target"):
        if variable == "z":
            raise InputError("on [-1, 1] the variable is x; a complex function of z belongs on the circle")
        with suppress(InputError):  # a polynomial is multiplied out, so that a bound that is met can be decided
            given = source.without_options().read()
            if _is_exact(given) and not given.is_disguised:
                return Target(complex_subject(given), name), False
        return _of_formula(node, name), False


def _traced(function: Callable[..., Any]) -> tuple[Target, bool] | None:
    from certqsp.reading.tracing.functions import compare_complex, traced

    try:
        node = traced(function, [])
    except InputError:  # the reader of real targets names the fault
        return None
    if not has_imaginary_unit(node):
        return None
    with located("the target"):
        target = _of_formula(node, traced_name(node))
        assert isinstance(target.term, ComplexFormula)
        compare_complex(function, target.term.tree)
    return target, False


def _of_formula(node: Node, name: str) -> Target:
    try:
        tree = complex_tree(node, Allowance())
    except InputError as error:
        raise InputError(str(error).replace("a target on the circle", "this target")) from None
    return _stated(_in_x(as_json(tree)), name)


def _from_list(source: Source, is_bare: bool) -> tuple[Target, bool] | None:
    given = (source if is_bare else source.without_options()).read()
    return (Target(complex_subject(given), given.description), is_bare) if _is_exact(given) else None


def _is_exact(given: Given) -> bool:
    """Whether it is one complex polynomial with rational coefficients."""
    return given.imaginary is not None and not (given.is_laurent or has_constants(given) or any(given.radii or ()))


def _in_x(tree: object) -> object:
    if isinstance(tree, list):
        return [tree[0], *map(_in_x, tree[1:])]
    return "x" if tree == "z" else tree


def _stated(tree: object, name: str) -> Target:
    try:
        return Target({"complex": tree}, name)
    except InvalidProofError as error:
        raise InputError(str(error)) from None


def as_complex(target: Target) -> Target:
    """A real target, for a complex polynomial."""
    if isinstance(target.term, ExactPolynomial | ComplexFormula):
        return target
    if not target.is_formula:
        raise InputError("a complex polynomial is compared with a formula or a polynomial, not with a table")
    try:
        return _stated(target.claim["formula"], target.name)
    except InputError:
        raise InputError("a complex distance takes no target with jumps or branches, such as sign or max") from None


def require_whole_segment(on: Sequence[Stretch], advice: str = "") -> None:
    if list(on) != [SEGMENT]:
        raise InputError(f"a complex distance is measured on all of [-1, 1], so {argument('on')} must be -1:1{advice}")
