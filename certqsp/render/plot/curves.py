"""The one exact polynomial that a picture draws for a claim, whatever the form of its subject."""

import re
from bisect import bisect_right
from functools import partial
from itertools import pairwise
from math import comb
from typing import NamedTuple

import numpy as np
from flint import arb, ctx
from gmpy2 import mpq

from certqsp.checker.core.fields import REAL_LINE, Interval
from certqsp.checker.core.polynomial import Chebyshev, Polynomial, Powers, X
from certqsp.checker.enclosures import balls
from certqsp.checker.enclosures.phases import rotations
from certqsp.checker.language.domains import intervals_of
from certqsp.checker.language.facts import Distance, Extremes, ForEvery, Maximum, Membership, NoApproximation, Range
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.polynomials import in_basis, read_polynomial
from certqsp.checker.language.terms import (
    Box,
    BrokenLine,
    Derivative,
    Difference,
    EntryOfPhases,
    ExactPolynomial,
    Expression,
    Function,
    Modulus,
    Object,
    PhaseBox,
    Profile,
    SymbolicPolynomial,
    Term,
    Turned,
)
from certqsp.checker.sequences.products import response
from certqsp.checker.sequences.responses import MAX_PRECISION
from certqsp.errors import InputError
from certqsp.model.conversions import interval_from_checker
from certqsp.model.enclosures import centre_of
from certqsp.render.outline import Section
from certqsp.render.plot.sampling import Floats, log2, to_float
from certqsp.report.judgements import MEMBER, bound_of, error_formula, formula, is_plain
from certqsp.report.sentences import typeset
from certqsp.subjects.pulses import enclose_profile

MAX_CONTINUED = 500  # the most steps of a sequence that is drawn beyond its signal's range
MAX_SPREAD = 300  # the greatest degree of a box whose width is drawn
SPARE_BITS = 128  # heuristic: beyond the precision of the proof, so that no rounding shows
BITS_PER_STEP = 4  # heuristic: what a series loses in the margins beyond its span


class Drawn(NamedTuple):
    p: Polynomial
    name: str
    label: str
    """For the legend."""
    variable: str = "x"
    domain: Interval = REAL_LINE
    """Where p is as good as the subject itself."""
    box: Box | None = None

    def spread(self, x: Floats) -> Floats | None:
        """The greatest distance from p to a polynomial of its box."""
        if self.box is None or len(self.box.radii) > MAX_SPREAD:
            return None
        basis = self.box.basis
        n = len(self.box.radii) - 1
        with np.errstate(all="ignore"):
            if basis == "bernstein":
                values = np.array([float(comb(n, k)) * x**k * (1 - x) ** (n - k) for k in range(n + 1)]).T
            elif basis == "monomial":
                values = np.vander(x, n + 1, increasing=True)
            else:
                y = {"chebyshev": x, "shifted-chebyshev": 2 * x - 1}[basis]
                values = np.polynomial.chebyshev.chebvander(y, n)
            return np.abs(values) @ np.array([to_float(r) for r in self.box.radii])


def cannot_draw(reason: str) -> InputError:
    return InputError(f"this proof has nothing to draw: {reason}")


def drawn(part: Section) -> Drawn:
    subject = part.subject
    if subject is None:
        raise cannot_draw(f"its {part.kind} claim is not about a single polynomial")
    name = part.names[subject]
    match subject:
        case ExactPolynomial(real, None):
            return Drawn(real, name, name)
        case Derivative(of, order):
            p = of.real
            for _ in range(order):
                p = p.to_powers().derivative()
            return Drawn(p, name, name)
        case Box() if isinstance(part.fact, ForEvery) and part.fact.pinned:
            return Drawn(read_polynomial(part.evidence["example"]), "g", f"one such g in {name}")
        case Box(basis, centres):
            return Drawn(in_basis(centres, basis), "g", f"g at the centre of {name}", box=subject)
        case SymbolicPolynomial() | Expression():
            with ctx.workprec(2 * (part.bits + SPARE_BITS)):
                return Drawn(_with_constants(subject), name, name)
        case Profile():
            return _profile(subject, part)
        case EntryOfPhases():
            return _sequence(subject, part)
    raise cannot_draw(f"no picture is known for the kind of object that {name} is")


def _with_constants(subject: SymbolicPolynomial | Expression) -> Polynomial:
    if isinstance(subject, Expression):
        expanded = balls.polynomial(subject.tree).coeffs() or [arb(0)]
        return Powers.of([balls.exactly(c.mid()) for c in expanded])
    centres = [balls.exactly(balls.value(c).mid()) if isinstance(c, str | tuple) else c for c in subject.coefficients]
    return in_basis(centres, subject.basis)


def _sequence(subject: EntryOfPhases, part: Section) -> Drawn:
    phases, steps = subject.centre, subject.centre.steps
    is_continued = steps <= MAX_CONTINUED
    bound_bits = -log2(part.core.upper) if isinstance(part.core, Distance) else 0
    bits = max(part.bits, bound_bits) + SPARE_BITS
    if is_continued:
        bits += BITS_PER_STEP * steps
    bits = min(bits, MAX_PRECISION)
    pairs, _ = rotations(phases, [mpq(0)] * len(phases.phases), bits)
    p, _ = response(pairs, bits, subject.entry.name)
    name = part.names[subject]
    whose = "the centre of" if isinstance(subject.phases, PhaseBox) else "the phases"
    label = f"{name} = {_typeset(subject.entry.symbol)} of {whose} {part.names[subject.phases]}"
    domain = REAL_LINE if is_continued else subject.entry.signals
    return Drawn(p, name, label, f"x = {_typeset(subject.entry.variable)}", domain)


def _profile(subject: Profile, part: Section) -> Drawn:
    on = [interval_from_checker(interval) for interval in intervals_of(bound_of(part.core).on)]
    near = enclose_profile(subject, on, max(part.bits, SPARE_BITS)).near
    assert isinstance(near.on, list)
    name = part.names[subject]
    label = f"{name} = {subject.measure.words} of {part.names[subject.table]}"
    return Drawn(centre_of(near), name, label, f"x, {subject.variation.variable}", near.on[0])


def _typeset(symbol: str) -> str:
    """A symbol of the checker's tables, with subscripts and Greek letters."""
    lowered = re.sub(r"(?<=U)[01]{2}", lambda found: found[0].translate(str.maketrans("01", "₀₁")), symbol)
    return typeset(lowered)


def label(term: Term, part: Section, argument: str = "") -> str:
    return formula(term, partial(_symbol, part), argument, minus="−")


def error_label(fact: Distance, part: Section, argument: str = "") -> str:
    """On intervals the error is drawn with its sign, and on the circle as a modulus."""
    name = partial(_symbol, part)
    if is_plain(fact) and not part.is_on_circle:
        return error_formula(fact, name, argument, "−")[1:-1]
    return typeset(error_formula(fact, name, argument, "−", "||" if part.is_on_circle else "()"))


def _symbol(part: Section, item: Object) -> str:
    return MEMBER if isinstance(item, Box) else part.names[item]


def title(part: Section) -> str:
    return f"Proved: {part.sentence}"


def bound_words(part: Section) -> str:
    """What the legend calls the region that the fact's bounds allow."""
    match fact := part.core:
        case Membership():
            return f"allowed in {fact.of.name}"
        case Range():
            return "allowed"
        case Extremes():
            return "proved range"
        case Maximum(is_member=bool()):
            return f"allowed: {label(bound_of(fact).term, part)} ≤ 1"
        case NoApproximation():
            return "within the error of the unit disc"
    return "claimed bound" if part.is_refutation else "proved bound"


def operands(term: Term) -> tuple[Term, Function, int]:
    """The p, f and k of |p - z^k f|, where |f| alone has p = 0."""
    match term:
        case Modulus(Difference(p, Turned(f, k))) if isinstance(f, Function):
            return p, f, k
        case Modulus(Difference(p, f)) if isinstance(f, Function):
            return p, f, 0
        case Modulus(f) if isinstance(f, Function):
            return ExactPolynomial(Powers([])), f, 0
    raise cannot_draw("no picture is known for its kind of term")


class Stroke(NamedTuple):
    """On [a, b] a target is a polynomial plus, unless that is None, a formula."""

    a: mpq
    b: mpq
    polynomial: Polynomial
    formula: "Tree | None" = None


def pieces(target: Function, a: mpq, b: mpq) -> list[Stroke]:
    match target:
        case ExactPolynomial(real, None):
            return [Stroke(a, b, real)]
        case Expression(tree):
            return [Stroke(a, b, Powers([]), tree)]
        case BrokenLine(points=points):
            return _segments(points, a, b)
    raise cannot_draw("no picture is known for its kind of target")


def _segments(points: tuple[tuple[mpq, mpq], ...], a: mpq, b: mpq) -> list[Stroke]:
    xs = [x for x, _ in points]
    a, b = max(a, xs[0]), min(b, xs[-1])
    if a > b:
        return []
    found = []
    for start, stop in pairwise([a, *(x for x in xs if a < x < b), b]):
        k = min(bisect_right(xs, start), len(xs) - 1)
        (x0, y0), (x1, y1) = points[k - 1], points[k]
        found.append(Stroke(start, stop, (X - x0) * ((y1 - y0) / (x1 - x0)) + y0))
    return found


def difference(p: Polynomial, q: Polynomial) -> Polynomial:
    """p - q, in the Chebyshev basis if either is a long series in it."""
    return -(q - p) if isinstance(q, Chebyshev) and q.degree > p.degree else p - q
