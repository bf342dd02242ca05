"""Formulas whose roots and inverse functions cancel, against their values in mpmath."""

from fractions import Fraction

import mpmath
import pytest
from mpmath import acos, acosh, asin, asinh, chebyt, chebyu, cos, cosh, sin, sqrt

import certqsp


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("1 - T_5(sqrt(1-x))^2", lambda x: 1 - chebyt(5, sqrt(1 - x)) ** 2),
        ("T_3(sqrt(1-x)) T_7(sqrt(1-x))", lambda x: chebyt(3, sqrt(1 - x)) * chebyt(7, sqrt(1 - x))),
        ("x U_4(sqrt(1-x))^2", lambda x: x * chebyu(4, sqrt(1 - x)) ** 2),
        ("sin(5*asin(sqrt(x)))^2", lambda x: sin(5 * asin(sqrt(x))) ** 2),
        ("sin(-3*asin(sqrt(x)))/sqrt(x)", lambda x: sin(-3 * asin(sqrt(x))) / sqrt(x)),
        ("sin(5*acos(1-2x)/2)^2", lambda x: sin(5 * acos(1 - 2 * x) / 2) ** 2),
        ("cos(3*asin(x) + 2*acos(x)) sqrt(1-x^2)", lambda x: cos(3 * asin(x) + 2 * acos(x)) * sqrt(1 - x**2)),
        ("cosh(4*asinh(x))", lambda x: cosh(4 * asinh(x))),
        ("(sqrt(x) + sqrt(1-x))^2 - 2 sqrt(x) sqrt(1-x)", lambda x: 1),
        ("T_5(T_(1/5)(10) sqrt(1-x))^2", lambda x: chebyt(5, cosh(acosh(10) / 5) * sqrt(1 - x)) ** 2),
        ("-cbrt(2) x + acot(3)", lambda x: -mpmath.cbrt(2) * x + mpmath.acot(3)),
    ],
)
@pytest.mark.parametrize("x", ["3/8", "-5/2"])
def test_the_polynomial_equals_the_formula_even_where_its_roots_are_not_real(text, function, x):
    enclosed = certqsp.bound(text, f"{x}:{x}").minimum
    assert complex(function(mpmath.mpf(float(Fraction(x))))) == pytest.approx(float(enclosed.lower), rel=1e-9)


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(x^2)",
        "T_3(sqrt(1-x))",
        "sqrt(x) sqrt(1-x)",
        "sin(2*asin(sqrt(x)))",
        "asin(sin(x))",
        "cos(acos(x)/3)",
        "abs(sqrt(x))^2",
        "sqrt(x - 1) sqrt(1 - x)",
        "abs(i*x)^2",
        "abs(1 + i*x)^2",
        "sinh(acosh(i*x)) sqrt(-1 - x^2)",
    ],
)
def test_what_is_no_polynomial_is_refused(text):
    with pytest.raises(certqsp.InputError, match="not a polynomial"):
        certqsp.certify(text)


def test_a_target_must_be_real_on_the_intervals():
    assert certqsp.bound("x", "0:1", target="sqrt(x)^2", error=0)
    with pytest.raises(certqsp.InputError, match="undefined at x = -1"):
        certqsp.bound("x", "-1:1", target="sqrt(x)^2", error=0)


def test_what_holds_for_a_real_variable_is_used_there():
    assert certqsp.bound("abs(1 - 2x)^2", "-1:1", target="(1 - 2x)^2", error=0)
    assert certqsp.bound("sinh(3*acosh(x))/sqrt(x^2 - 1)", "2:3", target="4x^2 - 1", error=0)
    assert certqsp.bound("(x + i*sqrt(1-x^2))^3 + (x - i*sqrt(1-x^2))^3", "-1:1", target="8x^3 - 6x", error=0)


@pytest.mark.parametrize("text", ["abs(z)^2 - z^2", "sinh(acosh(z)) sqrt(z^2 - 1) - z^2 + 1"])
def test_a_disguise_is_no_polynomial_on_the_circle(text):
    """Both are 0 for z > 1, and pass 1 in modulus on the circle."""
    for ask in (
        lambda: certqsp.certify(text, "circle"),
        lambda: certqsp.bound(text, "circle", target="0"),
        lambda: certqsp.phases(text, convention="gqsp"),
        lambda: certqsp.phases(f"z/sqrt(2) + {text}", convention="gqsp"),
    ):
        with pytest.raises(certqsp.InputError, match="not a polynomial on the unit circle"):
            ask()
    assert "only for a real variable" in certqsp.verify(certqsp.certify("0", "circle"), against=text).message
    assert certqsp.verify(certqsp.certify("0", "bounded"), against=text)


def test_a_target_on_the_circle_keeps_its_own_values():
    assert certqsp.bound("z^2", "circle", target="abs(z)^2", error=1).verdict == "refuted"
    assert certqsp.bound("1", "circle", target="abs(z)^2", error="1/10").verdict == "proved"
