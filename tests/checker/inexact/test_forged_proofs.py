"""Forged proofs about boxes, constants and distances between polynomials."""

import subprocess
import sys

import pytest
from forging import DELETE, changed, polynomial, proof, refuses

import certqsp
from certqsp.checker import check

ROUNDED = "0 3.66667 -36.4444 119.111 -142.222 56.8889"


def box(centres, radii):
    return polynomial(*centres) | {"radii": [str(r) for r in radii]}


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.polynomial.radii.4", "0", "outside its ball"),
        ("claim.polynomial.radii.4", "-1", "radius"),
        ("claim.polynomial.radii.5", DELETE, "radius"),
        ("claim.polynomial.basis", "chebyshev", "basis"),
        ("claim.member.coefficients.5", DELETE, "as many"),
        ("claim.member.coefficients.4", "-142.222", "remainder|descartes"),
        ("claim.class", "Q", "remainder"),
        ("claim.for", "every", "expected some"),
        ("claim.for", DELETE, "for"),
        ("claim.also.0.upper", "1e-9", "descartes|sturm|sos|factor"),
        ("claim.also.0.lower", "1", "nearer"),
        ("claim.also.0.target.coefficients.0", "1", "descartes|sturm|sos|factor"),
        ("evidence.also.0.x", "2", "outside"),
        ("evidence.also.0.covers.0.cuts", ["1/2"], "2 entries"),
        ("evidence.also.0.covers", [], "1 entries"),
        ("evidence.also", [], "1 entries"),
        ("claim.also", DELETE, "not made"),
    ],
)
def test_forged_member(path, value, complaint):
    refuses(changed(certqsp.certify(ROUNDED, rounded=True).proof, path, value), complaint)


@pytest.mark.parametrize(
    ("points", "weights", "complaint"),
    [
        ([], [], "reach"),
        (["1"], ["1"], "reach"),
        (["1"], ["0"], "reach"),
        (["2"], ["-1"], "do not bound"),
        (["-1"], ["1"], "do not bound"),
        (["1", "2"], ["1"], "a weight for each"),
    ],
)
def test_forged_obstruction(points, weights, complaint):
    claim = {
        "kind": "membership",
        "class": "P",
        "for": "some",
        "holds": False,
        "polynomial": box([0, "0.9"], [0, "0.1"]),
    }
    refuses(proof(claim, {"points": points, "weights": weights}), complaint)


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.polynomial.radii", ["0", "1", "1"], "descartes|sturm|sos|factor"),
        ("claim.holds", False, "expected some"),
        ("claim.class", "P", "pinned value"),
        ("evidence.example.coefficients.1", "3.01", "pinned value"),
        ("evidence.example.coefficients", ["0", "1", "-1"], "outside its ball"),
        ("evidence.regions.2", DELETE, "3 entries"),
        ("evidence.regions.1.pieces.0.max", DELETE, "max"),
        ("evidence.regions.1.pieces.0", DELETE, "entries"),
        ("evidence.regions.1.pieces.0.min.multipliers", [[], []], "descartes|sturm|sos|factor"),
    ],
)
def test_forged_every(path, value, complaint):
    refuses(changed(certqsp.certify("0, 3 +/- 0.1, -3 +/- 0.1").proof, path, value), complaint)


def test_a_strict_class_may_not_touch_at_a_cut():
    """4x(1-x) meets 1 at x = 1/2, which each of the two pieces has for an end."""
    side = {"multipliers": [[], []], "rest": {"rule": "descartes", "cuts": []}}
    outside = {"cuts": [], "pieces": [{"max": side}]}
    regions = [outside, {"cuts": ["1/2"], "pieces": [{"min": side, "max": side}] * 2}, outside]
    claim = {"kind": "membership", "class": "Q-strict", "for": "every"}

    def attempt(*centres):
        evidence = {"example": polynomial(*centres), "regions": regions}
        return proof(claim | {"polynomial": box(centres, [0] * 3)}, evidence)

    assert check(attempt(0, 3, -3)).verdict == "proved"
    refuses(attempt(0, 4, -4), "vanishes|met at a cut")


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.assuming", DELETE, "neither exact nor assumed"),
        ("claim.assuming.0.value", "1", "is false"),
        ("claim.assuming", [{"at": "1", "value": "0"}] * 2, "same number"),
        ("claim.assuming", [{"coefficient": 1, "value": "3"}, {"coefficient": 2, "value": "-3"}], "is false"),
        ("claim.polynomial.coefficients.1", ["+", "pi", "1e-999"], "is false"),
        ("claim.polynomial.coefficients", ["0", ["*", "2", "pi"], ["*", "-2", "pi"]], "may lie outside"),
        ("claim.polynomial.coefficients.1", ["sqrt", "-1"], "undefined"),
        ("claim.polynomial.coefficients.1", ["/", "0", "0"], "undefined"),
        ("claim.polynomial.coefficients.1", ["*", "0", ["log", "0"]], "undefined"),
        ("claim.polynomial.coefficients.1", ["^", "-8", "1/3"], "undefined"),
        ("claim.polynomial.coefficients.1", ["sin", "x"], "variable"),
        ("claim.polynomial.coefficients.1", ["__class__", "1"], "expected"),
        ("claim.polynomial.coefficients.1", ["sin", "1", "2"], "number of operands"),
        ("claim.polynomial.coefficients.1", ["exp", "1e9"], "too large"),
        ("claim.polynomial", {"formula": ["sin", "x"]}, "not a polynomial"),
        ("claim.polynomial", {"formula": ["^", "x", "1e9"]}, "limits"),
        ("evidence.bits", 0, "too low"),
        ("evidence.bits", 10**9, "integer"),
    ],
)
def test_forged_constants(path, value, complaint):
    refuses(changed(certqsp.certify("0, pi, -pi").proof, path, value), complaint)


def test_enclosures_without_flint_are_unreadable_not_invalid(tmp_path):
    certqsp.certify("0, pi, -pi").save(tmp_path / "p.json")
    script = "import runpy, sys; sys.modules['flint'] = None; runpy.run_module('certqsp', run_name='__main__')"
    done = subprocess.run([sys.executable, "-c", script, "verify", tmp_path / "p.json"], capture_output=True, text=True)
    assert done.returncode == 2 and "python-flint" in done.stderr


def test_against_compares_the_centres():
    result = certqsp.certify(ROUNDED, rounded=True)
    assert certqsp.verify(result, against=result.coefficients)
    assert not certqsp.verify(result, against=ROUNDED.replace("119.111", "119.112"))
    assert not certqsp.verify(certqsp.certify("0, pi, -pi"), against="0, 3, -3")
    assert not certqsp.verify(certqsp.certify("0, 3 +/- 0.1, -3"), against="0, 3 +/- 2, -3")


def test_a_strict_bound_needs_room_at_the_low_end_of_a_piece():
    """The multiplier of p(0) cancels the constant's radius. Spoilt, it leaves only p(1/2) >= 3/4 - 3/4.

    A claim that is false at a cut is refused by the piece before it, so this claim is true.
    """

    def side(*multiplier):
        return {"multipliers": [[str(c) for c in multiplier], []], "rest": {"rule": "descartes", "cuts": []}}

    outside = {"cuts": [], "pieces": [{"max": side(-1)}]}
    halves = [{"min": side(1, 2, 1), "max": side(-1, -2, -1)} for _ in range(2)]
    claim = {"kind": "membership", "class": "Q-strict", "for": "every", "polynomial": box([0, 3, -3], ["0.1", 0, 0])}
    regions = [outside, {"cuts": ["1/2"], "pieces": halves}, outside]
    genuine = proof(claim, {"example": polynomial(0, 3, -3), "regions": regions})
    assert check(genuine).verdict == "proved"
    refuses(changed(genuine, "evidence.regions.1.pieces.1.min", side(1, 2, "-6.5")), "met at a cut")


def test_an_obstruction_to_a_distance_lies_in_its_intervals():
    """The member x is within 1 of 0 on [0, 1]. Every member is farther off at 2."""
    claim = {"kind": "distance", "for": "some", "holds": False, "on": [["0", "2"]], "target": polynomial(0)}
    claim |= {"upper": "1", "polynomial": box([0, 1], [0, "0.1"])}
    genuine = proof(claim, {"points": ["2"], "weights": ["-1"]})
    assert check(genuine).verdict == "refuted"
    refuses(changed(genuine, "claim.on.0", ["0", "1"]), "outside the claim's intervals")


def test_a_bernstein_list_has_no_zeros_beyond_its_end():
    claim = {"kind": "range", "on": [["0", "1"]], "max": "4", "assuming": [{"coefficient": 2, "value": "0"}]}
    claim["polynomial"] = polynomial(0, "pi", basis="bernstein")
    side = {"multipliers": [], "rest": {"rule": "descartes", "cuts": []}}
    evidence = {"bits": 64, "regions": [{"cuts": [], "pieces": [{"max": side}]}]}
    refuses(proof(claim, evidence), "no such coefficient")
