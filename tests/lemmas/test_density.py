"""The lemmas of the paper's section 2."""

import math
from fractions import Fraction
from itertools import pairwise

import pytest
from families import value

import certqsp
from certqsp import lemmas


@pytest.mark.parametrize(
    "points",
    [
        [(0, 0), (1, 5)],
        [(0, 0), (1, 3), (2, "3.5"), (4, -1), (5, 0)],
        [(-1, -1), *((Fraction(k, 10), Fraction(math.isqrt(k * 10**5), 1000)) for k in range(11)), (2, 2)],
    ],
)
def test_lemma_2_5(points):
    q, rows = lemmas.monotone_interpolation(points).coefficients, [tuple(map(Fraction, point)) for point in points]
    for (a, u), (b, v) in pairwise(rows):
        values = [value(q, a + (b - a) * k / 12) for k in range(13)]
        assert (values[0], values[-1]) == (u, v) and values == sorted(values, reverse=u > v)
    with pytest.raises(certqsp.InputError, match="same y"):
        lemmas.monotone_interpolation([*points, (9, points[-1][1])])


@pytest.mark.parametrize(("alpha", "beta"), [(1, 1), (2, 6), (5, 3)])
def test_lemma_2_6(alpha, beta):
    gamma = Fraction(beta, 2 * alpha + 1)
    assert lemmas.correction(alpha, beta).extra["peak"] == (1 + gamma) ** (-2 * alpha - 1) * (1 + 1 / gamma) ** -beta
