"""Forged proofs that an error cannot be reached."""

import pytest
from forging import DELETE, changed, polynomial, proof, refuses

import certqsp


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.also.1.error", "0.2069217", "cancel"),
        ("claim.also.1.degree", 13, "cancel"),
        ("claim.also.1.on.0", ["0", "2/5"], "outside"),
        ("claim.also.1.target.points.2.1", "0.9", "cancel"),
        ("claim.also.1.target.points.2.0", "0", "increase"),
        ("claim.also.1.holds", DELETE, "negation"),
        ("evidence.also.1.bits", 0, "cancel"),
        ("evidence.also.1.conditions", {"points": [], "weights": []}, "cancel"),
        ("evidence.also.1.conditions", {"points": ["2"], "weights": ["-1"]}, "do not bound"),
        ("evidence.also.1.errors.weights.0", DELETE, "a weight for each"),
        ("claim.also.0.on.0", ["0", "1/2"], "passes a point"),
        ("claim.also.0.on.0", ["-1", "9/20"], "outside the table"),
        ("claim.also.0.upper", "0.2069216", "descartes|sturm|sos"),
    ],
)
def test_forged_optimality(path, value, complaint):
    refuses(changed(certqsp.step("1/20", degree=9).proof, path, value), complaint)


def test_the_sign_of_the_leading_coefficient_counts():
    """On 1/4:1/4, x^3 is within 0 of 1/64. Weights that suppose a negative leading coefficient say otherwise."""
    claim = {"kind": "approximation", "holds": False, "class": "P", "degree": 3, "on": [["1/4", "1/4"], ["3/4", "3/4"]]}
    claim |= {"target": polynomial(0, 0, 0, 1), "error": "1/1000"}
    errors, conditions = (
        {"points": ["1/4", "3/4"], "weights": ["2", "-2"]},
        {"points": ["0", "1"], "weights": ["-1", "1"]},
    )
    refuses(proof(claim, {"errors": errors, "conditions": conditions, "bits": 64}), "cancel")


@pytest.mark.parametrize(
    ("claim", "evidence", "complaint"),
    [
        ({"kind": "symmetry"}, {}, "is not 1"),
        ({"kind": "symmetry", "holds": False}, {}, "no refutation"),
        ({"kind": "range", "on": [["-1", "1"]], "min": "0", "derivative": 1}, "descartes", "negative"),
        ({"kind": "range", "on": [["-1", "1"]], "min": "0", "strict": True}, "descartes", "vanishes"),
        ({"kind": "range", "on": [["0", "1"]], "max": "0", "strict": True, "holds": False}, {}, "no refutation"),
    ],
)
def test_forged_shape_of_a_square(claim, evidence, complaint):
    if evidence == "descartes":
        evidence = {"pieces": [{"min": {"rule": "descartes", "cuts": ["0"]}}]}
    refuses(proof(claim | {"polynomial": polynomial(0, 0, 1)}, evidence), complaint)
