"""Forged proofs and refutations of membership."""

import pytest
from forging import polynomial, proof, refuses
from support.written_proofs import descartes, factor, sos, square, sturm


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
