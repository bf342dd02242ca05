import math
import subprocess
import sys
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest
from families import bernstein_step, value
from forging import DELETE, changed, polynomial, proof, refuses

import certqsp
from certqsp import lemmas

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
    result = certqsp.step("1/20", error="1e-6", method="bernstein")
    assert result.degree == 2249 and result.error.upper <= Fraction("1e-6")


@pytest.mark.parametrize("degree", range(1, 14))
def test_lemma_3_1(degree):
    odd = degree - 1 + degree % 2
    for result in (lemmas.bernstein_step(degree), certqsp.step("1/10", degree=degree, method="bernstein")):
        assert result.verdict == ("proved" if odd % 4 == 1 else "refuted")
        assert [str(c) for c in result.coefficients] == [str(c) for c in bernstein_step(odd).coeffs()]
        assert "p(x) + p(1 - x) = 1" in certqsp.verify(result).statement


def test_lemma_3_2():
    result, x = lemmas.bernstein_step_error(21, "1/10"), Fraction(2, 5)
    tail = sum(math.comb(21, k) * x**k * (1 - x) ** (21 - k) for k in range(11, 22))
    assert result and result.extra["exact_error"] == tail and result.error.lower <= tail <= result.error.upper
    assert any("exp(-21/50)" in line for line in certqsp.verify(result).statement)


@pytest.mark.parametrize("zeros", [["1/4"], ["1/10", "1/5", "0.35"], ["1e-9", "0.2", "0.2000001", "0.499"]])
def test_lemmas_3_3_and_3_6(zeros):
    result, ends = lemmas.ripple(zeros), [Fraction(a) for a in ["0", *zeros]]
    p = result.coefficients
    slope = [k * c for k, c in enumerate(p)][1:]
    assert result and len(p) == 4 * len(zeros) + 2 and value(p, Fraction(3)) + value(p, Fraction(-2)) == 1
    assert all(value(p, a) == 0 == value(slope, a) for a in ends[1:])
    peaks, bounds = lemmas.ripple_peaks(zeros).extra["peaks"], lemmas.ripple_peak_bounds(zeros).extra["bounds"]
    for (a, b), peak, (low, high) in zip(pairwise(ends), peaks, bounds, strict=True):
        seen = max(value(p, a + (b - a) * k / 100) for k in range(101))
        assert low < seen <= peak.upper < high and peak.lower < seen * Fraction(101, 100)


@pytest.mark.parametrize("count", [1, 4, 9])
def test_lemma_3_4(count):
    result = lemmas.ripple_in_p(count)
    assert result.coefficients == lemmas.ripple(result.extra["zeros"]).coefficients and certqsp.certify(result, "P")


def test_equiripple():
    zeros = ["1/10", "1/5", "0.35"]
    assert lemmas.equiripple(zeros, "0.01").verdict == "refuted"
    level = lemmas.level_peaks(zeros, kappa="1e-7")
    assert level[-1] == Fraction("0.35") and lemmas.equiripple(level, "1e-4")
    assert lemmas.equiripple(level, "1e-12").verdict == "refuted"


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


@pytest.mark.parametrize("zeros", [["1/5", "1/10"], ["0", "1/4"], ["1/2"], []])
def test_zeros_out_of_order(zeros):
    with pytest.raises(certqsp.InputError, match="zeros"):
        lemmas.ripple(zeros)


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.also.1.error", "0.2069217", "cancel"),
        ("claim.also.1.degree", 13, "cancel"),
        ("claim.also.1.on.0", ["0", "2/5"], "outside"),
        ("claim.also.1.target.points.2.1", "0.9", "cancel"),
        ("claim.also.1.target.points.2.0", "0", "increase"),
        ("claim.also.1.holds", DELETE, "negation"),
        ("evidence.also.1.bits", 0, "cancel"),
        ("evidence.also.1.conditions", {"points": [], "weights": []}, "cancel"),
        ("evidence.also.1.conditions", {"points": ["2"], "weights": ["-1"]}, "do not bound"),
        ("evidence.also.1.errors.weights.0", DELETE, "a weight for each"),
        ("claim.also.0.on.0", ["0", "1/2"], "passes a point"),
        ("claim.also.0.on.0", ["-1", "9/20"], "outside the table"),
        ("claim.also.0.upper", "0.2069216", "descartes|sturm|sos"),
    ],
)
def test_forged_optimality(path, value, complaint):
    refuses(changed(certqsp.step("1/20", degree=9).proof, path, value), complaint)


def test_the_sign_of_the_leading_coefficient_counts():
    """On 1/4:1/4, x^3 is within 0 of 1/64. Weights that suppose a negative leading coefficient say otherwise."""
    claim = {"kind": "approximation", "holds": False, "class": "P", "degree": 3, "on": [["1/4", "1/4"], ["3/4", "3/4"]]}
    claim |= {"target": polynomial(0, 0, 0, 1), "error": "1/1000"}
    errors, conditions = (
        {"points": ["1/4", "3/4"], "weights": ["2", "-2"]},
        {"points": ["0", "1"], "weights": ["-1", "1"]},
    )
    refuses(proof(claim, {"errors": errors, "conditions": conditions, "bits": 64}), "cancel")


@pytest.mark.parametrize(
    ("claim", "evidence", "complaint"),
    [
        ({"kind": "symmetry"}, {}, "is not 1"),
        ({"kind": "symmetry", "holds": False}, {}, "no refutation"),
        ({"kind": "range", "on": [["-1", "1"]], "min": "0", "derivative": 1}, "descartes", "negative"),
        ({"kind": "range", "on": [["-1", "1"]], "min": "0", "strict": True}, "descartes", "vanishes"),
        ({"kind": "range", "on": [["0", "1"]], "max": "0", "strict": True, "holds": False}, {}, "no refutation"),
    ],
)
def test_forged_shape_of_a_square(claim, evidence, complaint):
    if evidence == "descartes":
        evidence = {"pieces": [{"min": {"rule": "descartes", "cuts": ["0"]}}]}
    refuses(proof(claim | {"polynomial": polynomial(0, 0, 1)}, evidence), complaint)


def test_the_command(cli):
    done = cli("step", "--gap", "1/20", "--degree", "9", "--json", "-o", "s.json")
    assert {"coefficients", "error", "best_possible"} <= set(done.json) and cli("certify", "s.json").returncode == 0


def test_the_figures_example(tmp_path):
    script = Path(__file__).parent.parent / "examples" / "step_figures.py"
    done = subprocess.run([sys.executable, script, tmp_path / "f.png", "2"], capture_output=True, encoding="utf-8")
    assert "median miss" in done.stdout and (tmp_path / "f.png").read_bytes().startswith(b"\x89PNG")
