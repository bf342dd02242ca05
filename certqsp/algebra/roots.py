"""The roots of a square-free real polynomial: separated first, then refined to any precision."""

import math
from collections.abc import Sequence
from typing import NamedTuple, cast

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz_poly

from certqsp.algebra.rationals import magnitude
from certqsp.errors import UndecidedError

# All of these are heuristics: whoever needs certainty calls `enclose`, or has the checker confirm the outcome.
SMALL = 600  # degree times coefficient bits, up to which FLINT's own root finder is the quicker one
LEAST_HEIGHT = 30  # coefficients of fewer bits cost no less
SEPARATION_BITS = 34  # a root is separated when its error is this far below its gap
REFINED_BITS = 40  # and a refined one is at least this far below
FEW_ROOTS = 16  # for more, a sample shows what precision they all need
MAX_NEWTON_STEPS = 100


class Root(NamedTuple):
    """A real root, or the upper one of a conjugate pair. The error is far below the gap."""

    point: acb
    gap: arb
    """About the distance to the nearest other root."""

    @property
    def is_real(self) -> bool:
        return bool(self.point.imag.is_zero())


def find_roots(f: fmpz_poly, likely: Sequence[tuple[fmpq, fmpq]] = ()) -> list[Root]:
    """The roots in the closed upper half-plane, from left to right.

    The search is quickest if most of them lie along [-1, 1], or along one of the likely intervals.
    """
    found = None
    if f.degree() > 1 and f.degree() * max(f.height_bits(), LEAST_HEIGHT) > SMALL:
        from certqsp.algebra.aberth import separate

        intervals = dict.fromkeys([(fmpq(-1), fmpq(1)), *likely])
        found = separate(f, [fmpq_poly([a + b, b - a]) / 2 for a, b in intervals])
    roots = []
    for z, gap in found or _separate_with_flint(f):
        if abs(z.imag) * 8 < gap:  # otherwise its conjugate would be a nearer root than the nearest
            roots.append(Root(acb(z.real), gap))
        elif z.imag > 0:
            roots.append(Root(z, gap))
    return sorted(roots, key=lambda root: root.point.real)


def _separate_with_flint(f: fmpz_poly) -> list[tuple[acb, arb]]:
    bits = 64
    while True:
        with ctx.workprec(bits):
            # python-flint's stub leaves out the multiplicity that comes with each root.
            balls = [z for z, _ in cast(list[tuple[acb, int]], f.complex_roots())]
            points = [z.mid() for z in balls]
            gaps = [
                min((abs(z - w).mid() for j, w in enumerate(points) if j != i), default=arb(1))
                for i, z in enumerate(points)
            ]
            if all(z.rad() * 2**SEPARATION_BITS < gap for z, gap in zip(balls, gaps)):
                return list(zip(points, gaps))
        bits *= 2


def refine(f: fmpz_poly, roots: Sequence[Root], bits: int) -> list[acb]:
    """Newton's method from each root, to about `bits` bits beside the larger of 1 and its size.

    The results are also good to REFINED_BITS beside their gaps.
    """
    precision = 128 + f.degree() + bits  # a first guess: cancellation costs about a bit a degree
    if len(roots) > FEW_ROOTS:
        sample = [*roots[:: len(roots) // 4], roots[-1]]
        _, precision = _newton(f, sample, bits, precision)
    return _newton(f, roots, bits, precision)[0]


def _newton(f: fmpz_poly, roots: Sequence[Root], bits: int, precision: int) -> tuple[list[acb], int]:
    """The refined points, and the working precision that they took."""
    spare = f.degree().bit_length() + 4  # a step leaves an error of about degree step^2 / gap
    slope = f.derivative()
    points = [root.point for root in roots]
    goals = [min(max(magnitude(abs(z)), 0) - bits, magnitude(gap) - REFINED_BITS) for z, gap in roots]
    wanted = list(range(len(roots)))
    for _ in range(MAX_NEWTON_STEPS):
        if not wanted:
            return points, precision
        with ctx.workprec(precision):
            where = [points[i] for i in wanted]
            values = acb_poly(f).evaluate(where, "iter")
            slopes = acb_poly(slope).evaluate(where, "iter")
            lacking = 0
            unfinished = []
            for i, value, derivative in zip(wanted, values, slopes):
                step = value / derivative
                noise = magnitude(step.rad()) - goals[i] if step.is_finite() else precision // 2
                lacking = max(lacking, noise)
                if noise <= 0 or step.rel_accuracy_bits() > 8:
                    points[i] = (points[i] - step).mid()
                if noise > 0 or 2 * magnitude(abs(step)) - magnitude(roots[i].gap) + spare > goals[i]:
                    unfinished.append(i)
        wanted = unfinished
        if lacking:
            precision += lacking + 32  # with guard bits
    raise UndecidedError("Newton's method did not settle on the roots")


def enclose(f: fmpz_poly, points: Sequence[acb]) -> list[acb]:
    """About each point a ball that holds a root, since one lies within n |f/f'|. Uses the working precision."""
    values, slopes = (acb_poly(g).evaluate(points, "iter") for g in (f, f.derivative()))
    spreads = (arb(0, (value / slope * f.degree()).abs_upper()) for value, slope in zip(values, slopes))
    return [z + acb(spread, spread) for z, spread in zip(points, spreads)]


def real_roots(f: fmpz_poly, bits: int, likely: Sequence[tuple[fmpq, fmpq]] = ()) -> list[arb]:
    """The real roots, approximately, in increasing order."""
    return [z.real for z in refine(f, [root for root in find_roots(f, likely) if root.is_real], bits)]


def split_square(g: fmpq_poly) -> tuple[fmpq_poly, fmpq_poly]:
    """The primitive h and the square-free f with g = h^2 f, for g that is not zero."""
    h = fmpz_poly([1])
    for factor, multiplicity in g.numer().factor_squarefree()[1]:
        h *= factor ** (multiplicity // 2)
    f = g if h == 1 else fmpq_poly(g.numer() / (h * h), g.denom())
    return fmpq_poly(h), f


def radical(g: fmpq_poly) -> fmpz_poly:
    """The primitive square-free polynomial with the roots of g, for g that is not zero."""
    return math.prod((factor for factor, _ in g.numer().factor_squarefree()[1]), start=fmpz_poly([1]))
