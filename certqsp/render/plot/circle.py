"""Moduli of complex functions: distances and targets around the unit circle, and polynomials on [-1, 1]."""

import math
from collections.abc import Callable

import numpy as np
from flint import arb, ctx
from gmpy2 import mpq

from certqsp.checker.core.polynomial import Polynomial, Powers
from certqsp.checker.enclosures.balls import exactly
from certqsp.checker.enclosures.circle import Gap
from certqsp.checker.language.domains import CirclePoint
from certqsp.checker.language.facts import Distance, Maximum, NoApproximation, affirms
from certqsp.checker.language.polynomials import read_complex_polynomial
from certqsp.checker.language.terms import Box, ExactPolynomial, Expression, Function, GqspEntry
from certqsp.checker.meaning.wording import shifted
from certqsp.checker.sequences.gqsp import multiplied_out
from certqsp.checker.series.moduli import Parts, exact_difference
from certqsp.render.outline import Part
from certqsp.render.plot.curves import cannot_draw
from certqsp.render.plot.sampling import HUGE, Trace, log2, sample, sample_modulus, starting_bits
from certqsp.render.plot.scene import Axis, Mark, Panel, Region, figure

# Choices of layout, which nothing rests on.
FEWEST_SAMPLES = 600
MOST_SAMPLES = 3000
PER_DEGREE = 12
FEWEST_PER_DEGREE = 6
UNSEEN = mpq(1, 100)  # of the height
HEADROOM = 0.12

AROUND = Axis("θ/π, where z = exp(iθ)")
ZERO = (Powers([]), Powers([]))
Point = tuple[mpq, mpq]


def parts_of(function: Function | Box, part: Part) -> Parts:
    """The angles of gqsp are multiplied out, as precisely as their proof does it."""
    if isinstance(function, GqspEntry):
        return multiplied_out(function, part.bits).in_powers()
    if not isinstance(function, ExactPolynomial):
        raise cannot_draw("on the unit circle, only an exact polynomial or the entry of gqsp angles is drawn")
    return function.real.to_powers(), Powers([]) if function.imaginary is None else function.imaginary.to_powers()


def _distance(part: Part, p: Parts, target: Function, shift: int) -> Callable[[mpq, mpq], arb]:
    if isinstance(target, Expression):
        return Gap(*p, shift, target.tree).at
    return Gap(*exact_difference(p, parts_of(target, part), shift), 0, mpq(0)).at


def _point(turn: float) -> Point:
    """Exactly on the circle, near the angle `turn` times π."""
    t = mpq(math.tan(math.pi * turn / 2))
    return (1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)


def _long_difference(part: Part, p: Parts, fact: Distance) -> Parts | None:
    """A polynomial whose modulus is the distance, or nearly, if the distance has more waves than samples can show."""
    if FEWEST_PER_DEGREE * max(each.degree for each in p) <= MOST_SAMPLES or not fact.holds:
        return None
    if not isinstance(fact.target, Expression):
        return exact_difference(p, parts_of(fact.target, part), fact.shift)
    if "bound" not in part.evidence or "difference" not in part.evidence["bound"]:
        return None
    bound = part.evidence["bound"]
    is_near = fact.upper - bound["level"].rational() <= fact.upper * UNSEEN
    return read_complex_polynomial(bound["difference"]).in_powers() if is_near else None


def _below_bound(part: Part, curve: Trace, up: Axis, level: mpq, top: mpq) -> Panel:
    limits = (0.0, (1 + HEADROOM) * up.at(top) or 1.0)
    region = Region((-HUGE, HUGE), (-HUGE, up.at(level)))
    return Panel(f"Proved: {part.sentence}", AROUND, up, (-1, 1), limits, [curve], up.name, [region], "proved bound")


def _panel(part: Part, p: Parts, fact: Distance | NoApproximation, shift: int, level: mpq, label: str) -> Panel:
    count = min(max(FEWEST_SAMPLES, PER_DEGREE * max(each.degree for each in p)), MOST_SAMPLES)
    turns = np.linspace(-1, 1, count + 1)
    witness = fact.x if isinstance(fact.x, CirclePoint) and not affirms(fact) else None
    if witness is not None:
        place = math.atan2(float(witness[1]), float(witness[0])) / math.pi
        turns = np.sort(np.append(turns, place))
    with ctx.workprec(max(map(starting_bits, p)) + max(-log2(level or mpq(1)), 0) + 64):
        distance = _distance(part, p, fact.target, shift)
        balls = [distance(*_point(turn)) for turn in turns]
        heights = [exactly(ball.mid()) if ball.is_finite() else None for ball in balls]
        at_witness = mpq(0) if witness is None else exactly(distance(*witness).mid())
    top = max(level, at_witness, *(height for height in heights if height is not None))
    up = Axis.about(label, mpq(0), top)
    curve = Trace(turns, np.array([math.nan if height is None else up.at(height) for height in heights]))
    panel = _below_bound(part, curve, up, level, top)
    if witness is not None:
        panel.region_label = "claimed bound"
        panel.witness = Mark(place, up.at(at_witness), f"witness θ₀ ≈ {place:.6g} π")
    return panel


def distance_panel(part: Part, fact: Distance) -> Panel:
    label = f"|{part.names[fact.subject]} − {shifted(part.names[fact.target], fact.shift)}|"
    p = parts_of(fact.subject, part)
    difference = _long_difference(part, p, fact)
    if difference is None:
        return _panel(part, p, fact, fact.shift, fact.upper, label)
    up = Axis.about(label, mpq(0), fact.upper)
    return _below_bound(part, sample_modulus(*difference, up.unit), up, fact.upper, fact.upper)


def modulus_panel(part: Part, fact: NoApproximation) -> Panel:
    panel = _panel(part, ZERO, fact, 0, 1 + fact.error, f"|{part.names[fact.target]}|")
    panel.region_label = "within the error of the unit disc"
    return panel


def entry_panel(part: Part, entry: GqspEntry) -> Panel:
    """For a claim that puts no bound on the modulus."""
    name = part.names[entry]
    up = Axis(f"|{name}(z)|")
    curve = sample_modulus(*parts_of(entry, part), up.unit)
    return Panel(f"Proved: {part.sentence}", AROUND, up, (-1, 1), (0.0, 1 + HEADROOM), [curve], f"|{name}|")


def complex_segment_panel(part: Part, fact: Maximum, p: ExactPolynomial, imaginary: Polynomial) -> Panel:
    """The modulus on [-1, 1] of a polynomial with complex coefficients."""
    level = fact.upper if fact.is_member is None else mpq(1)
    top = max(fact.upper, level)
    up = Axis.about(f"|{part.names[p]}(x)|", mpq(0), top)
    places, squares = sample(p.real * p.real + imaginary * imaginary, mpq(-1), mpq(1), up.unit**2)
    panel = _below_bound(part, Trace(2 * places - 1, np.sqrt(np.maximum(squares, 0))), up, level, top)
    panel.x = Axis("x")
    if fact.is_member is not None:
        panel.region_label = f"allowed: |{part.names[p]}| ≤ 1"
    if part.is_refutation and isinstance(x := fact.x, mpq):
        panel.witness = Mark(float(x), up.at(fact.lower), f"witness x₀ {figure(x, '=')}")
    return panel
