"""What a circuit does, and what it costs."""

from typing import NamedTuple

from certqsp.circuits.angles import CircuitAngles
from certqsp.circuits.layout import CircuitLayout, EncodingCall, Gate
from certqsp.errors import argument

NOTE = "the proof is valid, but building the circuit is outside the proof (not checked)"


class CircuitReport(NamedTuple):
    """Its fields are the keys of the command's JSON."""

    block: str
    calls: int
    controlled_calls: int
    qubits: int
    extra_qubits: int
    rotations: int
    scale: float | None
    shift: int | None
    angles: str
    warning: str | None
    note: str = NOTE

    def rows(self) -> list[tuple[str, str]]:
        controlled = ", each with one control" if self.controlled_calls else ""
        extra = " and ".join(map(str, range(self.qubits - self.extra_qubits, self.qubits)))
        rows = [
            ("block", self.block),
            ("scale", self.scale and f"{self.scale!r}: the block is near this times the target"),
            ("calls", f"{self.calls} to the encoding or its inverse{controlled}"),
            ("extra qubits", f"{self.extra_qubits}, numbered {extra}; in |0> at both ends, like the ancillas"),
            ("rotations", str(self.rotations)),
            ("angles", self.angles),
            ("warning", self.warning),
            ("note", self.note),
        ]
        return [(label, text) for label, text in rows if isinstance(text, str)]


def report(angles: CircuitAngles, layout: CircuitLayout, ancillas: tuple[int, ...]) -> CircuitReport:
    calls = [step for step in layout.steps if isinstance(step, EncodingCall)]
    warning = None
    if not ancillas and angles.kind != "circle":
        warning = f"without {argument('ancillas')}, A is the whole encoding, and all its singular values are 1"
    return CircuitReport(
        block=_block(angles),
        calls=len(calls),
        controlled_calls=sum(call.control is not None for call in calls),
        qubits=layout.qubits + layout.extra_qubits,
        extra_qubits=layout.extra_qubits,
        rotations=sum(isinstance(step, Gate) and step.angle is not None for step in layout.steps),
        scale=angles.scale,
        shift=angles.shift if angles.kind in ("circle", "line") else None,
        angles=_angles(angles),
        warning=warning,
    )


def _block(angles: CircuitAngles) -> str:
    if angles.kind == "line":
        return "p(A), for a Hermitian A and the proved response p, as a function of x"
    if angles.kind == "circle":
        power = f"U^{-angles.shift} " if angles.shift else ""
        return f"{power}p(U), for the encoding U and the proved response p"
    left, parity = ("W", "odd") if angles.steps % 2 else ("V", "even")
    return f"{left} p(S) V* for A = W S V* and the proved response p, which is {parity}; p(A) if A is Hermitian"


def _angles(angles: CircuitAngles) -> str:
    accuracy = "exactly as proved"
    if angles.rounding:
        accuracy = f"rounded to doubles in radians, which moves the block by about {angles.rounding:.0e} at most"
    return f"{angles.choice}; {accuracy}" if angles.choice else accuracy
