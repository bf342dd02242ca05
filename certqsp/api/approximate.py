"""`approximate`: a member of P or Q near a target function."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from flint import fmpq

from certqsp.algebra.intervals import UNIT, Interval
from certqsp.algebra.rationals import round_down, short_text
from certqsp.api.arguments.options import one_of, one_size, whole_number
from certqsp.api.arguments.polynomial import Source, read_domain
from certqsp.api.arguments.target import read_target
from certqsp.api.confirm import confirmed, remarked, unsettled, within
from certqsp.api.result import Result
from certqsp.api.saving import saving
from certqsp.construct.minimax import fit
from certqsp.construct.minimax.nearest import least_degree, nearest_member, target_as_member
from certqsp.errors import InputError, argument
from certqsp.files import Path
from certqsp.model.bridge import PROBABILITY_CLASSES
from certqsp.model.claims import Claim
from certqsp.model.draft import Draft
from certqsp.prove.admissibility import Obstacle, find_obstacle
from certqsp.prove.evidence import in_powers
from certqsp.prove.membership import default_class
from certqsp.prove.targets import Target
from certqsp.reading import read_number
from certqsp.report.approximations import report_approximation, report_by_the_paper, report_unreachable
from certqsp.report.content import Remark

METHODS = ("minimax", "paper")
FLOOR_DIGITS = 6


def approximate(
    target: Any,
    *,
    degree: int | None = None,
    error: Any = None,
    class_name: str | None = None,
    on: Any = None,
    method: str = "minimax",
    basis: str | None = None,
    descending: bool = False,
    parity: str | None = None,
    select: str | None = None,
    save: Path | None = None,
    timeout: float | None = None,
) -> Result:
    """A member of P or Q near the target on closed intervals within [0, 1], with a proof of its error.

    Give the greatest degree, or the error to reach. An error that no member can reach is refuted.
    Bad input raises InputError.
    """
    one_of(method, METHODS, argument("method"))
    one_size(degree, error)
    if class_name is not None:
        one_of(class_name, ("P", "Q"), argument("class_name"))
    if degree is not None:
        degree = whole_number(degree, argument("degree"), 0, fit.MAX_DEGREE if method == "minimax" else 10_000)
    source = Source(target, select=select, basis=basis, descending=descending, parity=parity)
    work = partial(_approximate, source, degree, error, class_name, on, method)
    return saving(save, partial(within, timeout, work), target)


def read_problem(source: Source, domain: Any, class_name: str | None) -> tuple[Target, list[Interval], str]:
    on = [UNIT] if domain is None else read_domain(domain)
    if not all(None not in interval and all(map(UNIT.holds, interval.finite_ends)) for interval in on):
        raise InputError(f"{argument('on')} must lie within 0:1, where P and Q are probabilities")
    target, took_options = read_target(source, on)
    if not took_options and (source.basis or source.descending or source.parity):
        raise InputError(
            f"{argument('basis')}, {argument('descending')} and {argument('parity')} describe"
            " a list of coefficients, which the target is not"
        )
    low, high = max((interval.finite_ends for interval in on), key=lambda ends: ends[1])
    value = target.at(high) or target.at(high - (high - low) / 2**100) or [fmpq(0)]
    return target, on, class_name or default_class(value[0]).name


def _approximate(
    source: Source, degree: int | None, error: Any, class_name: str | None, domain: Any, method: str
) -> Result:
    asked = None if error is None else read_number(error, argument("error"))
    if asked is not None and asked < 0:
        raise InputError(f"{argument('error')} must not be negative")
    target, on, name = read_problem(source, domain, class_name)
    if degree == 0 and name == "P":
        raise InputError("P has no member of degree 0")
    obstacle = find_obstacle(PROBABILITY_CLASSES[name], target, on)
    if obstacle is not None and asked is not None and asked < obstacle.floor:
        draft: Draft[Claim] = obstacle.refute(PROBABILITY_CLASSES[name], target, on, asked)
        if asked < _provable_floor(obstacle):
            draft = draft.also(obstacle.refute(PROBABILITY_CLASSES[name], target, on, _provable_floor(obstacle)))
        return _explained(confirmed(draft, report_unreachable), target, obstacle)
    if asked == 0 and (method == "paper" or target_as_member(name, target, on) is None):
        raise InputError(f"{argument('error')} must be positive, unless the target is itself a member")
    if method == "paper":
        from certqsp.construct.density.approximant import by_the_paper

        found = by_the_paper(name, target, on, degree, asked, obstacle.floor if obstacle else fmpq(0))
    else:
        found = least_degree(name, target, on, asked) if degree is None else nearest_member(name, target, on, degree)
    draft = found.membership.also(found.distance, *filter(None, [found.unbeaten]), *found.others)
    if obstacle is not None:
        draft = draft.also(obstacle.refute(PROBABILITY_CLASSES[name], target, on, _provable_floor(obstacle)))
    reporter = report_by_the_paper if method == "paper" else report_approximation
    result = _explained(confirmed(draft.about(in_powers(found.polynomial)), reporter), target, obstacle)
    if "steps" in found.notes:
        result = remarked(result, Remark("steps", found.notes["steps"]))
    if result.best_possible is None and found.is_minimax:
        result = replace(result, best_possible=Fraction(0))  # a bound that needs no proof
    if asked is None or found.reaches(asked):
        return result
    reason = f"the error {short_text(asked)} was not reached within the degree limit"
    return unsettled(result, f"{reason}; the best found: {result.summary}")


def _provable_floor(obstacle: Obstacle) -> fmpq:
    """A short number just below the floor, since a member may have the floor itself as its error."""
    return round_down(obstacle.floor * (1 - fmpq(10) ** -(FLOOR_DIGITS + 1)), FLOOR_DIGITS)


def _explained(result: Result, target: Target, obstacle: Obstacle | None) -> Result:
    result = replace(result, reading=f"f is {target.name}")
    return result if obstacle is None else remarked(result, Remark("cause", obstacle.reason))
