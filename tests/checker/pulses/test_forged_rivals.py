"""Claims that no table reaches an infidelity, which the checker must refuse."""

import pytest
from forging import DELETE, changed, proof, refuses
from locations import STORED

from certqsp import InputError, export
from certqsp.checker import check, load

DESIGN = load(STORED / "best-gate.proved.json")  # 90(0) and two pulses of 180 degrees, for errors up to 20%
GATE = proof(DESIGN["claim"]["also"][0], DESIGN["evidence"]["also"][0])
INVERSION = load(STORED / "no-inversion.refuted.json")  # three pulses, which are to suppress up to 30%
TOO_GREAT = "not too small"
NOT_DEFINITE = "do not bound"


def test_the_genuine_claims_say_which_tables():
    assert "starts with the plain rotation 90(0)" in check(GATE).lines[0]
    assert "for all from -1 to -7/10" in check(INVERSION).lines[0]
    with pytest.raises(InputError, match="all the tables of pulses"):
        export(GATE, "coq")


@pytest.mark.parametrize(
    ("genuine", "path", "value", "complaint"),
    [
        (GATE, "claim.infidelity", str(1.01 * float(GATE["claim"]["infidelity"])), TOO_GREAT),
        (GATE, "claim.infidelity", "1", "at most 1"),
        (GATE, "claim.holds", DELETE, "only a negation"),
        (GATE, "claim.length", 5, "expected 5 entries"),
        (GATE, "claim.length", 1, "expected 2 entries"),
        (GATE, "claim.plain", False, "expected 4 entries"),
        (GATE, "claim.area", "90", NOT_DEFINITE),
        (GATE, "claim.rotation", ["45", "0"], NOT_DEFINITE),
        (GATE, "claim.amplitude", ["-1/10", "1/5"], "outside the range"),
        (GATE, "claim.amplitude", ["-inf", "1/5"], "not finite"),
        (GATE, "claim.suppress", "1/2", "unknown key"),
        (GATE, "evidence.cases", GATE["evidence"]["cases"][:2], "expected 4 entries"),
        (GATE, "evidence.cases.1", GATE["evidence"]["cases"][2], "expected 3 entries"),
        (GATE, "evidence.cases.0", GATE["evidence"]["cases"][1], NOT_DEFINITE),
        (GATE, "evidence.cases.0.weights.0", "-1", "negative"),
        (GATE, "evidence.cases.0.diagonals.0", "1", NOT_DEFINITE),
        (GATE, "evidence.cases.0", {"points": [], "weights": [], "diagonals": ["-1", "0", "0"]}, NOT_DEFINITE),
        (GATE, "evidence.cases.0", {"points": [], "weights": [], "diagonals": ["1", "0", "0"]}, TOO_GREAT),
        (GATE, "evidence.bits", 2, f"{TOO_GREAT}|{NOT_DEFINITE}"),
        (INVERSION, "claim.infidelity", "1/2", TOO_GREAT),
        (INVERSION, "claim.suppress", "1/10", "outside the ranges"),
        (INVERSION, "claim.suppress", DELETE, "outside the ranges"),
        (INVERSION, "claim.amplitude", ["-1/10", "1/10"], "outside the ranges"),
        (INVERSION, "claim.plain", True, "unknown key"),
        (INVERSION, "evidence.cases.0.diagonals.0", "0", NOT_DEFINITE),
    ],
)
def test_forgeries(genuine, path, value, complaint):
    refuses(changed(genuine, path, value), complaint)


def test_a_long_table_must_be_paid_for():
    case = {"points": [], "weights": [], "diagonals": ["0"] * 4001}
    refuses(changed(changed(INVERSION, "claim.length", 4000), "evidence.cases.0", case), "limits")
