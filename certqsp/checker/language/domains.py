"""Where the variable runs: over some intervals, the unit circle, the whole complex plane, or a rectangle of errors."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from enum import Enum
from math import inf
from typing import Any, NamedTuple

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Interval
from certqsp.checker.records import Record

ZERO = mpq(0)
ONE = mpq(1)
PI_ABOVE = mpq(355, 113)
UNIT = Interval(ZERO, ONE)
SEGMENT = Interval(-ONE, ONE)


class Region(Enum):
    CIRCLE = "the unit circle"
    PLANE = "the complex plane"


class CirclePoint(NamedTuple):
    re: mpq
    im: mpq


class Errors(Record):
    """A point for a table of pulses that has both errors at once."""

    amplitude: mpq
    detuning: mpq


class Rectangle(Record):
    amplitude: Interval
    detuning: Interval


Domain = Sequence[Interval] | Region | Rectangle
Point = mpq | CirclePoint


def intervals_of(domain: Domain) -> list[Interval]:
    if isinstance(domain, Region | Rectangle):
        raise InvalidProofError("claim.on: expected a list")
    return list(domain)


def real_point(x: Point | Errors | None) -> mpq:
    if not isinstance(x, mpq):
        raise InvalidProofError("kernel: expected a real point")
    return x


def contains(domain: Domain, x: Point | Errors) -> bool:
    if isinstance(domain, Rectangle):
        return isinstance(x, Errors) and domain.amplitude.holds(x.amplitude) and domain.detuning.holds(x.detuning)
    if isinstance(x, Errors):
        return False
    if isinstance(x, CirclePoint):
        return isinstance(domain, Region) and x.re * x.re + x.im * x.im == 1
    if isinstance(domain, Region):
        return domain is Region.PLANE
    return any(interval.holds(x) for interval in domain)


def are_covering(domains: Iterable[Domain], inner: Domain) -> bool:
    """Whether their union holds the other domain."""
    if isinstance(inner, Rectangle):
        return any(isinstance(outer, Rectangle) and _is_inside(inner, outer) for outer in domains)
    intervals: list[Interval] = []
    for domain in domains:
        if domain is Region.PLANE or domain is inner:
            return True
        if not isinstance(domain, Region | Rectangle):
            intervals += domain
    if isinstance(inner, Region):
        return False
    starts, stops = _runs(intervals)
    for low, high in map(_ends, inner):
        run = bisect_right(starts, low) - 1
        if run < 0 or not low <= high <= stops[run]:
            return False
    return True


def _is_inside(inner: Rectangle, outer: Rectangle) -> bool:
    return are_covering([[outer.amplitude]], [inner.amplitude]) and are_covering([[outer.detuning]], [inner.detuning])


def _ends(interval: Interval) -> tuple[Any, Any]:
    return -inf if interval.low is None else interval.low, inf if interval.high is None else interval.high


def _runs(intervals: list[Interval]) -> tuple[list[Any], list[Any]]:
    """Where each connected part of the union starts, and where it stops."""
    starts: list[Any] = []
    stops: list[Any] = []
    for low, high in sorted(map(_ends, intervals)):
        if stops and low <= stops[-1]:
            stops[-1] = max(stops[-1], high)
        else:
            starts.append(low)
            stops.append(high)
    return starts, stops
