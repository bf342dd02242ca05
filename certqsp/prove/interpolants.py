"""The distance from a long series to a formula that is analytic on [-1, 1], by way of the formula's interpolant."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq
from gmpy2 import mpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import from_float, magnitude, round_down, round_up
from certqsp.checker import InvalidProofError
from certqsp.checker.approximation.interpolants import MAX_DEGREE, by_autocorrelation, interpolated
from certqsp.checker.core.fields import Field
from certqsp.checker.core.polynomial import Polynomial
from certqsp.checker.enclosures.ellipses import ellipse_bound
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.terms import ExactPolynomial
from certqsp.model.claims import UNSCALED, DistanceClaim, Json
from certqsp.model.conversions import from_checker
from certqsp.model.draft import Draft
from certqsp.model.enclosures import centre_of, exactly
from certqsp.numerics.spectral_factor import highest_peak
from certqsp.processes import progress
from certqsp.prove.targets import Target
from certqsp.prove.weights import distance_search

# Heuristics: the checker repeats the bound.
WIDTH_EXPONENTS = range(3, 15)  # the widths 1/8 to 1/16384
SPARE_BITS = 14  # by which the interpolant is nearer to the target than p is
BOX_COST = 4  # in samples
BUDGET = 32  # in samples for each term of p: beyond it, cells are as quick
SLIGHT_GAIN = 0.9  # an ellipse that costs more than this share of the last ends the search
SHORTEST = 100  # a shorter p has the same budget
DIGITS = 4


class Ellipse(NamedTuple):
    cost: int
    width: mpq
    columns: int
    degree: int


def _ellipses(tree: Tree, accuracy: int, budget: int) -> Iterator[Ellipse]:
    """Ever cheaper ones that give that many bits. A thinner ellipse has a smaller bound, but a slower decay."""
    least = min(budget, MAX_DEGREE)
    for exponent in WIDTH_EXPONENTS:
        width = mpq(1, 2**exponent)
        columns = 2 ** (exponent + 1)
        if accuracy * math.log(2) * 2**exponent + BOX_COST * columns > least:
            return
        greatest = ellipse_bound(tree, width, columns)
        needed = (float((greatest + 1).log()) + (accuracy + exponent + 3) * math.log(2)) * 2**exponent
        if not needed < MAX_DEGREE:
            continue
        step = 2 ** max(int(needed).bit_length() - 4, 0)  # the transform is quick at a small multiple of a power of 2
        degree = math.ceil(needed / step) * step
        if (cost := degree + BOX_COST * columns) < least:
            yield Ellipse(cost, width, columns, degree)
            if cost > least * SLIGHT_GAIN:
                return
            least = cost


def _cover(tree: Tree, error: fmpq, budget: int) -> Json | None:
    accuracy = max(SPARE_BITS - magnitude(error), SPARE_BITS)
    best = min(_ellipses(tree, accuracy, budget), default=None)
    if best is None:
        return None
    bits = accuracy + best.degree.bit_length()
    return {
        "rule": "interpolant",
        "width": str(best.width),
        "columns": best.columns,
        "degree": best.degree,
        "bits": bits,
    }


def distance_by_interpolant(
    p: Polynomial, target: Target, on: Sequence[Stretch], about: fmpq, scale: fmpq = UNSCALED
) -> Draft[DistanceClaim] | None:
    """For a distance that is `about` so large. Its ends are close if p - f oscillates evenly, or is a series' tail.

    None if the target is not seen to be analytic.
    """
    aim = target if scale == 1 else target.times(scale)
    budget = BUDGET * max(p.degree, SHORTEST)
    try:
        if not aim.is_formula or (cover := _cover(aim.tree, about * scale, budget)) is None:
            return None
        progress(f"enclosing the target's series at {cover['degree']} points")
        near = interpolated(aim.term, Field(cover, "cover")).says
    except InvalidProofError:  # an operation has no continuation, or the values are too large for the precision
        return None
    upper = from_checker(by_autocorrelation(ExactPolynomial(p), near.q).says.radius + near.radius) / scale
    difference = p - centre_of(near)
    denominator = int(difference.denominator)
    angle = highest_peak(np.array([int(c) / denominator for c in difference.numerators] or [0.0]), (1, -1))[1]
    distance = distance_search(exactly(p), target, on, scale=scale)
    peak = from_float(math.cos(angle))
    suspects = [peak, -peak, *(end for interval in on for end in interval.finite_ends)]
    x = next(x for x in suspects if any(interval.holds(x) for interval in on))
    ends = round_down(max(distance.taken(x), fmpq(0)), DIGITS), round_up(upper, DIGITS)
    claim = DistanceClaim(on, target.claim, *ends, None, scale)
    return Draft(claim, {"x": str(x), "covers": [cover] * len(on)}, witness=x)
