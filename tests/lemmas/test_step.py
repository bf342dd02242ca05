"""The lemmas of the paper's section 3."""

import math
from fractions import Fraction
from itertools import pairwise

import pytest
from families import bernstein_step, value

import certqsp
from certqsp import lemmas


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


@pytest.mark.parametrize("zeros", [["1/5", "1/10"], ["0", "1/4"], ["1/2"], []])
def test_zeros_out_of_order(zeros):
    with pytest.raises(certqsp.InputError, match="zeros"):
        lemmas.ripple(zeros)
