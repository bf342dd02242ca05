"""Bounds on an exact polynomial: everywhere, from a sign; and at a point, from its value."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Interval, require
from certqsp.checker.core.polynomial import Polynomial
from certqsp.checker.kernel.entailment import is_entailed
from certqsp.checker.kernel.near import form_of, rational_form
from certqsp.checker.kernel.signs import positive_inside
from certqsp.checker.kernel.theorem import Prove, Theorem, premise, rule
from certqsp.checker.language.conditions import bounded_sides
from certqsp.checker.language.domains import ZERO, Rectangle, Region
from certqsp.checker.language.judgements import At, Bound, Escape, Has, Near, Sign
from certqsp.checker.language.terms import Difference, Modulus, OverField, Term

if TYPE_CHECKING:
    from certqsp.checker.algebraic.number_field import FieldPolynomial


def real_form(term: Term) -> Polynomial | FieldPolynomial:
    return term.value if isinstance(term, OverField) else rational_form(term)


def one_interval(goal: Bound) -> Interval:
    if isinstance(goal.on, Region | Rectangle) or len(goal.on) != 1:
        raise InvalidProofError("kernel: expected a bound on one interval")
    return goal.on[0]


@rule
def from_signs(goal: Bound, prove: Prove) -> Bound:
    """Each side asks for one sign, the lower first."""
    interval = one_interval(goal)
    for bound, sign in bounded_sides(goal.bounds).values():
        if goal.strict:
            positive_inside((rational_form(goal.term) - bound) * sign, interval, prove)
        else:
            premise(Sign((real_form(goal.term) - bound) * sign, interval), prove)
    return goal


def both_sides(goal: Bound) -> Bound:
    """For the goal |e| <= u, the goal -u <= e <= u."""
    match goal:
        case Bound(Modulus(term), on, Interval(None, mpq() as high), False, where) if not isinstance(on, Region):
            return Bound(term, on, Interval(-high, high), False, where)
    raise InvalidProofError("kernel: expected an upper bound on a modulus, on intervals")


@rule
def modulus(goal: Bound, *premises: Theorem[Bound]) -> Bound:
    require(is_entailed(both_sides(goal), premises), "kernel", "the premises do not bound both sides")
    return goal


@rule
def value_of(p: Term, x: mpq, exactly: bool = False) -> Near:
    polynomial = rational_form(p)
    return near_value(p, x, *((polynomial(x),) * 2 if exactly else polynomial.near(x)))


def near_value(f: Term, x: mpq, low: mpq, high: mpq) -> Near:
    """It says that f(x) is between the two."""
    if low == high:
        return Near(f, low, ZERO, [Interval(x, x)])
    return Near(f, (low + high) / 2, (high - low) / 2, [Interval(x, x)])


@rule
def evaluate(goal: At) -> At:
    """For a term of numbers alone."""
    value = _number(goal.term)
    margins = [sign * (value - bound) for bound, sign in bounded_sides(goal.bounds).values()]
    is_within = all(margin > 0 if goal.strict else margin >= 0 for margin in margins)
    require(is_within, "point", "the value is not within the bounds")
    return goal


def _number(term: Term) -> mpq:
    match term:
        case mpq():
            return term
        case Difference(left, right):
            return _number(left) - _number(right)
        case Modulus(inner):
            return abs(_number(inner))
    raise InvalidProofError("kernel: expected a term of numbers")


@rule
def escapes(same: Theorem[Near], on: list[Interval], side: int) -> Has:
    is_unbounded = escaping_way(real_form(form_of(same)), on, side) is not None
    require(is_unbounded, "extremes", f"the {'minimum' if side < 0 else 'maximum'} is finite")
    return Has(same.says.f, Escape(on, side))


def escaping_way(p: Polynomial | FieldPolynomial, on: list[Interval], side: int) -> int | None:
    """An infinite end, -1 or 1, towards which p falls (side -1) or rises (side 1) beyond every bound."""
    ways = [way for interval in on for way, end in zip((-1, 1), interval) if end is None]
    return next((way for way in ways if p.degree > 0 and p.sign_at_infinity(way) == side), None)
