"""The cover by an interpolant: its enclosures against Bessel's series and plain sampling, and forged proofs."""

import numpy as np
import pytest
from flint import arb
from forging import changed, proof, refuses
from gmpy2 import mpq
from numpy.polynomial import chebyshev

from certqsp.checker import check
from certqsp.checker.approximation.interpolants import by_autocorrelation
from certqsp.checker.core.polynomial import Chebyshev
from certqsp.checker.enclosures.ellipses import interpolant
from certqsp.checker.language.terms import ExactPolynomial

WAVE = ("cos", ("*", mpq(20), "x"))
SIGNALS = np.cos(np.linspace(0, np.pi, 4001))


def distance(formula, upper, coefficients=("0",), **layout):
    p = {"basis": "chebyshev", "coefficients": list(coefficients)}
    claim = {"kind": "distance", "polynomial": p, "on": [["-1", "1"]], "target": {"formula": formula}, "upper": upper}
    cover = {"rule": "interpolant", "width": "1/2", "columns": 8, "degree": 64, "bits": 50}
    return proof(claim, {"covers": [cover | layout]})


def genuine():
    """Three terms of the series of cos x, which miss it by 2 J_6(1) + 2 J_8(1) + ... = 4.2066e-5."""
    return distance(["cos", "x"], "4.21e-5", ["0.7651976866", "0", "-0.2298069699", "0", "0.0049532779"])


def test_a_genuine_proof():
    assert check(genuine()).verdict == "proved"


def test_the_interpolant_of_a_wave_is_bessels_series():
    q, radius = interpolant(WAVE, mpq(1), 16, 64, 60)
    series = [(2 - (k == 0)) * (1, 0, -1, 0)[k % 4] * float(arb(20).bessel_j(k)) for k in range(65)]
    assert radius < 1e-12 and [float(q[k]) for k in range(65)] == pytest.approx(series, abs=1e-9)


@pytest.mark.parametrize("degree", [1, 2, 7, 24, 30, 40])
def test_the_radius_holds_the_error_of_too_few_samples(degree):
    q, radius = interpolant(WAVE, mpq(1, 2), 8, degree, 30)
    values = chebyshev.chebval(SIGNALS, [float(q[k]) for k in range(degree + 1)])
    assert np.abs(values - np.cos(20 * SIGNALS)).max() <= radius
    assert values[0] == pytest.approx(np.cos(20), abs=1e-7)


@pytest.mark.parametrize("seed", range(5))
def test_the_autocorrelation_lies_between_the_maximum_and_the_sum(seed):
    terms = np.random.default_rng(seed).integers(-1000, 1000, 3**seed).tolist()
    radius = by_autocorrelation(ExactPolynomial(Chebyshev.of(terms)), ExactPolynomial(Chebyshev([]))).says.radius
    assert np.abs(chebyshev.chebval(SIGNALS, terms)).max() <= radius <= np.abs(terms).sum() + 1


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.upper", "4.2e-5", "too large"),
        ("claim.on.0", ["-1", "1.01"], "out of range"),
        ("claim.target", {"basis": "monomial", "coefficients": ["1"]}, "no real formula"),
        ("claim.target.formula", ["*", "1e99", ["cos", "x"]], "too large"),
        ("evidence.covers.0.degree", 4, "too large"),
        ("evidence.covers.0.bits", 10, "too large"),
        ("evidence.covers.0.width", "0", "width"),
        ("evidence.covers.0.width", "-1/2", "width"),
        ("evidence.covers.0.columns", 0, "integer"),
        ("evidence.covers.0.rows", 1, "unknown key"),
    ],
)
def test_forgeries(path, value, complaint):
    refuses(changed(genuine(), path, value), complaint)


@pytest.mark.parametrize(
    ("formula", "complaint"),
    [
        (["abs", "x"], "not analytic"),
        (["where", "x", "1", "0"], "not analytic"),
        (["/", "1", ["+", "x", "-1/3"]], "may not be analytic"),
        (["/", "1", ["+", ["^", "x", "2"], "1/100"]], "may not be analytic"),
        (["^", ["sqrt", ["+", "x", "-2"]], "2"], "may not be analytic"),
        (["*", "0", ["log", "x"]], "may not be analytic"),
        (["*", "x", ["sqrt", "-1"], ["sqrt", "-1"]], "undefined"),
    ],
)
def test_a_target_that_is_not_analytic_or_not_real(formula, complaint):
    refuses(distance(formula, "1e9"), complaint)


def test_a_wave_that_is_constant_at_the_samples_is_not_taken_for_a_constant():
    refuses(distance(["T", "128", "x"], "1", ["1"]), "too large")
