"""A report gives advice where it helps, and only there."""

import pytest
from flint import fmpq

import certqsp
from certqsp.algebra.rationals import at_x
from certqsp.errors import spelled_for

LEGENDRE = "-0.2041 -0.9117 0.9117 0.2041"  # reflection phases for (5x^3 - 3x)/2


def test_a_rounded_place_is_only_near():
    assert at_x(fmpq(-1, 5)) == "at x = -1/5"
    assert at_x(fmpq(-1, 5) + fmpq(1, 3**40)) == "near x = -0.2"


@pytest.mark.parametrize(
    ("options", "is_advised"),
    [
        ({"convention": "wx", "entry": "real", "error": "1e-3"}, False),  # the hint names the right convention
        ({"convention": "pennylane-qsvt"}, False),  # the coefficients fit
        ({"convention": "pennylane-qsvt", "basis": "chebyshev"}, False),
        ({"convention": "pennylane-qsvt", "target": LEGENDRE}, True),
        ({"convention": "pennylane-qsvt", "target": LEGENDRE, "error": "1e-3"}, True),
    ],
)
def test_a_target_may_have_meant_phases(options, is_advised):
    result = certqsp.bound(LEGENDRE, "-1:1", **{"target": "0 -1.5 0 2.5"} | options)
    assert ("target_convention" in result.notes.get("note", "")) == is_advised


def test_phases_that_look_like_degrees():
    assert "`unit='degrees'`" in certqsp.response("0 120 0", "pulse").reading
    assert "degrees" not in certqsp.response("0 120 0", "pulse", unit="radians").reading
    assert "degrees" not in certqsp.response("0 2.09 0", "pulse").reading


def test_a_polynomial_for_qsvt_is_pointed_to_its_class():
    assert "bounded" in certqsp.certify("4x^3 - 3x").notes["class"]
    assert "class" not in certqsp.certify("4x^3 - 3x", "P").notes
    assert "class" not in certqsp.certify("3x^2 - 2x^3").notes


def test_the_command_line_is_not_offered_a_python_pair():
    with spelled_for("command"), pytest.raises(certqsp.InputError, match=r"as in 0:1 or -1/2:inf$"):
        certqsp.bound("x", "0:1:2")


def test_a_target_that_is_no_probability_is_pointed_to_bounded():
    assert "bounded" in certqsp.approximate("cos(5x)", error="1e-3").notes["class"]
    assert "class" not in certqsp.approximate("cos(5x)", error="1e-3", class_name="Q").notes


def test_a_degree_of_the_wrong_parity_is_named():
    assert "`parity='even'`" in certqsp.approximate("cos(x)", degree=5, class_name="bounded").notes["parity"]
    assert "parity" not in certqsp.approximate("2x", degree=5, class_name="bounded").notes
