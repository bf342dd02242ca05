"""Lemma 2.5: a polynomial through given points that is monotone between them. The paper gives no algorithm.

A linear program keeps the derivative's sign at many points, with the widest margin. Its solution is then made to
meet the points exactly. The degree grows until that has the right sign everywhere.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import arb, arb_mat, ctx, fmpq, fmpq_poly
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from certqsp.algebra.bases import X, basis_values, to_polynomial
from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import nearest_integer, power_of_two
from certqsp.errors import UndecidedError
from certqsp.model.claims import Claim
from certqsp.model.draft import Draft
from certqsp.model.evidence import Counterexample
from certqsp.numerics.linear_program import widest_margin
from certqsp.processes import progress
from certqsp.prove.ranges import prove_strict_range, prove_values

MAX_DEGREE = 400

# Heuristics of the linear program.
MAX_ROUNDS = 24
LEAST_MARGIN = 1e-5
LEAST_MARGIN_IN_BAND = 0.02
GRID_PER_DEGREE = 24
GRID_PER_PIECE = 9  # more points, between neighbouring nodes
BAND_PER_DEGREE = 3
LEAST_IN_BAND = 60
DIP_POINTS = 129  # at which a dip between two points of the grid is looked at
SINGULAR = 1e-13  # beside the largest singular value of the equations
MET = 1e-10  # equations that are missed by more have no solution in doubles
LEAST_REACH = 1e-9  # keeps the floor of the slope off 0 at a turning point
AT_TURN = 1e-7  # over the degree: a point this near to a turning point is that point
SLOPE_IN_BAND = 0.01  # of the least mean slope; a band may force plateaus
DEGREE_GROWTH = 1 / 4  # from one try to the next
SPARE_BITS = 64  # of the exact coefficients
FIRST_STRIDE = 10  # the first round looks at every tenth point

Points = Sequence[tuple[fmpq, fmpq]]
Floats = NDArray[np.float64]
ScaledBand = tuple[Floats, Callable[[Floats], Floats], float]  # a Band's ends, function and width, on [-1, 1]


class Band(NamedTuple):
    """The polynomial should also stay within `width` of a function on an interval."""

    interval: Stretch
    function: Callable[[Floats], Floats]
    width: float


def degrees_from(least: int, limit: int = MAX_DEGREE) -> list[int]:
    ladder = [max(least, 1)]
    while ladder[-1] < limit:
        ladder.append(min(ladder[-1] + max(2, int(ladder[-1] * DEGREE_GROWTH)), limit))
    return ladder


def interpolate(points: Points) -> tuple[fmpq_poly, Draft[Claim]]:
    """The polynomial, of about the least degree, and the claim that it meets the points and is strictly monotone."""
    for degree in degrees_from(len(points) - 1):
        if found := interpolate_at_degree(points, degree):
            return found
    raise UndecidedError(f"no piecewise monotone interpolant was found up to degree {MAX_DEGREE}")


def interpolate_at_degree(
    points: Points, degree: int, band: Band | None = None
) -> tuple[fmpq_poly, Draft[Claim]] | None:
    progress(f"monotone interpolation at degree {degree}")
    turns = [x for (_, u), (x, y), (_, v) in zip(points, points[1:], points[2:]) if (y > u) != (v > y)]
    if degree + 1 < len(points) + len(turns):
        return None
    frame = Stretch(points[0][0], points[-1][0]).frame()
    nodes = np.array([float((x - frame[0]) / frame[1]) for x, _ in points])
    bends = np.array([float((x - frame[0]) / frame[1]) for x in turns])
    scale = max(abs(y - points[0][1]) for _, y in points)
    heights = np.array([float((y - points[0][1]) / scale) for _, y in points])
    series = _solve(nodes, heights, bends, degree, _scaled(band, frame, points[0][1], scale) if band else None)
    if series is None:
        return None
    q = _met_exactly(series, points, turns, frame, scale)
    pieces = [(Stretch(a, b), v > u) for (a, u), (b, v) in pairwise(points)]
    try:
        claims = [
            prove_strict_range(q.derivative(), on, *bounds).of_derivative()
            for rising, bounds in ((True, (fmpq(0), None)), (False, (None, fmpq(0))))
            if (on := [interval for interval, up in pieces if up == rising])
        ]
    except Counterexample:
        return None
    return q, claims[0].also(*claims[1:], *(prove_values(q, [x], y) for x, y in points))


def _scaled(band: Band, frame: fmpq_poly, start: fmpq, scale: fmpq) -> ScaledBand:
    middle, half = float(frame[0]), float(frame[1])
    ends = (np.array([float(end) for end in band.interval.finite_ends]) - middle) / half
    return ends, lambda y: (band.function(middle + half * y) - float(start)) / float(scale), band.width / float(scale)


def _solve(nodes: Floats, heights: Floats, bends: Floats, degree: int, band: ScaledBand | None) -> Floats | None:
    """Chebyshev coefficients in doubles, or None if the margin is too thin."""

    def slopes(y: Floats) -> Floats:
        return chebyshev.chebvander(y, degree - 1) @ chebyshev.chebder(np.eye(degree + 1))

    equations = np.vstack([chebyshev.chebvander(nodes, degree), slopes(bends) / degree])
    wanted = np.concatenate([heights, np.zeros(len(bends))])
    start = np.linalg.lstsq(equations, wanted, rcond=SINGULAR)[0]
    free = np.linalg.svd(equations)[2][len(wanted) :].T  # the null space
    if np.abs(equations @ start - wanted).max() > MET:
        return None
    means = np.diff(heights) / np.diff(nodes)

    def floors(y: Floats) -> Floats:
        """The slope that a margin of 1 asks for, with its sign. It falls to 0 at a turning point."""
        signs = np.sign(means)[np.clip(np.searchsorted(nodes, y) - 1, 0, len(nodes) - 2)]
        reach = np.clip(degree * np.abs(y[..., None] - bends).min(axis=-1, initial=1), LEAST_REACH, 1)
        return signs * reach * np.abs(means).min() * (SLOPE_IN_BAND if band else 1)

    def ratios(series: Floats, y: Floats) -> Floats:
        found = chebyshev.chebval(y, chebyshev.chebder(series)) / floors(y)
        return np.where(np.abs(y[..., None] - bends).min(axis=-1, initial=1) > AT_TURN / degree, found, np.inf)

    grid = np.cos(np.pi * (np.arange(GRID_PER_DEGREE * degree) + 0.5) / (GRID_PER_DEGREE * degree))
    grid = np.unique(np.concatenate([grid, *(np.linspace(a, b, GRID_PER_PIECE) for a, b in pairwise(nodes))]))
    grid = grid[np.isfinite(ratios(start, grid))]
    walls, limits = np.zeros((0, degree + 1)), np.zeros(0)
    if band:
        ends, function, width = band
        inside = np.linspace(ends[0], ends[1], BAND_PER_DEGREE * degree + LEAST_IN_BAND)
        values = chebyshev.chebvander(inside, degree) / width
        aims = function(inside) / width
        walls = np.vstack([values, -values])
        limits = np.concatenate([aims - 1, -aims - 1])
    y = grid[::FIRST_STRIDE]
    chosen = np.arange(len(walls)) % FIRST_STRIDE == 0
    for _ in range(MAX_ROUNDS):
        rows = np.vstack([slopes(y) / floors(y)[:, None], walls[chosen]])
        slacks = rows @ start - np.append(np.zeros(len(y)), limits[chosen])
        lengths = np.linalg.norm(rows, axis=1)
        move, margin, _ = widest_margin(rows / lengths[:, None] @ free, slacks / lengths, 1 / lengths)
        if margin < (LEAST_MARGIN_IN_BAND if band else LEAST_MARGIN):
            return None
        series = start + free @ move
        dips = _dips(partial(ratios, series), grid)
        room = walls @ series - limits
        depths = ratios(series, dips)
        if min(depths.min(), room.min(initial=1)) > margin / 2:
            return series
        y = np.append(y, dips[depths < margin])
        chosen |= (room < margin) & _is_low(room)
    return None


def _is_low(values: Floats) -> NDArray[np.bool_]:
    padded = np.concatenate([[np.inf], values, [np.inf]])
    return (values <= padded[:-2]) & (values <= padded[2:])


def _dips(function: Callable[[Floats], Floats], grid: Floats) -> Floats:
    """Its local minima, sought between the grid's points too: on a plateau the slope's floor is far below its swing."""
    k = np.flatnonzero(_is_low(function(grid)))
    fine = np.linspace(grid[np.maximum(k - 1, 0)], grid[np.minimum(k + 1, len(grid) - 1)], DIP_POINTS, axis=1)
    return fine[np.arange(len(k)), function(fine).argmin(axis=1)]


def _met_exactly(series: Floats, points: Points, turns: list[fmpq], frame: fmpq_poly, scale: fmpq) -> fmpq_poly:
    """First the least change that makes the misses tiny, then the interpolant of what is left."""
    degree = len(series) - 1
    inverse = (X - frame[0]) / frame[1]
    conditions = [(x, (y - points[0][1]) / scale) for x, y in points]
    gap = min(inverse(b) - inverse(a) for (a, _), (b, _) in pairwise(points))
    lost_per_condition = int((8 / gap).ceil().bit_length())  # the last interpolant divides by gaps, and spans [-1, 1]
    bits = SPARE_BITS + (len(points) + len(turns)) * lost_per_condition
    with ctx.workprec(3 * bits + 2 * degree):
        rows = [basis_values("chebyshev", degree, arb(inverse(x))) for x, _ in conditions]
        rows += [[k * arb(inverse(x)).chebyshev_u(k - 1) for k in range(degree + 1)] for x in turns]
        matrix = arb_mat(rows).mid()
        start = arb_mat([[c] for c in series.tolist()])
        misses = arb_mat([[y] for _, y in conditions] + [[0]] * len(turns)) - matrix * start
        better = start + matrix.transpose() * (matrix * matrix.transpose()).solve(misses, algorithm="approx")
        whole = [fmpq(nearest_integer(c, bits)) for c in better.entries()]
    q = to_polynomial(whole, "chebyshev")(inverse) * power_of_two(-bits)
    vanishing = fmpq_poly([1])
    for x, y in conditions:
        q += vanishing * ((y - q(x)) / vanishing(x))
        vanishing *= X - x
    for x in turns:
        q -= vanishing * (q.derivative()(x) / vanishing.derivative()(x))
        vanishing *= X - x
    return q * scale + points[0][1]
