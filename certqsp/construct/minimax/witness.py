"""From the exchange's last reference to a proof that no bounded polynomial does better.

The proof is a polynomial that passes the allowed values at the points of the reference, above and below in turn.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import arb, ctx, fmpq, fmpq_poly, fmpz

from certqsp.algebra.bases import chebyshev_series
from certqsp.algebra.interpolation import node_slopes, partial_fractions
from certqsp.algebra.rationals import from_float, midpoint, nearest_integer, power_of_two, round_down
from certqsp.construct.minimax.bounded_problem import BoundedProblem, BoundedTrial
from certqsp.model.claims import ApproximationClaim, Bounded
from certqsp.model.draft import Draft
from certqsp.numerics.chebyshev import ROUNDING, Series
from certqsp.numerics.double_double import Pair
from certqsp.numerics.exchange import Reference, Solution
from certqsp.numerics.peaks import Array
from certqsp.prove.lower_bounds import Crossing, alternating, error_crossed

DIGITS = 5  # of a lower bound
# Heuristics.
SLACK = 1e-4  # of the level, for all rounding
GUARD_BITS = 4  # below the slack, to which the checker evaluates
CAUTION = 3  # times the usual rounding of a series, which the checker must not find passed
BITS_PER_UNKNOWN = 6  # what an interpolant at uneven points, and powers of x, may cancel
SPARE_BITS = 128


class _Witness(NamedTuple):
    coefficients: Sequence[fmpq]
    values: Sequence[fmpq]
    """At the points of the reference."""
    slacks: Array
    """More than the error of each value."""


class Extremal(NamedTuple):
    """A polynomial that meets or breaks each constraint of a reference at the level."""

    series: Series | None
    """None if it is too wild for doubles."""
    reference: Reference
    level: float

    @classmethod
    def of(cls, solution: Solution[BoundedTrial]) -> "Extremal":
        return cls(solution.witness.series if solution.witness.is_series else None, solution.reference, solution.level)


def lower_bound(
    problem: BoundedProblem, of: Bounded, solution: Extremal, degree: int, most: fmpq | None = None
) -> Draft[ApproximationClaim] | None:
    """For every polynomial of that degree or less; the error claimed is at most `most`."""
    reference = solution.reference
    if len(reference.points) != problem.size(degree) + 1 or reference.is_bound.all():
        return None
    points = [problem.exact_point(x) for x in reference.points.tolist()]
    if solution.series is None:
        witness = _interpolated(problem, solution, points)
    else:
        witness = _from_series(problem, solution, solution.series, points)
    if witness is None:
        return None
    crossings = [
        Crossing(x, side, value - side * slack)
        for x, side, value, slack in zip(points, map(int, reference.sides), witness.values, _exactly(witness.slacks))
    ]
    samples = problem.samples
    error = error_crossed(of, samples.exact_units, crossings)
    if error is None:
        return None
    error = round_down(error, DIGITS)
    claimed = error if most is None else min(error, most)
    claim = ApproximationClaim(of, samples.on, samples.target.claim, claimed, degree, samples.weight)
    return alternating(claim, witness.coefficients, points, _places(witness.slacks))


def _places(slacks: Array) -> int:
    return max(GUARD_BITS - int(np.log2(slacks.min())), 0)


def _exactly(numbers: Array) -> list[fmpq]:
    return list(map(from_float, numbers.tolist()))


def _from_series(problem: BoundedProblem, solution: Extremal, series: Series, points: list[fmpq]) -> _Witness | None:
    """The exchange's own polynomial, enlarged just enough to pass the bound wherever the reference meets it."""
    reference = solution.reference
    values = series(Pair.nearest(points))
    units = problem.constraints(reference, solution.level)[1]
    slacks = SLACK * solution.level * units + CAUTION * ROUNDING * series.height
    touching = (values * reference.sides)[reference.is_bound]
    if np.any(touching <= 0):
        return None
    beyond = problem.bound * (1 + ROUNDING) + slacks[reference.is_bound]
    factor = (beyond / touching).max(initial=1)
    return _Witness(_exactly(series.coefficients * factor), _exactly(values * factor), slacks)


def _interpolated(problem: BoundedProblem, solution: Extremal, points: list[fmpq]) -> _Witness | None:
    """In multiple precision, for a polynomial that is huge between its points.

    That happens where a low degree is nearly the best, so that the exchange ends before its own trials have settled.
    """
    reference = solution.reference
    asked, units = problem.constraints(reference, solution.level)
    slacks = SLACK * solution.level * units
    starts = _exactly(
        np.where(reference.is_bound, reference.sides * (problem.bound * (1 + ROUNDING) + 2 * slacks), asked)
    )
    slopes = _exactly(np.where(reference.is_bound, 0, reference.sides * units))
    places = _places(slacks) + len(points).bit_length() + GUARD_BITS
    with ctx.workprec(BITS_PER_UNKNOWN * len(points) + places + SPARE_BITS):
        nodes = [arb(x**problem.step).mid() for x in points]
        weights = [(1 / (slope * x**problem.power)).mid() for slope, x in zip(node_slopes(nodes), points)]
        at_zero, rise = (sum((w * y for w, y in zip(weights, ys)), arb(0)) for ys in (starts, slopes))
        level = (-at_zero / rise).mid()  # it cancels the top coefficient
        if not level.is_finite():
            return None
        values = [start + slope * level for start, slope in zip(starts, slopes)]
        in_squares = partial_fractions(nodes, [(w * y).mid() for w, y in zip(weights, values)])[0].coeffs()
        powers = [fmpz(0)] * (2 * len(points))
        for k, c in enumerate(in_squares[: len(points) - 1]):
            powers[problem.step * k + problem.power] = nearest_integer(c.mid(), places)
        series = chebyshev_series(fmpq_poly(powers)).coeffs() or [fmpq(0)]
        return _Witness([c.round() * power_of_two(-places) for c in series], list(map(midpoint, values)), slacks)
