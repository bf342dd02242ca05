"""The product of gqsp rotations against ball matrices, and a forged proof for each check."""

import json
from functools import cache

import pytest
from flint import acb, acb_mat, arb, ctx, fmpq
from forging import DELETE, changed, refuses
from support.gqsp_products import random_angles

import certqsp
from certqsp.checker.core.fields import Field
from certqsp.checker.sequences.gqsp import enclose_top_left, read_gqsp

ANGLES = "[[0.3, 1.1, 0.7, 0.2], [0.5, -0.4, 1.3, 0.9], [0.25, 0, 0, 0]]"
OTHER = "[[0.3, 1.1], [0.5, -0.4], [0.25, 0.5]]"


def turn(angle):
    return acb(0, angle).exp()


def motlagh_wiebe(theta, phi, lam):
    sin, cos = theta.sin_cos()
    return acb_mat([[turn(lam + phi) * cos, turn(phi) * sin], [turn(lam) * sin, -cos]])


def nlft(theta, phi, lam):
    """The transpose of its rotation, since its first rotation is on the left."""
    sin, cos = phi.sin_cos()
    left, right = (acb_mat([[turn(angle), 0], [0, turn(-angle)]]) for angle in (lam, theta))
    return (left * acb_mat([[cos, acb(0, sin)], [acb(0, sin), cos]]) * right).transpose()


@pytest.mark.parametrize(("convention", "rotation"), [("gqsp", motlagh_wiebe), ("nlft-gqsp", nlft)])
@pytest.mark.parametrize(("count", "bits"), [(1, 6), (2, 8), (7, 10), (7, 100), (100, 15), (100, 60)])
def test_the_entry_lies_within_the_radius(convention, rotation, count, bits):
    lists = [[fmpq(round(angle * 1000), 997) for angle in row] for row in random_angles(count, seed=bits)]
    angles = {name: list(map(str, row)) for name, row in zip(("theta", "phi", "lambda"), lists)}
    near = enclose_top_left(
        read_gqsp(Field({"angles": angles, "convention": convention, "unit": "radians"}, "p")), bits
    ).says
    with ctx.workprec(400):
        for z in (acb(1), turn(1), turn(4)):
            first, *others = (rotation(*map(arb, column)) for column in zip(*lists))
            for matrix in others:
                first = matrix * acb_mat([[z, 0], [0, 1]]) * first
            centre = sum(acb(fmpq(str(near.q.real[k])), fmpq(str(near.q.imaginary[k]))) * z**k for k in range(count))
            assert abs(first[0, 0] - centre) < arb(fmpq(str(near.radius)))


@cache
def genuine(name):
    on_circle = {"on": "circle", "convention": "gqsp"}
    makers = {
        "response": lambda: certqsp.response(ANGLES, "gqsp"),
        "class": lambda: certqsp.certify(ANGLES, convention="gqsp"),
        "distance": lambda: certqsp.bound(ANGLES, target="z/2", **on_circle),
        "miss": lambda: certqsp.bound(ANGLES, target="z/2", error="1/2", **on_circle),
        "pair": lambda: certqsp.bound(ANGLES, target=OTHER, target_convention="gqsp", **on_circle),
        "phases": lambda: certqsp.phases("1/4 + i*z/2", "gqsp"),
    }
    return json.loads(json.dumps(makers[name]().proof))  # a polynomial that stands twice is then two objects


@pytest.mark.parametrize(
    ("name", "path", "value", "complaint"),
    [
        ("response", "claim.polynomial.angles.theta.1", "1.1000000001", "outside the radius"),
        ("response", "claim.polynomial.angles.lambda.2", "1e-10", "outside the radius"),
        ("response", "claim.polynomial.convention", "nlft-gqsp", "outside the radius"),
        ("response", "claim.polynomial.convention", "wx", "expected gqsp"),
        ("response", "claim.polynomial.unit", "rz", "expected radians"),
        ("response", "claim.polynomial.radii", ["0"], "expected an object"),
        ("response", "claim.polynomial.angles.psi", ["0"], "unknown key"),
        ("response", "claim.polynomial.angles.phi", ["0"], "expected 4 entries"),
        ("response", "claim.polynomial.angles.theta", [], "1 to"),
        ("response", "claim.polynomial.angles.phi.0", ["sqrt", "-1"], "undefined"),
        ("response", "claim.polynomial.angles.phi.0", "1e13", "too large"),
        ("response", "claim.polynomial.angles.phi.0", ["sin", "1e99"], "not accurate enough"),
        ("response", "claim.centre.imaginary.0", "0.0185916", "outside the radius"),
        ("response", "claim.centre.basis", "chebyshev", "expected monomial"),
        ("response", "claim.radius", "-1", "outside the radius"),
        ("response", "claim.holds", False, "no refutation"),
        ("response", "claim.kind", "range", "not about gqsp"),
        ("response", "evidence.bits", 8, "precision is too low"),
        ("response", "evidence.bits", 60, "outside the radius"),
        ("class", "claim.class", "bounded", "expected circle"),
        ("class", "claim.holds", False, "no refutation"),
        ("class", "claim.maximum.lower", "0.975", "out of order"),
        ("class", "claim.maximum.upper", "0.974", "out of order"),
        ("class", "claim.maximum.upper", "2", "does not settle"),
        ("class", "evidence.enclosure.radius", "1/1000", "lower end"),
        ("class", "evidence.enclosure.radius", "0", "may lie outside"),
        ("class", "evidence.enclosure.basis", "chebyshev", "expected monomial"),
        ("class", "evidence.maximum.upper", "0.9746", "out of order"),
        ("distance", "claim.polynomial.angles.phi.0", "0.6", "may lie outside"),
        ("distance", "evidence.enclosure.radius", "1/100", "nearer than the lower bound"),
        ("distance", "evidence.enclosure", DELETE, "enclosure"),
        ("miss", "evidence.enclosure.radius", "2", "within the bound"),
        ("pair", "claim.target.angles.theta.0", "0.4", "may lie outside"),
        ("pair", "evidence.target.radius", "1/100", "nearer than the lower bound"),
        ("phases", "claim.also.0.upper", "1e-20", "sum is too large"),
        ("phases", "claim.also.0.target.imaginary.1", "-1/2", "sum is too large"),
        ("phases", "claim.also.0.target.basis", "chebyshev", "expected monomial"),
        ("phases", "claim.also.0.on", [["0", "1"]], "expected circle"),
        ("phases", "claim.also.0.lower", "0", "unknown key"),
        ("phases", "claim.also.0.shift", 1, "unknown key"),
        ("phases", "claim.also.0.holds", False, "refutes nothing"),
    ],
)
def test_forged_proofs(name, path, value, complaint):
    refuses(changed(genuine(name), path, value), complaint)


def test_a_product_that_is_too_large_is_not_begun():
    angles = dict.fromkeys(("theta", "phi", "lambda"), ["1"] * 2000)
    long = changed(genuine("response"), "claim.polynomial.angles", angles)
    refuses(changed(long, "evidence.bits", 2**17), "too large")


def test_there_is_no_member():
    refuses(changed(changed(genuine("class"), "claim.for", "some"), "claim.member", []), "no member")


def test_against():
    proof = genuine("class")
    assert certqsp.verify(proof, ANGLES, convention="gqsp")
    assert "angles differ" in certqsp.verify(proof, OTHER, convention="gqsp").message
    assert "its convention is gqsp" in certqsp.verify(proof, ANGLES, convention="nlft-gqsp").message
    assert "not given as phases" in certqsp.verify(proof, "z").message
    assert "no phases" in certqsp.verify(proof, "0 1", convention="wx").message
    assert "no gqsp angles" in certqsp.verify(certqsp.certify("z", "circle"), ANGLES, convention="gqsp").message
