"""The values, the roots and the coefficients of a polynomial over a number field."""

from certqsp.checker.algebraic.number_field import FieldPolynomial
from certqsp.checker.algebraic.signs import sign_of_ratio, without_ends
from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import Powers, X
from certqsp.checker.kernel.near import form_of
from certqsp.checker.kernel.signs import divided_out
from certqsp.checker.kernel.theorem import Theorem, rule
from certqsp.checker.language.conditions import bounded_sides
from certqsp.checker.language.domains import ONE, UNIT, ZERO, Region, real_point
from certqsp.checker.language.facts import Coefficients, Order, RootBetween
from certqsp.checker.language.judgements import At, Has, Near
from certqsp.checker.language.terms import Difference, EntryOfPhases, Modulus, OverField, Term


def _value(term: Term) -> FieldPolynomial:
    if not isinstance(term, OverField):
        raise InvalidProofError("kernel: expected a polynomial over a number field")
    return term.value


def is_within(number: FieldPolynomial, bounds: Interval, strict: bool = False) -> bool:
    return all((number - bound).sign() * sign >= strict for bound, sign in bounded_sides(bounds).values())


@rule
def field_difference(p: Term, f: Term) -> Near:
    require(_value(p).field is _value(f).field, "kernel", "the two are over different fields")
    return Near(Difference(p, f), OverField(_value(p) - _value(f)), ZERO, Region.PLANE)


@rule
def field_value(goal: At) -> At:
    x = real_point(goal.x)
    if isinstance(goal.term, Modulus):
        value = _value(goal.term.of)(x)
        value *= value.sign()
    else:
        value = _value(goal.term)(x)
    require(is_within(value, goal.bounds, goal.strict), "point", "the value is not within the bounds")
    return goal


def order_of(p: FieldPolynomial) -> Order | None:
    """What is left after the divisions is not zero modulo m, and its sign shows that it is not zero at α."""
    if p.degree < 1:
        return None
    orders = []
    for end in (ZERO, ONE):
        rest, order = divided_out(p - p(end), X - end)
        rest(end).sign()
        orders.append(order)
    return Order(*orders)


@rule
def field_orders(same: Theorem[Near]) -> Has:
    p = _value(form_of(same))
    if not p(ZERO).is_zero or (order := order_of(p)) is None:
        raise InvalidProofError("kernel: only a root of a polynomial that is not zero has an order")
    return Has(same.says.f, order)


@rule
def field_takes_level(same: Theorem[Near], root: RootBetween, factor: Field, cofactor: Field) -> Has:
    p = _value(form_of(same))
    g, rest = map(p.field.read_polynomial, (factor, cofactor))
    require(g(root.low).sign() * g(root.high).sign() < 0, "root", "the factor does not change sign")
    sign_of_ratio(without_ends(p - root.level, UNIT), g * rest, "root")
    return Has(same.says.f, root)


def in_series(p: FieldPolynomial, signals: Interval) -> FieldPolynomial:
    """Its k-th coefficient is that of T_k in p, on the interval of the signals."""

    def series(component: Powers) -> Powers:
        found = component.in_span(*signals.finite("span"))
        return Powers(found.numerators, found.denominator)

    return p.mapped(series)


@rule
def field_coefficients(fact: Coefficients, same: Theorem[Near]) -> Coefficients:
    p = fact.subject
    if not (isinstance(p, EntryOfPhases) and same.says.f == p):
        raise InvalidProofError("kernel: expected the exact form of the response")
    value = _value(form_of(same))
    exact = value if fact.basis == "monomial" else in_series(value, p.entry.signals)
    centre = fact.centre.real.to_powers() if fact.basis == "monomial" else p.entry.series(fact.centre.real)
    for k in range(max(exact.degree, centre.degree, 0) + 1):
        is_near = is_within(exact[k] - centre[k], Interval(-fact.radius, fact.radius))
        require(is_near, "coefficients", "a coefficient is outside the radius")
    return fact
