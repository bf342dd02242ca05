"""Claims that a polynomial over a number field is, or is not, in P, Q, P-strict or Q-strict."""

from gmpy2 import mpq

from certqsp.checker.algebraic.exact import Exact
from certqsp.checker.algebraic.number_field import FieldPolynomial
from certqsp.checker.algebraic.signs import check_nonnegative, check_positive, divided_out, sign_of_ratio, without_ends
from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.classes import PROBABILITY_CLASSES, ProbabilityClass
from certqsp.checker.core.conditions import ONE, ZERO, bounded_sides
from certqsp.checker.core.fields import REAL_LINE, Field, Interval, require
from certqsp.checker.core.polynomial import Powers, X
from certqsp.checker.statement import EntryOfPhases, Membership, Order, RootBetween, StepCount, Violation

UNIT = Interval(ZERO, ONE)


def check_membership(p: Exact, claim: Field, evidence: Field, holds: bool) -> Membership:
    of = claim.only("class")["class"].row(PROBABILITY_CLASSES)
    if isinstance(p.object, EntryOfPhases):
        require(p.object.entry.name == "transition", "membership", "only a transition probability has a class")
    if evidence.value == {"rule": "unitary"}:
        return _check_unitary(p, of, holds)
    if not holds:
        is_root = of.strict and evidence["rule"].value == "root"
        reason = _check_root(p.value, evidence) if is_root else _check_point(p.value, of, evidence)
        return Membership(p.object, of, holds=False, reason=reason)
    evidence.only("below", "above")
    for key, half in halves(p.value, of).items():
        if of.strict:
            check_positive(without_even_ends(half), REAL_LINE, evidence[key])
        else:
            check_nonnegative(half, REAL_LINE, evidence[key])
    return Membership(p.object, of, order=order_of(p.value))


def halves(p: FieldPolynomial, of: ProbabilityClass) -> dict[str, FieldPolynomial]:
    """The two polynomials that are non-negative on the whole line for a member, by the keys of their evidence."""
    return {"below": _divide(p, of.below), "above": _divide(1 - p, of.above)}


def _divide(g: FieldPolynomial, divisor: Powers) -> FieldPolynomial:
    quotient = g.quotient(divisor)
    if quotient is None:
        raise InvalidProofError("membership: a division leaves a remainder")
    return quotient


def without_even_ends(half: FieldPolynomial) -> FieldPolynomial:
    for square in (X * X, (1 - X) * (1 - X)):
        half, _ = divided_out(half, square)
    return half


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


def _check_unitary(p: Exact, of: ProbabilityClass, holds: bool) -> Membership:
    if p.steps is None or of.strict:
        raise InvalidProofError("unitary: it shows only that a sequence is in P or in Q")
    require(holds == (p.steps % 2 == of.parity), "unitary", "the number of steps has the other parity")
    return Membership(p.object, of, holds, StepCount(p.steps), order_of(p.value) if holds else None)


def violation(p: FieldPolynomial, of: ProbabilityClass, x: mpq) -> Violation | None:
    value = p(x)
    for bound, sign in bounded_sides(of.conditions.allowed(x)).values():
        side = (value - bound).sign()
        if side == -sign or (side == 0 and of.strict and x not in (0, 1)):
            return Violation(x, side, bound)
    return None


def _check_point(p: FieldPolynomial, of: ProbabilityClass, evidence: Field) -> Violation:
    evidence.only("rule", "x")["rule"].choice(["point"])
    found = violation(p, of, evidence["x"].rational())
    if found is None:
        raise InvalidProofError("point: no condition fails there")
    return found


def _check_root(p: FieldPolynomial, evidence: Field) -> RootBetween:
    evidence.only("rule", "level", "factor", "cofactor", "interval")
    level = mpq(evidence["level"].count(1))
    interval = evidence["interval"].interval()
    a, b = interval.finite("root")
    factor, cofactor = (p.field.read_polynomial(evidence[key]) for key in ("factor", "cofactor"))
    require(not interval.holds(ZERO) and not interval.holds(ONE), "root", "the interval holds 0 or 1")
    require(factor(a).sign() * factor(b).sign() < 0, "root", "the factor does not change sign")
    sign_of_ratio(without_ends(p - level, UNIT), factor * cofactor, "root")
    return RootBetween(level, a, b)
