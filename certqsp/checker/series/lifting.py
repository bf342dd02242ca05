"""From the unit circle to [-1, 1]: as z runs over the one, x = (z + 1/z)/2 runs over the other."""

from collections.abc import Sequence
from dataclasses import replace

from gmpy2 import mpq, mpz

from certqsp.checker.core.budget import OVERHEAD, InvalidProofError, afford
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import COPIES, Polynomial, Powers
from certqsp.checker.kernel.entailment import is_entailed
from certqsp.checker.kernel.near import Valued
from certqsp.checker.kernel.theorem import Theorem, rule
from certqsp.checker.language.domains import SEGMENT, ZERO, Point, Region, are_covering
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.judgements import At, Bound, Goal
from certqsp.checker.language.terms import (
    ComplexFormula,
    Difference,
    ExactPolynomial,
    Expression,
    Modulus,
    OnLine,
    Term,
    turned,
)
from certqsp.checker.series.moduli import on_circle

REAL_PART: Tree = ("/", ("+", "z", ("conj", "z")), mpq(2))


def lifted(term: Term, shift: int) -> Term:
    """z^shift times the term at x, as a term in z. Under a modulus, that factor drops out."""
    match term:
        case Difference(left, right):
            return Difference(lifted(left, shift), lifted(right, shift))
        case OnLine(of, own) if own == shift:
            return of
        case ComplexFormula(tree):
            return turned(Expression(_in_z(tree), "z"), shift)
        case ExactPolynomial(real, imaginary) if max(part.degree for part in term.parts) <= shift:
            return ExactPolynomial(_laurent(real, shift), None if imaginary is None else _laurent(imaginary, shift))
    raise InvalidProofError("circle: only a polynomial within the shift, or a complex formula, can be taken there")


def _in_z(tree: Tree) -> Tree:
    if not isinstance(tree, tuple):
        return REAL_PART if isinstance(tree, str) and tree == "x" else tree
    first, *others = map(_in_z, tree[1:])
    return (tree[0], first, *others)


def _laurent(p: Polynomial, shift: int) -> Powers:
    afford(COPIES * (shift - p.degree) * OVERHEAD)
    series = p.in_span(-1, 1)
    return Powers([mpz(0)] * (shift - series.degree) + series.laurent(), 2 * series.denominator)


@rule
def from_circle(
    goal: Valued, shift: int, z: Point | None, premises: Sequence[Theorem[Goal | tuple[Goal, ...]]]
) -> Valued:
    """For a modulus. A goal about a point needs the z above it."""
    if not isinstance(goal.term, Modulus):
        raise InvalidProofError("kernel: expected a modulus")
    above: Bound | At = replace(goal, term=Modulus(lifted(goal.term.of, shift)))
    if isinstance(above, Bound):
        require(are_covering([[SEGMENT]], above.on), "span", "an interval reaches beyond [-1, 1]")
        above = replace(above, on=Region.CIRCLE, where_defined=None)
    else:
        point = on_circle(ZERO if z is None else z)
        require(point.re == above.x, "kernel", "the point of the circle is above another")
        above = replace(above, x=point)
    require(is_entailed(above, premises), "kernel", "the premises are not the goal on the circle")
    return goal
