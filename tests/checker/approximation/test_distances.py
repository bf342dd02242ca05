"""Forged proofs of a distance."""

import pytest
from forging import DELETE, changed, polynomial, proof, refuses

import certqsp


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.upper", "0.2499", "may pass"),
        ("claim.lower", "0.2501", "nearer"),
        ("claim.on.0", ["0", "4"], "gap"),
        ("claim.target.formula", ["^", "x", "1/3"], "may pass|nearer"),
        ("claim.target.formula", ["sqrt", ["+", "x", "-1/5"]], "smooth|nearer"),
        ("claim.target", polynomial(0, 2), "unknown key"),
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
