"""Long input takes the short way to its answer, or to the limit that it passes."""

import math
import re
from functools import partial

import pytest
from fast_paths import calls_of, forbid

import certqsp
from certqsp.arguments.design_problem import read_probability_problem
from certqsp.arguments.polynomial import Source
from certqsp.construct.circle import sampling
from certqsp.construct.minimax import nearest
from certqsp.construct.minimax.samples import Samples
from certqsp.prove import long_series, moduli, sup_norm
from certqsp.prove.circle import laurent


def test_a_long_expression_is_proved_bounded_as_a_chebyshev_series():
    result = certqsp.certify("(T_1200(x) + T_17(x))/2", "bounded")
    subject = result.proof["claim"]["polynomial"]
    assert result.verdict == "proved"
    assert subject["basis"] == "chebyshev"
    assert {k: c for k, c in enumerate(subject["coefficients"]) if c != "0"} == {17: "1/2", 1200: "1/2"}


@pytest.mark.parametrize(
    ("formula", "verdict"),
    [
        ("9T_70(x)/8 - T_210(x)/8", "undecided"),
        ("9T_70(x)/8 - T_210(x)/8 + T_2(x)/10^15 - 1/10^15", "refuted"),
        ("-9T_70(x)/8 + T_210(x)/8 - T_2(x)/10^15 + 1/10^15", "refuted"),
    ],
)
def test_touching_past_the_limit_takes_one_search_for_a_counterexample(monkeypatch, formula, verdict):
    monkeypatch.setattr(sup_norm, "EXACT_UP_TO", 200)
    monkeypatch.setattr(long_series, "passes", None)
    result = certqsp.certify(formula, "bounded")
    assert result.verdict == verdict
    assert ("touching is decided up to degree" in str(result)) == (verdict == "undecided")


def test_a_target_that_turns_too_fast_is_given_up_on_the_widest_annuli(monkeypatch):
    exponents = []
    annulus = laurent._annulus
    monkeypatch.setattr(laurent, "_annulus", lambda tree, k: exponents.append(k) or annulus(tree, k))
    result = certqsp.approximate("exp(-300000*i*(z+1/z))", class_name="circle", error="1e-6")
    assert "varies too fast" in str(result)
    assert max(exponents) < 8


def test_a_long_expression_gets_its_phases_as_a_chebyshev_series():
    result = certqsp.phases("(T_1001(x) + T_17(x))/4", class_name="bounded")
    assert result.verdict == "proved"
    assert result.proof["claim"]["polynomial"]["basis"] == "chebyshev"


@pytest.mark.parametrize("length", [1, 7, 41])
def test_an_inversion_past_its_length_is_refuted_in_closed_form(monkeypatch, length):
    """Fixed-point search is the best, and misses by 1/T_n(1/γ)², where γ is the greatest |cos t| on the range."""
    least = math.cosh(length * math.acosh(1 / math.sin(0.9 * math.pi / 2))) ** -2
    forbid(monkeypatch, "construct.gates.design.ConvexSearch", "construct.gates.design.LocalSearch")
    for detuning in (None, "5%"):
        result = certqsp.pulses("inversion", amplitude="90%", detuning=detuning, length=length, infidelity=0.98 * least)
        assert result.verdict == "refuted"
    with pytest.raises(pytest.fail.Exception, match="fell back"):
        certqsp.pulses("inversion", amplitude="90%", length=length, infidelity=1.005 * least)


@pytest.mark.parametrize("degree", [1, 20, 301])
def test_the_slope_of_a_member_shows_its_degree(degree):
    """Grover's sin²(nθ/2) turns as fast as Bernstein's inequality allows."""
    target, on, _ = read_probability_problem(Source(f"(1 - T_{degree}(1 - 2x))/2"), None, None)
    assert 0.99 * degree - 1 <= nearest._degree_by_slope(Samples(target, on), 1e-9) <= degree


def test_a_step_that_is_too_steep_is_given_up_at_a_low_degree(monkeypatch):
    monkeypatch.setattr(nearest, "SHOWN_DEGREE", 21)
    exchanges = calls_of(monkeypatch, "numerics.continuation.exchange")
    result = certqsp.approximate("(1 + sign(x - 1/2))/2", on=["0:0.4999", "0.5001:1"], error="1e-3")
    assert result.verdict == "undecided"
    assert int(re.search(r"would take degree (\d+)", result.summary)[1]) > 7000
    assert max(size for _, _, size, *_ in exchanges) <= 10


@pytest.mark.parametrize(("power", "is_refused"), [(50, False), (70, True)])
def test_a_wide_spectrum_is_refused_before_its_series_is_enclosed(monkeypatch, power, is_refused):
    """The target has the powers from -2 `power` to 2 `power`, and a few more."""
    monkeypatch.setattr(sampling, "MAX_DEGREE", 250)
    monkeypatch.setattr(sampling, "SCREENING_SAMPLES", 256)
    monkeypatch.setattr(sampling, "samples_for", lambda *_: 10**6)
    design = partial(certqsp.approximate, f"exp({power}*i*(z+1/z))/2", class_name="circle", error="1e-3")
    if is_refused:
        forbid(monkeypatch, "construct.circle.sampling.laurent_series")
        with pytest.raises(certqsp.InputError, match="higher degree than the limit"):
            design()
    else:
        assert design().verdict == "proved"


def test_huge_values_are_refuted(monkeypatch):
    monkeypatch.setattr(moduli, "SERIES_BITS", 2**20)
    forbid(monkeypatch, "arguments.polynomial.chebyshev_series", "prove.moduli.decide_modulus")
    assert certqsp.certify("(1 - x)^1100", "bounded").witness.x == -1
    on_circle = certqsp.certify("(1 - z)^2100", "circle")
    assert on_circle.verdict == "refuted"
    assert on_circle.maximum.lower <= 2**2100 <= on_circle.maximum.upper
