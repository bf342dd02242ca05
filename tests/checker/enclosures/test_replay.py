"""Proofs about phases and constants do not depend on how a checker rounds. Stored enclosures are confirmed."""

import random
from functools import cache

import pytest
from families import grover
from forging import DELETE, changed, refuses
from gmpy2 import mpq
from locations import CASES

import certqsp
from certqsp.checker import check, load
from certqsp.checker.core.fields import Field
from certqsp.checker.enclosures import constants
from certqsp.checker.language.polynomials import read_symbolic
from certqsp.checker.sequences import responses

METHODS = ["auto", "descartes", "sturm", "sos"]
BB1 = "0, acos(-1/4), 3*acos(-1/4), 3*acos(-1/4), acos(-1/4)"
ROUGH = {"convention": "reflection", "entry": "real", "on": "-1:1", "target": "(5x^3 - 3x)/2", "error": "1e-8"}
CANCELLING = "0.3, 0.7 + 1e30*sin(pi), -1.1"
LONG = [k * k % 17 / 10 for k in range(260)]


def bb1(**options):
    return certqsp.bound(BB1, convention="pulse", **options)


BY_METHOD = {
    "range": lambda method: bb1(on="1/2:1", min="0.8", method=method),
    "refuted range": lambda method: bb1(on="1/2:1", min="0.99", method=method),
    "distance": lambda method: bb1(on="0:1", target="abs(x - 1/3)", error="0.7", method=method),
    "refuted distance": lambda method: bb1(on="0:1", target="x", error="0.01", method=method),
    "member": lambda method: certqsp.bound("-0.2041 -0.9117 0.9117 0.2041", rounded=True, method=method, **ROUGH),
    "balls": lambda method: certqsp.bound("0 +/- 1e-3, 0.2", "0:1/2", max="0.51", convention="wx", method=method),
    "cancelling": lambda method: certqsp.bound(CANCELLING, "0:1/8", max="0.9", convention="wx", method=method),
    "class": lambda method: certqsp.certify("0, pi, -pi", method=method),
    "formula": lambda method: certqsp.bound("sqrt(2)*x - x^3/pi", "0:1", max="1.1", method=method),
    "refuted formula": lambda method: certqsp.bound("sqrt(2)*x - x^3/pi", "0:1", max="1", method=method),
}
OTHERS = {
    "extremes": lambda: bb1(on="0:1"),
    "exact target": lambda: bb1(on="0:1", target="(30x - 45x^2 + 35x^3 - 15x^4 + 3x^5)/8", error="1e-40"),
    "enclosed target": lambda: bb1(on="0:1", target="sin(x)"),
    "response": lambda: certqsp.response("0, 1.8, 5.5, 5.5, 1.8", "pulse"),
    "phases": lambda: certqsp.phases("10x^3 - 15x^4 + 6x^5"),
    "extremes of constants": lambda: certqsp.bound("pi*x - x^3", "0:1"),
    "long extremes": lambda: certqsp.bound(LONG, "0:1", convention="wx"),
    "long phases": lambda: certqsp.bound([35] * 201, "0:1", target=grover(201), convention="pulse", unit="degrees"),
    "long": lambda: certqsp.bound(LONG, "-1:1", target="abs(x)/9", error="1.2", convention="wx", entry="real"),
}


@cache
def made(name, method=None):
    return (BY_METHOD[name](method) if method else OTHERS[name]()).proof


def with_more_bits(evidence, more):
    """The precision of each claim; those inside its rules are part of the rules."""
    raised = {"bits": evidence["bits"] + more} if "bits" in evidence else {}
    also = {"also": [with_more_bits(other, more) for other in evidence["also"]]} if "also" in evidence else {}
    return evidence | raised | also


def a_stranger_rounds(monkeypatch):
    """Enclosures that are right, but have other centres and larger radii."""
    rng, response, enclose = random.Random(0), responses.response, constants.enclose_coefficients

    def other_response(*arguments):
        centre, radius = response(*arguments)
        count = centre.degree + 2
        return centre + centre.of([radius * mpq(rng.randint(-9, 9), 9 * count) for _ in range(count)]), 2 * radius

    def other_box(*arguments):
        box = enclose(*arguments)
        return box._replace(centres=[c + r for c, r in zip(box.centres, box.radii)], radii=[9 * r for r in box.radii])

    monkeypatch.setattr(responses, "response", other_response)
    monkeypatch.setattr(constants, "enclose_coefficients", other_box)


@pytest.mark.parametrize(
    ("name", "method"), [(name, method) for name in BY_METHOD for method in METHODS] + [(name, None) for name in OTHERS]
)
def test_other_enclosures_confirm_the_same_statement(name, method, monkeypatch):
    genuine = made(name, method)
    statement = check(genuine)
    for more in (1, 100):
        raised = genuine | {"evidence": with_more_bits(genuine["evidence"], more)}
        assert raised != genuine and check(raised) == statement
    a_stranger_rounds(monkeypatch)
    assert check(genuine) == statement


def test_tolerant_rules_store_no_series():
    assert "enclosure" in made("range", "sturm")["evidence"]
    for name in ("long", "long phases", "extremes", "response"):
        assert "enclosure" not in made(name)["evidence"]


@pytest.mark.parametrize("name", ["range", "member", "class", "formula"])
def test_a_stored_enclosure_can_be_exported(name):
    assert certqsp.export(made(name, "sos"), "latex").verdict == "proved"


@pytest.mark.parametrize(
    ("name", "path", "value", "complaint"),
    [
        ("range", "evidence.enclosure.radius", "0", "may lie outside"),
        ("range", "evidence.enclosure.radius", "-1", "may lie outside"),
        ("range", "evidence.enclosure.radius", "1", "descartes"),
        ("range", "evidence.enclosure.coefficients", ["1"], "may lie outside"),
        ("range", "evidence.enclosure.basis", "chebyshev", "expected shifted"),
        ("range", "evidence.enclosure.radii", ["0"], "unknown key"),
        ("range", "evidence.bits", 40, "may lie outside"),
        ("range", "claim.polynomial.phases.0", "1e-30", "may lie outside"),
        ("range", "claim.polynomial.radii", ["1e-30"] * 5, "may lie outside"),
        ("member", "claim.member.0", "-0.20411", "may lie outside"),
        ("formula", "evidence.enclosure.radii.1", "0", "may lie outside"),
        ("formula", "evidence.enclosure.coefficients.2", "1e-99", "may lie outside"),
        ("formula", "evidence.enclosure.basis", "chebyshev", "expected monomial"),
        ("formula", "evidence.enclosure.radii", DELETE, "radii"),
        ("formula", "evidence.enclosure", {"basis": "monomial", "coefficients": ["0"], "radii": ["0"]}, "may lie"),
        ("class", "evidence.enclosure.radii.0", "1e-99", "neither exact nor assumed"),
    ],
)
def test_forged_enclosures(name, path, value, complaint):
    refuses(changed(made(name, "descartes"), path, value), complaint)


def test_a_bernstein_box_keeps_its_length():
    genuine = certqsp.bound("0, pi, 0", "0:1", max=2, basis="bernstein").proof
    longer = {key: [*genuine["evidence"]["enclosure"][key], "0"] for key in ("coefficients", "radii")}
    refuses(changed(genuine, "evidence.enclosure", longer | {"basis": "bernstein"}), "3 entries")


def test_a_jump_does_not_make_an_exponent_whole():
    forged = load(CASES / "jump_in_exponent.json")
    refuses(forged, "undefined")
    assert check(changed(forged, "claim.target.formula", ["^", "2", ["sign", "x"]])).verdict == "refuted"


def hidden(value, size):
    return ["+", value, ["*", size, "pi"], ["neg", ["*", size, "pi"]]]


@pytest.mark.parametrize(
    ("coefficient", "complaint"),
    [
        (hidden("7", "1e3000"), "is false"),
        (hidden(["+", "1", "1e-1000"], "1e3000"), "is false"),
        (hidden("7", "1e99999"), "too many digits cancel"),
    ],
)
def test_cancellation_does_not_hide_a_false_hypothesis(coefficient, complaint):
    stated = load(CASES / "false_hypothesis.json")
    refuses(stated, "is false")
    forged = changed(stated, "claim.polynomial.coefficients.1", coefficient)
    refuses(forged, complaint)
    refuses(changed(forged, "claim.assuming", [{"at": "1", "value": "1"}]), complaint)


def test_a_true_hypothesis_survives_cancellation():
    stated = load(CASES / "false_hypothesis.json")
    assert check(changed(stated, "claim.polynomial.coefficients.1", hidden("1", "1e3000"))).verdict == "proved"


def test_a_small_assumed_value_is_tested_to_its_own_size():
    field = Field({"basis": "monomial", "coefficients": [hidden("7e-3000", "1")]}, "polynomial")
    with pytest.raises(certqsp.checker.InvalidProofError, match="is false"):
        constants.enclosing_box(read_symbolic(field), Field(64, "bits"), {}, {0: mpq(1, 10**3000)})
