"""|p|^2 + |q|^2 - 1 on the unit circle, which is z^-n times a polynomial."""

from gmpy2 import lcm, mpq, mpz

from certqsp.checker.core.polynomial import Powers
from certqsp.checker.kernel.theorem import rule
from certqsp.checker.language.domains import ZERO, Region
from certqsp.checker.language.judgements import Near
from certqsp.checker.language.terms import ExactPolynomial, Modulus, SquaredNorm, distance
from certqsp.checker.series.spectral_factor import cas_terms, in_units


@rule
def defect(norm: SquaredNorm, bits: int | None) -> Near:
    """With the coefficients cut to so many binary places, or with none lost.

    Cutting moves p by less than `slack`, and so |p|^2 by at most slack (2 |p| + slack).
    """
    parts = [*norm.of.in_powers(), *norm.complement.in_powers()]
    length = max(0, *(part.degree for part in parts)) + 1
    if bits is None:
        unit = lcm(*(part.denominator for part in parts))
        a, b, c, d = (in_units(part * mpq(unit), 0, length) for part in parts)
        slack = ZERO
    else:
        unit = mpz(1) << bits
        a, b, c, d = (in_units(part, bits, length) for part in parts)
        slack = mpq(2 * length, unit)
    terms = cas_terms((a, b), (c, d))
    terms[length - 1] -= unit * unit
    pairs = list(zip(terms, reversed(terms)))
    real = Powers((u + v for u, v in pairs), 2 * unit * unit)
    imaginary = Powers((u - v for u, v in pairs), 2 * unit * unit)
    size = mpq(sum(map(abs, [*a, *b, *c, *d])), unit)
    gap = distance(norm, ExactPolynomial(Powers.of([1])))
    return Near(gap, Modulus(ExactPolynomial(real, imaginary)), 2 * slack * (size + slack), Region.CIRCLE)
