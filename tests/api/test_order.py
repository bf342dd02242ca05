"""The order of a member, against planted roots."""

import pytest

import certqsp

BB1 = "(30x - 45x^2 + 35x^3 - 15x^4 + 3x^5)/8"


@pytest.mark.parametrize(
    ("member", "at_0", "at_1"),
    [
        ("x", 1, 1),
        (BB1, 1, 3),
        ("1 - (1-x)^25", 1, 25),
        ("x^7", 7, 1),
        ("10x^3 - 15x^4 + 6x^5", 3, 3),
        ("x^3 (1-x)^5", 3, 5),
    ],
)
def test_the_order_is_reported_and_verified(member, at_0, at_1):
    result = certqsp.certify(member)
    assert result.order == result.to_json()["order"] == {"at_0": at_0, "at_1": at_1}
    line = f"p has a root of order {at_0} at 0, and p - p(1) has one of order {at_1} at 1"
    assert result.notes["order"] == line and line in certqsp.verify(result.proof).statement


def test_built_members_have_an_order():
    assert certqsp.phases("x^3").order == {"at_0": 3, "at_1": 1}
    assert certqsp.step("1/5", degree=5, method="bernstein").order == {"at_0": 3, "at_1": 3}


def test_only_an_exact_member_that_is_not_zero_has_an_order():
    for result in (certqsp.certify("0"), certqsp.certify("3x^2 - 2x^3"), certqsp.certify("1.00x", rounded=True)):
        assert "order" not in result.to_json()


@pytest.mark.parametrize(
    ("keys", "outcome"),
    [
        ('class = "P"\norder = { at_0 = 1, at_1 = 3 }', "ok"),
        ('class = "P"\norder.at_1 = 3', "ok"),
        ('class = "P"\norder.at_1 = 2', "unexpected"),
        ('class = "P"\norder.at_1 = 5\nexpect = "refuted"', "ok"),
        ('class = "Q"\norder.at_1 = 3', "unexpected"),
        ('class = "P"\norder.at_1 = 3\ntolerance = 1e-3', "undecided"),
        ('class = "bounded"\norder.at_1 = 3', "broken"),
        ('class = "P"\norder.at_2 = 3', "broken"),
        ("order.at_1 = 3", "broken"),
    ],
)
def test_a_claims_file_asserts_an_order(tmp_path, keys, outcome):
    (tmp_path / "claims.toml").write_text(f'[[claim]]\nname = "BB1"\ninput = "{BB1}"\n{keys}\n')
    assert certqsp.audit(tmp_path).results[0].outcome == outcome
