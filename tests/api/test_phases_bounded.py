"""`phases` for the class `bounded`, against plain matrix products."""

import json
import math
from fractions import Fraction

import numpy as np
import pytest
from flint import acb, acb_mat, arb, ctx, fmpq
from numpy.polynomial import chebyshev
from support.matrix_products import entry_at

import certqsp

POINTS = (-1, -0.6, 0.05, 0.5, 0.97, 1)
IN_RADIANS = {"radians": 1, "degrees": math.pi / 180, "pi": math.pi, "rz": -1 / 2}


def miss(angles, f, convention="wx", entry="real", points=POINTS):
    return max(abs(entry_at(list(angles), convention, entry, x) - f(x)) for x in points)


def cosine(degree, height):
    """Chebyshev coefficients of height * cos(tx), for a t that the degree resolves."""
    frequency = degree - 12 * degree ** (1 / 3)
    values = height * np.cos(frequency * np.cos(np.pi * np.arange(2 * degree) / degree))
    coefficients = np.fft.rfft(values).real / degree
    coefficients[0] /= 2
    coefficients[1::2] = 0
    return coefficients


@pytest.mark.parametrize(
    ("text", "f"),
    [
        ("0", lambda x: 0),
        ("-1", lambda x: -1),
        ("1/3", lambda x: 1 / 3),
        ("x", lambda x: x),
        ("-x/3", lambda x: -x / 3),
        ("(3x - x^3)/2", lambda x: (3 * x - x**3) / 2),
        ("0.34x + 0.56x^3 + 0.1x^5", lambda x: 0.34 * x + 0.56 * x**3 + 0.1 * x**5),
        ("T_31(x)", lambda x: math.cos(31 * math.acos(x))),
        ("(1 - 1e-30) T_7(x)", lambda x: math.cos(7 * math.acos(x))),
        ("1 - x^120", lambda x: 1 - x**120),
        ("x T_100(x)", lambda x: x * math.cos(100 * math.acos(x))),
    ],
)
def test_low_degrees_and_exact_touching(text, f):
    result = certqsp.phases(text, "wx", class_name="bounded")
    assert result.error.upper <= Fraction(1, 10**12) and miss(result.angles, f) < 1e-12
    assert [Fraction(phase) for phase in result.phases] == list(map(Fraction, result.angles))


@pytest.mark.parametrize("margin", [0.5, 1e-3, 1e-7, 1e-11])
def test_every_margin(margin):
    series = cosine(150, 1 - margin)
    result = certqsp.phases(series, "qsppack", basis="chebyshev")
    assert result.error.upper <= Fraction(1, 10**12)
    assert miss(result.angles, lambda x: chebyshev.chebval(x, series)) < 1e-12


@pytest.mark.parametrize("unit", IN_RADIANS)
@pytest.mark.parametrize("entry", ["real", "imag"])
@pytest.mark.parametrize("convention", ["wx", "reflection", "sarkar-yoder"])
def test_conventions_entries_and_units(convention, entry, unit):
    for text, f in (("0.3 - x^2/2", lambda x: 0.3 - x * x / 2), ("x^5/2 - x/4", lambda x: x**5 / 2 - x / 4)):
        result = certqsp.phases(text, convention, entry=entry, unit=unit)
        assert miss(result.angles * IN_RADIANS[unit], f, convention, entry) < 1e-13


@pytest.mark.parametrize("text", ["1 - x^6", "x^5/2 - x/4"])
def test_many_digits_and_their_doubles(text, tmp_path):
    result = certqsp.phases(text, "qsppack", digits=60, save=tmp_path / "phases.npy")
    with ctx.workprec(300):
        x = arb(3) / 5
        signal = acb_mat([[x, acb(0, 4) / 5], [acb(0, 4) / 5, x]])
        turns = [acb(0, fmpq(*Fraction(phase).as_integer_ratio())).exp() for phase in result.phases]
        product, *factors = (acb_mat([[turn, 0], [0, 1 / turn]]) for turn in turns)
        for factor in factors:
            product *= signal * factor
        expected = {"1 - x^6": 1 - x**6, "x^5/2 - x/4": x**5 / 2 - x / 4}[text]
        assert abs(product[0, 0].real - expected) < arb(10) ** -60
    assert certqsp.verify(result, against=tmp_path / "phases.npy", convention="qsppack")
    assert "proved too" in result.notes["saved"]


def test_what_has_no_phases():
    too_large = certqsp.phases("3x - 3x^3", class_name="bounded")
    assert too_large.verdict == "refuted" and 0.866 < too_large.extra["scale"] <= math.sqrt(3) / 2
    with pytest.raises(certqsp.InputError, match="mixed parity"):
        certqsp.phases("(x + x^2)/2", class_name="bounded")
    with pytest.raises(certqsp.InputError, match="cannot express"):
        certqsp.phases("x/2", "pulse", class_name="bounded")
    assert "class_name='bounded'" in certqsp.phases("0.5*T_3(x)").notes["bounded"]
    assert "bounded" not in certqsp.phases("1.5*T_3(x)").notes


def test_noise_of_the_other_parity_goes_into_the_error():
    result = certqsp.phases("x/2 + 1e-14", "qsppack")
    assert len(result.phases) == 2 and Fraction(1, 10**14) <= result.error.upper and "parity" in result.notes


def test_a_design_in_a_file_carries_its_target(cli, tmp_path):
    cli("approximate", "1/(10x)", "--class", "bounded", "--on", "1/5:1", "--degree", "35", "-o", "design.json")
    printed = cli("phases", "design.json", "--convention", "pennylane-qsvt", "--save", "angles.npy", "-o", "all.json")
    assert "of f on [1/5, 1]" in printed.stdout and "(36 numbers)" in printed.stdout
    claimed = certqsp.phases(tmp_path / "design.json").extra["target_error"]
    angles = np.load(tmp_path / "angles.npy")
    seen = miss(angles, lambda x: 1 / (10 * x), "reflection", points=np.linspace(0.2, 1, 50))
    assert claimed.lower * 0.9 < seen <= claimed.upper < 1e-3
    assert certqsp.verify(tmp_path / "all.json", against=angles, convention="pennylane-qsvt")
    assert certqsp.phases(tmp_path / "all.json", "pyqsp").extra["target_error"].upper < 1e-3


def test_a_forged_design_gives_only_its_polynomial():
    design = certqsp.approximate("sin(2x)/2", class_name="bounded", degree=5).proof
    design["claim"]["also"][0] |= {"lower": "0", "upper": "1e-20"}
    result = certqsp.phases(design)
    assert result and "target_error" not in result.extra and "no valid proof" in result.notes["warning"]


@pytest.fixture(scope="module")
def long_list():
    series = cosine(4100, 0.5)
    return series, certqsp.phases(series, "qsppack", basis="chebyshev").angles


def test_a_long_list(long_list):
    series, angles = long_list
    assert miss(angles, lambda x: chebyshev.chebval(x, series), points=(0.3, -0.8)) < 2e-12


@pytest.mark.parametrize(
    ("error", "verdict", "evidence"),
    [("1e-5", "proved", "sums of coefficients"), ("6e-7", "proved", "spectral"), ("1e-8", "refuted", "")],
)
def test_claims_about_a_long_list(long_list, error, verdict, evidence):
    """The planted differences add up to 3e-6, and their largest value is about 3e-7."""
    series, angles = long_list
    noise = np.zeros(len(series))
    noise[::2] = np.random.default_rng(1).choice([-1.5e-9, 1.5e-9], len(noise[::2]))
    claim = {"target": series + noise, "basis": "chebyshev", "error": error, "convention": "qsppack"}
    result = certqsp.bound(angles, "-1:1", **claim)
    assert result.verdict == verdict and evidence in result.notes["evidence"]
    assert result.error.lower <= np.abs(np.fft.rfft(noise, 2**19).real).max() * 1.001 <= result.error.upper


def test_a_proof_with_a_forged_membership_gets_the_refutation(tmp_path):
    proof = certqsp.approximate("1", class_name="bounded", degree=11, on="1/4:1").proof
    proof["claim"]["polynomial"]["coefficients"][1] = "3/2"
    (tmp_path / "forged.json").write_text(json.dumps(proof))
    result = certqsp.phases(tmp_path / "forged.json")
    assert result.verdict == "refuted" and "no valid proof" in result.notes["warning"]
