"""Polynomials whose roots are known because they were built from them."""

import math
import random

from flint import acb, arb, ctx, fmpq, fmpq_poly

X = fmpq_poly([0, 1])
TINY = fmpq(1, 2**200)


def _scattered(count, seed):
    chance = random.Random(seed)
    return [(fmpq(chance.randint(-999, 999), 1000), fmpq(chance.randint(1, 999), 1000)) for _ in range(count)]


def _real(values):
    return [(fmpq(value), fmpq(0)) for value in values]


# Real and imaginary parts of the roots in the closed upper half-plane.
ROOTS = {
    "wilkinson": _real(range(1, 41)),
    "evenly spaced": _real(fmpq(k, 50) for k in range(-50, 51)),
    "scattered": _scattered(30, seed=1) + _real([fmpq(1, 3), fmpq(-5, 7)]),
    "real cluster": _scattered(8, seed=2) + _real(fmpq(1, 3) + k * TINY for k in range(5)),
    "complex cluster": _scattered(8, seed=3) + [(fmpq(1, 3) + k * TINY, fmpq(1, 7)) for k in range(4)],
    "nested clusters": _real(fmpq(1, 3) + fmpq(1, 2 ** (25 * k)) for k in range(12)),
    "nearly real": [(fmpq(k, 11), TINY) for k in range(-6, 7)],
    "beyond the range of doubles": _real(fmpq(3) ** (200 * k) for k in range(-5, 6)),
}


def with_roots(roots):
    return math.prod((X - a) ** 2 + b * b if b else X - a for a, b in roots).numer()


def distance(z, root):
    with ctx.workprec(4000):
        return abs(z - acb(arb(root[0]), arb(root[1]))).mid()


def nearest(z, roots):
    return min(roots, key=lambda root: distance(z, root))
