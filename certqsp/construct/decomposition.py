"""Lemmas 1.4 and 1.5: a member of P or Q as sums of two squares, with ball coefficients."""

from itertools import combinations
from typing import NamedTuple

from flint import arb, arb_poly, ctx, fmpq_poly

from certqsp.algebra.bases import X
from certqsp.algebra.roots import enclose, find_roots, refine, split_square
from certqsp.checker.language.classes import PROBABILITY_CLASSES
from certqsp.errors import UndecidedError
from certqsp.prove.membership import halves
from certqsp.prove.signs.sums_of_squares import two_squares

# Heuristics: the radii are checked at the end.
GUARD_BITS = 32
BITS_PER_DEGREE = 3  # on [0, 1] the coefficients can be 5.8^n times the values
ATTEMPTS = 8  # each at twice the accuracy


class Decomposition(NamedTuple):
    """Balls about the coefficients of four real polynomials.

    For P they are odd, p(x) = c(√x)² + d(√x)² and p(x) = 1 - a(√(1-x))² - b(√(1-x))².
    For Q they are even, p(x) = x(1-x)(c(√x)² + d(√x)²) and p(x) = 1 - a(√x)² - b(√x)².

    Attributes
    ----------
    a, b, c, d : flint.arb_poly

    Examples
    --------
    >>> lemmas.decompose("x^3").a.degree()
    3
    """

    a: arb_poly
    b: arb_poly
    c: arb_poly
    d: arb_poly


def decompose_member(p: fmpq_poly, name: str, bits: int) -> Decomposition:
    """The decomposition of a member, every radius below 2^-bits."""
    below, above = halves(p, PROBABILITY_CLASSES[name])
    odd = name.startswith("P")
    parts = (*as_two_squares(above(1 - X) if odd else above, bits), *as_two_squares(below, bits))
    spread = ([value for c in part.coeffs() for value in ((0, c) if odd else (c, 0))] for part in parts)
    return Decomposition(*map(arb_poly, spread))


def as_two_squares(g: fmpq_poly, bits: int) -> tuple[arb_poly, arb_poly]:
    """Enclosures of s and t with g = s² + t², for g >= 0 on the whole line; every radius below 2^-bits."""
    if g == 0:
        return arb_poly([]), arb_poly([])
    square, f = split_square(g)
    framed = f((X + 1) / 2)
    n = f.degree()
    roots = find_roots(framed.numer())
    accuracy = (
        bits + BITS_PER_DEGREE * g.degree() + max(g.numer().height_bits() - g.denom().bit_length(), 0) // 2 + GUARD_BITS
    )
    for _ in range(ATTEMPTS):
        points = refine(framed.numer(), roots, accuracy)
        with ctx.workprec(2 * accuracy + 2 * n):
            balls = enclose(framed.numer(), points)
            apart = all(z.imag > 0 for z in balls) and not any(z.overlaps(w) for z, w in combinations(balls, 2))
            if apart and 2 * len(balls) == n:  # then each ball holds one root, and no root is left out
                s, t = (part * arb_poly(square) for part in two_squares(f, [(z + 1) / 2 for z in balls], 0))
                if all(c.rad() < arb((1, -bits)) for c in s.coeffs() + t.coeffs()):
                    return s, t
        accuracy *= 2
    raise UndecidedError("the roots could not be enclosed tightly enough")
