"""Bounds on the unit circle for h - f, where h = z^-shift p is a Laurent polynomial and f is a complex formula."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import isqrt

from flint import acb, acb_poly, arb, ctx
from gmpy2 import mpq

from certqsp.checker.core.budget import FUNCTION, OVERHEAD, afford, limit, spend
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.enclosures.balls import ball, ends
from certqsp.checker.enclosures.complex_values import complex_value
from certqsp.checker.language.formulas import Tree

BALL_WORDS = 4  # a complex ball takes about so many times the memory of one number
MAX_SPLITS = 200
ANNULUS_BITS = 64  # a heuristic: the boxes are far wider than any rounding


@contextmanager
def working(bits: int, balls: int) -> Iterator[None]:
    afford(balls * BALL_WORDS * (bits + OVERHEAD) // 2)
    with ctx.workprec(bits):
        yield


def coefficient_balls(real: Powers, imaginary: Powers) -> list[acb]:
    length = max(real.degree, imaginary.degree, 0) + 1

    def balls(part: Powers) -> list[arb]:
        denominator = arb(int(part.denominator))
        return [arb(int(c)) / denominator for c in part.numerators] + [arb(0)] * (length - 1 - part.degree)

    return list(map(acb, balls(real), balls(imaginary)))


class Gap:
    """h - f, at the working precision."""

    def __init__(self, real: Powers, imaginary: Powers, shift: int, tree: Tree) -> None:
        self.tree = tree
        self.shift = shift
        self.coefficients = coefficient_balls(real, imaginary)
        # Each complex product can cost a ball half a bit, so the sum goes by blocks of about the root of its length.
        self.stride = isqrt(len(self.coefficients)) + 1
        starts = range(0, len(self.coefficients), self.stride)
        self.blocks = [acb_poly(self.coefficients[k : k + self.stride]) for k in starts]
        self.slope = sum((abs(c) * abs(k - shift) for k, c in enumerate(self.coefficients)), arb(0))
        """At least |dh/dθ|."""

    def _h(self, z: acb) -> acb:
        spend(4 * len(self.coefficients) + 4 * FUNCTION, ctx.prec)
        return acb_poly([block(z) for block in self.blocks])(z**self.stride) * z ** (-self.shift)

    def at(self, re: mpq, im: mpq) -> arb:
        z = acb(ball(re), ball(im))
        return abs(self._h(z) - complex_value(self.tree, z))

    def on_arc(self, index: int, depth: int) -> arb:
        """Its upper end bounds |h - f| on one of the 2^depth equal arcs, counted from z = 1."""
        half_width = arb((1, -depth))  # in units of π
        centre = half_width * (2 * index + 1)
        f = complex_value(self.tree, acb(centre + arb(0, half_width)).exp_pi_i())
        return abs(self._h(acb(centre).exp_pi_i()) - f) + self.slope * half_width * arb.pi()

    def less_series(self, series: Sequence[acb]) -> dict[int, acb]:
        """By power, the coefficients of h less those of `laurent_interpolant`."""
        terms = {k - len(series) // 2: -c for k, c in enumerate(series)}
        for k, c in enumerate(self.coefficients):
            terms[k - self.shift] = terms.get(k - self.shift, 0) + c
        return terms


def annulus_bound(tree: Tree, width: mpq, rows: int, columns: int) -> arb:
    """At least |f| for |log |z|| <= width. It is finite only if f is analytic there."""
    spend(2 * FUNCTION * rows * columns, ANNULUS_BITS)
    greatest = arb(0)
    with ctx.workprec(ANNULUS_BITS):
        half_height = ball(width) / rows
        half_angle = arb.pi() / columns
        for row in range(rows):
            radius = ((2 * row + 1 - rows + arb(0, 1)) * half_height).exp()
            for column in range(columns):
                z = radius * acb(0, (2 * column + 1 + arb(0, 1)) * half_angle).exp()
                f = complex_value(tree, z, analytic=True)
                if not f.is_finite():
                    return arb.nan()
                greatest = greatest.max(f.abs_upper()).abs_upper()
    return greatest


def aliasing(greatest: arb, width: mpq, samples: int) -> arb:
    """By Cauchy's estimate |c_k| <= greatest e^(-width |k|). Each c_k outside the window is missed and misplaced."""
    return 4 * greatest * (-ball(width) * samples / 2).exp() / -(-ball(width)).expm1()


def laurent_interpolant(tree: Tree, samples: int) -> list[acb]:
    """The coefficients of z^(-N/2) to z^(N/2 - 1) in the Laurent polynomial that equals f at the N-th roots of 1."""
    spend(samples * (FUNCTION + 4 * samples.bit_length()), ctx.prec)
    values = [complex_value(tree, (acb(2 * j) / samples).exp_pi_i()) for j in range(samples)]
    transform = [c / samples for c in acb.dft(values)]
    return transform[samples // 2 :] + transform[: samples // 2]


def remainder(terms: dict[int, acb], start: int, real: Powers, imaginary: Powers) -> arb:
    """The sum of the sizes of the coefficients that are left when z^start times the polynomial is taken away."""
    left = dict(terms)
    for k, c in enumerate(coefficient_balls(real, imaginary), start):
        left[k] = left.get(k, 0) - c
    return sum(map(abs, left.values()), arb(0))


def check_arcs(gap: Gap, upper: mpq, tree: str) -> None:
    """Each letter is about the next arc: "s" halves it, and "." accepts it."""
    waiting = [(0, 0)]
    for letter in tree:
        require(waiting, "arcs", "the tree is too long")
        index, depth = waiting.pop()
        if letter == "s":
            limit(depth < MAX_SPLITS, "the tree is too deep")
            waiting += [(2 * index + 1, depth + 1), (2 * index, depth + 1)]
        else:
            require(letter == ".", "arcs", "the tree has a letter out of place")
            require(ends(gap.on_arc(index, depth))[1] <= upper, "arcs", "an arc may pass the bound")
    require(not waiting, "arcs", "the tree leaves an arc out")
