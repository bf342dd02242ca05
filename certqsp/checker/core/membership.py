"""Claims that a polynomial is, or is not, in P, Q, P-strict or Q-strict."""

from itertools import accumulate

from gmpy2 import mpq

from certqsp.checker.core.classes import PROBABILITY_CLASSES, ProbabilityClass
from certqsp.checker.core.fields import REAL_LINE, Field, require
from certqsp.checker.core.polynomial import Polynomial, Powers, X
from certqsp.checker.core.signs import check_nonnegative, check_positive, divide
from certqsp.checker.core.subject import Subject
from certqsp.checker.statement import Membership, Order, RootBetween, Symmetry, Violation

MIRROR = {"rule": "mirror"}


def check_membership(subject: Subject, claim: Field, evidence: Field, holds: bool) -> Membership:
    of = claim.only("class")["class"].row(PROBABILITY_CLASSES)
    if not holds:
        reason = check_nonmember(subject.exact, of, evidence)
        return Membership(subject.object, of, holds=False, reason=reason)
    p = subject.exact.to_powers()
    check_member(p, of, evidence)
    return Membership(subject.object, of, order=_order(p, mirrored=evidence["above"].value == MIRROR))


def _order(p: Powers, mirrored: bool) -> Order | None:
    """Running sums from the leading coefficient divide by x - 1, and the last of them is the remainder."""
    if p.degree < 1:
        return None
    at_0 = next(k for k, c in enumerate(p.numerators) if c)
    if mirrored:
        return Order(at_0, at_0)
    quotient = list(accumulate(reversed(p.numerators)))[:-1]  # (p - p(1))/(x - 1)
    at_1 = 1
    while (quotient := list(accumulate(quotient))).pop() == 0:
        at_1 += 1
    return Order(at_0, at_1)


def check_member(p: Powers, of: ProbabilityClass, evidence: Field) -> None:
    """P: p/x >= 0 and (1 - p)/(1 - x) >= 0 on the whole line. Q: p/(x(1 - x)) >= 0 and 1 - p >= 0."""
    evidence.only("below", "above")
    check_half(divide(p, of.below, "membership"), of.strict, evidence["below"])
    if of.value_at_one == 1 and evidence["above"].value == MIRROR:
        check_mirror(p)
    else:
        check_half(divide(1 - p, of.above, "membership"), of.strict, evidence["above"])


def check_mirror(p: Powers) -> None:
    require((p + p.compose(1, -1) - 1).degree < 0, "mirror", "p(x) + p(1 - x) is not 1")


def check_symmetry(subject: Subject, claim: Field, evidence: Field, holds: bool) -> Symmetry:
    claim.only().require(holds, "symmetry has no refutation")
    evidence.only()
    check_mirror(subject.exact.to_powers())
    return Symmetry(subject.object)


def check_half(g: Powers, strict: bool, evidence: Field) -> None:
    """g >= 0 on the whole line; for a strict class, with no zero but 0 and 1."""
    if not strict:
        check_nonnegative(g, REAL_LINE, evidence)
        return
    require(g.degree >= 0, "membership", "a strict inequality is an equality everywhere")
    for square in (X * X, (1 - X) * (1 - X)):
        while (quotient := g.quotient(square)) is not None:
            g = quotient
    check_positive(g, REAL_LINE, evidence)


def check_nonmember(p: Polynomial, of: ProbabilityClass, evidence: Field) -> Violation | RootBetween:
    """A point that breaks a condition; or, for a strict class, a root of p or p - 1 other than 0 and 1."""
    if of.strict and evidence["rule"].choice(["point", "root"]) == "root":
        return _check_root(p, evidence)
    evidence["rule"].choice(["point"])
    x = evidence.only("rule", "x")["x"].rational()
    value = p(x)
    least, greatest = of.conditions.allowed(x)
    if least is not None and value < least:
        return Violation(x, -1, least)
    if greatest is not None and value > greatest:
        return Violation(x, 1, greatest)
    require(of.strict and x not in (0, 1) and value in (0, 1), "point", "no condition fails there")
    return Violation(x, 0, value)


def _check_root(p: Polynomial, evidence: Field) -> RootBetween:
    evidence.only("rule", "level", "factor", "interval")
    level = mpq(evidence["level"].count(1))
    interval = evidence["interval"].interval()
    factor = Powers.of(evidence["factor"].rationals(p.degree + 1))
    a, b = interval.finite("root")
    require(not interval.holds(mpq(0)) and not interval.holds(mpq(1)), "root", "the interval holds 0 or 1")
    require(factor(a) * factor(b) < 0, "root", "the factor does not change sign")
    divide(p.to_powers() - level, factor, "root")
    return RootBetween(level, a, b)
