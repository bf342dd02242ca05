"""The exchange's tools, against NumPy and closed forms."""

import numpy as np
import pytest
from flint import arb, ctx
from numpy.polynomial.chebyshev import chebval

from certqsp.numerics.barycentric import Nodes
from certqsp.numerics.chebyshev import ROUNDING, Series, of_one_parity, positive_nodes
from certqsp.numerics.exchange import Reference, alternation
from certqsp.numerics.peaks import find_peaks

RANDOM = np.random.default_rng(1)
POINTS = np.concatenate([RANDOM.uniform(-1, 1, 50), [-1, 0, 1]])


@pytest.mark.parametrize("parity", [0, 1])
def test_a_series_and_its_values(parity):
    coefficients = RANDOM.normal(size=199 + parity)
    coefficients[1 - parity :: 2] = 0
    assert np.abs(Series(coefficients)(POINTS) - chebval(POINTS, coefficients)).max() < 1e-11
    assert np.abs(of_one_parity(chebval(positive_nodes(100).head, coefficients), parity) - coefficients).max() < 1e-11


@pytest.mark.parametrize("degree", [0, 1, 30, 20_000])
def test_the_rounding_of_a_series_does_not_grow_with_its_slope(degree):
    series = Series(np.append(np.zeros(degree), 1.0))
    points = np.append(POINTS, [1 - 1e-9, 1e-9 - 1])
    with ctx.workprec(200):
        wanted = [float(arb(x).chebyshev_t(degree)) for x in points.tolist()]
    assert np.abs(series(points) - wanted).max() < ROUNDING


def test_interpolation_at_nodes_whose_products_underflow():
    nodes = -np.cos(np.linspace(0, np.pi, 2000))
    assert np.abs(Nodes(nodes).interpolate(np.sin(500 * nodes), POINTS) - np.sin(500 * POINTS)).max() < 1e-10


def test_peaks_between_the_points_of_a_grid():
    peaks = find_peaks(lambda x: np.sin(x)[None, :] - 1, np.linspace(0, 19, 31), lowest=-1e-6, accuracy=1e-12)
    assert np.abs(peaks.points - np.pi * np.array([0.5, 2.5, 4.5])).max() < 1e-5


def test_alternation_keeps_the_worst_of_each_run_and_drops_the_least_in_pairs():
    candidates = Reference(np.arange(7.0), np.array([0, 2, 1, 0, 1, 0, 3]))
    chosen, excesses = alternation(candidates, np.array([1, 5, 4, 0.1, 2, 3, 6.0]), 4)
    assert chosen.points.tolist() == [1, 2, 5, 6] and excesses.tolist() == [5, 4, 3, 6]
