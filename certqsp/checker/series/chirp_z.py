"""Taylor polynomials of g(θ) = Re Σ c_k e^(ikθ) on a row of equal cells, in integers, with a proved error.

A complex number is a pair of integers in units of 2^-bits. Errors below are in those units, and in modulus.
"""

from collections.abc import Sequence
from functools import lru_cache

from gmpy2 import mpq, mpz

from certqsp.checker.core.budget import afford, spend
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import bit_size, convolve

Pair = tuple[mpz, mpz]


def rotation(angle: mpq, bits: int) -> Pair:
    """e^(i angle) within 1, for |angle| <= 16, by its power series."""
    require(abs(angle) <= 16, "grid", "an angle is too large")
    guard = 32 + bits.bit_length()  # each term's error grows by less than e^16 < 2^24
    spend(4 * (32 + bits // bits.bit_length()), bits, bit_size(angle))
    parts = [mpz(0)] * 4  # the terms with i^0 to i^3
    term = mpz(1) << (bits + guard)
    k = 0
    while term or k < 32:  # from there on, each term is at most half the one before
        parts[k % 4] += term
        k += 1
        term = term * abs(angle.numerator) // (angle.denominator * k)
    half = 1 << (guard - 1)
    cos, sin = (parts[0] - parts[2] + half) >> guard, (parts[1] - parts[3] + half) >> guard
    return cos, sin if angle >= 0 else -sin


def _times(a: Pair, b: Pair, bits: int) -> Pair:
    return (a[0] * b[0] - a[1] * b[1]) >> bits, (a[0] * b[1] + a[1] * b[0]) >> bits


def _chirp(linear: mpq, quadratic: mpq, count: int, bits: int) -> list[Pair]:
    """e^(i (linear k + quadratic k^2)) for k below count, each within 2. Errors add up to less than 4 count^2."""
    guard = 2 * count.bit_length() + 4
    fine = bits + guard
    value = (mpz(1) << fine, mpz(0))
    step = rotation(linear + quadratic, fine)
    bend = rotation(2 * quadratic, fine)
    values = []
    for _ in range(count):
        values.append((value[0] >> guard, value[1] >> guard))
        value, step = _times(value, step, fine), _times(step, bend, fine)
    return values


@lru_cache(maxsize=4)
def cell_models(terms: Sequence[Pair], start: mpq, h: mpq, cells: int, order: int) -> tuple[list[Sequence[mpz]], mpz]:
    """For each cell j, the first coefficients in t of g(start + (2j + 1 + t) h); and the error for |t| <= 1.

    The terms are the c_k, each within 2. Since 2jk = j^2 + k^2 - (j - k)^2, the coefficients of one power of t
    in all the cells are a convolution (the chirp z-transform: Bluestein, 1970).
    """
    n = len(terms) - 1
    size = sum(abs(a) + abs(b) for a, b in terms)
    require(0 < h <= 2 and n * h <= 2, "grid", "the cells are too wide")
    bits = size.bit_length() + 8  # so that the chirps' relative errors cost less than a unit in all
    afford(8 * (n + cells) * max(bits, 32) * order)
    spend(16 * (n + cells) * (order + 1), bits)
    spend(4 * n * order, bits + bit_size(h), bit_size(h))
    row = [_times(c, w, bits) for c, w in zip(terms, _chirp(start + h, h, n + 1, bits))]
    chirp = _chirp(mpq(0), h, max(n + 1, cells), bits)
    cos, sin = zip(*(chirp[abs(d)] for d in range(-n, cells)))
    mixed = [c - s for c, s in zip(cos, sin)]  # so that three real products make a complex one
    u, v = h.as_integer_ratio()
    columns = []
    for m in range(order):  # row[k] is c_k (ikh)^m / m! times its chirp, within 12, as kh <= 2
        real, imaginary = zip(*row)
        factors = ((real, cos), (imaginary, sin), ([a + b for a, b in row], mixed))
        ac, bs, both = (convolve(a, b)[n : n + cells] for a, b in factors)
        columns.append([((p + q) * c - (r - p + q) * s) >> 2 * bits for p, q, r, (c, s) in zip(ac, bs, both, chirp)])
        row = [(-b * k * u // (v * (m + 1)), a * k * u // (v * (m + 1))) for k, (a, b) in enumerate(row)]
    remainder = sum((abs(a) + abs(b) for a, b in row), mpz(0))
    return list(zip(*columns)), remainder + 32 * (order + 1) * (n + 1)
