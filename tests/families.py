"""Polynomials whose class is known from how they are made."""

import random
from fractions import Fraction
from math import comb

from flint import fmpq, fmpq_poly, fmpz_poly

X = fmpq_poly([0, 1])


def value(p, x):
    """p(x) in Python's own fractions, from a FLINT polynomial or a list of coefficients."""
    total = Fraction(0)
    for c in reversed(p.coeffs() if isinstance(p, fmpq_poly) else p):
        total = total * x + Fraction(int(c.numerator), int(c.denominator))
    return total


def breaks(name, x, y):
    """Whether the value y at x is against the definition of the class."""
    if x in (0, 1):
        return y != (x if name[0] == "P" else 0)
    if name.endswith("strict") and y in (0, 1):
        return True
    if 0 < x < 1:
        return not 0 <= y <= 1
    return y < 1 if x > 1 and name[0] == "P" else y > 0


def bernstein_step(n):
    return sum((comb(n, k) * X**k * (1 - X) ** (n - k) for k in range(n // 2 + 1, n + 1)), fmpq_poly([]))


def grover(n):
    """sin^2(nθ/2), which touches 0 and 1 as often as its degree allows."""
    return (1 - fmpq_poly(fmpz_poly.chebyshev_t(n))(1 - 2 * X)) / 2


def fixed_point(n, gamma=None):
    """Yoder, Low and Chuang's search, by T_n(sqrt(u))^2 = (1 + T_n(2u - 1))/2."""
    scale = 1 / (gamma or fmpq(63, 64)) ** 2
    square = 1 + fmpq_poly(fmpz_poly.chebyshev_t(n))(2 * X - 1)
    return 1 - square(scale * (1 - X)) / square(scale)


def random_sequence(n, seed=0):
    """The transition probability of n pulses about random rational axes, by turning the Bloch vector.

    With c = cos θ, the vector is (u sin θ, v sin θ, w) for polynomials u, v and w in c, plus the parts that
    lack the factor sin θ.
    """
    rng, c = random.Random(seed), 1 - 2 * X
    zero = fmpq_poly([])
    vector = [(zero, zero), (zero, zero), (zero + 1, zero)]  # each entry is a + b sin θ
    for _ in range(n):
        (a, b), side, (e, f) = vector
        ahead = (c * a + (1 - c * c) * f, c * b + e)
        up = (c * e - (1 - c * c) * b, c * f - a)
        t = fmpq(rng.randint(-7, 7) or 1, rng.randint(2, 9))
        cos, sin = (1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)
        vector = [
            tuple(cos * u - sin * v for u, v in zip(ahead, side)),
            tuple(sin * u + cos * v for u, v in zip(ahead, side)),
            up,
        ]
    assert vector[2][1] == 0
    return (1 - vector[2][0]) / 2
