"""The exchange's problem for P and Q, in Arb's multiple precision.

A member is p = b + x (1 - x) s, where b is x for P and 0 for Q, and s has the unknowns. The class's conditions bound s
from both sides on [0, 1], and from one side beyond it. A polynomial that breaks them slightly is repaired by mixing in
a member that is deep inside the class, so a breach is measured by the share of that member which it takes.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz_poly

from certqsp.algebra.bases import X, chebyshev_series, to_polynomial
from certqsp.algebra.interpolation import node_slopes, partial_fractions
from certqsp.algebra.rationals import from_float, magnitude, nearest_integer, power_of_two
from certqsp.checker.language.classes import ProbabilityClass
from certqsp.construct.minimax.samples import Samples, regions, rounded, snapped
from certqsp.model.conversions import from_checker
from certqsp.numerics.chebyshev import Series
from certqsp.numerics.double_double import Pair
from certqsp.numerics.exchange import Reference
from certqsp.numerics.peaks import Array, Indices

# Heuristics.
POINTS_PER_UNKNOWN = 4
LEAST_POINTS = 300
POINTS_PER_INTERVAL = 40
POINTS_BEYOND = 80  # on each side of [0, 1]
FAR = 2.0 ** np.array([8, 12, 16, 24, 32, 48, 64, 128, 400])  # the last stands for infinity
NEAR = 2.0 ** -np.array([24, 36, 48])  # to 0 and to 1, where a condition bounds the slope
DOUBLES_ABOVE = 1e-11  # the error times x (1 - x), beside the sum of the coefficients' sizes
HUGE = 1e200  # an excess is cut off here
GUARD_BITS = 128
LEAST_LEVEL_BITS = 64  # the precision allows for a level of 2 to minus this power, even if the floor is higher
DOUBLE_PLACES = 80  # binary places; more than a double keeps
SHARE_BITS = 4  # to which the share of the deep member is rounded up
MEMBER_GUARD_BITS = 8  # so that rounding the coefficients takes little of the room which that share makes
FIRST_BEYOND = 1 / 8  # over the degree: the first of the imaginary angles at which the outside of [0, 1] is sampled
LAST_BEYOND = 3  # the last, from where `FAR` goes on


class ValueLimits(NamedTuple):
    """The stretches of x on which the conditions p <= 1 and p >= 0, or their continuations, bound s."""

    above: tuple[float, float]
    below: tuple[float, float]


LIMITS = {"P": ValueLimits((0, np.inf), (-np.inf, 1)), "Q": ValueLimits((0, 1), (-np.inf, np.inf))}


class ProbabilityProblem:
    def __init__(self, samples: Samples, of: ProbabilityClass, floor: float) -> None:
        self.samples = samples
        self.of = of
        self.floor = floor
        self.noise = 0.0
        self.base = X * from_checker(of.value_at_one)
        self.tame = {"P": X, "Q": 2 * X * (1 - X)}[of.name]
        """A member that meets a bound only at 0 and 1."""
        self.intervals = [(float(low), float(high)) for low, high in (i.finite_ends for i in samples.on)]

    def degree(self, size: int) -> int:
        return 2 * size + self.of.parity

    def size(self, degree: int) -> int:
        """The greatest whose degree is at most this."""
        return (degree - self.of.parity) // 2

    def unknowns(self, size: int) -> int:
        return max(self.degree(size) - 1, 0)

    def precision(self, size: int) -> int:
        """Powers of 2x - 1 lose 1.3 bits a degree, and interpolation across a gap as many as the level has."""
        return 3 * self.degree(size) // 2 + GUARD_BITS + 2 * max(-int(np.log2(self.floor)), LEAST_LEVEL_BITS)

    def deep(self, size: int) -> fmpq_poly:
        full = (1 - fmpq_poly(fmpz_poly.chebyshev_t(self.degree(size)))(1 - 2 * X)) / 2
        return (full + self.tame) / 2

    def grid(self, size: int) -> Array:
        degree = self.degree(size)
        parts = [self.points(np.linspace(0, 1, POINTS_PER_UNKNOWN * degree + LEAST_POINTS))]
        shares = (1 - np.cos(np.linspace(0, np.pi, POINTS_PER_INTERVAL)[1:-1])) / 2
        parts += [low + (high - low) * shares for low, high in self.intervals]
        angles = np.geomspace(FIRST_BEYOND / (degree + 1), LAST_BEYOND, POINTS_BEYOND)
        beyond = np.concatenate([np.sinh(angles) ** 2, FAR, NEAR])
        points = np.unique(np.concatenate([*parts, self.samples.marks, -beyond, 1 + beyond, NEAR, 1 - NEAR]))
        return points[(points != 0) & (points != 1)]

    def regions(self, points: Array) -> Indices:
        return regions(self.intervals, points)

    def angles(self, points: Array) -> Array:
        return np.arcsin(np.sqrt(points)) * (2 / np.pi)

    def points(self, angles: Array) -> Array:
        return np.clip(snapped(np.sin(angles * (np.pi / 2)) ** 2, self.intervals), NEAR[-1], 1 - NEAR[-1])

    def trial(self, reference: Reference, size: int, near: "ProbabilityTrial | None") -> "ProbabilityTrial":
        with ctx.workprec(self.precision(size)):
            return ProbabilityTrial(self, reference, size)


class ProbabilityTrial:
    """Its polynomials are in y = 2x - 1."""

    def __init__(self, problem: ProbabilityProblem, reference: Reference, size: int) -> None:
        self.problem = problem
        self.size = size
        xs = [problem.samples.exact_point(x) for x in reference.points.tolist()]
        targets = problem.samples.balls(xs, problem.samples.holds(reference.points))
        is_undefined = np.array([not f.is_finite() for f in targets], dtype=bool) & ~reference.is_bound
        self.reference = reference = Reference(reference.points, reference.rows + 2 * is_undefined)
        values = []  # of s, at level 0
        slopes = []  # of those values, as the level rises
        for x, f, side, is_bound in zip(xs, targets, reference.sides.tolist(), reference.is_bound):
            wanted = arb((1 + side) / 2) if is_bound else f.mid()
            values.append((wanted - problem.base(x)) / (x * (1 - x)))
            slopes.append(arb(0 if is_bound else side) / (x * (1 - x)))
        nodes = [arb(2 * x - 1).mid() for x in xs]
        weights = [1 / slope for slope in node_slopes(nodes)]
        level = arb("-inf")
        has_spare_point = len(nodes) > problem.unknowns(size)
        if has_spare_point and not reference.is_bound.all():
            level = (-_dot(weights, values) / _dot(weights, slopes)).mid()
        self.own_level = float(level) if level.is_finite() else -np.inf
        self.level = max(self.own_level, problem.floor)
        self._exact_level = level if self.own_level > problem.floor else arb(problem.floor)
        shares = [(w * (value + slope * self._exact_level)).mid() for w, value, slope in zip(weights, values, slopes)]
        if has_spare_point:  # the others fix the polynomial
            spare = 0 if self.own_level <= problem.floor else len(nodes) // 2
            dropped = nodes.pop(spare)
            shares.pop(spare)
            shares = [(share * (node - dropped)).mid() for share, node in zip(shares, nodes)]
            if self.own_level <= problem.floor:
                self.reference = reference.only(slice(1, None))
        self._nodes = nodes
        self._shares = shares

    @cached_property
    def _s(self) -> arb_poly:
        with ctx.workprec(self.problem.precision(self.size)):
            numerator = partial_fractions(self._nodes, self._shares)[0] if self._nodes else arb_poly([])
            return arb_poly([c.mid() for c in numerator.coeffs()])

    def _rounded(self, bits: int) -> list[fmpq]:
        """The Chebyshev coefficients of s, to that many binary places."""
        guard = 16  # a power of y has Chebyshev coefficients whose sizes add up to 1
        series = chebyshev_series(fmpq_poly([nearest_integer(c, bits + guard) for c in self._s.coeffs()]))
        return [(c / 2**guard).round() * power_of_two(-bits) for c in series.coeffs()]

    @cached_property
    def _series(self) -> Series:
        return Series(rounded(self._rounded(DOUBLE_PLACES) or [fmpq(0)]))

    def member(self, share: float) -> fmpq_poly:
        """With short exact coefficients, and that share of the deep member."""
        problem = self.problem
        if not problem.unknowns(self.size):
            return problem.base
        unit = power_of_two(magnitude(from_float(share)) - SHARE_BITS)
        portion = min((from_float(share) / unit).ceil() * unit, fmpq(1))
        bits = problem.degree(self.size).bit_length() + MEMBER_GUARD_BITS - magnitude(portion)
        p = problem.base + X * (1 - X) * to_polynomial(self._rounded(bits), "shifted-chebyshev")
        return p + (problem.deep(self.size) - p) * portion

    def excess(self, points: Array) -> Array:
        excess = np.full((4, len(points)), -np.inf)
        with np.errstate(all="ignore"):
            is_inside = (points > 0) & (points < 1)
            excess[:, is_inside] = self._in_doubles(points[is_inside])
            errors = self.level + np.fmax(excess[:2].max(axis=0), 0)
            size = 1 + np.abs(self._series.coefficients).sum()
            is_easy = np.minimum(errors, 1) * points * (1 - points) > DOUBLES_ABOVE * size
            with ctx.workprec(self.problem.precision(self.size)):
                excess[:, ~is_easy] = self._in_balls(points[~is_easy])
        for row, (low, high) in enumerate(LIMITS[self.problem.of.name], 2):
            excess[row, (points <= low) | (points >= high) | (not self._nodes)] = -np.inf
        excess[np.isnan(excess) | (points == 0) | (points == 1)] = -np.inf
        return np.minimum(excess, HUGE)

    def _in_doubles(self, x: Array) -> Array:
        problem = self.problem
        p = float(problem.base[1]) * x + x * (1 - x) * self._series(Pair.of(2 * x) - 1)
        error = p - problem.samples.values(x)
        full = np.sin(problem.degree(self.size) * np.arcsin(np.sqrt(x))) ** 2
        deep = (full + x * (float(problem.tame[1]) + x * float(problem.tame[2]))) / 2
        return np.array([error - self.level, -error - self.level, (p - 1) / (1 - deep), -p / deep])

    def _in_balls(self, points: Array) -> Array:
        problem = self.problem
        xs = [problem.samples.exact_point(x) for x in points.tolist()]
        targets = problem.samples.balls(xs, problem.samples.holds(points))
        ys = [arb(2 * x - 1).mid() for x in xs]
        columns = []
        for x, y, s, f in zip(xs, ys, self._s.evaluate(ys, "iter"), targets):
            p = s.mid() * (x * (1 - x)) + problem.base(x)
            deep = ((1 - (-y).chebyshev_t(problem.degree(self.size)).mid()) / 2 + problem.tame(x)) / 2
            error = p - f
            excesses = (error - self._exact_level, -error - self._exact_level, (p - 1) / (1 - deep), -p / deep)
            columns.append([float(excess) for excess in excesses])
        return np.array(columns).reshape(-1, 4).T


def _dot(a: list[arb], b: list[arb]) -> arb:
    return sum((u * v for u, v in zip(a, b)), arb(0)).mid()
