"""A target on the unit circle, from what its user gave."""

from contextlib import suppress
from dataclasses import replace

from certqsp.algebra.expression import Expression, as_json
from certqsp.arguments.polynomial import Source, has_constants, require_undisguised
from certqsp.checker import InvalidProofError
from certqsp.checker.core.fields import Field
from certqsp.checker.language.formulas import read_complex_tree
from certqsp.errors import InputError
from certqsp.model.claims import Json
from certqsp.model.evidence import complex_subject
from certqsp.model.inputs import Given
from certqsp.prove.circle.targets import CircleTarget
from certqsp.reading import load, read_polynomial
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.expressions.complex_functions import complex_tree, read_complex_function
from certqsp.reading.expressions.folding import holds
from certqsp.reading.messages import LONGEST_NAME, formula_name, located
from certqsp.reading.names import role
from certqsp.reading.sources import is_file
from certqsp.reading.statements import design_shift
from certqsp.reading.table import Formula
from certqsp.reading.targets import is_python_function


def circle_subject(given: Given) -> Json:
    """As a claim on the circle states it. A formula that is a polynomial only for a real variable is refused."""
    require_undisguised(given)
    return complex_subject(given)


def read_circle_target(source: Source, selector: str = "select") -> CircleTarget:
    with located("the target"):
        text = source.unwrapped
        if is_python_function(text):
            raise InputError("a Python function is traced only on intervals; on the circle, give a formula in z")
        if source.select is not None or not isinstance(text, str) or text == "-" or is_file(text):
            return _from_data(source, selector)
        try:
            tree = read_complex_function(text)
        except InputError as failure:
            return _from_data(source, selector, failure)
        name = formula_name(text)
        return _from_formula(tree, text, name)


def _from_formula(tree: Expression, source: object, name: str) -> CircleTarget:
    """A Laurent polynomial is multiplied out, so that even a bound that is met exactly can be decided."""
    stated = {"formula": as_json(tree)}
    try:
        read_complex_tree(Field(stated["formula"], "formula"))
    except InvalidProofError as error:
        raise InputError(str(error)) from None
    with suppress(InputError):
        given = read_polynomial(source)
        if not has_constants(given) and not given.is_disguised:
            is_typed = given.shift > 0 and isinstance(source, str) and len(source) < LONGEST_NAME
            return CircleTarget(circle_subject(given), name, given.shift, formula=stated if is_typed else None)
    return CircleTarget(stated, name)


def _from_data(source: Source, selector: str, failure: InputError | None = None) -> CircleTarget:
    """`failure` says why a text is no formula."""
    try:
        loaded = load(source.unwrapped, select=source.select, option=selector)
    except InputError as error:
        if failure is None or "no such file" in str(error) or "[" in source.unwrapped:
            raise
        raise failure from None
    content = loaded.chosen("target")
    if isinstance(content, Formula):
        if failure or content.doubt:
            raise failure or InputError(content.doubt)
        tree = complex_tree(content.node, Allowance())
        if content.variable != "z" and holds(content.node, "x"):
            raise InputError(f"on the circle the variable is z, not {content.variable}")
        return _from_formula(tree, loaded, "an expression")
    if "point" in map(role, content.header[1:]):
        raise InputError("a table of points is no target on the circle")
    chosen = replace(source, polynomial=loaded, select=None)
    given = (chosen if loaded.is_bare_list else chosen.without_options()).read()
    if has_constants(given) or any(given.radii or ()):
        raise InputError("as a list, it takes exact rational coefficients, not balls or irrational constants")
    stated = circle_subject(given)
    return CircleTarget(stated, given.description, given.shift, loaded.is_bare_list, None, design_shift(loaded.content))
