"""`approximate` for the class `bounded`: a polynomial for QSVT."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from flint import fmpq

from certqsp.algebra.intervals import SEGMENT, Interval
from certqsp.api.confirm import confirmed, remarked
from certqsp.api.result import Result
from certqsp.arguments.options import one_of
from certqsp.arguments.polynomial import Source, read_domain
from certqsp.arguments.target import read_target
from certqsp.errors import InputError, argument
from certqsp.model.bridge import PARITIES
from certqsp.model.claims import Bounded, Claim
from certqsp.model.draft import Draft
from certqsp.prove.targets import Target
from certqsp.reading import read_number
from certqsp.report.content import Remark
from certqsp.report.designs import report_design, report_no_design

BOUNDS = Interval(fmpq(10) ** -50, fmpq(10) ** 50)  # well within what doubles hold


def design_bounded(source: Source, degree: int | None, error: fmpq | None, domain: Any, most: Any) -> Result:
    from certqsp.construct.minimax.bounded import MAX_DEGREE, Designer, Request

    bound = fmpq(1) if most is None else read_number(most, argument("max"))
    if not BOUNDS.holds(bound):
        raise InputError(f"{argument('max')} must be positive, from 1e-50 to 1e50")
    on = [SEGMENT] if domain is None else read_domain(domain)
    if not all(map(SEGMENT.covers, on)):
        raise InputError(f"{argument('on')} must lie within -1:1, where the polynomial is bounded")
    if source.parity is not None:
        one_of(source.parity, PARITIES, argument("parity"))
    target = _read(source, on)
    of = Bounded(_parity(source.parity, degree, target, on), bound)
    if degree == 0 and of.parity:
        raise InputError("an odd polynomial needs a degree of at least 1")

    designer = Designer(Request(target, on, of, error))
    obstacle = designer.obstacle
    remarks = [] if obstacle is None else [Remark("cause", obstacle.reason)]
    if obstacle is not None and source.parity is None and degree is not None and target.parity(on) == 1 - of.parity:
        other = "even" if of.parity else "odd"
        advice = f"that of {argument('degree')}, but f is {other}: give {argument('parity', other)}"
        remarks.append(Remark("parity", advice))
    if obstacle is not None and error is not None and error < obstacle.floor:
        result = confirmed(obstacle.refutation(of, target, on, error), report_no_design)
        return remarked(replace(result, reading=f"f is {target.name}"), *remarks)
    found = designer.of_degree(degree or 0) if error is None else designer.within(error)
    draft: Draft[Claim] = found.also(obstacle and obstacle.warning(of, target, on)).draft()
    result = replace(confirmed(draft, report_design), reading=f"f is {target.name}")
    if source.parity is None and degree is None and _is_one_sided(on):
        other = argument("parity", "even" if of.parity else "odd")
        remarks.append(Remark("parity", f"that of f, mirrored to the other side of 0; {other} gives the other"))
    if found.is_truncated:
        remarks.append(Remark("best possible", f"none is proved past degree {MAX_DEGREE}: p is from f's own series"))
    elif result.best_possible is None:
        result = replace(result, best_possible=Fraction(0))  # a bound that needs no proof
        if 0 < found.error <= designer.least_error:
            remarks.append(Remark("best possible", "none is proved: no smaller error is sought in doubles"))
    return remarked(result, *remarks)


def _is_one_sided(on: Sequence[Interval]) -> bool:
    ends = [end for interval in on for end in interval.finite_ends]
    return min(ends) >= 0 or max(ends) <= 0


def _read(source: Source, on: Sequence[Interval]) -> Target:
    """For a list of coefficients, the parity says as everywhere that it leaves out its zeros."""
    target, is_list = read_target(source, on)
    if not is_list and (source.basis or source.descending):
        raise InputError(
            f"{argument('basis')} and {argument('descending')} describe a list of coefficients, which the target is not"
        )
    if is_list and source.parity is not None and "coefficients" in target.claim:
        parity = PARITIES[source.parity]
        given = target.claim["coefficients"][parity::2]
        if len(given) > 1 and set(given[1 - parity :: 2]) == {"0"}:
            raise InputError(
                f"{argument('parity')} says that the list leaves out its zeros, but it seems to have them;"
                " without that option it is read whole"
            )
    return target


def _parity(asked: str | None, degree: int | None, target: Target, on: Sequence[Interval]) -> int:
    if asked is not None:
        return PARITIES[asked]
    if degree is not None:
        return degree % 2
    if (own := target.parity(on)) is None:
        raise InputError(f"the target is neither even nor odd, so {argument('parity')} must say which p is to be")
    return own
