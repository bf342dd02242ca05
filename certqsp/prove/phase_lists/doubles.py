"""Responses in doubles, for guesses."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from certqsp.checker.enclosures.balls import value
from certqsp.checker.sequences.conventions import wx_angles
from certqsp.checker.sequences.entries import ENTRIES, TRANSITION
from certqsp.subjects.phases import Phases

Array = NDArray[np.float64]
Amplitudes = NDArray[np.complex128]

# Each entry of the checker's table, from the top row of the product.
_FROM_TOP_ROW: dict[str, Callable[[Amplitudes, Amplitudes], Array]] = {
    "transition": lambda u00, u01: np.abs(u01) ** 2,
    "real": lambda u00, u01: u00.real,
    "imag": lambda u00, u01: u00.imag,
    "survival": lambda u00, u01: np.abs(u00) ** 2,
}


def as_doubles(phases: Phases) -> list[float]:
    return [float(value(phase)) for phase in phases.term.centre.phases]


def sampled_response(numbers: list[float], like: Phases, x: Array) -> Array:
    """At the points x, for these numbers read as `like` is. A matrix of SU(2) is held as its top row."""
    turns = np.exp(1j * np.array(wx_angles(numbers, np.pi, like.convention, like.unit, like.reduced)))[:, None]
    cos = np.sqrt(1 - x) if ENTRIES[like.entry] is TRANSITION else x
    a, b = cos * turns, 1j * np.sqrt(1 - cos * cos) * turns.conj()
    a[0], b[0] = turns[0], 0
    while len(a) > 1:
        even = len(a) // 2 * 2
        p, q = a[:even:2], b[:even:2]
        r, s = a[1::2], b[1::2]
        a, b = np.vstack([p * r - q * s.conj(), a[even:]]), np.vstack([p * s + q * r.conj(), b[even:]])
    return _FROM_TOP_ROW[like.entry](a[0], b[0])
