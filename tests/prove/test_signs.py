"""Signs on the whole line at high degree: against PARI and planted roots, and by the quick way."""

import random

import pytest
from families import X, fixed_point, random_sequence, value
from flint import fmpq, fmpq_poly, fmpz_poly
from planted import with_roots

from certqsp import certify
from certqsp.algebra.intervals import REAL_LINE
from certqsp.algebra.rationals import to_fraction
from certqsp.checker.core.fields import Field, Interval
from certqsp.checker.derived.signs import prove_sign
from certqsp.checker.language.judgements import Sign
from certqsp.model.conversions import as_powers
from certqsp.model.evidence import Counterexample
from certqsp.prove.signs import nonnegative
from certqsp.prove.signs.descartes import subdivide
from certqsp.prove.signs.nonnegative import prove_nonnegative


def is_positive(f):
    """The search's verdict on a square-free f, with its evidence or its point confirmed."""
    try:
        evidence = prove_nonnegative(f, REAL_LINE, "sos")
    except Counterexample as found:
        assert value(f, to_fraction(found.x)) < 0
        return False
    prove_sign(Sign(as_powers(f), Interval(None, None), strict=True), Field(evidence, "evidence"))
    return True


@pytest.fixture
def no_fallback(monkeypatch):
    monkeypatch.setattr(nonnegative, "find_roots", lambda *_: pytest.fail("fell back on the general root finder"))


def near_ripples(n, margin):
    return fmpq_poly(fmpz_poly.chebyshev_t(n))(2 * X - 1) + 1 + margin


@pytest.mark.parametrize("seed", range(3))
def test_random_sequences_are_proved_by_conjugate_pairs(seed, no_fallback):
    result = certify(random_sequence(60 + seed, seed), method="sos")
    assert result.verdict == "proved"


@pytest.mark.parametrize("margin", [fmpq(1), fmpq(1, 2**40), fmpq(1, 2**300)])
def test_ripples_are_proved_and_refuted_by_conjugate_pairs(margin, no_fallback):
    assert is_positive(near_ripples(100, margin))
    assert not is_positive(near_ripples(100, -margin / 2))


def test_roots_spread_along_the_line_end_subdivision_early(no_fallback):
    assert certify(fixed_point(151, fmpq(511, 512))).proof["evidence"]["below"]["rule"] == "sos"


@pytest.mark.parametrize("seed", range(12))
def test_a_planted_pair_decides_the_verdict(seed):
    chance = random.Random(seed)
    spread = chance.choice([1, 30])
    roots = [
        (fmpq(chance.randint(-(10**6), 10**6) * spread, 10**6), fmpq(1, 2 ** chance.randint(0, 40))) for _ in range(15)
    ]
    centre = fmpq(chance.randint(-999, 999), 997)
    tiny = fmpq(1, 2 ** chance.randint(1, 200))
    assert is_positive(with_roots(roots) * ((X - centre) ** 2 + tiny))
    assert not is_positive(with_roots(roots) * ((X - centre) ** 2 - tiny))


def test_random_polynomials_get_the_verdict_of_pari():
    pari = pytest.importorskip("cypari").pari
    verdicts = []
    for seed in range(30):
        chance = random.Random(seed)
        degree = chance.randint(12, 25)
        a, b, c = (fmpq_poly([chance.randint(-99, 99) for _ in range(degree)] + [lead]) for lead in (1, 0, 0))
        f = a * a + b * b - c * c / chance.choice([3, 30, 300])
        real_roots = pari.Polrev([pari(str(k)) for k in f.coeffs()]).polsturm()
        verdicts.append(is_positive(f))
        assert verdicts[-1] == (real_roots == 0)
    assert 5 < sum(verdicts) < 25


@pytest.mark.parametrize("side", [1, -1])
def test_a_half_line_takes_over_the_pieces_that_it_makes_needless(side):
    """Bisection goes through 2 and 3/2 on its way to the roots at 9/8 ± i/100; no cut need stay beyond them."""
    f = (X - fmpq(9, 8)) ** 2 + fmpq(1, 10**4)
    if side < 0:
        f = f(1 - X)
    evidence = prove_nonnegative(f, REAL_LINE, "descartes")
    prove_sign(Sign(as_powers(f), Interval(None, None), strict=True), Field(evidence, "evidence"))
    assert all(-fmpq(1, 2) < fmpq(cut) < fmpq(3, 2) for cut in evidence["cuts"])


def test_an_impatient_subdivision_gives_up_on_roots_very_near_the_line():
    f = (X - fmpq(3**200, 2**318)) ** 2 + fmpq(1, 10**200)
    assert subdivide(f, REAL_LINE, [fmpq(0), fmpq(1)], patient=False) is None
    assert subdivide(f, REAL_LINE, [fmpq(0), fmpq(1)], patient=True)["rule"] == "descartes"
