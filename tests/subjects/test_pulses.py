"""`bound` on tables of pulses, against published values and matrix exponentials."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
from locations import CASES
from support.pulse_products import profile

import certqsp
from certqsp import InputError

LEVITT = "90x 180y 90x"
QUESTIONS = [(vary, entry) for vary in ("amplitude", "detuning") for entry in ("transition", "fidelity")]
INVERSION = (0.99940113, 0.97552826, 0.99035238, 0.99003824)
BB1 = (0.99999084, 0.99999076, 0.98998479, 0.98998132)


@pytest.mark.parametrize(
    ("source", "options", "least"),
    [
        (CASES / "flip_phase.csv", {"unit": "degrees"}, INVERSION),
        (CASES / "angle_phase.csv", {"unit": "degrees"}, INVERSION),
        ("90(0) 180(90) 90(0)", {}, INVERSION),
        (CASES / "inversion.shape", {"area": 360}, INVERSION),
        (CASES / "bb1_segments.csv", {}, BB1),
        (CASES / "bb1_segments.json", {}, BB1),
    ],
)
def test_the_least_values_of_known_tables(source, options, least):
    for (vary, entry), value in zip(QUESTIONS, least):
        result = certqsp.bound(source, "-0.1:0.1", convention="pulse", vary=vary, entry=entry, **options)
        assert float(result.minimum.lower) == pytest.approx(value, abs=6e-9)
        assert result.maximum.upper <= 1


@pytest.mark.parametrize(("vary", "entry"), QUESTIONS)
def test_a_long_random_table_over_a_wide_range(vary, entry):
    rng = random.Random(vary + entry)
    rows = [(rng.randint(20, 300), rng.randint(0, 359)) for _ in range(20)]
    pulses = np.radians(rows)
    result = certqsp.bound(" ".join(f"{a}({b})" for a, b in rows), "-1.2:0.7", vary=vary, entry=entry, digits=6)
    for key, sign in (("minimum", 1), ("maximum", -1)):
        enclosure = getattr(result, key)
        assert enclosure.upper - enclosure.lower < 1e-6
        attained = profile(pulses, vary, entry, float(Fraction(result.proof["evidence"][key])))
        assert attained == pytest.approx(float(enclosure.lower), abs=1e-6)
        assert all(sign * (profile(pulses, vary, entry, x) - attained) > -1e-6 for x in np.linspace(-1.2, 0.7, 40))


def test_a_bound_is_decided_on_each_side_of_the_least_value():
    assert 0.999401133850 < 1 - math.sin(math.pi / 20) ** 4 < 0.999401133851
    assert certqsp.bound(LEVITT, "-0.1:0.1", vary="amplitude", min="0.999401133850")
    refuted = certqsp.bound(LEVITT, "-0.1:0.1", vary="amplitude", min="0.999401133851")
    assert refuted.verdict == "refuted" and abs(refuted.witness.x) == Fraction(1, 10)


def test_a_margin_far_below_doubles():
    """The infidelity is sin(pi x/2)^4, which is 6.09e-60 at the ends."""
    for allowed, verdict in ((7, "proved"), (6, "refuted")):
        least = 1 - Fraction(allowed, 10**60)
        assert certqsp.bound(LEVITT, "-1e-15:1e-15", vary="amplitude", min=least).verdict == verdict


@pytest.mark.parametrize(("vary", "entry"), QUESTIONS)
def test_attained_bounds_hold_by_unitarity(vary, entry):
    assert certqsp.bound(LEVITT, "-2:2", vary=vary, entry=entry, min=0, max=1)


def test_a_touching_bound_is_undecided_with_its_reason():
    result = certqsp.bound("180x", "-1/2:1/2", vary="amplitude", min="1/2")
    assert result.verdict == "undecided" and "met exactly" in result.summary


def test_irrational_areas_and_a_target():
    corpse = {"area": ["9*pi/4 - asin(sqrt(2)/4)", "2*pi - 2*asin(sqrt(2)/4)", "pi/4 - asin(sqrt(2)/4)"]}
    k = math.asin(math.sqrt(2) / 4)
    pulses = [(9 * math.pi / 4 - k, 0), (2 * math.pi - 2 * k, math.pi), (math.pi / 4 - k, 0)]
    options = {"convention": "pulse", "vary": "detuning", "entry": "fidelity"}
    result = certqsp.bound(corpse | {"phase": [0, "pi", 0]}, "0:0.1", **options)
    assert float(result.minimum.lower) == pytest.approx(profile(pulses, "detuning", "fidelity", 0.1), abs=1e-12)
    assert certqsp.bound(LEVITT, "-1:1", vary="amplitude", target="1 - sin(pi*x/2)^4", error="1e-20")


def test_a_list_without_areas_has_pulses_of_180_degrees():
    result = certqsp.bound([0, 1, 2], "0.2:0.2", convention="pulse", vary="detuning")
    pulses = [(math.pi, phase) for phase in (0, 1, 2)]
    assert float(result.minimum.lower) == pytest.approx(profile(pulses, "detuning", "transition", 0.2), abs=1e-12)


def test_without_vary_multiples_of_180_degrees_are_repeated_pulses():
    bb1 = [0, 30 / 8, -45 / 8, 35 / 8, -15 / 8, 3 / 8]
    for name in ("bb1_segments.csv", "bb1_segments.json"):
        assert list(map(float, certqsp.response(CASES / name, "pulse").coefficients)) == pytest.approx(bb1, abs=1e-12)
    assert (
        certqsp.response("180x 360y").coefficients == certqsp.response("0 90 90", "pulse", unit="degrees").coefficients
    )
    assert certqsp.response("360x 360y").coefficients == certqsp.response("0 90", "pulse", unit="degrees").coefficients


@pytest.mark.parametrize(
    ("source", "options", "complaint"),
    [
        (LEVITT, {}, "neither equal nor whole multiples.*`vary`"),
        (CASES / "flip_phase.csv", {"convention": "pulse"}, "`vary`"),
        ("0 1", {"convention": "pulse", "entry": "fidelity"}, "needs `vary`"),
        ("180x 360y", {"tolerance": "1e-3", "min": 0}, "without areas"),
        (LEVITT, {"vary": "phase"}, "amplitude, detuning"),
        (LEVITT, {"vary": "amplitude", "entry": "real"}, "transition, fidelity"),
        (LEVITT, {"vary": "amplitude", "rounded": True}, "`rounded`"),
        (LEVITT, {"vary": "amplitude", "on": "0:inf"}, "finite"),
        ("0 1", {"vary": "amplitude"}, "convention"),
        ("0 1", {"vary": "amplitude", "convention": "wx"}, "convention='pulse'"),
        ({"convention": "wx", "phases": [0, 1]}, {"vary": "amplitude"}, "states the convention"),
        ("90x 90y", {"convention": "wx"}, "states the convention"),
        ("x^2", {"area": 90}, "`area`"),
    ],
)
def test_refusals(source, options, complaint):
    with pytest.raises(InputError, match=complaint):
        certqsp.bound(source, **({"on": "0:1"} | options))


def test_verify_against_a_table():
    proof = certqsp.bound(LEVITT, "-0.1:0.1", vary="amplitude", min="0.999")
    same = certqsp.verify(proof, CASES / "flip_phase.csv", convention="pulse", unit="degrees", vary="amplitude")
    assert same.statement[-1] == "S is the table of pulses given to compare"
    assert certqsp.verify(proof, "90(0) 180(90) 90(0)")
    for against, options, complaint in [
        ("90x 180y 90-x", {}, "pulse 3"),
        ("90x 180y", {}, "3 pulses"),
        (LEVITT, {"vary": "detuning"}, "vary is amplitude"),
        (LEVITT, {"entry": "fidelity"}, "entry is transition"),
        (CASES / "flip_phase.csv", {"convention": "pulse", "unit": "radians"}, "other units"),
        ("area,phase,amplitude\n90,0,1\n90,90,1/2\n90,0,1", {"convention": "pulse", "unit": "degrees"}, "pulse 2"),
    ]:
        assert complaint in certqsp.verify(proof, against, **options).message
    assert "not about a table" in certqsp.verify(certqsp.certify("x"), LEVITT, vary="amplitude").message


def test_a_claims_file_takes_the_same_keys(tmp_path):
    (tmp_path / "pulse.shape").write_bytes((CASES / "inversion.shape").read_bytes())
    (tmp_path / "claims.toml").write_text(
        '[[claim]]\nname = "shape"\nfile = "pulse.shape"\narea = 360\nvary = "detuning"\nentry = "fidelity"\n'
        'on = "-0.1:0.1"\nmin = 0.99\npublished.minimum = 0.99003824\n'
        '[[claim]]\nname = "list"\ninput = ["90(0)", "180(90)", "90(0)"]\nvary = "amplitude"\n'
        'on = "-0.1:0.1"\nmin = 0.9995\nexpect = "refuted"\n'
    )
    assert [finding.outcome for finding in certqsp.audit(tmp_path).results] == ["ok", "ok"]


def test_the_picture_and_the_appendix():
    result = certqsp.bound(LEVITT, "-0.5:0.5", vary="detuning", min="0.99")
    (panel,) = certqsp.plot(result).panels
    (curve,) = panel.curves
    pulses = np.radians([(90, 0), (180, 90), (90, 0)])
    expected = [1 - profile(pulses, "detuning", "transition", x / 100) for x in curve.x[::40]]
    assert curve.y[::40] == pytest.approx(expected, abs=1e-5)
    assert panel.is_logarithmic and panel.regions[0].y[1] == 0.01 and panel.witness is not None
    text = certqsp.export(result, "latex").text
    assert r"\delta = x" in text and r"U_k = \exp" in text
    assert "propagator p_areas p_phases p_amplitudes p_detunings 0 x" in certqsp.export(result, "coq").text
