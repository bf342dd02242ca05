"""Where the variable runs: over some intervals, the unit circle, or the whole complex plane."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from enum import Enum
from math import inf
from typing import Any, NamedTuple

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Interval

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


Domain = Sequence[Interval] | Region
Point = mpq | CirclePoint


def intervals_of(domain: Domain) -> list[Interval]:
    if isinstance(domain, Region):
        raise InvalidProofError("claim.on: expected a list")
    return list(domain)


def contains(domain: Domain, x: Point) -> bool:
    if isinstance(x, CirclePoint):
        return isinstance(domain, Region) and x.re * x.re + x.im * x.im == 1
    if isinstance(domain, Region):
        return domain is Region.PLANE
    return any(interval.holds(x) for interval in domain)


def are_covering(domains: Iterable[Domain], inner: Domain) -> bool:
    """Whether their union holds the other domain."""
    intervals: list[Interval] = []
    for domain in domains:
        if domain is Region.PLANE or domain is inner:
            return True
        if not isinstance(domain, Region):
            intervals += domain
    if isinstance(inner, Region):
        return False
    starts, stops = _runs(intervals)
    for low, high in map(_ends, inner):
        run = bisect_right(starts, low) - 1
        if run < 0 or not low <= high <= stops[run]:
            return False
    return True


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
