"""Angles go unchanged between certqsp and the tools that it names. `test_manual` runs the guards of their page."""

import numpy as np
import pytest
from numpy.polynomial import Chebyshev, Polynomial

import certqsp

SIGNALS = np.linspace(-0.9, 1, 5)
BOUNDED = [Chebyshev(c) for c in ([0, 0.6], [0.1, 0, -0.7], [0, 0.5, 0, -0.3], [0.2, 0, 0.3, 0, -0.1])]  # every L mod 4
TOUCHING = [["0", "1.5", "0", "-0.5"], ["0", "0.34", "0", "0.56", "0", "0.1"]]
ON_CIRCLE = [[0.3, 0.4j], [0.1, 0.2j, 0.3], [0.1 - 0.2j, 0, -0.3, 0.2j, 0.1]]


def by_pyqsp(angles):
    from pyqsp.response import ComputeQSPResponse

    return ComputeQSPResponse(SIGNALS, angles, sym_qsp=True)["pdat"].imag


def by_qsppack(angles):
    import qsppack

    return qsppack.get_entry(SIGNALS, angles, {"typePhi": "full", "targetPre": True, "parity": (len(angles) - 1) % 2})


def by_pennylane_qsvt(angles):
    import pennylane as qml

    projectors = [qml.PCPhase(angle, dim=1, wires=0) for angle in angles]
    return [qml.matrix(qml.QSVT(qml.BlockEncode([[x]], wires=0), projectors))[0, 0].real for x in SIGNALS]


def by_pennylane_qsp(angles):
    import pennylane as qml

    return by_pennylane_qsvt(qml.transform_angles(angles, "QSP", "QSVT"))


def from_pyqsp(p):
    from pyqsp.angle_sequence import QuantumSignalProcessingPhases

    return QuantumSignalProcessingPhases(p.coef, method="sym_qsp", chebyshev_basis=True)[0]


def from_qsppack(p):
    import qsppack

    parity = p.degree() % 2
    return qsppack.solve(p.coef[parity::2], parity)[0]


def from_pennylane(p, routine):
    import pennylane as qml

    return qml.poly_to_angles(p.convert(kind=Polynomial).coef, routine)


EVALUATORS = {
    "pyqsp": by_pyqsp,
    "qsppack": by_qsppack,
    "pennylane-qsp": by_pennylane_qsp,
    "pennylane-qsvt": by_pennylane_qsvt,
}
SOLVERS = {
    "pyqsp": from_pyqsp,
    "qsppack": from_qsppack,
    "pennylane-qsp": lambda p: from_pennylane(p, "QSP"),
    "pennylane-qsvt": lambda p: from_pennylane(p, "QSVT"),
}


@pytest.mark.parametrize("tool", EVALUATORS)
@pytest.mark.parametrize("p", BOUNDED + TOUCHING, ids=range(6))
def test_our_angles_give_the_polynomial_in_their_evaluator(tool, p):
    expected = (p if callable(p) else Polynomial(list(map(float, p))))(SIGNALS)
    assert np.abs(EVALUATORS[tool](certqsp.phases(p, tool).angles) - expected).max() < 2e-12


@pytest.mark.parametrize("tool", SOLVERS)
@pytest.mark.parametrize("p", BOUNDED, ids=range(4))
def test_their_angles_are_proved(tool, p):
    angles = SOLVERS[tool](p)
    assert certqsp.bound(angles, "-1:1", convention=tool, target=p, error="1e-9")
    assert certqsp.bound(angles, "-1:1", convention=tool, target=p * 1.001, error="1e-9").verdict == "refuted"


@pytest.mark.parametrize("c", [*ON_CIRCLE, [0.5, 0.5], [0, 0, 1], [0.4j]])
def test_our_gqsp_angles_give_the_polynomial_in_pennylane(c):
    import pennylane as qml

    angles = certqsp.phases(c, "gqsp").angles
    for turn in (0.0, 0.7, -2.5):
        circuit = qml.GQSP(qml.PhaseShift(turn, wires=1), angles, control=0)
        entry = qml.matrix(circuit, wire_order=[0, 1])[1, 1]
        assert abs(entry - Polynomial(c)(np.exp(1j * turn))) < 1e-12


@pytest.mark.parametrize("c", ON_CIRCLE)
def test_gqsp_angles_of_pennylane_and_of_nlft_qsp_are_proved(c, tmp_path):
    import nlft_qsp
    import pennylane as qml

    theirs = qml.poly_to_angles(c, "GQSP")
    assert certqsp.bound(theirs, "circle", convention="gqsp", target=c, error="1e-9")

    path = tmp_path / "angles.json"
    nlft_qsp.GQSPPhaseFactors.solve(nlft_qsp.Polynomial(c)).dump_json(str(path))
    for convention in (None, "gqsp"):
        result = certqsp.bound(path, "circle", convention=convention, target=c, error="1e-9")
        assert result and "convention nlft-gqsp" in result.reading
    assert certqsp.bound(theirs, "circle", convention="gqsp", target=path, error="1e-9")


@pytest.mark.parametrize("c", [[0.25, 0.25, 0.25j], [0.5j], [0, 0, -0.5], [0.5, 0, 0.5], *ON_CIRCLE])
@pytest.mark.parametrize(("unit", "radians", "digits"), [("radians", 1, None), ("degrees", np.pi / 180, 30)])
def test_nlft_qsp_multiplies_out_the_angles_written_for_it(c, unit, radians, digits):
    import nlft_qsp

    theta, phi, lam = radians * certqsp.phases(c, "nlft-gqsp", unit=unit, digits=digits).angles
    assert not lam[1:].any()
    p, _ = nlft_qsp.GQSPPhaseFactors(phi, lam[0], theta).polynomials()
    assert max(abs(p(z) - Polynomial(c)(z)) for z in np.exp(1j * np.arange(9))) < 1e-11


def test_the_angles_for_nlft_qsp_are_those_that_it_finds(tmp_path):
    import nlft_qsp

    c = [0.1 + 0.2j, -0.3 + 0.05j, 0.02 - 0.1j, 0.15 + 0.1j]
    theirs = nlft_qsp.GQSPPhaseFactors.solve(nlft_qsp.Polynomial(c))
    theta, phi, lam = certqsp.phases(c, "nlft-gqsp", save=tmp_path / "a.txt").angles
    assert np.abs(np.r_[theta - theirs.theta, phi - theirs.phi, lam[0] - theirs.lbd]).max() < 1e-9
    assert certqsp.bound(tmp_path / "a.txt", "circle", target=c, error="1e-12")
    assert certqsp.phases("exp(i)*(1+z)/3", "nlft-gqsp").extra["convention"] == "nlft-gqsp"


@pytest.mark.parametrize(("kind", "convention"), [("ChebyshevQSP", "wx"), ("QSVT", "reflection")])
@pytest.mark.parametrize("p", BOUNDED, ids=range(4))
def test_phases_go_to_and_from_nlft_qsp(kind, convention, p, tmp_path):
    import nlft_qsp

    factors = getattr(nlft_qsp, f"{kind}PhaseFactors")
    factors.solve(nlft_qsp.ChebyshevTExpansion(list(p.coef))).dump_json(str(tmp_path / "phases.json"))
    assert certqsp.bound(tmp_path / "phases.json", "-1:1", entry="real", target=p, error="1e-9")
    with pytest.raises(certqsp.InputError, match="not the three of gqsp"):
        certqsp.response(tmp_path / "phases.json", "gqsp")

    entry, _ = factors(list(certqsp.phases(p, convention, entry="real").angles)).polynomials(mode="laurent")
    assert abs(entry(np.exp(0.7j)).real - p(np.cos(0.7))) < 1e-12


def test_the_hint_explains_how_nlft_qsp_converts_its_angles():
    import nlft_qsp

    c = ON_CIRCLE[-1]
    converted = nlft_qsp.GQSPPhaseFactors.solve(nlft_qsp.Polynomial(c)).to_mw_gqsp()
    result = certqsp.bound(converted, "circle", convention="gqsp", target=c, error="1e-9")
    assert result.verdict == "refuted" and "in reverse order, and the target" in result.notes["hint"]
