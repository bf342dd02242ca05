"""Enclosures, and the one rule that adds a radius: `transfer`."""

from dataclasses import replace
from typing import TypeVar

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Interval, require
from certqsp.checker.core.polynomial import Chebyshev, Polynomial
from certqsp.checker.kernel.entailment import is_entailed
from certqsp.checker.kernel.theorem import Theorem, rule
from certqsp.checker.language.domains import ZERO, CirclePoint, Region, are_covering, contains
from certqsp.checker.language.judgements import At, Bound, Near, at_most
from certqsp.checker.language.terms import (
    Derivative,
    Difference,
    ExactPolynomial,
    Modulus,
    Term,
    Turned,
    distance,
    is_real,
)

Valued = TypeVar("Valued", bound=Bound | At)


@rule
def exact_form(term: Term) -> Near:
    if isinstance(term, Derivative):
        p = rational_form(term.of)
        for _ in range(term.order):
            p = p.to_powers().derivative()
        return Near(term, ExactPolynomial(p), ZERO, Region.PLANE)
    require(isinstance(term, ExactPolynomial), "kernel", "expected an exact polynomial")
    return Near(term, term, ZERO, Region.PLANE)


@rule
def in_powers(same: Theorem[Near]) -> Near:
    return replace(same.says, q=ExactPolynomial(rational_form(same.says.q).to_powers()))


def rational_form(term: Term) -> Polynomial:
    if not isinstance(term, ExactPolynomial) or term.imaginary is not None:
        raise InvalidProofError("kernel: expected an exact polynomial with real coefficients")
    return term.real


def form_of(same: Theorem[Near]) -> Term:
    """The q of a theorem that says f = q."""
    require(same.says.radius == 0 and same.says.on is Region.PLANE, "kernel", "expected an exact form")
    return same.says.q


@rule
def by_coefficients(p: Term, q: Term) -> Near:
    """Every T_k is at most 1 in size on the span, so the sum of the differences bounds the distance there."""
    series = rational_form(p)
    if not isinstance(series, Chebyshev):
        raise InvalidProofError("coefficients: the interval is not within the span of a Chebyshev series")
    return Near(p, q, (series - rational_form(q)).norm(), [Interval(*map(mpq, series.span))])


@rule
def triangle(first: Theorem[Near], second: Theorem[Near], radius: mpq) -> Near:
    one, other = first.says, second.says
    require(one.q == other.f and are_covering([other.on], one.on), "kernel", "the two enclosures do not meet")
    require(one.radius + other.radius <= radius, "enclosure", "the subject may lie outside it")
    return Near(one.f, other.q, radius, one.on, other.is_partial)


@rule
def as_bound(near: Theorem[Near]) -> Bound:
    said = near.says
    return Bound(distance(said.f, said.q), said.on, at_most(said.radius), False, said.q if said.is_partial else None)


@rule
def as_near(bound: Theorem[Bound]) -> Near:
    match bound.says:
        case Bound(Modulus(Difference(f, q)), on, Interval(_, mpq() as radius), _, where) if where in (None, q):
            return Near(f, q, radius, on, is_partial=where is not None)
    raise InvalidProofError("kernel: expected a bound on a distance")


@rule
def transfer(goal: Valued, near: Theorem[Near], about_q: Theorem[Valued]) -> Valued:
    """What holds of q with the radius to spare holds of f."""
    require(is_entailed(reduced(goal, near.says), [about_q]), "kernel", "the premise leaves no room for the radius")
    return goal


def reduced(goal: Valued, near: Near) -> Valued:
    """The goal with q in the first place of f, and narrower by the radius: no term moves more than its operand."""
    if isinstance(goal, At):
        is_inside = contains(near.on, goal.x)
        is_on_line = not isinstance(goal.x, CirclePoint)
    else:
        is_inside = are_covering([near.on], goal.on)
        is_on_line = not isinstance(goal.on, Region)
    require(is_inside, "span", "the signal is out of range")
    require(isinstance(goal.term, Modulus) or (is_on_line and is_real(goal.term)), "kernel", "the term is not real")
    term = _replaced(goal.term, near.f, near.q)
    if term is None:
        raise InvalidProofError("kernel: the enclosure is of another term")
    low, high = goal.bounds
    if isinstance(goal, At) and isinstance(term, Modulus) and low is not None and low < 0:
        low = None
    bounds = Interval(None if low is None else low + near.radius, None if high is None else high - near.radius)
    narrowed = replace(goal, term=term, bounds=bounds)
    if isinstance(narrowed, Bound) and near.is_partial:  # the premise must then show that q is defined
        return replace(narrowed, where_defined=None)
    return narrowed


def _replaced(term: Term, f: Term, q: Term) -> Term | None:
    """None if f is not in the term."""
    if term is f or term == f:
        return q
    match term:
        case Modulus(inner) | Turned(inner) if (found := _replaced(inner, f, q)) is not None:
            return replace(term, of=found)
        case Difference(left) if (found := _replaced(left, f, q)) is not None:
            return replace(term, left=found)
        case Difference(_, right) if (found := _replaced(right, f, q)) is not None:
            return replace(term, right=found)
    return None
