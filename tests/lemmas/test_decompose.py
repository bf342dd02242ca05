"""The decomposition of a member into squares."""

import pytest
from families import X, fixed_point, grover, random_sequence
from flint import arb, arb_poly, ctx, fmpq_poly

import certqsp
from certqsp import lemmas


@pytest.mark.parametrize("p", [X, fmpq_poly([]), grover(5), grover(6), fixed_point(21), random_sequence(30)])
def test_decomposition(p):
    parts, odd = lemmas.decompose(p, digits=60), p(1) == 1
    assert all(c.is_zero() for part in parts for c in part.coeffs()[1 - odd :: 2])
    assert all(c.rad() < 1e-60 for part in parts for c in part.coeffs())
    with ctx.workprec(400):
        a, b, c, d = parts
        for x in (arb(1) / 7, arb(9) / 10):
            s, t, y = x.sqrt(), (1 - x if odd else x).sqrt(), arb_poly(p)(x)
            for side in ((c(s) * c(s) + d(s) * d(s)) * (1 if odd else x * (1 - x)), 1 - a(t) * a(t) - b(t) * b(t)):
                assert side.overlaps(y) and side.rad() < 1e-40


def test_a_nonmember_has_no_decomposition():
    with pytest.raises(certqsp.InputError, match="not in P"):
        lemmas.decompose("x^2")
