"""`phases` for polynomials with irrational constants, against plain matrix products."""

import json
import math
from fractions import Fraction

import numpy as np
import pytest
from support.gqsp_products import POINTS, top_left
from support.matrix_products import entry_at

import certqsp

ROOT_2 = math.sqrt(2)
SIGNALS = (0.03, 0.3, 0.71, 0.98)


def fixed_point_search(x):
    y = math.sqrt(1 - x) * math.cosh(math.acosh(10) / 5)
    return 1 - (16 * y**5 - 20 * y**3 + 5 * y) ** 2 / 100


@pytest.mark.parametrize(
    ("text", "options", "class_name", "f"),
    [
        ("1 - T_5(sqrt(1-x)*cosh(acosh(10)/5))^2/100", {}, "P", fixed_point_search),
        ("1 - (1-x)(1 - sqrt(2)x)^2", {"digits": 30}, "P", lambda x: 1 - (1 - x) * (1 - ROOT_2 * x) ** 2),
        ("0, sqrt(2), 0", {"basis": "bernstein"}, "Q", lambda x: 2 * ROOT_2 * x * (1 - x)),
        ("x + (sqrt(2)*sqrt(2) - 2)x^4", {}, "P", lambda x: x),
        ("T_3(x)/sqrt(2)", {"entry": "real"}, "bounded", lambda x: (4 * x**3 - 3 * x) / ROOT_2),
        ("T_2(x)/pi", {"entry": "imag"}, "bounded", lambda x: (2 * x**2 - 1) / math.pi),
        ("3*sqrt(3)/2*(x - x^3)", {"entry": "real", "digits": 30}, "bounded", lambda x: 27**0.5 / 2 * (x - x**3)),
    ],
)
def test_the_response_is_the_polynomial(text, options, class_name, f):
    result = certqsp.phases(text, "wx", **options)
    entry = options.get("entry", "transition")
    assert result.class_name == class_name
    assert max(abs(entry_at(list(result.angles), "wx", entry, x) - f(x)) for x in SIGNALS) < 1e-12
    assert result.error.upper < Fraction(10) ** -options.get("digits", 12)
    assert all("formula" in claim["target"] for claim in result.proof["claim"]["also"])
    assert certqsp.verify(result.proof, against=text, basis=options.get("basis"))


@pytest.mark.parametrize(
    ("text", "shift", "values"),
    [
        ("(1+z)/(2*sqrt(2))", None, (1 + POINTS) / (2 * ROOT_2)),
        ("(1 + sqrt(2)*z^3)/(1 + sqrt(2))", None, (1 + ROOT_2 * POINTS**3) / (1 + ROOT_2)),
        ("1/pi, 1/sqrt(8)", None, 1 / math.pi + POINTS / 8**0.5),
        ("exp(i*pi/4)*(z + i/z)/3", 1, np.exp(0.25j * np.pi) * (POINTS**2 + 1j) / 3),
    ],
)
def test_the_entry_of_gqsp_is_the_polynomial(text, shift, values):
    result = certqsp.phases(text, "gqsp")
    assert np.abs(top_left(result.angles) - values).max() < 1e-12
    assert result.shift == shift and result.error.upper < 1e-12
    assert "formula" in result.proof["claim"]["also"][0]["also"][0]["target"]


@pytest.mark.parametrize(
    ("text", "class_name"),
    [
        ("1 - (1-x)(1 - sqrt(17)x)^2", "P"),
        ("sqrt(2)*T_3(x)", "bounded"),
        ("(1+z)/sqrt(2)", "circle"),
        ("(1 + sqrt(2)*1e-15)*(1 + i*z)/2", "circle"),
    ],
)
def test_a_non_member_is_refuted(text, class_name):
    result = certqsp.phases(text, class_name=class_name)
    assert result.verdict == "refuted" and result.phases is None


@pytest.mark.parametrize(
    ("text", "class_name", "complaint"),
    [("(x + x^2)/sqrt(5)", "bounded", "mixed parity"), ("exp(z)/pi", "circle", "not a polynomial")],
)
def test_what_is_refused(text, class_name, complaint):
    with pytest.raises(certqsp.InputError, match=complaint):
        certqsp.phases(text, class_name=class_name)


@pytest.mark.parametrize("source", ["T_2(x)/sqrt(2)", "-1/sqrt(2), 0, sqrt(2)"])
def test_the_proof_gives_its_phases_and_its_class_to_the_next_command(source, tmp_path):
    path = tmp_path / "proof.json"
    path.write_text(json.dumps(certqsp.phases(source, "pyqsp").proof))
    assert np.abs(certqsp.response(path).polynomial.coef - [0, 0, 1 / ROOT_2]).max() < 1e-12
    assert certqsp.phases(path, "wx").class_name == "bounded"
    assert certqsp.bound(path, "-1:1", target="T_2(x)/sqrt(2)", error=0)
    assert certqsp.bound(path, "-1:1", entry="imag", target="T_2(x)/sqrt(2)", error="1e-12")
