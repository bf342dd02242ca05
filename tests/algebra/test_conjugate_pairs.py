"""The search for conjugate pairs alone, on planted roots. It raises StalledError where its caller would fall back."""

import pytest
from flint import fmpq, fmpq_poly
from planted import ROOTS, TINY, X, distance, nearest, with_roots

from certqsp.algebra.bases import chebyshev_series
from certqsp.algebra.conjugate_pairs import NegativeError, Pairs
from certqsp.algebra.rationals import midpoint

PAIRED = {
    "scattered": ROOTS["scattered"][:30],
    "complex cluster": ROOTS["complex cluster"],
    "nearly real": ROOTS["nearly real"],
    "nearly real, far out": [(fmpq(3) ** k * (-1) ** k, TINY) for k in range(12)],
    "a cluster at the real line": ROOTS["scattered"][:8] + [(fmpq(1, 3) + k * TINY, TINY) for k in range(3)],
}


def pairs_of(f):
    return Pairs(chebyshev_series(fmpq_poly(f)).numer())


@pytest.mark.parametrize("name", PAIRED)
def test_each_planted_pair_is_found_once(name):
    planted = PAIRED[name]
    pairs = pairs_of(with_roots(planted))
    pairs.separate(34)
    matched = [nearest(root.point, planted) for root in pairs.roots()]
    assert sorted(matched) == sorted(planted)
    for (z, gap), root in zip(pairs.roots(), matched):
        assert distance(z, root) < gap / 2**30


def test_nearly_double_roots_take_few_rounds(monkeypatch):
    """Their discriminants are 2^-400, and a round should gain over 40 bits of that."""
    rounds = []
    one_round = Pairs._round
    monkeypatch.setattr(Pairs, "_round", lambda self, moving: rounds.append(one_round(self, moving)))
    pairs_of(with_roots(PAIRED["nearly real"])).locate()
    assert len(rounds) <= 11


def test_a_narrow_dip_is_met():
    f = with_roots(PAIRED["nearly real"]) * ((X - fmpq(5, 7)) ** 2 - TINY)
    with pytest.raises(NegativeError) as found:
        pairs_of(f).locate()
    assert f(midpoint(found.value.point)) < 0
