"""What is suggested when a claim about phases fails, and tools' names as conventions."""

import math

import pytest
from support.matrix_products import entry_at

import certqsp

LEGENDRE = [-0.20409113, -0.91173829, 0.91173829, 0.20409113]  # reflection, real
TARGET = "(5x^3 - 3x)/2"


def hint(phases, target=TARGET, convention="pennylane-qsvt"):
    result = certqsp.bound(phases, "-1:1", target=target, error="1e-6", convention=convention)
    assert result.verdict == "refuted"
    return result.notes.get("hint", "")


def test_halved_and_doubled_phases():
    assert "with the phases halved" in hint([2 * phase for phase in LEGENDRE])
    assert "with the phases doubled" in hint([phase / 2 for phase in LEGENDRE])
    assert "'reflection'` and the phases doubled" in hint([phase / 2 for phase in LEGENDRE], convention="qsppack")


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("(3x - 5x^3)/2", "with the target negated"),
        ("5x^3 - 3x", "with the target multiplied by 1/2 "),
        ([0, "-15/9", 0, "25/9"], "with the target multiplied by 9/10 "),
        ("-pi*(5x^3 - 3x)", "with the target multiplied by -0.159155 "),
    ],
)
def test_a_negated_or_rescaled_target(target, words):
    assert words in hint(LEGENDRE, target)


def test_no_factor_is_offered_for_another_shape():
    assert hint(LEGENDRE, "x^3") == ""


def test_a_table_is_rescaled_too():
    table = {"x": [0, 1], "y": [0, 2]}
    result = certqsp.bound("0 0", "0:1", target=table, error="1e-9", convention="qsppack")
    assert "multiplied by 1/2" in result.notes["hint"]


@pytest.mark.parametrize(
    ("tool", "convention", "entry"),
    [("pyqsp", "wx", "imag"), ("qsppack", "wx", "real"), ("pennylane-qsvt", "reflection", "real")],
)
def test_a_tool_sets_the_convention_and_the_entry(tool, convention, entry):
    result = certqsp.response("0.3 0.4 0.9", tool)
    value = sum(float(c) * 0.3**k for k, c in enumerate(result.coefficients))
    assert math.isclose(value, entry_at([0.3, 0.4, 0.9], convention, entry, 0.3))
    assert certqsp.verify(result, "0.3 0.4 0.9", convention=tool)
    assert certqsp.response(f"# convention: {tool}\n0.3 0.4 0.9").coefficients == result.coefficients
    assert certqsp.response("0.3 0.4 0.9", tool, entry="survival").degree == 4


def test_a_tool_does_not_overrule_a_stated_entry_in_silence():
    stated = {"phases": [0.3, 0.4], "convention": "wx", "entry": "imag"}
    with pytest.raises(certqsp.InputError, match="states the entry 'imag', but qsppack uses 'real'"):
        certqsp.response(stated, "qsppack")
    with pytest.raises(certqsp.InputError, match="contradicts"):
        certqsp.response(stated, "pennylane-qsvt")
    assert certqsp.response(stated, "pyqsp")


def test_angles_of_rz_gates():
    as_gates = certqsp.response("-0.6 -0.8 -1.8", "pyqsp", unit="rz")
    assert as_gates.coefficients == certqsp.response("0.3 0.4 0.9", "pyqsp").coefficients
    assert not certqsp.verify(as_gates, "-0.6 -0.8 -1.8", convention="pyqsp")
