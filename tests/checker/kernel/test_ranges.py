"""Forged proofs and refutations of ranges and extremes."""

import pytest
from forging import DELETE, changed, polynomial, proof, refuses

import certqsp

LINE, RIGHT, UNIT = ["-inf", "inf"], ["0", "inf"], ["0", "1"]


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.on", [], "at least one"),
        ("claim.on.1", ["3", "2"], "out of order"),
        ("claim.on.1", ["2", "4"], "descartes|remainder"),
        ("claim.on.1", ["inf", "inf"], "not an exact number"),
        ("claim.max", "8", "descartes|remainder"),
        ("claim.strictly", True, "unknown key"),
        ("claim.holds", False, "the key .rule"),
        ("evidence.pieces.1", DELETE, "2 entries"),
        ("evidence.pieces.0.max", DELETE, "max"),
        ("claim.also", [{"kind": "membership", "class": "P"}], "also"),
    ],
)
def test_forged_ranges(path, value, complaint):
    genuine = certqsp.bound("x^2", ["0:1", "2:3"], min=0, max=9, method="descartes").proof
    refuses(changed(genuine, path, value), complaint)


@pytest.mark.parametrize(("x", "complaint"), [("2", "outside"), ("1", "hold there"), ("0", "hold there")])
def test_forged_range_refutations(x, complaint):
    claim = {"kind": "range", "holds": False, "on": [UNIT], "min": "0", "max": "1", "polynomial": polynomial(0, 1)}
    refuses(proof(claim, {"rule": "point", "x": x}), complaint)


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.minimum.upper", "-1", "outside its enclosure"),
        ("claim.minimum", {"lower": "1", "upper": "1"}, "remainder"),
        ("claim.minimum", {"lower": "-inf", "upper": "-inf"}, "finite"),
        ("claim.on", [["-1", "1"]], "finite"),
        ("claim.holds", False, "no refutation"),
        ("evidence.minimum", "-2", "outside the claim"),
    ],
)
def test_forged_extremes(path, value, complaint):
    refuses(changed(certqsp.bound("x^2", "-1:inf").proof, path, value), complaint)


def test_an_extreme_needs_its_bound_as_well_as_its_point():
    genuine = certqsp.bound("x^2", "-1:inf").proof
    forged = changed(changed(genuine, "claim.minimum", {"lower": "1", "upper": "1"}), "evidence.minimum", "1")
    refuses(forged, "remainder")


def test_an_infinite_extreme_has_no_point():
    refuses(changed(certqsp.bound("x", "0:inf").proof, "evidence.maximum", "1"), "has no point")
