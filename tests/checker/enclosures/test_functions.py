"""The values and the Taylor series of the functions in a formula, against mpmath."""

import mpmath
import pytest
from flint import acb, arb, arb_series
from gmpy2 import mpq

from certqsp.checker import InvalidProofError
from certqsp.checker.enclosures.balls import ball, value
from certqsp.checker.enclosures.complex_values import complex_value
from certqsp.checker.enclosures.taylor_models import _by_identity, _working, expand
from certqsp.checker.language.formulas import FUNCTIONS

POINTS = {"acosh": ["9/8", "40"], "asinh": ["-300", "0", "1/4"], "sqrt": ["1/4"], "log": ["1/4"]}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_series_agree_with_numerical_derivatives(name):
    for x in map(mpq, POINTS.get(name, ["-1/2", "1/4"])):
        with _working(200, 5), mpmath.workdps(60):
            expected = mpmath.taylor(getattr(mpmath, name), mpmath.mpf(float(x)), 4)
            terms = [*expand((name, "x"), arb_series([ball(x), 1])).coeffs(), arb(0)]
            assert all(abs(term - arb(str(e))) < 1e-40 for term, e in zip(terms, expected)) and len(terms) >= 5
            assert abs(value((name, "x"), ball(x)) - arb(str(expected[0]))) < 1e-40


@pytest.mark.parametrize(
    ("name", "x"),
    [("acosh", 0.5), ("acosh", -1), ("acosh", -3), ("atanh", 1), ("atanh", -2), ("log1p", -1), ("log1p", -2)],
)
def test_no_value_outside_the_domain(name, x):
    assert not value((name, "x"), arb(x)).is_finite()
    assert not value((name, "x"), arb(x, 0.01), lenient=True).is_finite()
    with _working(64, 3), pytest.raises(InvalidProofError, match="smooth"):
        expand((name, "x"), arb_series([x, 1]))


def test_acosh_at_the_edge_of_its_domain():
    edge = value(("acosh", "x"), arb(1, 0.25), lenient=True)
    assert edge.contains(0) and edge.contains(arb(2).log()) and edge < 0.7
    with _working(64, 3), pytest.raises(InvalidProofError, match="smooth"):
        expand(("acosh", "x"), arb_series([1, 1]))


@pytest.mark.parametrize(
    ("rule", "complaint"),
    [
        (lambda: value(("gamma", "x"), arb(1)), "no enclosure is known"),
        (lambda: complex_value(("gamma", mpq(1)), acb(1)), "no complex enclosure is known"),
        (lambda: expand(("gamma", "x"), arb_series([1, 1])), "no series is known"),
        (lambda: _by_identity("gamma", arb_series([1, 1])), "no identity is known"),
    ],
)
def test_a_function_that_only_arb_knows_is_refused(rule, complaint):
    """The grammar refuses it sooner, so each rule is called directly."""
    with pytest.raises(InvalidProofError, match=complaint):
        rule()


def test_the_unknown_terms_of_a_series_are_not_taken_for_zeros():
    with pytest.raises(InvalidProofError, match="cut short"):
        expand(("exp", "x"), arb_series([], prec=0))


def test_a_chebyshev_polynomial_has_a_whole_degree():
    with pytest.raises(InvalidProofError, match="whole degree"):
        expand(("T", mpq(1, 2), "x"), arb_series([0, 1]))
