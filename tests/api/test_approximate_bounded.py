"""`approximate` for the class bounded, against linear programs, closed forms and NumPy's own evaluation."""

import math
import re
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from fast_paths import calls_of, forbid
from numpy.polynomial.chebyshev import chebval

import certqsp

SIGNALS = np.cos(np.linspace(0, np.pi, 20_001))


def design(target, **options):
    return certqsp.approximate(target, class_name="bounded", **options)


def check(result, f, *intervals, bound=1):
    """The doubles are what was proved, keep clear of the bound, and are nearly the best."""
    doubles = [float(c) for c in result.coefficients]
    assert result.basis == "chebyshev" and doubles == list(result.coefficients)
    assert not any(doubles[1 - result.degree % 2 :: 2])
    assert np.abs(chebval(SIGNALS, doubles)).max() <= result.maximum.upper < bound - result.error.upper / 300
    xs = np.concatenate([low + (high - low) * (SIGNALS + 1) / 2 for low, high in intervals or [(-1, 1)]])
    seen = np.abs(chebval(xs, doubles) - f(xs)).max()
    assert result.error.lower * 0.99 <= seen <= result.error.upper <= result.best_possible * Fraction("1.02")


@pytest.mark.parametrize(
    ("target", "f", "on", "degree", "least"),
    [
        ("1", np.sign, [(0.1, 1)], 51, 0.0039418),
        ("1/(40x)", lambda x: 1 / (40 * x), [(0.05, 1)], 101, 0.0031796),
        ("1/(20x)", lambda x: 1 / (20 * x), [(0.05, 1)], 201, 0.0095417),
        ("5x", lambda x: 5 * x, [(0, 0.19)], 41, 0.0024662),
        ("(1-sign(x-1/2))/2", lambda x: x < 0.5, [(0, 0.45), (0.55, 1)], 80, 0.0023701),
    ],
)
def test_optima_from_a_linear_program(target, f, on, degree, least):
    result = design(target, on=[f"{low}:{high}" for low, high in on], degree=degree)
    assert result.degree == degree and least <= result.error.upper <= 1.02 * least
    check(result, f, *on)


def test_a_steep_target_to_twelve_digits():
    result = design("cos(100x)/2", error="1e-12")
    # By the Jacobi-Anger series, the least error is about J_142(100) at degree 140, and J_140(100) at degree 138.
    assert result.degree == 140
    assert result.best_possible <= result.error.upper <= result.best_possible * Fraction("1.02")
    assert result.error.upper == pytest.approx(mpmath.besselj(142, 100), rel=0.05, abs=0)


def test_a_cosine_that_touches_the_bound():
    """A program on a grid lets p pass the bound between its points: a coarse one gives 0.0030618."""
    optimize = pytest.importorskip("scipy.optimize")
    result = design("cos(100x)", degree=110)
    check(result, lambda x: np.cos(100 * x))
    x = np.cos(np.linspace(0, np.pi / 2, 600))
    x = np.concatenate([x, *(np.arange(32) * np.pi / 100 + shift for shift in np.linspace(0, 3e-4, 4)), [0.0]])
    x = np.concatenate([x, *(np.arange(1, 32) * np.pi / 100 - shift for shift in np.linspace(1e-4, 3e-4, 3))])
    basis = np.cos(np.outer(np.arccos(x), np.arange(0, 111, 2)))
    ones = np.ones((len(x), 1))
    rows = np.block([[basis, -ones], [-basis, -ones], [basis, 0 * ones], [-basis, 0 * ones]])
    limits = np.concatenate([np.cos(100 * x), -np.cos(100 * x), ones[:, 0], ones[:, 0]])
    least = optimize.linprog(np.eye(57)[-1], rows, limits, bounds=(None, None)).fun
    assert 0.0030618 < least <= result.error.upper <= 1.02 * least


@pytest.mark.parametrize(
    ("target", "f", "on", "options"),
    [
        ("1", np.sign, [(0.25, 1)], {"degree": 85}),
        ("abs(x)", np.abs, [(-1, 1)], {"degree": 20}),
        ("sqrt(x)", np.sqrt, [(0, 1)], {"degree": 21}),
        ("cos(30x)", lambda x: np.cos(30 * x), [(-1, 1)], {"degree": 12}),
        ("cos(300x^2)/2", lambda x: np.cos(300 * x**2) / 2, [(-1, 1)], {"degree": 200}),
        ("sign(x)", np.sign, [(-1, -0.3), (0.2, 0.8)], {"degree": 16, "parity": "odd"}),
        ("1/x", lambda x: 1 / x, [(0.2, 1)], {"degree": 21, "max": 5}),
        ("exp(-20x^2)/4", lambda x: np.exp(-20 * x**2) / 4, [(-1, 1)], {"error": "1e-10", "max": "1/4"}),
        ("cos(x)", np.cos, [(-1, 1)], {"degree": 0}),
        ([(-1, 0), (0, 1), (1, 0)], lambda x: 1 - abs(x), [(-1, 1)], {"degree": 10}),
    ],
)
def test_other_targets(target, f, on, options):
    result = design(target, on=[f"{low}:{high}" for low, high in on], **options)
    check(result, f, *on, bound=Fraction(options.get("max", 1)))


def test_a_power_has_chebyshev_s_error():
    result = design("x^9/2", degree=7)
    assert result.best_possible < Fraction(1, 2**9) <= result.error.upper < Fraction(101, 100) / 2**9


def test_a_long_table():
    xs = np.linspace(0, 1, 500)
    ys = np.sin(3 * xs) * 0.9 + np.random.default_rng(1).uniform(0, 1e-3, len(xs)) * xs
    result = design(list(zip(xs.tolist(), ys.tolist())), on="0:1", degree=9)
    assert np.abs(result.polynomial(xs) - ys).max() <= result.error.upper <= 1.02 * result.best_possible


def test_the_least_degree():
    result = design("1/(10x)", on="1/5:1", error="1e-4")
    assert (
        result.error.upper <= Fraction("1e-4") < design("1/(10x)", on="1/5:1", degree=result.degree - 2).best_possible
    )
    assert f"no odd polynomial of degree {result.degree - 1} or less" in certqsp.verify(result).statement[-1]
    assert certqsp.verify(result, against=result.polynomial).verdict == "proved"


def test_the_picture_shows_p_across_the_gaps():
    pytest.importorskip("matplotlib")
    result = design("(1-sign(x-1/2))/2", on=["0:0.4", "0.6:1"], degree=12)
    top, error = certqsp.plot(result).panels
    (curve,) = top.curves
    assert (curve.x.min(), curve.x.max()) == (-1, 1) and np.any(np.abs(curve.x - 0.5) < 0.05)
    assert np.abs(curve.y - result.polynomial(curve.x)).max() < 1e-6 and len(error.curves) == 2


def test_a_polynomial_comes_back_as_it_is():
    result = design("4x^3 - 3x", error=0)
    assert result.coefficients == (0, 0, 0, 1) and result.error == (0, 0)
    assert design([0.5, 0.25], basis="chebyshev", parity="odd", degree=9).coefficients == (0, 0.5, 0, 0.25)
    assert design("x/3", degree=5).coefficients == (0, 1 / 3)


def test_a_degree_that_doubles_cannot_use():
    result = design("cos(x)", degree=200)
    assert result.error.upper < 1e-12 and result.best_possible == 0 and result.degree < 40


@pytest.mark.parametrize(
    ("target", "options", "floor", "cause"),
    [
        ("1/(10x)", {"on": "1/20:1", "parity": "odd"}, 1, "|p| <= 1"),
        ("exp(x)/3", {"parity": "even"}, math.sinh(1) / 3, "p is even"),
        ("1/2", {"on": "0:1", "parity": "odd"}, 0.5, "p is odd"),
        ("sign(x - 1/3)/4", {"on": "0:1", "parity": "even"}, 0.25, "jumps"),
        ("sin(4x)", {"max": "3/4", "parity": "odd"}, 0.25, "|p| <= 3/4"),
    ],
)
def test_an_error_that_no_degree_beats(target, options, floor, cause):
    refuted = design(target, error=floor * 0.999, **options)
    assert refuted.verdict == certqsp.verify(refuted).verdict == "refuted" and cause in refuted.notes["cause"]
    result = design(target, degree=41, **options)
    assert floor * 0.999 < result.best_possible <= floor <= result.error.upper <= 1.02 * floor


def test_past_the_limit_a_smooth_target_gets_its_series(monkeypatch):
    best = design("erf(12x)", error="1e-6")
    monkeypatch.setattr("certqsp.construct.minimax.bounded.MAX_DEGREE", 21)
    result = design("erf(12x)", error="1e-6")
    assert result.best_possible is None and "none is proved" in result.notes["best possible"]
    assert result.error.upper <= Fraction("1e-6") and result.degree <= best.degree * 1.01 + 2


@pytest.mark.parametrize(
    ("target", "f", "options"),
    [
        ("0.6cos(700x)", lambda x: 0.6 * np.cos(700 * x), {}),
        ("sin(650x)/2 + x/4", lambda x: np.sin(650 * x) / 2 + x / 4, {"on": "-1:0"}),
        ("0.9exp(-2000(x-1/3)^2)", lambda x: 0.9 * np.exp(-2000 * (x - 1 / 3) ** 2), {"parity": "none"}),
        ("3/(1+900x^2)", lambda x: 3 / (1 + 900 * x * x), {"rescale": True}),
    ],
)
def test_an_analytic_target_needs_no_cells(target, f, options, monkeypatch):
    monkeypatch.setattr("certqsp.construct.minimax.bounded.MAX_DEGREE", 21)
    forbid(monkeypatch, "construct.minimax.bounded.as_doubles")
    result = design(target, error="1e-8", **options)
    x = np.cos(np.linspace(0, np.pi, 20_001))
    worst = np.abs(result.polynomial(x) / float(result.extra.get("scale", 1)) - f(x)).max()
    assert 0.99 * result.error.lower <= worst <= result.error.upper <= min(1e-8, 1.3 * worst)


def test_a_target_far_past_the_limit_is_not_given_to_the_exchange(monkeypatch):
    monkeypatch.setattr("certqsp.construct.minimax.truncation.NODE_COUNTS", [2**10])
    steps = calls_of(monkeypatch, "numerics.continuation.exchange")
    assert "past the limit" in design("cos(2000000x)/2", error="1e-6").summary
    assert max(size for _, _, size, *_ in steps) < 300


def test_a_series_that_touches_the_bound(monkeypatch):
    monkeypatch.setattr("certqsp.construct.minimax.bounded.MAX_DEGREE", 21)
    result = design("sin(100x)", error="1e-10")
    assert np.abs(result.polynomial(SIGNALS) - np.sin(100 * SIGNALS)).max() <= result.error.upper <= 1e-10
    assert result.maximum.upper < 1 and result.degree <= 137  # the next term, 2 J_139(100), is 1.3e-11


def test_an_error_just_above_that_which_no_degree_beats():
    result = design("sin(4x)", max="3/4", error="0.2501")
    assert result.verdict == "proved" and result.error.upper <= Fraction("0.2501")


def test_a_target_that_runs_into_the_bound(monkeypatch):
    monkeypatch.setattr("certqsp.construct.minimax.bounded.MAX_DEGREE", 101)
    assert "half of it" in design("1/(5x)", on="1/5:1", error="1e-6").summary
    assert design("1/(10x)", on="1/5:1", error="1e-6").verdict == "proved"


def test_past_the_limit_another_gets_an_estimate(monkeypatch):
    """Bernstein's constant: the error for abs(x) tends to 0.28 over the degree."""
    monkeypatch.setattr("certqsp.construct.minimax.bounded.MAX_DEGREE", 300)
    monkeypatch.setattr("certqsp.construct.minimax.truncation.NODE_COUNTS", [2**10])
    result = design("abs(x)", error="1e-5")
    assert result.verdict == "undecided" and re.search("degree 2[789]000 or so", result.summary)
    with pytest.raises(certqsp.InputError, match=r"would take about \d+ min"):
        design("abs(x)", degree=5000)


@pytest.mark.parametrize(
    ("target", "options", "cause"),
    [
        ("exp(x)/3", {"error": "0.1"}, "neither even nor odd"),
        ("x", {"degree": 3, "on": "0:2"}, "within -1:1"),
        ("x", {"degree": 3, "max": 0}, "positive"),
        ("x", {"degree": 0, "parity": "odd"}, "at least 1"),
        ("x", {"degree": 3, "parity": "both"}, "even, odd"),
        ("x", {"degree": 3, "basis": "chebyshev"}, "list of coefficients"),
        ("x", {"degree": 3, "method": "paper"}, "P and Q only"),
        ([0, 0.5, 0, 0.25], {"degree": 3, "parity": "odd"}, "seems to have them"),
    ],
)
def test_refusals(target, options, cause):
    with pytest.raises(certqsp.InputError, match=cause):
        design(target, **options)
