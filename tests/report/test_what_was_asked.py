"""A report answers the question that was asked, its advice works, and an undecided claim has its true reason."""

import re
from fractions import Fraction

import pytest

import certqsp
from certqsp import approximate, bound, certify

BB1 = ["0", "104.5", "313.4", "313.4", "104.5"]
DEGREES = {"convention": "pulse", "unit": "degrees"}
ROOMY = ["0.10", "0.50", "0.25"]

# Each passes as given, with room.
CLAIMS = {
    "P": (certify, ["0.000", "0.500", "0.000", "0.500"], {"class_name": "P"}),
    "Q": (certify, ["0.000", "2.000", "-2.000"], {"class_name": "Q"}),
    "P-strict": (certify, ["0.000", "0.500", "0.000", "0.500"], {"class_name": "P-strict"}),
    "bounded": (certify, ROOMY, {"class_name": "bounded"}),
    "range": (bound, ROOMY, {"on": "0:1", "min": 0}),
    "phases in P": (certify, BB1, DEGREES),
    "phases bounded": (certify, ROOMY, {"class_name": "bounded", "convention": "wx", "entry": "real"}),
    "range of phases": (bound, BB1, {"on": "0.98:1", "min": "0.99", **DEGREES}),
    "distance of phases": (bound, BB1, {"on": "0.98:1", "target": "1", "error": "0.01", **DEGREES}),
}


@pytest.mark.parametrize("option", [{"rounded": True}, {"tolerance": "1e-3"}], ids=["rounded", "tolerance"])
@pytest.mark.parametrize("name", CLAIMS)
def test_numbers_that_pass_as_given_are_some_and_balls_are_all(name, option):
    verb, numbers, claim = CLAIMS[name]
    assert "asked" not in verb(",".join(numbers), **claim).notes
    report = verb(",".join(numbers), **claim, **option).to_json()
    assert report["verdict"] == "proved" and re.match("some|for some", report["summary"])

    assert "value±radius" in report["notes"]["asked"]
    followed = verb(",".join(f"{number}±1e-3" for number in numbers), **claim)
    assert followed and re.search("every|for all", followed.summary) and "asked" not in followed.notes


def test_a_bound_on_phases_points_to_the_option_for_robustness():
    for name in ("range of phases", "distance of phases", "phases in P", "range"):
        verb, numbers, claim = CLAIMS[name]
        asked = verb(",".join(numbers), **claim, tolerance="1e-3").notes["asked"]
        assert ("angle_error" in asked) == name.endswith("of phases")


def test_balls_are_not_advised_where_they_are_refused():
    result = bound(" ".join(ROOMY), "0:1", target="x", error=1, tolerance="1e-3")
    assert result.summary.startswith("some") and "±" not in result.notes["asked"]


def test_exact_numbers_are_not_taken_for_robust_ones():
    assert "some coefficients" in certify("0 0 0 10 -15 6", rounded=True).notes["asked"]


def test_a_strict_class_is_not_refuted_for_phases_that_were_not_tried():
    grover = {"class_name": "P-strict", "convention": "wx"}
    assert certify("0 0 0 0", **grover).verdict == "refuted"
    assert certify("0 0 0 0", **grover, tolerance=2).verdict == "undecided"


def test_an_audit_says_some(tmp_path):
    path = tmp_path / "claims.toml"
    path.write_text('[[claim]]\nname = "a"\ninput = "0.1 0.5"\non = "0:1"\nmin = 0\ntolerance = "0.01"\n')
    assert "for some numbers within 0.01" in str(certqsp.audit(path).to_json())


@pytest.mark.parametrize("claim", [{"min": "0.99"}, {"target": "1", "error": "0.01"}], ids=["range", "distance"])
def test_wide_radii_are_the_reason(claim):
    result = bound(",".join(f"{phase}±2" for phase in BB1), "cos(0.05*pi)^2:1", **claim, **DEGREES)
    assert result.verdict == "undecided" and "more than the claim has to spare" in result.summary
    assert "exactly" not in result.summary


def test_midpoints_that_fail_are_a_counterexample():
    """At x = 1/2 the midpoints give about 0.910, by BB1's polynomial."""
    result = bound(",".join(f"{phase}±0.5" for phase in BB1), "1/2:1", min="0.92", **DEGREES)
    assert result.verdict == "refuted" and list(map(float, result.witness.phases)) == list(map(float, BB1))


def test_a_design_short_of_1_names_the_other_class():
    default = approximate("0", on="0:1/2", error="1e-4")
    assert not any(default.coefficients)
    other = re.search(r"class_name='(\w)'", default.notes["class"])[1]
    followed = approximate("0", on="0:1/2", error="1e-4", class_name=other)
    assert followed.class_name == "P" and sum(followed.coefficients) == 1 and "class" not in followed.notes
    assert followed.error.upper <= Fraction(1, 10**4)
    assert "class" not in approximate("x", degree=1).notes
    assert "class" not in approximate("0", on="0:1/2", degree=0).notes  # P has no member of that degree


@pytest.mark.parametrize("subject", [{"polynomial": "1"}, {"polynomial": [[0], [0], [0]], "convention": "gqsp"}])
def test_a_target_with_negative_powers_is_the_users_own(subject):
    result = bound(on="circle", target="1+0.001/z", **subject)
    assert "from p to f on" in result.summary and result.notes["target"] == "f is 1+0.001/z"
    assert result.error.lower <= Fraction(1, 1000) <= result.error.upper


def test_a_design_states_one_shift():
    result = approximate("1/(2z)", class_name="circle", error=0)
    assert (result.shift, result.reading) == (1, "f is 1/(2z)") and "z^1 f" in result.summary
