"""Proofs that break the format's rules on shape and length."""

import pytest
from forging import changed, polynomial, proof, refuses
from support.small_proofs import near_zero

from certqsp.checker import check
from certqsp.checker.core.fields import MAX_DIGITS

ZERO = proof(
    {"kind": "range", "on": [["0", "1"]], "min": "0", "polynomial": polynomial(0)},
    {"pieces": [{"min": {"rule": "zero"}}]},
)


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("about", [], "expected texts"),
        ("about", {"note": 1}, "expected texts"),
        ("claim.polynomial.coefficients", [], "at least one coefficient"),
        ("claim.polynomial.coefficients", ["1e9999"] * 3000, "exponents too large"),
    ],
)
def test_a_malformed_field(path, value, complaint):
    assert check(ZERO).verdict == "proved"
    refuses(changed(ZERO, path, value), complaint)


def test_a_number_that_is_too_long():
    refuses(changed(ZERO, "claim.min", "0" * (2 * MAX_DIGITS + 1)), "too long")


def test_claims_are_nested_four_deep_at_most():
    def nested(depth):
        if depth == 0:
            return ZERO
        inner = nested(depth - 1)
        return proof(ZERO["claim"] | {"also": [inner["claim"]]}, ZERO["evidence"] | {"also": [inner["evidence"]]})

    assert check(nested(4)).verdict == "proved"
    refuses(nested(5), "nested too deeply")


def test_a_formula_that_is_nested_too_deeply():
    formula = "x"
    for _ in range(251):
        formula = ["sin", formula]
    refuses(near_zero(formula, "2"), "formula is nested too deeply")


@pytest.mark.parametrize("degree", ["1/2", "-1", "x", ["+", "1", "1"]])
def test_a_chebyshev_polynomial_has_a_whole_degree(degree):
    assert check(near_zero(["T", "2", "x"], "9")).verdict == "proved"
    refuses(near_zero(["T", degree, "x"], "9"), "whole degree")
