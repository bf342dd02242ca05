"""A fidelity says which rotation it is measured against, and no other question passes for it."""

import pytest

import certqsp
from certqsp import InputError


@pytest.mark.parametrize(
    ("pulses", "rotation"),
    [
        ("90x", "by 90° about x"),
        ("270y", "by 90° about -y"),
        ("90x 180y 90x", "by 180° about y"),
        ("180x 180(45)", "by 90° about z"),
        ("90x 90-x", "the identity"),
        ("90x 90y", "by 120° about the axis (0.5774, 0.5774, -0.5774)"),
        ("180(0) 180(114.5) 360(313.4) 180(104.5)", "by 180° about the axis (0.9848, -0.1736, 0)"),
    ],
)
def test_the_rotation_is_named(pulses, rotation):
    assert rotation in certqsp.bound(pulses, "0:0.01", vary="amplitude", entry="fidelity", digits=3).notes["gate"]


@pytest.mark.parametrize("gate", ["X", "H", "I", "-Y", "90x", "90(0)", "Rx(pi/2)"])
def test_a_gate_is_no_target(gate):
    with pytest.raises(InputError, match="looks like a gate"):
        certqsp.bound("90x 180y 90x", "-0.1:0.1", vary="amplitude", entry="fidelity", target=gate)


def test_a_formula_is_still_a_target():
    assert certqsp.bound("180x", "-0.1:0.1", vary="amplitude", target="cos(pi*x/2)^2", error="1e-9")


def test_two_errors_are_not_varied_at_once(cli):
    run = cli("bound", "90x", "--vary", "amplitude", "--vary", "detuning", "--on", "-0.1:0.1")
    assert run.returncode == 2
    assert "--amplitude and --detuning" in run.stderr
