"""Closed intervals, half-lines and the whole line."""

from typing import NamedTuple

from flint import fmpq, fmpq_poly

from certqsp.algebra.rationals import exact_text


class Stretch(NamedTuple):
    """None stands for an infinite end."""

    low: fmpq | None
    high: fmpq | None

    def holds(self, x: fmpq) -> bool:
        return (self.low is None or self.low <= x) and (self.high is None or x <= self.high)

    @property
    def finite_ends(self) -> list[fmpq]:
        return [end for end in self if end is not None]

    @property
    def is_bounded(self) -> bool:
        return None not in self

    def covers(self, other: "Stretch") -> bool:
        """Whether the other is bounded, and lies within this one."""
        return other.is_bounded and all(map(self.holds, other.finite_ends))

    @property
    def is_point(self) -> bool:
        return self.low is not None and self.low == self.high

    def frame(self) -> fmpq_poly:
        """x as a function of the y that runs over [-1, 1], over [-1, inf) or over the whole line."""
        low, high = self
        if low is not None and high is not None:
            return fmpq_poly([low + high, high - low]) / 2
        if high is not None:
            return fmpq_poly([2 * high - 1, -1]) / 2
        return fmpq_poly([2 * (low or 0) + 1, 1]) / 2

    def texts(self) -> list[str]:
        low, high = self
        return ["-inf" if low is None else exact_text(low), "inf" if high is None else exact_text(high)]


REAL_LINE = Stretch(None, None)
UNIT = Stretch(fmpq(0), fmpq(1))
SEGMENT = Stretch(fmpq(-1), fmpq(1))
