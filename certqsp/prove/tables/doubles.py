"""A table's profile in doubles, for guesses and pictures."""

import numpy as np
from flint import ctx
from numpy.typing import ArrayLike, NDArray

from certqsp.checker.enclosures.balls import value
from certqsp.checker.enclosures.pulses import gate_rotation
from certqsp.checker.language.terms import Profile

Array = NDArray[np.float64]
Complex = NDArray[np.complex128]
FirstColumn = tuple[Complex, Complex]  # of a matrix of SU(2)

BITS = 128


def after(later: FirstColumn, earlier: FirstColumn) -> FirstColumn:
    (c, d), (a, b) = later, earlier
    return c * a - d.conj() * b, d * a + c.conj() * b


def inverse(rotation: FirstColumn) -> FirstColumn:
    return rotation[0].conj(), -rotation[1]


def pulse_about_x(area: Array | float, drive: Array, detuning: Array) -> FirstColumn:
    angle = area / 2 * np.hypot(drive, detuning)
    weight = area / 2 * np.sinc(angle / np.pi)
    return np.cos(angle) - 1j * weight * detuning, -1j * weight * drive


class Doubles:
    """The errors are arrays that broadcast. `moves` has a row for each pulse, which is added to its phase."""

    def __init__(self, profile: Profile) -> None:
        table = profile.table
        with ctx.workprec(BITS):
            areas, phases, self.amplitudes, self.detunings = (
                [float(value(tree)) for tree in column] for column in zip(*table.rows())
            )
            gate = None if profile.gate is None else gate_rotation(profile.gate)
        self.areas = table.area_unit.to_radians(areas, np.pi)
        self.phases = table.phase_unit.to_radians(phases, np.pi)
        self.is_transition = profile.measure.name == "transition"
        self.gate = self.product(0, 0) if gate is None else (np.array(complex(gate[0])), np.array(complex(gate[1])))

    def _pulse(self, k: int, error: ArrayLike, detuning: ArrayLike, moves: Array | None) -> FirstColumn:
        drive, offset = self.amplitudes[k] * np.add(1.0, error), np.add(self.detunings[k], detuning)
        stay, flip = pulse_about_x(self.areas[k], drive, offset)
        phase = self.phases[k] if moves is None else self.phases[k] + moves[k]
        return stay, np.exp(1j * phase) * flip

    def product(self, error: ArrayLike, detuning: ArrayLike, moves: Array | None = None) -> FirstColumn:
        total = self._pulse(0, error, detuning, moves)
        for k in range(1, len(self.areas)):
            total = after(self._pulse(k, error, detuning, moves), total)
        return total

    def _parts(self, u: FirstColumn, side: int) -> list[Array]:
        """Their squares sum to 1 - p for the side -1, and to p for the side 1, so a small one keeps its digits."""
        a, b = u if self.is_transition else after(inverse(self.gate), u)
        if self.is_transition:
            return [a.real, a.imag] if side < 0 else [b.real, b.imag]
        return [a.imag, b.real, b.imag] if side < 0 else [a.real]

    def miss(self, side: int, error: ArrayLike, detuning: ArrayLike, moves: Array | None = None) -> Array:
        """1 - p for the side -1, and p for the side 1."""
        return np.sum(np.square(self._parts(self.product(error, detuning, moves), side)), axis=0)

    def slopes(self, side: int, error: Array, detuning: Array, moves: Array) -> Array:
        """Half the derivative of the miss by each phase."""
        total = self.product(error, detuning, moves)
        parts = self._parts(total, side)
        before = np.ones_like(total[0]), np.zeros_like(total[0])
        rows = []
        for k in range(len(self.areas)):
            a, b = self._pulse(k, error, detuning, moves)
            change = after((np.zeros_like(a), 1j * b), before)
            before = after((a, b), before)
            derivative = after(after(total, inverse(before)), change)
            rows.append(np.sum(np.multiply(parts, self._parts(derivative, side)), axis=0))
        return np.array(rows)


def sample_errors(vary: str, ranges: list[tuple[float, float]], count: int) -> tuple[Array, Array]:
    """About so many amplitude errors and detunings, with the ends of the ranges among them."""
    if vary == "both":
        errors, detunings = np.meshgrid(*(np.linspace(*ends, int(count**0.5) | 1) for ends in ranges))
        return errors.ravel(), detunings.ravel()
    x = np.concatenate([np.linspace(*ends, (count // len(ranges)) | 3) for ends in ranges])
    return (x, 0 * x) if vary == "amplitude" else (0 * x, x)
