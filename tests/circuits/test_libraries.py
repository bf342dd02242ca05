"""The libraries multiply the circuits out. They are slow to import, so all that needs them is in this file."""

import json
import subprocess
import sys
from functools import cache

import numpy as np
import pytest
from support.circuits import (
    any_phases,
    block,
    hermitian_encoding,
    is_near,
    library,
    of_eigenvalues,
    of_singular_values,
    random_unitary,
)
from support.gqsp_products import random_angles, top_left

import certqsp
from certqsp import InputError


@pytest.fixture
def qiskit():
    library("qiskit_qasm3_import")
    return library("qiskit")


@pytest.fixture
def qml():
    return library("pennylane")


def qiskit_matrix(circuit):
    from qiskit.quantum_info import Operator

    return Operator(circuit).reverse_qargs().data


@pytest.fixture(params=["qiskit", "qasm", "pennylane"])
def built(request, tmp_path):
    """From a proof and the matrix of an encoding to the block of the circuit."""
    tool = request.getfixturevalue("qml" if request.param == "pennylane" else "qiskit")

    def build(proof, unitary, ancillas=()):
        qubits = len(unitary).bit_length() - 1
        if request.param == "pennylane":
            wires = [4, "a", 0][:qubits]
            operator = certqsp.circuit(proof, tool.QubitUnitary(unitary, wires), [wires[k] for k in ancillas])
            assert list(operator.wires[:qubits]) == wires
            matrix = tool.matrix(operator)
        else:
            encoding = tool.QuantumCircuit(qubits, global_phase=0.7)
            encoding.unitary(unitary * np.exp(-0.7j), range(qubits)[::-1])
            output = tmp_path / "out.qasm" if request.param == "qasm" else None
            circuit = certqsp.circuit(proof, encoding, ancillas, output=output)
            matrix = qiskit_matrix(tool.qasm3.load(output) if output else circuit)
        return block(matrix, [*ancillas, *range(qubits, len(matrix).bit_length() - 1)])

    return build


@pytest.mark.parametrize(
    ("convention", "entry", "count", "qubits", "ancillas"),
    [
        ("reflection", "real", 4, 3, [2, 0]),
        ("reflection", "imag", 3, 2, [1]),
        ("wx", "real", 5, 2, [0]),
        ("wx", "imag", 4, 2, [1]),
        ("wx", "real", 1, 2, [0]),
        ("sarkar-yoder", "real", 2, 2, [0]),
        ("pulse", "imag", 3, 2, [0]),
    ],
)
def test_the_singular_value_transform(built, convention, entry, count, qubits, ancillas):
    proof, response = any_phases(convention, entry, count)
    unitary = random_unitary(2**qubits)
    is_odd = (count if convention == "pulse" else count - 1) % 2
    assert is_near(built(proof, unitary, ancillas), of_singular_values(response, block(unitary, ancillas), is_odd))


@cache
def on_circle(target):
    return certqsp.phases(certqsp.approximate(target, class_name="circle", error="1e-12")).proof


@pytest.mark.parametrize(
    ("target", "f"),
    [
        ("(i/z + z^2)/3", lambda z: (1j / z + z**2) / 3),
        ("(z^2 + i*z^3)/4", lambda z: (z**2 + 1j * z**3) / 4),
        ("(1/z^3 + i/z^2)/4", lambda z: (z**-3 + 1j / z**2) / 4),
    ],
)
def test_a_function_of_a_unitary(built, target, f):
    unitary = random_unitary(2)
    assert is_near(built(on_circle(target), unitary), of_eigenvalues(f, unitary))


def test_a_unitary_near_a_simple_gate_is_not_taken_for_it(built):
    basis = random_unitary(4)
    unitary = basis @ np.diag(np.exp(1e-5j * np.array([1, -2, 0.5, 1.5]))) @ basis.conj().T
    assert is_near(built(on_circle("(i/z + z^2)/3"), unitary), (1j * unitary.conj().T + unitary @ unitary) / 3)


def test_any_angles_of_gqsp(built):
    angles = random_angles(5)
    unitary = random_unitary(4)
    proof = certqsp.response(angles, convention="gqsp", digits=6)
    assert is_near(built(proof, unitary), of_eigenvalues(lambda z: top_left(angles, z), unitary))


@cache
def without_parity():
    return certqsp.phases(certqsp.approximate("(1 + x - x^2)/2", class_name="bounded", parity="none", degree=2))


@pytest.mark.parametrize("is_own_inverse", [True, False])
def test_a_design_without_parity(built, is_own_inverse):
    unitary = hermitian_encoding(is_own_inverse)
    expected = of_eigenvalues(lambda x: (1 + x - x**2) / 2, block(unitary, [0]))
    assert is_near(built(without_parity(), unitary, [0]), expected, 1e-9)


def test_without_parity_the_matrix_must_be_hermitian(built):
    with pytest.raises(InputError, match="not Hermitian"):
        built(without_parity(), random_unitary(4), [0])


@pytest.mark.parametrize("convention", ["wx", "reflection"])
def test_the_angles_go_in_unchanged_around_one_named_gate(qiskit, convention, tmp_path):
    phases = [0.3, np.pi / 4 + 1e-11, -1.1, 0.7]
    encoding = qiskit.QuantumCircuit(2, 2, name="mine")
    encoding.cry(0.4, 0, 1)
    encoding.barrier()
    proof = certqsp.response(np.array(phases), convention=convention, entry="real")
    circuit = certqsp.circuit(proof, encoding, [encoding.qubits[1]], output=tmp_path / "out.qasm")
    assert [step.name for step in circuit.data if "mine" in step.name] == ["mine", "mine_dg", "mine"]
    for copy in (circuit, qiskit.qasm3.load(tmp_path / "out.qasm")):
        assert [step.params[0] / 2 for step in copy.data if step.name == "rz"] == phases[::-1]
    report = circuit.metadata
    assert [report[key] for key in ("calls", "extra_qubits", "rotations", "angles")] == [3, 1, 4, "exactly as proved"]


def test_in_a_quantum_function_the_circuit_is_applied_once(qml):
    proof, response = any_phases("wx", "real", 4)
    unitary = random_unitary(4)

    @qml.qnode(qml.device("default.qubit", wires=3))
    def state():
        certqsp.circuit(proof, qml.QubitUnitary(unitary, [0, 1]), ancillas=[0])
        return qml.state()

    assert is_near(state()[[0, 2]], of_singular_values(response, unitary[:2, :2], is_odd=True)[:, 0])


VERSION_2 = """// A gate of the file's own, under a name that Qiskit has too.
OPENQASM 2.0; include "qelib1.inc"; qreg a[1]; qreg b[1]; creg c[2];
gate sx q { ry(0.9) q; }
u3(0.3, 0.4, 0.5) a[0]; sx b[0]; p(0.2) b[0]; cx a[0], b[0]; barrier a, b; rx(0.6) a[0];
"""
VERSION_3 = """OPENQASM 3.0; include "stdgates.inc"; qubit[2] q;
gate turn a { gphase(0.3); ry(0.9) a; }
h q[0]; ctrl @ turn q[0], q[1]; rx(0.6) q[0]; gphase(1.1);
"""


@pytest.mark.parametrize("text", [VERSION_2, VERSION_3], ids=["2", "3"])
def test_a_file_keeps_its_gates_and_its_phase(qiskit, text, tmp_path):
    meant = qiskit.QuantumCircuit(2)
    if text is VERSION_2:
        meant.u(0.3, 0.4, 0.5, 0), meant.ry(0.9, 1), meant.p(0.2, 1), meant.cx(0, 1)
    else:
        meant.h(0), meant.p(0.3, 0), meant.cry(0.9, 0, 1)
        meant.global_phase = 1.1
    meant.rx(0.6, 0)
    proof, response = any_phases("wx", "real", 4)
    certqsp.circuit(proof, text.encode(), [1], output=tmp_path / "out.qasm")
    ours = block(qiskit_matrix(qiskit.qasm3.load(tmp_path / "out.qasm")), [1, 2])
    assert is_near(ours, of_singular_values(response, block(qiskit_matrix(meant), [1]), is_odd=True))


def test_the_command(qiskit, cli, tmp_path):
    (tmp_path / "proof.json").write_text(json.dumps(any_phases("wx", "real", 4)[0].proof))
    done = cli("circuit", "proof.json", "--encoding", "-", "--ancillas", "0", "-o", "out", "--json", stdin=VERSION_2)
    assert (done.returncode, done.json["calls"], done.json["qubits"]) == (0, 3, 3)
    assert "outside the proof" in done.json["note"]
    assert qiskit.qasm3.load(tmp_path / "out").count_ops()["encoding"] == 2


@pytest.mark.parametrize(
    ("text", "ancillas", "complaint"),
    [
        (VERSION_2, [2], "no qubit 2, only 0, 1"),
        (VERSION_2, [-1], "no qubit -1"),
        (VERSION_2, [0, 0], "given twice"),
        (VERSION_2 + "measure b[0] -> c[0];", [0], "measures qubit 1"),
        (VERSION_2 + "reset a[0];", [0], "'reset' on qubit 0"),
        (VERSION_2 + "if (c == 1) x a[0];", [0], "must consist of unitary gates"),
        (VERSION_2 + "opaque secret q; secret a[0];", [0], "'secret' has no definition"),
        (VERSION_2 + "nothing a[0];", [0], "5,0: 'nothing' is not defined"),
        (VERSION_3 + "h q[0] q", [0], "line 4"),
        (VERSION_3 + "input float w; rx(w) q[0];", [0], "'w' has no value"),
        ("", [], "empty"),
    ],
    ids=lambda value: value[-12:] if isinstance(value, str) else None,
)
def test_bad_encodings(qiskit, text, ancillas, complaint):
    with pytest.raises(InputError, match=complaint):
        certqsp.circuit(any_phases("wx", "real", 4)[0], text.encode(), ancillas)


def test_bad_operators(qml):
    proof = any_phases("wx", "real", 4)[0]
    for operator, complaint in [
        (qml.measure(0), "measures"),
        (qml.probs(0), "measures"),
        (qml.BitFlip(0.1, 0), "channel"),
        (qml.X(0) + qml.Z(0), "not unitary"),
        (qml.X("a"), "no qubit 0, only 'a'"),
        (np.eye(2), "not of the type ndarray"),
    ]:
        with pytest.raises(InputError, match=complaint):
            certqsp.circuit(proof, operator, [0])


def test_ancillas_that_were_forgotten_or_do_not_belong(qml):
    proof, response = any_phases("wx", "real", 4)
    with pytest.warns(UserWarning, match="all its singular values are 1"):
        operator = certqsp.circuit(proof, qml.Y(0))
    assert is_near(block(qml.matrix(operator), [1]), response(1) * qml.Y(0).matrix())
    with pytest.raises(InputError, match="function of a unitary"):
        certqsp.circuit(on_circle("(i/z + z^2)/3"), qml.CNOT([0, 1]), [0])


def test_without_the_library_the_error_says_what_to_install(tmp_path):
    (tmp_path / "proof.json").write_text(json.dumps(any_phases("wx", "real", 4)[0].proof))
    script = "import sys, certqsp; sys.modules['qiskit'] = None; certqsp.circuit('proof.json', 'block.qasm')"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.stderr.endswith('pip install "certqsp[qiskit]"\n')
