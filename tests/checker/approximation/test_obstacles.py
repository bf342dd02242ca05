"""Forged proofs that no member is near a target."""

import pytest
from forging import changed, refuses

import certqsp


@pytest.mark.parametrize(
    ("text", "path", "value", "complaint"),
    [
        ("5x(1-x)", "claim.error", "1/4", "not forced"),
        ("5x(1-x)", "claim.on.0", ["0", "1/4"], "outside"),
        ("5x(1-x)", "claim.degree", 5, "unknown key"),
        ("(1 + sign(3x - 1))/2", "claim.error", "1/2", "not forced"),
        ("(1 + sign(3x - 1))/2", "claim.on", [["0", "1/3"], ["1/3", "1"]], "inside one"),
        ("(1 + sign(3x - 1))/2", "claim.target.formula", "x", "not forced"),
        ("(1 + sign(3x - 1))/2", "evidence.interval", ["1/2", "1"], "change sign"),
        ("(1 + sign(3x - 1))/2", "evidence.switch", ["sign", ["+", "x", "-1/3"]], "smooth"),
        ("(1 + sign(3x - 1))/2", "evidence.switch", ["^", ["+", "x", "-1/3"], "3"], "monotone"),
    ],
)
def test_forged_obstacles(text, path, value, complaint):
    refuses(changed(certqsp.approximate(text, error="1/5").proof, path, value), complaint)
