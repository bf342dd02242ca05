"""OpenQASM, through Qiskit's reader and writer."""

import contextlib
import io
import os
import re
from pathlib import Path

import qiskit_qasm3_import  # noqa: F401  (Qiskit would miss it only when it reads)
from qiskit import QuantumCircuit, qasm2, qasm3, transpile
from qiskit.circuit import Gate

from certqsp.circuits.in_qiskit import AS_IT_STANDS, QiskitEncoding, alone, first_line, named
from certqsp.circuits.layout import CircuitLayout
from certqsp.errors import InputError, printable

# Readers agree on the phases of these gates of stdgates.inc. They differ on U, u2 and u3.
PORTABLE = "x y z h s sdg t tdg p rx ry rz cx cy cz ch cp crx cry crz swap ccx cswap".split()  # noqa: SIM905
_COMMENT = re.compile(r"//[^\n]*|/\*.*?\*/", re.DOTALL)


def read(source: str | bytes | os.PathLike[str]) -> QuantumCircuit:
    """A file, or its contents as bytes."""
    name = "the encoding" if isinstance(source, bytes) else repr(os.fspath(source))
    try:
        text = (source if isinstance(source, bytes) else Path(source).read_bytes()).decode("utf-8-sig")
    except (OSError, ValueError) as error:
        if isinstance(source, str) and "OPENQASM" in source and ";" in source:
            raise InputError("a string names the encoding's file; give a program's text as bytes") from None
        raise InputError(f"cannot read {name}: {getattr(error, 'strerror', None) or 'it is not text'}") from None
    complaints = io.StringIO()  # The parser of version 3 prints some of its reasons.
    try:
        with contextlib.redirect_stderr(complaints):
            return _inlined(_parse(text, Path() if isinstance(source, bytes) else Path(source).parent))
    except Exception as error:  # The readers let errors of many types through.
        reason = complaints.getvalue().partition("\n")[0] or _syntax_error(error) or first_line(error)
        raise InputError(f"cannot read {name} as OpenQASM: {printable(reason)}") from None


def _syntax_error(error: BaseException) -> str | None:
    for cause in getattr(error.__cause__, "args", ()):
        if token := getattr(cause, "offendingToken", None):
            return f"line {token.line}: unexpected {token.text!r}"
    return None


def _parse(text: str, folder: Path) -> QuantumCircuit:
    code = _COMMENT.sub("", text)
    if not code.strip():
        raise ValueError("it is empty")
    if not re.match(r"\s*OPENQASM\s+2", code):
        return qasm3.loads(text)
    # Qiskit writes gates such as `p` and `swap` without defining them. A file's own definition goes first.
    defined = set(re.findall(r"\bgate\s+(\w+)", code))
    known = [gate for gate in qasm2.LEGACY_CUSTOM_INSTRUCTIONS if gate.name not in defined]
    return qasm2.loads(text, include_path=[folder], custom_instructions=known)


def _inlined(circuit: QuantumCircuit) -> QuantumCircuit:
    """With the file's own gates written out, since Qiskit would take one that is named like its own for that."""
    flat = circuit.copy_empty_like(name="encoding")
    for instruction in circuit.data:
        operation = instruction.operation
        if not isinstance(operation, Gate) or instruction.is_standard_gate():
            flat.append(instruction, copy=False)
        elif operation.definition is None:
            raise ValueError(f"the gate {operation.name!r} has no definition")
        else:
            flat.compose(_inlined(operation.definition), instruction.qubits, inplace=True)
    return flat


def written(encoding: QiskitEncoding, layout: CircuitLayout) -> str:
    """Without `disable_constants`, an angle near a fraction of π would be written as that fraction."""
    return qasm3.dumps(encoding.translate(layout, _portable), disable_constants=True)


def _portable(gate: Gate, name: str) -> Gate:
    """The same matrix from portable gates alone, since the writer drops every global phase."""
    body = transpile(alone(gate), basis_gates=PORTABLE, **AS_IT_STANDS)
    if phase := float(body.global_phase):
        body.global_phase = 0
        for _ in range(2):
            body.p(phase, 0)
            body.x(0)
    return named(body, name)
