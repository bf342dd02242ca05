"""Four families of members of P (odd degree) or Q (even degree), each hard for a root counter in its own way."""

import math
import random

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

X = fmpq_poly([0, 1])
HIGH_DEGREE = 150  # from which the families take narrower transitions
EXCHANGE_ROUNDS = 30
NEWTON_STEPS = 3
POINT_BITS = 64  # a point of the reference needs no more, and a short one is quick to multiply by
LEVELLED = 1e-25  # the relative spread of the ripples that ends the exchange


def bernstein(degree: int) -> fmpq_poly:
    """The Bernstein step, for a degree that is 1 mod 4. It has roots of high multiplicity at 0 and 1."""
    slope = (X - X * X) ** (degree // 2)
    step = slope.integral()
    return step / step(1)


def fixedpoint(degree: int) -> fmpq_poly:
    """Fixed-point search, 1 - T(√(1 - x)/γ)² / T(1/γ)² for the Chebyshev polynomial T of odd degree. It touches 1."""
    gamma = 1 - fmpq(1, 64 if degree < HIGH_DEGREE else 4096)
    # 2 T(√u)² = 1 + T(2u - 1)
    doubled = 1 + fmpq_poly(fmpz_poly.chebyshev_t(degree))
    failure = doubled(2 * (1 - X) / gamma**2 - 1)
    return 1 - failure / failure(0)


def ripple(degree: int) -> fmpq_poly:
    """The optimal step, for a degree that is 1 mod 4, pulled just inside P and rounded. Its roots are nearly double."""
    gap = fmpq(1, 20 if degree < HIGH_DEGREE else 100)
    with ctx.workprec(4 * degree + 200):
        best, error = _nearest_to_one(degree, arb(2 * gap))
        places = 60 - int(math.log2(float(error)))
        sign = fmpq_poly([_round_down(c / (1 + error), places) for c in best.coeffs()])
        sign *= 1 - _round_down(error / 2**20, places)
    sign += X * (1 - sign(1))
    return (sign(2 * X - 1) + 1) / 2


def _round_down(value: arb, places: int) -> fmpq:
    unit = fmpz(2) ** places
    return fmpq((value * unit).mid().floor().unique_fmpz(), unit)


def _nearest_to_one(degree: int, start: arb) -> tuple[arb_poly, arb]:
    """The odd polynomial nearest to 1 on [start, 1], and its distance, by the Remez exchange."""
    last = degree // 2 + 1
    squares = [start**2 + (1 - start**2) * arb.sin_pi_fmpq(fmpq(k, 2 * last)) ** 2 for k in range(last + 1)]
    reference = [_short(square.sqrt()) for square in squares]
    for _ in range(EXCHANGE_ROUNDS):
        odd, error = _levelled(reference)
        first = odd.derivative()
        second = first.derivative()
        extrema = reference[1:-1]
        for _ in range(NEWTON_STEPS):
            slopes = first.evaluate(extrema, "iter")
            bends = second.evaluate(extrema, "iter")
            extrema = [_short(y - slope / bend) for y, slope, bend in zip(extrema, slopes, bends)]
        if all(abs(value - 1) < error + error * LEVELLED for value in odd.evaluate(extrema, "iter")):
            return odd, error
        reference[1:-1] = extrema
    raise ArithmeticError("the ripples did not level out")


def _short(y: arb) -> arb:
    with ctx.workprec(POINT_BITS):
        return (+y).mid()


def _levelled(reference: list[arb]) -> tuple[arb_poly, arb]:
    """The y h(y²) that is 1 - E, 1 + E, 1 - E, ... on the reference, and E, which makes h a degree lower."""
    squares = [(y * y).mid() for y in reference]
    signs = [(-1) ** k for k in range(len(reference))]
    weights = []
    for k, y in enumerate(reference):
        others = squares[:k] + squares[k + 1 :]
        weights.append((1 / math.prod((squares[k] - other for other in others), start=y)).mid())
    error = (sum(weights) / sum(sign * weight for sign, weight in zip(signs, weights))).mid()
    heights = [((1 - sign * error) / y).mid() for sign, y in zip(signs, reference)]
    h = arb_poly.interpolate(squares[:-1], heights[:-1], "newton")
    coefficients = [arb(0)] * (2 * h.length())
    coefficients[1::2] = [c.mid() for c in h.coeffs()]
    return arb_poly(coefficients), error


def pulses(degree: int) -> fmpq_poly:
    """A random sequence with rational phase factors. Outside [0, 1] its roots are exponentially near the real line.

    The two amplitudes are polynomials in x, times √x or √(1 - x), which are left out until the end. A phase factor is
    (u + iv)/|u + iv|, and its modulus is left out too.
    """
    rng = random.Random(degree)
    stay = [fmpq_poly([1]), fmpq_poly([])]  # the real part and the imaginary part
    flip = [fmpq_poly([]), fmpq_poly([])]
    squared_moduli = 1
    for step in range(degree):
        for part in (0, 1):
            a, b = stay[part], flip[part]
            if step % 2 == 0:
                stay[part] = a - X * b
                flip[part] = a + (1 - X) * b
            else:
                stay[part] = (1 - X) * a - X * b
                flip[part] = a + b
        u = rng.randint(1, 7)
        v = rng.choice([-1, 1]) * rng.randint(1, 7)
        stay = _rotated(stay, u, v)
        flip = _rotated(flip, u, -v)
        squared_moduli *= u * u + v * v
    left_out = X if degree % 2 else X * (1 - X)
    return left_out * (flip[0] ** 2 + flip[1] ** 2) / squared_moduli


def _rotated(amplitude: list[fmpq_poly], u: int, v: int) -> list[fmpq_poly]:
    real, imaginary = amplitude
    return [u * real - v * imaginary, v * real + u * imaginary]


FAMILIES = {"bernstein": bernstein, "fixedpoint": fixedpoint, "ripple": ripple, "pulses": pulses}
