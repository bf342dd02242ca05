"""An entry and its derivatives by the user's own angles, in doubles."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from certqsp.checker.enclosures.balls import value
from certqsp.checker.sequences.entries import TRANSITION
from certqsp.prove.phase_lists.doubles import Amplitudes, Array
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.phases import Phases


class _Linear:
    """The linear part of a function of the angles. Put through a convention, it gives that convention's matrix."""

    def __init__(self, factors: dict[int, float]) -> None:
        self.factors = factors

    def __add__(self, other: _Linear | float) -> _Linear:
        if not isinstance(other, _Linear):
            return self
        return _Linear(self.factors | {k: self.factors.get(k, 0) + c for k, c in other.factors.items()})

    def __mul__(self, factor: float) -> _Linear:
        return _Linear({k: c * factor for k, c in self.factors.items()})

    def __truediv__(self, divisor: float) -> _Linear:
        return self * (1 / divisor)

    def __neg__(self) -> _Linear:
        return self * -1

    def __sub__(self, other: _Linear | float) -> _Linear:
        return self + -other

    def __rsub__(self, other: float) -> _Linear:
        return -self


class Slopes:
    """The plain angles are those of wx, or of Motlagh and Wiebe, in radians."""

    def __init__(self, sequence: Phases | GqspAngles) -> None:
        self.sequence = sequence
        trees = sequence.term.centre.phases if isinstance(sequence, Phases) else sum(sequence.term.angles, ())
        self.count = len(trees)
        self.plain = np.array(self._to_plain([float(value(tree)) for tree in trees]))
        forms = self._to_plain([_Linear({k: 1.0}) for k in range(self.count)])
        terms = [(row, column, c) for row, form in enumerate(forms) for column, c in form.factors.items()]
        self.rows, self.columns, self.factors = map(np.array, zip(*terms))

    def _to_plain(self, angles: list[Any]) -> list[Any]:
        if isinstance(self.sequence, Phases):
            return self.sequence.term.centre.in_wx(angles, np.pi)
        entry, count = self.sequence.term, self.count // 3
        radians = entry.unit.to_radians(angles, np.pi)
        lists = entry.convention.to_motlagh_wiebe(radians[:count], radians[count:-count], radians[-count:], np.pi)
        return [angle for angles in lists for angle in angles]

    def at(self, points: Array | Amplitudes, offsets: Array) -> tuple[Amplitudes, Amplitudes]:
        """The entry at each point, and a column of derivatives. The offsets are one column, or one for each point."""
        angles = np.repeat(self.plain[:, None], offsets.shape[1], axis=1)
        np.add.at(angles, self.rows, self.factors[:, None] * offsets[self.columns])
        if isinstance(self.sequence, Phases):
            values, plain = _of_phases(angles, points.real, self.sequence.entry)
        else:
            values, plain = _of_gqsp(angles, points)
        slopes = np.zeros((self.count, len(points)), plain.dtype)
        np.add.at(slopes, self.columns, self.factors[:, None] * plain[self.rows])
        return values, slopes


# Each entry's value and derivative, from U00 and its derivative.
_ENTRIES: dict[str, Callable[[Amplitudes, Amplitudes], tuple[Any, Any]]] = {
    "transition": lambda u, du: (1 - np.abs(u) ** 2, -2 * (u.conj() * du).real),
    "survival": lambda u, du: (np.abs(u) ** 2, 2 * (u.conj() * du).real),
    "real": lambda u, du: (u.real, du.real),
    "imag": lambda u, du: (u.imag, du.imag),
}


def _of_phases(angles: Array, x: Array, entry: str) -> tuple[Amplitudes, Amplitudes]:
    """If P is the product up to a phase, with the top row (a, b), the derivative of U by that phase is i P Z P† U."""
    cos = np.sqrt(1 - x) if entry == TRANSITION.name else x
    sin = 1j * np.sqrt(1 - cos * cos)
    turns = np.exp(1j * angles)
    a, b = np.zeros((2, len(angles), len(x)), complex)
    a[0] = turns[0]
    for k in range(1, len(angles)):
        a[k] = (a[k - 1] * cos + b[k - 1] * sin) * turns[k]
        b[k] = (a[k - 1] * sin + b[k - 1] * cos) * turns[k].conj()
    slopes = 1j * ((2 * np.abs(a) ** 2 - 1) * a[-1] + 2 * a * b * b[-1].conj())
    return _ENTRIES[entry](a[-1], slopes)


def _of_gqsp(angles: Array, z: Array | Amplitudes) -> tuple[Amplitudes, Amplitudes]:
    """The column (a, b) enters each rotation, and the row (u, v) stands for all that follows it."""
    theta, phi, lam = np.split(angles, 3)
    cos, sin, after, before = np.cos(theta), np.sin(theta), np.exp(1j * phi), np.exp(1j * lam)
    count = len(theta)
    a, b = np.zeros((2, count, len(z)), complex)
    top, bottom = np.ones(len(z), complex), np.zeros(len(z), complex)
    for k in range(count):
        a[k], b[k] = top * before[k] * (z if k else 1), bottom
        top, bottom = (cos[k] * a[k] + sin[k] * b[k]) * after[k], sin[k] * a[k] - cos[k] * b[k]
    slopes = np.zeros((3, count, len(z)), complex)
    u, v = np.ones(len(z), complex), np.zeros(len(z), complex)
    for k in reversed(range(count)):
        u = u * after[k]
        upper, lower = cos[k] * a[k] + sin[k] * b[k], sin[k] * a[k] - cos[k] * b[k]
        slopes[0, k], slopes[1, k] = v * upper - u * lower, 1j * u * upper
        u, v = u * cos[k] + v * sin[k], u * sin[k] - v * cos[k]
        slopes[2, k] = 1j * u * a[k]
        u = u * before[k] * z
    return top, slopes.reshape(-1, len(z))
