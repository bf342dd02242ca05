"""The best approximation of the step function from P, by Remez exchange, and the proof that it is the best.

With y = 2x - 1, let S be the best odd approximation of degree 4l + 1 to 1 on [2 gap, 1], and E its error.
Then p = 1/2 + S/(2(1 + E)) is the equi-ripple member of R_l, with ripple height E/(1 + E).
The exchange works with S(y) = y H(t), where t runs over [-1, 1] as y^2 runs over [4 gap^2, 1].

No bound binds S, and its turning points are the roots of a known polynomial. So this exchange needs no grid, and keeps
its points and its error in multiple precision. The general one, in numerics/exchange.py, has doubles for both, which
cannot hold an error of 1e-2000 or give it to a hundred digits.
"""

import math
from itertools import pairwise

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from certqsp.algebra.bases import X, chebyshev_series, to_polynomial
from certqsp.algebra.interpolation import node_slopes, partial_fractions
from certqsp.algebra.rationals import magnitude, midpoint, nearest_integer, power_of_two, round_to
from certqsp.algebra.roots import real_roots
from certqsp.checker.records import Record
from certqsp.construct.step.step_function import HALF
from certqsp.errors import UndecidedError
from certqsp.processes import progress
from certqsp.prove.lower_bounds import Weights

MAX_DEGREE = 5_001
# Heuristics: the checker confirms the member and the weights.
MAX_ROUNDS = 60
SPARE_BITS = 128  # of the working precision
GUARD_BITS = 12  # between what a rounded number must resolve and its last place
BASIS_GUARD_BITS = 16  # kept through the change to the Chebyshev basis, which adds up many roundings
NEWTON_STEPS = 3  # towards the new turning points, before all the roots are isolated instead
SETTLED_SHARE = 1 / 192  # of the distance to a neighbour: a shorter step has stayed with its own root
LEAST_SPACING = 1 / 12  # of that distance: two points that come nearer may have found one root
ROOT_BITS = 64


def estimated_error(degree: arb, gap: fmpq) -> arb:
    """The asymptotic ripple height, adjusted to tend to 1/2 at low degree."""
    a = arb(2 * gap)
    decay = (degree - 1) * a.atanh()
    error = (-decay).exp() * (1 - a) / (1 + a + arb.pi() * a * (degree - 1) / 2).sqrt()
    return error / (1 + error)


def _slope_bits(degree: int) -> int:
    """A change in each of n Chebyshev coefficients moves the slope by up to n^3 times as much (Markov)."""
    return 3 * degree.bit_length()


class Optimum(Record):
    gap: fmpq
    half: arb_poly
    """H/(1 + E)."""
    alternation: list[arb]
    """The 2l + 2 values of y at which S - 1 is -E and E in turn."""
    height: fmpq
    """The ripple height, to a relative 2^-bits."""
    bits: int
    precision: int

    @property
    def degree(self) -> int:
        return 2 * len(self.alternation) - 3

    def member(self) -> fmpq_poly:
        """A polynomial just inside P with dyadic coefficients, whose error is within a relative 2^(2 - bits)."""
        if self.degree == 1:
            return X
        pull = power_of_two(magnitude(self.height) - self.bits - 1)
        places = _slope_bits(self.degree) + GUARD_BITS - magnitude(pull) - magnitude(1 - 2 * self.gap)
        with ctx.workprec(self.precision + 2 * self.degree):
            least = arb(4 * self.gap**2)
            odd = self.half(arb_poly([-1 - least, 0, 2]) * (1 / (1 - least))).left_shift(1) * arb(1 - pull)
            series = chebyshev_series(fmpq_poly([nearest_integer(c, places + BASIS_GUARD_BITS) for c in odd.coeffs()]))
        whole = [fmpq((c / 2**BASIS_GUARD_BITS).round()) for c in series.coeffs()]
        s = to_polynomial(whole, "chebyshev") * power_of_two(-places)
        return (1 + (s + (1 - s(1)) * X)(2 * X - 1)) / 2

    def weights(self) -> Weights:
        """The divided difference over the 4l + 4 alternation points in [0, 1], negated.

        It is minus the coefficient of x^(4l + 3), which no member of P has positive.
        """
        unit = power_of_two(-self.bits // 2 - _slope_bits(self.degree) - GUARD_BITS + magnitude(1 - 2 * self.gap))
        ys = [2 * self.gap, *(round_to(midpoint(y), unit) for y in self.alternation[1:-1]), fmpq(1)]
        places = self.bits - magnitude(self.height) + 2 * self.degree.bit_length() + GUARD_BITS
        with ctx.workprec(places + SPARE_BITS - 2 * magnitude(unit)):
            squares = [arb(y * y) for y in ys]
            sizes = [
                abs(1 / (y * math.prod((u - v for v in squares if v is not u), start=arb(1))))
                for y, u in zip(ys, squares)
            ]
            total = sum(sizes[::2], arb(0))
            shares = [fmpq(nearest_integer(size / total, places)) * power_of_two(-places) for size in sizes]
        errors: dict[fmpq, fmpq] = {}
        conditions: dict[fmpq, fmpq] = {}
        for side in (-1, 1):
            errors |= {HALF + side * y / 2: side * share for y, share in zip(ys[::2], shares[::2])}
            conditions |= {HALF + side * y / 2: -side * share for y, share in zip(ys[1::2], shares[1::2])}
        return Weights(conditions, errors, places + GUARD_BITS)


def find_optimum(count: int, gap: fmpq, bits: int) -> Optimum:
    """The optimum with `count` double zeros in (0, 1/2), its ripple height to that many bits."""
    degree = 4 * count + 1
    size = 2 * count + 2
    smallness = -magnitude(estimated_error(arb(degree), gap))
    cancellation = 3 * degree // 2  # heuristic: what a polynomial in powers of t loses on [-1, 1]
    narrowness = -magnitude(gap) - magnitude(1 - 2 * gap)
    precision = SPARE_BITS + 2 * (bits + smallness + narrowness) + cancellation
    with ctx.workprec(precision):
        least = arb(4 * gap * gap)
        square = arb_poly([1 + least, 1 - least]) * arb(HALF)  # y^2 as a function of t
        nodes = [arb(-1), *(-arb.cos_pi_fmpq(fmpq(k, size - 1)).mid() for k in range(1, size - 1)), arb(1)]
        for round_number in range(MAX_ROUNDS):
            progress(f"Remez exchange at degree {degree}, round {round_number + 1}")
            half, error = _level(nodes, [square(t).sqrt() for t in nodes])
            slope = half * square[1] + 2 * square * half.derivative()  # a multiple of S'(y)
            nodes[1:-1] = _turning_points(slope, nodes, precision)
            ys = [square(t).sqrt().mid() for t in nodes]
            worst = max(abs(y * h - 1).mid() for y, h in zip(ys, half.evaluate(nodes, "iter")))
            if (worst - error).mid() < (error * (1 - error)).mid() * arb(2) ** (
                -bits - _slope_bits(degree) - GUARD_BITS
            ):
                height = midpoint(error / (1 + error)) if count else HALF - gap
                return Optimum(gap, half * (1 / (1 + error)).mid(), ys, height, bits, precision)
    raise UndecidedError("the Remez exchange did not converge")


def _level(nodes: list[arb], ys: list[arb]) -> tuple[arb_poly, arb]:
    """H and E with y H(t) = 1 - E, 1 + E, ... at the nodes: the E that cancels the interpolant's top coefficient."""
    weights = [(1 / (y * slope)).mid() for y, slope in zip(ys, node_slopes(nodes))]
    error = (sum(weights, arb(0)) / (sum(weights[::2]) - sum(weights[1::2]))).mid()
    shares = [w * (1 - (-1) ** k * error) for k, w in enumerate(weights)]
    return arb_poly([c.mid() for c in partial_fractions(nodes, shares)[0].coeffs()[:-1]]), error


def _turning_points(slope: arb_poly, nodes: list[arb], precision: int) -> list[arb]:
    """The roots of the slope, which are all real: by Newton's method from the old nodes where that is safe."""
    points = nodes[1:-1]
    bend = slope.derivative()
    room = [min((b - a).mid(), (c - b).mid()) for a, b, c in zip(nodes, nodes[1:], nodes[2:])]
    for _ in range(NEWTON_STEPS):
        steps = [(u / v).mid() for u, v in zip(slope.evaluate(points, "iter"), bend.evaluate(points, "iter"))]
        points = [(t - step).mid() for t, step in zip(points, steps)]
        settled = all(abs(step) < limit * SETTLED_SHARE for step, limit in zip(steps, room))
        spacings = (b - a for a, b in pairwise([nodes[0], *points]))
        if settled and all(spacing > limit * LEAST_SPACING for spacing, limit in zip(spacings, room)):
            return points
    scale = precision - max(magnitude(c) for c in slope.coeffs())
    return real_roots(fmpq_poly([nearest_integer(c, scale) for c in slope.coeffs()]).numer(), ROOT_BITS)
