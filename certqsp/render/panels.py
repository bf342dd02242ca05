"""From the claims of a confirmed proof to the panels of its picture."""

import math

import numpy as np
from flint import arb
from gmpy2 import mpq

from certqsp.checker.enclosures.balls import ball
from certqsp.checker.fields import Interval
from certqsp.checker.polynomial import Chebyshev, Polynomial
from certqsp.checker.targets import Target, read_target
from certqsp.errors import InputError
from certqsp.render import sampling
from certqsp.render.insets import Gauge, magnified, worst
from certqsp.render.outline import Part
from certqsp.render.sampling import HUGE, Trace, evaluate, in_balls, nodes, sample, starting_bits
from certqsp.render.scenes import Axis, Mark, Panel, Region, figure
from certqsp.render.subjects import Drawn, difference, drawn, pieces

Regions = list[tuple[Interval, Interval]]
Stretch = tuple[mpq, mpq]

ZERO, ONE = mpq(0), mpq(1)
MARGIN = mpq(1, 4)
MAX_ERROR_PANELS = 2
NOTHING_TO_DRAW = {
    "approximation": "it is about every member of a class, not about one polynomial",
    "constructible": "it is about identities between four Laurent polynomials",
}


def panels(claims: list[Part]) -> list[Panel]:
    """The first polynomial against its bounds, then the error curves."""
    drawable = [part for part in claims if part.subject is not None]
    if not drawable:
        raise InputError(f"this proof has nothing to draw: {NOTHING_TO_DRAW[claims[0].kind]}")
    first = drawable[0]
    distances: list[Part] = []
    for part in drawable:
        is_new = all(part.subject is not seen.subject or part.get("target") != seen.get("target") for seen in distances)
        distances += [part] * (part.kind == "distance" and is_new and len(distances) < MAX_ERROR_PANELS)
    top = _circle(first) if first.get("class") == "circle" else _overview(first, drawn(first))
    for part in distances[:1] if first.get("class") != "circle" else ():
        if part.subject is first.subject and part.get("derivative") == first.get("derivative"):
            top.targets = _target_traces(part, top)
            top.y_limits = top.y_limits if top.regions else _y_limits(top.curves + top.targets, [])
    errors = [_error(part, drawn(part)) for part in distances]
    for panel in errors:
        if top.pinned and panel.x[1:] == top.x[1:] and top.x_limits[0] < panel.x_limits[0] < panel.x_limits[1] < 1.25:
            panel.x_limits = top.x_limits
    return [top, *errors]


def _stretches(on: list[Interval], points: list[mpq]) -> list[Stretch]:
    """The intervals, with infinite ends cut where the finite ones and a near witness are in view."""
    ends = [end for interval in on for end in interval if end is not None] or [-ONE, ONE]
    reach = max(max(ends) - min(ends), abs(ends[0]), ONE)
    ends += [x for x in points if abs(x - ends[0]) < 20 * reach]
    low, high = min(ends) - reach, max(ends) + reach
    return [(low if a is None else a, high if b is None else b) for a, b in on]


def _points(part: Part) -> list[mpq]:
    """Where a refutation's evidence looks."""
    evidence = part.evidence
    if part.holds:
        return []
    if "interval" in evidence:
        return [sum(evidence["interval"].rationals(2)) / 2]
    if "points" in evidence:
        return evidence["points"].rationals(10**6)
    return [evidence["x"].rational()] if "x" in evidence else []


def _bounds(part: Part, p: Polynomial) -> tuple[Regions, str, str]:
    """The regions of a claim, the words for them, and a title."""
    name, degree = part.get("class"), f"Degree {max(p.degree, 0)}"
    if part.kind == "membership" and part.conditions:
        return part.conditions.regions, f"allowed in {name}", f"{degree}: {_verdict(part, f'in {name}')}"
    if part.conditions:
        return part.conditions.regions, "allowed", f"{degree}: {_verdict(part, 'within the bounds')}"
    if name in ("bounded", "circle"):
        lower, upper = (part.claim["maximum"][end].rational() for end in ("lower", "upper"))
        top = ONE if part.kind == "membership" else upper
        regions = [(Interval(-ONE, ONE), Interval(-top, top))]
        if part.kind == "maximum":
            return regions, "proved bound", f"{degree}: max |p| {figure(upper, '=' if lower == upper else '≤')}"
        return regions, "allowed: |p| ≤ 1", f"{degree}: {_verdict(part, 'bounded by 1')}"
    if part.kind == "extremes":
        ends = (part.claim["minimum"]["lower"], part.claim["maximum"]["upper"])
        bounds = Interval(*(None if "inf" in end.value else end.rational() for end in ends))
        return [(on, bounds) for on in part.claim["on"].intervals()], "proved range", f"{degree}: the range of p"
    return [], "", f"{degree}: " + ("p and its target" if part.kind == "distance" else "the polynomial")


def _verdict(part: Part, words: str) -> str:
    if part.get("for") == "every":
        ends = ", given p(0) and p(1)," * (part.kind == "membership")
        return f"every p within the radii{ends} is {words}"
    if part.holds:
        return f"proved {words}" + ", under assumptions" * bool(part.get("assuming"))
    return f"nothing within the radii is {words}" if "for" in part.claim else f"not {words}"


def _overview(part: Part, subject: Drawn) -> Panel:
    p, points = subject.p, _points(part)
    regions, words, title = _bounds(part, p)
    is_class = part.kind == "membership" and part.conditions is not None
    if is_class:
        near = [x for x in points if -2 < x < 3]
        low, high = min([ZERO, *near]) - MARGIN, max([ONE, *near]) + MARGIN
        stretches = [(low, ZERO), (ZERO, ONE), (ONE, high)]
        up, limits = Axis(subject.name), (-0.3, 1.3)
    else:
        span = Interval(*map(mpq, p.span if isinstance(p, Chebyshev) else (0, 1)))
        on = part.claim["on"].intervals() if "on" in part.claim else [region for region, _ in regions] or [span]
        stretches = _stretches(on, points)
        up = _value_axis(subject, stretches, regions)
    across, x_limits = _across(subject, stretches, 0 if is_class else 0.03)
    shifted, curves = p - up.origin, []
    for a, b in stretches:
        if subject.domain.holds(a) and subject.domain.holds(b):
            is_outside = is_class and (a, b) != (0, 1)
            curves.append(_placed(sample(shifted, a, b, up.unit, count=201 if is_outside else None), across, a, b))
    placed = [Region(across.span(on), up.span(bounds)) for on, bounds in regions]
    panel = Panel(title, across, up, x_limits, limits if is_class else _y_limits(curves, placed), curves)
    panel.curve_label, panel.regions, panel.region_label = subject.label, placed, words
    panel.pinned = [(float(x), float(y)) for x, y in part.conditions.pinned] if part.conditions else []
    for curve in curves if up.exponent == across.exponent == 0 and not across.origin else ():
        if (spread := subject.spread(curve.x)) is not None:
            panel.spreads.append(Trace(curve.x, spread))
    if regions:
        gauge = Gauge(in_balls(p), starting_bits(p), p.degree, regions, subject.name, domain=subject.domain)
        _mark(panel, gauge, points, is_met="interval" in part.evidence)
    if is_class and panel.witness and abs(y := panel.witness.y) < 4:
        panel.y_limits = min(limits[0], y - 0.2), max(limits[1], y + 0.2)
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
    return Axis.showing(subject.name, min(levels), max(levels))


def _placed(trace: Trace, across: Axis, a: mpq, b: mpq) -> Trace:
    return Trace(across.at(a) + (across.at(b) - across.at(a)) * trace.x, trace.y)


def _y_limits(curves: list[Trace], regions: list[Region]) -> tuple[float, float]:
    """The curves and their bounds; but two bounds keep at least a third of the height."""
    levels = [level for region in regions[:1] for level in region.y if abs(level) < HUGE]
    values = np.concatenate([levels, *(curve.y for curve in curves)])
    values = values[np.isfinite(values)] if np.isfinite(values).any() else np.zeros(1)
    low, high = float(values.min()), float(values.max())
    if len(levels) == 2 and (gap := levels[1] - levels[0]) > 0:
        low, high = max(low, levels[0] - gap), min(high, levels[1] + gap)
    room = (high - low) * 0.12 if high - low > abs(high) * 1e-9 else abs(high) / 2 or 1.0
    return low - room, high + room


def _mark(panel: Panel, gauge: Gauge, points: list[mpq], is_met: bool = False) -> None:
    """Mark the worst of the points, and magnify it."""
    if violation := worst(gauge, points):
        x, level, excess = violation = violation._replace(excess=ZERO) if is_met else violation
        label = f"witness x₀ {figure(x, '≈' if is_met else '=')}"
        panel.witness = Mark(panel.x.at(x), panel.y.at(level + excess), label)
        low, high = panel.x_limits
        widest = mpq(high - low) * panel.x.unit / 4 if low <= panel.witness.x <= high else abs(x) * 3 / 4 or ONE
        panel.inset = magnified(gauge, violation, widest)


def _circle(part: Part) -> Panel:
    assert part.subject is not None
    real, imaginary = (half.to_powers() for half in part.subject.parts)
    longer = max(real, imaginary, key=lambda half: half.degree)
    regions, words, title = _bounds(part, longer)
    bound, upper = Interval(None, regions[0][1].high), part.claim["maximum"]["upper"].rational()
    top = max(upper, bound.high or ZERO)
    across, up = Axis("θ/π"), Axis.about("|p(z)| at z = exp(iθ)", ZERO, top)
    curves = [sampling.sample_modulus(real, imaginary, up.unit)]
    limits = (0.0, 1.12 * up.at(top) or 1.0)
    panel = Panel(title, across, up, (-1, 1), limits, curves, "|p|", [Region((-HUGE, HUGE), up.span(bound))], words)
    if not part.holds:
        re, im = (part.evidence[key].rational() for key in ("re", "im"))
        f, bits = sampling.modulus(real, imaginary, (re, im)), max(map(starting_bits, (real, imaginary)))
        gauge = Gauge(f, bits, longer.degree, [(Interval(None, None), bound)], "|p|", "θ − θ₀")
        if violation := worst(gauge, [ZERO]):
            angle = math.atan2(float(im), float(re)) / math.pi
            panel.witness = Mark(angle, up.at(violation.level + violation.excess), f"witness θ₀ ≈ {angle:.6g} π")
            panel.inset = magnified(gauge, violation, ONE)
    return panel


def _target_traces(part: Part, top: Panel) -> list[Trace]:
    target, traces = read_target(part.claim["target"]), []
    for stretch in _stretches(part.claim["on"].intervals(), _points(part)):
        for a, b, q, tree in pieces(target, *stretch):
            count = sum(len(curve.x) for curve in top.curves) if tree is not None else 2 if q.degree < 2 else None
            x, y = _placed(sample(top.y.origin - q, a, b, top.y.unit, tree, count), top.x, a, b)
            traces.append(Trace(x, -y))
    return traces


def _error(part: Part, subject: Drawn) -> Panel:
    p, points, on = subject.p, _points(part), part.claim["on"].intervals()
    target, upper = read_target(part.claim["target"]), part.claim["upper"].rational()
    stretches, name = _stretches(on, points), f"{subject.name} − f(x)"
    regions = [(interval, Interval(-upper, upper)) for interval in on]
    gauges = {x: _error_gauge(subject, target, x, regions) for x in points}
    violations = [found for x, gauge in gauges.items() if (found := worst(gauge, [x]))]
    violation = max(violations, key=lambda found: abs(found.level + found.excess), default=None)
    reach = max(upper, abs(violation.level + violation.excess) if violation else ZERO)
    (across, x_limits), up = _across(subject, stretches, 0.03), Axis.about(name, ZERO, reach)
    curves = []
    for stretch in stretches:
        split = pieces(target, *stretch)
        count = None if len(split) <= 8 else max(9, sampling.PER_DEGREE * max(p.degree, 100) // len(split))
        traces = [_placed(sample(difference(p, q), a, b, up.unit, f, count), across, a, b) for a, b, q, f in split]
        curves += [Trace(*map(np.concatenate, zip(*traces)))] if traces else []
    placed = [Region(across.span(interval), up.span(bounds)) for interval, bounds in regions]
    limits = _y_limits(curves, placed if part.holds else [])
    limits = min(limits[0], -1.24 * up.at(upper)), max(limits[1], 1.24 * up.at(upper))
    title = f"Proved: |p − f| {figure(upper, '≤')}" if part.holds else f"The error is not within {figure(upper, '')}"
    label = "error" if subject.variable == "x" else "error of the phases"
    words = "proved bound" if part.holds else "claimed bound"
    panel = Panel(title, across, up, x_limits, limits, curves, label, placed, words)
    if violation:
        _mark(panel, gauges[violation.x], [violation.x])
    return panel


def _error_gauge(subject: Drawn, target: Target, x: mpq, regions: Regions) -> Gauge:
    """p - f, on the pieces of the target that meet at x."""
    reach = abs(x) + 10**6
    near = [piece for piece in pieces(target, x - reach, x + reach) if piece.a <= x <= piece.b]
    errors = [difference(subject.p, piece.polynomial) for piece in near]
    sides = [in_balls(g, piece.formula) for g, piece in zip(errors, near)]
    (low, high), a, b = subject.domain, near[0].a, near[-1].b
    domain = Interval(a if low is None else max(a, low), b if high is None else min(b, high))

    def error(at: arb) -> arb:
        return sides[-1 if at > ball(x) else 0](at)

    bits, name = max(map(starting_bits, errors)), f"{subject.name} − f(x)"
    return Gauge(error, bits, errors[0].degree, regions, name, domain=domain)
