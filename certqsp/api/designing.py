"""`approximate`, for each class: what its search found, and the one way from there to a result."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import short_text
from certqsp.api.complex_designs import complex_aim, complex_design
from certqsp.api.confirm import confirmed, remarked, unsettled
from certqsp.api.result import Result
from certqsp.arguments.design_problem import read_bounded_problem, read_probability_problem
from certqsp.arguments.polynomial import Source, is_circle
from certqsp.checker.language.classes import PROBABILITY_CLASSES
from certqsp.construct.minimax import nearest
from certqsp.errors import InputError, argument, present
from certqsp.model.claims import Claim
from certqsp.model.draft import Draft
from certqsp.model.evidence import in_powers
from certqsp.prove.admissibility import find_obstacle
from certqsp.report.approximations import report_approximation, report_by_the_paper
from certqsp.report.content import Remark, Reporter
from certqsp.report.designs import report_design, report_unreachable


class Asked(NamedTuple):
    """Either the degree or the error is given."""

    degree: int | None
    error: fmpq | None


class ErrorMeasure(NamedTuple):
    """How the error of a bounded design is measured, as its user said."""

    weight: object = None
    relative: bool = False
    rescale: bool = False


class Found(NamedTuple):
    """A design, or the refutation of the error that was asked for."""

    target_name: str
    draft: Draft[Claim]
    reporter: Reporter
    remarks: Sequence[Remark | None] = ()
    is_minimax: bool = False
    """Then `best_possible` is at least 0, a bound that needs no proof."""
    if_no_bound: Remark | None = None
    shortfall: str | None = None
    """Why the design does not answer the question."""


def concluded(found: Found) -> Result:
    result = replace(confirmed(found.draft, found.reporter), reading=f"f is {found.target_name}")
    result = remarked(result, *found.remarks)
    if found.is_minimax and result.best_possible is None:
        result = remarked(replace(result, best_possible=Fraction(0)), found.if_no_bound)
    if found.shortfall is None:
        return result
    return unsettled(result, f"{found.shortfall}; the best found: {result.summary}")


def find_member(source: Source, asked: Asked, domain: object, class_name: str | None, method: str) -> Found:
    target, on, name = read_probability_problem(source, domain, class_name)
    degree, error = asked
    of = PROBABILITY_CLASSES[name]
    if degree == 0 and name == "P":
        raise InputError("P has no member of degree 0")
    obstacle = find_obstacle(of, target, on)
    remarks: list[Remark | None] = [obstacle and Remark("cause", obstacle.reason)]
    advice = Remark("class", f"P or Q, by default; for a polynomial for QSVT, give {argument('class_name', 'bounded')}")
    if class_name is None:  # with an obstacle, the target is no transition probability
        remarks.append(_other_class(name, on, degree) if obstacle is None else advice)
    if obstacle is not None and error is not None and error < obstacle.floor:
        return Found(target.name, obstacle.refutation(of, target, on, error), report_unreachable, remarks)
    if error == 0 and (method == "paper" or nearest.target_as_member(name, target, on) is None):
        raise InputError(f"{argument('error')} must be positive, unless the target is itself a member")

    if method == "paper":
        from certqsp.construct.density.approximant import by_the_paper

        best = by_the_paper(name, target, on, degree, error, obstacle.floor if obstacle else fmpq(0))
    elif error is not None:
        best = nearest.least_degree(name, target, on, error, obstacle)
    else:
        best = nearest.nearest_member(name, target, on, present(degree), obstacle)
    warning = obstacle and obstacle.warning(of, target, on)
    draft = best.membership.also(*filter(None, [best.distance, best.unbeaten, *best.others, warning]))
    if "steps" in best.notes:
        remarks.append(Remark("steps", best.notes["steps"]))
    reporter = report_by_the_paper if method == "paper" else report_approximation
    found = Found(target.name, draft.about(in_powers(best.polynomial)), reporter, remarks, best.is_minimax)
    if error is None or best.reaches(error):
        return found
    reason = f"the error {short_text(error)} was not reached within the degree limit"
    if "estimate" in best.notes:
        reason += f" of {nearest.MAX_DEGREE}, and would take degree {best.notes['estimate']} or so"
    return found._replace(shortfall=reason)


def _other_class(name: str, on: list[Stretch], degree: int | None) -> Remark | None:
    """P and Q differ at x = 1, so short of there the target does not say which was meant."""
    other = PROBABILITY_CLASSES["Q" if name == "P" else "P"]
    if any(interval.holds(fmpq(1)) for interval in on) or (degree == 0 and other.name == "P"):
        return None
    choice = f"for p(1) = {other.value_at_one}, give {argument('class_name', other.name)}"
    return Remark("class", f"{name} by default, as the intervals leave p(1) open; {choice}")


def find_bounded(source: Source, asked: Asked, domain: object, most: object, measure: ErrorMeasure) -> Found:
    from certqsp.arguments.weight import read_weight
    from certqsp.construct.minimax.bounded import MAX_DEGREE, USUAL_HEADROOM, BoundedRequest
    from certqsp.construct.minimax.rescaling import first_designer, widened

    degree, error = asked
    try:
        target, on, of = read_bounded_problem(source, domain, most, degree)
    except InputError:
        if (aim := complex_aim(source, domain, most)) is None:
            raise
        if measure.relative or measure.weight is not None:
            raise InputError(f"{argument('relative' if measure.relative else 'weight')} is for a real target") from None
        nearly = Remark("best possible", "none is proved for a complex target")
        reporter = partial(report_design, is_rescaled=measure.rescale)
        return Found(aim.name, complex_design(aim, degree, error, measure.rescale), reporter, [nearly])
    weight = read_weight(measure.weight, measure.relative, target, on)
    designer = first_designer(BoundedRequest(target, on, of, error, weight), measure.rescale)
    of = designer.rivals
    obstacle = designer.obstacle
    remarks = [obstacle and Remark("cause", obstacle.reason)]
    other = "even" if of.parity else "odd"
    if obstacle is not None and source.parity is None and degree is not None and target.parity(on) == 1 - degree % 2:
        advice = f"that of {argument('degree')}, but f is {other}: give {argument('parity', other)}"
        remarks.append(Remark("parity", advice))
    if of.parity is not None and not _is_one_sided(on) and target.parity(on) is None:
        advice = f"f is neither even nor odd; {argument('parity', 'none')} allows both, for generalised QSP"
        remarks.append(Remark("parity", advice))
    if obstacle is not None and of.bound is not None and designer.size_of_target > float(of.bound):
        remarks.append(Remark("scale", f"f passes the bound; {argument('rescale')} approximates a multiple of it"))
    if obstacle is not None and error is not None and error < obstacle.floor:
        return Found(target.name, obstacle.refutation(of, target, on, error), report_unreachable, remarks)

    designer, best = widened(designer, lambda by: by.of_degree(degree or 0) if error is None else by.within(error))
    if measure.rescale and best.height > USUAL_HEADROOM * designer.size_of_target:
        held = ", where it is held, as doubles allow no more" if designer.is_cramped(best) else ""
        advice = "so the scale is small; wider intervals, or a multiple of f with no rescaling, keep p lower"
        remarks.append(Remark("height", f"outside the intervals p/s rises to {best.height:.2g}{held}; {advice}"))
    if source.parity is None and degree is None and _is_one_sided(on):
        advice = f"that of f, mirrored to the other side of 0; {argument('parity', other)} gives the other"
        remarks.append(Remark("parity", advice))
    if best.is_truncated:
        remarks.append(Remark("best possible", f"none is proved past degree {MAX_DEGREE}: p is from f's own series"))
    draft = best.also(obstacle and obstacle.warning(of, target, on)).draft()
    found = Found(
        target.name,
        draft,
        partial(report_design, is_rescaled=measure.rescale),
        remarks,
        is_minimax=not best.is_truncated,
    )
    if not 0 < best.error <= designer.least_error:
        return found
    return found._replace(if_no_bound=Remark("best possible", "none is proved: no smaller error is sought in doubles"))


def _is_one_sided(on: Sequence[Stretch]) -> bool:
    ends = [end for interval in on for end in interval.finite_ends]
    return min(ends) >= 0 or max(ends) <= 0


def find_on_circle(source: Source, asked: Asked, domain: object) -> Found:
    from certqsp.arguments.circle_target import read_circle_target
    from certqsp.construct.circle.design import LEAST_ERROR, design_on_circle
    from certqsp.report.designs import report_circle_design, report_unreachable

    error = asked.error
    of = argument("class_name", "circle")
    if error is None:
        raise InputError(f"{of} takes {argument('error')}, and finds the degree")
    if domain is not None and not is_circle(domain):
        raise InputError(f"{of} approximates on the whole unit circle, so {argument('on')} does not apply")
    target = read_circle_target(source)
    if not target.is_list:
        source.refuse_list_options()
    if target.formula is not None and error >= LEAST_ERROR:  # so that the proof's shift is the result's
        target = replace(target, stated=target.formula, shift=0)
    draft = design_on_circle(target, error)
    reporter = partial(report_circle_design, cleared=target.shift) if draft.holds else report_unreachable
    return Found(target.name, draft, reporter)
