"""Finding, refining and enclosing planted roots, with no falling back on FLINT's root finder."""

import pytest
from flint import acb, arb, ctx, fmpq, fmpz_poly
from planted import ROOTS, X, distance, nearest, with_roots

from certqsp.algebra import roots
from certqsp.algebra.roots import enclose, find_roots, radical, real_roots, refine, split_square


@pytest.fixture
def no_fallback(monkeypatch):
    monkeypatch.setattr(roots, "_separate_with_flint", lambda f: pytest.fail("fell back on FLINT"))


@pytest.mark.parametrize("name", ROOTS)
def test_planted_roots_are_found_refined_and_enclosed(name, no_fallback):
    planted = ROOTS[name]
    f = with_roots(planted)
    found = find_roots(f)
    matched = [nearest(root.point, planted) for root in found]
    assert sorted(matched) == sorted(planted)
    assert [a for a, _ in matched] == sorted(a for a, _ in planted)
    assert [root.is_real for root in found] == [b == 0 for _, b in matched]

    points = refine(f, found, 400)
    with ctx.workprec(8000):
        for z, ball, (a, b) in zip(points, enclose(f, points), matched):
            size = max(1, abs(a))
            assert distance(z, (a, b)) < arb(size) / 2**396
            assert ball.overlaps(acb(arb(a), arb(b)))
            assert ball.rad() < arb(size) / 2**380


def test_mignottes_close_pair_is_told_apart(no_fallback):
    """x^n - 2 (ax - 1)^2 has four real roots for even n, two of them about √2 a^(-n/2 - 1) apart."""
    n, a = 40, 100
    _, left, right, _ = real_roots((X**n - 2 * (a * X - 1) ** 2).numer(), 300)
    with ctx.workprec(400):
        assert abs((right - left) * a ** (n // 2 + 1) - arb(2).sqrt()) < 1e-20


def test_a_small_polynomial_has_its_roots_too():
    found = real_roots(fmpz_poly([-2, 0, 1]) * fmpz_poly([1, 0, 1]), 100)
    with ctx.workprec(200):
        assert [abs(x - side * arb(2).sqrt()) < 2.0**-98 for x, side in zip(found, (-1, 1))] == [True, True]
    assert len(found) == 2


def test_repeated_factors_are_split_off():
    g = fmpq(-3, 7) * (2 * X - 1) ** 5 * (X**2 + 1) ** 2 * (X + 3)
    assert split_square(g) == ((2 * X - 1) ** 2 * (X**2 + 1), fmpq(-3, 7) * (2 * X - 1) * (X + 3))
    assert radical(g) == ((2 * X - 1) * (X**2 + 1) * (X + 3)).numer()


@pytest.mark.parametrize("rest", [X - 1, 1 - X**2, 3 * X + 3, X**3 - X])
def test_a_square_with_simple_roots_at_the_ends(rest):
    for root in (2 * X**2 - 5, (X - 1) * (3 * X + 1)):
        assert split_square(root**2 * rest) == (root, rest)
