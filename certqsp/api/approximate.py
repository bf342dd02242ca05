"""`approximate`: a member of a class near a target function."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from flint import fmpq

from certqsp.algebra.intervals import UNIT, Interval
from certqsp.algebra.rationals import short_text
from certqsp.api.arguments.domain import on_rounded_ends
from certqsp.api.arguments.options import one_of, one_size, whole_number
from certqsp.api.arguments.polynomial import Source, is_circle, read_domain
from certqsp.api.arguments.target import read_target
from certqsp.api.confirm import confirmed, remarked, unsettled, within
from certqsp.api.design import design
from certqsp.api.result import Result
from certqsp.api.saving import saving
from certqsp.construct.minimax import nearest
from certqsp.errors import InputError, argument, present
from certqsp.files import Path
from certqsp.model.bridge import PROBABILITY_CLASSES
from certqsp.prove.admissibility import Obstacle, find_obstacle
from certqsp.prove.evidence import in_powers
from certqsp.prove.membership import default_class
from certqsp.prove.targets import Target
from certqsp.reading import read_number
from certqsp.report.approximations import report_approximation, report_by_the_paper, report_unreachable
from certqsp.report.content import Remark

METHODS = ("minimax", "paper")
CLASSES = ("P", "Q", "bounded", "circle")
MAX_PAPER_DEGREE = 10_000
MAX_ASKED_DEGREE = 10**12  # each search has a lower limit, and says what a degree past them would take


def approximate(
    target: Any,
    *,
    degree: int | None = None,
    error: Any = None,
    class_name: str | None = None,
    on: Any = None,
    max: Any = None,
    method: str = "minimax",
    basis: str | None = None,
    descending: bool = False,
    parity: str | None = None,
    select: str | None = None,
    save: Path | None = None,
    timeout: float | None = None,
) -> Result:
    """Find the best polynomial of a class for a target, with proofs of its error and that none is much better.

    Parameters
    ----------
    target : str, path or sequence
        A formula in x (in z for "circle"), a table of points, or a list of coefficients.
    degree : int, optional
        The greatest degree allowed. Give this or `error`; "circle" takes only `error`.
    error : number, optional
        The error to reach, with the least degree.
    class_name : {"P", "Q", "bounded", "circle"}, optional
        By default it is P or Q, according to the target's value at the right end. "bounded" gives an even or odd
        polynomial whose coefficients are doubles in the Chebyshev basis. "circle" gives complex doubles, for a
        polynomial near z^`shift` times the target.
    on : str, pair, or list of these, optional
        Closed intervals within [0, 1], or for "bounded" within [-1, 1]. The default is all of that.
    max : number, optional
        For "bounded": the bound on |p| on [-1, 1], which is 1 by default.
    method : {"minimax", "paper"}
        "paper" follows the proof of Sarkar and Yoder's density theorems, for P and Q.
    basis, descending : optional
        How to read a list of coefficients. See `certify`.
    parity : {"even", "odd"}, optional
        A list holds only those coefficients. For "bounded" it is the parity of the result, which is by default that
        of the degree, and else that of the target.
    select : str, optional
        Which list of a file is meant, such as "s/coef" or "[:11]".
    save : path, optional
        A .npy, .csv, .json or .txt file for the coefficients alone.
    timeout : float, optional
        Seconds after which the verdict is "undecided".

    Returns
    -------
    Result
        With `coefficients`, `polynomial`, `error` and `best_possible`. An error that no degree reaches is refuted.

    Raises
    ------
    InputError
        If the input is damaged or ambiguous, or an argument is out of range.

    Examples
    --------
    >>> sign = certqsp.approximate("1", class_name="bounded", degree=51, on="1/10:1")
    >>> round(float(sign.error), 3)
    0.004
    >>> bool(abs(sign.polynomial(-0.5) + 1) <= sign.error.upper)
    True
    """
    one_of(method, METHODS, argument("method"))
    one_size(degree, error)
    if class_name is not None:
        one_of(class_name, CLASSES, argument("class_name"))
    if max is not None and class_name != "bounded":
        raise InputError(f"{argument('max')} needs {argument('class_name', 'bounded')}")
    if method == "paper" and class_name not in (None, "P", "Q"):
        raise InputError(f"{argument('method', 'paper')} builds members of P and Q only")
    source = Source(target, select=select, basis=basis, descending=descending, parity=parity)
    if class_name != "circle" and on is not None and is_circle(on):
        raise InputError(f"on the circle, give {argument('class_name', 'circle')}")
    if class_name == "circle":
        return saving(save, partial(within, timeout, partial(_for_circle, source, error, on)), target)
    if degree is not None:
        degree = _read_degree(degree, class_name, method)

    def work(domain: Any) -> Result:
        if class_name == "bounded":
            return design(source, degree, _read_error(error), domain, max)
        return _approximate(source, degree, _read_error(error), class_name, domain, method)

    return saving(save, partial(within, timeout, partial(on_rounded_ends, on, work)), target)


def _for_circle(source: Source, error: Any, on: Any) -> Result:
    from certqsp.api.circle_design import design_for_circle

    return design_for_circle(source, _read_error(error), on)


def _read_degree(given: Any, class_name: str | None, method: str) -> int:
    degree = whole_number(given, argument("degree"), 0, MAX_PAPER_DEGREE if method == "paper" else MAX_ASKED_DEGREE)
    if method != "paper" and class_name != "bounded" and degree > nearest.MAX_DEGREE:
        minutes = math.ceil(nearest.MINUTES_AT_LIMIT * (degree / nearest.MAX_DEGREE) ** 3)
        raise InputError(
            f"{argument('degree')} must be from 0 to {nearest.MAX_DEGREE} for P and Q;"
            f" degree {degree} would take about {minutes} min"
        )
    return degree


def _read_error(error: Any) -> fmpq | None:
    asked = None if error is None else read_number(error, argument("error"))
    if asked is not None and asked < 0:
        raise InputError(f"{argument('error')} must not be negative")
    return asked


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
    source: Source, degree: int | None, asked: fmpq | None, class_name: str | None, domain: Any, method: str
) -> Result:
    target, on, name = read_problem(source, domain, class_name)
    if degree == 0 and name == "P":
        raise InputError("P has no member of degree 0")
    obstacle = find_obstacle(PROBABILITY_CLASSES[name], target, on)
    if obstacle is not None and asked is not None and asked < obstacle.floor:
        refutation = obstacle.refutation(PROBABILITY_CLASSES[name], target, on, asked)
        return _explained(confirmed(refutation, report_unreachable), target, obstacle)
    if asked == 0 and (method == "paper" or nearest.target_as_member(name, target, on) is None):
        raise InputError(f"{argument('error')} must be positive, unless the target is itself a member")
    if method == "paper":
        from certqsp.construct.density.approximant import by_the_paper

        found = by_the_paper(name, target, on, degree, asked, obstacle.floor if obstacle else fmpq(0))
    elif asked is not None:
        found = nearest.least_degree(name, target, on, asked, obstacle)
    else:
        found = nearest.nearest_member(name, target, on, present(degree), obstacle)
    draft = found.membership.also(found.distance, *filter(None, [found.unbeaten]), *found.others)
    if obstacle is not None:
        draft = draft.also(obstacle.warning(PROBABILITY_CLASSES[name], target, on))
    reporter = report_by_the_paper if method == "paper" else report_approximation
    result = _explained(confirmed(draft.about(in_powers(found.polynomial)), reporter), target, obstacle)
    if "steps" in found.notes:
        result = remarked(result, Remark("steps", found.notes["steps"]))
    if result.best_possible is None and found.is_minimax:
        result = replace(result, best_possible=Fraction(0))  # a bound that needs no proof
    if asked is None or found.reaches(asked):
        return result
    reason = f"the error {short_text(asked)} was not reached within the degree limit"
    if "estimate" in found.notes:
        reason += f" of {nearest.MAX_DEGREE}, and would take degree {found.notes['estimate']} or so"
    return unsettled(result, f"{reason}; the best found: {result.summary}")


def _explained(result: Result, target: Target, obstacle: Obstacle | None) -> Result:
    result = replace(result, reading=f"f is {target.name}")
    return result if obstacle is None else remarked(result, Remark("cause", obstacle.reason))
