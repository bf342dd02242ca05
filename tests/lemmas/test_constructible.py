"""Theorem 1.3: which matrices come from a sequence."""

import json

import pytest
from forging import changed, refuses

from certqsp import lemmas

COS, SIN = "(z + 1/z)/2", "i(z - 1/z)/2"


@pytest.mark.parametrize(
    ("four", "length", "failed"),
    [
        ((COS, 0, SIN, 0), None, []),
        ((COS, 0, SIN, 0), 3, []),
        (({2: "3/10", -2: "3/10"}, "3/5 * i(z^2 - z^-2)/2", 0, "4/5"), None, []),
        (("3/5", 0, 0, "-4/5"), None, []),
        ((COS, 0, 0, 0), None, ["i"]),
        (("(z^3 + z^-3)/2", "i(z^3 - z^-3)/2", 0, 0), 1, ["ii"]),
        ((COS, 0, SIN, 0), 2, ["iii"]),
        ((SIN, 0, COS, 0), None, ["iv"]),
        (("5/4", 0, 0, "3i/4"), None, ["real"]),
    ],
)
def test_theorem_1_3(four, length, failed):
    result = lemmas.constructible(*four, length)
    assert result.extra["failed"] == failed and bool(result) == (not failed)
    refuses(changed(json.loads(json.dumps(result.proof)), "claim.holds", bool(failed)), "conditions that fail")
