"""`approximate` and `bound` on the unit circle, against Bessel series and dense evaluation in NumPy."""

import json
from fractions import Fraction

import numpy as np
import pytest
from numpy.polynomial.polynomial import polyval
from scipy.special import jv

import certqsp
from certqsp import InputError

Z = np.exp(2j * np.pi * np.arange(2**15) / 2**15)
EVOLUTION = "exp(-5*i*(z+1/z))"


def jacobi_anger(time, order):
    """z^order exp(-i t cos θ), cut off."""
    k = np.arange(-order, order + 1)
    return (-1j) ** k * jv(k, time)


@pytest.fixture(scope="module")
def evolution():
    return certqsp.approximate(EVOLUTION, class_name="circle", error="1e-8")


@pytest.mark.parametrize(
    ("text", "values", "error"),
    [
        ("z^12*exp(-i*(z+1/z)/2)", Z**12 * np.exp(-1j * Z.real), 1e-6),
        ("exp(-20*i*(z+1/z))", np.exp(-40j * Z.real), 1e-10),
        ("(z-0.8*i)/(1+0.8*i*z)", (Z - 0.8j) / (1 + 0.8j * Z), 1e-5),
        ("sqrt(1.2+1/z)/2", np.sqrt(1.2 + 1 / Z) / 2, 1e-7),
        ("abs(1+z)/2", abs(1 + Z) / 2, 0.15),
        ("(z^2+1/z^3)/2", (Z**2 + Z**-3) / 2, 1e-3),
        ("1.05*exp(z-1)", 1.05 * np.exp(Z - 1), 0.06),
    ],
)
def test_a_design_is_in_the_disc_and_near_its_shifted_target(text, values, error):
    result = certqsp.approximate(text, class_name="circle", error=error)
    p = result.polynomial(Z)
    seen = np.abs(p - Z**result.shift * values).max()
    assert np.abs(p).max() <= 1 and result.error.upper <= error
    assert result.error.lower * 0.999 < seen < result.error.upper * 1.001
    assert all(float(c) == c for c in result.coefficients + result.imaginary)
    assert result.proof["claim"]["also"][0].get("shift", 0) == result.shift


def test_time_evolution_is_no_longer_than_its_bessel_series(evolution):
    target = np.exp(-10j * Z.real)
    order = next(k for k in range(99) if np.abs(polyval(Z, jacobi_anger(10, k)) - Z**k * target).max() < 0.5e-8)
    assert 2 * order - 4 <= evolution.degree <= 2 * order
    assert evolution.polynomial.coef[evolution.shift] == pytest.approx(jv(0, 10), abs=1e-8)
    assert {"basis": "monomial", "shift": evolution.shift}.items() <= evolution.to_json().items()


@pytest.mark.parametrize("ending", [".npy", ".csv", ".json", ".txt"])
def test_a_saved_design_is_what_was_proved(tmp_path, ending):
    path = tmp_path / f"p{ending}"
    result = certqsp.approximate("exp(i*z-1)*z", class_name="circle", error="1e-3", save=path)
    assert certqsp.verify(result, against=path)
    assert not certqsp.verify(result, against=result.polynomial.coef.conj())


def test_a_target_outside_the_disc_is_refuted():
    result = certqsp.approximate("exp(i*z)/2", class_name="circle", error="0.3")
    assert result.verdict == "refuted" and float(result.best_possible) == pytest.approx(np.e / 2 - 1, rel=1e-5)
    assert abs(np.exp(1j * complex(result.witness.re, result.witness.im))) / 2 > 1.3


def test_a_member_is_its_own_design():
    result = certqsp.approximate("(z+i/z)/2", class_name="circle", error=0)
    assert list(result.polynomial.coef) == [0.5j, 0, 0.5] and result.shift == 1 and result.error == (0, 0)


@pytest.mark.parametrize(
    ("text", "error", "words"),
    [("sqrt(z)", "0.1", "jump by 2 "), ("exp(z-1)", "1e-20", "doubles")],
)
def test_what_cannot_be_designed_says_why(text, error, words):
    result = certqsp.approximate(text, class_name="circle", error=error)
    assert result.verdict == "undecided" and words in result.summary


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("cos(x)", {"error": "0.1"}, "variable is z"),
        ("z", {"degree": 3}, "finds the degree"),
        ("z", {"error": "0.1", "on": "0:1"}, "whole unit circle"),
        ("z", {"error": "0.1", "max": 2}, "max"),
        ("exp(z)", {"error": "0.1", "basis": "chebyshev"}, "list of coefficients"),
    ],
)
def test_bad_requests(text, options, words):
    with pytest.raises(InputError, match=words):
        certqsp.approximate(text, class_name="circle", **options)


def test_the_distance_of_a_bessel_series():
    p = jacobi_anger(1, 6)
    target = "z^6*exp(-i*(z+1/z)/2)"
    seen = np.abs(polyval(Z, p) - Z**6 * np.exp(-1j * Z.real)).max()
    lower, upper = certqsp.bound(p, "circle", target=target, digits=6).error
    assert lower * (1 - 1e-6) < seen < upper * (1 + 1e-6) < lower * (1 + 1e-5)
    assert certqsp.bound(p, "circle", target=target, error=seen * 1.0001)
    missed = certqsp.bound(p, "circle", target=target, error=seen * 0.9999)
    z = complex(missed.witness.re, missed.witness.im)
    assert abs(polyval(z, p) - z**6 * np.exp(-1j * z.real)) > seen * 0.9999
    assert certqsp.verify(missed, against=p).verdict == "refuted"
    assert not certqsp.verify(missed, against=p.conj())


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1/(z-1.02*i)", 1 / (Z - 1.02j)),
        ("log(z)", np.log(Z)),
        ("conj(z)^2+abs(z+2)", Z.conj() ** 2 + abs(Z + 2)),
        ("i/z", 1j / Z),
    ],
)
def test_distances_against_dense_evaluation(text, values):
    seen = np.abs(0.5 - 0.25j * Z - values).max()
    lower, upper = certqsp.bound([0.5, -0.25j], "circle", target=text, digits=3).error
    assert lower * (1 - 1e-3) < seen < upper * (1 + 1e-12) < lower * 1.01


def test_a_bound_that_is_met_exactly_and_a_pole_on_the_circle():
    assert certqsp.bound("1/z + z", "circle", target="z + i/z^2", error=2)
    assert certqsp.bound("z", "circle", target="1/(z-1)").verdict == "undecided"
    assert certqsp.bound("z", "circle", target="1/(z-1)", error=1000).verdict == "refuted"


def test_a_forgotten_shift_gets_a_hint(evolution):
    result = certqsp.bound(evolution.polynomial.coef, "circle", target=EVOLUTION, error="1e-8")
    assert result.verdict == "refuted" and f"z^{evolution.shift} " in result.notes["hint"]
    assert certqsp.bound(evolution, "circle", target=f"z^{evolution.shift}*{EVOLUTION}", error="1e-8")
    assert "hint" not in certqsp.bound("z", "circle", target="exp(z)", error="1e-8").notes


def test_claims_files(tmp_path):
    claims = [
        {"build": "approximate", "target": "exp(z-1)", "class": "circle", "error": "1e-4"},
        {"input": "1 + z", "on": "circle", "target": "exp(z)", "error": "0.72"},
        {"input": "1 + z", "on": "circle", "target": "exp(z)", "error": "0.71", "expect": "refuted"},
        {"input": "0.6 + 0.8j*x", "class": "bounded", "digits": 20},
    ]
    rows = ("".join(f"{key} = {json.dumps(value)}\n" for key, value in claim.items()) for claim in claims)
    (tmp_path / "c.toml").write_text("".join(f'[[claim]]\nname = "{k}"\n{row}' for k, row in enumerate(rows)))
    assert [finding.outcome for finding in certqsp.audit(tmp_path / "c.toml").results] == ["ok"] * 4


def test_a_design_is_drawn_and_exported(evolution):
    _, error = certqsp.plot(evolution).panels
    (curve,) = error.curves
    z = np.exp(1j * np.pi * curve.x)
    seen = np.abs(evolution.polynomial(z) - z**evolution.shift * np.exp(-10j * z.real))
    assert np.abs(curve.y * float(error.y.unit) - seen).max() < 1e-11
    assert rf"|p(z) - z^{{{evolution.shift}}} f(z)|" in certqsp.export(evolution, "latex").text
    assert "|p| <= 1 on the unit circle" in certqsp.export(evolution, "coq").statement


@pytest.mark.parametrize("seed", range(4))
def test_complex_coefficients_on_the_segment(seed):
    rng = np.random.default_rng(seed)
    p = np.polynomial.Chebyshev(rng.standard_normal(8) + 1j * rng.standard_normal(8))
    seen = np.abs(p(Z.real)).max()
    result = certqsp.certify(p, "bounded", digits=20)
    lower, upper = result.maximum
    assert lower * (1 - 1e-6) < seen < upper * (1 + 1e-14) and upper - lower < Fraction(1, 10**18)
    assert certqsp.certify(p * float(result.extra["scale"]), "bounded")


def test_complex_coefficients_on_the_segment_are_drawn_and_exported():
    result = certqsp.certify("0.6x + 0.9j x^2 + 0.1j", "bounded")
    (panel,) = certqsp.plot(result).panels
    ((x, y),) = panel.curves
    assert np.abs(y - np.abs(0.6 * x + 0.9j * x**2 + 0.1j)).max() < 1e-6
    assert "p(x_0) =" not in certqsp.export(result, "latex").text  # its real part is not its value


def test_huge_and_tiny_targets():
    assert "too small" in certqsp.bound("0", "circle", target="exp(-exp(50+z/9))").summary
    assert certqsp.approximate("exp(exp(100*z))", class_name="circle", error="1e-3").verdict == "refuted"
    with pytest.raises(InputError, match="stay within 1"):
        certqsp.approximate("1e400*z", class_name="circle", error="1e500")


@pytest.mark.parametrize("name", ["bounded", "circle"])
@pytest.mark.parametrize("excess", [1e-3, 1e-9, 1e-13])
def test_the_scale_is_a_double_that_wastes_little_and_survives_rounding(name, excess):
    c = np.random.default_rng(1).random(60)
    c *= (1 + excess) / c.sum()  # positive coefficients peak at 1
    basis = "chebyshev" if name == "bounded" else "monomial"
    scale = certqsp.certify(c, name, basis=basis).extra["scale"]
    assert float(scale) == scale and 1 - scale < 1.5 * excess
    assert sum(map(Fraction, c * float(scale))) <= 1
