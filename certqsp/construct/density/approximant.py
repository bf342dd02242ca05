"""The proof of Theorems 2.9 and 2.14, step by step: Bernstein's polynomial p, the interpolant q, the correction r."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_poly
from numpy.polynomial import Chebyshev

from certqsp.algebra.bases import X, to_coefficients, to_polynomial
from certqsp.algebra.intervals import UNIT, Stretch
from certqsp.algebra.rationals import (
    exact_text,
    from_float,
    magnitude,
    power_of_two,
    round_down,
    round_to,
    short_text,
    simplest_between,
)
from certqsp.checker.language.classes import PROBABILITY_CLASSES, Q_STRICT
from certqsp.construct.density.monotone import MAX_DEGREE, Band, Floats, degrees_from, interpolate_at_degree
from certqsp.construct.minimax.nearest import Approximation
from certqsp.errors import UndecidedError, argument, present
from certqsp.model.claims import Claim, DistanceClaim
from certqsp.model.draft import Draft
from certqsp.model.evidence import in_powers, listed
from certqsp.numerics.sample_points import chebyshev_points, sample
from certqsp.processes import progress
from certqsp.prove.distances import DistanceSearch, exact_curve
from certqsp.prove.membership import allowed_values, decide_membership, value_at_one
from certqsp.prove.ranges import decide_range, prove_strict_range, prove_values
from certqsp.prove.targets import Target

MAX_BERNSTEIN_DEGREE = 2048
MAX_EXPONENT = 2048
# Heuristics: each step's properties are proved.
SAMPLE_BITS = 12  # beyond the error, so that rounding the samples costs next to nothing
BESIDE = fmpq(1, 2**100)  # where a value is taken, if the target cannot be evaluated at the point itself
STEP_DIGITS = 3  # of the distance between two steps
DIGITS = 4  # of the final distance, and of the value at a node
GLANCE = (16, 4)  # the degree and the density of the sample for a first look at a distance
PROBES = (24, 2)  # and of the sample at which a correction is tried
LEAST_GROWTH = fmpq(9, 8)  # of Bernstein's degree, from one try to the next
TURNS_PER_DEGREE = 8  # the points at which turning points are looked for
LEAST_TURNS_GRID = 201
NODE_SHIFT = fmpq(1, 256)  # of the distance to a neighbour: how far a node may move, to be a short fraction
NODE_CLEARANCE = fmpq(1, 64)  # of the swing: how far the value at a node stays from 0 and 1
ERROR_RATIO = fmpq(2, 3)  # between the errors that are tried for a degree
ERROR_TRIES = 12
LEAST_RETRY = fmpq(1, 16)  # the least error that is tried in place of one beyond the limits
LEVEL_SHARE = fmpq(1, 3)  # of a gap in the domain
BERNSTEIN_SHARE, CORRECTION_SHARE = fmpq(1, 2), fmpq(1, 20)  # of the error; the interpolant has the rest
ZERO, ONE = fmpq(0), fmpq(1)


class Stage(NamedTuple):
    polynomial: fmpq_poly
    draft: Draft[Claim]
    """Its properties, in a claim that names it."""
    note: str


def _is_inside(p: fmpq_poly, name: str) -> list[Draft[Claim]]:
    """p has the class's values at 0 and 1, and is strictly between 0 and 1 in between."""
    ends = [prove_values(p, [ZERO], ZERO), prove_values(p, [ONE], value_at_one(PROBABILITY_CLASSES[name]))]
    return [*ends, prove_strict_range(p, [UNIT], ZERO, ONE)]


def _below(distance: Draft[DistanceClaim], error: fmpq) -> bool:
    return distance.claim.upper < error


def _extension(target: Target, on: Sequence[Stretch], name: str, x: fmpq) -> fmpq:
    """The target, cut off at 0 and 1, and joined across the gaps and to the class's end values.

    A join stays level beside the domain, since Bernstein's polynomials converge slowly at a sharp kink.
    """
    if x in (0, 1):
        return x * value_at_one(PROBABILITY_CLASSES[name])
    for interval in on:
        if interval.holds(x):
            nearby = (x + side * BESIDE for side in (0, -1, 1))
            value = next(filter(None, map(target.at, filter(interval.holds, nearby))), [ZERO])[0]
            return max(ZERO, min(ONE, value))
    ends = {end for interval in on for end in interval.finite_ends}
    a, b = max(m for m in ends | {ZERO} if m < x), min(m for m in ends | {ONE} if m > x)
    level = (b - a) * LEVEL_SHARE / len(ends & {a, b})
    start = a + level if a in ends else a
    stop = b - level if b in ends else b
    t = max(ZERO, min(ONE, (x - start) / (stop - start)))
    return _extension(target, on, name, a) * (1 - t) + _extension(target, on, name, b) * t


def smoothing_step(name: str, target: Target, on: Sequence[Stretch], error: fmpq) -> Stage:
    """Lemmas 2.4, 2.7 and 2.12: B_n f with rounded samples, for about the least n that is within the error."""
    unit = power_of_two(min(magnitude(error), 0) - SAMPLE_BITS)
    n = 1 if name == "P" else 2
    while n <= MAX_BERNSTEIN_DEGREE:
        progress(f"Bernstein's polynomial of degree {n}")
        samples = [round_to(_extension(target, on, name, fmpq(k, n)), unit) for k in range(n + 1)]
        if not any(samples):  # the paper's small multiple of x(1 - x)
            samples[1:-1] = [unit] * (n - 1)
        p = to_polynomial(samples, "bernstein")
        distance = DistanceSearch(exact_curve(p), target, on)
        seen = max(distance.taken(x) for interval in on for x in sample(interval, *GLANCE))
        if seen < error and _below(enclosure := distance.enclose(STEP_DIGITS), error):
            draft = enclosure.also(*_is_inside(p, name)).about(listed(samples, "bernstein"))
            return Stage(
                p, draft, f"Bernstein's polynomial p of degree {n}, within {exact_text(enclosure.claim.upper)} of f"
            )
        n = max(n + 1, int((n * min(max(seen / error, LEAST_GROWTH), fmpq(2))).floor()))
    raise UndecidedError(f"Bernstein's polynomial needs a degree above {MAX_BERNSTEIN_DEGREE} for that error")


def _nodes(p: fmpq_poly, series: Callable[[Floats], Floats], swing: fmpq) -> list[tuple[fmpq, fmpq]]:
    """0, 1 and the turning points of p that matter: those with a swing of this much to either side."""
    grid = chebyshev_points(UNIT, TURNS_PER_DEGREE * p.degree() + LEAST_TURNS_GRID)
    values = series(np.array([float(x) for x in grid])).tolist()
    turning = [(x, y) for x, u, y, v in zip(grid[1:], values, values[1:], values[2:]) if (y > u) != (v > y)]
    points = [(ZERO, ZERO), *((x, from_float(y)) for x, y in turning), (ONE, p(ONE))]
    while len(points) > (3 if p(1) == 0 else 2):
        k = min(range(len(points) - 1), key=lambda k: abs(points[k + 1][1] - points[k][1]))
        if abs(points[k + 1][1] - points[k][1]) >= swing:
            break
        del points[max(k, 1) : min(k + 2, len(points) - 1)]
    clearance = min(swing, ONE) * NODE_CLEARANCE
    kept = [points[0]]
    for (x, y), (after, v) in pairwise(points[1:]):
        if (y > kept[-1][1]) != (v > y):
            reach = min(x - kept[-1][0], after - x) * NODE_SHIFT
            x = simplest_between(x - reach, x + reach)
            kept.append((x, min(max(round_down(p(x), DIGITS), clearance), 1 - clearance)))
    return [*kept, points[-1]]


def interpolation_step(name: str, p: fmpq_poly, error: fmpq, limit: int = MAX_DEGREE) -> Stage:
    """Lemmas 2.8 and 2.13. Since q's distance from p is proved directly, only p's turning points need be nodes."""
    series = Chebyshev([float(c) for c in to_coefficients(p, "shifted-chebyshev")], domain=[0, 1])
    nodes = _nodes(p, series, error / 2)
    points = [(-ONE, -ONE), *nodes, (fmpq(2), fmpq(2 if name == "P" else -1))]
    aim = Target(listed(to_coefficients(p, "shifted-chebyshev"), "shifted-chebyshev"), "p")
    band = Band(UNIT, series, float(min(error, ONE)))
    for degree in degrees_from(len(points) - 1, limit):
        if (found := interpolate_at_degree(points, degree, band)) is None:
            continue
        q, shape = found
        if _below(distance := DistanceSearch(exact_curve(q), aim, [UNIT]).enclose(STEP_DIGITS), error):
            right = (ONE, None) if name == "P" else (None, ZERO)
            outside = [prove_strict_range(q, [Stretch(-ONE, ZERO)], None, ZERO)]
            outside.append(prove_strict_range(q, [Stretch(ONE, fmpq(2))], *right))
            draft = distance.also(*_is_inside(q, name), *outside, shape).about(in_powers(q))
            gap = exact_text(distance.claim.upper)
            note = f"q of degree {q.degree()}, monotone between {len(nodes)} nodes in [0, 1], within {gap} of p"
            return Stage(q, draft, note)
    raise UndecidedError(f"the monotone interpolant needs a degree above {limit} for that error")


def correction(alpha: int, beta: int) -> fmpq_poly:
    return X ** (2 * alpha + 1) * (1 - X) ** beta


def correction_peak(alpha: int, beta: int) -> fmpq:
    return correction(alpha, beta)(fmpq(2 * alpha + 1, 2 * alpha + 1 + beta))


def prove_correction(alpha: int, beta: int) -> Draft[Claim]:
    """(a), (b) and (c) of Lemma 2.6."""
    r = correction(alpha, beta)
    left, right = Stretch(None, ZERO), Stretch(ONE, None)
    beyond = (None, ZERO) if beta % 2 else (ZERO, None)
    peak = correction_peak(alpha, beta)
    return prove_values(r, [ZERO, ONE], ZERO).also(
        prove_strict_range(r, [UNIT], ZERO, power_of_two(-min(2 * alpha + 1, beta))),
        prove_strict_range(r, [left], None, ZERO),
        prove_strict_range(r, [right], *beyond),
        prove_strict_range(r.derivative(), [left], ZERO, None).of_derivative(),
        prove_strict_range(r.derivative(), [right], *beyond).of_derivative(),
        decide_range(r, [UNIT], None, peak),
        prove_values(r, [fmpq(2 * alpha + 1, 2 * alpha + 1 + beta)], peak),
    )


def correction_step(name: str, q: fmpq_poly, error: fmpq) -> tuple[Stage, Draft[Claim], tuple[int, int]]:
    """Small α and β with r below the error on [0, 1] and q + r strictly in the class; and the claim that it is."""
    progress("choosing the correction")
    probes = [x for region in (Stretch(None, -ONE), UNIT, Stretch(fmpq(2), None)) for x in sample(region, *PROBES)]
    values = {x: q(x) for x in probes}

    def exponents(k: int) -> tuple[int, int]:
        return k, 2 * k if name == "P" else 2 * k - 1

    def may_do(alpha: int, beta: int) -> bool:
        fits = (
            allowed_values(PROBABILITY_CLASSES[name], x).holds(y + x ** (2 * alpha + 1) * (1 - x) ** beta)
            for x, y in values.items()
        )
        return correction_peak(alpha, beta) < error and all(fits)

    while True:
        most = next((2**e for e in range(MAX_EXPONENT.bit_length()) if may_do(*exponents(2**e))), None)
        if most is None:
            raise UndecidedError(f"the correction needs exponents above {MAX_EXPONENT}")
        k = 1 + bisect_left(range(1, most), True, key=lambda k: may_do(*exponents(k)))
        alpha, beta = exponents(k)
        while beta > 2 and may_do(alpha, beta - 2):
            beta -= 2
        while alpha > 1 and may_do(alpha - 1, beta):
            alpha -= 1
        membership = decide_membership(q + correction(alpha, beta), PROBABILITY_CLASSES[f"{name}-strict"])
        if membership.holds:
            r = correction(alpha, beta)
            peak = short_text(correction_peak(alpha, beta), STEP_DIGITS)
            note = f"r = x^{2 * alpha + 1} (1 - x)^{beta}, at most {peak} on [0, 1]"
            return Stage(r, prove_correction(alpha, beta).about(in_powers(r)), note), membership, (alpha, beta)
        if (x := membership.witness) is None or x in values:
            error = correction_peak(alpha, beta)  # it only touches; any smaller correction will not
        else:
            values[x] = q(x)


def _for_error(
    name: str, target: Target, on: Sequence[Stretch], error: fmpq, floor: fmpq, limit: int = MAX_DEGREE
) -> Approximation:
    room = min(error - floor, ONE)
    if room <= 0:
        raise UndecidedError("the paper's construction needs an error above the one that cannot be beaten")
    if name == "Q":
        u = X * (1 - X) * room
        if _below(distance := DistanceSearch(exact_curve(u), target, on).enclose(DIGITS), error / 2):
            notes = {"steps": "f is 0, or near enough: as in Theorem 2.14, a multiple of x(1 - x) does without them"}
            return Approximation(u, decide_membership(u, Q_STRICT), distance, notes=notes, is_minimax=False)
    first = smoothing_step(name, target, on, floor + room * BERNSTEIN_SHARE)
    assert isinstance(first.draft.claim, DistanceClaim)
    left = min(error - first.draft.claim.upper, ONE) - room * CORRECTION_SHARE
    second = interpolation_step(name, first.polynomial, left, limit)
    third, membership, _ = correction_step(name, second.polynomial, room * CORRECTION_SHARE)
    u = second.polynomial + third.polynomial
    distance = DistanceSearch(exact_curve(u), target, on).enclose(DIGITS)
    return Approximation(u, membership, distance, None, [first.draft, second.draft, third.draft], is_minimax=False)


def by_the_paper(
    name: str, target: Target, on: Sequence[Stretch], degree: int | None, error: fmpq | None, floor: fmpq
) -> Approximation:
    """For an error that is beyond the limits: the result for a larger one that is not.

    For a degree: the best that fits among the errors 1, 2/3, 4/9, ... above the floor.
    """
    while error is not None:
        try:
            return _for_error(name, target, on, error, floor)
        except UndecidedError:
            if error - floor >= 1:
                raise
            error = floor + max(2 * (error - floor), LEAST_RETRY)
    degree = present(degree)
    best = None
    for k in range(ERROR_TRIES):
        try:
            found = _for_error(name, target, on, floor + ERROR_RATIO**k, floor, min(degree, MAX_DEGREE))
        except UndecidedError:
            break
        if found.polynomial.degree() > degree:
            break
        best = min(found, best or found, key=lambda a: a.distance.claim.upper)
    if best is None:
        minimax = argument("method", "minimax")
        raise UndecidedError(f"the paper's construction needs a degree above {degree}; {minimax} takes any")
    return best
