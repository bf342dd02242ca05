"""A target's values at many points at once, as guesses: in doubles, or as balls."""

import operator
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, reduce
from itertools import compress, pairwise

import numpy as np
from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import from_float, magnitude
from certqsp.checker.core.polynomial import Chebyshev
from certqsp.checker.enclosures.balls import value
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.terms import BrokenLine
from certqsp.model.claims import Weight
from certqsp.model.conversions import as_flint, from_checker
from certqsp.numerics.chebyshev import Series
from certqsp.numerics.double_double import FUNCTIONS, PI, Pair
from certqsp.numerics.exchange import Flags
from certqsp.numerics.peaks import Array, Indices
from certqsp.prove.targets import Target
from certqsp.prove.units import Units

# Heuristics.
BALL_BITS = (192, 2048)  # tried in turn, for a value that is wanted as a double
TRIAL_POINTS = 24  # of each interval, at which a formula in pairs of doubles is compared with its balls
TRUSTED = 1e-14  # the greatest difference there, beside the size of the values
BESIDE = 2.0**-40  # of an interval's width: how near to an end or a kink a jump is looked for
NARROW = 2.0**-70  # the relative radius of a ball that fixes a double
SNAP = 8  # units in the last place, by which rounding may have moved an end

_OPERATIONS: dict[str, Callable[..., Pair]] = FUNCTIONS | {
    "+": lambda *terms: reduce(operator.add, terms),
    "*": lambda *factors: reduce(operator.mul, factors),
    "/": operator.truediv,
    "^": operator.pow,
    "neg": operator.neg,
}


def rounded(numbers: Iterable[fmpq]) -> Array:
    """The nearest doubles; infinite where there is none."""
    return Pair.nearest(numbers).head


def _compiled(tree: Tree) -> Callable[[Pair], Pair]:
    if isinstance(tree, tuple):
        operands = list(map(_compiled, tree[1:]))
        return lambda x: _OPERATIONS[tree[0]](*(operand(x) for operand in operands))
    if isinstance(tree, str):
        return lambda x: {"x": x, "pi": PI}[tree]
    constant = Pair.nearest([from_checker(tree)])
    return lambda x: constant


class Samples:
    """A target on its domain. The double nearest to an end or a kink stands for that exact point."""

    def __init__(self, target: Target, on: Sequence[Stretch], weight: Weight = None) -> None:
        self.target = target
        self.on = on
        self.weight = weight
        self.exact_units = Units(target, on, weight)
        self._units = None if self.exact_units.formula is None else Samples(self.exact_units.formula, on)
        self.exact: dict[float, fmpq] = {}
        self._careful: dict[tuple[float, float], float] = {}  # every round asks for the grid again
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
        if self._units is not None:
            self.exact |= self._units.exact
            self.marks += self._units.marks

    def mark(self, x: fmpq, reach: float = BESIDE) -> None:
        near = float(x)
        self.exact[near] = x
        self._careful.pop((near, 0.0), None)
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
        checked = self.target.term
        if self.target.is_formula:
            return [self._formula_at(x) for x in points]
        if isinstance(checked, BrokenLine):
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
        table = self.target.term
        assert isinstance(table, BrokenLine)
        return [from_checker(x) for x in table.xs], [from_checker(y) for y in table.ys]

    def _on_line(self, x: fmpq) -> fmpq:
        xs, ys = self._knots
        k = min(max(bisect_right(xs, x), 1), len(xs) - 1)
        return ys[k] + (x - xs[k]) * (ys[k] - ys[k - 1]) / (xs[k] - xs[k - 1])

    def values(self, points: Pair | Array) -> Array:
        """To about the last place, however steep the target. NaN outside the domain, and where it is undefined."""
        x = Pair.of(points)
        found = np.full(len(x.head), np.nan)
        inside = np.flatnonzero(self.holds(x.head))
        if not len(inside):
            return found
        with np.errstate(all="ignore"):
            found[inside] = self._quickly(x[inside])
        is_doubtful = ~np.isfinite(found[inside])
        if self.target.is_formula:  # it may jump between a mark and its double
            is_doubtful |= np.isin(x.head[inside], list(self.exact))
        doubtful = inside[is_doubtful]
        found[doubtful] = list(map(self._carefully, x.head[doubtful].tolist(), x.tail[doubtful].tolist()))
        return found

    def units(self, points: Pair | Array, values: Array) -> Array:
        """One over the weight, at points where the target has these values."""
        if self._units is not None:
            return self._units.values(points)
        if self.weight is None:
            return np.ones(len(values))
        if not isinstance(self.weight, tuple):
            return np.abs(values)
        x = Pair.of(points).head
        units = np.full(len(x), np.nan)
        for w, interval in sorted(zip(self.weight, self.on), key=operator.itemgetter(0)):
            low, high = map(float, interval.finite_ends)
            units[(low <= x) & (x <= high)] = rounded([1 / w])[0]
        return units

    def _carefully(self, head: float, tail: float = 0.0) -> float:
        if (head, tail) not in self._careful:
            point = from_float(head) + from_float(tail) if tail else self.exact_point(head)
            self._careful[head, tail] = self._from_balls(point)
        return self._careful[head, tail]

    def _from_balls(self, point: fmpq) -> float:
        for bits in BALL_BITS:
            with ctx.workprec(bits):
                ball = self._balls([point])[0]
                if ball.rad() < NARROW * (1 + abs(ball.mid())):
                    return float(ball.mid())
        return np.nan

    @cached_property
    def _quickly(self) -> Callable[[Pair], Array]:
        """A function that gives the values, or NaN where they need more care."""
        checked = self.target.term
        if isinstance(checked, BrokenLine):
            xs, ys = (np.array([float(number) for number in column]) for column in (checked.xs, checked.ys))
            return lambda x: np.interp(x.head, xs, ys)
        if not self.target.is_formula:
            p = self.target.series
            chebyshev = p if type(p) is Chebyshev else p.in_span(-1, 1)
            series = Series(rounded(from_checker(chebyshev[k]) for k in range(max(chebyshev.degree, 0) + 1)))
            return series if chebyshev is p else self._if_accurate(series)
        formula = _compiled(self.target.tree)
        return self._if_accurate(lambda x: formula(x).head + 0 * x.head)

    def _if_accurate(self, function: Callable[[Pair], Array]) -> Callable[[Pair], Array]:
        """Terms that cancel can spoil a formula in floating point."""
        shares = (1 - np.cos(np.pi * (np.arange(TRIAL_POINTS) + 1 / np.e) / TRIAL_POINTS)) / 2
        ends = [[float(end) for end in interval.finite_ends] for interval in self.on]
        points = np.concatenate([low + (high - low) * shares for low, high in ends])
        careful = np.array([self._carefully(x) for x in points.tolist()])
        differences = np.nan_to_num(np.abs(function(Pair.of(points)) - careful), posinf=0)
        if differences.max() <= TRUSTED * np.abs(np.nan_to_num(careful)).max():
            return function
        return lambda x: x.head * np.nan


def snapped(points: Array, intervals: Sequence[tuple[float, float]]) -> Array:
    """With each end put back where rounding has moved it."""
    for end in (end for interval in intervals for end in interval):
        points = np.where(np.abs(points - end) <= SNAP * np.spacing(abs(end)), end, points)
    return points


def regions(intervals: Sequence[tuple[float, float]], points: Array, start: float = 0) -> Indices:
    """Odd numbers in the union of the intervals, even ones in its gaps, and -1 outside [start, 1]."""
    edges: list[float] = []
    for low, high in sorted(intervals):
        beyond = float(np.nextafter(high, 2))
        if edges and low <= edges[-1]:
            edges[-1] = max(edges[-1], beyond)
        else:
            edges += [low, beyond]
    return np.where((points < start) | (points > 1), -1, np.searchsorted(edges, points, side="right"))
