"""The roots of a square-free real polynomial: separated first, then refined to any precision."""

import math
from collections.abc import Sequence
from typing import NamedTuple, cast

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz_poly
from flint.utils.flint_exceptions import DomainError

from certqsp.algebra.rationals import magnitude
from certqsp.errors import UndecidedError

# All of these are heuristics: whoever needs certainty calls `enclose`, or has the checker confirm the outcome.
SMALL = 600  # degree times coefficient bits, up to which FLINT's own root finder is the quicker one
LEAST_HEIGHT = 30  # coefficients of fewer bits cost no less
SEPARATION_BITS = 34  # a root is separated when its error is this far below its gap
REFINED_BITS = 40  # and a refined one is at least this far below
HOPED_BITS = 80  # the first step of Newton's method is planned for a root that has this many
GUARD_BITS = 32
FIRST_BITS = 64  # for FLINT's root finder, doubled until the roots are apart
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
    bits = FIRST_BITS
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
    newton = _Newton(f)
    return [newton.refine(root, bits) for root in roots]


class _Newton:
    """Each step doubles a root's correct bits, and works at no more precision than they need.

    Bits are counted down from the root's gap.
    """

    def __init__(self, f: fmpz_poly) -> None:
        self.f = f
        self.derivative = f.derivative()
        self.spare = f.degree().bit_length() + 4  # a step leaves an error of about degree step^2 / gap
        self.cancelled = 64 + f.degree()  # the bits lost in a value: a first guess, and then as in the last one

    def refine(self, root: Root, bits: int) -> acb:
        z = root.point
        gap = magnitude(root.gap)
        wanted = max(gap + bits - max(magnitude(z.abs_upper()), 0), REFINED_BITS)
        known = HOPED_BITS
        for _ in range(MAX_NEWTON_STEPS):
            aim = wanted
            while aim > 2 * known - self.spare:
                aim = (aim + self.spare + 1) // 2
            step = self._step(z, gap, aim, min(known, aim))
            if step is None:
                continue
            with ctx.workprec(aim + GUARD_BITS + max(0, magnitude(z.abs_upper()) - gap)):
                z = (z - step).mid()
            known = min(aim, 2 * (gap - magnitude(step.abs_upper())) - self.spare)
            if known >= wanted:
                return z
            known = max(known, HOPED_BITS)
        raise UndecidedError("Newton's method did not settle on the roots")

    def _step(self, z: acb, gap: int, aim: int, known: int) -> acb | None:
        """f/f' to `aim` bits, for a point that has about `known`; None if the precision had to be raised."""
        precision = self.cancelled + aim + GUARD_BITS
        with ctx.workprec(precision - known + self.spare):
            slope = self.derivative(z)
        with ctx.workprec(precision):
            step = self.f(z) / slope
            if not step.is_finite():
                self.cancelled = 2 * self.cancelled + GUARD_BITS
                return None
            surplus = gap - aim - magnitude(step.rad())
        if surplus < 0:
            self.cancelled -= surplus
            return None
        self.cancelled = max(0, self.cancelled - max(0, min(surplus - GUARD_BITS, aim)))
        return step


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
    order = next(k for k in range(g.length()) if g[k])  # of the root at 0
    rest = g.numer().right_shift(order)
    content = rest.content() if rest.leading_coefficient() > 0 else -rest.content()
    h, f = _split_primitive(rest // content)
    return fmpq_poly(h.left_shift(order // 2)), fmpq_poly(f.left_shift(order % 2) * content, g.denom())


def _split_primitive(g: fmpz_poly) -> tuple[fmpz_poly, fmpz_poly]:
    """The same, for a primitive g with a positive leading term."""
    one = fmpz_poly([1])
    simple_roots = [end for end in (1, -1) if g(end) == 0 and g.derivative()(end) != 0]
    ends = math.prod((fmpz_poly([-end, 1]) for end in simple_roots), start=one)
    try:
        root = (g // ends).sqrt()  # many times quicker than a gcd, where it exists
    except DomainError:
        _, factors = g.factor_squarefree()
        h = math.prod((factor ** (multiplicity // 2) for factor, multiplicity in factors), start=one)
        return h, math.prod((factor for factor, multiplicity in factors if multiplicity % 2), start=one)
    return root, ends


def radical(g: fmpq_poly) -> fmpz_poly:
    """The primitive square-free polynomial with the roots of g, for g that is not zero."""
    return math.prod((factor for factor, _ in g.numer().factor_squarefree()[1]), start=fmpz_poly([1]))
