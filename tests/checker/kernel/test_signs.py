"""The rules for signs: proofs written by hand, and forged proofs of false statements."""

import pytest
from forging import changed, polynomial, proof, refuses
from support.written_proofs import descartes, factor, sos, square, sturm

from certqsp.checker import check

LINE, RIGHT, UNIT = ["-inf", "inf"], ["0", "inf"], ["0", "1"]


def nonnegative(coefficients, on, evidence):
    claim = {"kind": "range", "on": [on], "min": "0", "polynomial": polynomial(*coefficients)}
    return proof(claim, {"pieces": [{"min": evidence}]})


@pytest.mark.parametrize(
    ("coefficients", "on", "evidence"),
    [
        ([0], LINE, {"rule": "zero"}),
        ([-1, 1], ["1", "1"], {"rule": "value"}),
        ([1, 0, 1], LINE, descartes(0)),
        ([1, 0, 1], LINE, sturm("++", "-+", "--")),
        ([4, -4, 4], LINE, sos("1/4", ("1/2", "1", [0, 1]), ("11/4", "1", [1]))),
        ([0, 1], UNIT, sos("1/2")),
        ([0, 1, -1], UNIT, factor([1], descartes(), low=True, high=True)),
        ([1, 0, 2, 0, 1], LINE, square([1, 0, 1], descartes(0), descartes(0))),
    ],
)
def test_proofs_written_by_hand(coefficients, on, evidence):
    assert check(nonnegative(coefficients, on, evidence)).verdict == "proved"


@pytest.mark.parametrize(
    ("coefficients", "on", "evidence", "complaint"),
    [
        ([-1], UNIT, {"rule": "zero"}, "not zero"),
        ([1, -2], UNIT, {"rule": "value"}, "single point"),
        ([-1], LINE, {"rule": "value"}, "single point"),
        ([-1], ["0", "0"], {"rule": "value"}, "negative"),
        ([-1], UNIT, {"rule": "trust me"}, "expected"),
        ([-1], UNIT, {"rule": "mirror"}, "expected"),
        ([-1], ["0", "0"], descartes(), "single point"),
        ([1, -5, 5], UNIT, descartes(), "negative coefficient"),
        ([1, -5, 5], UNIT, descartes("1/4", "3/4"), "negative coefficient"),
        ([1, -5, 5], UNIT, descartes("1/4", "1/4"), "must increase"),
        ([1, -5, 5], UNIT, descartes("3/4", "1/4"), "must increase"),
        ([-1, 1], RIGHT, descartes(2), "negative coefficient"),
        ([1, 1], LINE, descartes(), "needs a cut"),
        ([1, 1], LINE, descartes(0), "negative coefficient"),
        ([1, -5, 5], UNIT, sturm("++", "-+", "++"), "counts a root"),
        ([1, -5, 5], UNIT, sturm("++", "-+", "--"), "not that of the chain"),
        ([1, -5, 5], UNIT, sturm("++"), "not that of the chain"),
        ([1, -5, 5], UNIT, sturm(), "first row"),
        ([1, -5, 5], UNIT, sturm("++", "-", "+"), "misfits"),
        ([-1], UNIT, sturm("--"), "first row"),
        ([-1], UNIT, sturm("++"), "not that of the chain"),
        ([1], UNIT, sturm("++", "++"), "longer"),
        ([2, -4, 4], LINE, sos(1, (-2, "1", [1])), "weight"),
        ([-1], UNIT, sos(1, (-2, "1", [1])), "weight"),
        ([-1], UNIT, sos(-1), "exceeds"),
        ([-1], UNIT, sos(0), "exceeds"),
        ([1, -3], UNIT, sos(1), "exceeds"),
        (["-1/1000", 1], UNIT, sos("499/1000"), "exceeds"),
        ([1, 2], LINE, sos(1), "odd degree"),
        ([3, 2], LINE, sos(1, (1, "1+y", [1])), "expected 1$"),
        ([3, 4, -4], RIGHT, sos(1, (1, "1-y^2", [1])), "expected 1 or 1\\+y$"),
        ([2, 1, "-1/1000"], RIGHT, sos("1/2"), "exceeds"),
        ([-1, 0, 1], LINE, factor([0, 1], descartes(0)), "remainder"),
        ([-1], LINE, factor([0], descartes(0)), "remainder"),
        ([0, 0, -1], LINE, factor([0, 1], descartes(0)), "negative coefficient"),
        ([0, 1], LINE, factor([1], descartes(0), low=True), "infinite"),
        ([-1, 1], UNIT, factor([1], descartes(), high=True), "negative coefficient"),
        ([-1, 2], UNIT, factor([1], descartes(), low=True), "remainder"),
        ([-1, 0, 1], LINE, square([1], descartes(0), descartes(0)), "nothing is gained"),
        ([-1, 0, 0, 0, 1], LINE, square([1, 0, 1], descartes(0), descartes(0)), "remainder"),
    ],
)
def test_forged_signs(coefficients, on, evidence, complaint):
    refuses(nonnegative(coefficients, on, evidence), complaint)


def test_a_margin_that_is_used_up_shows_nothing_strict():
    """(2x - 1)^2 is (1 + T_2)/2 on [0, 1], and vanishes in the middle."""
    assert check(nonnegative([1, -4, 4], UNIT, sos("1/2"))).verdict == "proved"
    refuses(nonnegative([1, -4, 4], UNIT, factor([1], sos("1/2"))), "exceeds")


@pytest.mark.parametrize("evidence", [descartes(), {"rule": "sturm", "cuts": [], "signs": ["0", "0"]}])
def test_zero_is_not_positive(evidence):
    refuses(changed(nonnegative([0], UNIT, evidence), "claim.strict", True), "the polynomial is zero")
