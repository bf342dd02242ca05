"""Which angles of a proof go into a circuit."""

import json
import math
from fractions import Fraction

import pytest
from locations import ROOT

import certqsp
from certqsp import InputError
from certqsp.circuits.angles import proved_angles

STORED = ROOT / "tests" / "stored"


@pytest.mark.parametrize(
    ("name", "complaint"),
    [
        ("circle-design.proved", "holds no angles"),
        ("phases.proved", "a probability"),
        ("pulses-range.proved", "table of pulses"),
        ("gqsp-pair.refuted", "refutation"),
    ],
)
def test_proofs_that_have_no_circuit(name, complaint):
    with pytest.raises(InputError, match=complaint):
        certqsp.circuit(STORED / f"{name}.json", "block.qasm")


def test_a_changed_angle_gets_no_circuit(cli, tmp_path):
    proof = certqsp.phases("x^3/2", class_name="bounded").proof
    proof["claim"]["also"][0]["polynomial"]["phases"][1] = "0.1"
    (tmp_path / "proof.json").write_text(json.dumps(proof))
    done = cli("circuit", "proof.json", "--encoding", "block.qasm", "-o", "out.qasm")
    assert done.returncode == 1 and "invalid" in done.stderr and not (tmp_path / "out.qasm").exists()


@pytest.mark.parametrize(
    ("phases", "options", "expected"),
    [
        ("30, 7200045", {"unit": "degrees"}, [math.pi / 6, math.pi / 4]),
        ("1/2, -1", {"unit": "rz"}, [-0.25, 0.5]),
        ("1/2, 1/4", {"reduced": "pyqsp-even"}, [0.25, 1, 0.25]),
    ],
)
def test_units_and_halves_of_lists(phases, options, expected):
    angles = proved_angles(certqsp.response(phases, convention="wx", entry="real", **options))
    assert angles.lists[0] == pytest.approx(expected, abs=2e-16, rel=0)
    assert (angles.rounding > 0) == ("degrees" in options.values())


def test_the_shift_of_a_laurent_polynomial():
    assert proved_angles(certqsp.phases("(1/z^2 + z)/3", convention="gqsp").proof).shift == 2
    assert proved_angles(certqsp.phases("1/(3z)" + " + z/100" * 30, convention="gqsp")).shift == 1


@pytest.mark.parametrize("options", [{"class_name": "bounded"}, {"convention": "gqsp"}])
def test_beside_many_digits_the_proved_doubles_are_taken(options):
    assert proved_angles(certqsp.phases("x^3/3", digits=30, **options)).rounding == 0


def test_angles_of_some_bits_are_the_multiples():
    angles = proved_angles(certqsp.phases("x^3/2", class_name="bounded", convention="wx", bits=6))
    multiples = [phase * 2**6 / (2 * math.pi) for phase in angles.lists[0]]
    assert multiples == pytest.approx([round(multiple) for multiple in multiples], abs=1e-13)


@pytest.mark.parametrize("angle_error", ["1e-3", "max"])
def test_of_a_box_the_centre_is_taken_and_never_a_counterexample(angle_error):
    claim = {"convention": "wx", "entry": "real", "target": "x", "error": "0.1"}
    angles = proved_angles(certqsp.bound("1/8, -1/16", "-1:1", angle_error=angle_error, **claim))
    assert angles.lists == [[0.125, -0.0625]] and "centre" in angles.choice
    with pytest.raises(InputError, match="refutation"):
        proved_angles(certqsp.bound("1/8, -1/16", "-1:1", angle_error="1", **claim))


@pytest.mark.parametrize(("target", "parity"), [("1/x", "odd"), ("2 + x", "none")])
def test_the_scale_is_the_design_s(target, parity):
    design = certqsp.approximate(target, class_name="bounded", on="1/2:1", parity=parity, rescale=True, degree=3)
    assert proved_angles(certqsp.phases(design).proof).scale == float(Fraction(design.to_json()["scale"])) < 1
