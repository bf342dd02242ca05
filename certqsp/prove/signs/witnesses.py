"""Simple rational points at which a polynomial is negative."""

from collections.abc import Callable
from itertools import pairwise

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import convergents, midpoint, simplest_between
from certqsp.algebra.roots import Root

SIMPLE_POINTS = [fmpq(text) for text in ("0", "1", "1/2", "-1", "2", "1/4", "3/4", "-1/2", "3/2")]
NEARBY_POINTS = [x for k in (3, 5, 10, 100) for x in (fmpq(1, k), 1 - fmpq(1, k), -fmpq(1, k), 1 + fmpq(1, k))]
MOST_SHRINKAGE = 2**32  # a heuristic: a step that shrank faster would give a needlessly long point
CLEARANCE = fmpq(1, 8)  # of the gap between two roots: a point between them stays this far from each


def at_a_glance(g: fmpq_poly, interval: Stretch) -> fmpq | None:
    """A point with g < 0 among the simplest points, the ends, and far out where the leading term decides."""
    for x in SIMPLE_POINTS + interval.finite_ends:
        if interval.holds(x) and g(x) < 0:
            return x
    for side, end in zip((-1, 1), interval):
        if end is None and g.leading_coefficient() * side ** g.degree() < 0:
            for x in NEARBY_POINTS:
                if interval.holds(x) and g(x) < 0:
                    return x
            exponent = 1
            while not (interval.holds(x := side * fmpq(10) ** exponent) and g(x) < 0):
                exponent += 1 + exponent // 4
            return x
    return None


def between_roots(f: fmpq_poly, roots: list[Root], interval: Stretch) -> fmpq | None:
    """A point with f < 0 between two of its real roots, which are in the interval's frame."""
    frame = interval.frame()
    places = sorted(frame(midpoint(root.point.real)) for root in roots if root.is_real)
    middles = (simplest_between(a + CLEARANCE * (b - a), b - CLEARANCE * (b - a)) for a, b in pairwise(places))
    inside = sorted((x for x in middles if interval.holds(x)), key=lambda x: x.height_bits())
    return next((x for x in inside if f(x) < 0), None)


def nudge(x: fmpq, fails: Callable[[fmpq], bool]) -> fmpq:
    """A point that fails, given that there are some arbitrarily near x."""
    step = fmpq(1, 2)
    while True:
        for near in (x, x + step, x - step):
            if fails(near):
                return near
        step = max(step * step, step / MOST_SHRINKAGE)


def simplify(x: fmpq, fails: Callable[[fmpq], bool]) -> fmpq:
    """The first convergent of x that fails as x does."""
    return next((near for near in convergents(x) if fails(near)), x)
