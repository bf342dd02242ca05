"""The step function on A_ε = [0, 1/2 - ε] and [1/2 + ε, 1], and a polynomial's distance from it."""

from functools import partial

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import exact_text, round_down, round_up
from certqsp.model.claims import DistanceClaim, Json
from certqsp.model.draft import Draft
from certqsp.processes import both
from certqsp.prove.ranges import prove_between
from certqsp.prove.signs.nonnegative import TWO_CORES_FROM

HALF = fmpq(1, 2)
SIMPLE_BITS = 32  # heuristic: the height of an error that is worth stating exactly


def plateaus(gap: fmpq) -> list[Stretch]:
    return [Stretch(fmpq(0), HALF - gap), Stretch(HALF + gap, fmpq(1))]


def step_target(gap: fmpq) -> Json:
    return {"points": [["0", "0"], [exact_text(HALF - gap), "0"], [exact_text(HALF + gap), "1"], ["1", "1"]]}


def error_bounds(reached: fmpq, ceiling: fmpq, digits: int, asked: fmpq | None) -> tuple[fmpq, fmpq]:
    """Short numbers about an error between `reached` and `ceiling`, the upper one no more than was asked for."""
    if reached == ceiling and reached.height_bits() <= SIMPLE_BITS:
        return reached, reached
    upper = round_up(ceiling, digits + 1)
    return round_down(reached, digits + 1), upper if asked is None else min(upper, asked)


def prove_error(p: fmpq_poly, gap: fmpq, x: fmpq, lower: fmpq, upper: fmpq) -> Draft[DistanceClaim]:
    """The claim that the error is between lower, which it reaches at x, and upper."""
    on = plateaus(gap)
    left, right = (partial(prove_between, p - level, [on[level]], -upper, upper) for level in (0, 1))
    covers = [
        {"cuts": [], "pieces": [{"signs": [], **sides[0]}]}
        for sides in both(left, right, heavy=p.degree() >= TWO_CORES_FROM)
    ]
    return Draft(DistanceClaim(on, step_target(gap), lower, upper), {"x": str(x), "covers": covers}, witness=x)
