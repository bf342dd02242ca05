"""Complex distances on [-1, 1], drawn from the two points of the unit circle above each x."""

import math

import numpy as np
from flint import ctx
from gmpy2 import mpq

from certqsp.checker.enclosures.balls import exactly
from certqsp.checker.enclosures.circle import Gap
from certqsp.checker.language.domains import ONE, ZERO
from certqsp.checker.language.facts import Distance
from certqsp.checker.language.terms import ComplexFormula, ExactPolynomial, Expression, GqspEntry, Turned
from certqsp.checker.meaning.goals import gauges_of
from certqsp.checker.series.lifting import lifted
from certqsp.checker.series.moduli import exact_difference
from certqsp.prove.circle.lifting import series_degree
from certqsp.render.outline import Section
from certqsp.render.plot import circle
from certqsp.render.plot.sampling import Trace, log2, starting_bits
from certqsp.render.plot.scene import Axis, Mark, Panel, figure

PER_DEGREE = 5  # a choice of layout: samples on half of the circle


def is_complex(fact: Distance) -> bool:
    """For a distance on intervals."""
    return any(
        isinstance(term, GqspEntry | ComplexFormula)
        or (isinstance(term, ExactPolynomial) and term.imaginary is not None)
        for term in (fact.subject, fact.target)
    )


def can_be_lifted(fact: Distance) -> bool:
    """A real formula is not, nor a long polynomial; but then the proof has the two distances that add up to this."""
    if isinstance(fact.subject, GqspEntry) and series_degree(fact.target) > fact.shift:
        return False
    return fact.weight is None and isinstance(fact.target, ComplexFormula | ExactPolynomial)


def distance_panel(part: Section, fact: Distance) -> Panel:
    (gauge,) = gauges_of(fact)
    is_entry = isinstance(fact.subject, GqspEntry)
    shift = fact.shift if is_entry else max(series_degree(fact.subject), series_degree(fact.target))
    p = circle.parts_of_term(lifted(gauge.gap.left, shift), part)
    f = lifted(gauge.gap.right, shift)
    f, power = (f.of, f.power) if isinstance(f, Turned) else (f, 0)
    count = min(max(circle.FEWEST_SAMPLES, 2 * PER_DEGREE * shift), circle.MOST_SAMPLES)
    turns = np.linspace(1, 0, count + 1)
    witnesses = [math.acos(float(x)) / math.pi for x in part.failing_points]
    turns = np.sort(np.append(turns, witnesses))[::-1]
    with ctx.workprec(max(map(starting_bits, p)) + max(-log2(fact.upper * fact.scale or ONE), 0) + 64):
        if isinstance(f, Expression):
            gap = Gap(*p, power, f.tree)
        else:
            gap = Gap(*exact_difference(p, circle.parts_of_term(f, part), 0), 0, ZERO)
        heights = {turn: _height(gap, turn, is_entry) for turn in turns}
    top = max([fact.upper, *(height / fact.scale for height in heights.values() if height is not None)])
    up = Axis.about(_label(part, fact), ZERO, top)
    ys = np.array([math.nan if (y := heights[turn]) is None else up.at(y / fact.scale) for turn in turns])
    panel = circle.below_bound(part, Trace(np.cos(np.pi * turns), ys), up, fact.upper, top)
    panel.x = Axis("x")
    for x, turn in zip(part.failing_points, witnesses):
        panel.witness = Mark(float(x), up.at((heights[turn] or ZERO) / fact.scale), f"witness x₀ {figure(x)}")
    return panel


def _height(gap: Gap, turn: float, on_both_sides: bool) -> mpq | None:
    balls = [gap.at(*circle.point_at(side)) for side in ([turn, -turn] if on_both_sides else [turn])]
    return max(exactly(ball.mid()) for ball in balls) if all(ball.is_finite() for ball in balls) else None


def _label(part: Section, fact: Distance) -> str:
    p, f = part.names[fact.subject], part.names[fact.target]
    value = f"z^{-fact.shift} {p}(z)" if isinstance(fact.subject, GqspEntry) else f"{p}(x)"
    return f"|{value}{'' if fact.scale == 1 else '/s'} − {f}(x)|"
