"""Enclose the largest distance between two exact polynomials."""

from collections.abc import Sequence

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import exact_text, round_down, round_up
from certqsp.prove.conditions import turning_points
from certqsp.prove.evidence import Counterexample, Draft, Json
from certqsp.prove.ranges import prove_between


def enclose_difference(difference: fmpq_poly, target: Json, on: Sequence[Interval], digits: int) -> Draft:
    """The claim about a polynomial that exceeds the target polynomial by `difference`, on bounded intervals."""
    points = [x for i in on for x in i.finite_ends] + turning_points(difference, 4 * digits + 40)
    x = max((x for x in points if any(i.holds(x) for i in on)), key=lambda x: abs(difference(x)))
    while True:
        reached = abs(difference(x))
        upper = round_up(reached * (1 + fmpq(10) ** -(digits + 1)), digits)
        try:
            pieces = prove_between(difference, on, -upper, upper)
        except Counterexample as found:
            x = found.x
            continue
        bounds = {"lower": exact_text(round_down(reached, digits)), "upper": exact_text(upper)}
        claim = {"kind": "distance", "on": [i.texts() for i in on], "target": target, **bounds}
        return Draft(claim, {"x": str(x), "covers": [{"cuts": [], "pieces": [{"signs": [], **p}]} for p in pieces]})
