"""Moduli of complex functions: distances and targets around the unit circle, and polynomials on [-1, 1]."""

import math
from dataclasses import replace

import numpy as np
from flint import ctx
from gmpy2 import mpq

from certqsp.checker.core.fields import REAL_LINE
from certqsp.checker.enclosures.balls import exactly
from certqsp.checker.enclosures.circle import Gap
from certqsp.checker.language.domains import ONE, ZERO, CirclePoint
from certqsp.checker.language.facts import Distance, Maximum, NoApproximation, affirms
from certqsp.checker.language.polynomials import read_complex_polynomial
from certqsp.checker.language.terms import ExactPolynomial, Expression, GqspEntry, Modulus, SquaredNorm, Term
from certqsp.checker.sequences.gqsp import multiplied_out
from certqsp.checker.series.complements import defect
from certqsp.checker.series.moduli import Parts, exact_difference
from certqsp.errors import present
from certqsp.render.outline import Section
from certqsp.render.plot.curves import bound_words, cannot_draw, error_label, label, operands, title
from certqsp.render.plot.insets import Ruler, magnified, worst
from certqsp.render.plot.sampling import HUGE, MAX_BITS, Trace, log2, modulus, sample, sample_modulus, starting_bits
from certqsp.render.plot.scene import Axis, Mark, Panel, Shading, figure
from certqsp.report.figures import exact_polynomial
from certqsp.report.judgements import bound_of, point_of

# Choices of layout, which nothing rests on.
FEWEST_SAMPLES = 600
MOST_SAMPLES = 3000
PER_DEGREE = 12
FEWEST_PER_DEGREE = 6
UNSEEN = mpq(1, 100)  # of the height
HEADROOM = 0.12

AROUND = Axis("θ/π, where z = exp(iθ)")


def modulus_panel(part: Section) -> Panel:
    """The modulus that the fact bounds; for an entry of gqsp angles without a bound, its own."""
    match fact := part.core:
        case Maximum():
            return _greatest(part, fact)
        case Distance(subject=SquaredNorm() as norm):
            return _defect(part, fact, norm)
        case Distance():
            return _gap(part, bound_of(fact).term, fact.upper)
        case NoApproximation():
            point = present(point_of(fact))
            return _gap(part, point.term, present(point.bounds.low))
    term = Modulus(present(part.subject))
    up = Axis(label(term, part, "(z)"))
    curve = sample_modulus(*parts_of_term(term.of, part), up.unit)
    return Panel(title(part), AROUND, up, (-1, 1), (0.0, 1 + HEADROOM), [curve], label(term, part))


def parts_of_term(term: Term, part: Section) -> Parts:
    """The angles of gqsp are multiplied out, as precisely as their proof does it."""
    match term:
        case ExactPolynomial():
            return term.in_powers()
        case GqspEntry():
            return multiplied_out(replace(term, radii=()), part.bits).in_powers()
    raise cannot_draw("on the unit circle, only an exact polynomial or the entry of gqsp angles is drawn")


def below_bound(part: Section, curve: Trace, up: Axis, level: mpq, top: mpq) -> Panel:
    limits = (0.0, (1 + HEADROOM) * up.at(top) or 1.0)
    region = Shading((-HUGE, HUGE), (-HUGE, up.at(level)))
    has_radii = isinstance(part.subject, GqspEntry) and bool(part.subject.radii)
    name = f"{up.name}, for the angles at the centre" if has_radii else up.name
    return Panel(title(part), AROUND, up, (-1, 1), limits, [curve], name, [region], bound_words(part))


def _turn(z: CirclePoint) -> float:
    return math.atan2(float(z.im), float(z.re)) / math.pi


def _mark(z: CirclePoint, height: float) -> Mark:
    return Mark(_turn(z), height, f"witness θ₀ ≈ {_turn(z):.6g} π")


def point_at(turn: float) -> CirclePoint:
    """Exactly on the circle, near the angle `turn` times π."""
    t = mpq(math.tan(math.pi * turn / 2))
    return CirclePoint((1 - t * t) / (1 + t * t), 2 * t / (1 + t * t))


def _greatest(part: Section, fact: Maximum) -> Panel:
    """The modulus of a polynomial, around the circle or on [-1, 1]."""
    bound = bound_of(fact)
    level = present(bound.bounds.high)
    top = max(fact.upper, level)
    up = Axis.about(label(bound.term, part, "(z)" if part.is_on_circle else "(x)"), ZERO, top)
    if isinstance(fact.x, mpq):
        real, imaginary = exact_polynomial(fact.subject).parts
        places, squares = sample(real * real + imaginary * imaginary, -ONE, ONE, up.unit**2)
        panel = below_bound(part, Trace(2 * places - 1, np.sqrt(np.maximum(squares, 0))), up, level, top)
        panel.x = Axis("x")
        if part.is_refutation:
            panel.witness = Mark(float(fact.x), up.at(fact.lower), f"witness x₀ {figure(fact.x, '=')}")
        return panel
    p, z = parts_of_term(fact.subject, part), present(fact.x)
    panel = below_bound(part, sample_modulus(*p, up.unit), up, level, top)
    panel.curve_label = name = label(bound.term, part)
    if part.is_refutation:
        regions = [(REAL_LINE, bound.bounds)]
        gauge = Ruler(modulus(*p, z), max(map(starting_bits, p)), _degree(p), regions, name, "θ − θ₀")
        if violation := worst(gauge, [ZERO]):
            panel.witness = _mark(z, up.at(violation.level + violation.excess))
            panel.inset = magnified(gauge, violation, ONE)
    return panel


def _degree(p: Parts) -> int:
    return max(each.degree for each in p)


def _gap(part: Section, term: Term, level: mpq) -> Panel:
    """A modulus that may hold a formula, point by point; or by a transform, if it has more waves than points show."""
    left, f, shift = operands(term)
    p = parts_of_term(left, part)
    difference = None if isinstance(f, Expression) else exact_difference(p, parts_of_term(f, part), shift)
    is_long = FEWEST_PER_DEGREE * _degree(p) > MOST_SAMPLES
    if is_long and affirms(part.core) and (series := difference or _stored_difference(part, level)):
        up = Axis.about(label(term, part), ZERO, level)
        return below_bound(part, sample_modulus(*series, up.unit), up, level, level)
    turns = np.linspace(-1, 1, min(max(FEWEST_SAMPLES, PER_DEGREE * _degree(p)), MOST_SAMPLES) + 1)
    witness = None if affirms(part.core) else present(point_of(part.core)).x
    assert witness is None or isinstance(witness, CirclePoint)
    if witness is not None:
        turns = np.sort(np.append(turns, _turn(witness)))
    with ctx.workprec(max(map(starting_bits, p)) + max(-log2(level or ONE), 0) + 64):
        gap = Gap(*p, shift, f.tree) if isinstance(f, Expression) else Gap(*present(difference), 0, ZERO)
        balls = [gap.at(*point_at(turn)) for turn in turns]
        heights = [exactly(ball.mid()) if ball.is_finite() else None for ball in balls]
        at_witness = ZERO if witness is None else exactly(gap.at(*witness).mid())
    top = max(level, at_witness, *(height for height in heights if height is not None))
    up = Axis.about(label(term, part), ZERO, top)
    curve = Trace(turns, np.array([math.nan if height is None else up.at(height) for height in heights]))
    panel = below_bound(part, curve, up, level, top)
    if witness is not None:
        panel.witness = _mark(witness, up.at(at_witness))
    return panel


def _defect(part: Section, fact: Distance, norm: SquaredNorm) -> Panel:
    """||p|^2 + |q|^2 - 1| is the modulus of one polynomial."""
    modulus = defect(norm, part.evidence["bits"].count(MAX_BITS) if "bits" in part.evidence else None).says.q
    assert isinstance(modulus, Modulus)
    p = parts_of_term(modulus.of, part)
    witness = None if fact.holds else fact.x
    assert witness is None or isinstance(witness, CirclePoint)
    with ctx.workprec(max(map(starting_bits, p)) + 64):
        height = ZERO if witness is None else exactly(Gap(*p, 0, ZERO).at(*witness).mid())
    top = max(fact.upper, height)
    up = Axis.about(error_label(fact, part), ZERO, top)
    panel = below_bound(part, sample_modulus(*p, up.unit), up, fact.upper, top)
    panel.witness = None if witness is None else _mark(witness, up.at(height))
    return panel


def _stored_difference(part: Section, level: mpq) -> Parts | None:
    """The polynomial that the evidence puts in the place of the term, if the eye cannot tell the two apart."""
    if "bound" not in part.evidence or "difference" not in part.evidence["bound"]:
        return None
    bound = part.evidence["bound"]
    is_near = level - bound["level"].rational() <= level * UNSEEN
    return read_complex_polynomial(bound["difference"]).in_powers() if is_near else None
