"""`approximate` for the class `circle`."""

from dataclasses import replace
from functools import partial

from flint import fmpq

from certqsp.api.confirm import confirmed
from certqsp.api.result import Result
from certqsp.arguments.circle_target import CircleTarget, read_circle_target
from certqsp.arguments.polynomial import Source, is_circle
from certqsp.construct.circle.design import LEAST_ERROR, design_on_circle
from certqsp.errors import InputError, argument
from certqsp.report.circle import report_circle_design, report_leaves_disc


def design_for_circle(source: Source, error: fmpq | None, on: object) -> Result:
    of = argument("class_name", "circle")
    if error is None:
        raise InputError(f"{of} takes {argument('error')}, and finds the degree")
    if on is not None and not is_circle(on):
        raise InputError(f"{of} approximates on the whole unit circle, so {argument('on')} does not apply")
    target = read_circle_target(source)
    if not target.is_list:
        source.refuse_list_options()
    if target.formula is not None and error >= LEAST_ERROR:  # so that the proof's shift is the result's
        target = CircleTarget(target.formula, target.name)
    draft = design_on_circle(target.stated, error)
    reporter = partial(report_circle_design, cleared=target.shift) if draft.holds else report_leaves_disc
    return replace(confirmed(draft, reporter), reading=f"f is {target.name}")
