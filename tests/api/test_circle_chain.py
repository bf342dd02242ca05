"""From a target on the circle to a design and on to its angles, against plain matrix products."""

from math import erf

import numpy as np
import pytest
from support.gqsp_products import POINTS, top_left

import certqsp

ERF = np.vectorize(erf)


def random_target(seed):
    """Its text and its function. All but the last kind come within the error of modulus 1 along whole arcs."""
    random = np.random.default_rng(seed)
    a = round(random.uniform(4, 9), 2)
    b = round(random.uniform(-0.4, 0.4), 2)
    kinds = [
        (f"erf({a}*(re(z) + ({b})))", lambda z: ERF(a * (z.real + b))),
        (f"(1 + erf({a}*(im(z) + ({b})*re(z))))/2", lambda z: (1 + ERF(a * (z.imag + b * z.real))) / 2),
        (f"exp(i*({a}*re(z) + ({b})*im(z^2)))", lambda z: np.exp(1j * (a * z.real + b * (z**2).imag))),
        (f"erf({a}*re(z))*exp(i*({b})*im(z))", lambda z: ERF(a * z.real) * np.exp(1j * b * z.imag)),
        (f"exp(-{a}*(im(z) + ({b}))^2)", lambda z: np.exp(-a * (z.imag + b) ** 2)),
    ]
    return kinds[seed % len(kinds)]


def assert_realised(text, function, error):
    design = certqsp.approximate(text, class_name="circle", error=error)
    result = certqsp.phases(design)
    assert result.error.upper < 1e-12
    distance = np.abs(top_left(result.angles) - POINTS**result.shift * function(POINTS)).max()
    assert distance < float(error) + 1.1e-12


def test_a_flat_top():
    assert_realised("erf(6*re(z))", lambda z: ERF(6 * z.real), "1e-8")


@pytest.mark.parametrize(("seed", "error"), list(enumerate(["1e-4", "1e-8", "1e-12"] * 5)))
def test_a_random_target(seed, error):
    assert_realised(*random_target(seed), error)
