"""`bound` and `certify` on lists of phases."""

from fractions import Fraction

from support.matrix_products import entry_at

import certqsp

BB1 = "0, acos(-1/4), 3*acos(-1/4), 3*acos(-1/4), acos(-1/4)"
LEGENDRE = {"on": "-1:1", "target": "(5x^3 - 3x)/2", "entry": "real"}
ROUGH = "-0.2041 -0.9117 0.9117 0.2041"


def test_hints_at_another_reading():
    assert "'reflection'" in certqsp.bound(ROUGH, error="1e-3", convention="wx", **LEGENDRE).notes["hint"]
    claim = {"on": "0:1", "target": "1 - (1-x)^3", "error": "1e-9", "convention": "pulse"}
    assert "unit='degrees'" in certqsp.bound("0 120 0", **claim).notes["hint"]
    assert "hint" not in certqsp.bound("0 1 0", **claim).notes


def test_whether_the_digits_explain_a_miss():
    claim = {"convention": "reflection", **LEGENDRE}
    assert "`rounded=True`" in certqsp.bound(ROUGH, error="1e-8", **claim).notes["digits"]
    explained = certqsp.bound(ROUGH, error="1e-8", rounded=True, **claim)
    member = [Fraction(text) for text in explained.proof["claim"]["member"]]
    assert explained and all(abs(a - Fraction(b)) <= Fraction(1, 20000) for a, b in zip(member, ROUGH.split()))
    assert abs(entry_at(list(map(float, member)), "reflection", "real", 0.5) + 0.4375) < 1e-8
    typo = certqsp.bound(ROUGH.replace("-0.9117", "-0.9177"), error="1e-8", rounded=True, **claim)
    assert typo.verdict == "refuted" and "do not explain" in typo.summary


def test_bounds_that_are_attained():
    assert certqsp.bound(BB1, "0:1", min=0, max=1, convention="pulse")
    assert certqsp.bound(BB1, "1/2:1", min="0.8", convention="pulse")
    assert certqsp.bound("0", "0:1/2", max="1/2", convention="pulse")
    assert certqsp.certify(BB1, convention="pulse").class_name == "P" and not certqsp.certify(
        BB1, "Q", convention="pulse"
    )
    assert certqsp.certify(ROUGH, "bounded", convention="wx", entry="real")
