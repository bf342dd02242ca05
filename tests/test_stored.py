"""Files of a released format must open in every later release. Add to `stored/`; never change or rebuild its files."""

import pytest
from locations import STORED

import certqsp
from certqsp.api.verify import checked
from certqsp.checker.proof import KINDS
from certqsp.render.outline import outline

PROOFS = sorted(STORED.glob("*.json"))


@pytest.mark.parametrize("path", PROOFS, ids=lambda path: path.stem)
def test_a_stored_proof_keeps_its_verdict_and_can_be_printed(path):
    verdict = path.name.split(".")[1]
    assert certqsp.verify(path).verdict == certqsp.export(path, "latex").verdict == verdict


def test_every_kind_of_claim_is_stored():
    assert {part.kind for path in PROOFS for part in outline(*checked(path)[0]).parts} == set(KINDS)


def test_the_stored_claims_file_comes_out_as_expected():
    assert [finding.outcome for finding in certqsp.audit(STORED / "claims.toml").results] == ["ok"] * 7


def test_stored_numbers_keep_their_meaning():
    assert certqsp.bound(STORED / "smooth-step.txt", "0:1", target="10x^3 - 15x^4 + 6x^5", error=0)
