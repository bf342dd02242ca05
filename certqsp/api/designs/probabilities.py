"""`approximate` for P and Q."""

from dataclasses import replace
from fractions import Fraction

from flint import fmpq

from certqsp.algebra.intervals import UNIT, Interval
from certqsp.algebra.rationals import short_text
from certqsp.api.confirm import confirmed, remarked, unsettled
from certqsp.api.result import Result
from certqsp.arguments.polynomial import Source, read_domain
from certqsp.arguments.target import read_target
from certqsp.construct.minimax import nearest
from certqsp.errors import InputError, argument, present
from certqsp.model.bridge import PROBABILITY_CLASSES
from certqsp.prove.admissibility import Obstacle, find_obstacle
from certqsp.prove.evidence import in_powers
from certqsp.prove.membership import default_class
from certqsp.prove.targets import Target
from certqsp.report.approximations import report_approximation, report_by_the_paper, report_unreachable
from certqsp.report.content import Remark

JUST_BEFORE = fmpq(1, 2**100)  # of its width: where an interval is looked at if the target is undefined at its end


def read_problem(source: Source, domain: object, class_name: str | None) -> tuple[Target, list[Interval], str]:
    on = [UNIT] if domain is None else read_domain(domain)
    if not all(map(UNIT.covers, on)):
        raise InputError(
            f"{argument('on')} must lie within 0:1, where P and Q are probabilities;"
            f" for -1:1, give {argument('class_name', 'bounded')}"
        )
    target, took_options = read_target(source, on)
    if not took_options:
        source.refuse_list_options()
    low, high = max((interval.finite_ends for interval in on), key=lambda ends: ends[1])
    value = target.at(high) or target.at(high - (high - low) * JUST_BEFORE) or [fmpq(0)]
    return target, on, class_name or default_class(value[0]).name


def design_member(
    source: Source, degree: int | None, asked: fmpq | None, class_name: str | None, domain: object, method: str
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
    if class_name is None:
        result = remarked(result, _other_class(name, on, degree))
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


def _other_class(name: str, on: list[Interval], degree: int | None) -> Remark | None:
    """P and Q differ at x = 1, so short of there the target does not say which was meant."""
    other = PROBABILITY_CLASSES["Q" if name == "P" else "P"]
    if any(interval.holds(fmpq(1)) for interval in on) or (degree == 0 and other.name == "P"):
        return None
    choice = f"for p(1) = {other.value_at_one}, give {argument('class_name', other.name)}"
    return Remark("class", f"{name} by default, as the intervals leave p(1) open; {choice}")


def _explained(result: Result, target: Target, obstacle: Obstacle | None) -> Result:
    result = replace(result, reading=f"f is {target.name}")
    return result if obstacle is None else remarked(result, Remark("cause", obstacle.reason))
