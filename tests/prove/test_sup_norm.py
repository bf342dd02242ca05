"""The classes `bounded` and `circle`, and long series on intervals."""

import math
from fractions import Fraction

import numpy as np
import pytest
from families import value
from numpy.polynomial import Chebyshev
from scipy.special import jv

import certqsp

TINY = "1e-40"


def jacobi_anger(degree):
    """The Chebyshev series of cos(τx), and τ, small enough that the tail is below 1e-17."""
    tau, k = degree - 13 * degree ** (1 / 3), np.arange(degree + 1)
    return jv(k, tau) * np.where(k % 2, 0, 2 * (-1.0) ** (k // 2)) / np.where(k, 1, 2), tau


def check_scale(result, text, name):
    assert result.verdict == "refuted" and 1 - 1e-6 < result.extra["scale"] * result.maximum.lower <= 1
    assert certqsp.certify(f"({text}) * {result.extra['scale']}", name)


@pytest.mark.parametrize("method", ["auto", "sturm", "descartes", "sos"])
@pytest.mark.parametrize("text", ["(3*x-x^3)/2", "0.34*x+0.56*x^3+0.1*x^5", "1 - 2(2x^2-1)^2", "T_30(x)", "-1"])
def test_touching_on_the_segment(text, method):
    assert certqsp.certify(text, "bounded", method=method).maximum.upper == 1
    result = certqsp.certify(f"({text})(1 + {TINY})", "bounded", method=method)
    coefficients = certqsp.reading.read_polynomial(f"({text})(1 + {TINY})").values
    assert abs(value(coefficients, result.witness.x)) > 1 and abs(result.witness.x) <= 1
    check_scale(result, f"({text})(1 + {TINY})", "bounded")


@pytest.mark.parametrize("method", ["auto", "sos"])
@pytest.mark.parametrize(
    "text", ["1j", "x^7", "(1 - x)/2", "(1 + (0.6+0.8j)x)^9/2^9", "(1 + 1j x^3)/2", "(1 + x + x^2 - x^3)/4 * 0"]
)
def test_touching_on_the_circle(text, method):
    assert certqsp.certify(text, "circle", method=method)
    if not text.endswith("0"):
        result = certqsp.certify(f"({text})(1 + {TINY})", "circle", method=method)
        assert result.witness.re**2 + result.witness.im**2 == 1
        check_scale(result, f"({text})(1 + {TINY})", "circle")


def test_degree_1000():
    assert certqsp.certify("T_1000(x)", "bounded").maximum == (1, 1)
    series, _ = jacobi_anger(1000)
    assert certqsp.certify(Chebyshev(series * (1 - 1e-12)), "bounded")
    assert not certqsp.certify(Chebyshev(series * (1 + 1e-12)), "bounded")


def test_a_spike_that_sampling_misses():
    p = 1.00001 * np.exp(1j * np.pi * np.arange(1001) / 2**17) / 1001
    result = certqsp.certify(p, "circle")
    assert abs(np.polyval(p[::-1], complex(result.witness.re, result.witness.im))) > 1.000009
    assert certqsp.verify(result, against=p) and not certqsp.verify(result, against=p.conj())


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("basis", ["monomial", "chebyshev", "shifted-chebyshev", "bernstein"])
def test_maximum_against_sampling(seed, basis):
    rng, name = np.random.default_rng(seed), ("bounded", "circle")[seed % 2]
    c = rng.standard_normal(rng.integers(1, 12)) + 0j
    c = c.real if name == "bounded" else c + 1j * rng.standard_normal(len(c)) * (seed > 2)
    angles, n = np.linspace(0, 2 * np.pi, 200_001), len(c) - 1
    z = np.cos(angles) if name == "bounded" else np.exp(1j * angles)
    values = {
        "monomial": lambda: np.polyval(c[::-1], z),
        "chebyshev": lambda: Chebyshev(c)(z),
        "shifted-chebyshev": lambda: Chebyshev(c)(2 * z - 1),
        "bernstein": lambda: sum(c[k] * math.comb(n, k) * z**k * (1 - z) ** (n - k) for k in range(n + 1)),
    }[basis]()
    lower, upper = certqsp.certify(c, name, basis=basis).maximum
    assert lower * (1 - 1e-7) < np.abs(values).max() < upper * (1 + 1e-12) < lower * (1 + 1e-7)


def test_parity():
    assert [certqsp.certify(p, "bounded").extra["parity"] for p in ("x^3", "1 - x^2", "0")] == ["odd", "even", "even"]
    result = certqsp.certify([0, 0.5, 1e-9, 0.25], "bounded", basis="chebyshev")
    assert result and result.extra["parity"] == "none" and "T_2" in result.notes["parity"]


@pytest.mark.parametrize(
    ("name", "options", "verdict", "maximum"),
    [
        ("qsppack_coef_30_0.1.mat", {"parity": "even"}, "proved", "0.707107"),
        ("qsppack_coef_5000_0.005.mat", {"parity": "even"}, "proved", "0.707107"),
        ("qsppack_coef_xodd_10_6.mat", {"parity": "odd"}, "proved", None),
        ("qsppack_coef_x_20_14.mat", {}, "refuted", "1.000000"),
    ],
)
def test_published_series(corpus, name, options, verdict, maximum):
    result = certqsp.certify(corpus / name, "bounded", basis="chebyshev", **options)
    assert certqsp.verify(result, against=corpus / name, basis="chebyshev", **options).verdict == verdict
    assert maximum is None or {f"{float(end):.6f}" for end in result.maximum} == {maximum}


def test_published_complex_polynomial(corpus):
    seen = np.abs(np.polyval([0.3, 0.2j, 0.1], np.exp(1j * np.linspace(0, 7, 10**5)))).max()
    assert abs(certqsp.certify(corpus / "nlft_poly.json", "circle").maximum.upper - Fraction(seen)) < 1e-8


@pytest.mark.parametrize(("name", "factor"), [("bounded", 1), ("circle", 1), ("circle", 1j)])
@pytest.mark.parametrize(
    ("top", "verdict"), [(0.999, "proved"), (1e-30, "proved"), (1 + 1e-12, "refuted"), (1e30, "refuted")]
)
def test_fourier_path(name, factor, top, verdict, monkeypatch):
    """Positive coefficients peak at z = 1, or at -i once they are turned. Some are tiny."""
    monkeypatch.setattr("certqsp.prove.moduli.FOURIER_FROM", 100)
    c = np.random.default_rng(0).random(3001) * np.exp(-np.arange(3001) / 10)
    p = c * (top / c.sum()) * np.array([1, factor, factor**2, factor**3])[np.arange(3001) % 4]
    basis = "chebyshev" if name == "bounded" else "monomial"
    result = certqsp.certify(p, name, basis=basis)
    assert result.verdict == verdict
    if result.maximum.upper > 1 + Fraction(1, 1000) or result:
        assert "spectral" in result.notes["evidence"]
    else:  # a small excess is enclosed on cells, so that the factor wastes little
        assert 1 - result.extra["scale"] < 2 * (result.maximum.lower - 1)
    assert result.maximum.lower <= top * (1 + 1e-14) and top - 1e-14 <= result.maximum.upper <= top * 1.003
    assert certqsp.verify(result, against=result.proof)


def test_too_thin_a_margin_is_undecided_with_an_enclosure(monkeypatch):
    monkeypatch.setattr("certqsp.prove.moduli.FOURIER_FROM", 100)
    monkeypatch.setattr("certqsp.prove.long_sup_norm.CELLS_UP_TO", 100)
    result = certqsp.certify("T_500(x)", "bounded")
    assert result.verdict == "undecided" and result.maximum.lower <= 1 < result.maximum.upper < 1.003


def test_part_of_the_segment_at_high_degree():
    series, tau = jacobi_anger(3000)
    result = certqsp.bound(Chebyshev(series), "1/10:1/5", target=f"cos({Fraction(tau)} x)")
    assert result.error.upper < 1e-11
    lower, upper = certqsp.bound(Chebyshev(series), "0:1/10000", digits=9).minimum
    assert lower < math.cos(tau / 10**4) + 1e-12 and upper > math.cos(tau / 10**4) - 1e-12 and upper - lower < 1e-9
    x = certqsp.bound(Chebyshev(series), "1/10:1/5", max="0.999").witness.x
    assert math.cos(tau * x) > 0.999 and certqsp.bound(Chebyshev(series, domain=[0, 1]), "0:1/3", max="1.000001")


def test_other_input():
    assert certqsp.certify("x/sqrt(2)", "bounded") and certqsp.certify("0 1.0 0 0.01", "bounded", rounded=True)
    with pytest.raises(certqsp.InputError, match="complex"):
        certqsp.certify("1j x", "bounded", tolerance="1e-9")
    laurent = {"@type": "@qspx/polynomial", "support_start": -1, "coeffs": ["0.5", "0", "0.5"]}
    with pytest.raises(certqsp.InputError, match="negative powers"):
        certqsp.certify(laurent, "bounded")
    assert certqsp.certify(laurent, "circle")


def test_a_search_that_passes_the_checkers_limits_is_undecided(monkeypatch):
    monkeypatch.setattr("certqsp.checker.core.budget.MAX_BITS", 2**14)
    result = certqsp.certify("(1 + x)^60", "bounded")
    assert result.verdict == "undecided" and "limits" in result.summary


@pytest.mark.parametrize("text", ["T_5001(x)", "T_6000(x)/2 + T_18(x)/2", "T_201(x)/3 + 2*T_3(x)/3"])
def test_coefficients_that_add_up_to_one_show_touching_at_any_degree(text):
    result = certqsp.certify(text, "bounded")
    assert result.verdict == "proved" and result.maximum.upper <= 1


def test_an_exact_touch_does_not_hide_a_slight_excess_elsewhere(monkeypatch):
    monkeypatch.setattr("certqsp.prove.long_series.EXACT_UP_TO", 100)
    assert certqsp.certify("T_201(x) + 1e-15*T_0(x) - 1e-15*T_2(x)", "bounded").verdict == "refuted"
