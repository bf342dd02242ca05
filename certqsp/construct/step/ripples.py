"""The family R_l of Lemma 3.3: symmetric polynomials of degree 4l + 1 with double zeros at a_1 < ... < a_l."""

import math
from collections.abc import Sequence
from itertools import pairwise

from flint import fmpq, fmpq_poly

from certqsp.algebra.bases import X
from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import midpoint, simplest_between
from certqsp.algebra.roots import real_roots
from certqsp.checker.language.classes import P
from certqsp.construct.step.step_function import HALF
from certqsp.model.claims import Claim
from certqsp.model.draft import SYMMETRY, Draft
from certqsp.model.evidence import Counterexample
from certqsp.prove.membership import decide_membership
from certqsp.prove.ranges import prove_strict_range, prove_values

ZERO = fmpq(0)
# Heuristics.
PLACE_BITS = 64
SHRINKAGE = 16  # of the stretch about a peak, at each try
MARKS = (-4, -2, 1, 3)  # the ends of the three stretches lie between k and k + 1 reaches from a peak


def _zero_factor(zeros: Sequence[fmpq]) -> fmpq_poly:
    return math.prod((X - a for a in zeros), start=fmpq_poly([1]))


def ripple_polynomial(zeros: Sequence[fmpq]) -> fmpq_poly:
    """p = A K with A = x prod (x - a_i)^2; p(x) + p(1 - x) = 1 is then Bézout's identity for A(x) and A(1 - x)."""
    forced = X * _zero_factor(zeros) ** 2
    return forced * forced.xgcd(forced(1 - X))[1]


def bays(zeros: Sequence[fmpq]) -> list[Stretch]:
    """The intervals between neighbouring zeros, each of which holds one peak."""
    return [Stretch(a, b) for a, b in pairwise([ZERO, *zeros])]


def peak_places(p: fmpq_poly, zeros: Sequence[fmpq], bits: int) -> list[fmpq]:
    known = _zero_factor(zeros)
    return [midpoint(x) for x in real_roots((p.derivative() / (known * known(1 - X))).numer(), bits)[: len(zeros)]]


def prove_properties(p: fmpq_poly, zeros: Sequence[fmpq]) -> Draft[Claim]:
    """(i) to (iv) of Lemma 3.3.

    Three overlapping stretches cover each bay, with p' > 0, then p'' < 0, then p' < 0. So p' has one zero in it.
    The stretches for x <= 0 and up to 1/2 run on past those points, so as to have them inside.
    """
    slope = p.derivative()
    places = peak_places(p, zeros, PLACE_BITS)
    share = fmpq(1, SHRINKAGE)  # of the room beside a peak; it shrinks until p is concave there
    while True:
        reaches = [share * min(x - a, b - x) for x, (a, b) in zip(places, pairwise([ZERO, *zeros]))]
        marks = [[simplest_between(x + k * r, x + (k + 1) * r) for k in MARKS] for x, r in zip(places, reaches)]
        try:
            bending = prove_strict_range(slope.derivative(), [Stretch(m[0], m[3]) for m in marks], None, ZERO)
            break
        except Counterexample:
            share /= SHRINKAGE
    rising = [Stretch(a, b) for a, b in zip([None, *zeros], [*(m[1] for m in marks), 1 - zeros[-1]])]
    falling = [Stretch(m[2], a) for m, a in zip(marks, zeros)]
    return SYMMETRY.also(
        prove_values(p, [ZERO, *zeros], ZERO),
        prove_values(slope, zeros, ZERO).of_derivative(),
        prove_strict_range(slope, rising, ZERO, None).of_derivative(),
        bending.of_derivative(2),
        prove_strict_range(slope, falling, None, ZERO).of_derivative(),
        prove_strict_range(p, [Stretch(None, ZERO)], None, ZERO),
        prove_strict_range(p, [*bays(zeros), Stretch(zeros[-1], 1 - zeros[-1])], ZERO, None),
    )


def zeros_of_a_member(count: int) -> tuple[list[fmpq], Draft[Claim]]:
    """Lemma 3.4: evenly spaced zeros, drawn towards 0 until the peaks are below 1."""
    last = fmpq(1, 4)
    while True:
        zeros = [last * k / count for k in range(1, count + 1)]
        if (draft := decide_membership(ripple_polynomial(zeros), P)).holds:
            return zeros, draft
        last /= 2


def peak_bounds(zeros: Sequence[fmpq], exponent: int) -> list[tuple[fmpq, fmpq]]:
    """The bounds of Lemma 3.6. The paper prints the exponent 4l - 1 where its proof gives 4l + 1."""
    n = 4 * len(zeros)
    room = HALF - zeros[-1]
    widths = [b - a for a, b in pairwise([ZERO, *zeros])]
    lower = [w**exponent / (4 * (n + 1) * math.comb(n, 2 * i + 1) * room) for i, w in enumerate(widths)]
    return [(low, 2**n * w / room ** (n + 1)) for low, w in zip(lower, widths)]
