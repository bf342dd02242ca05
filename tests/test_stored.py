"""Files of a released format must open in every later release. Add to `stored/`; never change or rebuild its files."""

import json
import tomllib

import pytest
from locations import STORED, TESTS

import certqsp
from certqsp.api.verify import checked
from certqsp.checker import check
from certqsp.checker.meaning.claims import KINDS
from certqsp.render.outline import outline

PROOFS = sorted(STORED.glob("*.json"))
STATEMENTS = tomllib.loads((TESTS / "stored_statements.toml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("path", PROOFS, ids=lambda path: path.stem)
def test_a_stored_proof_keeps_its_verdict_and_can_be_printed(path):
    verdict = path.name.split(".")[1]
    assert certqsp.verify(path).verdict == certqsp.export(path, "latex").verdict == verdict


@pytest.mark.parametrize("path", PROOFS, ids=lambda path: path.stem)
def test_a_stored_proof_keeps_its_statement(path):
    statement = check(json.loads(path.read_bytes()))
    assert STATEMENTS.get(path.name) == {
        "verdict": statement.verdict,
        "lines": list(statement.lines),
        "rests_on": list(statement.rests_on),
        "parts": list(statement.parts),
    }


def test_the_pinned_statements_are_those_of_the_stored_proofs():
    assert set(STATEMENTS) == {path.name for path in PROOFS}


def test_every_kind_of_claim_is_stored():
    assert {part.kind for path in PROOFS for part in outline(*checked(path)[0]).parts} == set(KINDS)


def test_the_stored_claims_file_comes_out_as_expected():
    assert [finding.outcome for finding in certqsp.audit(STORED / "claims.toml").results] == ["ok"] * 7


def test_stored_numbers_keep_their_meaning():
    assert certqsp.bound(STORED / "smooth-step.txt", "0:1", target="10x^3 - 15x^4 + 6x^5", error=0)
