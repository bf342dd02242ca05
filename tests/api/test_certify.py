"""`certify` on exact members and nonmembers of P and Q."""

import json
import random
from fractions import Fraction

import pytest
from families import X, bernstein_step, breaks, fixed_point, grover, random_sequence, value
from flint import fmpq, fmpq_poly

import certqsp

METHODS = ["auto", "sturm", "descartes", "sos"]
TINY = fmpq(1, 10**300)
BUMP = X * (1 - X)

CASES = [
    (X, "P", True),
    (X, "Q", False),
    (X, "P-strict", True),
    (X**3, "P-strict", True),
    (X**2, "P", False),
    (fmpq_poly([]), "Q", True),
    (fmpq_poly([]), "Q-strict", False),
    (fmpq_poly([]), "P", False),
    (fmpq_poly([1]), "P", False),
    (fmpq_poly([-1]), "Q", False),
    (BUMP, "Q-strict", True),
    (BUMP**2, "Q", False),
    (BUMP**3, "Q-strict", True),
    (4 * BUMP, "Q", True),
    (4 * BUMP, "Q-strict", False),
    (4 * BUMP * (1 + TINY), "Q", False),
    (4 * BUMP * (1 - TINY), "Q-strict", True),
    (BUMP * (3 * X - 1) ** 6 / 64, "Q", True),
    (BUMP * (2 * X * X - 1) ** 4, "Q", True),
    (BUMP * ((2 * X * X - 1) ** 4 - TINY), "Q", False),
    (BUMP * ((2 * X * X - 1) ** 2 + TINY), "Q-strict", True),
    (BUMP * (X * X + 1) ** 4 * (X * X + X + 1) ** 2 / 200, "Q-strict", True),
    (BUMP * (X - 3) ** 2 / 9, "Q-strict", False),
    (BUMP * (X / 10**40 - 1) ** 2, "Q", True),
    (BUMP * ((X / 10**40 - 1) ** 2 - TINY), "Q", False),
    (BUMP * ((X / 10**40 - 1) ** 2 + TINY), "Q", True),
    (X - X**3 * (1 - X) ** 2 / 10**160, "P", False),
    (BUMP * (X * X - TINY), "Q", False),
    (grover(7), "P", True),
    (grover(12), "Q", True),
    (fixed_point(31), "P", True),
    (bernstein_step(41), "P-strict", True),
    (bernstein_step(43), "P", False),
    (random_sequence(40), "Q", True),
    (random_sequence(41), "P", True),
]


def check_result(result, p, name, member):
    assert result.verdict == ("proved" if member else "refuted")
    assert certqsp.verify(json.dumps(result.proof).encode(), against=p).verdict == result.verdict
    if not member:
        assert breaks(name, result.witness.x, value(p, result.witness.x))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("p", "name", "member"), CASES, ids=range(len(CASES)))
def test_known_cases(p, name, member, method):
    check_result(certqsp.certify(p, name, method=method), p, name, member)


@pytest.mark.parametrize("method", METHODS[1:])
def test_a_method_gives_only_its_own_evidence(method):
    text = json.dumps(certqsp.certify(fixed_point(9), method=method).proof["evidence"])
    assert [other for other in METHODS if other in text] == [method]


@pytest.mark.parametrize("seed", range(40))
def test_planted_roots_in_q(seed):
    """x(1-x) times squares and near-squares, scaled below 1: a member unless one near-square dips."""
    rng, g, member = random.Random(seed), BUMP, True
    for _ in range(rng.randint(1, 14)):
        centre = fmpq(rng.randint(-2000, 3000), 997) * 10 ** rng.choice([0, 0, 0, 9])
        lift = fmpq(rng.choice([0, 1, 1, 1, 1, 1, 1, 1, 1, -1]), 10 ** rng.choice([1, 7, 30]))
        member &= lift >= 0
        g *= ((X - centre) ** 2 + lift) / (abs(centre) + 2) ** 2
    for method in METHODS:
        check_result(certqsp.certify(g, "Q", method=method), g, "Q", member)


@pytest.mark.parametrize(("degree", "method"), [(101, "auto"), (100, "sos"), (90, "descartes")])
def test_long_random_sequences(degree, method):
    p, name = random_sequence(degree, seed=degree), "QP"[degree % 2]
    check_result(certqsp.certify(p, method=method), p, name, True)
    spoilt = p - BUMP * (p(fmpq(3, 7)) / BUMP(fmpq(3, 7)) + TINY)
    result = certqsp.certify(spoilt, method=method)
    check_result(result, spoilt, name, False)


@pytest.mark.parametrize("method", METHODS)
def test_an_irrational_touching_point_is_isolated(method):
    p = BUMP * (2 * X * X - 1) ** 2
    a, b = certqsp.certify(p, "Q-strict", method=method).witness.interval
    assert 0 < a < b < 1 and 2 * a * a < 1 < 2 * b * b


def test_witnesses_are_simple():
    assert certqsp.certify(BUMP * ((7 * X - 3) ** 2 - TINY) / 16).witness.x == Fraction(3, 7)


def test_the_class_defaults_by_the_value_at_one():
    assert [certqsp.certify(text).class_name for text in ("0.6x", "0.4x", "0")] == ["P", "Q", "Q"]


def test_long_coefficients():
    p = BUMP * (1 + fmpq(1, 7**6000))
    result = certqsp.certify(p)
    assert result and certqsp.verify(result, against=p)
    assert len(json.dumps(certqsp.certify(4 * p).to_json())) < 1000


@pytest.mark.parametrize("basis", ["chebyshev", "shifted-chebyshev", "bernstein"])
def test_other_bases(basis):
    lists = {"chebyshev": "0 3/4 0 1/4", "shifted-chebyshev": "5/16 15/32 3/16 1/32", "bernstein": "0 0 0 1"}
    result = certqsp.certify(lists[basis].split(), basis=basis)
    assert result and certqsp.verify(result, against="x^3") and not certqsp.verify(result, against="x")


def test_time_runs_out():
    result = certqsp.certify(random_sequence(150), method="sturm", timeout=0.2)
    assert result.verdict == "undecided" and result.proof is None and "time limit" in result.summary


def test_a_near_witness_is_preferred_to_a_remote_one():
    result = certqsp.certify("x^2(3-2x) + x^2(1-x)^2(2x-1)(1 - x^2/1e80)", "P")
    assert result.verdict == "refuted" and abs(result.witness.x) < 2
