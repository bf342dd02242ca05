"""The derivatives of sinc and of the Bessel functions of whole order, on a ball.

Arb's own balls grow fast with the width of the argument, so each is taken at the centre and widened by a bound on the
slope. By their integrals over a period, every derivative of J_n(z) is at most exp |Im z| in size, and of I_n(z) at
most exp |Re z|. Those of sinc(x), the integral of cos(tx) over 0 <= t <= 1, are at most 1 for a real x.
"""

from collections.abc import Callable
from functools import partial

from flint import acb, arb, ctx

from certqsp.checker.core.budget import FUNCTION, spend

DOUBLINGS = 6  # a heuristic: of the precision, where Arb's series cancel


def bessel(name: str, n: int, z: acb) -> acb:
    centre = z.mid()
    function, growth = (centre.bessel_j, z.imag) if name == "besselj" else (centre.bessel_i, z.real)
    slope = growth.abs_upper().exp()
    reach = arb(0, (slope * z.rad()).abs_upper())
    return _sharp(partial(function, n), slope) + acb(reach, reach)


def bessel_derivatives(name: str, n: int, x: arb, count: int) -> list[arb]:
    """By 2 J_n' = J_(n-1) - J_(n+1) and 2 I_n' = I_(n-1) + I_(n+1)."""
    sign = -1 if name == "besselj" else 1
    spend(count * count, ctx.prec)
    row = [bessel(name, order, acb(x)).real for order in range(n - count + 1, n + count)]
    derivatives = []
    while row:
        derivatives.append(row[len(row) // 2])
        row = [(below + sign * above) / 2 for below, above in zip(row, row[2:])]
    return derivatives


def sinc_derivative(k: int, x: arb) -> arb:
    """The real part of the integral of (it)^k exp(itx), which is i^k 1F1(k + 1; k + 2; ix) / (k + 1)."""
    kummer = _sharp(partial(acb(0, x.mid()).hypgeom_1f1, k + 1, k + 2), arb(1))
    return (acb(0, 1) ** k * kummer).real / (k + 1) + arb(0, x.rad())


def _sharp(compute: Callable[[], acb], size: arb) -> acb:
    """A ball that holds the value at any precision, and is narrow beside `size` if one of those tried suffices."""
    for doubling in range(DOUBLINGS):
        bits = (ctx.prec + 32) << doubling
        spend(4 * FUNCTION, bits)
        with ctx.workprec(bits):
            found = compute()
        if found.rad() < size * arb((1, -ctx.prec)):
            break
    return found
