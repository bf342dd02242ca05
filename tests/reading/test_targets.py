"""Targets as text, as SymPy's expressions and as Python functions, against NumPy's and SciPy's own values."""

import functools
import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpq
from scipy import special

import certqsp
from certqsp.algebra.expression import as_json
from certqsp.algebra.rationals import from_float
from certqsp.errors import InputError
from certqsp.prove.targets import Target
from certqsp.reading import read_expression
from certqsp.reading.targets import Loaded, load_target

POINTS = [-1, -0.5, -0.3, 0, 0.1, 0.25, 0.5, 0.7, 1]  # among them every switching point below
X = sympy.Symbol("x")
HALF = sympy.S.Half


def assert_same(tree, function):
    target = Target({"formula": as_json(tree)}, "")
    for x in POINTS:
        with np.errstate(all="ignore"):
            expected = float(function(np.float64(x)))
        assert list(map(float, target.at(from_float(float(x))))) == pytest.approx([expected] * 2, abs=1e-13)


@pytest.mark.parametrize(
    "function",
    [
        lambda x: 0.5 * np.cos(np.pi * x) - np.float64(3) / (2 + x**2) + 2**x,
        lambda x: np.where(abs(x) > 0.1, 1 / x, 0),
        lambda x: np.where((x >= 0.25) & ~(x > 0.5) | (x == -0.5), np.exp(x), -1),
        lambda x: (x > 0) * (x <= 0.5) * x + (np.float64(0.25) != x).astype(float),
        lambda x: (
            np.heaviside(x, 0) + 2 * np.heaviside(x - 0.5, 1) + np.heaviside(x + 0.5, 0.3) + np.heaviside(-x, 0.5)
        ),
        lambda x: np.piecewise(x, [x < 0.5, x <= 0], [np.sin, 2, lambda t: t * t]),
        lambda x: np.select([x <= 0, x < 0.5], [1, x], default=3),
        lambda x: np.clip(3 * x, -1, 0.5) + np.maximum(x, 0) + np.cbrt(x) + np.polyval([1, 2, 3], x),
        lambda x: np.sinc(3 * x) + special.erfc(x) + special.expit(x) + special.ndtr(x) + np.hypot(x, 2),
        lambda x: special.jv(-3, 9 * x) + special.j0(x) + special.i1(x) + np.i0(x) + special.ive(2, x),
        lambda x: special.eval_chebyt(5, x) + np.polynomial.chebyshev.chebval(x, [1, 2, 3, 4]),
        lambda x: sum(x**k / math.factorial(k) for k in range(150)),
        np.arctan,
    ],
)
def test_a_traced_function_has_its_own_values(function):
    assert_same(load_target(function).tree, function)


def test_the_report_prints_the_formula():
    found = load_target(lambda x: np.where(x >= 0.25, np.cos(np.pi * x), 0))
    assert found.description.startswith("where(0.25 - x > 0, 0, cos(3.141592653589793*x)) (traced")
    assert "exact binary value" in found.description
    assert found.tree[3] == ("cos", ("*", str(Fraction(np.pi)), "x"))
    exact = load_target(lambda x: -(x - 1) / (3 * np.sinc(x / 2) ** -2) - special.eval_chebyt(3, -x))
    assert "binary" not in exact.description
    assert_same(
        read_expression(exact.description.split(" (traced")[0]),
        lambda x: -(x - 1) / 3 * np.sinc(x / 2) ** 2 + 4 * x**3 - 3 * x,
    )


def catching(x):
    try:
        return x if x > 0 else -x
    except Exception:
        return x


def doubling(x):
    for _ in range(2000):
        x = x * x - 1
    return x


@pytest.mark.parametrize(
    ("function", "reason"),
    [
        (lambda x: 1 if x > 0 else 0, "branches"),
        (catching, "branches"),
        (math.cos, "math"),
        (np.vectorize(math.cos), "array"),
        (functools.cache(lambda x: x), "cache"),
        (special.gamma, "gamma"),
        (lambda x: x % 1, "remainder"),
        (lambda x: (x > 0) + (x > 0.5), "comparisons alone"),
        (lambda x: x if isinstance(x, float) else 2 * x, "at x = -1 it gives -1, but its formula -2"),
        (lambda x, calls=itertools.count(1): x * next(calls), "but its formula"),  # noqa: B008
        (lambda x, y: x, "TypeError"),
        (lambda x: None, "None"),
        (lambda x: special.jv(0.5, x), "order"),
        (doubling, "limit"),
    ],
)
def test_a_function_that_cannot_be_traced_is_refused(function, reason):
    with pytest.raises(InputError, match=f"^the function cannot be traced .*{reason}.*as a table"):
        load_target(function)


def test_polynomials_that_can_be_called_stay_polynomials():
    assert isinstance(load_target(np.polynomial.Chebyshev([1, 2])), Loaded)
    assert isinstance(load_target(np.poly1d([1, 2])), Loaded)


@pytest.mark.parametrize(
    "expression",
    [
        sympy.Piecewise(
            (1 / X, abs(X) > HALF), (2, sympy.Eq(X, 0)), (X, (X >= -HALF) & (X < 0) | (X >= HALF)), (3, True)
        ),
        sympy.Piecewise((sympy.log(X), X > 0), (1, X <= 0)),
        sympy.Heaviside(X) + 2 * sympy.Heaviside(X - HALF, 1) + 4 * sympy.Heaviside(X + HALF, 0),
        sympy.sinc(3 * X) + sympy.besselj(2, X) + sympy.besseli(1, X) + sympy.erfc(X),
    ],
)
def test_sympy_expressions(expression):
    assert_same(load_target(expression).tree, lambda x: expression.subs(X, sympy.Rational(float(x))))


def test_a_piecewise_is_undefined_where_no_condition_holds():
    partial = sympy.Piecewise((X, X > 0))
    assert certqsp.bound("x", target=partial, on="1/2:1", error=0).verdict == "proved"
    with pytest.raises(InputError, match="target"):
        certqsp.bound("x", target=partial, on="0:1")


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("np.sinc(3x) + sincpi(x)", lambda x: np.sinc(3 * x) + np.sinc(x)),
        ("sympy.sinc(x) + Sinc[x] + sinc(x)", lambda x: 3 * np.sinc(x / np.pi)),
        ("J_0(x) + J0(x) + special.j0(x) + BesselJ[0, x] + scipy.special.jv(0, x)", lambda x: 5 * special.j0(x)),
        ("I_2(x) + besseli(-2, x) + J_{3}^2(x)", lambda x: 2 * special.iv(2, x) + special.jv(3, x) ** 2),
        ("np.where(0 < x <= 1/2, 1/x, 5)", lambda x: 1 / x if 0 < x <= 0.5 else 5),
        ("heaviside(x) + heaviside(x, 1)", lambda x: np.heaviside(x, 0.5) + np.heaviside(x, 1)),
    ],
)
def test_spellings(text, function):
    assert_same(read_expression(text), function)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("j0(x)", "unknown name"),
        ("besselj(x, 2)", "order"),
        ("where(x > 0 & x < 1, 1, 0)", "comparison"),
        ("where(x, 1, 0)", "comparison"),
        ("where(x > 0, 1)", "second value"),
    ],
)
def test_unclear_spellings_are_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        read_expression(text)


def test_a_design_for_a_traced_function_is_near_it():
    def function(x):
        return np.where(abs(x) > 0.1, 0.05 / x, 0)

    result = certqsp.approximate(function, class_name="bounded", on="0.25:1", error="1e-3")
    assert certqsp.bound(result, target=function, on="0.25:1", error="1e-3").verdict == "proved"
    assert certqsp.bound(result, target="1/(20x)", on="0.25:1", error=fmpq(1001, 10**6)).verdict == "proved"
    assert certqsp.approximate(function, class_name="bounded", error="1e-3").verdict == "refuted"


def test_cases_that_switch_at_an_end_of_the_intervals():
    assert certqsp.bound("x", target="where(x >= 1/10, exp(x)/3, -5)", on="1/10:1", error="0.3").verdict == "proved"
    assert certqsp.bound("x", target="where(x > 1/8, exp(x)/3, -5)", on="1/8:1", error="0.3").verdict == "refuted"
    with pytest.raises(InputError, match="a case of it is undefined"):
        certqsp.bound("x", target="where(x == 0, 1, sin(x)/x)", on="-1:1")


def test_a_sinc_that_could_be_either_is_named():
    texts = ("sinc(x)", "sp.sinc(x)", "np.sinc(x)", "sympy.sinc(x)", "sincpi(x)")
    assert ["sin(u)/u" in load_target(text).description for text in texts] == [True, True, False, False, False]
