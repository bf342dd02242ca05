"""Targets whose poles cancel, against values worked out by hand and dense sampling."""

from fractions import Fraction

import numpy as np
import pytest

import certqsp


def test_a_quotient_that_is_a_polynomial_is_decided_exactly():
    result = certqsp.bound("x/2", "-1:1", target="(1-(1-x^2)^3)/(4x)")
    assert result.error.lower == result.error.upper == Fraction(1, 4)
    assert result.notes["target"] == "f is (1-(1-x^2)^3)/(4x), with the common factor x cancelled"


@pytest.mark.parametrize(
    ("target", "greatest"),
    [
        ("(x^2-1)/((x-1)(x+3))", 1 / 2),
        ("(x^4-1/4)/((x^2-1/2)(x+2))", 1 / 2),
        ("1/x - 1/(x(x+1))", 1),
        ("1/(1+1/x)", 1 / 2),
        ("x^-2 * (x^2 + x^3)", 2),
        ("-(exp(x)*(x^2-1))/(sqrt(2)*(x-1))", np.e * np.sqrt(2)),
        ("sin((x^2-x)/x)", np.sin(1)),
        ("1/x + exp(x) - 1/(x+x^2)", np.e + 1 / 2),
        ("(1-x^20)/((1-x)(x+1))", 10),
    ],
)
def test_the_factor_is_cancelled_wherever_it_stands(target, greatest):
    result = certqsp.bound("0", "0:1", target=target)
    assert float(result.error) == pytest.approx(greatest, rel=1e-3) and "cancelled" in result.notes["target"]


@pytest.mark.parametrize(
    ("target", "place"),
    [("x/(x(2x-1))", "1/2"), ("x/x^2", "0"), ("sin(x)/x", "0"), ("x/abs(x)", "0"), ("(x-1)/(x-1)/(1/log(x))", "[01]")],
)
def test_any_other_undefined_value_is_refused(target, place):
    with pytest.raises(certqsp.InputError, match=f"undefined at x = {place},"):
        certqsp.bound("0", "0:1", target=target)


def test_a_target_that_is_defined_stays_as_it_was_typed():
    assert certqsp.bound("x", "0:1", target="(x^2-4)/(x-2)").notes["target"] == "f is (x^2-4)/(x-2)"


@pytest.mark.parametrize(
    ("target", "f", "class_name"),
    [
        ("(1-(1-x^2)^40)/(8x)", lambda x: (1 - (1 - x**2) ** 40) / (8 * x), "bounded"),
        ("(x^2-x^3)/((1-x)(2-x))", lambda x: x**2 / (2 - x), "P"),
    ],
)
def test_a_design_follows_the_reduced_target(target, f, class_name):
    result = certqsp.approximate(target, class_name=class_name, error="1e-3")
    x = np.linspace(0.001, 1, 500)
    assert result and "cancelled" in result.reading
    assert np.abs(result.polynomial(x) - f(x)).max() <= 1e-3
