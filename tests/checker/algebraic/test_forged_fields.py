"""Forged fields, atoms and formulas, written by hand. Each proof says that a constant is not 100."""

import pytest
from forging import changed, proof, refuses

from certqsp.checker import check
from certqsp.checker.core.budget import ProofTooLargeError

RATIONALS = {"modulus": ["0", "1"], "interval": ["-1/1000", "1/1000"]}
ROOT_2 = {"modulus": ["-2", "0", "1"], "interval": ["1.414", "1.415"]}
MINUS_ROOT_2 = ROOT_2 | {"interval": ["-1.415", "-1.414"]}
HEPTAGON = ["1", "-2", "-1", "1"]  # its roots are 2cos(kπ/7) for k = 1, 3, 5
ALPHA, HALF_ALPHA = ["0", "1"], ["0", "1/2"]
SQRT_2 = ["sqrt", "2"]
COS_PI_7 = ["cos", ["/", "pi", "7"]]


def atom(kind, n, of, value):
    return {"kind": kind, "n": n, "of": of if isinstance(of, list) else [of], "value": value}


def is_not(formula, number, field, *atoms):
    claim = {"kind": "range", "holds": False, "on": [["0", "0"]], "min": number, "max": number}
    evidence = {"field": field | {"atoms": list(atoms)}, "rule": "point", "x": "0"}
    return proof(claim | {"polynomial": {"formula": formula}}, evidence)


def about(formula, field=RATIONALS, *atoms):
    return is_not(formula, "100", field, *atoms)


GENUINE_ROOT = about(SQRT_2, ROOT_2, atom("root", 2, "2", ALPHA))


def seventh_of_pi(interval):
    return about(COS_PI_7, {"modulus": HEPTAGON, "interval": interval}, atom("cos", 7, "-1", HALF_ALPHA))


def test_the_unspoilt_proofs_pass_in_integers():
    for genuine in (GENUINE_ROOT, seventh_of_pi(["1.80", "1.81"])):
        statement = check(genuine)
        assert (statement.verdict, statement.rests_on, statement.parts) == ("refuted", (), ("core", "algebraic"))


@pytest.mark.parametrize(
    ("path", "value", "complaint"),
    [
        ("interval", ["1.5", "1.6"], "does not change sign"),
        ("interval", ["-2", "2"], "does not change sign"),
        ("interval", ["1", "inf"], "not finite"),
        ("interval", ["-1", "2"], "does not settle a sign"),
        ("modulus", ["-4", "0", "2"], "monic"),
        ("modulus", ["-2", "1/10000", "1"], "monic"),
        ("modulus", ["1"], "monic"),
        ("modulus", ["-2", *["0"] * 128, "1"], "more than 129"),
        ("atoms", [], "is missing"),
        ("atoms.0.value", ["0", "0", "1"], "more than 2"),
        ("atoms.0.value", ["1.4142135623730950488"], "does not solve"),
        ("atoms.0.n", 0, "expected an integer"),
        ("atoms.0.kind", "log", "expected inverse"),
        ("atoms.0.note", "", "unknown key"),
        ("note", "", "unknown key"),
    ],
)
def test_a_spoilt_field(path, value, complaint):
    refuses(changed(GENUINE_ROOT, f"evidence.field.{path}", value), complaint)


@pytest.mark.parametrize(
    "forged",
    [
        about(SQRT_2, MINUS_ROOT_2, atom("root", 2, "2", ALPHA)),
        about(SQRT_2, ROOT_2, atom("root", 2, "2", ["0", "-1"])),
        seventh_of_pi(["0.44", "0.45"]),
        seventh_of_pi(["-1.25", "-1.24"]),
        about(COS_PI_7, RATIONALS, atom("cos", 7, "-1", ["-1"])),
        about("1", ROOT_2, atom("cos", 2, "0", ["0", "-1/2"])),
        about("1", RATIONALS, atom("cos", 3, "-117/125", ["3/5"]), atom("cos", 3, "-11/16", ["1/4"])),
        about("1", ROOT_2, atom("cosh", 2, "3", ["0", "-1"])),
    ],
)
def test_a_wrong_root_of_the_right_equation(forged):
    refuses(forged, "another root")


@pytest.mark.parametrize(
    ("entry", "complaint"),
    [
        (atom("inverse", 1, ALPHA, ALPHA), "the product is not 1"),
        (atom("inverse", 2, ALPHA, HALF_ALPHA), "the product is not 1"),
        (atom("cos", 2, "1/2", HALF_ALPHA), "does not solve"),
        (atom("cos", 2, "3", ALPHA), "outside"),
        (atom("cosh", 2, "4", ALPHA), "does not solve"),
    ],
)
def test_a_wrong_atom(entry, complaint):
    refuses(about("1", ROOT_2, entry), complaint)


def test_a_reducible_m_proves_nothing_false():
    """With m = (y - 2)(y + 2) and α = 2, the number sqrt(4) - 2 is 0, but is not 0 modulo m."""
    field, two = {"modulus": ["-4", "0", "1"], "interval": ["1.99", "2.01"]}, atom("root", 2, "4", ALPHA)
    zero = ["+", ["sqrt", "4"], "-2"]
    assert check(about(zero, field, two)).verdict == "refuted"
    refuses(is_not(zero, "0", field, two), "does not settle a sign")
    refuses(about(["sign", zero], field, two), "does not settle a sign")
    refuses(about(["/", "1", zero], field, two, atom("inverse", 1, ["-2", "1"], ["-1/4"])), "the product is not 1")


def test_a_coefficient_that_is_zero_at_the_root_gives_no_degree():
    field = {"modulus": ["-4", "0", "1"], "interval": ["1.99", "2.01"], "atoms": [atom("root", 2, "4", ALPHA)]}
    zero = {"formula": ["*", ["+", ["sqrt", "4"], "-2"], "x"]}
    ends = {"minimum": {"lower": "-inf", "upper": "-inf"}, "maximum": {"lower": "inf", "upper": "inf"}}
    unbounded = {"kind": "extremes", "polynomial": zero, "on": [["-inf", "inf"]]} | ends
    refuses(proof(unbounded, {"field": field, "pieces": [{}]}), "does not settle a sign")


def test_a_repeated_factor_of_m_can_only_make_a_check_fail():
    """m = (y - 2)³, so α² is 4, but not modulo m."""
    field = {"modulus": ["-8", "12", "-6", "1"], "interval": ["1.99", "2.01"]}
    refuses(about("1", field, atom("root", 2, "4", ALPHA)), "does not solve")
    refuses(about("1", field, atom("root", 3, "0", ["-2", "1"])), "does not settle a sign")


def test_an_interval_with_several_roots_settles_only_what_holds_at_each():
    """m = (y - 1)(y - 2)(y - 3): α is positive at every root, and α - 2 has each sign."""
    field = {"modulus": ["-6", "11", "-6", "1"], "interval": ["0.9", "3.1"]}
    refuses(about("1", field, atom("root", 2, ["4", "-4", "1"], ["-2", "1"])), "does not settle a sign")
    assert check(about("1", field, atom("root", 2, ["0", "0", "1"], ALPHA))).verdict == "refuted"


def test_a_claim_under_also_cannot_borrow_or_change_the_field():
    child = {key: value for key, value in GENUINE_ROOT["claim"].items() if key != "polynomial"}
    point = {"rule": "point", "x": "0"}

    def with_child(claim, evidence):
        return changed(changed(GENUINE_ROOT, "claim.also", [claim]), "evidence.also", [evidence])

    assert check(with_child(child, point)).verdict == "refuted"
    refuses(with_child(child, point | {"field": MINUS_ROOT_2 | {"atoms": []}}), "unknown key 'field'")
    refuses(with_child(GENUINE_ROOT["claim"], point), "bits")


def test_a_reducible_m_with_the_root_of_another_factor():
    field = {"modulus": ["6", "0", "-5", "0", "1"], "interval": ["1.73", "1.74"]}
    refuses(about(SQRT_2, field, atom("root", 2, "2", ALPHA)), "does not solve")


@pytest.mark.parametrize(
    ("formula", "complaint"),
    [
        ("pi", "outside an angle"),
        (["erf", "1"], "no algebraic value"),
        (["acos", "1/2"], "no algebraic value"),
        (["sqrt", "x"], "not a polynomial"),
        (["^", "x", "-1"], "not a polynomial"),
        (["^", "2", SQRT_2], "is not rational"),
        (["*", "0", ["/", "1", ["+", ["^", SQRT_2, "2"], "-2"]]], "division by zero"),
        (["^", "0", "-1/2"], "division by zero"),
        (["^", "-8", "1/3"], "negative number"),
        (["cos", ["*", "0", ["acos", SQRT_2]]], "outside its domain"),
        (["cosh", ["acosh", "1/2"]], "outside its domain"),
        (["sin", ["asin", SQRT_2]], "outside its domain"),
        (["tanh", ["atanh", "2"]], "outside its domain"),
        (["tanh", ["atanh", "1"]], "division by zero"),
        (["exp", ["log", "-1"]], "outside its domain"),
        (["^", "0", ["+", "1", "-1"]], "division by zero"),
        (["^", "-2", ["/", "4", "2"]], "negative number"),
        (["^", ["sqrt", "-1"], "0"], "negative number"),
        (["T", "0", ["/", "1", "0"]], "division by zero"),
        (["cos", ["/", "0", "0"]], "multiplied or divided by another"),
        (["cos", ["/", "pi", ["acos", "1"]]], "multiplied or divided by another"),
        (["cos", ["*", "0", "x"]], "not a polynomial"),
        (["cos", "1"], "no sum of rational multiples"),
        (["cosh", "pi"], "no sum of rational multiples"),
        (["cos", ["*", "pi", "pi"]], "no sum of rational multiples"),
        (["cos", ["acosh", "2"]], "no sum of rational multiples"),
        (["cos", ["*", ["acos", "0"], ["acos", "0"]]], "multiplied or divided by another"),
        (["cos", ["/", "pi", "0"]], "multiplied or divided by another"),
    ],
)
def test_a_formula_without_an_algebraic_value(formula, complaint):
    refuses(about(formula, ROOT_2, atom("root", 2, "2", ALPHA)), complaint)


def nested(depth):
    return "1" if depth == 0 else ["cos", nested(depth - 1)]


@pytest.mark.parametrize(
    "forged",
    [
        about(["^", "x", "1025"]),
        about(["T", str(2**64), "x"]),
        about(["^", "2", f"{2**70}/3"]),
        about(["cos", ["*", str(2**70), ["acos", "1/3"]]]),
        about(nested(240)),
        about(["cos", ["*", ["+", *(["acos", f"1/{k}"] for k in range(2, 42))], *[["^", "2", "3000"]] * 30, "0"]]),
        about("1", {"modulus": ["-2", *["0"] * 127, "1"], "interval": ["1", "1e999999"]}),
        about("1", {"modulus": ["-1e999999", *["0"] * 127, "1"], "interval": ["1", "2"]}),
    ],
)
def test_a_short_proof_cannot_ask_for_a_large_computation(forged):
    with pytest.raises(ProofTooLargeError):
        check(forged)


@pytest.mark.parametrize(
    "formula", [["^", "3", str(2**60)], ["T", str(2**60), "1/3"], ["+", *[["^", "3", "4000"]] * 200]]
)
def test_rational_values_are_paid_for_too(formula, monkeypatch):
    monkeypatch.setattr("certqsp.checker.core.budget.MAX_BITS", 2**20)  # so that the limit is soon reached
    with pytest.raises(ProofTooLargeError):
        check(about(formula))
