"""A refutation's witness, and the magnified view in which its violation shows."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from certqsp.checker.fields import REAL_LINE, Interval
from certqsp.render.sampling import MAX_BITS, Function, Trace, as_floats, evaluate, log2
from certqsp.render.scenes import Axis, Mark, Panel, Region, figure


class Gauge(NamedTuple):
    """A function with the bounds that a claim puts on it."""

    f: Function
    bits: int
    degree: int
    regions: list[tuple[Interval, Interval]]
    name: str
    variable: str = "x"
    domain: Interval = REAL_LINE


class Violation(NamedTuple):
    x: mpq
    level: mpq
    """The bound that is passed."""
    excess: mpq
    """The value less that bound; 0 where a strict bound is only met."""


def worst(gauge: Gauge, points: list[mpq]) -> Violation | None:
    """The greatest violation at one of the points. Before one is taken for 0, it gets all the precision affordable."""
    found = _worst(gauge, points, gauge.bits)
    if found and not found.excess:
        return _worst(gauge, points, gauge.bits + MAX_BITS // max(gauge.degree, 16))
    return found


def _worst(gauge: Gauge, points: list[mpq], bits: int) -> Violation | None:
    found = []
    for x in points:
        for bounds in (bounds for region, bounds in gauge.regions if region.holds(x)):
            for level, sign in zip(bounds, (-1, 1)):
                excess = None if level is None else evaluate(gauge.f, [x], bits, level=level)[0]
                if excess is not None:
                    found.append((sign * excess, Violation(x, level, excess)))
    return max(found, key=lambda entry: entry[0])[1] if found else None


def magnified(gauge: Gauge, violation: Violation, widest: mpq) -> Panel:
    """The function less its bound, within `widest` of the witness, on the scale of the violation."""
    x, level, excess = violation

    def values(offsets: list[mpq], unit: mpq | None) -> list[mpq | None]:
        inside = [x + d if gauge.domain.holds(x + d) else x for d in offsets]
        return evaluate(gauge.f, inside, gauge.bits, unit, level)

    def moves(width: mpq) -> bool:
        near = values([-width, -width * 5 / 8, width * 5 / 8, width], abs(excess))
        return any(y is not None and abs(y - excess) > 3 * abs(excess) for y in near)

    if excess:
        width, reach = _least_width(moves, widest), 3 * abs(excess)
    else:
        width = widest / (4 * gauge.degree + 4)
        reach = max(abs(y or 0) for y in values([-width, width], None)) or mpq(1)
    half = 100 if gauge.degree < 5000 else 40
    offsets = [d for k in range(-half, half + 1) if gauge.domain.holds(x + (d := width * k / half))]
    across = Axis.about(gauge.variable, x, width, "x₀")
    across = Axis.showing(gauge.variable, x - width, x + width) if width > abs(x) / 50 else across
    up = Axis.about(gauge.name, level, reach, "bound")
    curve = Trace(np.array([across.at(x + d) for d in offsets]), as_floats(values(offsets, reach), up.unit))
    regions = [Region(across.span(region), up.span(bounds)) for region, bounds in gauge.regions]
    side = "above" if excess > 0 else "below"
    title = (
        f"At the witness: {figure(abs(excess), '')} {side} the bound" if excess else "At the witness: the bound is met"
    )
    touching = [bounds for region, bounds in gauge.regions if region.holds(x)]
    is_pinned = level in (bounds.low for bounds in touching) and level in (bounds.high for bounds in touching)
    title = title.replace("the bound", "the dot") if is_pinned else title
    limits = (across.at(x - width), across.at(x + width)), (up.at(level - reach), up.at(level + reach))
    mark = Mark(across.at(x), up.at(level + excess), "")
    return Panel(title, across, up, *limits, [curve], regions=regions, pinned=[(mark.x, 0.0)] * is_pinned, witness=mark)


def _least_width(moves: Callable[[mpq], bool], widest: mpq) -> mpq:
    """A power of two over which the function moves, and over half of which it does not; or `widest`."""
    high, step = log2(widest), 1
    while step < 2**21 and moves(mpq(2) ** (high - step)):
        high, step = high - step, 2 * step
    low = high - step
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if moves(mpq(2) ** middle) else (middle, high)
    return min(mpq(2) ** high, widest)
