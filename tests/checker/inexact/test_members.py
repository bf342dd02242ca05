"""A member belongs to the box that it is claimed for."""

from forging import polynomial, proof
from support.small_proofs import DESCARTES, in_p, sequence

import certqsp
from certqsp.checker import check

AT_MOST_2 = {"kind": "range", "on": [["0", "1"]], "max": "2"}
PIECES = {"pieces": [{"max": DESCARTES}]}


def some_member(*coefficients, radius):
    box = polynomial(*coefficients) | {"radii": [radius] * len(coefficients)}
    return proof(AT_MOST_2 | {"polynomial": box, "for": "some", "member": polynomial(0, 1)}, PIECES)


def test_a_member_names_its_own_box():
    box = polynomial(0, 1) | {"radii": ["0", "1"]}
    other = AT_MOST_2 | {"polynomial": polynomial(1)}
    member = AT_MOST_2 | {"for": "some", "member": polynomial(0, 1)}
    claim = {"kind": "range", "on": [["0", "0"]], "min": "1", "holds": False, "for": "some", "polynomial": box}
    evidence = {"points": ["0"], "weights": ["1"], "also": [PIECES, PIECES]}
    lines = check(proof(claim | {"also": [other, member]}, evidence)).lines
    assert lines[2:] == ("let p be 1", "p <= 2 on [0, 1]", "let p2 be x", "p2 lies in B, and p2 <= 2 on [0, 1]")


def test_against_needs_the_member_inside_the_balls_given():
    wide = some_member(5, 1, radius="5")
    assert not certqsp.verify(wide, against="5 +/- 0.1, 1 +/- 0.1")
    assert certqsp.verify(wide, against="5 +/- 6, 1 +/- 6")


def test_against_compares_the_radii_of_phases():
    assert not certqsp.verify(in_p(sequence("0", "1")), against="0 +/- 0.1, 1", convention="wx")
    some = in_p(sequence("0", "1", radii=["3", "3"]), member=["2", "2"], **{"for": "some"})
    assert not certqsp.verify(some, against="0 +/- 0.1, 1 +/- 0.1", convention="wx")
    assert "the claim's own" in certqsp.verify(some, against="0, 1", convention="wx").statement[-1]
