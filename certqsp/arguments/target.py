"""The target and the intervals of a verb, from what its user gave."""

from collections.abc import Sequence
from dataclasses import replace
from math import comb
from typing import Any

from certqsp.algebra.bases import to_coefficients
from certqsp.algebra.expression import Expression, as_json
from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import exact_text
from certqsp.arguments.branches import without_untaken_branches
from certqsp.arguments.polynomial import Source, require_real
from certqsp.errors import InputError
from certqsp.model.evidence import listed
from certqsp.model.inputs import Given
from certqsp.prove.targets import Target
from certqsp.reading import Loaded
from certqsp.reading.expressions.functions import as_polynomial
from certqsp.reading.messages import LONGEST_NAME, located
from certqsp.reading.targets import GivenFunction, Points, load_target


def read_target(source: Source, on: Sequence[Stretch], selector: str = "select") -> tuple[Target, bool]:
    """The target, defined on the intervals, and whether it was a list that the source's options described.

    `selector` names the option that the source's selection came from.
    """
    with located("the target"):
        found: Any = load_target(source.unwrapped, source.select, selector, on)
        is_list = isinstance(found, Loaded) and found.is_bare_list
        if isinstance(found, GivenFunction):
            target = Target({"formula": as_json(found.tree)}, found.description)
        elif isinstance(found, Points):
            target = Target({"points": [[exact_text(x), exact_text(y)] for x, y in found.rows]}, found.description)
        else:
            chosen = replace(source, polynomial=found, select=None)
            target = _polynomial((chosen if is_list else chosen.without_options()).read())
    return without_untaken_branches(_defined(target, on), on), is_list


def _defined(target: Target, on: Sequence[Stretch]) -> Target:
    """The target as it was given, unless it has a pole on the intervals that a common factor accounts for."""
    try:
        target.require_defined(on)
    except InputError:
        if (reduced := _without_removable_poles(target)) is None:
            raise
        reduced.require_defined(on)
        return reduced
    return target


def _without_removable_poles(target: Target) -> Target | None:
    from certqsp.reading.expressions.cancelling import cancelled

    try:
        found = cancelled(target.claim["formula"]) if target.is_formula else None
    except InputError:  # It is too large to expand, or divides by zero everywhere.
        return None
    if found is None:
        return None
    factor = str(found.factor).replace(" + (-", " - (").replace("(", "").replace(")", "")
    words = f"the common factor {factor}" if len(factor) < LONGEST_NAME else "a common factor"
    name = f"{target.name}, with {words} cancelled"
    if found.polynomial is None:
        return Target({"formula": found.formula}, name)
    return Target(listed(to_coefficients(found.polynomial, "chebyshev"), "chebyshev"), name)


def undisguised(target: Target) -> Target:
    """A polynomial in disguise as that polynomial, which is decided exactly and has no branch points."""
    polynomial = as_polynomial(target.claim["formula"]) if "formula" in target.claim else None
    return target if polynomial is None else Target({"formula": polynomial}, target.name)


def _polynomial(given: Given) -> Target:
    require_real(given, "a target")
    if any(given.radii or ()):
        raise InputError("it must be one function, not balls")
    if given.formula is None and given.constants is None:
        return Target(listed(given.values, given.basis), given.description)
    return Target({"formula": as_json(formula_of(given))}, given.description)


def formula_of(given: Given) -> Expression:
    """Of a polynomial with irrational constants, also if it was a list."""
    if given.formula is not None:
        return given.formula
    constants = given.constants or ()
    degree = len(constants) - 1
    return ("+", *(("*", c, _basis_element(given.basis, k, degree)) for k, c in enumerate(constants)))


def _basis_element(basis: str, k: int, degree: int) -> Expression:
    match basis:
        case "monomial":
            return ("^", "x", str(k))
        case "chebyshev":
            return ("T", str(k), "x")
        case "bernstein":
            one_minus_x = ("+", "1", ("neg", "x"))
            return ("*", str(comb(degree, k)), ("^", "x", str(k)), ("^", one_minus_x, str(degree - k)))
    shifted = ("+", ("*", "2", "x"), "-1")
    return ("T", str(k), shifted)
