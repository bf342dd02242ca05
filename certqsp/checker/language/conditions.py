"""What a claim asks of a polynomial, point by point."""

from typing import NamedTuple

from gmpy2 import mpq

from certqsp.checker.core.fields import Interval


class Side(NamedTuple):
    """The condition sign (p - bound) >= 0."""

    bound: mpq
    sign: int


def bounded_sides(bounds: Interval) -> dict[str, Side]:
    """By the key that has the evidence for each."""
    sides = {}
    if bounds.low is not None:
        sides["min"] = Side(bounds.low, 1)
    if bounds.high is not None:
        sides["max"] = Side(bounds.high, -1)
    return sides


class Conditions(NamedTuple):
    """On each region the polynomial's values must lie in an interval."""

    regions: list[tuple[Interval, Interval]]
    pinned: tuple[tuple[mpq, mpq], ...] = ()
    """The points that allow one value only, with that value."""
    strict: bool = False
    """Whether a bound may be met only at a pinned point."""

    def allowed(self, x: mpq) -> Interval:
        bounds = [values for region, values in self.regions if region.holds(x)]
        low = max((low for low, _ in bounds if low is not None), default=None)
        return Interval(low, min((high for _, high in bounds if high is not None), default=None))


def of_range(on: list[Interval], bounds: Interval) -> Conditions:
    return Conditions([(interval, bounds) for interval in on])
