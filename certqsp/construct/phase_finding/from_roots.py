"""Symmetric phases to any precision, from the roots of 1 - p^2. This serves polynomials that touch 1 exactly.

With z = e^(2iθ) and x = cos θ, 1 - p^2 is a polynomial in y = (z + 1/z)/2. Each of its roots y gives a root z of the
complement a, and a square factor goes into a whole. See `bounded` for a, b and the half of a list.
"""

from collections.abc import Iterator

from flint import acb, arb, arb_poly, ctx, fmpq_poly

from certqsp.algebra.bases import X, chebyshev_series, to_polynomial
from certqsp.algebra.roots import find_roots, refine, split_square
from certqsp.checker.core.polynomial import Chebyshev
from certqsp.model.conversions import from_checker
from certqsp.numerics.balls import Balls
from certqsp.numerics.nonlinear_fourier import precise_inverse_transform
from certqsp.processes import progress

# Heuristics: the caller measures each list.
ATTEMPTS = 6
GUARD_BITS = 96


def b_of(p: Chebyshev) -> Balls:
    """At the working precision."""
    denominator = arb(2 * int(p.denominator))
    return [acb((int(c) / denominator).mid()) for c in p.laurent()[::2]]


def strip_half(b: Balls, a: Balls) -> list[arb]:
    """Layer stripping as far as the middle, at the working precision."""
    progress(f"taking off {len(b) - 1} steps")
    count = (len(b) + 1) // 2
    return [term.real.atan().mid() for term in precise_inverse_transform(b[:count], a[:count])]


def from_roots(p: Chebyshev, accuracy: int, most_roots: int) -> Iterator[list[arb]]:
    """Halves from ever higher precision, above that many bits. p is bounded, of one parity, and not constant.

    There are none if more than `most_roots` roots would have to be found.
    """
    gap = 1 - p * p
    in_y = to_polynomial([from_checker(gap[k]) for k in range(0, gap.degree + 1, 2)], "chebyshev")
    square, rest = split_square(in_y)
    if rest.degree() > most_roots:
        return
    exact_factor = _in_z(square)
    for end in (1, -1):
        if rest(end) == 0:
            rest //= X - end
            exact_factor *= X - end
    progress(f"finding {rest.degree()} roots")
    roots = find_roots(rest.numer())
    bits = accuracy + GUARD_BITS
    for _ in range(ATTEMPTS):
        progress(f"completing the polynomial to {bits} bits")
        points = refine(rest.numer(), roots, bits)
        with ctx.workprec(bits + 2 * p.degree + exact_factor.numer().height_bits()):
            a = _product([arb_poly(exact_factor), *map(_outer_factor, points)]).coeffs()
        with ctx.workprec(bits):
            b = b_of(p)
            half = strip_half(b, _normalised(a, b))
        yield half
        bits *= 2


def _in_z(g: fmpq_poly) -> fmpq_poly:
    """2 z^n g((z + 1/z)/2), for g of degree n."""
    c = chebyshev_series(g).coeffs()
    return fmpq_poly([*c[:0:-1], 2 * c[0], *c[1:]])


def _outer_factor(y: acb) -> arb_poly:
    """1 - z/r, for the r outside the disc with r + 1/r = 2y; times its conjugate, unless y is real."""
    root = (y - 1).sqrt() * (y + 1).sqrt()
    inverse = (1 / (y + root)).mid()
    if y.imag.is_zero():
        return arb_poly([1, -inverse.real])
    return arb_poly([1, -2 * inverse.real, inverse.real**2 + inverse.imag**2])


def _product(factors: list[arb_poly]) -> arb_poly:
    """Alternate factors go together, which keeps the roots of each part spread out and its coefficients small."""
    if len(factors) == 1:
        return factors[0]
    return _product(factors[::2]) * _product(factors[1::2])


def _normalised(a: list[arb], b: Balls) -> Balls:
    """The multiple of a with a(0) > 0 for which |a|^2 + |b|^2 has the mean 1."""
    wanted = 1 - sum((c.real**2 for c in b), arb(0))
    scale = (wanted / sum((c.mid() ** 2 for c in a), arb(0))).sqrt() * a[0].mid().sgn()
    return [acb((c.mid() * scale).mid()) for c in a]
