"""An export states every part of a proof or says that it does not, whatever evidence the proof has."""

import json

from locations import CASES

from certqsp import certify, export


def test_the_scale_is_stated_and_its_rounding_is_listed():
    result = export(CASES / "coq_scale.json", "coq")
    assert "Rabs (5404319462772603 / 9007199254740992 * p x) <= 1" in result.text
    assert len(result.omitted) == 1 and "rounded to doubles" in result.omitted[0]
    statement = export(CASES / "coq_scale.json", "latex").text.partition(r"\subsection*{Evidence}")[0]
    assert "With the factor" in statement and "rounded to doubles" in " ".join(statement.split())


def test_the_order_is_stated_or_disclaimed():
    result = certify("x^3")
    assert "Not proved here: that p has a root of order 3 at 0" in export(result, "coq").text
    assert "$p$ has a root of order 3 at 0" in export(result, "latex").text


def test_claims_that_an_appendix_only_counts_are_listed():
    proof = json.loads(json.dumps(certify("x").proof))
    for key in ("claim", "evidence"):
        proof[key] = proof[key] | {"also": [proof[key]] * 13}
    assert [line.split()[1] for line in export(proof, "latex").omitted] == ["1.12", "1.13"]
