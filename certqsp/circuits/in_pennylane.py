"""A layout in PennyLane's operators."""

from collections.abc import Iterator
from functools import cache
from numbers import Integral
from typing import Any

import numpy as np
import pennylane as qml
from pennylane.operation import Channel, Operator

from certqsp.circuits.encodings import FAR, SMALL
from certqsp.circuits.layout import CircuitLayout, EncodingCall, Flip, Step
from certqsp.errors import InputError

GATES = {"h": qml.Hadamard, "x": qml.X, "z": qml.Z, "s": qml.S, "ry": qml.RY, "rz": qml.RZ, "p": qml.PhaseShift}


class PennyLaneEncoding:
    library = "pennylane"

    def __init__(self, source: Any) -> None:
        for part in _parts(source):
            if "Measure" in type(part).__name__ or isinstance(part, qml.measurements.MeasurementProcess):
                raise InputError("the encoding measures, but it must be unitary")
            if isinstance(part, Channel):
                raise InputError(f"the encoding has the channel {part.name}, but it must be unitary")
        if not isinstance(source, Operator):
            kind = type(source).__name__
            raise InputError(f"the encoding must be one operator, such as qml.prod makes, not of the type {kind}")
        if not source.wires:
            raise InputError("the encoding has no wires")
        if source.batch_size is not None:
            raise InputError("the encoding is a batch of operators, but it must be one")
        self.operator = source
        self.labels = list(source.wires)
        matrix = self.matrix() if len(self.labels) <= SMALL else None
        if matrix is not None and not np.abs(matrix @ matrix.conj().T - np.eye(len(matrix))).max() <= FAR:
            raise InputError(f"the encoding {source.name} is not unitary; qml.BlockEncode encodes a matrix")

    def position(self, ancilla: Any) -> int | None:
        return self.labels.index(ancilla) if not isinstance(ancilla, bool) and ancilla in self.labels else None

    def matrix(self) -> np.ndarray | None:
        try:
            with qml.QueuingManager.stop_recording():
                return np.asarray(qml.matrix(self.operator, wire_order=self.labels), dtype=complex)
        except (qml.operation.OperatorPropertyUndefined, TypeError, ValueError, RuntimeError):  # as while it is traced
            return None

    def translate(self, layout: CircuitLayout) -> Any:
        """In a quantum function, the product takes the encoding's place in the queue, as PennyLane's own do."""
        first = max([layout.qubits, *(int(label) + 1 for label in self.labels if isinstance(label, Integral))])
        wires = [*self.labels, *range(first, first + layout.extra_qubits)]

        @cache
        def operator(step: Step) -> Operator:
            if isinstance(step, EncodingCall):
                called = qml.adjoint(self.operator) if step.is_inverse else self.operator
                return called if step.control is None else qml.ctrl(called, [wires[step.control]])
            if isinstance(step, Flip):
                controls = [wires[control] for control in step.controls]
                return qml.ctrl(qml.X(wires[step.qubit]), controls, [step.value] * len(controls))
            angles = [] if step.angle is None else [step.angle]
            return GATES[step.name](*angles, wires=wires[step.qubit])

        with qml.QueuingManager.stop_recording():
            # A product has its wires in the order of their first use, and applies its last factor first.
            product = qml.prod(qml.Identity(wires), *map(operator, reversed(layout.steps)))
        if qml.QueuingManager.recording():
            qml.QueuingManager.remove(self.operator)
            qml.QueuingManager.append(product)
        return product


def _parts(operator: Any) -> Iterator[Any]:
    yield operator
    if isinstance(operator, Operator):
        for part in getattr(operator, "operands", [operator.base] if hasattr(operator, "base") else []):
            yield from _parts(part)
