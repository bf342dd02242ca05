"""Genuine proofs over a number field, each spoilt in one place."""

from functools import cache

import pytest
from forging import DELETE, changed, polynomial, refuses
from locations import STORED

import certqsp
from certqsp.checker import load
from certqsp.checker.algebraic import sequences

TOUCHING = "1 - (1-x)(1 - sqrt(2) x)^2"
BB1 = "0, acos(-1/4), 3*acos(-1/4), 3*acos(-1/4), acos(-1/4)"
MAKERS = {
    "member": lambda: certqsp.certify(TOUCHING),
    "non-member": lambda: certqsp.certify("1 - (1-x)(1 - sqrt(17) x)^2"),
    "touch": lambda: certqsp.certify(TOUCHING, "P-strict"),
    "range": lambda: certqsp.bound("sqrt(2) x + 1", "1:2", max=4),
    "point": lambda: certqsp.bound("sqrt(2) x", "1:1", max=2),
    "outside": lambda: certqsp.bound("sqrt(2) x", "0:1", max=1),
    "extremes": lambda: certqsp.bound("x^2 - sqrt(2) x", "0:inf"),
    "distance": lambda: certqsp.bound("sqrt(2) x", "0:1", target="x"),
    "far": lambda: certqsp.bound("sqrt(2) x", "0:1", target="x", error="0.4"),
    "listed": lambda: certqsp.bound("0, sqrt(2)", "0:1", max=2),
    "sequence": lambda: certqsp.certify(BB1, convention="pulse"),
    "identity": lambda: certqsp.bound("0, 0, 0", "0:1", target="x(3-4x)^2", error=0, convention="pulse"),
    "response": lambda: certqsp.response("0, pi/4", "pulse"),
}
UNBOUNDED_BELOW = {"lower": "-inf", "upper": "-inf"}


@cache
def genuine(name):
    proof = MAKERS[name]().proof
    assert "field" in proof["evidence"]
    return proof


@pytest.mark.parametrize(
    ("name", "path", "value", "complaint"),
    [
        ("member", "claim.class", "Q", "leaves a remainder"),
        ("member", "claim.class", "P-strict", "expected rounded"),
        ("member", "claim.class", "bounded", "maximum"),
        ("member", "claim.kind", "symmetry", "unknown key"),
        ("member", "claim.derivative", 1, "unknown key"),
        ("member", "claim.assuming", [], "unknown key"),
        ("member", "evidence.above.root.0", ["7"], "not a multiple"),
        ("member", "evidence.above.root", [], "a polynomial is zero"),
        ("member", "evidence.above.root", [["1"]] * 1026, "limits"),
        ("member", "evidence.above", {"rule": "rational", "rest": {"rule": "zero"}}, "holds α"),
        ("member", "evidence.above", {"rule": "value"}, "not a single point"),
        ("member", "evidence.below.radius", "0", "not positive"),
        ("member", "evidence.below.radius", "1", "descartes"),
        ("member", "evidence.below.centre.0", "4", "outside the radius"),
        ("non-member", "evidence.x", "0", "no condition fails"),
        ("touch", "claim.class", "P", "expected point"),
        ("touch", "evidence.interval", ["1/2", "1"], "holds 0 or 1"),
        ("touch", "evidence.interval", ["1/4", "1/2"], "does not change sign"),
        ("touch", "evidence.level", 0, "not a multiple"),
        ("range", "claim.max", "3.8", "outside the radius"),
        ("range", "claim.on.0.1", "3", "descartes"),
        ("range", "claim.strict", True, "unknown key"),
        ("range", "evidence.pieces.0.max", {"rule": "value"}, "not a single point"),
        ("point", "claim.max", "1.414", "the value is negative"),
        ("outside", "claim.max", "1.415", "the bounds hold there"),
        ("outside", "evidence.x", "2", "interval"),
        ("extremes", "claim.holds", False, "no refutation"),
        ("extremes", "claim.minimum", UNBOUNDED_BELOW, "the minimum is finite"),
        ("extremes", "evidence.maximum", "1", "has no point"),
        ("extremes", "evidence.minimum", "1", "outside its enclosure"),
        ("distance", "claim.lower", "0.41422", "nearer than the lower bound"),
        ("distance", "claim.target", {"points": [["0", "0"], ["1", "0"]]}, "a polynomial or a formula"),
        ("far", "claim.lower", "0", "only an upper bound"),
        ("far", "claim.upper", "0.42", "within the bound"),
        ("listed", "claim.polynomial.coefficients", [], "at least one"),
        ("listed", "claim.polynomial.coefficients", ["1"] * 1026, "limits"),
        ("listed", "claim.polynomial.radii", ["1", "1"], "expected a number"),
        ("listed", "claim.kind", "coefficients", "about phases"),
        ("sequence", "claim.class", "Q", "other parity"),
        ("sequence", "claim.class", "P-strict", "only that a sequence"),
        ("identity", "claim.polynomial.radii", ["0", "1e-9", "0"], "radii"),
        ("identity", "claim.on.0.1", "2", "out of range"),
        ("identity", "claim.target", polynomial(0, 9, -24, "16.000001"), "zero"),
        ("identity", "claim.polynomial.phases.1", "1e-99", "no sum of rational multiples"),
        ("identity", "claim.polynomial.phases", ["0"] * 257, "limits"),
        ("response", "claim.radius", "0", "outside the radius"),
        ("response", "claim.centre.coefficients.2", DELETE, "outside the radius"),
        ("response", "claim.holds", False, "no refutation"),
    ],
)
def test_forgeries(name, path, value, complaint):
    refuses(changed(genuine(name), path, value), complaint)


def test_only_a_transition_probability_has_a_class():
    zeros = certqsp.certify("0, 0", convention="wx").proof
    refuses(changed(zeros, "claim.polynomial.entry", "real"), "only a transition")


def test_a_polynomial_is_not_unitary():
    field = genuine("member")["evidence"]["field"]
    refuses(changed(genuine("member"), "evidence", {"field": field, "rule": "unitary"}), "only that a sequence")


def test_there_is_no_member_to_choose():
    some = changed(changed(genuine("member"), "claim.for", "some"), "claim.member", polynomial(0, 1))
    refuses(some, "no member")


def test_an_entry_needs_an_exact_response(monkeypatch):
    """Every entry has one, so the test takes one away."""
    monkeypatch.delitem(sequences.ENTRIES, "transition")
    refuses(load(STORED / "algebraic-identity.proved.json"), "no exact response")
