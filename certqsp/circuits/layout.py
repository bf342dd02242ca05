"""The one description of each circuit. The encoding has the qubits 0 to n - 1, and the extra ones follow."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal, NamedTuple

from certqsp.circuits.angles import CircuitAngles


class Gate(NamedTuple):
    """RY and RZ are e^(-i angle σ/2), and P is diag(1, e^(i angle))."""

    name: Literal["h", "x", "z", "s", "ry", "rz", "p"]
    qubit: int
    angle: float | None = None


class Flip(NamedTuple):
    """X on the qubit, where all the controls have this value."""

    qubit: int
    controls: tuple[int, ...]
    value: int = 0


class EncodingCall(NamedTuple):
    """The encoding or its inverse: everywhere, or only where the control is 1."""

    is_inverse: bool
    control: int | None = None


Step = Gate | Flip | EncodingCall


class CircuitLayout(NamedTuple):
    qubits: int
    extra_qubits: int
    steps: list[Step]
    """The first is applied first. No circuit needs a global phase beside its gates."""


def layout(angles: CircuitAngles, qubits: int, ancillas: tuple[int, ...], is_own_inverse: bool) -> CircuitLayout:
    signal = qubits
    if angles.kind in ("wx", "reflection"):
        return CircuitLayout(qubits, 1, list(_qsvt(angles, signal, ancillas)))
    if angles.kind == "circle":
        return CircuitLayout(
            qubits, 1, list(_gqsp(angles, signal, lambda is_inverse: [EncodingCall(is_inverse, signal)]))
        )
    if is_own_inverse:
        walk = partial(_walk, [EncodingCall(False, signal)], signal, ancillas)
        return CircuitLayout(qubits, 1, list(_gqsp(angles, signal, walk)))
    # |0><1| U + |1><0| U† is its own inverse, and its block between two |+> is (A + A†)/2.
    side = signal + 1
    both_ways: list[Step] = [EncodingCall(False, side), Flip(side, (signal,), 1), EncodingCall(True, side)]
    walk = partial(_walk, [Gate("h", side), *both_ways, Gate("h", side)], signal, (*ancillas, side))
    return CircuitLayout(qubits, 2, list(_gqsp(angles, signal, walk)))


def _flip(qubit: int, zeros: tuple[int, ...]) -> Step:
    return Flip(qubit, zeros) if zeros else Gate("x", qubit)


def _qsvt(angles: CircuitAngles, sign: int, ancillas: tuple[int, ...]) -> Iterator[Step]:
    """Between two flips, RZ(2φ) is e^(±iφ(2Π - 1)), where Π is "the ancillas are 0" and ± is the qubit `sign`.

    So one pass gives U00 and its conjugate, and |+> at both ends takes their mean. In the convention wx, each call
    is followed by 2Π - 1. Z between the flips is that, times -Z on `sign`, and an odd number of those is undone.
    """
    flip = _flip(sign, ancillas)
    is_wx = angles.kind == "wx"
    yield Gate("h", sign)
    for k, phase in enumerate(reversed(angles.lists[0])):
        if k:
            yield EncodingCall(is_inverse=k % 2 == 0)
        yield flip
        yield Gate("rz", sign, 2 * phase)
        if k and is_wx:
            yield Gate("z", sign)
        yield flip
    if is_wx and angles.steps % 2:
        yield from (Gate("x", sign), Gate("z", sign), Gate("x", sign))
    if angles.is_imaginary:  # Im U00 is Re(-i U00), and this is diag(-i, i).
        yield from (Gate("s", sign), Gate("x", sign), Gate("s", sign), Gate("z", sign), Gate("x", sign))
    yield Gate("h", sign)


def _gqsp(angles: CircuitAngles, signal: int, step: Callable[[bool], list[Step]]) -> Iterator[Step]:
    """Motlagh and Wiebe's sequence with |0> and |1> exchanged, so that `step` acts where `signal` is 1.

    R(θ, φ, λ) is then -P(φ) RY(-2θ) Z P(λ). A factor 1/z turns a step diag(1, z) into diag(1/z, 1), so a shift
    between 0 and the degree costs no calls. The rest of a shift comes first, while `signal` is still 1.
    """
    degree = angles.steps
    turned = min(max(angles.shift, 0), degree)
    exchange = Gate("x", signal)
    yield exchange
    if degree % 2 == 0:  # the sign of an odd number of rotations
        yield Gate("z", signal)
    for _ in range(abs(angles.shift - turned)):
        yield from step(angles.shift > 0)
    for k, (theta, phi, lam) in enumerate(zip(*angles.lists)):
        if k and k * turned // degree > (k - 1) * turned // degree:  # spread evenly
            yield from (exchange, *step(True), exchange)
        elif k:
            yield from step(False)
        if lam:
            yield Gate("p", signal, lam)
        yield from (Gate("z", signal), Gate("ry", signal, -2 * theta), Gate("p", signal, phi))
    yield exchange


def _walk(encoding: list[Step], signal: int, ancillas: tuple[int, ...], is_inverse: bool) -> list[Step]:
    """(2Π - 1)V where `signal` is 1, for a V that is its own inverse. Its eigenvalues are the two z above each x."""
    reflection = [Gate("z", signal), Gate("h", signal), _flip(signal, ancillas), Gate("h", signal)]
    return [*reflection, *encoding] if is_inverse else [*encoding, *reflection]
