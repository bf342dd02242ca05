"""Enclosures of formulas at kinks, poles and the edges of domains."""

import pytest
from flint import arb
from forging import refuses
from gmpy2 import mpq
from support.small_proofs import above_minus_one, near_zero

from certqsp.checker import check
from certqsp.checker.enclosures.balls import value


@pytest.mark.parametrize("exponent", ["2", ["/", "4", "2"], ["+", "1", "1"]])
def test_a_whole_exponent_in_disguise_keeps_negative_bases(exponent):
    assert check(near_zero(["^", "x", exponent], "2"))
    refuses(near_zero(["^", "x", exponent], "1/2"), "may pass a bound")


@pytest.mark.parametrize("formula", [["log", "x"], ["/", "1", "x"], ["*", "0", ["/", "1", "x"]], ["sqrt", "-1"]])
def test_a_ball_that_is_not_finite_bounds_nothing(formula):
    refuses(near_zero(formula, "1e9"), "undefined")


@pytest.mark.parametrize("operation", ["abs", "sign", "sqrt"])
def test_no_taylor_model_across_a_kink(operation):
    refuses(near_zero([operation, "x"], "9", tree="m."), "smooth")


@pytest.mark.parametrize("operation", ["cos", "exp", "acos", "cosh"])
def test_a_series_of_exact_zero_keeps_its_value(operation):
    refuses(near_zero([operation, ["*", "0", "x"]], "0.99", tree="m.", order=3), "may pass a bound")


@pytest.mark.parametrize(
    "formula",
    [["/", ["*", "0", "x"], "0"], ["^", ["+", "x", ["log", "-1"]], "0"], ["*", "x", "0", ["sqrt", "-1"]]],
)
def test_zero_does_not_hide_an_undefined_constant(formula):
    assert check(above_minus_one({"formula": ["*", "pi", "x"]}))
    refuses(above_minus_one({"formula": formula}), "undefined")


def test_lenient_balls_hold_the_values_at_the_edge_of_a_domain():
    assert value(("^", "x", mpq(0)), arb(0, 1), lenient=True) == 1
    assert value(("^", "x", mpq(1, 2)), arb(0, 4), lenient=True).contains(2)
    assert value(("acos", "x"), arb(1, 0.5), lenient=True).contains(0)
    assert not value(("^", "x", "x"), arb(0, 1), lenient=True).is_finite()
