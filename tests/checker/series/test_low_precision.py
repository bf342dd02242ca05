"""Enclosures of series hold however few bits they have."""

import random

import pytest
from flint import acb, ctx
from gmpy2 import mpq, mpz
from support.small_proofs import fractions

from certqsp.checker.approximation.optimality import _chebyshev_values
from certqsp.checker.core.polynomial import Chebyshev, Powers
from certqsp.checker.enclosures.balls import ball
from certqsp.checker.series.moduli import least_squared_modulus
from certqsp.checker.series.taylor_cells import first_nodes


@pytest.mark.parametrize("seed", range(30))
def test_cells_hold_their_series_at_low_precision(seed):
    rng = random.Random(seed)
    n, bits, order = rng.randint(0, 12), rng.randint(1, 14), rng.randint(1, 9)
    real, imaginary = fractions(rng, n + 1), fractions(rng, n + 1)
    nodes = first_nodes(Powers.of(real), Powers.of(imaginary), mpq(-1), mpq(3), max(n, 1), order, bits)
    with ctx.workprec(200):
        for node in (*nodes, *nodes[0].halves(), *nodes[-1].halves()[0].halves()):
            for t in (mpq(-1), mpq(1, 3), mpq(1)):
                z = acb(0, ball(node.centre + node.width * t)).exp()
                true = sum(acb(ball(a), ball(b)) * z**k for k, (a, b) in enumerate(zip(real, imaginary))).real * 2**bits
                assert abs(true - ball(sum(c * t**m for m, c in enumerate(node.coefficients)))) < int(node.radius)
                assert all(side * true < int(sum(node.peak(side))) for side in (-1, 1))


@pytest.mark.parametrize("y", [mpq(999, 1000), mpq(-1), mpq(1, 3), mpq(1001, 1000), mpq(-22, 7)])
def test_weighted_chebyshev_values_without_any_bits(y):
    for k, rounded in enumerate(_chebyshev_values(y, mpq(-5, 7), 60, 0)):
        assert abs(rounded - mpq(-5, 7) * Chebyshev.of([0] * k + [1])(y)) < 2


def test_long_series_are_enclosed_at_a_point():
    values = [mpz(random.Random(k).randint(-9, 9)) for k in range(2100)]
    low, high = Chebyshev(values).near(mpq(999, 1000))
    assert low < Chebyshev(values)(mpq(999, 1000)) < high
    least = least_squared_modulus(Powers([mpz(0)] * 2100 + [mpz(1)]), Powers([]), mpq(3, 5), mpq(4, 5))
    assert 1 - mpq(1, 10**60) < least <= 1
