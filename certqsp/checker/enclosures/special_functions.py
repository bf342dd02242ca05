"""The derivatives of sinc and of the Bessel functions of whole order, on a ball.

Arb's own balls grow fast with the width of the argument, so each is taken at the centre and widened by a bound on the
slope. By their integrals over a period, every derivative of J_n(z) is at most exp |Im z| in size, and of I_n(z) at
most exp |Re z|. Those of sinc(x), the integral of cos(tx) over 0 <= t <= 1, are at most 1 for a real x.
"""

from flint import acb, arb, ctx

from certqsp.checker.core.budget import FUNCTION, GCD, spend

DOUBLINGS = 6  # a heuristic: of the precision, where Arb's series cancel


def bessel(name: str, n: int, z: acb) -> acb:
    centre = z.mid()
    function, growth = (centre.bessel_j, z.imag) if name == "besselj" else (centre.bessel_i, z.real)
    slope = growth.abs_upper().exp()
    reach = arb(0, (slope * z.rad()).abs_upper())
    for doubling in range(DOUBLINGS):  # each ball holds the value; the first narrow one is taken
        bits = (ctx.prec + 32) << doubling
        spend(4 * FUNCTION, bits)
        terms = abs(centre).min(abs(n) + bits)  # about as many as Arb's series take
        spend(GCD * int(float(terms.upper())), bits, 0)
        with ctx.workprec(bits):
            at_centre = function(n)
        if at_centre.rad() < slope * arb((1, -ctx.prec)):
            break
    return at_centre + acb(reach, reach)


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


def sinc_derivatives(x: arb, count: int) -> list[arb]:
    """By x f^(k) + k f^(k-1) = sin^(k) x, with more bits for its divisions by x. Near 0 that is the centre."""
    centre = x.mid()
    if abs(centre) < arb((1, -ctx.prec)):
        return [arb((1, 0, -1, 0)[k % 4]) / (k + 1) + arb(0, x.abs_upper()) for k in range(count)]
    mantissa, exponent = centre.man_exp()
    bits = ctx.prec + count * (count.bit_length() + max(0, 1 - int(exponent) - mantissa.bit_length()))
    spend(FUNCTION + 2 * count, bits)
    with ctx.workprec(bits):
        sin, cos = centre.sin_cos()
        derivatives = [sin / centre]
        for k in range(1, count):
            derivatives.append(((sin, cos, -sin, -cos)[k % 4] - k * derivatives[-1]) / centre)
    return [derivative + arb(0, x.rad()) for derivative in derivatives]
