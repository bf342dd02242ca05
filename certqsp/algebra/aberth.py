"""All the complex roots of a square-free polynomial, by Aberth's method on a secular equation.

With distinct nodes z_j, the roots of f are those of 1 + sum w_j / (x - z_j), where
w_j = f(z_j) / (lead prod (z_j - z_k)). Only the values f(z_j) need high precision. The equation is solved in
doubles for the offsets x - z_j, its solutions become the next nodes, and each such round gains up
to 50 bits, however close together the roots are.

O. Aberth, "Iteration methods for finding all zeros of a polynomial simultaneously", Math. Comp. 27 (1973).
D. A. Bini and L. Robol, "Solving secular and polynomial equations: a multiprecision algorithm", J. Comput. Appl.
Math. 272 (2014).
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from flint import acb, arb, ctx, fmpq_poly, fmpz_poly
from numpy.typing import NDArray

from certqsp.algebra.bases import chebyshev_series
from certqsp.algebra.rationals import magnitude

Complexes: TypeAlias = NDArray[np.complex128]
Integers: TypeAlias = NDArray[np.int64]

# All of these are heuristics. A search that they cut short falls back on FLINT's root finder.
VALUE_BITS = 55  # of each f(z_j): a double's, and two to spare
NOISE = 2.0**-48  # the relative rounding error of a sum in doubles
MAX_ABERTH_STEPS = 60  # in one round
MAX_WEIGHT_EXPONENT = 400  # so that a product of two weights is still a double
FACTORS = 512  # mantissas multiplied at a time, so that their product does not underflow
BLOCK = 2**15  # matrix entries handled at a time, to stay in the cache
ISOLATED = 2.0**-34  # an error this small beside the distance to the next root ends the search
LEAST_BITS = 64  # a precision of one limb; a lower one is no quicker
NODE_BITS = 128  # of a node, beyond its scale: two doubles' worth
WEIGHT_BITS = 80  # of what is then rounded to a double
LEAST_RAISE = 128  # bits, by which a precision that was too low goes up
RING_OFFSET = 0.3  # in steps along a ring: it breaks the symmetry about the real axis
RING_TWIST = 0.382  # the golden section, which keeps the rings out of step
COLLINEAR = 1e-9  # a corner of the Newton polygon that is this flat is rounding noise
MOST_CANCELLED = 2.0**-50  # a difference of pairs of doubles that is smaller, beside its terms, has too few bits
SAFE_SIZES = (1e-280, 1e280)  # well within the range of doubles
SAFE_EXPONENTS = (-2000, 1000)  # a lower power of 2 is 0 anyway, and a higher one might overflow


def separate(f: fmpz_poly, frames: Sequence[fmpq_poly]) -> list[tuple[acb, arb]] | None:
    """Each root, approximately, with about its distance to the nearest other; None if the search stalls."""
    nodes = _starting_points(f, frames)
    bits = LEAST_BITS + f.degree()  # a first guess: cancellation costs about a bit a degree
    max_rounds = 200 + f.degree() + f.height_bits() // 4  # long coefficients allow tight clusters
    values = [acb(0)] * len(nodes)
    moving = list(range(len(nodes)))
    with np.errstate(all="ignore"):
        for _ in range(max_rounds):
            bits = _evaluate(f, nodes, values, moving, bits)
            nearness, scales, weights = _equation(f, nodes, values)
            if not np.isfinite(weights).all():
                return None
            unsettled = np.abs(weights) > ISOLATED
            moving = np.flatnonzero(unsettled).tolist()
            if not moving:
                return [(z, arb((1, exponent))) for z, exponent in zip(nodes, scales)]
            offsets = _solve(nearness, weights, unsettled)
            for i in moving:
                with ctx.workprec(NODE_BITS + max(0, _size(nodes[i]) - scales[i])):
                    nodes[i] = (nodes[i] + acb(complex(offsets[i])) * arb((1, scales[i]))).mid()
    return None


def _starting_points(f: fmpz_poly, frames: Sequence[fmpq_poly]) -> list[acb]:
    """Points on ellipses about the image of [-1, 1], sized by the Newton polygon of the Chebyshev coefficients.

    The frame is the one in which f is most like a Chebyshev polynomial, whose roots lie along that image.
    """
    n = f.degree()
    choices = [(chebyshev_series(fmpq_poly(f)(frame)).numer(), frame) for frame in frames]
    series, frame = min(choices, key=lambda choice: choice[0].height_bits() - choice[0][n].bit_length())
    points = []
    with ctx.workprec(LEAST_BITS + max(0, magnitude(frame[0]) - magnitude(frame[1]))):
        for first, last, stretch in rings(series):
            count = last - first
            angles = (2 * math.pi * (k + RING_OFFSET + RING_TWIST * first) / count for k in range(count))
            points += [(acb(stretch, angle).cosh() * frame[1] + frame[0]).mid() for angle in angles]
    return points


def rings(series: fmpz_poly) -> list[tuple[int, int, float]]:
    """The edges of a Chebyshev series' Newton polygon: ends i and j, and the s with j - i roots near cosh(s + it)."""
    sizes = [(k, math.log(int(abs(c)))) for k, c in enumerate(series.coeffs()) if c]
    hull = [(0, max(size for _, size in sizes))]
    for k, size in sizes:
        while len(hull) > 1:
            (i, u), (j, v) = hull[-2:]
            if (v - u) * (k - i) > (size - u) * (j - i) + COLLINEAR:
                break
            hull.pop()
        if k:
            hull.append((k, size))
    return [(i, j, max((u - v) / (j - i), 1 / series.degree())) for (i, u), (j, v) in pairwise(hull)]


def _evaluate(f: fmpz_poly, nodes: list[acb], values: list[acb], wanted: list[int], bits: int) -> int:
    """Put f at the wanted nodes into `values`, to VALUE_BITS. Returns the precision to start from next time."""
    start = bits
    needs = []
    while wanted:
        with ctx.workprec(bits):
            found = [f(nodes[i]) for i in wanted]
        short = []
        for i, value in zip(wanted, found):
            values[i] = value
            accuracy = value.rel_accuracy_bits()
            if accuracy < VALUE_BITS and not value.is_zero():
                short.append(i)
            else:
                needs.append(max(LEAST_BITS, bits - accuracy + VALUE_BITS))
        wanted = short
        bits += max(LEAST_RAISE, bits // 4, bits - start)
    return int(sorted(needs)[len(needs) * 7 // 8]) + VALUE_BITS  # enough for most nodes, a round nearer their roots


def _equation(f: fmpz_poly, nodes: list[acb], values: list[acb]) -> tuple[Complexes, list[int], Complexes]:
    """The matrix s_i / (z_i - z_j), the exponents of the scales s_i, and the w_i / s_i.

    The scale of a node is a power of two just below its distance from the nearest other. In these terms nothing
    has a size of its own, so the range of doubles is no limit.
    """
    n = len(nodes)
    nearness = np.empty((n, n), dtype=complex)
    scales = np.empty(n, dtype=np.int64)
    with ctx.workprec(WEIGHT_BITS):
        mantissas, exponents = split([value / f[n] for value in values])
        for rows, block, powers in _differences(nodes):
            exponents[rows] -= powers.sum(axis=1)
            for start in range(0, n, FACTORS):
                mantissas[rows], power = normalise(mantissas[rows] / block[:, start : start + FACTORS].prod(axis=1))
                exponents[rows] += power
            powers[np.arange(len(rows)), rows] = 2**40  # a node is not its own neighbour
            scales[rows] = powers.min(axis=1) - 1
            nearness[rows] = scale(1 / block, scales[rows, None] - powers)
    return nearness, scales.tolist(), scale(mantissas, np.minimum(exponents - scales, MAX_WEIGHT_EXPONENT))


def _solve(nearness: Complexes, weights: Complexes, unsettled: NDArray[np.bool_]) -> Complexes:
    """Aberth steps on F_i(d) = w_i + d (1 + sum over j != i of w_j / (z_i - z_j + d)), in units of s_i."""
    offsets = np.zeros_like(weights)
    transposed = np.ascontiguousarray(nearness.T)
    for _ in range(MAX_ABERTH_STEPS):
        for rows in blocks(np.flatnonzero(unsettled), len(weights)):
            d = offsets[rows]
            near = nearness[rows]
            back = transposed[rows]
            stretch = 1 + near * d[:, None]
            shrink = np.reciprocal(stretch)
            pull = near * shrink
            push = near / (stretch + back * offsets)
            terms = back * shrink * weights
            total = 1 - terms.sum(axis=1)
            value = weights[rows] + d * total
            slope = total + d * np.einsum("ij,ij->i", terms, pull)
            step = 1 / (slope / value + (pull - push).sum(axis=1))
            bulk = np.abs(d) * (1 + np.abs(terms.view(float)).sum(axis=1)) + np.abs(weights[rows])
            moves = np.isfinite(step) & (np.abs(value) > NOISE * bulk)
            offsets[rows] = np.where(moves, d - step, d)
            unsettled[rows] = moves & (np.abs(step) > NOISE * np.abs(d))
    return offsets


def _differences(nodes: list[acb]) -> Iterator[tuple[Integers, Complexes, Integers]]:
    """For each block of rows, the mantissas and exponents of z_i - z_j, with 1 on the diagonal."""
    smallest, largest = SAFE_SIZES
    leading = np.array([complex(z) for z in nodes])
    trailing = np.array([complex(z - acb(complex(v))) for z, v in zip(nodes, leading)])
    for rows in blocks(np.arange(len(nodes)), len(nodes)):
        rough = (leading[rows, None] - leading) + (trailing[rows, None] - trailing)
        sizes = np.abs(rough)
        # A pair of doubles is enough, unless the difference cancels most of it or is near the end of their range.
        accurate = (sizes > MOST_CANCELLED * np.abs(leading) + smallest) & (sizes < largest)
        diagonal = (np.arange(len(rows)), rows)
        accurate[diagonal] = True
        block, powers = normalise(rough)
        i, j = np.nonzero(~accurate)
        block[i, j], powers[i, j] = split([nodes[a] - nodes[b] for a, b in zip(rows[i], j)])
        block[diagonal] = 1
        powers[diagonal] = 0
        yield rows, block, powers


def blocks(rows: Integers, width: int) -> list[Integers]:
    count = max(1, BLOCK // width)
    return [rows[start : start + count] for start in range(0, len(rows), count)]


def _size(z: acb) -> int:
    return magnitude(z.abs_upper())


def split(numbers: list[acb]) -> tuple[Complexes, Integers]:
    """Mantissas between 1/2 and 1 in size, and binary exponents."""
    exponents = [0 if z.is_zero() else _size(z) for z in numbers]
    mantissas, powers = normalise(np.array([complex(z * arb((1, -e))) for z, e in zip(numbers, exponents)], complex))
    return mantissas, powers + np.array(exponents, dtype=np.int64)


def normalise(numbers: Complexes) -> tuple[Complexes, Integers]:
    powers = np.frexp(np.abs(numbers))[1].astype(np.int64)
    return scale(numbers, -powers), powers


def scale(numbers: Complexes, exponents: Integers) -> Complexes:
    return numbers * np.ldexp(1.0, np.clip(exponents, *SAFE_EXPONENTS).astype(np.int32))
