"""The searches for best approximations reach known optima, at the first attempt and in few rounds."""

import math

import numpy as np
import pytest
from fast_paths import calls_of, forbid
from flint import fmpq

import certqsp
from certqsp.construct.step.optimal import find_optimum


def test_a_power_is_approached_as_chebyshev_says(monkeypatch):
    """The least error of degree below n for x^n is 2^(1 - n)."""
    forbid(monkeypatch, "construct.minimax.truncation.smooth_series")
    result = certqsp.approximate("x^21/2", class_name="bounded", degree=19)
    assert result.best_possible <= 2**-21 <= result.error.upper < 1.01 * result.best_possible


@pytest.mark.parametrize(
    ("target", "options", "prover"),
    [
        ("1", {"class_name": "bounded", "on": "1/10:1", "degree": 101}, "bounded.as_doubles"),
        ("sin(pi*x/2)^2", {"degree": 9}, "nearest.decide_membership"),
    ],
    ids=["bounded", "P"],
)
def test_each_size_starts_from_the_last_and_settles_quickly(target, options, prover, monkeypatch):
    proofs = calls_of(monkeypatch, f"construct.minimax.{prover}")
    exchanges = calls_of(monkeypatch, "numerics.continuation.exchange")
    rounds = calls_of(monkeypatch, "numerics.exchange.survey")
    result = certqsp.approximate(target, **options)
    assert result.error.upper < 1.01 * result.best_possible
    assert len(proofs) == 1
    assert len(exchanges) <= math.log2(options["degree"]) + 2
    assert len(rounds) <= 5 * len(exchanges)


def test_the_least_degree_is_extrapolated_and_proved_once(monkeypatch):
    exchanges = calls_of(monkeypatch, "numerics.continuation.exchange")
    proofs = calls_of(monkeypatch, "construct.minimax.bounded.as_doubles")
    result = certqsp.approximate("1/2", class_name="bounded", on="1/10:1", parity="odd", error="1e-6")
    assert result.degree > 100 and len(proofs) == 1
    assert len({size for _, _, size, *_ in exchanges}) <= 11


def test_a_target_that_is_a_member_needs_no_exchange(monkeypatch):
    forbid(monkeypatch, "numerics.continuation.exchange")
    assert certqsp.approximate("x^3", degree=5).coefficients == (0, 0, 0, 1)
    assert certqsp.approximate("T_5(x)/2", class_name="bounded", degree=7).error.upper == 0


def test_the_best_step_follows_its_turning_points_by_newtons_method(monkeypatch):
    isolations = calls_of(monkeypatch, "construct.step.optimal.real_roots")
    rounds = calls_of(monkeypatch, "construct.step.optimal._level")
    optimum = find_optimum(15, fmpq(1, 10), 40)
    assert len(isolations) <= 2 and len(rounds) <= 8
    p = optimum.member()
    highest = max(p(fmpq(k, 1000)) for k in range(401))
    assert float(highest) == pytest.approx(float(optimum.height), rel=1e-9)


def test_an_analytic_target_on_the_circle_takes_one_fit_and_no_arcs(monkeypatch):
    forbid(monkeypatch, "construct.circle.sampling.SampledTarget._value", "construct.circle.design._arcs_needed")
    fits = calls_of(monkeypatch, "construct.circle.design._proved")
    result = certqsp.approximate("exp(z)/3", class_name="circle", error="1e-10")
    assert len(fits) == 1 and result.degree == 12  # 1/(3 · 13!) is the first term below the error
    z = np.exp(1j * np.arange(7))
    assert np.abs(result.polynomial(z) - np.exp(z) / 3).max() < 1e-10
