"""Symmetric phases to any precision, from the roots of 1 - p^2. This serves polynomials that touch 1 exactly.

With z = e^(2iθ) and x = cos θ, 1 - p^2 is a polynomial in y = (z + 1/z)/2. Each of its roots y gives a root z of the
complement a, and a square factor goes into a whole. See `bounded` for a, b and the half of a list.
"""

from collections.abc import Iterator

from flint import acb, arb, arb_poly, ctx, fmpq_poly
from gmpy2 import mpz

from certqsp.algebra.bases import X, chebyshev_series, to_polynomial
from certqsp.algebra.rationals import nearest_integer
from certqsp.algebra.roots import find_roots, refine, split_square
from certqsp.construct.phase_finding.fixed_point import b_of, strip_half
from certqsp.model.bridge import Chebyshev
from certqsp.model.conversions import from_checker
from certqsp.processes import progress

# Heuristics: the caller measures each list.
ATTEMPTS = 6
GUARD_BITS = 96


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
        b = b_of(p, bits)
        points = refine(rest.numer(), roots, bits)
        with ctx.workprec(bits + 2 * p.degree + exact_factor.numer().height_bits()):
            a = _normalised(_product([arb_poly(exact_factor), *map(_outer_factor, points)]).coeffs(), b, bits)
        yield strip_half(b, a, bits)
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


def _normalised(a: list[arb], b: list[mpz], bits: int) -> list[mpz]:
    """The multiple of a with a(0) > 0 for which |a|^2 + |b|^2 has the mean 1. Like b, it is in units of 2^-bits."""
    wanted = (1 << (2 * bits)) - int(sum(c * c for c in b))
    scale = (wanted / sum((c.mid() ** 2 for c in a), arb(0))).sqrt() * a[0].mid().sgn()
    return [mpz(int(nearest_integer(c * scale))) for c in a]
