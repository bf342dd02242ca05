"""What a circuit needs to know of an encoding, in whichever library it comes."""

import os
from collections.abc import Iterable
from importlib import import_module
from types import ModuleType
from typing import Any, Protocol

import numpy as np

from certqsp.circuits.layout import CircuitLayout
from certqsp.errors import InputError, argument

SMALL = 8  # the matrix of an encoding on up to this many qubits is multiplied out and looked at
FAR = 1e-6  # beyond the rounding of a matrix, even after a square root
NEAR = 1e-14  # no more than the rounding of a few gates

_EXTRAS = {"in_qiskit": "qiskit", "qasm": "qiskit", "in_pennylane": "pennylane"}


class Encoding(Protocol):
    library: str
    labels: list[Any]
    """What the user calls its qubits, in order."""

    def position(self, ancilla: Any) -> int | None: ...

    def matrix(self) -> np.ndarray | None:
        """With the first qubit as the most significant. None if the library cannot give it."""

    def translate(self, layout: CircuitLayout) -> Any: ...


def translation(name: str) -> ModuleType:
    try:
        return import_module(f"certqsp.circuits.{name}")
    except ImportError as error:
        missing = error.name or _EXTRAS[name]
        raise InputError(f'this circuit needs {missing}: pip install "certqsp[{_EXTRAS[name]}]"') from None


def read_encoding(source: Any) -> Encoding:
    if isinstance(source, str | bytes | os.PathLike):
        source = translation("qasm").read(source)
    libraries = {kind.__module__.partition(".")[0] for kind in type(source).__mro__}
    if "qiskit" in libraries:
        return translation("in_qiskit").QiskitEncoding(source)
    if "pennylane" in libraries:
        return translation("in_pennylane").PennyLaneEncoding(source)
    raise InputError(
        "the encoding must be a Qiskit circuit or gate, a PennyLane operator or an OpenQASM file,"
        f" not of the type {type(source).__name__}"
    )


def positions(encoding: Encoding, ancillas: Any) -> tuple[int, ...]:
    is_list = isinstance(ancillas, Iterable) and not isinstance(ancillas, str)
    found: list[int] = []
    for ancilla in ancillas if is_list else [] if ancillas is None else [ancillas]:
        position = encoding.position(ancilla)
        if position is None:
            labels = list(map(repr, encoding.labels))
            known = ", ".join(labels if len(labels) <= 8 else [*labels[:3], "...", labels[-1]])
            raise InputError(f"{argument('ancillas')}: the encoding has no qubit {ancilla!r}, only {known}")
        if position in found:
            raise InputError(f"{argument('ancillas')}: the qubit {ancilla!r} is given twice")
        found.append(position)
    return tuple(found)


def is_hermitian(matrix: np.ndarray, tolerance: float) -> bool:
    return bool(np.abs(matrix - matrix.conj().T).max() <= tolerance)


def block(matrix: np.ndarray, qubits: int, ancillas: tuple[int, ...]) -> np.ndarray:
    mask = sum(1 << (qubits - 1 - ancilla) for ancilla in ancillas)
    kept = [index for index in range(len(matrix)) if not index & mask]
    return matrix[np.ix_(kept, kept)]
