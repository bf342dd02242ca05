"""Long input takes the short way to its answer, or to the limit that it passes."""

import pytest

import certqsp
from certqsp.prove import long_series, sup_norm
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
