"""The lower bounds for bounded polynomials, and the cells of a table, written by hand and spoiled."""

import pytest
from forging import DELETE, changed, polynomial, proof, refuses

from certqsp.checker import check

CLAIM = {"kind": "approximation", "holds": False, "class": "bounded", "max": "1"}
# The best line for x^3 is 3x/4, with the error 1/4 at 1/2 and at 1.
CUBE = proof(
    CLAIM | {"parity": "odd", "degree": 2, "on": [["-1", "1"]], "target": polynomial(0, 0, 0, 1), "error": "0.249"},
    {"rule": "alternation", "polynomial": polynomial(0, "3/4"), "points": ["1/2", "1"], "bits": 20},
)
# Within the bound, the best line for -1 on [-1, -1/2] is x, with the error 1/2; without it, 4x/3 has 1/3.
PLATEAU = proof(
    CLAIM | {"parity": "odd", "degree": 1, "on": [["-1", "-1/2"]], "target": polynomial(-1), "error": "0.49"},
    {"rule": "alternation", "polynomial": polynomial(0, "1.01"), "points": ["1/2", "1"], "bits": 20},
)
SLOPE = proof(
    CLAIM | {"parity": "even", "on": [["-1", "1"]], "target": polynomial(0, "1/2"), "error": "0.49"},
    {"rule": "point", "x": "1"},
)
JUMP = proof(
    CLAIM | {"parity": "odd", "on": [["-1", "1"]], "target": {"formula": ["sign", "x"]}, "error": "0.99"},
    {"rule": "jump", "interval": ["-1/8", "1/8"], "switch": "x"},
)
GRID = {"rule": "grid", "span": ["-1", "1"], "angles": ["0", "355/113"], "cells": 15, "order": 8, "bits": 30}
SPIKE = proof(
    {
        "kind": "distance",
        "polynomial": polynomial(0, 1),
        "on": [["-1", "1"]],
        "target": {"points": [["-1", "-1"], ["0.3", "0.3"], ["0.301", "0.401"], ["0.302", "0.302"], ["1", "1"]]},
        "upper": "0.101",
    },
    {"covers": [GRID | {"tree": "m." * 15}]},
)


def test_genuine_proofs():
    line = "no odd polynomial of degree 2 or less that is bounded by 1 on [-1, 1] is within 0.249 of f on [-1, 1]"
    assert check(CUBE).lines[-1] == line
    assert [check(genuine).verdict for genuine in (PLATEAU, SLOPE, JUMP, SPIKE)] == ["refuted"] * 3 + ["proved"]


@pytest.mark.parametrize(
    ("genuine", "path", "value", "complaint"),
    [
        (CUBE, "claim.error", "1/4", "may have an allowed value"),
        (CUBE, "claim.degree", 3, "one point more"),
        (CUBE, "claim.parity", "even", "wrong parity"),
        (CUBE, "claim.parity", DELETE, "parity"),
        (CUBE, "claim.max", "0", "positive"),
        (CUBE, "claim.class", "circle", "expected"),
        (CUBE, "claim.on", [["0", "0.9"]], "may have an allowed value"),
        (CUBE, "claim.scale", "1", "unknown key"),
        (CUBE, "evidence.weights", [], "unknown key"),
        (CUBE, "evidence.polynomial", polynomial(0, 3, 0, -3), "degree is too high"),
        (CUBE, "evidence.points", ["1", "1/2"], "must increase"),
        (CUBE, "evidence.points", ["-1/2", "1/2"], "outside"),
        (CUBE, "evidence.points", ["1/2", "2"], "outside"),
        (CUBE, "evidence.points", ["0", "1"], "cannot cross at 0"),
        (CUBE, "evidence.points", ["1/2", "0.501"], "do not alternate"),
        (PLATEAU, "claim.max", "1.02", "may have an allowed value"),
        (PLATEAU, "claim.error", "1/2", "may have an allowed value"),
        (PLATEAU, "claim.target", polynomial(1), "do not alternate"),
        (SLOPE, "claim.parity", "odd", "not forced"),
        (SLOPE, "claim.error", "1/2", "not forced"),
        (SLOPE, "claim.on", [["0", "1"]], "not forced"),
        (SLOPE, "evidence.x", "2", "outside"),
        (JUMP, "claim.error", "1", "not forced"),
        (JUMP, "claim.target", polynomial(1), "only a formula"),
        (SPIKE, "claim.upper", "0.099", "may pass a bound"),
        (SPIKE, "claim.target.points.0", ["-0.9", "-0.9"], "outside the table"),
        (SPIKE, "evidence.covers.0.tree", "b." * 15, "no letter b"),
    ],
)
def test_forged_proofs(genuine, path, value, complaint):
    refuses(changed(genuine, path, value), complaint)
