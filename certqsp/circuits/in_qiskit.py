"""A layout in Qiskit's gates."""

from collections.abc import Callable
from functools import cache
from numbers import Integral
from typing import Any

import numpy as np
from qiskit import QuantumCircuit, QuantumRegister, transpile
from qiskit.circuit import Barrier, ControlFlowOp, Delay, Gate, Instruction, Measure, Operation, Qubit, library
from qiskit.exceptions import QiskitError
from qiskit.quantum_info import Operator

from certqsp.circuits.layout import CircuitLayout, EncodingCall, Flip
from certqsp.errors import InputError

STANDARD = library.get_standard_gate_name_mapping()
# Qiskit's transpiler knows these by their names alone.
_RESERVED = {*STANDARD, "unitary", "mcx", "qft", "permutation", "clifford", "isometry", "diagonal", "barrier"}
AS_IT_STANDS = {"optimization_level": 0, "qubits_initially_zero": False}  # so that the transpiler keeps the matrix
_GENERIC = library.UnitaryGate(np.linalg.qr(np.exp(1j * np.arange(16).reshape(4, 4) ** 3))[0])


class QiskitEncoding:
    library = "qiskit"

    def __init__(self, source: Any) -> None:
        if not isinstance(source, QuantumCircuit | Operation):
            raise InputError(f"the encoding must be a circuit or a gate, not of Qiskit's type {type(source).__name__}")
        circuit = source if isinstance(source, QuantumCircuit) else alone(source)
        if not circuit.num_qubits:
            raise InputError("the encoding has no qubits")
        if circuit.parameters:
            raise InputError(f"the encoding's parameter {circuit.parameters[0].name!r} has no value")
        self.qubits = list(circuit.qubits)
        self.labels = list(range(circuit.num_qubits))
        is_ready = isinstance(source, Gate) and not _is_decomposed_badly(source)
        self.gate = source if is_ready else _as_gate(circuit, source.name)

    def position(self, ancilla: Any) -> int | None:
        if isinstance(ancilla, Qubit):
            return self.qubits.index(ancilla) if ancilla in self.qubits else None
        is_index = isinstance(ancilla, Integral) and not isinstance(ancilla, bool)
        return int(ancilla) if is_index and ancilla in self.labels else None

    def matrix(self) -> np.ndarray | None:
        try:
            return Operator(self.gate).reverse_qargs().data
        except QiskitError:
            return None

    def translate(self, layout: CircuitLayout, rewrite: Callable[[Gate, str], Gate] = lambda gate, name: gate) -> Any:
        """Each gate that is not one of the layout's own is made once, and passed through `rewrite` with a name."""

        @cache
        def call(is_inverse: bool, is_controlled: bool) -> Gate:
            gate = self.gate.inverse() if is_inverse else self.gate
            gate = gate.control(1, annotated=False) if is_controlled else gate
            return rewrite(gate, "controlled_" * is_controlled + "encoding" + "_dg" * is_inverse)

        @cache
        def flip(controls: int, value: int) -> Gate:
            gate = library.XGate().control(controls, ctrl_state=str(value) * controls, annotated=False)
            return gate if gate.name in STANDARD else rewrite(gate, "flip_if_zero")

        circuit = QuantumCircuit(QuantumRegister(layout.qubits, "q"), QuantumRegister(layout.extra_qubits, "extra"))
        try:
            for step in layout.steps:
                if isinstance(step, EncodingCall):
                    controls = [] if step.control is None else [step.control]
                    circuit.append(call(step.is_inverse, bool(controls)), controls + self.labels, copy=False)
                elif isinstance(step, Flip):
                    circuit.append(flip(len(step.controls), step.value), [*step.controls, step.qubit], copy=False)
                else:
                    angles = [] if step.angle is None else [step.angle]
                    getattr(circuit, step.name)(*angles, step.qubit)
        except QiskitError as error:
            raise InputError(f"Qiskit cannot invert or control the encoding: {first_line(error)}") from None
        return circuit


def first_line(error: Exception) -> str:
    return str(getattr(error, "message", error)).strip().partition("\n")[0]


def alone(operation: Operation) -> QuantumCircuit:
    circuit = QuantumCircuit(operation.num_qubits, operation.num_clbits)
    circuit.append(operation, circuit.qubits, circuit.clbits)
    return circuit


def _as_gate(circuit: QuantumCircuit, name: str) -> Gate:
    """Without its barriers, delays and idle classical bits."""
    body = QuantumCircuit(list(circuit.qubits), global_phase=circuit.global_phase)
    for instruction in circuit.data:
        operation = instruction.operation
        if isinstance(operation, Barrier | Delay):
            continue
        if not isinstance(operation, Instruction):  # a Clifford, or an operation with modifiers
            written = transpile(alone(operation), basis_gates=["u", "cx"], **AS_IT_STANDS)
            operation = _as_gate(written, "part")
        elif not isinstance(operation, Gate):
            if isinstance(operation, ControlFlowOp) or operation.definition is None:
                action = "measures" if isinstance(operation, Measure) else f"has the instruction {operation.name!r} on"
                qubits = ", ".join(str(circuit.find_bit(qubit).index) for qubit in instruction.qubits)
                place = f"qubit {qubits} of {name!r}"
                raise InputError(f"the encoding {action} {place}, but it must consist of unitary gates")
            operation = _as_gate(operation.definition, operation.name)
        if _is_decomposed_badly(operation):
            body.append(_GENERIC, instruction.qubits)
            operation = library.UnitaryGate(operation.to_matrix() @ _GENERIC.to_matrix().conj().T)
        body.append(operation, instruction.qubits, copy=False)
    return named(body, "encoding" if name in _RESERVED else name)


def _is_decomposed_badly(gate: Gate) -> bool:
    """Qiskit takes a matrix on two qubits for a simpler gate that is within 1e-5. Two generic factors escape that."""
    if not isinstance(gate, library.UnitaryGate) or gate.num_qubits != 2:
        return False
    return bool(np.abs(Operator(gate.definition).data - gate.to_matrix()).max() > 1e-12)


def named(body: QuantumCircuit, name: str) -> Gate:
    gate = Gate(name, body.num_qubits, [])
    gate.definition = body
    return gate
