"""`verify --against`: a valid proof about something else must not pass."""

import pytest
from locations import CASES

import certqsp

ROUNDED = "0 3.66667 -36.4444 119.111 -142.222 56.8889"
TYPO = ROUNDED.replace("119.111", "119.311")
PHASES = "-0.2041 -0.9117 0.9117 0.2041"
AS_PHASES = {"convention": "reflection", "entry": "real"}
LEGENDRE = {"on": "-1:1", "target": "(5x^3 - 3x)/2", "error": "1e-8", **AS_PHASES}


def test_a_member_from_wider_balls_does_not_excuse_a_typo():
    lenient = certqsp.certify(TYPO, tolerance="1/2")
    assert lenient and "the claim's own" in certqsp.verify(lenient, against=TYPO).statement[-1]
    assert "reaches beyond the printed digits" in certqsp.verify(lenient, against=TYPO, rounded=True).message
    assert not certqsp.verify(lenient, against=TYPO, tolerance="0.49")
    assert not certqsp.verify(lenient, against=TYPO, tolerance=0)
    assert certqsp.verify(lenient, against=TYPO, tolerance="1/2")
    assert certqsp.verify(lenient, against=ROUNDED, tolerance="0.7")
    assert not certqsp.verify(lenient, against=ROUNDED, tolerance="0.69")


def test_a_refutation_must_cover_the_radii_asked_for():
    for options in ({}, {"tolerance": "1e-9"}):
        strict = certqsp.certify(ROUNDED, **options)
        assert certqsp.verify(strict, against=ROUNDED, **options).verdict == "refuted"
        assert not certqsp.verify(strict, against=ROUNDED, rounded=True)
    assert certqsp.verify(certqsp.certify(TYPO, rounded=True), against=TYPO, rounded=True).verdict == "refuted"


def test_an_exact_member_answers_for_any_radii():
    assert certqsp.verify(certqsp.certify("0 3.5 -3.5"), against="0 3.5 -3.5", rounded=True)


def test_balls_in_another_basis_are_other_balls():
    result = certqsp.certify(ROUNDED, rounded=True)
    assert "basis" in certqsp.verify(result, against=ROUNDED, rounded=True, basis="chebyshev").message
    assert not certqsp.verify(result, against=ROUNDED + " 1.0", rounded=True)


@pytest.mark.parametrize(("text", "verdict"), [("pi x (1 - x)", "proved"), ("2 pi x (1 - x)", "refuted")])
def test_a_tolerance_about_constants(text, verdict):
    result = certqsp.certify(text, tolerance="1e-6")
    assert certqsp.verify(result, against=text, tolerance="1e-6").verdict == verdict
    assert not certqsp.verify(result, against=text, tolerance="1e-7" if result else "1e-5")


def test_the_radii_of_phases():
    some = certqsp.bound(PHASES, tolerance="1e-3", **LEGENDRE)
    assert certqsp.verify(some, against=PHASES, tolerance="1e-3", **AS_PHASES)
    assert "reaches beyond" in certqsp.verify(some, against=PHASES, rounded=True, **AS_PHASES).message
    printed = certqsp.bound(PHASES, **LEGENDRE)
    assert certqsp.verify(printed, against=PHASES, **AS_PHASES).verdict == "refuted"
    assert "as they stand" in certqsp.verify(printed, against=PHASES, rounded=True, **AS_PHASES).message
    assert "convention" in certqsp.verify(printed, against=PHASES, convention="wx", entry="real").message


@pytest.mark.parametrize(
    ("other", "complaint"),
    [("0.1, 0.2, 0.3", "complex"), ("0.1, 0.25j, 0.3", "x^1"), ("0.1, 0.2j, 0.35", "x^2")],
)
def test_complex_coefficients(other, complaint):
    assert complaint in certqsp.verify(certqsp.certify("0.1, 0.2j, 0.3", "circle"), against=other).message


def test_an_exact_proof_is_not_about_balls():
    assert "balls" in certqsp.verify(certqsp.certify("0, 1"), against="0, 1 +/- 0.1").message


def test_a_claim_about_all_members_is_about_no_polynomial():
    refusal = certqsp.approximate("5x(1-x)", error="0.2")
    assert "no one polynomial" in certqsp.verify(refusal, against="5x(1-x)").message


def test_the_options_need_an_input(cli):
    assert cli("certify", ROUNDED, "--rounded", "-o", "p.json").returncode == 0
    assert cli("verify", "p.json", "--against", ROUNDED, "--rounded").returncode == 0
    assert cli("verify", "p.json", "--against", ROUNDED, "--tolerance", "1e-9").returncode == 1
    done = cli("verify", "p.json", "--rounded")
    assert done.returncode == 2 and "--against" in done.stderr


@pytest.mark.parametrize(
    ("name", "numbers", "asked", "missing", "complaint"),
    [
        ("coefficients_as_phases", "0 5 -4 7 1 2 3 4 5 6", {}, {"convention": "wx"}, "not given as phases"),
        ("own_reduction", "0.1 0.2 0.3", {"convention": "wx"}, {"reduced": "pyqsp-odd"}, "reduction is pyqsp-odd"),
        ("own_unit", "0.3 0.4 0.5", {"convention": "wx", "entry": "imag"}, {"unit": "degrees"}, "unit is degrees"),
        ("own_unit", "0.3 0.4 0.5", {"convention": "wx", "unit": "degrees"}, {"entry": "imag"}, "entry is imag"),
    ],
)
def test_nothing_about_the_input_is_taken_from_the_proof(name, numbers, asked, missing, complaint):
    path = CASES / f"{name}.json"
    assert complaint in certqsp.verify(path, against=numbers, **asked).message
    statement = certqsp.verify(path, against=numbers, **asked, **missing).statement
    assert statement[-1] == "phi is the list of phases given to compare"


def test_a_match_is_named_and_is_not_the_other_polynomial():
    statement = certqsp.verify(CASES / "two_called_p.json", against="0 1 1 1 1 1 1 1 1 1 0 0 0 7").statement
    assert statement[-2:] == ("p2 is in P", "p is the polynomial given to compare")


def test_a_polynomial_matches_in_any_basis():
    result = certqsp.certify("0 3/4 0 1/4", "bounded", basis="chebyshev")
    assert certqsp.verify(result, against="x^3")
    assert not certqsp.verify(result, against="0 3/4 0 1/4")


def test_negative_powers_match_only_on_the_circle():
    laurent = "0.5*z^-1 + z/4"
    statement = certqsp.verify(certqsp.certify(laurent, "circle"), against=laurent).statement
    assert statement[-1].endswith("times the least power of z that clears its negative powers")
    assert "negative powers" in certqsp.verify(certqsp.certify("1/2 + x^2/4", "bounded"), against=laurent).message


def test_coefficients_are_not_the_phases_that_realise_them():
    result = certqsp.phases("3x - 3x^2 + x^3", "pulse")
    assert certqsp.verify(result, against="3x - 3x^2 + x^3").statement[-1].startswith("p is the polynomial")
    assert certqsp.verify(result, against=result.phases, convention="pulse").statement[-1].startswith("phi is")
    assert not certqsp.verify(result, against=result.phases)
    assert not certqsp.verify(result, against=result.phases, convention="wx")


@pytest.mark.parametrize("name", ["against_plain", "against_verdict_refuted"])
def test_a_refutation_of_exact_phases_says_nothing_within_a_tolerance(name):
    given = {"against": "0.1 0.2 0.3", "convention": "wx"}
    assert certqsp.verify(CASES / f"{name}.json", **given)
    assert "as they stand" in certqsp.verify(CASES / f"{name}.json", tolerance="0.1", **given).message


def test_the_verdict_is_that_of_the_claim_that_matched():
    path = CASES / "against_verdict_proved.json"
    assert certqsp.verify(path).verdict == "proved"
    assert certqsp.verify(path, against="0.1 0.2 0.3", convention="wx").verdict == "refuted"
