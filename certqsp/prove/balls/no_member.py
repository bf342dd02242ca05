"""Weighted points that rule out every polynomial of a box: a certificate of infeasibility, as in Farkas' lemma."""

from typing import NamedTuple

from flint import fmpq

from certqsp.algebra.boxes import Balls, dot
from certqsp.algebra.rationals import magnitude
from certqsp.model.claims import Claim
from certqsp.model.draft import Draft
from certqsp.model.evidence import texts
from certqsp.numerics.sample_points import sample
from certqsp.prove.balls.candidates import closest_calls
from certqsp.prove.constraints import broken_constraint, constraint_on_side
from certqsp.prove.question import Question
from certqsp.prove.signs.witnesses import simplify

GUARD_BITS = 40  # a heuristic, for the place of a turning point


class Obstruction(NamedTuple):
    """The weighted sum of p's values at these points is too small, for every p in the box."""

    points: list[fmpq]
    weights: list[fmpq]

    def refutation(self, question: Question) -> Draft[Claim]:
        evidence = {"points": texts(self.points), "weights": texts(self.weights)}
        return Draft(question.claim, evidence, holds=False, witness=self.points[0] if len(self.points) == 1 else None)

    def sums(self, box: Balls) -> list[fmpq]:
        """The weight that it gives to each coefficient."""
        return [dot(self.weights, values) for values in zip(*map(box.values, self.points))]

    def shortfall(self, box: Balls, question: Question) -> fmpq:
        """Positive if it does rule out the box."""
        needed = fmpq(0)
        for x, weight in zip(self.points, self.weights):
            constraint = constraint_on_side(question.allowed(x), -1 if weight < 0 else 1)
            assert constraint is not None  # a weight comes from a constraint, and has its sign
            needed += weight * constraint.bound
        sums = self.sums(box)
        return needed - dot(sums, box.centres) - box.spread(sums)


def at_point(box: Balls, question: Question, x: fmpq) -> Obstruction | None:
    """The obstruction at one point, if every polynomial of the box fails there."""
    value = box.centre(x)
    broken = broken_constraint(question.allowed(x), value)
    if broken is None or broken.slack(value) + box.spread(box.values(x)) >= 0:
        return None
    return Obstruction([x], [fmpq(broken.sign)])


def at_some_point(box: Balls, question: Question) -> Obstruction | None:
    points = [x for region, _ in question.regions for x in [*region.finite_ends, *sample(region, 4, 2)]]
    points.sort(key=lambda x: x.height_bits())
    for x in points + closest_calls(box.centre, question, point_bits(box)):
        if at_point(box, question, x):
            simplest = simplify(x, lambda near: at_point(box, question, near) is not None)
            return at_point(box, question, simplest)
    return None


def point_bits(box: Balls) -> int:
    """Enough to place a turning point, so that the value there is right to well within the radii."""
    finest = min((magnitude(r) for r in box.radii if r), default=0)
    value_bits = max(0, *(magnitude(c) - finest for c in box.centres), -finest)
    return GUARD_BITS + value_bits // 2  # at a turning point the value moves with the square of the error
