"""Forged proofs of a distance."""

import pytest
from forging import DELETE, changed, polynomial, proof, refuses

import certqsp
from certqsp.checker import InvalidProofError, check
from certqsp.checker.approximation import targets
from certqsp.checker.approximation.rational_functions import as_quotient
from certqsp.checker.core.polynomial import Powers, X


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.upper", "0.2499", "may pass"),
        ("claim.lower", "0.2501", "nearer"),
        ("claim.on.0", ["0", "4"], "gap"),
        ("claim.target.formula", ["^", "x", "1/3"], "may pass|nearer"),
        ("claim.target.formula", ["sqrt", ["+", "x", "-1/5"]], "smooth|nearer"),
        ("claim.target", polynomial(0, 2), "neither a table nor a formula"),
        ("evidence.covers.0.tree", "." * 8, "out of place"),
        ("evidence.covers.0.tree", "mm." * 8, "out of place"),
        ("evidence.covers.0.tree", "m." * 8, "smooth|may pass"),
        ("evidence.covers.0.rule", "sos", "expected grid"),
        ("evidence.covers.0", {"cuts": [], "pieces": [{"signs": [], "min": {}, "max": {}}]}, "piecewise rational"),
    ],
)
def test_forged_enclosures(path, value, complaint):
    refuses(changed(certqsp.bound("x", "0:1", target="sqrt(x)").proof, path, value), complaint)


@pytest.mark.parametrize(
    "formula", [["abs", "x"], ["sign", "x"], ["max", "x", "0"], ["/", "1", "x"], ["tan", ["+", "x", "3/2"]]]
)
def test_no_taylor_model_across_a_kink_or_pole(formula):
    claim = {"kind": "distance", "on": [["-1", "1"]], "target": {"formula": formula}, "upper": "1e9"}
    grid = {
        "rule": "grid",
        "span": ["-1", "1"],
        "angles": ["0", "3.2"],
        "cells": 3,
        "order": 4,
        "bits": 20,
        "tree": "m." * 3,
    }
    refuses(proof(claim | {"polynomial": polynomial(0)}, {"covers": [grid]}), "smooth")


PIECE = "evidence.covers.0.pieces"
CERTAIN = {"rule": "descartes", "cuts": []}


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        (f"{PIECE}.0.signs.0.sign", "+", "negative"),
        (f"{PIECE}.0.signs", [], "missing"),
        (f"{PIECE}.0.signs", [{"sign": "-", "rest": CERTAIN}] * 2, "left over"),
        (f"{PIECE}.1", DELETE, "2 entries"),
        ("evidence.covers.0.cuts", ["1/2"], "negative"),
        ("claim.target.formula", ["+", ["^", ["sign", "x"], "2"], "0"], "at a cut"),
        ("claim.target.formula", ["/", "x", "x"], "denominator is zero"),
    ],
)
def test_forged_pieces(path, value, complaint):
    genuine = changed(
        changed(certqsp.bound("1", "-1:1", target="1 + abs(x)/4").proof, "claim.lower", DELETE), "evidence.x", DELETE
    )
    refuses(changed(genuine, path, value), complaint)


@pytest.mark.parametrize("upper", ["1", "2"])
def test_a_point_within_the_bound_refutes_nothing(upper):
    """|x| <= 1 on [0, 1] is true."""
    claim = {"kind": "distance", "holds": False, "on": [["0", "1"]], "target": polynomial(0), "upper": "0.99"}
    genuine = proof(claim | {"polynomial": polynomial(0, 1)}, {"rule": "point", "x": "1"})
    assert check(genuine).verdict == "refuted"
    refuses(changed(genuine, "claim.upper", upper), "within the bound")


def constant_one_equals(formula):
    claim = {"kind": "distance", "on": [["0", "1"]], "target": {"formula": formula}, "upper": "0"}
    return proof(claim | {"polynomial": polynomial(1, basis="chebyshev")}, {"covers": [{"rule": "coefficients"}]})


def test_coefficients_are_not_compared_with_a_quotient():
    """1/(1 + x) is not 1, though its numerator is. A denominator that is not constant needs a sign."""
    assert check(constant_one_equals(["/", "2", "2"])).verdict == "proved"
    refuses(constant_one_equals(["/", "1", ["+", "1", "x"]]), "missing")


def test_coefficients_are_compared_only_with_a_polynomial(monkeypatch):
    """The same, if a target could give its denominator without a sign."""
    monkeypatch.setattr(targets, "target_on", lambda *_: (Powers.of([1]), Powers.of([1, 1])))
    refuses(constant_one_equals(["/", "1", ["+", "1", "x"]]), "no polynomial")


@pytest.mark.parametrize(("tree", "complaint"), [("pi", "not rational"), (("sin", "x"), "not piecewise rational")])
def test_only_a_rational_formula_is_a_quotient(tree, complaint):
    """A proof is refused sooner, so the rule is called directly."""
    with pytest.raises(InvalidProofError, match=complaint):
        as_quotient(tree, X, lambda _: 1)
