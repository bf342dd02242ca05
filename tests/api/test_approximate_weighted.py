"""Designs with a weight or a scale, against Chebyshev's closed form, linear programs and plain matrix products."""

import math
from fractions import Fraction
from functools import reduce

import numpy as np
import pytest
from numpy.polynomial.chebyshev import chebval, chebvander
from scipy.optimize import linprog

import certqsp
from certqsp.construct.minimax import inversion

SHARES = (1 + np.cos(np.linspace(0, np.pi, 8001))) / 2


def design(target, **options):
    return certqsp.approximate(target, class_name="bounded", **options)


def least_error(kappa, degree):
    return 1 / math.cosh((degree + 1) / 2 * math.acosh((kappa**2 + 1) / (kappa**2 - 1)))


def values(result, xs):
    return chebval(xs, [float(c) for c in result.coefficients])


@pytest.fixture(scope="module")
def inverse():
    return design("1/x", on="1/50:1", relative=True, rescale=True, error="1e-3")


def test_inversion_takes_the_least_degree_even_with_a_thin_slack(inverse):
    assert inverse.degree == 379 and "378 or less has error 0.001 or less" in inverse.notes["least degree"]
    assert inverse.best_possible < least_error(50, 379) < inverse.error.upper <= Fraction("1e-3")
    scale = Fraction(inverse.to_json()["scale"])
    assert 0.99 * 0.7675 < 50 * scale < 0.7675
    xs = 1 / 50 + SHARES * 49 / 50
    assert np.abs(xs * values(inverse, xs) / float(scale) - 1).max() <= inverse.error.upper


def test_phases_carry_the_weight_and_the_scale(inverse):
    found = certqsp.phases(inverse, "wx")
    error = found.extra["target_error"]
    assert error.upper < inverse.error.upper * Fraction("1.005") and found.extra["scale"] == inverse.extra["scale"]
    x = 1 / 50
    signal = np.array([[x, 1j * math.sqrt(1 - x * x)], [1j * math.sqrt(1 - x * x), x]])
    first, *others = (np.diag(np.exp([1j * angle, -1j * angle])) for angle in found.angles)
    entry = reduce(np.matmul, (signal @ other for other in others), first)[0, 0].real
    assert error.lower <= abs(x * entry / float(found.extra["scale"]) - 1) <= error.upper


def test_phases_are_found_more_accurately_for_a_small_scale():
    tall = design("1/x", on="1/4:3/4", relative=True, rescale=True, error="1e-6")
    assert tall.extra["scale"] < 1e-4 and "wider intervals" in tall.notes["height"]
    assert certqsp.phases(tall).extra["target_error"].upper < tall.error.upper * Fraction("1.005")


@pytest.mark.parametrize(
    ("target", "options"),
    [
        ("-3*x^(-1)", {"on": ["-1:-1/10", "1/10:1"], "relative": True, "rescale": True}),
        ("pi/x", {"on": "-1:-1/10", "weight": "abs(x)/pi", "rescale": True, "max": "1/2"}),
        ("x/(20x^2)", {"on": "1/10:1", "relative": True}),
    ],
)
def test_the_known_optimum_serves_however_it_is_written(target, options, monkeypatch):
    monkeypatch.setattr("certqsp.numerics.continuation.Continuation.solve", None)
    result = design(target, degree=41, **options)
    assert result.best_possible < least_error(10, 41) < result.error.upper < result.best_possible * Fraction("1.02")


def test_the_exchange_finds_that_optimum_too(monkeypatch):
    monkeypatch.setattr(inversion, "as_inversion", lambda *_: None)
    result = design("1/x", on="1/10:1", relative=True, rescale=True, degree=41)
    assert result.best_possible < least_error(10, 41) < result.error.upper < result.best_possible * Fraction("1.02")


@pytest.mark.parametrize(
    ("target", "f", "on", "w", "options"),
    [
        ("1/(10x)", lambda x: 0.1 / x, [(0.1, 1)], lambda x: 10 * x, {"relative": True}),
        ("sin(9x)", lambda x: np.sin(9 * x), [(-1, 1)], lambda x: 2 + x, {"weight": "2+x"}),
        ("sign(x)", np.sign, [(-1, -0.1), (0.2, 1)], lambda x: np.where(x < 0, 1, 10), {"weight": "1,10"}),
        ("1/sqrt(x)", lambda x: x**-0.5, [(0.05, 1)], np.sqrt, {"relative": True, "rescale": True}),
    ],
)
def test_the_error_is_that_of_a_linear_program(target, f, on, w, options):
    degree = 11
    result = design(target, on=[f"{a}:{b}" for a, b in on], degree=degree, **options)
    xs = np.concatenate([a + (b - a) * SHARES[::8] for a, b in on])
    near, anywhere = (chebvander(points, degree)[:, 1::2] for points in (xs, SHARES[::8]))
    rows = [np.c_[side * near, -1 / w(xs)] for side in (1, -1)]
    limits = [side * f(xs) for side in (1, -1)]
    if "rescale" not in options:
        rows += [np.c_[side * anywhere, np.zeros(len(anywhere))] for side in (1, -1)]
        limits += [np.ones(len(anywhere))] * 2
    least = linprog([0] * near.shape[1] + [1], np.vstack(rows), np.concatenate(limits), bounds=(None, None)).fun
    assert least == pytest.approx(float(result.best_possible), rel=0.005)
    seen = (w(xs) * np.abs(values(result, xs) / float(result.extra.get("scale", 1)) - f(xs))).max()
    assert seen <= result.error.upper < result.best_possible * Fraction("1.02")
    carried = certqsp.phases(result).extra["target_error"]
    assert carried.lower <= result.error.lower and carried.upper < result.error.upper * Fraction("1.005")


def test_a_polynomial_is_only_rescaled():
    result = design("5x", degree=3, rescale=True)
    assert result.degree == 1 and result.error.upper < 1e-15 and 0.198 <= result.extra["scale"] <= 0.2


@pytest.mark.parametrize(
    ("target", "options", "floor"),
    [
        ("1/x", {"on": "1/10:1", "relative": True}, "0.899999"),
        ("exp(x)", {"relative": True, "rescale": True, "parity": "even"}, "0.761594"),  # tanh(1)
        ("sign(x)", {"weight": 3}, "2.99999"),
    ],
)
def test_an_error_that_no_degree_beats_is_weighted(target, options, floor):
    result = design(target, error="0.01", **options)
    assert result.verdict == "refuted" and f"even within {floor}" in result.summary


@pytest.mark.parametrize(
    ("target", "options", "complaint"),
    [
        ("x", {"class_name": "P", "relative": True}, "relative.* needs"),
        ("x", {"weight": 0}, "weight.* needs"),
        ("z", {"class_name": "circle", "rescale": True}, "rescale.* needs"),
        ("x", {"class_name": "bounded", "rescale": "no"}, "true or false"),
        ("x", {"class_name": "bounded", "relative": True}, "0 at x = 0"),
        ("sign(x)", {"class_name": "bounded", "weight": "2+x"}, "jumps"),
        ("exp(i*x)", {"class_name": "bounded", "parity": "none", "weight": "2"}, "real target"),
    ],
)
def test_options_without_a_meaning_are_refused(target, options, complaint):
    with pytest.raises(certqsp.InputError, match=complaint):
        certqsp.approximate(target, error="0.1", **options)
