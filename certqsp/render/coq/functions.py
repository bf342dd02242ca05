"""The functions that a theorem names: their definitions, and series that enclose them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq_poly
from gmpy2 import mpq

from certqsp.algebra.bases import to_polynomial
from certqsp.checker.core.fields import Interval
from certqsp.checker.core.polynomial import Polynomial
from certqsp.checker.language import facts, terms
from certqsp.checker.language.domains import SEGMENT, UNIT, Rectangle, Region, are_covering
from certqsp.checker.language.weights import as_tree
from certqsp.checker.meaning.definitions import definition as in_words
from certqsp.errors import present
from certqsp.model.conversions import as_series
from certqsp.model.real_formulas import (
    MAX_DEGREE,
    ZERO,
    Call,
    Formula,
    IfAtMost,
    NamedTerm,
    NotExportable,
    Term,
    apply,
    operands_of,
)
from certqsp.render.coq.sequences import subjects
from certqsp.render.coq.sequences.gqsp import polynomial_on_circle
from certqsp.render.coq.subjects import CoqSubject, EnclosedPart
from certqsp.render.coq.syntax import affordable, comment, definition, numbers, rational, rationals, series
from certqsp.render.coq.targets import RealParts, Requirement, Translation, is_zero, require_short
from certqsp.render.outline import Section, series_of

MAX_SERIES_DEGREE = 10_000
MAX_FORMULA_DEGREE = 40  # of a polynomial that Taylor models take as a formula
MAX_POINTS = 300
NO_FORM = {
    facts.Coefficients: "it is about the coefficients of a response, not its values",
    terms.Box: "it is about all the polynomials of a box, not one exact polynomial",
    facts.NoApproximation: "it is about all the members of a class, not one polynomial",
    facts.NoTable: "it is about all the tables of pulses with some areas",
    facts.Constructible: "it is about complex Laurent polynomials",
    facts.Assuming: "it rests on equalities between irrational constants",
    terms.SquaredNorm: "it is about a complement on the unit circle",
    Rectangle: "it is about two errors at once",
}


def no_form(item: object) -> NotExportable:
    """The refusal of a fact, of its subject, or of its domain."""
    return NotExportable(NO_FORM.get(type(item), "no form in Coq is known for this kind of statement"))


@dataclass(frozen=True, eq=False)
class Defined(NamedTerm):
    """Without an enclosure, the series procedure takes it as a formula."""

    texts: tuple[str, ...] = ()
    enclosure: EnclosedPart | None = None
    subject: CoqSubject | None = None
    """What the enclosure is a part of."""


class Translated(NamedTuple):
    value: RealParts
    conditions: Sequence[Requirement] = ()


def mentioned(item: Term | Formula) -> Iterator[Defined]:
    if isinstance(item, Call) and isinstance(item.function, Defined):
        yield item.function
    for operand in operands_of(item):
        yield from mentioned(operand)


def _written_out(name: str, body: Term, p: fmpq_poly | None = None) -> Defined:
    return Defined(name, body, p, (definition(NamedTerm(name, body, p)),))


def in_powers(name: str, p: fmpq_poly) -> Defined:
    return _written_out(name, series(affordable(p.coeffs() or [ZERO]), "monomial"), p)


class Functions:
    """Each is made once, for all the claims of a proof."""

    def __init__(self, parts: Sequence[Section]) -> None:
        self._parts = parts
        self._made: dict[tuple[str, str], list[Translated]] = {}
        self.need_series = any(map(_needs_series, parts))
        """Whether some claim is beyond exact arithmetic, so that the file has the series procedure anyway."""

    def of(self, item: terms.Term, part: Section) -> list[Translated]:
        """Several if the item has several values at each x."""
        inner = item.of if isinstance(item, terms.OnLine) else item
        assert isinstance(inner, terms.Object)
        name = part.names[inner]
        place = "circle" if part.is_on_circle else f"line {item.shift}" if isinstance(item, terms.OnLine) else "line"
        if (name, place) not in self._made:
            uses = sum(other == name for other, _ in self._made)
            words = comment(f"let {name} be {in_words(inner, part.names)}")
            made = self._make(item, name + "_" * uses, self._span(name), part)
            self._made[name, place] = [_described(function, words) for function in made]
        return self._made[name, place]

    def _span(self, name: str) -> Interval:
        """An interval with every finite end at which the claims look at this function."""
        ends: list[mpq] = []
        for part in self._parts:
            items = (part.subject, getattr(part.core, "target", None))
            if name in (part.names[item] for item in items if item is not None):
                on = getattr(part.core, "on", [UNIT])
                ends += part.failing_points
                if not isinstance(on, Region | Rectangle):
                    ends += [end for interval in on for end in interval if end is not None]
        low, high = min(ends, default=UNIT.low), max(ends, default=UNIT.high)
        return Interval(low, high)

    def _make(self, item: terms.Term, name: str, span: Interval, part: Section) -> list[Translated]:
        match item:
            case terms.ExactPolynomial() if part.is_on_circle:
                return [_of_subject(polynomial_on_circle(item, name))]
            case terms.ExactPolynomial(_, None):
                return [Translated(RealParts(_polynomial(name, *part.as_written(item), span)()))]
            case terms.ExactPolynomial():
                re, im = (
                    _polynomial(f"{name}_{k}", *series_of(p), span) for k, p in zip(RealParts._fields, item.parts)
                )
                return [Translated(RealParts(re(), im()))]
            case terms.BrokenLine(xs):
                return [Translated(_named(name, RealParts(self._broken_line(item, Interval(xs[0], xs[-1])))))]
            case terms.Expression() | terms.ComplexFormula() | terms.SymbolicPolynomial():
                return [_formula(name, item)]
            case terms.EntryOfPhases() | terms.Profile() | terms.GqspEntry() | terms.OnLine():
                return [_of_subject(subject) for subject in subjects(item, name, span.finite("span"))]
        raise no_form(item)

    def _broken_line(self, table: terms.BrokenLine, on: Interval) -> Term:
        """Taylor models can cross a kink of `max`, but not a case distinction."""
        if len(table.xs) > MAX_POINTS:
            raise NotExportable(f"its table has {len(table.xs)} points, above the limit of {MAX_POINTS} for Coq")
        values = numbers(value for row in table.points for value in row)
        if self.need_series:
            return Translation().real(as_tree(table, [on]))
        term: Term | None = None
        for (a, u), (b, v) in list(pairwise(zip(values[::2], values[1::2])))[::-1]:
            line = u if u == v else apply("+", u, apply("*", (v - u) / (b - a), apply("-", "x", a)))
            term = line if term is None else IfAtMost("x", b, line, term)
        return present(term)


def _needs_series(part: Section) -> bool:
    from certqsp.checker.approximation.rational_functions import is_piecewise_rational

    def is_beyond(item: object) -> bool:
        match item:
            case terms.ExactPolynomial(real):
                return real.degree > MAX_DEGREE
            case terms.Expression(tree, "x"):
                return not is_piecewise_rational(tree)
        return isinstance(item, terms.EntryOfPhases | terms.GqspEntry | terms.Profile | terms.ComplexFormula)

    return part.subject is not None and any(is_beyond(getattr(part.core, key, None)) for key in ("subject", "target"))


def _described(function: Translated, words: str) -> Translated:
    """With the checker's words above the definition of its first part."""
    first = function.value.re
    assert isinstance(first, Call) and isinstance(first.function, Defined)
    top, *rest = first.function.texts
    described = replace(first.function, texts=(f"{words}\n{top}", *rest))
    return function._replace(value=function.value._replace(re=described()))


def _of_subject(subject: CoqSubject) -> Translated:
    parts = [Defined(one.name, None, None, (one.definition,), one, subject) for one in subject.parts]
    if subject.data:
        parts[0] = replace(parts[0], texts=(subject.data, *parts[0].texts))
    return Translated(RealParts(*(one() for one in parts)))


def _named(name: str, value: RealParts) -> RealParts:
    if is_zero(value.im):
        return RealParts(_written_out(name, value.re)())
    return RealParts(*(_written_out(f"{name}_{key}", part)() for key, part in zip(value._fields, value)))


def _formula(name: str, item: terms.Expression | terms.ComplexFormula | terms.SymbolicPolynomial) -> Translated:
    translation = Translation()
    match item:
        case terms.Expression(tree, "x"):
            value = RealParts(translation.real(tree))
        case terms.Expression(tree) | terms.ComplexFormula(tree):
            value = translation.complex(tree)
        case terms.SymbolicPolynomial(basis, coefficients):
            _require_formula(len(coefficients) - 1, "has irrational coefficients")
            value = RealParts(series([translation.real(c) for c in coefficients], basis))
    for part in value:
        require_short(part)
    return Translated(_named(name, value), translation.conditions)


def _require_formula(degree: int, why: str) -> None:
    if degree > MAX_FORMULA_DEGREE:
        raise NotExportable(f"a polynomial that {why} may have the degree {MAX_FORMULA_DEGREE}, not {degree}")


def _polynomial(name: str, basis: str, listed: list[mpq], span: Interval) -> Defined:
    """Written out as a sum if exact arithmetic can take it, and otherwise as a list."""
    degree = len(listed) - 1
    if degree > MAX_SERIES_DEGREE:
        raise NotExportable(f"the degree {degree} is above the limit of {MAX_SERIES_DEGREE:,} for Coq")
    coefficients = numbers(listed or [mpq(0)])
    p = as_series(coefficients, basis)
    if degree > MAX_DEGREE and basis == "bernstein":
        raise NotExportable(f"in the Bernstein basis, the degree {degree} is above the limit of {MAX_DEGREE} for Coq")
    table = f"Definition {name}_list : list Q :=\n  {rationals(numbers(series_of(p).coefficients or [mpq(0)]))}."
    sum_text, subject = _enclosed(name, p, span)
    if degree > MAX_DEGREE:
        texts = (table, f"Definition {name} (x : R) : R := {sum_text}.")
        return Defined(name, None, None, texts, subject.parts[0], subject)
    short = _written_out(name, series(coefficients, basis), to_polynomial(coefficients, basis))
    (part,) = subject.parts
    if degree <= MAX_FORMULA_DEGREE and not are_covering([[Interval(part.low, part.high)]], [span]):
        return short
    proof = f"eapply encloses_same; [{part.proof.removesuffix('.')} | unfold {name}_list; same_sum {name}]."
    return replace(short, enclosure=part._replace(definition=table, proof=proof), subject=subject)


def _enclosed(name: str, p: Polynomial, span: Interval) -> tuple[str, CoqSubject]:
    """The value at x of the list of its coefficients, and the series that encloses that."""
    listed = f"{name}_list"
    basis = series_of(p).basis
    lost = 0
    if basis == "monomial":
        low, high = present(span.low), present(span.high)
        reach = max(abs(low), abs(high))
        on = SEGMENT if reach <= 1 else Interval(low, high)
        ends = " ".join(rational(present(end)) for end in on)
        lost = 0 if reach <= 1 else int(sum(abs(p[k]) * (2 * reach) ** k for k in range(p.degree + 1))).bit_length()
        value, found, lemma = f"power_sum {listed} x", f"of_powers {listed} {ends}", f"powers_enclosed {listed} {ends}"
    else:
        on, argument, kind = (SEGMENT, "x", "chebyshev") if basis == "chebyshev" else (UNIT, "(2 * x - 1)", "shifted")
        value, found, lemma = (
            f"chebyshev_sum {listed} 0 {argument}",
            f"of_chebyshev {listed}",
            f"{kind}_enclosed {listed}",
        )
    part = EnclosedPart(name, "", found, f"exact ({lemma}).", present(on.low), present(on.high), cache(p.__call__))
    return value, CoqSubject((part,), max(p.degree, 1), ("coefficients",), lost_bits=lost)
