"""A refutation's witness, and the magnified view in which its violation shows."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from certqsp.checker.core.fields import REAL_LINE, Interval
from certqsp.render.plot.sampling import MAX_BITS, Function, Trace, as_floats, evaluate, log2
from certqsp.render.plot.scene import Axis, Mark, Panel, Shading, figure

# Choices of layout, which nothing rests on.
HEIGHT = 3  # violations, on each side of the bound
HALF_SAMPLES = 100
COARSE_HALF_SAMPLES = 40
COARSE_FROM = 5000  # the degree
OWN_ORIGIN = 50  # a witness this many widths from 0 becomes the origin
MAX_HALVINGS = 2**21  # of the width, in one step of its search


class Ruler(NamedTuple):
    """A function with the bounds that a claim puts on it."""

    f: Function
    bits: int
    degree: int
    regions: list[tuple[Interval, Interval]]
    name: str
    variable: str = "x"
    domain: Interval = REAL_LINE


class Breach(NamedTuple):
    x: mpq
    level: mpq
    """The bound that is passed."""
    excess: mpq
    """The value less that bound; 0 where a strict bound is only met."""


def worst(gauge: Ruler, points: list[mpq]) -> Breach | None:
    """The greatest violation at one of the points. Before one is taken for 0, it gets all the precision affordable."""
    found = _worst(gauge, points, gauge.bits)
    if found and not found.excess:
        return _worst(gauge, points, gauge.bits + MAX_BITS // max(gauge.degree, 16))
    return found


def _worst(gauge: Ruler, points: list[mpq], bits: int) -> Breach | None:
    found = []
    for x in points:
        for bounds in (bounds for region, bounds in gauge.regions if region.holds(x)):
            for level, sign in zip(bounds, (-1, 1)):
                if level is None:
                    continue
                excess = evaluate(gauge.f, [x], bits, level=level)[0]
                if excess is not None:
                    found.append((sign * excess, Breach(x, level, excess)))
    return max(found, key=lambda entry: entry[0])[1] if found else None


def magnified(gauge: Ruler, violation: Breach, widest: mpq) -> Panel:
    """The function less its bound, within `widest` of the witness, on the scale of the violation."""
    x, level, excess = violation

    def values(offsets: list[mpq], unit: mpq | None) -> list[mpq | None]:
        inside = [x + d if gauge.domain.holds(x + d) else x for d in offsets]
        return evaluate(gauge.f, inside, gauge.bits, unit, level)

    def moves(width: mpq) -> bool:
        near = values([-width, -width * 5 / 8, width * 5 / 8, width], abs(excess))
        return any(y is not None and abs(y - excess) > HEIGHT * abs(excess) for y in near)

    if excess:
        width = _least_width(moves, widest)
        reach = HEIGHT * abs(excess)
    else:
        width = widest / (4 * gauge.degree + 4)  # about one ripple
        reach = max((abs(y) for y in values([-width, width], None) if y), default=mpq(1))
    half = HALF_SAMPLES if gauge.degree < COARSE_FROM else COARSE_HALF_SAMPLES
    offsets = [d for k in range(-half, half + 1) if gauge.domain.holds(x + (d := width * k / half))]
    if OWN_ORIGIN * width > abs(x):
        across = Axis.showing(gauge.variable, x - width, x + width)
    else:
        across = Axis.about(gauge.variable, x, width, "x₀")
    up = Axis.about(gauge.name, level, reach, "bound")
    curve = Trace(np.array([across.at(x + d) for d in offsets]), as_floats(values(offsets, reach), up.unit))
    regions = [Shading(across.span(region), up.span(bounds)) for region, bounds in gauge.regions]
    touching = [bounds for region, bounds in gauge.regions if region.holds(x)]
    is_pinned = level in (bounds.low for bounds in touching) and level in (bounds.high for bounds in touching)
    x_limits = across.at(x - width), across.at(x + width)
    y_limits = up.at(level - reach), up.at(level + reach)
    mark = Mark(across.at(x), up.at(level + excess), "")
    pinned = [(mark.x, 0.0)] if is_pinned else []
    title = _title(excess, "the dot" if is_pinned else "the bound")
    return Panel(title, across, up, x_limits, y_limits, [curve], regions=regions, pinned=pinned, witness=mark)


def _title(excess: mpq, bound: str) -> str:
    if not excess:
        return f"At the witness: {bound} is met"
    side = "above" if excess > 0 else "below"
    return f"At the witness: {figure(abs(excess), '')} {side} {bound}"


def _least_width(moves: Callable[[mpq], bool], widest: mpq) -> mpq:
    """A power of two over which the function moves, and over half of which it does not; or `widest`."""
    high = log2(widest)
    step = 1
    while step < MAX_HALVINGS and moves(mpq(2) ** (high - step)):
        high -= step
        step *= 2
    low = high - step
    while high - low > 1:
        middle = (low + high) // 2
        if moves(mpq(2) ** middle):
            high = middle
        else:
            low = middle
    return min(mpq(2) ** high, widest)
