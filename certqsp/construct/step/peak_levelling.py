"""Algorithm 1: move the zeros of a polynomial of R_l until its peaks are level.

The zeros stay on the grid of multiples of the step kappa, as integers. There are finitely many states, so stopping
at a repeated one always ends the run.
"""

import math
from itertools import pairwise

from flint import arb, arb_poly, ctx, fmpq

from certqsp.algebra.rationals import from_float, magnitude, midpoint
from certqsp.construct.step.step_function import HALF
from certqsp.errors import InputError, argument
from certqsp.processes import progress

MAX_COUNT = 25
# Heuristics.
SPARE_BITS = 128
FIRST_MOVE = 4  # the zeros first move by the narrower bay's width over this
WARM_START = fmpq(1, 50)  # a trial starts from the last one if its last zero moves by a smaller share
MAX_NEWTON_STEPS = 100
NEWTON_TOLERANCE = 2.0**-20  # of a bay's width; the error in the height of its peak is about the fourth power

State = tuple[int, ...]


class PeakProfile:
    """The polynomial of a state, in high precision: with u = (1 - 2x)^2, p = (1 - sqrt(u) H(u))/2.

    H interpolates u^(-1/2) at u = 1 and, with its slope, at each zero.
    """

    def __init__(self, state: State, kappa: fmpq) -> None:
        marks = [arb((1 - 2 * k * kappa) ** 2) for k in (0, *state)]
        nodes = [marks[0], *(u for u in marks[1:] for _ in range(2))]
        table = [u.rsqrt() for u in nodes]
        for order in range(1, len(nodes)):
            for i in range(len(nodes) - 1, order - 1, -1):
                twice = nodes[i] is nodes[i - order]
                table[i] = (
                    -table[i] / (2 * nodes[i]) if twice else (table[i] - table[i - 1]) / (nodes[i] - nodes[i - order])
                )
        self.half = arb_poly([])
        for u, c in zip(nodes[::-1], table[::-1]):
            self.half = self.half * arb_poly([-u, 1]) + c.mid()
        slope = (self.half + 2 * self.half.derivative().left_shift(1)) // arb_poly.from_roots(marks[1:])
        self.heights = [self.at(_root_between(slope, low, high)) for high, low in pairwise(marks)]

    def at(self, u: arb) -> arb:
        return ((1 - u.sqrt() * self.half(u)) / 2).mid()


def _root_between(f: arb_poly, low: arb, high: arb) -> arb:
    """Newton's method, kept inside a bracket."""
    slope = f.derivative()
    rising = f(high).mid() > 0
    enough = (high - low) * NEWTON_TOLERANCE
    u = ((low + high) / 2).mid()
    for _ in range(MAX_NEWTON_STEPS):
        value = f(u).mid()
        low, high = (low, u) if (value > 0) == rising else (u, high)
        step = value / slope(u).mid()
        if abs(step) < enough:
            return (u - step).mid()
        u = (u - step if low < u - step < high else (low + high) / 2).mid()
    return u


def _precision(count: int, kappa: fmpq) -> int:
    """The nodes may be as close as kappa, and the peaks as low as kappa^(2l)."""
    return SPARE_BITS + 4 * count * (4 - magnitude(kappa))


def _iterate(state: State, kappa: fmpq) -> State:
    """Widen the bay with the lowest peak at the expense of the one with the highest, until their peaks are level."""
    heights = PeakProfile(state, kappa).heights
    low, high = (pick(range(len(state)), key=heights.__getitem__) for pick in (min, max))
    if low == high:
        return state
    widths = [b - a for a, b in pairwise((0, *state))]
    size = min(widths[low], widths[high]) // FIRST_MOVE
    direction = 1 if low < high else -1
    between = range(min(low, high), max(low, high))
    while size:
        moved = tuple(a + direction * size if j in between else a for j, a in enumerate(state))
        if all(a < b for a, b in pairwise((0, *moved))):
            heights = PeakProfile(moved, kappa).heights
            if heights[low] <= heights[high]:
                state = moved
                continue
        size //= 2
    return state


def equalise(state: State, kappa: fmpq) -> State:
    seen = set()
    with ctx.workprec(_precision(len(state), kappa)):
        while state not in seen:
            seen.add(state)
            state = _iterate(state, kappa)
    return state


def spread_below(last: int, count: int, kappa: fmpq, like: State | None = None) -> State:
    """A state that ends in `last`: a scaled copy of another, or one evenly spaced in angle, as Chebyshev nodes are."""
    if like is None:
        top = math.asin(math.sqrt(float(last * kappa)))
        shares = [from_float((math.sin(top * k / count) / math.sin(top)) ** 2) for k in range(1, count + 1)]
    else:
        shares = [fmpq(a, like[-1]) for a in like]
    state = [0]
    for k, share in enumerate(shares):
        state.append(min(max(int((share * last).round()), state[-1] + 1), last - (count - 1 - k)))
    return tuple(state[1:])


def fit_to_gap(count: int, gap: fmpq, kappa: fmpq) -> list[fmpq]:
    """Bisect on the last zero until the value at 1/2 - gap is the ripple height; the best zeros met on the way."""
    low = count
    high = int(((HALF - gap) / kappa).ceil()) - 1
    if low > high:
        raise InputError(f"{argument('kappa')} is too coarse to place {count} zeros below 1/2 - gap")
    tried: list[tuple[fmpq, State]] = []
    while low <= high:
        last = (low + high) // 2
        progress(f"levelling {count} peaks, trial {len(tried) + 1}")
        before = tried[-1][1] if tried else None
        near = before if before is not None and abs(before[-1] - last) < WARM_START * last else None
        state = equalise(spread_below(last, count, kappa, near), kappa)
        with ctx.workprec(_precision(count, kappa)):
            profile = PeakProfile(state, kappa)
            ripple = max(profile.heights)
            edge = profile.at(arb(4 * gap * gap))
        tried.append((midpoint(max(ripple, edge)), state))
        low, high = (last + 1, high) if edge > ripple else (low, last - 1)
    return [a * kappa for a in min(tried)[1]]
