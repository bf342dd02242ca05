"""The five judgements, of which facts are made. Each says of its terms that they are defined where it speaks."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gmpy2 import mpq

from certqsp.checker.core.fields import Interval
from certqsp.checker.core.polynomial import Polynomial
from certqsp.checker.language.classes import ProbabilityClass
from certqsp.checker.language.domains import Domain, Errors, Point
from certqsp.checker.language.facts import Fact, Order, RootBetween
from certqsp.checker.language.terms import Family, Term
from certqsp.checker.records import Record

if TYPE_CHECKING:
    from certqsp.checker.algebraic.number_field import FieldPolynomial


class Sign(Record):
    """g >= 0 on the interval; or, if strict, g > 0."""

    g: Polynomial | FieldPolynomial
    on: Interval
    strict: bool = False


class Near(Record):
    """|f - q| <= radius on the domain. With the radius 0 on the whole plane, q is the exact form of f."""

    f: Term
    q: Term
    radius: mpq
    on: Domain
    is_partial: bool = False
    """Whether it speaks only of the points where q is defined."""


class Bound(Record):
    """The term is within the bounds at every point of the domain. With no bound on either side, it says nothing."""

    term: Term
    on: Domain
    bounds: Interval
    strict: bool = False
    """Whether it may meet a bound only at the ends of the intervals."""
    where_defined: Term | None = None
    """If given, it speaks only of the points where this is defined."""


class At(Record):
    """The term is within the bounds at one point; if strict, it meets neither."""

    term: Term
    x: Point | Errors
    bounds: Interval
    strict: bool = False


class NoMember(Record):
    """No member of the family meets all the bounds, whose terms hold the family in the member's place."""

    family: Family
    bounds: tuple[Bound, ...]


Judgement = Sign | Near | Bound | At | NoMember


class Escape(Record):
    """Towards an infinite end of the intervals, it falls (side -1) or rises (side 1) beyond every bound."""

    on: list[Interval]
    side: int


class Has(Record):
    """What is read off the exact form of a polynomial."""

    term: Term
    feature: Order | RootBetween | Escape


Goal = Judgement | Has | Fact  # a fact that one rule confirms whole is its own goal


def at_most(high: mpq) -> Interval:
    return Interval(None, high)


def at_least(low: mpq) -> Interval:
    return Interval(low, None)


def class_bounds(term: Term, of: ProbabilityClass) -> tuple[Bound, ...]:
    """Together they say that the term is in the class."""
    return tuple(Bound(term, [region], bounds, of.strict) for region, bounds in of.conditions.regions)
