"""A target's values at many points at once, as guesses: in long doubles, or as balls."""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import cached_property, reduce
from itertools import compress, pairwise

import numpy as np
from flint import arb, arb_poly, ctx, fmpq, fmpq_poly
from gmpy2 import mpq

from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import from_float, magnitude
from certqsp.model.bridge import Chebyshev, Table, Tree, value
from certqsp.model.conversions import as_flint, from_checker
from certqsp.numerics.chebyshev import PI, Long, Series
from certqsp.numerics.exchange import Flags
from certqsp.numerics.peaks import Array, Indices
from certqsp.prove.targets import Target

# Heuristics.
BALL_BITS = (192, 2048)  # tried in turn, for a value that is wanted as a long double
TRIAL_POINTS = 24  # of each interval, at which a formula in long doubles is compared with its balls
TRUSTED = 1e-14  # the greatest difference there, beside the size of the values
BESIDE = 2.0**-40  # of an interval's width: how near to an end or a kink a jump is looked for
NARROW = 2.0**-70  # the relative radius of a ball that fixes a long double
SNAP = 8  # units in the last place, by which rounding may have moved an end

_OPERATIONS: dict[str, Callable[..., Long]] = {
    "+": lambda *terms: reduce(np.add, terms),
    "*": lambda *factors: reduce(np.multiply, factors),
    "/": np.divide,
    "^": np.power,
    "neg": np.negative,
    "min": np.minimum,
    "max": np.maximum,
    "T": lambda n, a: np.cos(n * np.arccos(a)),
    "erf": lambda a: np.vectorize(math.erf, otypes=[np.longdouble])(a),
    **{name: getattr(np, name) for name in ("abs", "sign", "sqrt", "exp", "expm1", "log", "log1p")},
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"a{name}": getattr(np, f"arc{name}") for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
}


def _long(ball: arb) -> np.longdouble:
    head = float(ball.mid())
    return np.longdouble(head) + float((ball - head).mid()) if math.isfinite(head) else np.longdouble(head)


def longs(numbers: Sequence[mpq]) -> Long:
    with ctx.workprec(BALL_BITS[0]):
        return np.array([_long(arb(from_checker(number))) for number in numbers])


def _evaluate(tree: Tree, x: Long) -> Long:
    if isinstance(tree, tuple):
        return _OPERATIONS[tree[0]](*(_evaluate(operand, x) for operand in tree[1:]))
    if isinstance(tree, str):
        return {"x": x, "pi": np.array([PI])}[tree]
    return longs([tree])


class Samples:
    """A target on its domain. The double nearest to an end or a kink stands for that exact point."""

    def __init__(self, target: Target, on: Sequence[Interval]) -> None:
        self.target = target
        self.on = on
        self.exact: dict[float, fmpq] = {}
        self.marks: list[float] = []
        """Points that every grid must have."""
        for interval in on:
            low, high = interval.finite_ends
            kinks = target.kinks(interval)
            for x in kinks:
                self.mark(x, BESIDE * float(high - low) if target.is_formula else 0)
            self.marks += [float(a + b) / 2 for a, b in pairwise([low, *kinks, high])]  # a chord strays most there
            for x in (low, high):
                self.mark(x, BESIDE * float(high - low))

    def mark(self, x: fmpq, reach: float = BESIDE) -> None:
        near = float(x)
        self.exact[near] = x
        self.marks += {near, near - reach, near + reach}

    def exact_point(self, x: float) -> fmpq:
        return self.exact.get(x) or from_float(x)

    def holds(self, points: Array) -> Flags:
        inside = np.zeros(len(points), dtype=bool)
        for low, high in (interval.finite_ends for interval in self.on):
            inside |= (float(low) <= points) & (points <= float(high))
        return inside

    def balls(self, points: Sequence[fmpq], is_inside: Flags) -> list[arb]:
        """At the working precision. One is not finite outside the domain, or where the target is undefined."""
        found = iter(self._balls(list(compress(points, is_inside))))
        return [next(found) if inside else arb.nan() for inside in is_inside]

    def _balls(self, points: Sequence[fmpq]) -> list[arb]:
        checked = self.target.checked
        if self.target.is_formula:
            return [self._formula_at(x) for x in points]
        if isinstance(checked, Table):
            return [arb(self._on_line(x)) for x in points]
        p, cancelled = self._powers
        with ctx.workprec(ctx.prec + cancelled):
            return list(arb_poly(p).evaluate([arb(x) for x in points], "iter"))

    def _formula_at(self, x: fmpq) -> arb:
        if self.exact.get(float(x)) != x:
            return value(self.target.tree, arb(x), lenient=True)
        bounds = self.target.at(x)  # it may jump here
        return arb.nan() if bounds is None else arb(bounds[0])

    @cached_property
    def _powers(self) -> tuple[fmpq_poly, int]:
        """A list in powers of x, and the bits that its terms may cancel."""
        p = as_flint(self.target.series)
        return p, max(map(magnitude, [fmpq(1), *p.coeffs()]))

    @cached_property
    def _knots(self) -> tuple[list[fmpq], list[fmpq]]:
        table = self.target.checked
        assert isinstance(table, Table)
        return [from_checker(x) for x in table.xs], [from_checker(y) for y in table.ys]

    def _on_line(self, x: fmpq) -> fmpq:
        xs, ys = self._knots
        k = min(max(bisect_right(xs, x), 1), len(xs) - 1)
        return ys[k] + (x - xs[k]) * (ys[k] - ys[k - 1]) / (xs[k] - xs[k - 1])

    def values(self, points: Array | Long) -> Long:
        """NaN outside the domain, and where the target is undefined."""
        found = np.full(len(points), np.nan, dtype=np.longdouble)
        inside = np.flatnonzero(self.holds(points.astype(float)))
        with np.errstate(all="ignore"):
            found[inside] = self._quickly(points[inside].astype(np.longdouble))
        is_doubtful = ~np.isfinite(found[inside])
        if self.target.is_formula:  # it may jump between a mark and its double
            is_doubtful |= np.isin(points[inside], list(self.exact))
        for k in inside[is_doubtful]:
            found[k] = self._carefully(points[k])
        return found

    def _carefully(self, x: np.longdouble | np.float64) -> np.longdouble:
        point = self.exact_point(float(x)) if x == float(x) else from_float(x)
        for bits in BALL_BITS:
            with ctx.workprec(bits):
                ball = self._balls([point])[0]
                if ball.rad() < NARROW * (1 + abs(ball.mid())):
                    return _long(ball)
        return np.longdouble("nan")

    @cached_property
    def _quickly(self) -> Callable[[Long], Long]:
        """A function that gives the values, or NaN where they need more care."""
        checked = self.target.checked
        if isinstance(checked, Table):
            xs, ys = (np.array([float(number) for number in column]) for column in (checked.xs, checked.ys))
            return lambda x: np.interp(x.astype(float), xs, ys).astype(np.longdouble)
        if not self.target.is_formula:
            p = self.target.series
            chebyshev = p if type(p) is Chebyshev else p.in_span(-1, 1)
            return self._if_accurate(Series(longs([chebyshev[k] for k in range(max(chebyshev.degree, 0) + 1)])))
        return self._if_accurate(lambda x: _evaluate(self.target.tree, x) + 0 * x)

    def _if_accurate(self, function: Callable[[Long], Long]) -> Callable[[Long], Long]:
        """Terms that cancel can spoil a formula in floating point."""
        if not self.target.is_formula and type(self.target.series) is Chebyshev:
            return function
        shares = (1 - np.cos(np.pi * (np.arange(TRIAL_POINTS) + 1 / np.e) / TRIAL_POINTS)) / 2
        ends = [[float(end) for end in interval.finite_ends] for interval in self.on]
        points = np.concatenate([low + (high - low) * shares for low, high in ends])
        careful = np.array([self._carefully(x) for x in points])
        differences = np.nan_to_num(np.abs(function(points.astype(np.longdouble)) - careful))
        if differences.max() <= TRUSTED * np.abs(np.nan_to_num(careful)).max():
            return function
        return lambda x: x * np.nan


def snapped(points: Array, intervals: Sequence[tuple[float, float]]) -> Array:
    """With each end put back where rounding has moved it."""
    for end in (end for interval in intervals for end in interval):
        points = np.where(np.abs(points - end) <= SNAP * np.spacing(end), end, points)
    return points


def regions(intervals: Sequence[tuple[float, float]], points: Array) -> Indices:
    """Odd numbers in the union of the intervals, even ones in its gaps, and -1 outside [0, 1]."""
    edges: list[float] = []
    for low, high in sorted(intervals):
        beyond = float(np.nextafter(high, 2))
        if edges and low <= edges[-1]:
            edges[-1] = max(edges[-1], beyond)
        else:
            edges += [low, beyond]
    return np.where((points < 0) | (points > 1), -1, np.searchsorted(edges, points, side="right"))
