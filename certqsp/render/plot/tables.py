"""The panel of a table of pulses: its infidelity on a logarithmic scale, against one error or over both."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from certqsp.checker.core.fields import Interval
from certqsp.checker.language.domains import Errors, Rectangle, intervals_of
from certqsp.checker.language.facts import Extremes, Range
from certqsp.checker.language.terms import Profile
from certqsp.errors import present
from certqsp.prove.tables.doubles import Doubles
from certqsp.render.outline import Section
from certqsp.render.plot.sampling import Floats, Trace
from certqsp.render.plot.scene import Axis, Mark, Panel, Shading, Surface
from certqsp.report.angle_errors import UNIT_WORDS

PERCENT = 100
AXES = {"amplitude": Axis("amplitude error (%)"), "detuning": Axis("detuning (% of the Rabi frequency)")}
QUANTITIES = {-1: "1 − {}", 1: "{}"}

# Choices of layout, which nothing rests on.
MARGIN = 0.3  # of the width, on each side
POINT_MARGIN = 0.05  # about a range that is one point
DECADES_BELOW = 4  # the least level that is claimed
LEAST_SHOWN = 1e-28
SUPPRESSED = mpq(1, 2)  # a transition probability that stays below this is drawn itself, as a leak
MOST_PRODUCTS = 3 * 10**7
SAMPLES = 2001
SAMPLES_ACROSS = 241


class Limit(NamedTuple):
    """A claim that 1 - p (side -1) or p (side 1) is at most the level."""

    fact: Range | Extremes
    side: int
    level: float

    @property
    def holds(self) -> bool:
        return not isinstance(self.fact, Range) or self.fact.holds

    @property
    def is_at_point(self) -> bool:
        on = self.fact.on
        return not isinstance(on, Rectangle) and all(interval.low == interval.high for interval in intervals_of(on))


def is_about_table(part: Section) -> bool:
    return isinstance(part.subject, Profile) and isinstance(part.core, Range | Extremes)


def _is_transition(part: Section) -> bool:
    return isinstance(part.subject, Profile) and part.subject.measure.name == "transition"


def _limits(part: Section) -> list[Limit]:
    fact = part.core
    if isinstance(fact, Extremes):
        if fact.maximum is not None and fact.maximum.upper < SUPPRESSED and _is_transition(part):
            return [Limit(fact, 1, float(fact.maximum.upper))]
        return [] if fact.minimum is None else [Limit(fact, -1, float(1 - fact.minimum.lower))]
    assert isinstance(fact, Range)
    low, high = fact.bounds
    limits = [] if low is None else [Limit(fact, -1, float(1 - low))]
    limits += [] if high is None else [Limit(fact, 1, float(high))]
    return [limit for limit in limits if fact.holds or limit.side == fact.side]


def table_panels(first: Section, parts: list[Section]) -> list[Panel]:
    """The first claim, with those that hold of the same function on other ranges. Each rectangle has its own panel."""
    profile, name = first.subject, first.names[first.subject] if first.subject else ""
    assert isinstance(profile, Profile)
    limits = _limits(first)
    for part in parts:
        if part is not first and is_about_table(part) and part.subject == profile and not first.is_refutation:
            limits += [new for new in _limits(part) if new.holds and all(new.fact.on != old.fact.on for old in limits)]
    if isinstance(limits[0].fact.on, Rectangle):
        return [_panel(first, profile, [limit], name) for limit in limits]
    return [_panel(first, profile, sorted(limits, key=lambda limit: limit.is_at_point), name)]


def _panel(first: Section, profile: Profile, limits: list[Limit], name: str) -> Panel:
    main = limits[0]
    others = [limit for limit in limits if limit.side != main.side][:1]
    sides = [limit.side for limit in (main, *others)]
    labels = [_quantity(profile, side, name) for side in sides]
    heading = f"{'Proved' if main.holds else 'Refuted'}: {_claim(main, name)}"
    for other in others:
        heading += f", and {'' if other.fact is main.fact else 'elsewhere '}{_claim(other, name)}"
    if radii := getattr(getattr(first.fact, "box", profile), "radii", ()):
        heading += f", for all phases within {float(max(radii)):g} {UNIT_WORDS[profile.table.phase_unit.name]}"
    table = Doubles(replace(profile, radii=()))
    if isinstance(main.fact.on, Rectangle):
        panel = _contours(table, main, main.fact.on, heading)
    else:
        panel = _curves(table, profile, limits, sides, heading)
        panel.y = Axis("probability" if others else labels[0])
        panel.target_label = labels[-1]
    panel.curve_label = labels[0] + (", for the given phases" if profile.radii else "")
    panel.region_label = "proved" if main.holds else "claimed"
    _mark_witness(panel, table, profile, main)
    return panel


def _quantity(profile: Profile, side: int, name: str) -> str:
    return f"{'infidelity' if side < 0 else profile.measure.words}, {QUANTITIES[side].format(name)}"


def _claim(limit: Limit, name: str) -> str:
    return f"{QUANTITIES[limit.side].format(name)} ≤ {_level_text(limit)}"


def _level_text(limit: Limit) -> str:
    """Four digits, rounded so as to weaken the statement."""
    if limit.level <= 0:
        return f"{limit.level:g}"
    unit = 10.0 ** (np.floor(np.log10(limit.level)) - 3)
    steps = round(limit.level / unit, 9)
    return f"{(np.ceil(steps) if limit.holds else np.floor(steps)) * unit:.4g}".replace("e-0", "e-").replace("-", "−")


def _percent(x: mpq) -> float:
    return float(PERCENT * x)


def _span(interval: Interval) -> tuple[float, float]:
    low, high = interval.finite("on")
    return _percent(low), _percent(high)


def _view(spans: list[tuple[float, float]]) -> tuple[float, float]:
    low, high = min(low for low, _ in spans), max(high for _, high in spans)
    margin = MARGIN * (high - low) or PERCENT * POINT_MARGIN
    return low - margin, high + margin


def _decades(values: Floats, levels: list[float]) -> tuple[float, float]:
    """Whole powers of ten that leave the levels, and all but the dips of the values, in view."""
    top = max(float(values.max()), *levels, LEAST_SHOWN)
    least = max(min([level for level in levels if level > 0] or [top]), LEAST_SHOWN)
    bottom = min(max(float(values.min()), least / 10**DECADES_BELOW), least / 2)
    return float(10 ** np.floor(np.log10(bottom))), float(10 ** min(np.ceil(np.log10(top * 1.01)), 0.2))


def _errors(profile: Profile, x: Floats) -> tuple[Floats, Floats]:
    return profile.variation.amplitude * x / PERCENT, profile.variation.detuning * x / PERCENT


def _curves(table: Doubles, profile: Profile, limits: list[Limit], sides: list[int], heading: str) -> Panel:
    spans = [(limit, _span(interval)) for limit in limits for interval in intervals_of(limit.fact.on)]
    left, right = _view([span for _, span in spans])
    if profile.variation.amplitude and min(low for _, (low, _) in spans) >= -PERCENT:
        left = max(left, -PERCENT)  # there the drive is off
    x = np.linspace(left, right, max(101, min(SAMPLES, MOST_PRODUCTS // len(table.areas))))
    x = np.union1d(x, [end for _, span in spans for end in span])
    curves = [Trace(x, np.maximum(table.miss(side, *_errors(profile, x)), LEAST_SHOWN**2)) for side in sides]
    levels = [limit.level for limit in limits if not limit.is_at_point] or [limits[0].level]
    bottom, top = _decades(np.concatenate([y for _, y in curves]), levels)
    regions = [Shading(span, (bottom, max(limit.level, bottom))) for limit, span in spans]
    panel = Panel(heading, AXES[profile.variation.name], Axis(""), (left, right), (bottom, top), curves)
    panel.regions, panel.is_logarithmic = regions, True
    return panel


def _contours(table: Doubles, limit: Limit, on: Rectangle, heading: str) -> Panel:
    region = Shading(_span(on.amplitude), _span(on.detuning))
    views = [_view([span]) for span in region]
    count = max(21, min(SAMPLES_ACROSS, int((MOST_PRODUCTS / len(table.areas)) ** 0.5))) | 1
    x, y = (np.linspace(*view, count) for view in views)
    z = np.maximum(table.miss(limit.side, x[None, :] / PERCENT, y[:, None] / PERCENT), LEAST_SHOWN**2)
    panel = Panel(heading, AXES["amplitude"], AXES["detuning"], views[0], views[1], [], regions=[region])
    panel.surface, panel.is_logarithmic = Surface(x, y, z, _decades(z, [limit.level]), limit.level), True
    return panel


def _mark_witness(panel: Panel, table: Doubles, profile: Profile, limit: Limit) -> None:
    fact = limit.fact
    x = fact.x if isinstance(fact, Range) else present(fact.minimum if limit.side < 0 else fact.maximum).x
    label = "worst case" if limit.holds else "witness"
    if isinstance(x, Errors):
        panel.witness = Mark(_percent(x.amplitude), _percent(x.detuning), label)
    elif x is not None:
        height = float(table.miss(limit.side, *_errors(profile, np.array(_percent(x)))))
        panel.witness = Mark(_percent(x), max(height, panel.y_limits[0]), label)
