"""Names and sentences: what `verify` prints must not let one object pass for another."""

import hashlib
import re

import pytest
from forging import changed, polynomial, proof, refuses
from locations import CASES, TESTS

import certqsp
from certqsp.checker import check, load
from certqsp.checker.sequences.conventions import wx_angles

AT_ZERO = {"kind": "range", "on": [["0", "0"]], "max": "100"}
BY_VALUE = {"pieces": [{"max": {"rule": "value"}}]}


def lines_about(*polynomials):
    first, *others = (AT_ZERO | {"polynomial": p} for p in polynomials)
    return check(proof(first | {"also": others}, BY_VALUE | {"also": [BY_VALUE] * len(others)})).lines


def test_genuine_phases_are_within_their_error_of_p_and_grafted_ones_are_not():
    genuine = certqsp.verify(certqsp.phases(certqsp.step("1/10", degree=13))).statement
    grafted = check(load(CASES / "grafted_phases.json")).lines
    assert "p is in P" in genuine and "p is in P" in grafted
    near_p = re.compile(r"the phases phi are within \S+ of p on \[0, 1\]")
    assert any(map(near_p.match, genuine)) and not any(map(near_p.match, grafted))
    assert re.match(r"the phases phi are within \S+ of f on \[0, 1\]", grafted[-1])


def test_equal_polynomials_share_a_name_whatever_their_basis():
    lines = lines_about(polynomial(0, 0, 1), polynomial("1/2", 0, "0.5", 0, basis="chebyshev"), polynomial(0, 0, "2/2"))
    assert lines == ("let p be x^2", *["p <= 100 on [0, 0]"] * 3)


def test_polynomials_that_differ_only_far_down_get_their_own_names_and_digests():
    lines = lines_about(polynomial(*[1] * 12), polynomial(1, 1, "1." + "0" * 50 + "1", "0." + "9" * 51, *[1] * 8))
    assert lines[0].startswith("let p be") and lines[2].startswith("let p2 be")
    assert lines[0].split()[-1] != lines[2].split()[-1]


def test_a_digest_is_of_the_numbers_in_lowest_terms():
    expected = hashlib.sha256(b"monomial 2 " + b"1 " * 9 + b"-20 ").hexdigest()[:16]
    for half in ("1/2", "0.50", "2p-2"):
        assert lines_about(polynomial(*[half] * 9, -16))[0].endswith(f"degree 9 and digest {expected}")


@pytest.mark.parametrize("path", sorted(TESTS.glob("stored/*.json")), ids=lambda path: path.stem)
def test_each_name_is_defined_once_before_its_use_and_no_line_is_indented(path):
    defined = []
    for line in check(load(path)).lines:
        assert line == line.strip()
        if definition := re.match(r"let (\w+) be ", line):
            assert definition[1] not in defined
            defined.append(definition[1])
        assert set(re.findall(r"(?<![\w+] i)\b(?:p|f|phi)\d*\b", line)) <= set(defined)


def test_a_distance_says_when_the_target_may_be_undefined():
    doubtful = certqsp.bound("x", "0:1", target="x + sqrt(exp(x-1/3) - x - 2/3 - 1e-30)/100", error="0.5")
    assert "wherever f is defined" in certqsp.verify(doubtful).statement[-1]
    assert "defined" not in certqsp.verify(certqsp.bound("x", "0:1", target="abs(sin(9x))", error=2)).statement[-1]


@pytest.mark.parametrize("key", ["convention", "entry", "unit", "reduced"])
def test_an_unknown_name_has_no_meaning(key):
    refuses(changed(load(CASES / "own_reduction.json"), f"claim.polynomial.{key}", "other"), "expected")


def test_an_unknown_convention_is_not_taken_for_wx():
    with pytest.raises(KeyError):
        wx_angles([0.0], 3.14, "other")


def test_a_digest_follows_its_specification():
    numerators = list(range(1, 41))
    result = certqsp.bound([f"{n}/255" for n in numerators], "0:1", basis="chebyshev", max=10)
    words = ["chebyshev", "ff", *(f"{n:x}" for n in numerators)]
    digest = hashlib.sha256("".join(f"{word} " for word in words).encode()).hexdigest()[:16]
    assert certqsp.verify(result).statement[0].endswith(f"digest {digest}")


@pytest.mark.parametrize(
    ("member", "at_0", "at_1"),
    [("x", 1, 1), ("x^5", 5, 1), ("1 - (1 - x)^3", 1, 3), ("10x^3 - 15x^4 + 6x^5", 3, 3), ("x^3 (1 - x)^5", 3, 5)],
)
def test_the_order_is_that_of_the_planted_roots(member, at_0, at_1):
    line = f"p has a root of order {at_0} at 0, and p - p(1) has one of order {at_1} at 1"
    assert line in certqsp.verify(certqsp.certify(member)).statement
