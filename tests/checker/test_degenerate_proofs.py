"""Proofs that are degenerate, ask for too much or could mislead."""

import pytest
from forging import changed, polynomial, proof, refuses
from gmpy2 import mpq
from support.small_proofs import DESCARTES, above_minus_one, near_zero, sequence

from certqsp.checker.meaning.notation import number

AT_MOST_2 = {"kind": "range", "on": [["0", "1"]], "max": "2"}
PIECES = {"pieces": [{"max": DESCARTES}]}


@pytest.mark.parametrize(
    ("forged", "complaint"),
    [
        (above_minus_one({"formula": ["T", "1e12", ["*", "0", "x"]]}), "limits"),
        (above_minus_one({"formula": ["^", ["*", "0", "x"], "1e19"]}), "limits"),
        (changed(above_minus_one({"formula": ["T", "20000", "x"]}), "evidence.bits", 2**17), "limits"),
        (above_minus_one({"basis": "monomial", "coefficients": [["^", "2", "4e6"]] * 9999}), "limits"),
        (near_zero(["^", "x", "1e999999"], "1"), "above 2\\^64"),
        (near_zero(["+", *["1e999999"] * 9999], "1"), "exponents"),
        (near_zero(["erf", "x"], "1", span=["-1", "1e-99999"], angles=["0", "3.2"]), "limits"),
        (near_zero("x", "1", cells=60_000, order=1000, tree="." * 60_000), "limits"),
        (
            proof(AT_MOST_2 | {"polynomial": sequence(*["1"] * 9999)}, PIECES | {"bits": 2**17}),
            "limits",
        ),
    ],
)
def test_small_files_that_ask_for_much_are_refused(forged, complaint):
    refuses(forged, complaint)


def test_degenerate_evidence_shows_nothing():
    zero = AT_MOST_2 | {"polynomial": polynomial(2)}
    refuses(proof(zero | {"strict": True}, {"pieces": [{"max": {"rule": "zero"}}]}), "expected")
    refuses(proof(zero | {"on": []}, {"pieces": []}), "at least one")
    for points, weights in (([], []), (["0"], ["0"])):
        forged = above_minus_one(polynomial("pi"))
        refuses(forged | {"evidence": {"bits": 64, "points": points, "weights": weights}}, "reach")


def test_a_rounded_figure_says_so():
    for x in (1 + mpq(1, 10**30), mpq(1, 3 * 10**40), mpq(10**40 + 1)):
        assert number(x).startswith("about")
    assert number(mpq(15, 10**31)) == "1.5e-30"
