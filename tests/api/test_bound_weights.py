"""`bound` with a weight, against values that are worked out by hand or sampled with NumPy."""

from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq
from locations import CASES
from numpy.polynomial import Chebyshev

import certqsp
from certqsp.api.confirm import confirmed
from certqsp.api.verify import checked
from certqsp.arguments.polynomial import Source, read_domain
from certqsp.prove.targets import Target
from certqsp.prove.weights import distance_search
from certqsp.render.outline import outline
from certqsp.render.plot.panels import panels
from certqsp.report.claims import report_claim
from certqsp.subjects.polynomial import RationalPolynomial

WX = {"convention": "wx", "entry": "real"}
RELATIVE = {"relative": True}


def assert_encloses(result, sampled):
    assert result.verdict == "proved" and certqsp.verify(result.proof)
    assert float(result.error.lower) == pytest.approx(sampled, rel=3e-4)
    assert sampled <= float(result.error.upper) * (1 + 1e-9) <= sampled * (1 + 3e-4)


def test_the_relative_error_of_an_inverse(cli):
    done = cli("bound", CASES / "inverse_relative.txt", "--on", "1/4:1", "--target", "1/(8x)", "--relative")
    assert done.returncode == 0 and "|p(x) - f(x)|/|f(x)| <= 0.09310932" in done.stdout


@pytest.mark.parametrize("degree", [7, 231])
@pytest.mark.parametrize(
    ("target", "f", "options", "w"),
    [
        ("1/x", lambda x: 1 / x, RELATIVE, lambda x: x),
        ("-exp(-9x)", lambda x: -np.exp(-9 * x), RELATIVE, lambda x: np.exp(9 * x)),
        ("1/x", lambda x: 1 / x, {"weight": "2 + sin(5x)"}, lambda x: 2 + np.sin(5 * x)),
        ("sin(x)", np.sin, {"weight": "1,40"}, lambda x: np.where(x < 0.55, 1, 40)),
    ],
)
def test_enclosures_agree_with_samples(degree, target, f, options, w):
    coefficients = np.random.default_rng(degree).normal(size=degree + 1)
    x = np.concatenate([np.linspace(0.1, 0.5, 40001), np.linspace(0.6, 0.9, 30001)])
    result = certqsp.bound(coefficients, ["0.1:0.5", "0.6:0.9"], basis="chebyshev", target=target, **options)
    assert_encloses(result, max(w(x) * abs(Chebyshev(coefficients)(x) - f(x))))


def test_phases_take_a_weight():
    x = np.linspace(0.1, 0.8, 20001)
    result = certqsp.bound([0, 0, 0, 0], "0.1:0.8", target="x", weight="exp(2x)", **WX)
    assert_encloses(result, max(np.exp(2 * x) * abs(4 * x**3 - 4 * x)))


def test_a_bound_that_is_met_is_decided():
    """1 - x (3 - 2x) is -1/8 at 3/4."""
    assert certqsp.bound("3 - 2x", "1/2:1", target="1/x", error="1/8", relative=True).verdict == "proved"
    result = certqsp.bound("3 - 2x", "1/2:1", target="1/x", error=Fraction(1, 8) - Fraction(1, 10**40), relative=True)
    assert result.verdict == "refuted" and result.witness.x == Fraction(3, 4)


def test_an_unbounded_interval():
    assert certqsp.bound("x^2", "1:inf", target="x^2 + x", relative=True).error.upper == Fraction(1, 2)
    assert certqsp.bound("x^3", "1:inf", target="x^2 + x", error=5, relative=True).verdict == "refuted"


@pytest.mark.parametrize(
    ("p", "options", "complaint"),
    [
        ("x", {"weight": "x"}, "is not at x = 0"),
        ("x", {"weight": "1/x"}, "is not at x = 0"),
        ("x", {"weight": "(x^2 - 1/2)^2"}, "is not near x = 0.7071"),
        ("x", {"weight": "1 - cos(x - 1/3)"}, "is not at x = 1/3"),
        ("x", {"weight": [-1]}, "is -1 on 0:1"),
        ("x", {"weight": "1,2"}, "2 numbers for 1 interval"),
        ("x", RELATIVE | {"target": "cos(2x)"}, "0 near x = 0.7853"),
        ("x", RELATIVE | {"weight": 2}, "not both"),
        ("x", RELATIVE | {"target": None}, "needs a"),
        ("x", RELATIVE | {"on": "circle", "target": "z"}, "not on the circle"),
        ("x", RELATIVE | {"on": "-1:1", "target": "exp(i*x)"}, "real"),
        ("sqrt(2) x", RELATIVE, "rational coefficients"),
        ("0.5x", RELATIVE | {"rounded": True, "error": 1}, "do not go with"),
        ("[0, 0]", RELATIVE | WX | {"target": "[0, 0.1]", "target_convention": "wx"}, "not a list of phases"),
    ],
)
def test_refusals(p, options, complaint):
    with pytest.raises(certqsp.InputError, match=complaint):
        certqsp.bound(p, **{"on": "0:1", "target": "1 + x"} | options)


@pytest.mark.parametrize(
    ("weight", "error", "words"),
    [
        (None, 3, "|p(x)/s - f(x)|"),
        ((fmpq(5),), 15, "w |p(x)/s - f(x)|"),
        ("relative", 3, "|p(x)/s - f(x)|/|f(x)|"),
        ({"formula": ["+", "x", "1"]}, 6, "w(x) |p(x)/s - f(x)|"),
    ],
)
def test_every_rendering_states_the_scale(weight, error, words):
    """p/s - f is 4x - 1, and is drawn with its weight."""
    p, on = RationalPolynomial(Source("x").read()), read_domain("0:1")
    search = distance_search(p.enclosure(on, 0).near, Target({"formula": "1"}, "f"), on, "auto", weight, fmpq(1, 4))
    result = confirmed(search.enclose(4).about(p.stated), report_claim)
    assert result.error.upper == error and words in result.summary and "s = 1/4" in result.summary
    assert words in certqsp.export(result, "latex").text
    assert "p x / (1 / 4) - f x" in certqsp.export(result, "coq").text
    assert panels(outline(*checked(result.proof)[0]).parts)[1].curves[0].y[-1] == pytest.approx(error)


def test_the_keys_of_a_claims_file(tmp_path):
    (tmp_path / "q.txt").write_text("0.48\n-0.48\n")
    inverse = 'input = "3 - 2x"\non = "1/2:1"\ntarget = "1/x"'
    (tmp_path / "claims.toml").write_text(
        f'[[claim]]\nname = "relative"\n{inverse}\nrelative = true\nerror = 0.125\n'
        f'[[claim]]\nname = "weight"\n{inverse}\nweight = [100]\nerror = 1\nexpect = "refuted"\n'
        '[[claim]]\nname = "q"\ninput = [0.36, 0.64]\non = "circle"\ncomplement-file = "q.txt"\nerror = 0\n'
    )
    assert certqsp.audit(tmp_path / "claims.toml")
