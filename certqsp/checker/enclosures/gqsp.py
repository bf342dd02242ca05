"""The rotations of a generalised QSP sequence, as integers."""

from flint import acb, arb, ctx
from gmpy2 import mpz

from certqsp.checker.core.budget import FUNCTION, spend
from certqsp.checker.core.fields import require
from certqsp.checker.enclosures.balls import value
from certqsp.checker.enclosures.phases import MAX_ANGLE
from certqsp.checker.language.terms import GqspEntry

GUARD_BITS = 96  # enough for a sum of 2^19 angles of the greatest size, and for the rounding of each addition

Column = tuple[mpz, mpz, mpz, mpz]


def columns(entry: GqspEntry, bits: int) -> list[Column]:
    """For each rotation, the real and imaginary parts of a and b in units of 2^-bits, each within 2.

    R(θ, φ, λ) is g [[a, -b*], [b, a*]] with g = i e^(i(φ + λ)/2). Only the first column of the first rotation enters
    the top left entry, so that column takes up every g.
    """
    spend(3 * FUNCTION * len(entry.angles[0]), bits)
    with ctx.workprec(bits + GUARD_BITS):
        pi = arb.pi()
        given = [[value(angle) for angle in angles] for angles in entry.angles]
        is_moderate = all(abs(angle) < MAX_ANGLE for angles in given for angle in angles)
        require(is_moderate, "angles", "an angle is undefined or too large")
        theta, phi, lam = (entry.unit.to_radians(angles, pi) for angles in given)
        theta, phi, lam = entry.convention.to_motlagh_wiebe(theta, phi, lam, pi)
        unit = arb((1, bits))
        common = sum(phi + lam, pi * len(phi)) / 2  # the argument of the product of every g
        found = []
        for k in range(len(theta)):
            turn = (lam[k] - pi) / 2
            if k == 0:
                turn += common
            sin, cos = theta[k].sin_cos()
            a = acb(0, turn + phi[k] / 2).exp() * (cos * unit)
            b = acb(0, turn - phi[k] / 2).exp() * (sin * unit)
            found.append((_integer(a.real), _integer(a.imag), _integer(b.real), _integer(b.imag)))
        return found


def _integer(number: arb) -> mpz:
    require(number.rad() < 1, "angles", "a rotation is not accurate enough")
    mantissa, exponent = map(int, number.mid().floor().man_exp())
    return mpz(mantissa) << exponent
