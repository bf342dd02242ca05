"""Forged proofs that four Laurent polynomials are, or are not, a sequence."""

import pytest
from forging import changed, refuses
from locations import STORED

from certqsp.checker import load

ONE_STEP = STORED / "constructible.proved.json"


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("claim.holds", False, "fail are: none$"),
        ("claim.A.coefficients", ["1", "0", "1"], "fail are: i$"),
        ("claim.length", 0, "fail are: ii, iii$"),
        ("claim.length", 2, "fail are: iii$"),
        ("claim.A.coefficients", ["1/2", "0", "1/2", "7"], "as many imaginary parts"),
        ("claim.polynomial", {"basis": "monomial", "coefficients": ["1"]}, "no one polynomial"),
        ("claim.member", [], "no one polynomial"),
    ],
)
def test_forged_claims(path, value, complaint):
    refuses(changed(load(ONE_STEP), path, value), complaint)
