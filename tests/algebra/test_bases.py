"""The change to Chebyshev coefficients, against sums of FLINT's own Chebyshev polynomials."""

import random

import pytest
from flint import fmpq, fmpq_poly, fmpz_poly

from certqsp.algebra.bases import chebyshev_series


@pytest.mark.parametrize("degree", [*range(10), 31, 64, 101])
@pytest.mark.parametrize("stride", [1, 2, 3, 8])
def test_a_planted_series_comes_back(degree, stride):
    chance = random.Random(degree)
    planted = [fmpq(0)] * (degree + 1)
    for k in range(degree, -1, -stride):
        planted[k] = fmpq(chance.randint(-99, 99), chance.randint(1, 9))
    p = sum(c * fmpq_poly(fmpz_poly.chebyshev_t(k)) for k, c in enumerate(planted))
    assert chebyshev_series(p) == fmpq_poly(planted)
