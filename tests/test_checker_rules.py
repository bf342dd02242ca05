"""For each rule of the exact kernel, a forged proof of a false statement."""

import pytest
from forging import DELETE, changed, polynomial, proof, refuses

import certqsp
from certqsp.checker import check

LINE, RIGHT, UNIT = ["-inf", "inf"], ["0", "inf"], ["0", "1"]


def nonnegative(coefficients, on, evidence):
    claim = {"kind": "range", "on": [on], "min": "0", "polynomial": polynomial(*coefficients)}
    return proof(claim, {"pieces": [{"min": evidence}]})


def descartes(*cuts):
    return {"rule": "descartes", "cuts": [str(x) for x in cuts]}


def sturm(*rows, cuts=()):
    return {"rule": "sturm", "cuts": list(cuts), "signs": list(rows)}


def sos(margin, *squares):
    listed = [{"weight": str(w), "factor": factor, "root": [str(c) for c in root]} for w, factor, root in squares]
    return {"rule": "sos", "margin": str(margin), "squares": listed}


def factor(root, rest, low=False, high=False):
    return {"rule": "factor", "root": [str(c) for c in root], "low": low, "high": high, "rest": rest}


def square(root, base, rest):
    return {"rule": "square", "root": [str(c) for c in root], "base": base, "rest": rest}


@pytest.mark.parametrize(
    ("coefficients", "on", "evidence"),
    [
        ([0], LINE, {"rule": "zero"}),
        ([-1, 1], ["1", "1"], {"rule": "value"}),
        ([1, 0, 1], LINE, descartes(0)),
        ([1, 0, 1], LINE, sturm("++", "-+", "--")),
        ([4, -4, 4], LINE, sos("1/4", ("1/2", "1", [0, 1]), ("11/4", "1", [1]))),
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


def member(name, coefficients, below, above):
    claim = {"kind": "membership", "class": name, "polynomial": polynomial(*coefficients)}
    return proof(claim, {"below": below, "above": above})


@pytest.mark.parametrize(
    ("forged", "complaint"),
    [
        (member("P", [1, 1], descartes(0), descartes(0)), "remainder"),
        (member("P", [0, 2], descartes(0), descartes(0)), "remainder"),
        (member("P", [0, 2], descartes(0), {"rule": "mirror"}), "is not 1"),
        (member("Q", [0, 8, -8], descartes(0), {"rule": "mirror"}), "expected"),
        (member("Q", [0, 1], descartes(0), descartes(0)), "remainder"),
        (member("Q-strict", [0], {"rule": "zero"}, descartes(0)), "equality everywhere"),
        (member("Q-strict", [0, 4, -4], descartes(0), factor([1, -2], descartes(0))), "expected"),
        (member("Q-strict", [0, 4, -4], descartes(0), descartes("1/2")), "vanishes"),
        (member("Q-strict", [0, 4, -4], descartes(0), sturm("++", "-+")), "counts a root"),
        (member("Q-strict", [0, 4, -4], descartes(0), sos("1/9", ("1/2", "1", [0, 1]))), "exceeds"),
        (member("Q-strict", [0, 4, -4], descartes(0), square([1, -2], descartes(0), descartes(0))), "negative"),
        (member("Q-strict", [0, 0, 1, -1], descartes(0), descartes(0, 1)), "negative"),
        (member("R", [0, 1], descartes(0), descartes(0)), "class"),
    ],
)
def test_forged_membership(forged, complaint):
    refuses(forged, complaint)


def nonmember(name, coefficients, evidence):
    claim = {"kind": "membership", "class": name, "holds": False, "polynomial": polynomial(*coefficients)}
    return proof(claim, evidence)


@pytest.mark.parametrize("x", ["-1", "0", "1/2", "1", "2"])
@pytest.mark.parametrize(
    ("name", "coefficients"), [("P", [0, 1]), ("P-strict", [0, 1]), ("Q", [0, 4, -4]), ("Q-strict", [0, 1, -1])]
)
def test_no_point_refutes_a_member(name, coefficients, x):
    refuses(nonmember(name, coefficients, {"rule": "point", "x": x}), "no condition fails")


@pytest.mark.parametrize(
    ("name", "coefficients", "level", "root_of", "interval", "complaint"),
    [
        ("Q", [0, 4, -4], 1, ["-1", "2"], ["1/4", "3/4"], "expected point"),
        ("P-strict", [0, 1], 0, ["0", "1"], ["-1/2", "1/2"], "holds 0 or 1"),
        ("P-strict", [0, 1], 1, ["-1", "1"], ["1/2", "2"], "holds 0 or 1"),
        ("P-strict", [0, 1], 0, ["0", "1"], ["2", "3"], "does not change sign"),
        ("P-strict", [0, 1], 0, ["0", "1"], ["2", "inf"], "not finite"),
        ("P-strict", [0, 1], 0, ["-1", "2"], ["1/4", "3/4"], "remainder"),
        ("P-strict", [0, 1], 2, ["-2", "1"], ["3/2", "3"], "0 to 1"),
    ],
)
def test_forged_roots(name, coefficients, level, root_of, interval, complaint):
    evidence = {"rule": "root", "level": level, "factor": root_of, "interval": interval}
    refuses(nonmember(name, coefficients, evidence), complaint)


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.on", [], "at least one"),
        ("claim.on.1", ["3", "2"], "out of order"),
        ("claim.on.1", ["2", "4"], "descartes|remainder"),
        ("claim.on.1", ["inf", "inf"], "not an exact number"),
        ("claim.max", "8", "descartes|remainder"),
        ("claim.strictly", True, "unknown key"),
        ("claim.holds", False, "unknown key"),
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
