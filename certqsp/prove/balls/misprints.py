"""Which one coefficient, if it were misprinted, would explain why a box holds no member?"""

from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from certqsp.algebra.boxes import Balls
from certqsp.algebra.intervals import Stretch
from certqsp.errors import UndecidedError
from certqsp.numerics.sample_points import sample
from certqsp.processes import progress
from certqsp.prove.balls.no_member import Obstruction, at_some_point
from certqsp.prove.balls.some_member import FoundMember, search_box
from certqsp.prove.constraints import constraints_of
from certqsp.prove.question import Question

# Heuristics, since the answer is only a hint.
MAX_DEGREE = 64
MAX_SEARCHES = 6
FARTHEST = 1000  # a misprint is sought within this many times the largest coefficient
SHARPNESS = 1000  # a change counts as known if it is known to one part in this many


class Suspect(NamedTuple):
    position: int
    value: fmpq
    """With this value for it, and the others within their radii, there is a member."""


def find_suspect(box: Balls, question: Question, obstruction: Obstruction) -> Suspect | None:
    """The one coefficient whose change admits a member; among several, one that a sign or a decimal point mends."""
    if box.degree > MAX_DEGREE:
        return None
    progress("looking for a misprint")
    changes = {k: Stretch(None, None) for k, c in enumerate(box.centres) if c or box.radii[k]}
    _narrow(changes, box, question, obstruction)
    for x in [x for region, _ in question.regions for x in sample(region, box.degree, 1)]:
        for constraint in constraints_of(question.allowed(x)):
            _narrow(changes, box, question, Obstruction([x], [fmpq(constraint.sign)]))
    for k in list(changes):
        if k in changes and (near := at_some_point(_widened(box, k, changes[k]), question)):
            _narrow(changes, box, question, near)
            changes.pop(k, None)
    slips = [k for k, change in changes.items() if _is_slip(box.centres[k], change)]
    found: list[Suspect] = []
    for _ in range(MAX_SEARCHES):
        if not changes or len(found) > 1:
            break
        k = min(changes, key=lambda k: k not in slips)
        try:
            outcome = search_box(_widened(box, k, changes.pop(k)), question)
        except UndecidedError:
            return None
        if not isinstance(outcome, FoundMember):
            _narrow(changes, box, question, outcome)
        elif slips == [k]:
            return Suspect(k, outcome.coefficients[k])
        else:
            found.append(Suspect(k, outcome.coefficients[k]))
    return found[0] if len(found) == 1 and not changes else None


def _narrow(changes: dict[int, Stretch], box: Balls, question: Question, test: Obstruction) -> None:
    """Keep for each coefficient the changes that let the box pass this test."""
    sums = test.sums(box)
    shortfall = test.shortfall(box, question)
    for k, (low, high) in list(changes.items()):
        if sums[k] > 0:
            low = shortfall / sums[k] if low is None else max(low, shortfall / sums[k])
        elif sums[k] < 0:
            high = shortfall / sums[k] if high is None else min(high, shortfall / sums[k])
        changes[k] = Stretch(low, high)
        if (sums[k] == 0 and shortfall > 0) or (low is not None and high is not None and low > high):
            del changes[k]


def _widened(box: Balls, k: int, change: Stretch) -> Balls:
    reach = FARTHEST * (1 + max(map(abs, [*box.centres, *change.finite_ends])))
    low = -reach if change.low is None else change.low
    high = reach if change.high is None else change.high
    centres = list(box.centres)
    radii = list(box.radii)
    centres[k] = centres[k] + (low + high) / 2
    radii[k] = radii[k] + (high - low) / 2
    return replace(box, centres=centres, radii=radii)


def _is_slip(value: fmpq, change: Stretch) -> bool:
    """Whether the change is known to three digits, and is a flipped sign or a moved decimal point."""
    factors = [fmpq(-1), *(fmpq(10) ** e for e in (-2, -1, 1, 2))]
    ends = change.finite_ends
    sharp = len(ends) == 2 and SHARPNESS * (ends[1] - ends[0]) < abs(value)
    return sharp and any(change.holds(value * factor - value) for factor in factors)
