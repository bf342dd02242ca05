"""Forged distances from phases: by sums of coefficients, and by the triangle inequality."""

import pytest
from forging import DELETE, changed, polynomial, proof, refuses
from support.small_proofs import DESCARTES

from certqsp.checker import check

WHOLE = [["-1", "1"]]
BY_COEFFICIENTS = {"rule": "coefficients"}
T2 = {"phases": ["0", "0", "0"], "convention": "wx", "entry": "real", "unit": "radians"}
G = polynomial("1/10", 0, 1, basis="chebyshev")
F = polynomial("1/10", "1/2", 1, basis="chebyshev")


def distance(subject, target, on, upper, **others):
    return {"kind": "distance", "polynomial": subject, "target": target, "on": on, "upper": upper, **others}


# T_2 is 1/10 from g, which is |x|/2 from f.
NEAR = proof(distance(T2, G, WHOLE, "0.101"), {"bits": 60, "covers": [BY_COEFFICIENTS]})
SECOND = distance(G, F, [["0", "1"]], "1/2", lower="1/2")
THIRD = {"kind": "distance", "target": F, "on": [["0", "1"]], "upper": "0.601", "lower": "0.399"}
CHAIN = proof(
    NEAR["claim"] | {"also": [SECOND, THIRD]},
    NEAR["evidence"] | {"also": [{"x": "1", "covers": [BY_COEFFICIENTS]}, {"rule": "triangle", "claims": [0, 1]}]},
)


def test_the_genuine_proofs():
    assert check(NEAR).verdict == "proved"
    assert "between 0.399 and 0.601" in check(CHAIN).lines[-1]


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.upper", "0.099", "the sum is too large"),
        ("claim.upper", "1/10", "the sum is too large"),
        ("claim.polynomial.radii", ["1/10", "0", "0"], "the sum is too large"),
        ("claim.polynomial.entry", "imag", "the sum is too large"),
        ("claim.target.basis", "monomial", "the sum is too large"),
        ("claim.on", [["-1", "2"]], "out of range"),
        ("claim.target", {"formula": ["abs", "x"]}, "sign"),
        ("claim.target", {"formula": ["/", "1", "x"]}, "sign"),
        ("claim.target", {"formula": ["cos", "x"]}, "rational|polynomial|exact"),
        ("claim.target", {"points": [["-1", "1"], ["0", "-1"], ["1", "1"]]}, "table"),
        ("evidence.covers.0.sum", "0", "unknown key"),
    ],
)
def test_forged_sums(path, value, complaint):
    refuses(changed(NEAR, path, value), complaint)


@pytest.mark.parametrize(
    ("subject", "on"),
    [
        (polynomial(0, 1), [["0", "2"]]),
        (polynomial(0, 1, basis="chebyshev"), [["0", "2"]]),
        (polynomial(0, 1, basis="shifted-chebyshev"), WHOLE),
    ],
)
def test_a_sum_holds_only_within_the_span(subject, on):
    refuses(proof(distance(subject, polynomial(0), on, "1"), {"covers": [BY_COEFFICIENTS]}), "not within the span")


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.also.1.upper", "0.6", "add up to more"),
        ("claim.also.1.lower", "0.4", "above the difference"),
        ("claim.also.1.on", [["0", "1/2"]], "no lower bound at a point"),
        ("claim.also.1.on", WHOLE, "lies outside"),
        ("claim.on", [["1/2", "1"]], "lies outside"),
        ("claim.also.1.on", [["0", "inf"]], "not finite"),
        ("claim.also.1.target", G, "do not lead"),
        ("claim.also.0.polynomial", polynomial("1/10", 1, 1, basis="chebyshev"), "do not lead"),
        ("claim.also.1.polynomial", G, "not about phases"),
        ("claim.also.1.holds", False, "only an upper bound"),
        ("evidence.also.1.claims", [1, 0], "do not lead"),
        ("evidence.also.1.claims", [0, 2], "expected an integer"),
        ("evidence.also.1.claims", [0, -1], "expected an integer"),
        ("evidence.also.1.claims", [0], "2 entries"),
    ],
)
def test_forged_triangles(path, value, complaint):
    refuses(changed(CHAIN, path, value), complaint)


@pytest.mark.parametrize("change", [{"phases": ["1", "0", "0"]}, {"entry": "imag"}, {"radii": ["1", "0", "0"]}])
def test_a_triangle_is_about_the_phases_that_it_cites(change):
    forged = changed(CHAIN, "claim.also.1.polynomial", T2 | change)
    refuses(changed(forged, "evidence.also.1.bits", 60), "do not lead")


def test_a_triangle_that_names_its_phases_reads_their_bits():
    named = changed(CHAIN, "claim.also.1.polynomial", T2)
    assert check(changed(named, "evidence.also.1.bits", 60)).verdict == "proved"
    refuses(changed(named, "evidence.also.1.bits", "many"), "integer")


def test_a_triangle_borrows_nothing_from_a_derivative_or_a_member():
    integral = polynomial(0, "-9/10", 0, "2/3")  # of g
    of_derivative = changed(CHAIN, "claim.also.0", distance(integral, F, [["0", "1"]], "1", derivative=1))
    piece = {"signs": [], "min": DESCARTES, "max": DESCARTES}
    refuses(changed(of_derivative, "evidence.also.0", {"covers": [{"cuts": [], "pieces": [piece]}]}), "do not lead")
    in_box = {"polynomial": T2 | {"radii": ["1"] * 3}, "for": "some", "member": T2["phases"]}
    refuses(changed(CHAIN, "claim", CHAIN["claim"] | in_box), "no upper bound")


def test_a_triangle_cites_upper_bounds_only():
    without_lower = changed(changed(CHAIN, "claim.also.0.lower", DELETE), "evidence.also.0.x", DELETE)
    refuses(without_lower, "no lower bound")
    refuted = changed(without_lower, "claim.also.0", distance(G, F, [["0", "1"]], "0", holds=False))
    refuses(changed(refuted, "evidence.also.0", {"rule": "point", "x": "1"}), "no upper bound")


def test_a_triangle_may_join_exact_and_enclosed_distances():
    """The second distance is over a number field. A formula is another object than the list that it equals."""
    field = {"modulus": ["0", "1"], "interval": ["-1", "1"], "atoms": []}
    sides = {key: {"rule": "rational", "rest": DESCARTES} for key in ("min", "max")}
    exact = changed(CHAIN, "evidence.also.0", {"field": field, "x": "1", "pieces": [sides]})
    exact = changed(changed(exact, "claim.also.0.upper", "0.5005"), "claim.also.1.upper", "0.602")
    assert "between 0.399 and 0.602" in check(exact).lines[-1]
    as_formula = {"formula": ["+", "1/10", ["T", "2", "x"]]}
    refuses(changed(exact, "claim.also.0.polynomial", as_formula), "do not lead")
