"""What each kind of claim says, as formulas about real numbers."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import gmpy2
from flint import fmpq
from gmpy2 import mpq

from certqsp.algebra.intervals import Stretch
from certqsp.checker.core.fields import Interval
from certqsp.checker.language import facts, terms
from certqsp.checker.language.domains import CirclePoint, Domain, Errors, Point, Rectangle, Region, contains
from certqsp.checker.meaning import notation
from certqsp.checker.meaning.definitions import definition
from certqsp.checker.meaning.goals import gauges_of
from certqsp.checker.meaning.names import Names
from certqsp.checker.meaning.wording import error_formula, sentence, shifted
from certqsp.errors import present
from certqsp.model.real_formulas import (
    ONE,
    ZERO,
    Call,
    Formula,
    NamedTerm,
    NotExportable,
    Power,
    Term,
    Within,
    apply,
    compare,
    join,
)
from certqsp.render.coq.conjuncts import LINE, Assertion, between
from certqsp.render.coq.functions import Functions, Translated, no_form
from certqsp.render.coq.syntax import number, numbers
from certqsp.render.coq.targets import RealParts, Requirement, is_zero, minus, product, squared_modulus, times, turn
from certqsp.render.coq.values import floats
from certqsp.render.outline import Section

ANGLES = Stretch(fmpq(-22, 7), fmpq(22, 7))  # on the unit circle, x is the angle of z
ANGLE_BITS = 160


class Size(NamedTuple):
    """The modulus of a real or a complex term."""

    of: RealParts

    def at_most(self, title: str, on: Domain, bound: mpq, nearest: Point | None = None) -> Assertion:
        term, level, levels = self._against(bound)
        body = Within(term, level) if is_zero(self.of.im) else compare("<=", term, level)
        return Assertion(
            title, "forall", stretches(on), body, term, levels, [] if nearest is None else [place(nearest)]
        )

    def reaches(self, words: str, on: Domain, bound: mpq, x: Point) -> Assertion:
        term, level, levels = self._against(bound)
        body = compare("<=", level, apply("abs", term) if is_zero(self.of.im) else term)
        return _somewhere(f"{notation.number(bound)} <= {words}", on, body, term, levels, x)

    def _against(self, bound: mpq) -> tuple[Term, Term, Stretch]:
        level = number(bound)
        if is_zero(self.of.im):
            return self.of.re, level, Stretch(-level, level)
        if level < 0:
            raise NotExportable("it compares a modulus with a negative number")
        return squared_modulus(self.of), Power(level, 2), Stretch(None, level**2)


def stretch(interval: Interval) -> Stretch:
    return Stretch(*(None if end is None else number(end) for end in interval))


def stretches(on: Domain) -> list[Stretch]:
    if on is Region.CIRCLE:
        return [ANGLES]
    if isinstance(on, Region | Rectangle):
        raise no_form(on)
    return [stretch(interval) for interval in on]


def place(x: Point | Errors) -> fmpq:
    """For a point of the circle, a number near its angle."""
    if isinstance(x, CirclePoint):
        with gmpy2.context(precision=ANGLE_BITS):
            return number(mpq(floats.atan2(floats.mpfr(x.im), floats.mpfr(x.re))))
    assert not isinstance(x, Errors)
    return number(x)


def _somewhere(words: str, on: Domain, body: Formula, term: Term, levels: Stretch, x: Point | Errors) -> Assertion:
    title = f"{words} for {'a z on' if on is Region.CIRCLE else 'an x in'} {notation.domain(on)}"
    return Assertion(title, "exists", stretches(on), body, term, levels, [place(x)])


def _refuted(assertion: Assertion, x: Point | Errors | None) -> Assertion:
    if x is None:
        raise NotExportable("its refutation names no point")
    return assertion._replace(kind="not", points=[place(x)])


def assertions(fact: facts.Fact, p: RealParts, names: Names) -> Iterator[Assertion]:
    """The parts of the theorem for a fact about p alone. Each title says no more than its formula."""
    if isinstance(fact, facts.Maximum):
        yield from _maximum(fact, p, names[fact.subject])
        return
    if not is_zero(p.im):
        raise no_form(fact)
    assert isinstance(p.re, Call)
    real = p.re.function
    match fact:
        case facts.Membership(terms.EntryOfPhases()):
            raise NotExportable("a class looks at every real x, and phases have a product only for x in [0, 1]")
        case facts.Membership():
            yield _membership(fact, real, names)
        case facts.Range():
            yield _range(fact, real, names)
        case facts.Extremes():
            yield from _extremes(fact, real, names)
        case facts.Symmetry():
            total = apply("+", real(), real(apply("-", ONE, "x")))
            yield Assertion(sentence(fact, names), "forall", [LINE], compare("=", total, ONE), total, LINE)
        case _:
            raise no_form(fact)


def unstated(fact: facts.Fact, names: Names) -> Iterator[str]:
    """What a claim says beyond its assertions."""
    match fact:
        case facts.ForSome(box, member, inner):
            if not isinstance(box, terms.PhaseList):  # without radii, the member is that list itself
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
        join("->", between(sign, stretch(region), "x"), between(sign, stretch(bounds), p()))
        for region, bounds in conditions.regions
    ]
    if conditions.strict:
        parts += [compare("=", p(number(x)), number(y)) for x, y in conditions.pinned]
    title = sentence(replace(fact, reason=None), names)
    pinned = numbers(x for x, _ in conditions.pinned)
    member = Assertion(title, "forall", [LINE], join("and", *parts), p(), Stretch(ZERO, ONE), pinned)
    match fact.reason:
        case _ if fact.holds:
            return member
        case facts.Violation(x):
            return _refuted(member, x)
        case facts.RootBetween(_, low, high):
            return member._replace(kind="root", points=numbers([low, high]))
    raise no_form(fact.reason)


def _maximum(fact: facts.Maximum, p: RealParts, name: str) -> Iterator[Assertion]:
    size, on, x = Size(p), fact.on, present(fact.x)

    def at_most(bound: mpq) -> Assertion:
        return size.at_most(f"|{name}| <= {notation.number(bound)} on {fact.of.place}", on, bound, x)

    bounded = at_most(mpq(1))
    if fact.is_member is False:
        yield _refuted(bounded._replace(title=f"it is false that {bounded.title}"), x)
    if fact.is_member and fact.upper != 1:
        yield bounded._replace(levels=at_most(fact.upper).levels)
    yield at_most(fact.upper)
    yield size.reaches(f"|{name}({'z' if on is Region.CIRCLE else 'x'})|", on, fact.lower, x)
    if fact.scale is not None:
        scaled = Size(RealParts(*(ZERO if is_zero(part) else apply("*", number(fact.scale), part) for part in p)))
        yield scaled.at_most(f"{notation.number(fact.scale)} |{name}| <= 1 on {fact.of.place}", on, mpq(1), x)


def _range(fact: facts.Range, p: NamedTerm, names: Names) -> Assertion:
    sign = "<" if fact.strict else "<="
    title, levels = sentence(replace(fact, x=None), names), stretch(fact.bounds)
    bounds = Assertion(title, "forall", stretches(fact.on), between(sign, levels, p()), p(), levels, sign=sign)
    return bounds if fact.holds else _refuted(bounds, fact.x)


def _extremes(fact: facts.Extremes, p: NamedTerm, names: Names) -> Iterator[Assertion]:
    if fact.minimum is None and fact.maximum is None:
        raise NotExportable(f"it says only that {p.name} is unbounded on both sides")

    def everywhere(bounds: Interval, x: mpq | Errors) -> Assertion:
        return _range(facts.Range(fact.subject, fact.on, bounds), p, names)._replace(points=[place(x)])

    def somewhere(words: str, bounds: Interval, x: mpq | Errors) -> Assertion:
        return _somewhere(words, fact.on, between("<=", stretch(bounds), p()), p(), stretch(bounds), x)

    name = names[fact.subject]
    if least := fact.minimum:
        yield everywhere(Interval(least.lower, None), least.x)
        yield somewhere(f"{name}(x) <= {notation.number(least.upper)}", Interval(None, least.upper), least.x)
    if greatest := fact.maximum:
        yield everywhere(Interval(None, greatest.upper), greatest.x)
        yield somewhere(f"{notation.number(greatest.lower)} <= {name}(x)", Interval(greatest.lower, None), greatest.x)


def distance(fact: facts.Distance, part: Section, functions: Functions) -> Iterator[Assertion]:
    """A bound for each of the checker's gauges, and for each value that the subject has at x."""
    gauges = gauges_of(fact)
    subjects = functions.of(gauges[0].gap.left, part)
    title = sentence(replace(fact, lower=None, x=None), part.names)
    witnessed = [k for k, gauge in enumerate(gauges) if fact.x is not None and contains(gauge.on, fact.x)]
    at = max(witnessed, key=lambda k: gauges[k].factor, default=None)
    for k, gauge in enumerate(gauges):
        for j, p in enumerate(subjects):
            size = _error(fact, p, number(gauge.factor * fact.scale), part, functions)
            which = f", as far as {notation.domain(gauge.on)} goes" if fact.holds and gauges[1:] else ""
            which += f", for the {('first', 'second')[j]} z" if fact.holds and subjects[1:] else ""
            near = size.at_most(title + which, gauge.on, fact.upper, fact.x if k == at else None)
            if fact.holds:
                yield near
            if k == at and j == 0 and not fact.holds:
                yield _refuted(near, fact.x)
            elif k == at and j == 0 and fact.lower is not None:
                yield size.reaches(_error_words(fact, part), gauge.on, fact.lower, present(fact.x))


def _error(fact: facts.Distance, p: Translated, factor: fmpq, part: Section, functions: Functions) -> Size:
    (f,) = functions.of(fact.target, part)
    target = product(turn(fact.shift), f.value) if part.is_on_circle else f.value
    scaled = (one if fact.scale == 1 or is_zero(one) else apply("/", one, number(fact.scale)) for one in p.value)
    gaps = [minus(a, b) for a, b in zip(scaled, target)]
    if fact.weight == "relative":
        return Size(RealParts(*(gap if is_zero(gap) else apply("/", gap, target.re) for gap in gaps)))
    weight = functions.of(fact.weight, part)[0].value.re if isinstance(fact.weight, terms.Expression) else factor
    return Size(RealParts(*(times(weight, gap) for gap in gaps)))


def _error_words(fact: facts.Distance, part: Section) -> str:
    p, f = part.names[fact.subject], part.names[fact.target]
    if part.is_on_circle:
        return f"|{p}(z) - {shifted(f, fact.shift)}(z)|"
    if isinstance(fact.subject, terms.GqspEntry):
        p = shifted(f"{p}(z)", -fact.shift)
    elif fact.weight is None and fact.scale == 1:
        return f"|{p}(x) - {f}(x)|"
    return error_formula(p if fact.scale == 1 else f"{p}/s", fact, part.names)[0]


def conditions(fact: facts.Fact, part: Section, functions: Functions) -> Iterator[tuple[Requirement, Assertion]]:
    """That the formulas of the fact are defined on its domain, and that its weight is positive."""
    weight = getattr(fact, "weight", None)
    for item in (part.subject, getattr(fact, "target", None), weight):
        if not isinstance(item, terms.Expression | terms.ComplexFormula | terms.SymbolicPolynomial):
            continue
        (function,) = functions.of(item, part)
        name = part.names[item]
        needs = [(f"{name} is defined", condition) for condition in function.conditions]
        if item is weight:
            needs.append((f"{name} is positive", Requirement(function.value.re)))
        yield from (_condition(words, condition, fact) for words, condition in needs)
    if isinstance(fact, facts.Distance) and weight == "relative":
        size = apply("abs", functions.of(fact.target, part)[0].value.re)
        yield _condition(f"{part.names[fact.target]} is not 0", Requirement(size), fact)


def _condition(words: str, condition: Requirement, fact: facts.Fact) -> tuple[Requirement, Assertion]:
    on = getattr(fact, "on", [Interval(None, None)])
    body = compare("<" if condition.strict else "<=", ZERO, condition.term)
    title = f"{words} on {notation.domain(on)}"
    return condition, Assertion(title, "forall", stretches(on), body, condition.term, Stretch(ZERO, None))
