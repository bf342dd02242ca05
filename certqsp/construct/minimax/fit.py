"""The member of P or Q of a given degree that is nearest to a target, with weights that bound every rival's error.

A member is x (for P) or 0 (for Q) plus a sum of T_k - T_(k+2) in 2x - 1, which vanish at 0 and 1. A linear program
in doubles finds a correction to that sum from exact residuals, so its tolerance is relative to the error. Points
where the correction fails join the program. At the end a little of a member that is deep inside the class makes
up for what is left between the points.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from flint import arb, arb_mat, arb_poly, ctx, fmpq, fmpq_poly, fmpz_poly

from certqsp.algebra.bases import X, basis_values, to_polynomial
from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import magnitude, midpoint, power_of_two, round_down
from certqsp.model.bridge import CLOSED_CLASSES, PROBABILITY_CLASSES, greatest_sum
from certqsp.model.conversions import from_checker, to_checker
from certqsp.numerics.linear_program import widest_margin
from certqsp.numerics.sample_points import chebyshev_points, sample
from certqsp.processes import progress
from certqsp.prove.conditions import of_class, turning_points_of_ratio
from certqsp.prove.lower_bounds import Weights
from certqsp.prove.membership import halves
from certqsp.prove.targets import Target

MAX_DEGREE = 201
MAX_ROUNDS = 40
RESOLUTION = 1e-13  # directions that change the error less than this, beside their size, are left alone


class Row(NamedTuple):
    """sign (p(x) - bound) >= 0, or >= -error if it is a point of the domain."""

    x: fmpq
    sign: int
    bound: fmpq
    is_error: bool
    unit: arb
    """The largest of the basis polynomials at x."""
    values: list[arb]
    floats: Any


def degree_for(name: str, limit: int) -> int:
    """The greatest degree that a member can have within the limit."""
    return limit - (limit + (name == "P")) % 2


class Fit:
    def __init__(self, name: str, degree: int, target: Target, on: Sequence[Interval]) -> None:
        self.name, self.degree, self.target, self.on = name, degree, target, on
        self.conditions, self.base = of_class(PROBABILITY_CLASSES[name]), X if name == "P" else fmpq_poly([])
        full = (1 - fmpq_poly(fmpz_poly.chebyshev_t(degree))(1 - 2 * X)) / 2
        self.deep = (full + (X if name == "P" else 2 * X * (1 - X))) / 2
        self.offsets = [fmpq(0)] * max(degree - 1, 0)
        self.member, self.level, self.bits = self.base, fmpq(0), 3 * degree + 200
        self.rows: dict[tuple[fmpq, int, bool], Row] = {}
        self.grids = [self._first_grid(interval) for interval in on]
        with ctx.workprec(self.bits):
            near = [end + side * power_of_two(-k) for end in (0, 1) for side in (-1, 1) for k in (24, 48)]
            self._watch_class([x for region, _ in self.conditions.regions for x in sample(region, degree, 2)] + near)
            self._watch_error([x for grid in self.grids for x in (*grid[::4], grid[-1])])

    def _first_grid(self, interval: Interval) -> list[fmpq]:
        low, high = interval.finite_ends
        pieces = self.target.pieces(interval) or []
        knots = [piece.interval.finite_ends[1] for piece in pieces[:-1]]
        beside = [x + side * (high - low) / 2**40 for x in (low, high, *knots) for side in (-1, 1)]
        points = {*chebyshev_points(interval, 12 * (self.degree + 4) + 1), *knots, *filter(interval.holds, beside)}
        return [x for x in sorted(points) if self.target.at(x)] or [low]

    def _add(self, x: fmpq, sign: int, bound: fmpq, is_error: bool) -> None:
        if (x, sign, is_error) in self.rows:
            return
        if twin := self.rows.get((x, -sign, is_error)):
            self.rows[x, sign, is_error] = twin._replace(sign=sign, bound=bound)
            return
        t = basis_values("shifted-chebyshev", self.degree, arb(x))
        values = [(a - b).mid() for a, b in zip(t, t[2:])]
        unit = arb(1) if is_error else max(map(abs, values), default=arb(1))
        floats = np.array([float(value / unit) for value in values])
        self.rows[x, sign, is_error] = Row(x, sign, bound, is_error, unit, values, floats)

    def _watch_class(self, points: Sequence[fmpq]) -> None:
        for x in points:
            for sign, bound in zip((1, -1), self.conditions.allowed(x)):
                if bound is not None and x not in (0, 1) and self.offsets:
                    self._add(x, sign, bound, is_error=False)

    def _watch_error(self, points: Sequence[fmpq]) -> None:
        for x in points:
            for sign, bound in zip((1, -1), self.target.at(x) or ()):
                self._add(x, sign, bound, is_error=True)

    def look_at(self, x: fmpq) -> None:
        """Take into account a point of the domain that the grid missed."""
        for grid, interval in zip(self.grids, self.on):
            if interval.holds(x) and x not in grid:
                grid[:] = sorted([*grid, x])

    def improve(self, tolerance: fmpq, give_up_above: fmpq | None = None) -> fmpq:
        """Work until the member's error on the grid is within the tolerance of the level, and return that error.

        The level is the program's optimum, which no member beats.
        """
        best, stalled = None, 0
        for round_number in range(MAX_ROUNDS):
            progress(f"fitting degree {self.degree}, round {round_number + 1}")
            with ctx.workprec(self.bits):
                p = self._polynomial()
                scale = self._survey_errors(p)
                if round_number or self.level:
                    mixed = p + (self.deep - p) * self._share_needed(p)
                    error = self._survey_errors(mixed, watch=False)
                    stalled = 0 if best is None or error < best * (1 - tolerance / 10) else stalled + 1
                    if best is None or error < best:
                        best, self.member = error, mixed
                    if best <= self.level * (1 + tolerance) or stalled > 7:
                        break
                if scale == 0:
                    return self._survey_errors(self.member, watch=False)
                self.bits = max(self.bits, 3 * self.degree + 200 - 2 * magnitude(scale))
                self._solve(p, scale)
            if give_up_above is not None and self.level > give_up_above * (1 + tolerance) + scale / 10**6:
                break
        return best

    def _polynomial(self) -> fmpq_poly:
        series = [a - b for a, b in zip([*self.offsets, 0, 0], [0, 0, *self.offsets])]
        return self.base + to_polynomial(series, "shifted-chebyshev")

    def _survey_errors(self, p: fmpq_poly, watch: bool = True) -> fmpq:
        """The largest error on the grids. High peaks join the program, and the grid grows finer about them."""
        largest = arb(0)
        for grid in self.grids:
            values = arb_poly(p).evaluate([arb(x) for x in grid], "iter")
            errors = [abs(value - (self.target.at(x) or [0])[0]).mid() for x, value in zip(grid, values)]
            largest, padded, finer = max(largest, *errors), [-1, *errors, -1], []
            for k, error in enumerate(errors if watch else []):
                if padded[k] <= error > padded[k + 2] and error > self.level * fmpq(9, 10):
                    self._watch_error([grid[k]])
                    finer += [(a + b) / 2 for a, b in pairwise(grid[max(k - 1, 0) : k + 2])]
            grid[:] = sorted({*grid, *filter(self.target.at, finer)})
        return midpoint(largest)

    def _share_needed(self, p: fmpq_poly) -> fmpq:
        """How much of the deep member makes p a member. The points where p fails most join the program."""
        shortfall = fmpq(0)
        for g, w in (
            zip(halves(p, PROBABILITY_CLASSES[self.name]), halves(self.deep, PROBABILITY_CLASSES[self.name]))
            if self.offsets
            else ()
        ):
            points = turning_points_of_ratio(g, w, 48 - magnitude(self.level or fmpq(1)) // 2)
            ratios = [g(x) / w(x) for x in points]
            self._watch_class([x for x, ratio in zip(points, ratios) if ratio < self.level])
            shortfall = max(shortfall, -g[w.degree()] / w.leading_coefficient(), *(-ratio for ratio in ratios))
        return min(power_of_two(magnitude(shortfall) + 2), fmpq(1)) if shortfall > 0 else fmpq(0)

    def _solve(self, p: fmpq_poly, scale: fmpq) -> None:
        rows = list(self.rows.values())
        is_error, signs = np.array([row.is_error for row in rows]), np.array([row.sign for row in rows])
        matrix = np.array([row.floats for row in rows])
        sampled = matrix[is_error] / np.sqrt(is_error.sum())
        ridge = max(float(scale), RESOLUTION) * np.eye(len(self.offsets))
        axes = np.linalg.inv(np.linalg.qr(np.vstack([sampled, ridge]), mode="r"))
        matrix = signs[:, None] * matrix @ axes
        lengths = np.where(is_error, 1, np.linalg.norm(matrix, axis=1))
        values = arb_poly(p).evaluate([arb(row.x) for row in rows], "iter")
        slacks = np.array(
            [float(row.sign * (value - row.bound) / (row.unit * scale)) for row, value in zip(rows, values)]
        )
        move, margin, duals = widest_margin(matrix / lengths[:, None], slacks / lengths + is_error, is_error * 1.0)
        unit = power_of_two(magnitude(scale) - 60)
        steps = (fmpq(*(step).as_integer_ratio()) * scale for step in (axes @ move).tolist())
        self.offsets = [a + (step / unit).round() * unit for a, step in zip(self.offsets, steps)]
        self.level = scale * fmpq(*max(1 - margin, 0.0).as_integer_ratio())
        self._duals = (rows, (duals / lengths).tolist(), axes)

    def lower_bound(self) -> tuple[fmpq, Weights] | None:
        """An error that no member reaches, from the program's dual weights; None if they show nothing."""
        if not self.level:
            return None
        rows, duals, axes = self._duals
        places = 2 * self.degree.bit_length() + 50 - min(magnitude(self.level), 0)
        with ctx.workprec(self.bits):
            weights = [(row.sign * arb(dual) / row.unit).mid() for row, dual in zip(rows, duals)]
            active = [k for k, dual in enumerate(duals) if dual > 0]
            for _ in range(2 + places // 40 if self.offsets else 0):
                self._cancel(rows, weights, active, axes)
        parts: tuple[dict[fmpq, fmpq], dict[fmpq, fmpq]] = ({}, {})
        for k in active:
            part = parts[rows[k].is_error]
            part[rows[k].x] = part.get(rows[k].x, 0) + round_down(midpoint(weights[k]), places // 3)
        conditions = {x: w for x, w in parts[0].items() if self.conditions.allowed(x)[w < 0] is not None}
        everything = [*conditions.items(), *parts[1].items()]
        at_one = -sum((w * x for x, w in everything), fmpq(0))
        conditions |= {fmpq(1): at_one, fmpq(0): -at_one - sum(w for _, w in everything)}
        return self._bound_from(Weights(conditions, parts[1], places))

    def _cancel(self, rows: list[Row], weights: list[arb], active: list[int], axes: Any) -> None:
        """Adjust the weights in place so that their sum vanishes more exactly on the basis."""
        rest = (arb_mat([[weights[k] for k in active]]) * arb_mat([rows[k].values for k in active])).mid().entries()
        size = max(map(abs, rest))
        if size > 0:
            columns = np.array([rows[k].floats for k in active]) @ axes
            lengths = np.maximum(np.linalg.norm(columns, axis=1), 1e-300)
            wanted = np.array([float(r / size) for r in rest]) @ axes
            changes = np.linalg.lstsq((columns / lengths[:, None]).T, wanted)[0] / lengths
            for k, change in zip(active, changes.tolist()):
                weights[k] = (weights[k] - size * change / rows[k].unit).mid()

    def _bound_from(self, weights: Weights) -> tuple[fmpq, Weights] | None:
        least = sum(w * self.conditions.allowed(x)[w <= 0] for x, w in weights.conditions.items() if w)
        least += sum(min(w * value for value in self.target.at(x) or ()) for x, w in weights.errors.items())
        points, sizes = (
            [to_checker(v) for v in part] for part in zip(*weights.conditions.items(), *weights.errors.items())
        )
        excess = least - from_checker(greatest_sum(CLOSED_CLASSES[self.name], self.degree, points, sizes, weights.bits))
        total = sum(map(abs, weights.errors.values()))
        return (excess / total, weights) if excess > 0 and total else None
