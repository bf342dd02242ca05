"""`bound` on the unit circle."""

from dataclasses import replace
from functools import partial

from flint import fmpq

from certqsp.api.claims.gqsp import bound_gqsp, certify_gqsp
from certqsp.api.confirm import confirmed, remarked
from certqsp.api.result import Result
from certqsp.arguments.circle_target import CircleTarget, circle_subject, read_circle_target
from certqsp.arguments.gqsp import is_gqsp, read_gqsp_angles
from certqsp.arguments.polynomial import Source
from certqsp.arguments.target_phases import TargetOptions, opened
from certqsp.checker.language.polynomials import read_complex_polynomial
from certqsp.errors import InputError, argument
from certqsp.model.bridge import Field, Polynomial
from certqsp.model.inputs import Given
from certqsp.prove.circle.distances import CircleDistanceSearch
from certqsp.prove.circle.other_shifts import better_shift, is_nearer_when_shifted
from certqsp.reading.statements import design_shift
from certqsp.report.claims import report_claim
from certqsp.report.content import Remark

FAR = 0.01  # a heuristic: a distance from which a wrong power of z is worth looking for
ROUGH_BITS = 80  # enough to tell one power of z from another


def bound_on_circle(
    source: Source, aim: Source | None, options: TargetOptions, error: fmpq | None, method: str, digits: int
) -> Result:
    """`aim` is the target."""
    place = argument("on", "circle")
    if method != "auto":
        raise InputError(f"{argument('method')} does not go with {place}")
    if aim is None and is_gqsp(source):
        return certify_gqsp(source, None)
    if aim is None:
        raise InputError(
            f"{place} needs a {argument('target')}; for the greatest |p|, give {argument('target', 0)},"
            f" or certify with {argument('class_name', 'circle')}"
        )
    aim, as_angles = opened(aim, options)
    if as_angles is not None:
        if not is_gqsp(source):
            raise InputError("the target is a list of angles, so on the circle the input must be those of gqsp")
        return bound_gqsp(source, as_angles, error, digits)
    target = read_circle_target(aim, "select_target")
    if target.is_list and (is_gqsp(source) or source.is_phases or not source.loaded.is_bare_list):
        source = source.without_options()
    if is_gqsp(source):
        if design_shift(source.loaded.content) or target.design_shift:
            tube = read_gqsp_angles(source)[0].tube(ROUGH_BITS)
            _require_shift_written(source, (tube.real.to_powers(), tube.imaginary.to_powers()), target, -target.shift)
        return bound_gqsp(source, target, error, digits)
    if source.is_phases:
        raise InputError(f"{place} takes a polynomial in z; these phases give a function on an interval")
    given = source.read()
    if source.is_inexact(given):
        raise InputError(
            f"{place} takes rational coefficients: no balls, irrational constants,"
            f" {argument('rounded')} or {argument('tolerance')}"
        )
    subject = circle_subject(given)
    p = read_complex_polynomial(Field(subject, "input")).in_powers()
    _require_shift_written(source, p, target, given.shift - target.shift)
    search = CircleDistanceSearch(*p, target.stated, given.shift - target.shift)
    draft = search.enclose(digits) if error is None else search.decide(error)
    result = confirmed(draft.about(subject), partial(report_claim, cleared=target.shift))
    result = replace(result, reading=given.description, notes={"target": f"f is {target.name}"} | result.notes)
    is_far = result.verdict == "refuted" or (result.error is not None and result.error.lower > FAR)
    if is_far and (k := better_shift(p, target.stated, search.shift)):
        advice = f"the input is much nearer to z^{k} times the {argument('target')}; a design's shift belongs there"
        return remarked(result, Remark("hint", advice))
    return result


def _require_shift_written(source: Source, p: tuple[Polynomial, Polynomial], target: CircleTarget, shift: int) -> None:
    """A saved design is near z^k F, and its file says so. Whoever compares it with F itself expects k to be applied."""
    if isinstance(source.polynomial, Given):
        return
    k = design_shift(source.loaded.content) - target.design_shift
    if not k or not is_nearer_when_shifted(p, target.stated, shift, k):
        return
    stating = "the target" if target.design_shift else "the input"
    raise InputError(
        f"{stating} states a shift, which is not applied on reading, and the input is nearer to z^{k} times"
        f" the {argument('target')} than to the target itself; write that factor into the formula"
    )
