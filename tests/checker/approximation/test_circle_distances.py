"""Forged proofs about the unit circle, made from the stored ones."""

import json

import pytest
from forging import DELETE, changed, polynomial, refuses
from locations import STORED

from certqsp.checker import check


def stored(name):
    return json.loads(next(STORED.glob(f"{name}.*.json")).read_text())


def formula(*tree):
    return {"formula": list(tree)}


POLE_IN_THE_ANNULUS = formula("+", ["exp", "z"], ["/", "1e-30", ["+", "z", "-6/5"]])
CUT_IN_THE_ANNULUS = formula("+", ["exp", "z"], ["*", "1e-30", ["sqrt", ["+", "z", "6/5"]]])
CORNER = formula("+", ["exp", "z"], ["*", "1e-30", ["abs", ["+", "z", "1"]]])
REFLECTED_POLE = formula("+", ["exp", "z"], ["conj", ["/", "1e-30", ["+", "z", "-5/6"]]])
HIDDEN_POLE = formula("+", ["exp", "z"], ["*", "0", ["^", ["/", "1", ["+", "z", "-6/5"]], "0"]])
ALIASED = formula("+", ["exp", "z"], ["^", "z", "256"], "-1")  # the same at every sample
NESTED = formula("abs", ["abs", ["abs", ["abs", ["abs", "z"]]]])

FORGERIES = {
    "circle-laurent": [  # 1 + z and exp(z), which are e - 2 apart
        ("claim.upper", "0.7182", "pass the bound"),
        ("claim.upper", "-1", "negative"),
        ("claim.lower", "0.7184", "nearer than the lower bound"),
        ("claim.lower", "1", "out of order"),
        ("claim.shift", 1, "nearer than the lower bound|pass the bound"),
        ("claim.holds", False, "only an upper bound"),
        ("claim.target", POLE_IN_THE_ANNULUS, "analytic"),
        ("claim.target", CUT_IN_THE_ANNULUS, "analytic"),
        ("claim.target", CORNER, "analytic"),
        ("claim.target", REFLECTED_POLE, "analytic"),
        ("claim.target", HIDDEN_POLE, "analytic"),
        ("claim.target", ALIASED, "pass the bound"),
        ("claim.target", NESTED, "nested"),
        ("claim.target", formula("exp", "x"), "formula"),
        ("claim.polynomial.radii", ["1", "1"], "radii|for"),
        ("claim.derivative", 1, "nearer than the lower bound|derivative|pass the bound"),
        ("evidence.re", "1/2", "not on the unit circle"),
        ("evidence.re", "-1", "nearer than the lower bound"),
        ("evidence.bound.width", "0", "width"),
        ("evidence.bound.width", "2", "width"),
        ("evidence.bound.samples", 255, "even"),
        ("evidence.bound.samples", 16, "pass the bound"),
        ("evidence.bound.start", 3, "pass the bound"),
        ("evidence.bound.difference", polynomial(0), "pass the bound"),
        ("evidence.bound.level", "0.7", "grid"),
        ("evidence.bound.level", "-1", "negative"),
    ],
    "circle-arcs": [  # 1 and |1 + z|, which are 1 apart
        ("claim.upper", "0.99", "an arc may pass"),
        ("claim.target", formula("*", "0", ["/", "1", ["+", "z", "1"]]), "undefined"),
        ("evidence.bound.tree", "s", "leaves an arc out"),
        ("evidence.bound.tree", ".", "an arc may pass"),
        ("evidence.bound.tree", "sx", "out of place"),
        ("evidence.bound.tree", "s" * 201, "too deep"),
        ("evidence.bound.tree", 7, "no tree"),
        ("evidence.precision", DELETE, "precision"),
    ],
    "circle-difference": [  # 1 and iz
        ("claim.upper", "2", "grid"),
        ("claim.target.imaginary.1", "-1", "nearer than the lower bound"),
        ("evidence.precision", 64, "needs no precision"),
        ("claim.shift", True, "integer"),
        ("claim.shift", 2**21, "limits"),
        ("claim.shift", -(2**21), "limits"),
    ],
    "circle-point": [
        ("claim.upper", "0.72", "within the bound"),
        ("claim.target", formula("/", "1", ["+", "z", "-1"]), "undefined"),
    ],
    "circle-disc": [  # 2 exp(z)
        ("claim.error", "4.44", "near enough to the disc"),
        ("claim.error", "-1", "negative"),
        ("claim.holds", True, "only the absence"),
        ("claim.class", "bounded", "class"),
        ("evidence.re", "2", "not on the unit circle"),
    ],
    "bounded-complex": [  # 0.7 + 0.8ix
        ("claim.polynomial.imaginary.1", "9/10", "grid"),
        ("claim.holds", True, "does not settle"),
        ("claim.scale", "0.95", "does not suffice"),
        ("evidence.x", "0", "below the lower end"),
        ("evidence.x", "2", "point|interval"),
    ],
}


@pytest.mark.parametrize(
    ("name", "path", "value", "complaint"), [(name, *row) for name, rows in FORGERIES.items() for row in rows]
)
def test_forgeries(name, path, value, complaint):
    refuses(changed(stored(name), path, value), complaint)


def test_a_tree_of_arcs_with_a_letter_too_many():
    proof = stored("circle-arcs")
    refuses(changed(proof, "evidence.bound.tree", proof["evidence"]["bound"]["tree"] + "."), "too long")


def test_only_a_double_with_room_is_said_to_allow_rounding():
    proof = stored("bounded-complex")
    assert "even with the monomial coefficients and their products" in " ".join(check(proof).lines)
    in_chebyshev = changed(proof, "claim.polynomial.basis", "chebyshev")  # the same polynomial
    assert "even with the chebyshev coefficients" in " ".join(check(in_chebyshev).lines)
    assert "rounded" not in " ".join(check(changed(proof, "claim.scale", "9/10")).lines)
    without_room = changed(changed(proof, "claim.scale", "1/2"), "claim.maximum.upper", "2")
    assert "rounded" not in " ".join(check(without_room).lines)


def test_an_exact_target_takes_no_precision_without_a_lower_bound_either():
    proof = changed(stored("circle-difference"), "claim.lower", "0")
    assert check(proof).verdict == "proved"
    refuses(changed(proof, "evidence.precision", 64), "needs no precision")


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("circle-laurent", "let p be 1 + z"),
        ("circle-difference", "let f be 0 + i (z)"),
        ("circle-grid", "let p be 1/10 + 3/10 z^2 + i (1/5 z)"),
        ("bounded-complex", "let p be 7/10 + i (4/5 x)"),
    ],
)
def test_a_polynomial_on_the_circle_is_written_in_z(name, line):
    assert line in check(stored(name)).lines
