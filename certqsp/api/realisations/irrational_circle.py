"""`phases` for a polynomial in z with irrational constants, which may be complex.

The proof is that of a design: a rational member, the angles' distance to it, and their distance to the formula.
"""

from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from certqsp.algebra.expression import Expression, as_json
from certqsp.algebra.rationals import exact_text, from_fraction
from certqsp.api.confirm import confirmed
from certqsp.api.realisations.circle import gqsp_phases, require_powers
from certqsp.api.result import Result
from certqsp.arguments.polynomial import Source, require_undisguised
from certqsp.arguments.target import formula_of
from certqsp.checker import InvalidProofError
from certqsp.construct.gqsp.formula_distances import design_within, leaves_disc
from certqsp.construct.gqsp.near_members import Span, near_member, span_of
from certqsp.construct.phase_finding.amplitudes import default_digits
from certqsp.errors import InputError, UndecidedError, present
from certqsp.model.bridge import Field, read_complex_tree
from certqsp.model.claims import Json
from certqsp.model.inputs import Given
from certqsp.prove.gqsp.enclosures import CIRCLE
from certqsp.reading.expressions.budget import Budget
from certqsp.reading.expressions.complex_functions import complex_tree
from certqsp.reading.table import Formula
from certqsp.report.circle import report_leaves_disc

GAP_DIGITS = 8  # beyond those of the tolerance: how far the rational member is, which the error then does not show


class CircleFormula(NamedTuple):
    stated: Json
    span: Span
    description: str


def from_expression(source: Source) -> CircleFormula | None:
    """None unless the source is plainly a Laurent polynomial, and no option describes a list."""
    content = source.loaded.chosen("coefficients")
    if not isinstance(content, Formula) or content.doubt or source.basis or source.descending or source.parity:
        return None
    return _laurent(complex_tree(content.node, Budget()), f"an expression in {content.variable}")


def from_polynomial(given: Given) -> CircleFormula:
    require_powers(given)
    require_undisguised(given)
    return present(_laurent(_in_z(formula_of(given)), given.description))


def _in_z(tree: Expression) -> Expression:
    if isinstance(tree, str):
        return "z" if tree == "x" else tree
    return tuple(map(_in_z, tree))


def _laurent(tree: Expression, description: str) -> CircleFormula | None:
    try:
        span = span_of(read_complex_tree(Field(as_json(tree), "formula")))
    except InvalidProofError as error:
        raise InputError(f"on the circle, this cannot be evaluated ({error})") from None
    return None if span is None else CircleFormula({"formula": as_json(tree)}, span, description)


def irrational_gqsp_phases(f: CircleFormula, convention: str, unit: str, digits: int | None) -> Result:
    digits = digits or default_digits(f.span.highest - f.span.lowest)
    gap = fmpq(10) ** -(digits + GAP_DIGITS)
    near = near_member(read_complex_tree(Field(f.stated["formula"], "formula")), f.span, gap)
    design = design_within(near, f.stated, gap)
    real, imaginary, shift = near
    member = Given(CIRCLE.basis, real, "", imaginary=imaginary if any(imaginary) else None)
    result = gqsp_phases(member, convention, unit, digits, design)
    if result.verdict == "refuted":
        return _refutation(f.stated, result)
    if not result:
        return result
    if not design.distances:
        raise UndecidedError("no member with rational coefficients was found near the input")
    extra = dict(result.extra)
    error = extra.pop("target_error")
    notes = result.notes | {"target": "f is the input, and p has its coefficients rounded"}
    notes["error"] = f"at most {exact_text(from_fraction(error.upper))}"
    if shift:
        notes["shift"] = f"{shift}: the signal's inverse must follow the sequence, to that power"
    return replace(result, error=error, extra=extra, notes=notes, shift=shift or None)


def _refutation(target: Json, of_member: Result) -> Result:
    """Where the rational polynomial leaves the disc, the formula leaves it by more."""
    witness = present(of_member.witness)
    point = (from_fraction(present(witness.re)), from_fraction(present(witness.im)))
    return confirmed(leaves_disc(target, point), report_leaves_disc)
