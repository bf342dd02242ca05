"""Forged proofs about lists of phases."""

import json

import pytest
from forging import DELETE, changed, polynomial, proof, refuses
from gmpy2 import mpq
from locations import STORED
from support.small_proofs import sequence

import certqsp
from certqsp.checker.core.polynomial import Chebyshev

BB1 = "0, acos(-1/4), 3*acos(-1/4), 3*acos(-1/4), acos(-1/4)"
LEGENDRE = {"on": "-1:1", "target": "(5x^3 - 3x)/2", "entry": "real"}
ROUGH = "-0.2041 -0.9117 0.9117 0.2041"


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.polynomial.convention", "wx", "may lie outside"),
        ("claim.polynomial.unit", "degrees", "may lie outside"),
        ("claim.polynomial.phases.1", "0", "may lie outside"),
        ("claim.polynomial.phases.1", ["acos", "2"], "undefined"),
        ("claim.polynomial.phases", [], "expected 1 to"),
        ("claim.polynomial.radii", ["1"] * 5, "may lie outside"),
        ("claim.polynomial.radii", ["0"], "radius"),
        ("claim.polynomial.reduced", "pyqsp-odd", "reduced"),
        ("claim.on.0", ["1/2", "2"], "out of range"),
        ("claim.on.0", ["1/2", "inf"], "not finite"),
        ("claim.max", "0.99", "does not follow"),
        ("claim.strict", True, "does not follow"),
        ("claim.derivative", 1, "unknown key"),
        ("evidence.pieces.0.min", {"rule": "unitary"}, "does not follow"),
        ("evidence.bits", 3, "too low"),
        ("evidence.bits", DELETE, "bits"),
    ],
)
def test_forged_claims_about_phases(path, value, complaint):
    refuses(changed(certqsp.bound(BB1, "1/2:1", min="0.8", max=1, convention="pulse").proof, path, value), complaint)


def test_other_forgeries():
    refuses(
        changed(certqsp.bound("x", "0:1", max=1).proof, "evidence.pieces.0.max", {"rule": "unitary"}), "does not follow"
    )
    in_class = certqsp.certify(BB1, convention="pulse").proof
    refuses(changed(in_class, "claim.class", "Q"), "parity")
    refuses(changed(in_class, "claim.polynomial.entry", "real"), "only a transition")
    coefficients = json.loads((STORED / "phases-response.proved.json").read_text())
    refuses(changed(coefficients, "claim.centre.coefficients.1", "3.7500000001"), "outside the radius")
    refuses(changed(coefficients, "claim.centre.coefficients.5", DELETE), "outside the radius")
    refuses(changed(coefficients, "claim.radius", "0"), "outside the radius")
    some = certqsp.bound(ROUGH, error="1e-8", rounded=True, convention="reflection", **LEGENDRE).proof
    refuses(changed(some, "claim.polynomial.phases.0", "-0.3"), "outside its ball")
    refuses(changed(some, "claim.member.0", "pi"), "outside its ball")
    refuses(changed(some, "claim.member.0", DELETE), "4 entries")


def test_a_small_term_of_high_degree_in_an_enclosure_has_large_monomial_coefficients():
    """The response is x. The enclosure x + T_60/10^12 is within 2e-12 of it, and its last coefficient is 576,460."""
    series = [0, 1, *[0] * 58, mpq(1, 10**12)]
    powers = Chebyshev.of(series).to_powers()
    enclosure = polynomial(*series, basis="chebyshev")
    claim = {"kind": "coefficients", "polynomial": sequence("0", "0", entry="real"), "radius": "1e-9"}
    evidence = {"bits": 80, "enclosure": enclosure | {"radius": "2e-12"}}
    assert certqsp.verify(proof(claim | {"centre": enclosure}, evidence))
    refuses(proof(claim | {"centre": polynomial(*(powers[k] for k in range(61)))}, evidence), "outside the radius")
