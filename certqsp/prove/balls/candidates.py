"""One exact polynomial of a box, held against a claim."""

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import UNIT
from certqsp.algebra.rationals import midpoint, power_of_two, round_to
from certqsp.algebra.roots import radical, real_roots
from certqsp.errors import present
from certqsp.model.claims import Claim
from certqsp.model.draft import Draft
from certqsp.prove.distances import DistanceSearch, exact_curve
from certqsp.prove.membership import decide_membership
from certqsp.prove.question import Question
from certqsp.prove.ranges import decide_range

SIGNALS_IN_UNIT_FRAME = (fmpq(-3), fmpq(1))  # [-1, 1], where roots are likely
DISTANCE_DIGITS = 3


def decide_candidate(p: fmpq_poly, question: Question) -> Draft[Claim]:
    if question.of is not None:
        return decide_membership(p, question.of, question.method)
    if question.target is not None:
        return DistanceSearch(exact_curve(p), question.target, question.on).decide(
            present(question.error), DISTANCE_DIGITS
        )
    return decide_range(p, question.on, *question.bounds, question.method)


def closest_calls(p: fmpq_poly, question: Question, bits: int) -> list[fmpq]:
    """The points inside the regions where p comes nearest to breaking the claim, or breaks it most."""
    if (target := question.target) is not None:
        return [DistanceSearch(exact_curve(p), target, [on]).enclose(DISTANCE_DIGITS).point for on in question.on]
    if p.degree() < 2:
        return []
    slope = fmpq_poly(radical(p.derivative()))(UNIT.frame()).numer()
    turning = real_roots(slope, bits, [SIGNALS_IN_UNIT_FRAME])
    return [round_to((midpoint(y) + 1) / 2, power_of_two(-bits)) for y in turning]
