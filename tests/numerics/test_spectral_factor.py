"""The spectral factor and the highest peak, against planted factors and plain convolutions."""

import numpy as np
import pytest

from certqsp.numerics import spectral_factor as spectral
from certqsp.numerics.spectral_factor import highest_peak, spectral_factor, squared_modulus

KINDS = pytest.mark.parametrize("kind", [float, complex])


def planted_factor(degree, kind):
    """1 plus terms of total size 1/2. It has no zero in the disc, and its modulus is between 1/2 and 3/2."""
    chance = np.random.default_rng(degree)
    tail = chance.normal(size=degree).astype(kind)
    if kind is complex:
        tail += 1j * chance.normal(size=degree)
    return np.append(1, tail / (2 * np.abs(tail).sum()))


def series_of_square(q):
    g = 2 * np.convolve(q, q[::-1].conj())[len(q) - 1 :]
    g[0] = g[0].real / 2
    return g


def factor_of(g, least, size):
    found = spectral_factor(g, least, size)
    assert found is not None
    parts, bits = found
    return (np.array(parts["real"]) + 1j * np.array(parts.get("imaginary", 0))) / 2.0**bits


@KINDS
def test_the_squared_modulus_is_the_autocorrelation(kind):
    q = planted_factor(100, kind)
    assert squared_modulus(q) == pytest.approx(series_of_square(q), abs=1e-13)


@KINDS
@pytest.mark.parametrize("degree", [3, 100, 2000])
def test_the_first_grid_recovers_a_planted_factor(degree, kind, monkeypatch):
    monkeypatch.setattr(spectral, "MAX_SAMPLES", 12 * (degree + 1))
    q = planted_factor(degree, kind)
    g = series_of_square(q)
    g[0] += 1 / 8  # half of the least value stated, which is what the factor leaves over
    assert factor_of(g, least=1 / 4, size=2) == pytest.approx(q, abs=0.01 / degree)


@pytest.mark.parametrize("least", [1e-2, 1e-4, 1e-6])
def test_near_zeros_cost_samples_as_the_root_of_the_margin(least, monkeypatch):
    """g = 1 + cos(nθ) + least vanishes about √least / n from the circle."""
    n = 50
    monkeypatch.setattr(spectral, "MAX_SAMPLES", 40 * n / np.sqrt(least))
    g = np.zeros(n + 1)
    g[0] = 1 + least
    g[n] = 1
    rest = g - series_of_square(factor_of(g, least, size=2))
    assert rest[0].real > np.abs(rest[1:]).sum()


def test_a_series_that_goes_negative_has_no_factor():
    assert spectral_factor(np.array([1.0, 0.0, 1.1]), 0.01, 2) is None


@pytest.mark.parametrize("side", [1, -1])
def test_the_peak_of_a_shifted_dirichlet_kernel(side):
    n = 500
    angle = 1.2345
    height, place = highest_peak(side * np.exp(-1j * angle * np.arange(n)), (1, -1))
    assert height == pytest.approx(n, rel=1e-12)
    assert place == pytest.approx(angle, abs=1e-10)
