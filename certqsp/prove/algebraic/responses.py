"""The coefficients of an exact response: as decimals, and as formulas."""

from flint import fmpq

from certqsp.algebra.expression import Expression, as_json
from certqsp.algebra.rationals import round_to
from certqsp.checker.algebraic.number_field import FieldPolynomial
from certqsp.checker.algebraic.values import in_series
from certqsp.checker.core.fields import Field
from certqsp.checker.language.polynomials import read_target
from certqsp.model.claims import CoefficientsClaim, DistanceBoundClaim, Json
from certqsp.model.conversions import from_checker, to_checker
from certqsp.model.draft import Draft
from certqsp.model.evidence import listed
from certqsp.prove.algebraic.bounds import decide_bound
from certqsp.prove.algebraic.spelling import Speller
from certqsp.prove.algebraic.towers import Tower
from certqsp.subjects.phases import Phases

RADIUS = fmpq(3, 5)  # of a unit in the last place: half for the rounding, and the rest for the enclosure
ENCLOSURE = fmpq(1, 20)  # of that unit: half of the rest
VARIABLES: dict[str, Expression] = {"chebyshev": "x", "shifted-chebyshev": ("+", ("*", "2", "x"), "-1")}


def draft_response(
    phases: Phases, p: FieldPolynomial, tower: Tower, basis: str, places: int
) -> Draft[CoefficientsClaim]:
    """The claim that the coefficients are near some decimals, and also that p equals its exact form."""
    series = p if basis == "monomial" else in_series(p, phases.term.entry.signals)
    coefficients = [series[k] for k in range(phases.degree + 1)]
    unit = fmpq(10) ** -places
    centres = [round_to(tower.field.near(c, ENCLOSURE * unit), unit) for c in coefficients]
    misses = [c - to_checker(centre) for c, centre in zip(coefficients, centres)]
    radius = fmpq(0) if all(miss.is_zero for miss in misses) else RADIUS * unit

    target = _exact_form(coefficients, tower, basis)
    difference = p - tower.evaluate(read_target(Field(target, "target")))[0]
    identity = decide_bound(difference, DistanceBoundClaim([phases.signals], target, fmpq(0)), "auto")
    return Draft(CoefficientsClaim(basis, centres, radius), {}).also(identity)


def _exact_form(coefficients: list[FieldPolynomial], tower: Tower, basis: str) -> Json:
    if all(c.flat.degree <= 0 for c in coefficients):
        return listed([from_checker(c.flat[0]) for c in coefficients], basis)
    formulas = Speller(tower.field.number([1]), tower.used).spell(coefficients)
    return {"formula": as_json(("+", *(("*", c, _element(basis, k)) for k, c in enumerate(formulas))))}


def _element(basis: str, k: int) -> Expression:
    return ("^", "x", str(k)) if basis == "monomial" else ("T", str(k), VARIABLES[basis])
