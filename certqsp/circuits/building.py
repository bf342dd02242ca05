"""`circuit`: the angles of a proof, around an encoding."""

import warnings
from functools import partial
from typing import Any, NamedTuple

from certqsp.arguments.options import limited
from certqsp.circuits.angles import CircuitAngles, proved_angles
from certqsp.circuits.encodings import (
    FAR,
    NEAR,
    SMALL,
    Encoding,
    block,
    is_hermitian,
    positions,
    read_encoding,
    translation,
)
from certqsp.circuits.layout import CircuitLayout, layout
from certqsp.circuits.report import CircuitReport, report
from certqsp.errors import InputError, UndecidedError, argument
from certqsp.files import Path, require_writable, write_whole
from certqsp.isolation import isolated


class Plan(NamedTuple):
    encoding: Encoding
    layout: CircuitLayout
    report: CircuitReport

    def qasm(self) -> str:
        return translation("qasm").written(self.encoding, self.layout)


def circuit(
    proof: Any, encoding: Any, ancillas: Any = (), *, output: Path | None = None, timeout: float | None = None
) -> Any:
    """Check a proof, and build the circuit that applies its angles to an encoded matrix A.

    With the ancillas and the extra qubits in |0> at both ends, the circuit's block is the proved response p of A,
    global phase included. For QSVT and A = W S V†, that is W p(S) V† if p is odd, and V p(S) V† if it is even.
    Building the circuit is outside the proof.

    Parameters
    ----------
    proof : path, bytes, dict or Result
        A proof about angles, or a result that holds one, such as that of `phases`.
    encoding : Qiskit circuit or gate, PennyLane operator, or path
        A unitary whose block with the ancillas in |0> is A. For a design on the circle, A itself.
        A path names a file of OpenQASM 2 or 3.
    ancillas : sequence, optional
        Qiskit's qubits or their indices; or PennyLane's wire labels.
    output : path, optional
        A file for the circuit in OpenQASM 3, with its global phase. Not for PennyLane.
    timeout : float, optional
        Seconds that checking the proof may take.

    Returns
    -------
    qiskit.QuantumCircuit or pennylane.operation.Operator
        On the encoding's qubits, and then one or two extra ones. A Qiskit circuit has the report as its `metadata`.

    Raises
    ------
    InputError
        If the proof is invalid, is a refutation or has no angles for an amplitude, or the encoding does not fit.
    TimeoutError
        If time runs out.

    Examples
    --------
    >>> import pennylane as qml
    >>> angles = certqsp.phases("x^3/2", class_name="bounded")
    >>> cube = certqsp.circuit(angles, qml.BlockEncode([[0.6]], wires=[0]), ancillas=[0])
    >>> print(qml.matrix(cube)[0, 0].real.round(9))
    0.108
    """
    if output is not None:
        require_writable(output, [proof, encoding])
    try:
        angles = limited(partial(proved_angles, proof), timeout)
    except UndecidedError as reason:
        raise TimeoutError(str(reason)) from None
    with isolated():
        planned = plan(angles, encoding, ancillas)
        is_qiskit = planned.encoding.library == "qiskit"
        if output is not None and not is_qiskit:
            raise InputError(f"{argument('output')} writes OpenQASM through Qiskit, so it takes no PennyLane encoding")
        built = planned.encoding.translate(planned.layout)
        if is_qiskit:
            built.metadata = planned.report._asdict()
        if output is not None:
            write_whole(output, planned.qasm().encode())
    if planned.report.warning:
        warnings.warn(planned.report.warning, stacklevel=2)
    return built


def plan(angles: CircuitAngles, source: Any, ancillas: Any) -> Plan:
    encoding = read_encoding(source)
    zeros = positions(encoding, ancillas)
    qubits = len(encoding.labels)
    if angles.kind == "circle" and zeros:
        raise InputError(
            f"these angles are for a function of a unitary, which takes no {argument('ancillas')};"
            f" for a function of an encoded matrix, design in the class bounded, with {argument('parity', 'none')}"
        )
    matrix = encoding.matrix() if angles.kind == "line" and qubits <= SMALL else None
    if matrix is not None and not is_hermitian(block(matrix, qubits, zeros), FAR):
        raise InputError(
            f"a design without parity needs a Hermitian matrix, but with these {argument('ancillas')}"
            " the encoding's block is not Hermitian"
        )
    steps = layout(angles, qubits, zeros, is_own_inverse=matrix is not None and is_hermitian(matrix, NEAR))
    return Plan(encoding, steps, report(angles, steps, zeros))
