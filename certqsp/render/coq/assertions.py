"""What each kind of claim says, as formulas about real numbers."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import log10
from typing import NamedTuple

from flint import fmpq, fmpq_poly
from gmpy2 import mpq

from certqsp.algebra.bases import to_polynomial
from certqsp.checker.approximation.rational_functions import is_piecewise_rational
from certqsp.checker.core.fields import Interval
from certqsp.checker.language import facts, terms
from certqsp.checker.language.classes import BOUNDED, CIRCLE
from certqsp.checker.language.domains import CirclePoint, Region, intervals_of, real_point
from certqsp.checker.language.formulas import Tree
from certqsp.checker.meaning import notation
from certqsp.checker.meaning.definitions import definition
from certqsp.checker.meaning.names import Names
from certqsp.checker.meaning.wording import sentence
from certqsp.errors import present
from certqsp.model.conversions import from_checker
from certqsp.model.real_formulas import (
    ONE,
    ZERO,
    ChebyshevT,
    Formula,
    IfAtMost,
    NamedTerm,
    NotExportable,
    Power,
    Term,
    Within,
    apply,
    compare,
    join,
    require_degree,
)
from certqsp.render.coq.syntax import series
from certqsp.render.outline import Section

MAX_DIGITS = 20_000  # of a numerator or a denominator
MAX_ALL_DIGITS = 500_000  # of a polynomial or a table
MAX_POINTS = 300
MAX_OPERATIONS = 10_000
SEGMENT = [Interval(mpq(-1), mpq(1))]
NO_FORM = {
    terms.EntryOfPhases: "it is about phases, and only polynomials with rational coefficients are written",
    terms.GqspEntry: "it is about gqsp angles, whose polynomial is only enclosed",
    terms.Profile: "it is about a table of pulses, whose profile is no polynomial and is only enclosed",
    terms.SymbolicPolynomial: "its coefficients have irrational constants, and only rational ones are written",
    terms.Expression: "its coefficients have irrational constants, and only rational ones are written",
    terms.Box: "it is about all the polynomials of a box, not one exact polynomial",
    facts.NoApproximation: "it is about all the members of a class, not one polynomial",
    facts.NoTable: "it is about all the tables of pulses with some areas",
    facts.Constructible: "it is about complex Laurent polynomials",
}


class Assertion(NamedTuple):
    """One part of the theorem. Its kind is "forall", "exists", "not" for `~ forall`, or "root" for the same."""

    title: str
    kind: str
    formula: Formula
    points: Sequence[fmpq] = ()
    """Cuts to start from, the witness, or the ends of an interval with a root."""


def no_form(item: object) -> NotExportable:
    """The refusal of a fact, or of its subject."""
    if getattr(item, "on", None) is Region.CIRCLE:
        return NotExportable("it is about complex numbers on the unit circle")
    return NotExportable(NO_FORM.get(type(item), "no form in Coq is known for this kind of statement"))


def numbers(values: Iterable[mpq]) -> list[fmpq]:
    return _affordable([from_checker(value) for value in values])


def number(value: mpq) -> fmpq:
    return numbers([value])[0]


def _affordable(values: list[fmpq]) -> list[fmpq]:
    sizes = [part.bit_length() * log10(2) for value in values for part in (value.p, value.q)]
    if max(sizes) > MAX_DIGITS or sum(sizes) > MAX_ALL_DIGITS:
        raise NotExportable(
            f"its numbers pass the limit for Coq of {MAX_DIGITS:,} digits each and {MAX_ALL_DIGITS:,} together"
        )
    return values


def in_powers(name: str, p: fmpq_poly) -> NamedTerm:
    return NamedTerm(name, series(_affordable(p.coeffs() or [ZERO]), "monomial"), p)


def polynomial(item: terms.Object, part: Section) -> NamedTerm:
    """An exact polynomial, in the basis of the file."""
    if not isinstance(item, terms.ExactPolynomial):
        raise no_form(item)
    if item.imaginary is not None:
        raise NotExportable("its coefficients are complex")
    require_degree(item.real.degree)
    basis, listed = part.as_written(item)
    require_degree(len(listed) - 1)
    coefficients = numbers(listed or [mpq(0)])
    return NamedTerm(part.names[item], series(coefficients, basis), to_polynomial(coefficients, basis))


def target(item: terms.Function, part: Section) -> NamedTerm:
    name = part.names[item]
    if isinstance(item, terms.BrokenLine):
        return NamedTerm(name, _broken_line(item.points))
    if not isinstance(item, terms.Expression):
        return polynomial(item, part)
    tree = item.tree
    if not is_piecewise_rational(tree):
        raise NotExportable("its target is not piecewise rational, with rational coefficients")
    if _operations(tree) > MAX_OPERATIONS:
        raise NotExportable(f"written out, its target passes the limit for Coq of {MAX_OPERATIONS:,} operations")
    return NamedTerm(name, _from_tree(tree))


def _broken_line(rows: Sequence[tuple[mpq, mpq]]) -> Term:
    if len(rows) > MAX_POINTS:
        raise NotExportable(f"its table has {len(rows)} points, above the limit of {MAX_POINTS} for Coq")
    values = numbers(value for row in rows for value in row)
    term: Term | None = None
    for (a, u), (b, v) in list(pairwise(zip(values[::2], values[1::2])))[::-1]:
        line = u if u == v else apply("+", u, apply("*", (v - u) / (b - a), apply("-", "x", a)))
        term = line if term is None else IfAtMost("x", b, line, term)
    return present(term)


def _operations(tree: Tree) -> int:
    """Coq reads min, max and sign as case distinctions, which name each operand twice."""
    if not isinstance(tree, tuple):
        return 1
    return 1 + sum(map(_operations, tree[1:])) * (2 if tree[0] in ("min", "max", "sign") else 1)


def _from_tree(tree: Tree) -> Term:
    if isinstance(tree, str):  # a piecewise rational formula has no pi
        return "x"
    if isinstance(tree, mpq):
        return number(tree)
    name = tree[0]
    operands = tree[1:]
    if name == "where":
        raise NotExportable("its target uses where, which has no translation to Coq")
    if name == "T":
        return ChebyshevT(_degree(operands[0]), _from_tree(operands[-1]))
    if name == "^":
        n = _degree(operands[-1])
        power = Power(_from_tree(operands[0]), abs(n))
        return power if n >= 0 else apply("/", ONE, power)
    return apply(name, *map(_from_tree, operands))


def _degree(tree: Tree) -> int:
    assert isinstance(tree, mpq), "the exponents of a piecewise rational formula are whole numbers"
    require_degree(abs(int(tree)))
    return int(tree)


def _between(sign: str, bounds: Interval, middle: Term) -> Formula:
    low, high = ([] if end is None else [number(end)] for end in bounds)
    return compare(sign, *low, middle, *high)


def _on(intervals: list[Interval], joint: str, body: Formula, sign: str = "<=") -> Formula:
    """The body, after the condition that x is in one of the intervals."""
    if any(low is None and high is None for low, high in intervals):
        return body
    guards = [_between(sign, interval, "x") for interval in intervals]
    return join(joint, guards[0] if len(guards) == 1 else join("or", *guards), body)


def _throughout(title: str, on: list[Interval], body: Formula, sign: str = "<=") -> Assertion:
    ends = [number(end) for interval in on for end in interval if end is not None]
    return Assertion(title, "forall", _on(on, "->", body, sign), ends)


def _somewhere(title: str, on: list[Interval], body: Formula, x: mpq) -> Assertion:
    return Assertion(f"{title} for an x in {notation.domain(on)}", "exists", _on(on, "and", body), [number(x)])


def _refuted(assertion: Assertion, x: mpq) -> Assertion:
    return assertion._replace(kind="not", points=[number(x)])


def assertions(fact: facts.Fact, p: NamedTerm, names: Names) -> Iterator[Assertion]:
    """The parts of the theorem for a fact about p alone. Each title says no more than its formula."""
    match fact:
        case facts.Membership():
            yield _membership(fact, p, names)
        case facts.Maximum():
            yield from _maximum(fact, p)
        case facts.Range():
            yield _range(fact, p, names)
        case facts.Extremes():
            yield from _extremes(fact, p, names)
        case facts.Symmetry():
            yield Assertion(
                sentence(fact, names), "forall", compare("=", apply("+", p(), p(apply("-", ONE, "x"))), ONE)
            )
        case _:
            raise no_form(fact)


def unstated(fact: facts.Fact, names: Names) -> Iterator[str]:
    """What a claim says beyond its assertions."""
    match fact:
        case facts.ForSome(box, member, inner):
            yield f"{names[member]} lies within the radii of {names[box]}, {definition(box, names)}"
            yield from unstated(inner, names)
        case facts.Extremes() if fact.minimum is None or fact.maximum is None:
            yield f"{names[fact.subject]} is unbounded on one side"
        case facts.Maximum(rounding_basis=str(basis)):
            yield f"the factor suffices with the {basis} coefficients and their products with it rounded to doubles"


def _membership(fact: facts.Membership, p: NamedTerm, names: Names) -> Assertion:
    conditions = fact.of.conditions
    sign = "<" if conditions.strict else "<="
    parts: list[Formula] = [
        join("->", _between(sign, region, "x"), _between(sign, bounds, p())) for region, bounds in conditions.regions
    ]
    if conditions.strict:
        parts += [compare("=", p(number(x)), number(y)) for x, y in conditions.pinned]
    title = sentence(replace(fact, reason=None), names)
    member = Assertion(title, "forall", join("and", *parts), numbers(x for x, _ in conditions.pinned))
    match fact.reason:
        case _ if fact.holds:
            return member
        case facts.Violation(x):
            return _refuted(member, x)
        case facts.RootBetween(_, low, high):
            return member._replace(kind="root", points=numbers([low, high]))
    raise no_form(fact.reason)


def _maximum(fact: facts.Maximum, p: NamedTerm) -> Iterator[Assertion]:
    if fact.of is CIRCLE:
        raise NotExportable(f"the class {fact.of.name} is about complex numbers")
    if fact.of is not BOUNDED:
        raise no_form(fact.of)

    def at_most(bound: mpq) -> Assertion:
        title = f"|{p.name}| <= {notation.number(bound)} on {fact.of.place}"
        return _throughout(title, SEGMENT, Within(p(), number(bound)))

    x = fact.x
    assert isinstance(x, mpq)
    bounded = at_most(mpq(1))
    if fact.is_member is False:
        yield _refuted(bounded._replace(title=f"it is false that {bounded.title}"), x)
    if fact.is_member and fact.upper != 1:
        yield bounded
    yield at_most(fact.upper)
    reached = compare("<=", number(fact.lower), apply("abs", p()))
    yield _somewhere(f"{notation.number(fact.lower)} <= |{p.name}(x)|", SEGMENT, reached, x)
    if fact.scale is not None:
        title = f"{notation.number(fact.scale)} |{p.name}| <= 1 on {fact.of.place}"
        yield _throughout(title, SEGMENT, Within(apply("*", number(fact.scale), p()), ONE))


def _range(fact: facts.Range, p: NamedTerm, names: Names) -> Assertion:
    sign = "<" if fact.strict else "<="
    bounds = _throughout(
        sentence(replace(fact, x=None), names), intervals_of(fact.on), _between(sign, fact.bounds, p()), sign
    )
    return bounds if fact.holds else _refuted(bounds, real_point(fact.x))


def _extremes(fact: facts.Extremes, p: NamedTerm, names: Names) -> Iterator[Assertion]:
    if fact.minimum is None and fact.maximum is None:
        raise NotExportable(f"it says only that {p.name} is unbounded on both sides")
    if least := fact.minimum:
        yield _range(facts.Range(fact.subject, fact.on, Interval(least.lower, None)), p, names)
        title = f"{p.name}(x) <= {notation.number(least.upper)}"
        yield _somewhere(title, intervals_of(fact.on), compare("<=", p(), number(least.upper)), real_point(least.x))
    if greatest := fact.maximum:
        yield _range(facts.Range(fact.subject, fact.on, Interval(None, greatest.upper)), p, names)
        title = f"{notation.number(greatest.lower)} <= {p.name}(x)"
        yield _somewhere(
            title, intervals_of(fact.on), compare("<=", number(greatest.lower), p()), real_point(greatest.x)
        )


def distance(fact: facts.Distance, p: NamedTerm, f: NamedTerm, names: Names) -> Iterator[Assertion]:
    if fact.weight is not None or fact.scale != 1:
        raise NotExportable("no form in Coq is known for a weight or a scale")
    error = apply("-", p(), f())
    title = sentence(replace(fact, lower=None, x=None), names)
    on, x = intervals_of(fact.on), fact.x
    assert not isinstance(x, CirclePoint)
    near = _throughout(title, on, Within(error, number(fact.upper)))
    yield near if fact.holds else _refuted(near, present(x))
    if fact.lower is not None:
        title = f"{notation.number(fact.lower)} <= |{p.name}(x) - {f.name}(x)|"
        yield _somewhere(title, on, compare("<=", number(fact.lower), apply("abs", error)), present(x))
