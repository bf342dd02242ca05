"""Evidence by sums of squares: f = A^2 + m B^2 + margin W + (a remainder below the margin).

The factor m is 1 on the whole line, 1 + y on a half-line and 1 - y^2 on an interval. Forms A^2 + m B^2 are
closed under products, so A and B come from the real quadratic factors of f - margin W. That they exist is the
theorem of Markov and Lukács, the real counterpart of that of Fejér and Riesz.
"""

from collections.abc import Sequence

from flint import acb, arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from certqsp.algebra.bases import X, chebyshev_series, to_polynomial
from certqsp.algebra.rationals import magnitude, nearest_integer, power_of_two
from certqsp.algebra.roots import Root, refine
from certqsp.errors import UndecidedError
from certqsp.model.claims import Json
from certqsp.model.evidence import texts

FACTORS = (("1", fmpq_poly([1])), ("1+y", 1 + X), ("1-y^2", 1 - X * X))  # by the number of finite ends

# Heuristics: the remainder is compared with the margin at the end.
GUARD_BITS = 6  # of the squares' coefficients
SPARE_BITS = 16  # of the roots, beyond those
ATTEMPTS = 5
SLOPE_BITS = 64  # the first precision for the slopes at the roots, with two more bits for each degree
MARGIN_BITS = 10  # by which the margin is below one that would move a root by its gap

Form = tuple[arb_poly, arb_poly]


def squares_evidence(f: fmpq_poly, roots: list[Root], finite_ends: int) -> Json:
    """Evidence that f(y) > 0, given its roots, none of which is in the domain."""
    n = f.degree()
    name, factor = FACTORS[finite_ends]
    envelope = fmpq_poly([1]) if finite_ends == 2 else fmpq_poly(fmpz_poly.chebyshev_t(n)) + 2
    if n == 0:
        return {"rule": "sos", "squares": [], "margin": str(f[0] / envelope[0])}
    roots = [_keep_outside(root, finite_ends) for root in roots]
    margin = _margin(f, envelope, roots)
    lowered = f - envelope * margin
    size = magnitude(sum_of_sizes(chebyshev_series(f)))
    bits = size - magnitude(margin) + n.bit_length() + GUARD_BITS
    spare = 2 * n.bit_length() + SPARE_BITS
    for _ in range(ATTEMPTS):
        points = refine(lowered.numer(), roots, bits + spare)
        places = bits - size // 2
        with ctx.workprec(bits + 3 * n + 2 * spare):
            form = two_squares(lowered, points, finite_ends)
            a, b = (chebyshev_integers(part.coeffs(), places) for part in form)
        weight = power_of_two(-2 * places)
        s, t = (to_polynomial([fmpq(c) for c in part], "chebyshev") for part in (a, b))
        remainder = lowered - (s * s + factor * t * t) * weight
        if sum_of_sizes(chebyshev_series(remainder)) < margin:
            squares = [
                {"weight": str(weight), "factor": label, "root": texts(part)}
                for label, part in (("1", a), (name, b))
                if part
            ]
            return {"rule": "sos", "squares": squares, "margin": str(margin)}
        bits += spare // 2
        spare *= 4
    raise UndecidedError("the roots were not accurate enough for a sum of squares")


def two_squares(f: fmpq_poly, points: Sequence[acb], finite_ends: int) -> Form:
    """A and B with f = A^2 + m B^2, from the roots of f in the closed upper half-plane."""
    lead = abs(f.leading_coefficient())
    factor = arb_poly(FACTORS[finite_ends][1])
    forms: list[Form] = [(arb_poly([arb(lead).sqrt()]), arb_poly([]))]
    forms += [_pair(z, finite_ends) for z in points if not z.imag.is_zero()]
    reals = [z.real for z in points if z.imag.is_zero()]
    if finite_ends == 1:
        forms += [(arb_poly([(-1 - r).sqrt()]), arb_poly([1])) for r in reals]
    else:
        lines = [arb_poly([-r, 1] if r < 0 else [r, -1]) for r in reals] + [arb_poly([1])]
        forms += [_on_interval(u * v) for u, v in zip(lines[::2], lines[1::2])]
    while len(forms) > 1:  # factors from far apart go together, which keeps the products well scaled
        half = (len(forms) + 1) // 2
        products = [(a * c - factor * b * d, a * d + b * c) for (a, b), (c, d) in zip(forms, forms[half:])]
        forms = products + forms[len(products) : half]
    return forms[0]


def _pair(z: acb, finite_ends: int) -> Form:
    """The form of |y - z|^2."""
    if finite_ends == 0:
        return arb_poly([-z.real, 1]), arb_poly([z.imag])
    if finite_ends == 1:
        return arb_poly([1 - abs(z + 1), 1]), arb_poly([2 * (z + 1).sqrt().imag])
    return _on_interval(arb_poly([z.real * z.real + z.imag * z.imag, -2 * z.real, 1]))


def _on_interval(q: arb_poly) -> Form:
    """For q of degree at most 2, A is the line through -sqrt(q) at -1 and sqrt(q) at 1."""
    right, left = _root(q(1)), _root(q(-1))
    slope = (right + left) / 2
    return arb_poly([(right - left) / 2, slope]), arb_poly([_root(slope * slope - q[2])])


def _root(square: arb) -> arb:
    return abs(square.mid()).sqrt()


def _keep_outside(root: Root, finite_ends: int) -> Root:
    """A real root must not move into the domain."""
    if not (root.is_real and finite_ends):
        return root
    y = root.point.real
    return Root(root.point, min(root.gap, abs(y - 1 if y > 0 else y + 1).mid()))


def _margin(f: fmpq_poly, envelope: fmpq_poly, roots: list[Root]) -> fmpq:
    """A power of two so small that f - margin W has the roots of f, but for a small part of their gaps."""
    points = [root.point for root in roots]
    derivative = f.numer().derivative()
    bits = SLOPE_BITS + 2 * f.degree()
    while True:
        with ctx.workprec(bits):
            slopes = [derivative(z) / f.denom() for z in points]
        if all(slope.rel_accuracy_bits() > 4 for slope in slopes):
            break
        bits += bits // 2
    exponents = [magnitude(f.leading_coefficient()) - envelope.degree() + 1] if envelope.degree() else []
    for (z, gap), slope in zip(roots, slopes):
        far = (abs(z - 1) + abs(z + 1)) / 2
        height = 2 + (far + abs((far * far - 1).mid()).sqrt()) ** envelope.degree()
        exponents.append(magnitude(abs(slope) * gap / height))
    return power_of_two(min(exponents) - f.degree().bit_length() - MARGIN_BITS)


def sum_of_sizes(series: fmpq_poly) -> fmpq:
    return fmpq(sum(map(abs, series.numer().coeffs())), series.denom())


def chebyshev_integers(powers: Sequence[arb], places: int) -> list[fmpz]:
    """The Chebyshev coefficients of 2^places p, rounded, from the coefficients of p in powers."""
    guard = len(powers).bit_length() + 4
    series = chebyshev_series(fmpq_poly([nearest_integer(c, places + guard) for c in powers]))
    unit = series.denom() << guard
    half = unit >> 1
    return fmpz_poly([(c + half) // unit for c in series.numer().coeffs()]).coeffs()
