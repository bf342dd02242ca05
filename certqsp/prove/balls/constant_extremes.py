"""The extremes of a polynomial whose constants are only enclosed, bracketed by claims about its range."""

from dataclasses import replace

from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import round_down, round_up
from certqsp.errors import UndecidedError
from certqsp.model.claims import Claim, Ends
from certqsp.model.draft import Draft
from certqsp.prove.balls.constants import decide_with_constants
from certqsp.prove.question import Answer, Question
from certqsp.prove.ranges import enclose_extremes
from certqsp.subjects.polynomial import IrrationalPolynomial

# Heuristics, for the precision at which the extremes are located.
BITS_PER_DIGIT = 8  # a value near 0 is located to twice the digits
SPARE_BITS = 256
MAX_BITS = 2**16


def bracket_extremes(p: IrrationalPolynomial, question: Question) -> Answer:
    """A range that holds on the bounded intervals, and at each end a slightly narrower one that does not."""
    on, digits = question.on, question.digits
    box = p.box(min(BITS_PER_DIGIT * digits + SPARE_BITS, MAX_BITS))
    near = enclose_extremes(box.centre, on, digits + 2).claim
    assert near.minimum and near.maximum  # the intervals are bounded
    size = max(abs(near.minimum.lower), abs(near.maximum.upper), *box.radii) or fmpq(1)
    floor = size / fmpq(10) ** (2 * digits)

    def widened(extreme: Ends) -> Ends:
        return Ends(round_down(extreme.lower - floor, digits + 1), round_up(extreme.upper + floor, digits + 1))

    def decide(low: fmpq | None, high: fmpq | None) -> Draft[Claim]:
        return decide_with_constants(p, replace(question, bounds=Stretch(low, high)))

    minimum = widened(near.minimum)
    maximum = widened(near.maximum)
    whole = decide(minimum.lower, maximum.upper)
    narrower = [decide(minimum.upper, None), decide(None, maximum.lower)]
    if not whole.holds or any(draft.holds for draft in narrower):
        raise UndecidedError("the extremes could not be located accurately enough")
    return Answer(whole.also(*narrower).about(p.stated), degree=box.degree)
