"""The Chebyshev interpolant of a real formula, with its error on [-1, 1] from a bound on a Bernstein ellipse."""

from functools import lru_cache

from flint import acb, arb, ctx
from gmpy2 import mpq, mpz

from certqsp.checker.core.budget import FUNCTION, limit, spend
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import Chebyshev
from certqsp.checker.enclosures.balls import ball, ends, value
from certqsp.checker.enclosures.circle import ANNULUS_BITS, aliasing, working
from certqsp.checker.enclosures.complex_values import complex_value
from certqsp.checker.language.formulas import COMPLEX, Tree

CONTINUED = {"+", "*", *COMPLEX.operands} - {"abs", "conj"}
GUARD_BITS = 64


def continuation(tree: Tree) -> Tree:
    """The formula in z. Where no step touches a cut, it is the real formula, if the constants of that are defined."""
    if not isinstance(tree, tuple):
        return "z" if isinstance(tree, str) and tree == "x" else tree
    require(tree[0] in CONTINUED, "interpolant", f"{tree[0]} is not analytic")
    first, *others = map(continuation, tree[1:])
    return (tree[0], first, *others)


def ellipse_bound(tree: Tree, width: mpq, columns: int) -> arb:
    """At least |f(cos θ)| for |Im θ| <= width. It is finite only if f is analytic there."""
    in_z = continuation(tree)
    spend(4 * FUNCTION * columns, ANNULUS_BITS)
    greatest = arb(0)
    with ctx.workprec(ANNULUS_BITS):
        for column in range(columns):
            angle = acb((2 * column + 1 + arb(0, 1)) * arb.pi() / (2 * columns), arb(0, 1) * ball(width))
            f = complex_value(in_z, angle.cos(), analytic=True)
            if not f.is_finite():
                return arb.nan()
            greatest = greatest.max(f.abs_upper()).abs_upper()
    return greatest


@lru_cache(maxsize=1)
def interpolant(tree: Tree, width: mpq, columns: int, degree: int, bits: int) -> tuple[Chebyshev, mpq]:
    """The polynomial that equals f at each cos(πj/degree), in units of 2^-bits; and a bound on its distance from f."""
    greatest = ellipse_bound(tree, width, columns)
    require(greatest.is_finite(), "interpolant", "the target may not be analytic on the ellipse")
    with working(bits + GUARD_BITS, 4 * degree):
        spend(degree * (FUNCTION + 8 * degree.bit_length()), ctx.prec)
        values = [value(tree, (arb(j) / degree).cos_pi()) for j in range(degree + 1)]
        require(all(f.is_finite() for f in values), "interpolant", "the target may be undefined")
        unit = arb((1, -bits))
        factor = 1 / (degree * unit)
        terms = [c.real * factor for c in acb.dft(values + values[-2:0:-1])[: degree + 1]]
        terms[0] /= 2
        terms[-1] /= 2
        rounding = sum(map(arb.rad, terms), arb(degree + 1)) * unit
        _, radius = ends(rounding + aliasing(greatest, width, 2 * degree))
        return Chebyshev(map(_rounded_down, terms), mpz(1) << bits), radius


def _rounded_down(term: arb) -> mpz:
    mantissa, exponent = map(int, term.mid().man_exp())
    if exponent < 0:
        return mpz(mantissa >> -exponent)
    limit(exponent <= ctx.prec, "a value is too large")
    return mpz(mantissa << exponent)
