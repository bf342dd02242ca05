"""What a table of pulses is wanted for, and which pulses it may have. Angles are in degrees."""

from typing import NamedTuple

import numpy as np
from flint import fmpq

from certqsp.algebra.rationals import from_float, round_to
from certqsp.checker.records import Record
from certqsp.model.claims import TablesClaim
from certqsp.model.pulse_tables import Gate

POINT_PLACES = 5  # decimal ones, as a share of the width of a range


class ErrorRange(NamedTuple):
    low: fmpq
    high: fmpq

    def points(self, count: int) -> list[fmpq]:
        """Short numbers near Chebyshev's points, with both ends."""
        shares = (1 - np.cos(np.linspace(0, np.pi, count))) / 2
        rounded = (round_to(from_float(share), fmpq(1, 10**POINT_PLACES)) for share in shares)
        return sorted({self.low + (self.high - self.low) * share for share in rounded})


NO_ERROR = ErrorRange(fmpq(0), fmpq(0))


class PlainRotation(NamedTuple):
    """About an axis in the xy plane."""

    angle: fmpq
    axis: fmpq

    @property
    def is_half_turn(self) -> bool:
        return ((self.angle - 180) / 360).q == 1


class GateProblem(Record):
    gate: Gate | None
    """None for an inversion."""
    column: tuple[complex, complex] | None
    """The gate's first, with the determinant 1."""
    rotation: PlainRotation | None
    """The same gate, if it is such a rotation."""
    area: fmpq
    starts_plain: bool
    """Whether the first pulse is the rotation itself, whatever the area of the others."""
    amplitude: ErrorRange
    detuning: ErrorRange = NO_ERROR
    suppress: fmpq | None = None

    @property
    def is_convex(self) -> bool:
        return self.detuning == NO_ERROR and (self.gate is None or self.rotation is not None)

    @property
    def has_resonance(self) -> bool:
        return self.detuning.low <= 0 <= self.detuning.high

    @property
    def stalls(self) -> bool:
        """Half turns undo only a part of what a detuning does to the plain rotation, however many they are."""
        return self.starts_plain and self.detuning != NO_ERROR

    @property
    def first(self) -> list[PlainRotation]:
        """The pulses whose phases are not free."""
        return [self.rotation] if self.rotation is not None and self.starts_plain else []

    @property
    def bands(self) -> list[tuple[ErrorRange, bool]]:
        """The ranges of the amplitude error, each with whether the qubit is to be left alone there."""
        quiet = [] if self.suppress is None else [(ErrorRange(fmpq(-1), self.suppress - 1), True)]
        return [(self.amplitude, False), *quiet]

    def counts(self, length: int) -> list[int]:
        """The numbers of free pulses to try. A shorter table is one of these, with pairs that cancel."""
        return [size - len(self.first) for size in (length, length - 1) if size > 0]

    def claim(self, length: int, infidelity: fmpq) -> TablesClaim:
        return TablesClaim(
            self.rotation, self.area, length, self.starts_plain, self.amplitude, self.suppress, infidelity
        )

    def areas(self, length: int) -> list[fmpq]:
        return [pulse.angle for pulse in self.first] + [self.area] * (length - len(self.first))
