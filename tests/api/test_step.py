"""`step` against published errors and samples."""

import math
import subprocess
import sys
from fractions import Fraction

import pytest
from families import value
from locations import ROOT

import certqsp

HALF = Fraction(1, 2)
# Ripple heights at gap 1/20, from two independent Remez codes.
HEIGHTS = {
    5: "0.311966170022",
    9: "0.206921653625",
    21: "0.0549992574711",
    25: "0.0350727778172",
    49: "0.00245212099964",
    101: "9.58247931520e-6",
    201: "3.03195700864e-10",
}


def check_step(result, gap):
    """The figures against plain evaluation, and the proof against the coefficients."""
    p = result.coefficients
    points = [(HALF - gap) * k / 40 for k in range(41)]
    assert max(max(abs(value(p, x)), abs(1 - value(p, 1 - x))) for x in points) <= result.error.upper
    assert certqsp.verify(result, against=p).verdict == "proved"


@pytest.mark.parametrize("degree", HEIGHTS)
def test_published_heights(degree):
    result = certqsp.step("1/20", degree=degree, digits=13)
    figures = (result.best_possible, *result.error)
    assert result.degree == degree and {f"{float(x):.11e}" for x in figures} == {f"{float(HEIGHTS[degree]):.11e}"}


def test_degree_1001():
    result = certqsp.step("1/100", degree=1001)
    assert result.best_possible < Fraction("3.52851427568e-10") < result.error.upper < result.best_possible * 1.000001


@pytest.mark.parametrize("gap", ["1e-12", "1/1000", "1/3", "0.4999"])
@pytest.mark.parametrize("degree", [1, 4, 7, 30])
def test_any_gap_and_degree(gap, degree):
    result = certqsp.step(gap, degree=degree)
    assert result.degree == (degree - 1) // 4 * 4 + 1 and result.error.upper < result.best_possible * 1.000001
    assert result.proof["claim"]["also"][1]["degree"] == degree
    check_step(result, Fraction(gap))


@pytest.mark.parametrize(
    ("error", "degree"),
    [("1e-6", 125), ("0.45", 1), ("7", 1), ("0.4", 5), ("0.3119661700223", 5), ("0.3119661700222", 9)],
)
def test_least_degree(error, degree):
    result = certqsp.step("1/20", error=error)
    assert result.degree == degree and result.error.upper <= Fraction(error)
    if degree > 1:
        assert f"no member of P of degree {degree - 1} or less is within" in certqsp.verify(result).statement[-1]


def test_least_bernstein_degree():
    result = certqsp.step("1/20", error="1e-3", method="bernstein")
    misses = {
        n: sum(math.comb(n, k) * 9**k * 11 ** (n - k) for k in range(n // 2 + 1, n + 1)) / 20**n for n in (949, 953)
    }
    assert result.degree == 953 and result.error.upper <= Fraction("1e-3")
    assert misses[953] < 1e-3 < misses[949]  # only a degree 4k + 1 gives a member


@pytest.mark.parametrize("count", [0, 1, 2, 6, 10])
def test_algorithm_1(count):
    result = certqsp.step("1/20", degree=4 * count + 1, method="iterate")
    assert result.degree == 4 * count + 1 and result.error.upper < result.best_possible * 1.05
    check_step(result, Fraction(1, 20))


def test_algorithm_1_approaches_the_optimum():
    errors = [certqsp.step("1/20", degree=21, method="iterate", kappa=k).error.upper for k in ("1e-2", "1e-4", "1e-6")]
    assert errors[0] > errors[1] > errors[2] and errors[2] < Fraction(HEIGHTS[21]) * 1.0001
    assert certqsp.step("1/20", error="0.06", method="iterate").degree == 21


@pytest.mark.parametrize(
    ("gap", "options", "cause"),
    [
        ("1/2", {"degree": 5}, "between 0 and 1/2"),
        ("0", {"degree": 5}, "between 0 and 1/2"),
        ("1/20", {}, "exactly one"),
        ("1/20", {"degree": 0}, "whole number from 1"),
        ("1/20", {"error": 0}, "positive"),
        ("1/20", {"degree": 5, "kappa": "0.1"}, "iterate"),
        ("1/20", {"degree": 41, "method": "iterate", "kappa": "0.1"}, "too coarse"),
        ("1e-6", {"error": "1e-9"}, r"degree about 95\d{5};"),
        ("1/1000", {"error": "1e-6", "method": "bernstein"}, r"degree about 56\d{5};"),
        ("1/20", {"error": "1e-9", "method": "iterate"}, r"degree about 1[89]\d;"),
    ],
)
def test_refusals(gap, options, cause):
    with pytest.raises(certqsp.InputError, match=cause):
        certqsp.step(gap, **options)


def test_the_command(cli):
    done = cli("step", "--gap", "1/20", "--degree", "9", "--json", "-o", "s.json")
    assert {"coefficients", "error", "best_possible"} <= set(done.json) and cli("certify", "s.json").returncode == 0


def test_the_figures_example(tmp_path):
    script = ROOT / "examples" / "step_figures.py"
    done = subprocess.run([sys.executable, script, tmp_path / "f.png", "2"], capture_output=True, encoding="utf-8")
    assert "median miss" in done.stdout and (tmp_path / "f.png").read_bytes().startswith(b"\x89PNG")
