"""From the claims of a confirmed proof to the panels of its picture."""

import re

import numpy as np
from flint import arb
from gmpy2 import mpq

from certqsp.checker.core.fields import Interval
from certqsp.checker.core.polynomial import Chebyshev
from certqsp.checker.enclosures.balls import ball, value
from certqsp.checker.language.domains import ONE, ZERO, intervals_of
from certqsp.checker.language.facts import (
    Distance,
    Membership,
    RootBetween,
)
from certqsp.checker.language.terms import ExactPolynomial, GqspEntry
from certqsp.checker.meaning.definitions import definition
from certqsp.render.outline import Section
from certqsp.render.plot import sampling
from certqsp.render.plot.circle import modulus_panel
from certqsp.render.plot.complex_line import can_be_lifted, distance_panel, is_complex
from certqsp.render.plot.curves import Drawn, bound_words, difference, drawn, error_label, pieces, title
from certqsp.render.plot.insets import Ruler, magnified, worst
from certqsp.render.plot.sampling import HUGE, Trace, evaluate, in_balls, nodes, sample, starting_bits
from certqsp.render.plot.scene import Axis, Mark, Panel, Shading, figure
from certqsp.render.plot.tables import is_about_table, table_panels
from certqsp.render.plot.weights import factor_at, factors, sample_times, scaled_target
from certqsp.report.judgements import bounds_of, values_of

Regions = list[tuple[Interval, Interval]]
Stretch = tuple[mpq, mpq]

MAX_ERROR_PANELS = 2

# Choices of layout, which nothing rests on.
MARGIN = mpq(1, 4)  # shown on each side of [0, 1]
CLASS_VIEW = (-0.3, 1.3)  # the values shown for a class of probabilities
NEAR_WITNESS = Interval(mpq(-2), mpq(3))  # a witness here widens that view
TALLEST_WITNESS = 4  # a witness whose value is smaller makes it taller
FAR_WITNESS = 20  # widths of a view, beyond which a witness is left out of it
PADDING = 0.03  # of the width
HEADROOM = 0.12  # of the height
OUTSIDE_SAMPLES = 201
FEW_PIECES = 8  # of a target, each of which gets all the samples


def panels(parts: list[Section]) -> list[Panel]:
    """The first polynomial against its bounds, then the error curves."""
    first = next((part for part in parts if part.subject is not None), parts[0])
    if is_about_table(first):
        return table_panels(first, parts)
    distances = _distances(parts)
    on_circle = [part for part in parts if isinstance(part.core, Distance) and part.is_on_circle]
    around = [modulus_panel(part) for part in on_circle[:MAX_ERROR_PANELS]]
    if on_circle and first is on_circle[0]:
        return around
    if distances and first is distances[0][0] and is_complex(distances[0][1]):
        return [distance_panel(*distances[0])]
    has_imaginary = isinstance(first.subject, ExactPolynomial) and first.subject.imaginary is not None
    if has_imaginary or first.is_on_circle or isinstance(first.subject, GqspEntry):
        top = modulus_panel(first)
    else:
        top = _overview(first, drawn(first))
        for part, fact in [pair for pair in distances if not is_complex(pair[1])][:1]:
            if first.subject is not None and part.names[fact.subject] == part.names[first.subject]:
                top.targets = _target_traces(part, fact, top)
                top.target_label = f"target {'' if fact.scale == 1 else 's '}{part.names[fact.target]}"
                top.y_limits = top.y_limits if top.regions else _y_limits(top.curves + top.targets, [])
    errors = [
        distance_panel(part, fact) if is_complex(fact) else _error(part, fact, drawn(part)) for part, fact in distances
    ]
    for panel in errors:
        has_same_scale = (panel.x.origin, panel.x.exponent) == (top.x.origin, top.x.exponent)
        if (
            top.pinned
            and has_same_scale
            and top.x_limits[0] < panel.x_limits[0] < panel.x_limits[1] < 1 + float(MARGIN)
        ):
            panel.x_limits = top.x_limits
    return [top, *errors, *around]


def caption(parts: list[Section], shown: list[Panel]) -> list[str]:
    """The checker's definition of each name in the panels, and of each name in those definitions."""
    words = " ".join(f"{panel.title} {panel.curve_label} {panel.target_label}" for panel in shown)
    lines = []
    for part in reversed(parts):
        for item in reversed(part.introduced):
            if re.search(rf"\b{part.names[item]}\b", words):
                lines.append(f"{part.names[item]} is {definition(item, part.names)}")
                words += f" {lines[-1]}"
    return lines[::-1]


def _distances(parts: list[Section]) -> list[tuple[Section, Distance]]:
    """The first fact about each pair of a subject and a target. Angles go before the design that they realise."""
    by_pair: dict[tuple[str, str], tuple[Section, Distance]] = {}
    for part in parts:
        if isinstance(fact := part.core, Distance) and not part.is_on_circle:
            if is_complex(fact) and not can_be_lifted(fact):
                continue
            by_pair.setdefault((part.names[fact.subject], part.names[fact.target]), (part, fact))
    first = next(iter(by_pair), None)
    in_order = sorted(by_pair, key=lambda pair: first is not None and pair[0] != first[0])
    return [by_pair[pair] for pair in in_order[:MAX_ERROR_PANELS]]


def _stretches(on: list[Interval], points: list[mpq]) -> list[Stretch]:
    """The intervals, with infinite ends cut where the finite ones and a near witness are in view."""
    ends = [end for interval in on for end in interval if end is not None] or [-ONE, ONE]
    reach = max(max(ends) - min(ends), abs(ends[0]), ONE)
    ends += [x for x in points if abs(x - ends[0]) < FAR_WITNESS * reach]
    low, high = min(ends) - reach, max(ends) + reach
    return [(low if a is None else a, high if b is None else b) for a, b in on]


def _regions(part: Section) -> Regions:
    if isinstance(fact := part.core, Distance):
        return [(interval, Interval(-fact.upper, fact.upper)) for interval in intervals_of(fact.on)]
    return [(interval, values_of(bound)) for bound in bounds_of(part.core) for interval in intervals_of(bound.on)]


def _overview(part: Section, subject: Drawn) -> Panel:
    p = subject.p
    fact = part.core
    points = part.failing_points
    regions, heading, words = _regions(part), title(part), bound_words(part)
    on = [interval for interval, _ in regions]
    if isinstance(fact, Distance):  # its bounds are on the error, which has a panel of its own
        regions, heading = [], f"{subject.name} and its target {part.names[fact.target]}"
    is_class = isinstance(fact, Membership)
    if is_class:
        near = [x for x in points if NEAR_WITNESS.holds(x)]
        low, high = min([ZERO, *near]) - MARGIN, max([ONE, *near]) + MARGIN
        stretches = [(low, ZERO), (ZERO, ONE), (ONE, high)]
        up = Axis(f"{subject.name}(x)")
    else:
        span = Interval(*map(mpq, p.span if isinstance(p, Chebyshev) else (0, 1)))
        stretches = _stretches(on or [span], points)
        up = _value_axis(subject, stretches, regions)
    across, x_limits = _across(subject, stretches, 0 if is_class else PADDING)
    shifted = p - up.origin
    curves = []
    for a, b in stretches:
        if subject.domain.holds(a) and subject.domain.holds(b):
            is_outside = is_class and (a, b) != (0, 1)
            trace = sample(shifted, a, b, up.unit, count=OUTSIDE_SAMPLES if is_outside else None)
            curves.append(_placed(trace, across, a, b))
    placed = [Shading(across.span(on), up.span(bounds)) for on, bounds in regions]
    limits = CLASS_VIEW if is_class else _y_limits(curves, placed)
    panel = Panel(heading, across, up, x_limits, limits, curves, subject.label, placed, words if regions else "")
    panel.pinned = [(float(x), float(y)) for x, y in part.conditions.pinned] if part.conditions else []
    if up.exponent == across.exponent == 0 and not across.origin:
        panel.spreads = [Trace(x, spread) for x, _ in curves if (spread := subject.spread(x)) is not None]
    if regions:
        gauge = Ruler(in_balls(p), starting_bits(p), p.degree, regions, up.name, domain=subject.domain)
        _mark(panel, gauge, points, is_met=isinstance(fact, Membership) and isinstance(fact.reason, RootBetween))
    if is_class and panel.witness and abs(y := panel.witness.y) < TALLEST_WITNESS:
        panel.y_limits = min(limits[0], y - float(MARGIN)), max(limits[1], y + float(MARGIN))
    return panel


def _across(subject: Drawn, stretches: list[Stretch], padding: float) -> tuple[Axis, tuple[float, float]]:
    low, high = min(a for a, _ in stretches), max(b for _, b in stretches)
    axis = Axis.showing(subject.variable, low, high)
    room = (axis.at(high) - axis.at(low)) * padding if low < high else 1.0
    return axis, (axis.at(low) - room, axis.at(high) + room)


def _value_axis(subject: Drawn, stretches: list[Stretch], regions: Regions) -> Axis:
    levels = [level for _, bounds in regions[:1] for level in bounds if level is not None]
    if len(set(levels)) < 2:
        points = [a + (b - a) * mpq(t) for a, b in stretches[:50] for t in nodes(14)]
        base = levels[0] if levels else ZERO
        found = evaluate(in_balls(subject.p), points, starting_bits(subject.p), level=base)
        levels += [base + y for y in found if y is not None]
    return Axis.showing(f"{subject.name}(x)", min(levels), max(levels))


def _placed(trace: Trace, across: Axis, a: mpq, b: mpq) -> Trace:
    return Trace(across.at(a) + (across.at(b) - across.at(a)) * trace.x, trace.y)


def _y_limits(curves: list[Trace], regions: list[Shading]) -> tuple[float, float]:
    """The curves and their bounds; but two bounds keep at least a third of the height."""
    levels = [level for region in regions[:1] for level in region.y if abs(level) < HUGE]
    values = np.concatenate([levels, *(curve.y for curve in curves)])
    values = values[np.isfinite(values)] if np.isfinite(values).any() else np.zeros(1)
    low, high = float(values.min()), float(values.max())
    if len(levels) == 2 and (gap := levels[1] - levels[0]) > 0:
        low, high = max(low, levels[0] - gap), min(high, levels[1] + gap)
    room = (high - low) * HEADROOM if high - low > abs(high) * 1e-9 else abs(high) / 2 or 1.0
    return low - room, high + room


def _mark(panel: Panel, gauge: Ruler, points: list[mpq], is_met: bool = False) -> None:
    """Mark the worst of the points, and magnify it."""
    if violation := worst(gauge, points):
        if is_met:
            violation = violation._replace(excess=ZERO)
        x, level, excess = violation
        words = f"witness x₀ {figure(x, '≈' if is_met else '=')}"
        panel.witness = Mark(panel.x.at(x), panel.y.at(level + excess), words)
        low, high = panel.x_limits
        widest = mpq(high - low) * panel.x.unit / 4 if low <= panel.witness.x <= high else abs(x) * 3 / 4 or ONE
        panel.inset = magnified(gauge, violation, widest)


def _target_traces(part: Section, fact: Distance, top: Panel) -> list[Trace]:
    traces = []
    for stretch in _stretches(intervals_of(fact.on), part.failing_points):
        for a, b, q, tree in pieces(scaled_target(fact), *stretch):
            count = None
            if tree is not None:
                count = sum(len(curve.x) for curve in top.curves)
            elif q.degree <= 1:
                count = 2
            x, y = _placed(sample(top.y.origin - q, a, b, top.y.unit, tree, count), top.x, a, b)
            traces.append(Trace(x, -y))
    return traces


def _error(part: Section, fact: Distance, subject: Drawn) -> Panel:
    p = subject.p
    points = part.failing_points
    stretches = _stretches(intervals_of(fact.on), points)
    target = scaled_target(fact)
    name = error_label(fact, part, "(x)")
    regions = _regions(part)
    gauges = {x: _error_gauge(subject, fact, name, x, regions) for x in points}
    violations = [found for x, gauge in gauges.items() if (found := worst(gauge, [x]))]
    violation = max(violations, key=lambda found: abs(found.level + found.excess), default=None)
    reach = max(fact.upper, abs(violation.level + violation.excess) if violation else ZERO)
    across, x_limits = _across(subject, stretches, PADDING)
    up = Axis.about(name, ZERO, reach)
    curves = []
    for stretch, factor in zip(stretches, factors(fact)):
        split = pieces(target, *stretch)
        count = None
        if len(split) > FEW_PIECES:
            count = max(FEW_PIECES + 1, sampling.PER_DEGREE * max(p.degree, sampling.DOUBLES_FROM) // len(split))
        traces = [
            _placed(sample_times(factor, difference(p, q), a, b, up.unit, tree, count), across, a, b)
            for a, b, q, tree in split
        ]
        if traces:
            curves.append(Trace(*map(np.concatenate, zip(*traces))))
    if fact.holds and fact.upper == 0:  # the samples of an identity hold nothing but rounding
        curves = [Trace(xs, np.zeros_like(ys)) for xs, ys in curves]
    placed = [Shading(across.span(interval), up.span(bounds)) for interval, bounds in regions]
    low, high = _y_limits(curves, [] if part.is_refutation else placed)
    least_height = (1 + 2 * HEADROOM) * up.at(fact.upper)
    limits = min(low, -least_height), max(high, least_height)
    legend = error_label(fact, part)
    if subject.label != subject.name:
        legend += f", for {subject.label}"
    panel = Panel(title(part), across, up, x_limits, limits, curves, legend, placed, bound_words(part))
    if violation:
        _mark(panel, gauges[violation.x], [violation.x])
    return panel


def _error_gauge(subject: Drawn, fact: Distance, name: str, x: mpq, regions: Regions) -> Ruler:
    """The error with its sign, on the pieces of the target that meet at x."""
    target, factor = scaled_target(fact), factor_at(fact, x)
    reach = abs(x) + 10**6  # wider than any inset
    near = [piece for piece in pieces(target, x - reach, x + reach) if piece.a <= x <= piece.b]
    errors = [difference(subject.p, piece.polynomial) for piece in near]
    sides = [in_balls(g, piece.formula) for g, piece in zip(errors, near)]
    low, high = subject.domain
    a, b = near[0].a, near[-1].b
    domain = Interval(a if low is None else max(a, low), b if high is None else min(b, high))

    def error(at: arb) -> arb:
        side = sides[-1] if at > ball(x) else sides[0]
        return side(at) * value(factor, at, lenient=True)

    bits = max(map(starting_bits, errors))
    return Ruler(error, bits, errors[0].degree, regions, name, domain=domain)
