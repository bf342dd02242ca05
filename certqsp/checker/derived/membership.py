"""Membership in P, Q, P-strict and Q-strict, and its refutations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from gmpy2 import mpq

from certqsp.checker.core.fields import REAL_LINE, Field, require
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.derived.ranges import compared
from certqsp.checker.derived.signs import by
from certqsp.checker.derived.steps import Derivation, at_point, refuting_point
from certqsp.checker.derived.subjects import Enclosed
from certqsp.checker.kernel.bounds import real_form, value_of
from certqsp.checker.kernel.membership import member, orders, symmetric, takes_level
from certqsp.checker.kernel.near import in_powers
from certqsp.checker.language.classes import ProbabilityClass
from certqsp.checker.language.conditions import bounded_sides
from certqsp.checker.language.facts import Membership, Order, RootBetween, StepCount, Symmetry, Violation
from certqsp.checker.language.judgements import At, Bound, Near
from certqsp.checker.language.terms import EntryOfPhases, OverField, Term
from certqsp.checker.meaning.goals import goals

if TYPE_CHECKING:
    from certqsp.checker.kernel.theorem import Theorem

MIRROR = {"rule": "mirror"}


def derive_membership(fact: Membership, subject: Enclosed, evidence: Field) -> Derivation:
    p = fact.subject
    if isinstance(p, EntryOfPhases) and (subject.forms is None or evidence.value == {"rule": "unitary"}):
        return _by_unitarity(fact, p, subject, evidence)
    require(evidence.value != {"rule": "unitary"}, "unitary", "it shows only that a sequence is in P or in Q")
    if not fact.holds:
        is_root = fact.of.strict and evidence["rule"].choice(["point", "root"]) == "root"
        return _by_root(fact, subject.near, evidence) if is_root else _by_point(fact, subject.near, evidence)
    evidence.only("below", "above")
    same = subject.near if subject.forms else in_powers(subject.near)
    is_mirrored = subject.forms is None and fact.of.value_at_one == 1 and evidence["above"].value == MIRROR
    symmetry = symmetric(same) if is_mirrored else None
    bounds = member(same, fact.of, by(evidence["below"]), symmetry or by(evidence["above"]))
    return _with_order(fact, same, [bounds], symmetry)


def _with_order(
    fact: Membership,
    same: Theorem[Near],
    bounds: Sequence[Theorem[tuple[Bound, ...]]],
    symmetry: Theorem[Symmetry] | None = None,
) -> Derivation:
    if real_form(same.says.q).degree < 1:
        return Derivation(fact, bounds)
    if isinstance(same.says.q, OverField):
        from certqsp.checker.algebraic.values import field_orders

        order = field_orders(same)
    else:
        order = orders(same, symmetry)
    assert isinstance(order.says.feature, Order)
    return Derivation(replace(fact, order=order.says.feature), [*bounds, order])


def _by_unitarity(fact: Membership, p: EntryOfPhases, subject: Enclosed, evidence: Field) -> Derivation:
    from certqsp.checker.sequences.unitarity import in_own_class

    evidence.only("rule")["rule"].choice(["unitary"])
    require(not fact.of.strict, "unitary", "it shows only that a sequence is in P or in Q")
    fact = replace(fact, reason=StepCount(p.centre.steps))
    bounds = [in_own_class(p, subject.near if subject.forms else subject.bits)]
    return _with_order(fact, subject.near, bounds) if subject.forms and fact.holds else Derivation(fact, bounds)


def violation(value: Term, of: ProbabilityClass, x: mpq) -> Violation | None:
    """The condition that a value at x breaks, if any. It is a number, or a polynomial over a number field."""
    for bound, sign in bounded_sides(of.conditions.allowed(x)).values():
        side = compared(value, x, bound)
        if side == -sign or (side == 0 and of.strict and x not in (0, 1)):
            return Violation(x, side, bound)
    return None


def _by_point(fact: Membership, same: Theorem[Near], evidence: Field) -> Derivation:
    x = refuting_point(evidence, [REAL_LINE])
    values = [same] if isinstance(same.says.q, OverField) else [same, value_of(same.says.q, x, exactly=True)]
    reason = violation(values[-1].says.q, fact.of, x)
    require(reason, "point", "no condition fails there")
    fact = replace(fact, reason=reason)
    (goal,) = goals(fact)
    assert isinstance(goal, At)
    return Derivation(fact, [at_point(goal, values, "point: no condition fails there")])


def _by_root(fact: Membership, same: Theorem[Near], evidence: Field) -> Derivation:
    """A root of p or of p - 1, other than 0 and 1."""
    root = RootBetween(mpq(evidence["level"].count(1)), *evidence["interval"].interval().finite("root"))
    require(not any(root.low <= end <= root.high for end in (0, 1)), "root", "the interval holds 0 or 1")
    if isinstance(same.says.q, OverField):
        from certqsp.checker.algebraic.values import field_takes_level

        evidence.only("rule", "level", "factor", "cofactor", "interval")
        theorem = field_takes_level(same, root, evidence["factor"], evidence["cofactor"])
    else:
        evidence.only("rule", "level", "factor", "interval")
        factor = Powers.of(evidence["factor"].rationals(real_form(same.says.q).degree + 1))
        theorem = takes_level(same, root, factor)
    return Derivation(replace(fact, reason=root), [theorem])
