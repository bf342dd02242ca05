"""Circuits from a proof, against PennyLane's own QSVT, which checks nothing and leaves the real part to its user."""

from importlib.util import find_spec

from benchmarks.harness import FOLDER, MissingError, certqsp, grows, python, row, times_as_fast

ENCODING = 'OPENQASM 3.0; include "stdgates.inc"; qubit[3] q; h q[0]; cry(0.4) q[0], q[2]; cry(1.1) q[2], q[1]; h q[0];'
IN_PENNYLANE = """
import time, numpy, pennylane as qml, certqsp.circuits.building
encoding = qml.prod(qml.H(0), qml.CRY(1.1, [2, 1]), qml.CRY(0.4, [0, 2]), qml.H(0))
start = time.perf_counter()
{}
print(time.perf_counter() - start)
"""
OURS = 'certqsp.circuit("angles.json", encoding, [0, 1])'
THEIRS = 'qml.QSVT(encoding, [qml.PCPhase(a, 2, [0, 1, 2]) for a in numpy.load("angles.npy")]).decomposition()'
IN_QISKIT = """
import time, qiskit.qasm3, certqsp.circuits.building
encoding = qiskit.qasm3.load("block.qasm")
start = time.perf_counter()
certqsp.circuit("angles.json", encoding, [0, 1])
print(time.perf_counter() - start)
"""


def measure(degree: int) -> list[float]:
    series = f"T_{degree}(x)/4 + T_{degree // 2}(x)/3"
    options = ["--class", "bounded", "--convention", "pennylane-qsvt", "--save", "angles.npy", "-o", "angles.json"]
    certqsp("phases", series, *options, repeat=1)
    scripts = [IN_QISKIT, IN_PENNYLANE.format(OURS), IN_PENNYLANE.format(THEIRS)]
    seconds = [min(float(python(script).output) for _ in range(2)) for script in scripts]
    arguments = ["angles.json", "--encoding", "block.qasm", "--ancillas", "0,1", "-o", "circuit.qasm"]
    return [*seconds, certqsp("circuit", *arguments, repeat=1).seconds]


def building() -> None:
    for name in ("pennylane", "qiskit", "qiskit_qasm3_import"):
        if find_spec(name) is None:
            raise MissingError(f"{name} is not installed")
    (FOLDER / "block.qasm").write_text(ENCODING)
    small, large = measure(1000), measure(10_000)
    peer = large[2]
    for k, label in enumerate(["in Qiskit", "in PennyLane"]):
        ours = f"{large[k]:.2f} s; {grows(small[k], large[k])} from degree 1,000"
        theirs = f"PennyLane's `QSVT`, {peer:.2f} s"
        row(f"`circuit` {label}, degree 10,000", ours, theirs, times_as_fast(large[k], peer))
    row("the command `circuit`, degree 10,000", f"{large[3]:.2f} s", "", "")


SECTIONS = [building]
