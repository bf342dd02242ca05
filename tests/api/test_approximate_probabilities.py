"""`approximate` against samples and independent lower bounds."""

import math
import re
from fractions import Fraction

import pytest
from families import value

import certqsp

FUNCTIONS = {
    "sqrt(x)": math.sqrt,
    "sin(pi*x/2)^2": lambda x: math.sin(math.pi * x / 2) ** 2,
    "1-abs(2*x-1)": lambda x: 1 - abs(2 * x - 1),
    "0": lambda x: 0,
    "1": lambda x: 1,
    "1/(10*x)": lambda x: 1 / (10 * x),
}


def check_against_samples(result, text, low=0, high=1):
    points = [low + (high - low) * Fraction(k, 100) for k in range(101)]
    assert max(abs(value(result.coefficients, x) - FUNCTIONS[text](x)) for x in points) <= result.error.upper + 1e-15
    assert certqsp.verify(result, against=result.coefficients).verdict == "proved"


@pytest.mark.parametrize(
    ("text", "degree", "floor"),
    [
        ("sqrt(x)", 21, 0.01074),
        ("sqrt(x)", 41, 0.005498),
        ("sin(pi*x/2)^2", 21, 1.051e-5),
        ("sin(pi*x/2)^2", 41, 7.19e-7),
        ("1-abs(2*x-1)", 20, 0.01559),
        ("1-abs(2*x-1)", 40, 0.007375),
    ],
)
def test_minimax_meets_independent_lower_bounds(text, degree, floor):
    result = certqsp.approximate(text, degree=degree)
    assert result.class_name == "QP"[degree % 2] and floor * 0.999 <= result.error.upper <= 1.05 * result.best_possible
    assert result.best_possible <= floor * 1.01
    check_against_samples(result, text)


@pytest.mark.parametrize(
    ("text", "degree"), [("sin(pi*x/2)^2", 100), ("sqrt(x)", 1), ("sqrt(x)", 4), ("1-abs(2*x-1)", 1)]
)
def test_minimax_at_both_ends_of_the_degrees(text, degree):
    result = certqsp.approximate(text, degree=degree)
    assert result.degree <= degree and result.error.upper <= 1.05 * result.best_possible


def test_least_degree():
    result = certqsp.approximate("sqrt(x)", error="0.01")
    assert result.degree == 23 and result.error.upper <= Fraction("0.01") and "least degree" in result.notes
    assert "degree 22 or less is within 0.01" in certqsp.verify(result).statement[-1].replace("1/100", "0.01")


def test_fixed_point_search():
    """Yoder, Low and Chuang: the best plateau on w:1 has the error 1/T_L(1/sqrt(1 - w))^2."""
    result = certqsp.approximate("1", on="1e-4:1", class_name="P", error="0.01")
    least = 1 / math.cosh(301 * math.atanh(0.01)) ** 2
    assert result.degree == 301 and "least degree" in result.notes
    assert least / 1.01 < result.best_possible < least < result.error.upper < 1.01 * least


def test_a_plateau_that_the_degree_barely_lifts():
    result = certqsp.approximate("1", on="1e-6:1", class_name="P", degree=201)
    least = 1 / math.cosh(201 * math.atanh(0.001)) ** 2
    assert least / 1.01 < result.best_possible < least < result.error.upper < 1.01 * least


def test_an_error_out_of_reach(monkeypatch):
    monkeypatch.setattr("certqsp.construct.minimax.nearest.MAX_DEGREE", 21)
    result = certqsp.approximate("sqrt(x)", error="1e-6")
    assert result.verdict == "undecided" and result.degree == 21 and "0.0107" in result.summary
    assert re.search(r"would take degree [23]\d0000 or so", result.summary)  # the error is near 0.226 over the degree


def test_members_and_near_members():
    member = "10x^3 - 15x^4 + 6x^5"
    for size in ({"degree": 9}, {"error": 0}, {"error": "1e-9"}):
        result = certqsp.approximate(member, **size)
        assert result.error == (0, 0) and result.coefficients == (0, 0, 0, 10, -15, 6)
    near = certqsp.approximate(f"{member} + 1e-20 x^2", degree=5)
    assert 1e-20 * 0.99 < near.best_possible < near.error.upper < 1.05e-20


def test_minimax_agrees_with_step():
    result = certqsp.approximate("(1 + sign(x - 1/2))/2", on=["0:9/20", "11/20:1"], degree=49)
    assert result.best_possible < Fraction("0.00245212099964") < result.error.upper < 1.05 * result.best_possible


@pytest.mark.parametrize("method", ["minimax", "paper"])
def test_closed_subsets(method):
    result = certqsp.approximate("1/(10*x)", on="1/10:9/10", error="1/5", method=method)
    check_against_samples(result, "1/(10*x)", Fraction(1, 10), Fraction(9, 10))
    window = [(0, 0), ("1/5", 0), ("2/5", 1), ("3/5", 1), ("4/5", 0), (1, 0)]
    result = certqsp.approximate(window, on=["0:1/5", "2/5:3/5", "4/5:1"], error="1/5", method=method)
    assert result.class_name[0] == "Q" and value(result.coefficients, Fraction(1, 2)) >= Fraction(4, 5)


@pytest.mark.parametrize(
    ("text", "error", "name"),
    [("sqrt(x)", "1/10", "P"), ("sin(pi*x/2)^2", "1/10", "P"), ("1-abs(2*x-1)", "1/5", "Q")],
)
def test_the_paper_construction(text, error, name):
    result = certqsp.approximate(text, error=error, method="paper")
    assert certqsp.certify(result, f"{name}-strict") and result.error.upper <= Fraction(error)
    check_against_samples(result, text)
    p, q, r = (claim["polynomial"] for claim in result.proof["claim"]["also"][1:])
    x = Fraction(3, 7)
    parts = (value([Fraction(c) for c in part["coefficients"]], x) for part in (q, r))
    assert p["basis"] == "bernstein" and sum(parts) == value(result.coefficients, x)


def test_the_paper_construction_for_zero():
    result = certqsp.approximate("0", error="1e-6", method="paper")
    assert certqsp.certify(result, "Q-strict")
    check_against_samples(result, "0")


def test_the_paper_construction_for_a_degree():
    assert certqsp.approximate("sqrt(x)", degree=20, method="paper").degree <= 20
    assert certqsp.approximate("sqrt(x)", degree=2, method="paper").verdict == "undecided"


@pytest.mark.parametrize("method", ["minimax", "paper"])
@pytest.mark.parametrize(
    ("text", "floor", "where"),
    [
        ("x/2 + 1/10", "0.4", "f(1) is 3/5"),
        ("5x(1-x)", "0.25", "f(1/2) is 5/4"),
        ("(1 + sign(x - 1/3))/2", "0.5", "jumps by 1 at x = 1/3"),
        ("x + x(1-x) sign(sin(x) - 1/2)", "0.2494", "near x = 0.523599"),
    ],
)
def test_inadmissible_targets(text, floor, where, method):
    result = certqsp.approximate(text, error=f"{floor} - 1e-9", method=method)
    assert result.verdict == "refuted" and certqsp.verify(result).verdict == "refuted"
    assert where in result.notes["cause"]
    result = certqsp.approximate(text, error=f"{floor} + 1/5", method=method)
    assert result.verdict == "proved" and where in result.notes["cause"] and "of any degree" in result.notes["warning"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"degree": 5, "on": "0:2"}, "within 0:1"),
        ({"degree": 0}, "degree 0"),
        ({"degree": 5000}, "0 to 1001"),
        ({"error": 0}, "positive"),
        ({"degree": 5, "basis": "chebyshev"}, "list of coefficients"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(certqsp.InputError, match=cause):
        certqsp.approximate("sqrt(x)", **options)


def test_the_paper_construction_for_a_narrow_threshold():
    on = ["0:1/4", "7/20:1"]
    result = certqsp.approximate("(1 + sign(x - 3/10))/2", on=on, error="1/10", method="paper")
    assert certqsp.certify(result, "P-strict")
    check_against_samples(result, "0", 0, Fraction(1, 4))
    check_against_samples(result, "1", Fraction(7, 20), 1)
    assert result.error.upper <= Fraction(1, 10)


def test_a_target_far_outside_the_range():
    result = certqsp.approximate("max(2x - 1, 1e20)", on="0:1/2", degree=9)
    assert result and result.error.lower <= 10**20 <= result.error.upper
