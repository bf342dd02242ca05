"""Weighted sums of a polynomial's values, which show that conditions cannot all hold (Farkas's lemma)."""

from collections.abc import Callable

from gmpy2 import mpq

from certqsp.checker.core.budget import GCD, InvalidProofError, afford, spend
from certqsp.checker.core.fields import Field, Interval
from certqsp.checker.core.polynomial import COPIES, bit_size
from certqsp.checker.language.domains import ZERO

MAX_POINTS = 10**5


def least_sum(allowed: Callable[[mpq], Interval], points: list[mpq], weights: list[mpq]) -> mpq:
    """A lower bound on the sum of w p(x), for every p that takes only allowed values."""
    total = ZERO
    for x, weight in zip(points, weights):
        bound = allowed(x).low if weight > 0 else allowed(x).high
        if bound is None:
            raise InvalidProofError("points: a weight has a sign that the conditions do not bound")
        spend(GCD, bit_size(total) + bit_size(bound), bit_size(weight) + bit_size(bound))
        total += weight * bound
        afford(COPIES * bit_size(total))
    return total


def read_weighted_points(evidence: Field) -> tuple[list[mpq], list[mpq]]:
    points = evidence.only("points", "weights")["points"].rationals(MAX_POINTS)
    weights = evidence["weights"].rationals(MAX_POINTS)
    evidence.require(len(points) == len(weights), "expected a weight for each point")
    return points, weights
