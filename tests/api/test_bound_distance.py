"""`bound` with a target."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest

import certqsp

ERF = np.vectorize(math.erf)
TARGETS = {
    "sqrt(x)": np.sqrt,
    "x^(1/3) - x^1.5": lambda x: x ** (1 / 3) - x**1.5,
    "sqrt(1 - x^2)": lambda x: np.sqrt(1 - x * x),
    "sqrt(sin(pi*x))": lambda x: np.sqrt(np.abs(np.sin(np.pi * x))),
    "exp(-3x) * log(1 + x)": lambda x: np.exp(-3 * x) * np.log1p(x),
    "asin(x) - acos(x/2) + atan(9x)": lambda x: np.arcsin(x) - np.arccos(x / 2) + np.arctan(9 * x),
    "tan(x) + sinh(x) - cosh(2x)": lambda x: np.tan(x) + np.sinh(x) - np.cosh(2 * x),
    "erf(50(x - 1/2)) + tanh(20x - 5)": lambda x: ERF(50 * (x - 0.5)) + np.tanh(20 * x - 5),
    "abs(sin(9x)) * 2^x": lambda x: np.abs(np.sin(9 * x)) * 2**x,
    "max(x, cos(x)) - min(x^2, 1/2)": lambda x: np.maximum(x, np.cos(x)) - np.minimum(x * x, 0.5),
    "sign(sin(7x)) * exp(x)": lambda x: np.sign(np.sin(7 * x)) * np.exp(x),
    "T_9(sin(x)) / (1 + x)^2": lambda x: np.cos(9 * np.arccos(np.sin(x))) / (1 + x) ** 2,
    "1 - abs(2x - 1)": lambda x: 1 - np.abs(2 * x - 1),
    "x * sign(3x - 1) + min(x, 1/(2 + x), 1) ": lambda x: x * np.sign(3 * x - 1) + np.minimum(x, 1 / (2 + x)),
    "T_7(1/(1 + x)) + (x + 1)^-3": lambda x: np.cos(7 * np.arccos(1 / (1 + x))) + (x + 1) ** -3.0,
}


@pytest.mark.parametrize("text", TARGETS)
def test_against_dense_sampling(text):
    rng, x = random.Random(text), np.linspace(0, 1, 400_001)
    p = [Fraction(rng.randint(-9, 9), 7) for _ in range(rng.randint(1, 8))]
    seen = np.abs(np.polynomial.polynomial.polyval(x, list(map(float, p))) - TARGETS[text](x)).max()
    result = certqsp.bound(p, "0:1", target=text)
    assert result.error.lower * 0.9999 <= seen - 1e-13 <= result.error.upper <= result.error.lower * 1.001


@pytest.mark.parametrize(
    ("p", "on", "target", "distance"),
    [
        ("x", "0:1", "x^2", "1/4"),
        ("x", ["-1:-1/2", "1/2:1/2"], "sign(x)", "1/2"),
        ("x", "0:1", "sign(x)", "1"),
        ("0", "-inf:inf", "x/(1 + x^2)", "1/2"),
        ("0", "0:inf", "x/(1 + x)", "1"),
        ("x", "0:1", [(1, 1), (0, 0), ("1/3", "0.9")], "17/30"),
        ("x", "0:1", b"x,y\n0,0\n0.5,0.75\n1,1\n", "1/4"),
        ("x^2", "-1:1", "abs(x)*abs(x)", "0"),
    ],
)
def test_exact_targets_are_decided_in_integers(p, on, target, distance):
    result = certqsp.bound(p, on, target=target, error=distance)
    assert result and certqsp.verify(result).rests_on == ()
    if distance != "0":
        assert certqsp.bound(p, on, target=target, error=f"{distance} - 1e-60").verdict == "refuted"


def test_transcendental_targets_say_what_they_rest_on():
    result = certqsp.bound("x", "0:1", target="sqrt(x)", digits=40)
    assert result.error.lower <= Fraction(1, 4) <= result.error.upper < result.error.lower + Fraction(1, 10**40)
    assert abs(result.extra["at"] - Fraction(1, 4)) < 1e-9 and "Arb" in certqsp.verify(result).rests_on[0]
    verdicts = [certqsp.bound("x", "0:1", target="sqrt(x)", error=f"1/4 + {e}").verdict for e in ("-1e-30", 0, "1e-30")]
    assert verdicts == ["refuted", "undecided", "proved"]


def test_a_spike_between_samples_and_an_error_of_zero():
    assert certqsp.bound("0", "0:1", target="exp(-1e10 (x - 1/pi)^2)").error.lower > 0.999
    assert certqsp.bound("T_3(x)", "-1/2:1/2", target="cos(3 acos(x))").error.upper < 1e-29


def test_the_basis_describes_whichever_is_a_list():
    assert certqsp.bound("2x^2 - 1", "-1:1", target=[0, 0, 1], basis="chebyshev", error=0)
    assert certqsp.bound([0, 0, 1], "-1:1", target="2x^2 - 1", basis="chebyshev", error=0)
    assert certqsp.bound([0, 1], "0:1", target=["0", "pi"], basis="bernstein", error="2.1416")


def test_rounded_digits_against_a_target():
    verdicts = [
        certqsp.bound("0.0 1.0", "0:1", target="sqrt(x)", error=e, rounded=True).verdict for e in ("0.21", "0.15")
    ]
    assert verdicts == ["proved", "refuted"]


@pytest.mark.parametrize(
    ("name", "on", "target", "distance"),
    [("10_6", "1/10:1", "1/(40*x)", "8.9808e-07"), ("30_6", "1/30:1", "1/(120*x)", "1.0014e-06")],
)
def test_published_inverses(corpus, name, on, target, distance):
    path = corpus / f"qsppack_coef_xodd_{name}.mat"
    result = certqsp.bound(path, on, target=target, error="1e-6", digits=7, basis="chebyshev", parity="odd")
    assert f"{float(result.error.upper):.4e}" == distance and bool(result) == (float(distance) < 1e-6)


@pytest.mark.parametrize(
    ("target", "on", "cause"),
    [
        ("1/(x - 1/3)", "0:1", "x = 1/3"),
        ("1/(x^2 - 1/2)", "0:1", "near x = 0.707"),
        ("tan(x)", "0:2", "near x = 1.57"),
        ("log(x)", "0:1", "x = 0"),
        ("sin(x)/x", "-1:2", "x = 0"),
        ("sqrt(x - 1e-30)", "0:1", "x = 0"),
        ("sqrt((x - 1/3)^2 - 1e-40)", "0:1", "undefined"),
        ("asin(2x)", "0:1", "undefined"),
        ("exp(-x)", "0:inf", "unbounded"),
        ("1", "0:inf", "without bound"),
        ([(0, 0), (1, 1)], "0:2", "covers only"),
        ([(0, 0), (0, 1)], "0:0", "two points"),
        (b"0,5\n1,6\n2,7\n", "0:1", "header"),
        ("missing.csv", "0:1", "no such file"),
        ("sqrt(x", "0:1", "the target"),
        ("(x + 1)^40000 * abs(x)", "0:1", "limit|too large"),
    ],
)
def test_bad_targets(target, on, cause):
    with pytest.raises(certqsp.InputError, match=cause):
        certqsp.bound("x", on, target=target)
