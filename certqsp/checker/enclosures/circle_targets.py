"""The rules for |p - z^shift f| on the unit circle, for an exact polynomial p and a formula f."""

from dataclasses import replace

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field, require
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.enclosures.balls import ends
from certqsp.checker.enclosures.circle import (
    Gap,
    aliasing,
    annulus_bound,
    check_arcs,
    laurent_interpolant,
    remainder,
    working,
)
from certqsp.checker.kernel.theorem import rule
from certqsp.checker.language.domains import ZERO, Region
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.judgements import At, Bound, Near
from certqsp.checker.language.polynomials import MAX_SHIFT
from certqsp.checker.language.terms import Difference, ExactPolynomial, Expression, Modulus, Term, Turned
from certqsp.checker.parts import use
from certqsp.checker.series.moduli import is_reached, on_circle, upper_end

MAX_SAMPLES = 2**20
MAX_BOXES = 2**18


def _gap_of(term: Term) -> tuple[Powers, Powers, int, Tree]:
    match term:
        case Modulus(Difference(ExactPolynomial() as p, Turned(Expression(tree, "z"), shift))):
            return *p.in_powers(), shift, tree
        case Modulus(Difference(ExactPolynomial() as p, Expression(tree, "z"))):
            return *p.in_powers(), 0, tree
        case Modulus(Expression(tree, "z")):
            return Powers([]), Powers([]), 0, tree
    raise InvalidProofError("kernel: expected the distance from an exact polynomial to a formula in z")


def _length(real: Powers, imaginary: Powers) -> int:
    return max(real.degree, imaginary.degree) + 1


@rule
def gap_at(goal: At, bits: int) -> At:
    use("series")
    gap = _gap_of(goal.term)
    with working(bits, 2 * _length(*gap[:2])):
        low, _ = ends(Gap(*gap).at(*on_circle(goal.x)))
    require(is_reached(goal, max(low, ZERO) ** 2), "point", "the modulus there is too small")
    return goal


@rule
def on_arcs(goal: Bound, letters: str, bits: int) -> Bound:
    use("series")
    gap = _gap_of(goal.term)
    with working(bits, 2 * _length(*gap[:2])):
        check_arcs(Gap(*gap), upper_end(goal), letters)
    return replace(goal, on=Region.CIRCLE)


@rule
def by_laurent_series(term: Term, difference: ExactPolynomial, evidence: Field, bits: int) -> Near:
    """f is near its interpolant, and p less that is near a power of z times the given polynomial."""
    real, imaginary, shift, tree = _gap_of(term)
    width = evidence["width"].rational()
    evidence.require(0 < width <= 1, "the width must be above 0 and at most 1")
    rows = evidence["rows"].count(MAX_BOXES, least=1)
    columns = evidence["columns"].count(MAX_BOXES // rows, least=1)
    samples = evidence["samples"].count(MAX_SAMPLES, least=2)
    evidence.require(samples % 2 == 0, "the number of samples must be even")
    start = evidence["start"].count(2 * MAX_SHIFT, least=-2 * MAX_SHIFT)
    parts = difference.in_powers()
    with working(bits, 3 * (samples + _length(real, imaginary)) + _length(*parts) - 1):
        greatest = annulus_bound(tree, width, rows, columns)
        require(greatest.is_finite(), "laurent", "the target may not be analytic on the annulus")
        terms = Gap(real, imaginary, shift, tree).less_series(laurent_interpolant(tree, samples))
        _, rest = ends(remainder(terms, start, *parts) + aliasing(greatest, width, samples))
    return Near(term, Modulus(difference), rest, Region.CIRCLE)
