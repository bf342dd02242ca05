"""`bound` on the unit circle."""

from dataclasses import replace

from flint import fmpq

from certqsp.api.arguments.circle_target import complex_subject, read_circle_target
from certqsp.api.arguments.polynomial import Source
from certqsp.api.confirm import confirmed
from certqsp.api.result import Result
from certqsp.errors import InputError, argument
from certqsp.model.bridge import Field, Subject, parts_in_powers
from certqsp.prove.circle.distances import CircleDistanceSearch
from certqsp.report.circle import report_circle_distance


def bound_on_circle(source: Source, aim: Source | None, error: fmpq | None, method: str, digits: int) -> Result:
    """`aim` is the target."""
    place = argument("on", "circle")
    if aim is None:
        raise InputError(
            f"{place} needs a {argument('target')}; for the greatest |p|, give {argument('target', 0)},"
            f" or certify with {argument('class_name', 'circle')}"
        )
    if method != "auto":
        raise InputError(f"{argument('method')} does not go with {place}")
    target = read_circle_target(aim, "select_target")
    if target.is_list and (source.is_phases or not source.loaded.is_bare_list):
        source = source.without_options()
    if source.is_phases:
        raise InputError(f"{place} takes a polynomial in z; these phases give a function on an interval")
    given = source.read()
    if source.is_inexact(given):
        raise InputError(
            f"{place} takes exact coefficients: no balls, constants, {argument('rounded')} or {argument('tolerance')}"
        )
    subject = complex_subject(given)
    p = parts_in_powers(Subject(Field(subject, "input")))
    search = CircleDistanceSearch(*p, target.stated, given.shift - target.shift)
    draft = search.enclose(digits) if error is None else search.decide(error)
    result = confirmed(draft.about(subject), report_circle_distance)
    return replace(result, reading=given.description, notes={"target": f"f is {target.description}"} | result.notes)
