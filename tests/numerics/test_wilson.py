"""Wilson's completion, against planted outer polynomials."""

import numpy as np
import pytest

from certqsp.numerics.wilson import newton_complement, strip_layers


def planted(sequence):
    """The right column (b, a) of the nonlinear Fourier transform."""
    b = np.zeros(len(sequence), dtype=complex)
    a = b.copy()
    a[0] = 1
    for f in sequence[::-1]:
        b = np.roll(b, 1)
        a, b = np.array([a - np.conj(f) * b, b + f * a]) / np.hypot(1, abs(f))
    return b, a


@pytest.mark.parametrize("count", [1, 2, 30])
def test_a_planted_pair_and_its_layers_come_back(count):
    sequence = np.random.default_rng(count).normal(size=(count, 2)) @ [1, 1j] / (4 * count)  # so small that a is outer
    b, a = planted(sequence)
    assert np.abs(newton_complement(b, 1e-15) - a).max() < 1e-14
    assert np.abs(strip_layers(b, a) - sequence).max() < 1e-14


def test_a_polynomial_that_all_but_touches():
    a = newton_complement(np.array([0.5, 0.5j]) * (1 - 1e-13), 1e-15)
    assert np.abs(a - [0.5, -0.5j]).max() < 1e-6 and abs(a[0]) > abs(a[1])
