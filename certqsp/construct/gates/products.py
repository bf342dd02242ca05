"""The errors of many tables at many points at once, in doubles, with their slopes along each phase."""

import numpy as np

from certqsp.construct.gates.problem import GateProblem
from certqsp.prove.tables.doubles import Array, Complex, FirstColumn, after, inverse, pulse_about_x

# The parts of a product (Re a, Im a, Re b, Im b) that should vanish, once the gate has been undone.
OFF_GATE = (0, 1, 1, 1)
NOT_FLIPPED = (1, 1, 0, 0)
FLIPPED = (0, 0, 1, 1)


class ErrorGrid:
    """Tables have the shape (tables, pulses), in radians. The squared length of a residual is the infidelity."""

    def __init__(self, problem: GateProblem, length: int, points: int) -> None:
        """With so many points along each side."""
        detunings = problem.detuning.points(points)
        rows = [
            (float(x), float(y), *(OFF_GATE if problem.gate else FLIPPED if is_quiet else NOT_FLIPPED))
            for span, is_quiet in problem.bands
            for x in span.points(points)
            for y in detunings
        ]
        table = np.array(rows)
        drive, detuning, self.mask = 1 + table[:, 0], table[:, 1], table[:, 2:]
        areas = np.radians([float(area) for area in problem.areas(length)])[:, None]
        self.stay, self.flip = pulse_about_x(areas, drive, detuning)
        a, b = np.array(problem.column or (1, 0), dtype=complex)
        self.undo_gate = inverse((a, b))

    def _products(self, tables: Array, axes: list[tuple[Array, Complex]] | None = None) -> FirstColumn:
        """The first column of G^-1 U. `axes` gains the first column of P^-1 Z P for each partial product P."""
        a = np.ones((len(tables), len(self.mask)), dtype=complex)
        b = np.zeros_like(a)
        for stay, flip, turn in zip(self.stay, self.flip, np.exp(1j * tables.T)):
            a, b = after((stay, turn[:, None] * flip), (a, b))
            if axes is not None:
                axes.append((2 * (a.real**2 + a.imag**2) - 1, -2 * a * b))
        return after(self.undo_gate, (a, b))

    def residuals(self, tables: Array) -> Array:
        return self._masked(*self._products(tables))

    def infidelities(self, tables: Array) -> Array:
        """Of the shape (tables, points)."""
        return (self.residuals(tables) ** 2).sum(axis=-1)

    def worst(self, tables: Array) -> Array:
        return self.infidelities(tables).max(axis=1)

    def linearised(self, tables: Array) -> tuple[Array, Array]:
        """The residuals (tables, points, 4) and their slopes (tables, pulses, points, 4).

        A phase turns its pulse about z, so U^-1 dU is -i/2 times the change of P^-1 Z P across that pulse.
        """
        axes: list[tuple[Array, Complex]] = []
        a, b = self._products(tables, axes)
        u = -0.5j * np.diff([z for z, _ in axes], axis=0, prepend=1)
        v = -0.5j * np.diff([w for _, w in axes], axis=0, prepend=0)
        return self._masked(a, b), self._masked(*after((a, b), (u, v))).swapaxes(0, 1)

    def _masked(self, a: Complex, b: Complex) -> Array:
        return np.stack([a, b], axis=-1).view(float) * self.mask
