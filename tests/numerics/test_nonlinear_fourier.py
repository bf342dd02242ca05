"""Weiss's completion and the inverse transform, against plain products of matrices."""

import numpy as np
import pytest
from fast_paths import calls_of

from certqsp.numerics.nonlinear_fourier import inverse_transform
from certqsp.numerics.spectral_factor import outer_complement


def right_column(sequence, z):
    b, a = np.zeros_like(z), np.ones_like(z)
    for k, f in reversed(list(enumerate(sequence))):
        norm = np.hypot(1, abs(f))
        b, a = (b + f * z**k * a) / norm, (a - np.conj(f) * z**-k * b) / norm
    return b, a


def random_polynomial(count, kind, modulus):
    random = np.random.default_rng(count)
    b = random.normal(size=count) + (1j * random.normal(size=count) if kind is complex else 0)
    return b * modulus / np.abs(np.fft.fft(b, 1024 * count)).max()


@pytest.mark.parametrize("kind", [float, complex])
@pytest.mark.parametrize(("count", "modulus"), [(1, 0.5), (2, 0.9), (7, 0.9999), (129, 0.5), (601, 0.999)])
def test_the_sequence_multiplies_out_to_the_polynomial(count, modulus, kind):
    b = random_polynomial(count, kind, modulus)
    a = outer_complement(b)
    sequence = inverse_transform(b, a)
    assert np.iscomplexobj(sequence) == (kind is complex)
    z = np.exp(1j * np.linspace(0, 6, 50))
    for found, wanted in zip(right_column(sequence, z), (b, a)):
        assert np.abs(found - np.polyval(wanted[::-1], z)).max() < 1e-12


def test_the_first_coefficients_give_the_first_layers():
    b = random_polynomial(400, float, 0.9)
    whole = inverse_transform(b, outer_complement(b))
    assert np.abs(inverse_transform(b[:150], outer_complement(b, 150)) - whole[:150]).max() < 1e-14


def test_the_complement_has_no_root_in_the_disc():
    a = outer_complement(random_polynomial(20, complex, 0.99))
    assert np.abs(np.roots(a[::-1])).min() > 1


@pytest.mark.parametrize("b", [[0.6, 0.6], [0.5, 0.5], [0.5, 0.5 - 1e-13]])
def test_no_completion_without_a_margin(b):
    assert outer_complement(np.array(b), max_samples=2**12) is None


def test_a_long_sequence_is_stripped_in_short_blocks(monkeypatch):
    blocks = calls_of(monkeypatch, "numerics.nonlinear_fourier._strip_one_by_one")
    b = random_polynomial(1000, float, 0.9)
    inverse_transform(b, outer_complement(b))
    assert [len(block) for block, _ in blocks] == [125] * 8


def test_a_real_polynomial_is_sampled_on_half_of_the_grid(monkeypatch):
    copies = calls_of(monkeypatch, "numerics.spectral_factor._log_of_complement")
    b = random_polynomial(100, float, 0.999)
    real = outer_complement(b)
    mirrored = len(copies)
    assert outer_complement(b.astype(complex)) == pytest.approx(real, abs=1e-14)
    assert len(copies) - mirrored == 2 * (mirrored - 1)
