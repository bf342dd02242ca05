"""Target functions: exponents without brackets, and the inverse hyperbolic and shifted functions."""

import math

import pytest
import sympy
from sympy.codegen.cfunctions import expm1, log1p

import certqsp
from certqsp.algebra.identities import VARIABLE, to_sympy
from certqsp.errors import InputError
from certqsp.reading import read_expression, read_polynomial
from certqsp.reading.targets import load_target


@pytest.mark.parametrize("text", ["e^-2x", "e^2x", "2^-3x", "e^-2(x-1)", "e^-x(1-x)", "1/40x"])
def test_an_ambiguous_target_is_refused_typed_or_in_a_file(text):
    for source in (text, text.encode()):
        with pytest.raises(InputError, match="ambiguous"):
            load_target(source)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("e^(-2x)", math.exp(-1)),
        ("e^{-2}x", math.exp(-2) / 2),
        ("e^-2*x", math.exp(-2) / 2),
        ("e^-x^2", math.exp(-0.25)),
        ("x^2(1-x)", 0.125),
        ("arccosh(x+1)", math.acosh(1.5)),
        ("asinh(x)", math.asinh(0.5)),
        ("np.arctanh(x)", math.atanh(0.5)),
        ("expm1(x)", math.expm1(0.5)),
        ("log1p(x)", math.log1p(0.5)),
    ],
)
def test_values_at_one_half(text, value):
    assert float(to_sympy(read_expression(text)).subs(VARIABLE, 0.5)) == pytest.approx(value, rel=1e-14)
    error = certqsp.bound("0", "1/2:1/2", target=text, digits=12).error
    assert float(error.upper) == pytest.approx(value, rel=1e-10)


def test_constants():
    assert list(read_polynomial("[acosh(1), asinh(0), atanh(0), expm1(0), log1p(0), 1]").values) == [0] * 5 + [1]
    assert read_polynomial("asinh(1)\nasinh(2)").constants == [("asinh", "1"), ("asinh", "2")]
    assert read_polynomial("2^-3x").values[1] * 8 == 1
    for text in ("acosh(1/2)", "atanh(1)", "log1p(-1)"):
        with pytest.raises(InputError, match="undefined"):
            read_polynomial(f"[{text}, 1]")


def test_sympy_functions():
    for function in (sympy.acosh, sympy.asinh, sympy.atanh, expm1, log1p):
        assert read_expression(function(VARIABLE)) == (function.__name__, "x")
