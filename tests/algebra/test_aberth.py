"""Aberth's method alone, on planted roots. It returns None where `find_roots` would fall back on FLINT."""

import pytest
from flint import acb, arb, ctx, fmpq, fmpq_poly, fmpz_poly
from planted import ROOTS, X, distance, nearest, with_roots

from certqsp.algebra import aberth


@pytest.fixture
def rounds(monkeypatch):
    """Grows by one with each evaluation in high precision, which is the costly part."""
    calls = []
    evaluate = aberth._evaluate

    def counted(*arguments):
        calls.append(None)
        return evaluate(*arguments)

    monkeypatch.setattr(aberth, "_evaluate", counted)
    return calls


@pytest.mark.parametrize("name", ROOTS)
def test_each_planted_root_is_found_once_with_its_gap(name):
    roots = ROOTS[name] + [(a, -b) for a, b in ROOTS[name] if b]
    found = aberth.separate(with_roots(ROOTS[name]), [X])
    assert found is not None
    matched = [nearest(z, roots) for z, _ in found]
    assert sorted(matched) == sorted(roots)
    for (z, gap), root in zip(found, matched):
        true_gap = min(distance(z, other) for other in roots if other != root)
        assert true_gap / 4 < gap < 2 * true_gap
        assert distance(z, root) < true_gap / 2**30


@pytest.mark.parametrize("frame", [X, (X + 201) / 2])
def test_chebyshev_nodes_take_few_rounds_in_any_frame_offered(frame, rounds):
    n = 200
    f = fmpq_poly(fmpz_poly.chebyshev_t(n))((X - frame[0]) / frame[1]).numer()
    found = aberth.separate(f, [X, frame])
    assert len(found) == n
    assert len(rounds) <= 3
    with ctx.workprec(100):
        for k, (z, gap) in enumerate(sorted(found, key=lambda pair: -pair[0].real)):
            node = arb.cos_pi_fmpq(fmpq(2 * k + 1, 2 * n)) * frame[1] + frame[0]
            assert abs(z - acb(node)) < gap / 2**30


def test_each_round_gains_many_bits_on_a_close_pair(rounds):
    """A pair costs plain Aberth steps about a round for each bit or two of its gap."""
    pair = [(fmpq(1, 3), fmpq(0)), (fmpq(1, 3) + fmpq(1, 2**1000), fmpq(0))]
    assert aberth.separate(with_roots(ROOTS["scattered"][:8] + pair), [X]) is not None
    assert len(rounds) <= 1000 // 16
