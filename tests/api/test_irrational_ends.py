"""Intervals whose ends are constants."""

import math
from fractions import Fraction

import pytest

import certqsp


def upper_end(result):
    return Fraction(result.proof["claim"]["on"][0][1])


def test_a_proof_rounds_outwards_and_a_refutation_inwards():
    proved = certqsp.bound("x^2", "0:sqrt(2)", max="2.000001")
    assert proved and upper_end(proved) ** 2 > 2
    refuted = certqsp.bound("x^2", "0:sqrt(2)", max="1.999999")
    assert refuted.verdict == "refuted" and upper_end(refuted) ** 2 < 2


def test_a_bound_that_fails_only_beyond_the_true_end_is_never_refuted():
    assert certqsp.bound("x^2", "0:sqrt(2)", max=2).verdict == "undecided"
    assert certqsp.bound("x^2", "0:sqrt(2)", max=2 + Fraction(1, 10**50))
    assert certqsp.bound("x^2", "0:sqrt(2)", max=2 - Fraction(1, 10**50)).verdict == "refuted"


@pytest.mark.parametrize("digits", [12, 40])
def test_an_extreme_at_an_end_is_enclosed(digits):
    result = certqsp.bound("x^2", "sqrt(2):sqrt(3)", digits=digits)
    for enclosure, value in ((result.minimum, 2), (result.maximum, 3)):
        assert enclosure.lower <= value <= enclosure.upper < enclosure.lower + Fraction(10) ** (1 - digits)
    assert certqsp.verify(result)


def test_a_constant_that_is_rational_stays_exact():
    result = certqsp.bound("0 1 0", "sin(pi/4)^2:sin(pi/2)", convention="pulse", max=1)
    assert result and result.proof["claim"]["on"] == [["1/2", "1"]]


def test_phases_and_distances():
    bb1 = "0, acos(-1/4), 3*acos(-1/4), 3*acos(-1/4), acos(-1/4)"
    least = certqsp.bound(bb1, "sin(0.45*pi)^2:1", convention="pulse").minimum
    assert float(least.lower) == pytest.approx(0.99999084, abs=6e-9)
    error = certqsp.bound("x", "0:pi/4", target="sin(x)").error
    assert error.lower <= math.pi / 4 - math.sqrt(0.5) <= error.upper


def test_a_design_holds_on_wider_intervals():
    result = certqsp.approximate("1", degree=5, on="sin(pi/5)^2:1")
    assert (
        result and 0 < math.sin(math.pi / 5) ** 2 + 1e-16 - float(result.proof["claim"]["also"][0]["on"][0][0]) < 1e-15
    )
    assert certqsp.approximate("2*x", error="0.1", on="0:sqrt(1/2)").verdict == "refuted"


def test_ends_out_of_order():
    with pytest.raises(certqsp.InputError, match="above the upper end"):
        certqsp.bound("x", "pi:e")
