"""sinc, the Bessel functions and where: their balls and series against mpmath, and forged proofs."""

import copy
from functools import cache, partial

import mpmath
import pytest
from flint import acb, arb, arb_series
from gmpy2 import mpq

import certqsp
from certqsp.checker import InvalidProofError, check
from certqsp.checker.core.budget import Budget
from certqsp.checker.enclosures.balls import value
from certqsp.checker.enclosures.complex_values import complex_value
from certqsp.checker.enclosures.taylor_models import _terms, _working, expand, jump

SPECIAL = [
    (("sinc", "x"), mpmath.sinc),
    (("besselj", mpq(0), "x"), partial(mpmath.besselj, 0)),
    (("besselj", mpq(7), "x"), partial(mpmath.besselj, 7)),
    (("besseli", mpq(1), "x"), partial(mpmath.besseli, 1)),
]
INVERSE = ("where", ("+", ("abs", "x"), mpq(-1, 8)), ("/", mpq(1), "x"), mpq(0))


def close(ball, number):
    return ball.overlaps(arb(str(number)) + arb(0, 1e-35 * float(1 + abs(number))))


@pytest.mark.parametrize(("tree", "function"), SPECIAL)
@pytest.mark.parametrize("x", [0.0, 2.0**-300, 2.0**-150, -0.75, 90.0])
def test_a_series_holds_the_derivatives_at_each_point_of_its_cell(tree, function, x):
    with _working(200, 6), mpmath.workdps(50):
        narrow, wide = (_terms(expand(tree, arb_series([ball, 1])), 6) for ball in (arb(x), arb(x + 0.25, 0.25)))
        expected = mpmath.taylor(function, x, 5)
        assert all(map(close, narrow, expected)) and all(map(close, wide, expected))
        assert all(term.rad() < 1e-50 * float(1 + abs(expected[0])) for term in narrow)
        assert close(value(tree, arb(x + 0.25, 0.25)), expected[0])


@pytest.mark.parametrize(("tree", "function"), SPECIAL)
@pytest.mark.parametrize("z", [0j, 3 - 5j, -6 + 0.5j])
def test_complex_values(tree, function, z):
    with _working(200, 1), mpmath.workdps(50):
        expected = function(mpmath.mpc(z))
        for ball in (acb(z), acb(arb(z.real + 0.5, 0.5), arb(z.imag - 0.5, 0.5))):
            found = complex_value((*tree[:-1], "z"), ball, analytic=True)
            assert found.is_finite() and close(found.real, expected.real) and close(found.imag, expected.imag)


def test_where_needs_only_the_branch_that_is_taken():
    assert value(INVERSE, arb(0, 0.1)) == 0 and value(INVERSE, arb(0.125)) == 0 and value(INVERSE, arb(0.25)) == 4
    across = value(INVERSE, arb(0.125, 0.01))
    assert across.is_finite() and across.contains(0) and across.contains(8)
    assert not value(INVERSE, arb(0, 0.2), lenient=True).is_finite()
    assert not value(("where", ("log", "x"), mpq(1), mpq(1)), arb(-1)).is_finite()
    with _working(64, 3), pytest.raises(InvalidProofError, match="smooth"):
        expand(INVERSE, arb_series([arb(0.125, 0.01), 1]))


def test_a_kink_is_no_jump():
    ends = (mpq(-1, 1000), mpq(1, 1000), [-1, 1])
    assert jump(("where", "x", "x", mpq(0)), "x", *ends) <= 0
    assert 0.99 < jump(("where", "x", "x", mpq(1)), "x", *ends) <= 1


@cache
def proof_about(target):
    return certqsp.bound("1/2", target=target, on="0:1").proof


def replaced(value, old, new):
    if value == old:
        return new
    if isinstance(value, dict):
        return {key: replaced(item, old, new) for key, item in value.items()}
    return [replaced(item, old, new) for item in value] if isinstance(value, list) else value


@pytest.mark.parametrize(
    ("target", "old", "new", "complaint"),
    [
        ("sympy.sinc(4x)", "sinc", "cos", ""),
        ("besselj(2, 3x)", "besselj", "besseli", ""),
        ("besselj(2, 3x)", "2", "5/2", "order"),
        ("besselj(2, 3x)", "2", "-2", "order"),
        ("besselj(2, 3x)", "2", "1001", "order"),
        ("besselj(2, 3x)", "2", "x", "order"),
        ("where(x > 0, x, 3/4)", "3/4", "7", ""),  # it differs at the switching point alone
        ("where(x > 1/4, 1/(3x), 3/4)", "3/4", "7", ""),
        ("where(x > 1/4, cos(x), 3/4)", "3/4", "7", ""),
    ],
)
def test_a_proof_about_another_target_is_rejected(target, old, new, complaint):
    proof = copy.deepcopy(proof_about(target))
    check(proof)
    forged = replaced(proof, old, new)
    assert forged != proof
    with pytest.raises(InvalidProofError, match=complaint or None):
        check(forged)


def test_a_long_bessel_series_is_paid_for():
    """Arb sums about a thousand terms for each of these, so a small file could keep it busy for minutes."""
    budget = Budget()
    budget.work = 10**7
    with budget.in_force():
        value(("+", *[("besselj", mpq(1), "x")] * 20), arb(1))
        with pytest.raises(InvalidProofError, match="limits"):
            value(("+", *[("besselj", mpq(1000), "x")] * 20), arb(1000))
