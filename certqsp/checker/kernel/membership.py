"""The classes P, Q, P-strict and Q-strict, for a polynomial whose exact form is known."""

from __future__ import annotations

from itertools import accumulate
from typing import TYPE_CHECKING, cast

from certqsp.checker.core.fields import REAL_LINE, require
from certqsp.checker.core.polynomial import Powers, X
from certqsp.checker.kernel.bounds import real_form
from certqsp.checker.kernel.near import form_of, rational_form
from certqsp.checker.kernel.signs import Divisible, divide, divided_out
from certqsp.checker.kernel.theorem import Prove, Theorem, premise, rule
from certqsp.checker.language.classes import PROBABILITY_CLASSES, ProbabilityClass
from certqsp.checker.language.facts import Order, RootBetween, Symmetry
from certqsp.checker.language.judgements import Bound, Has, Near, Sign, class_bounds
from certqsp.checker.language.terms import Function

if TYPE_CHECKING:
    from certqsp.checker.algebraic.number_field import FieldPolynomial


@rule
def member(
    same: Theorem[Near], of: ProbabilityClass, below: Prove, above: Prove | Theorem[Symmetry]
) -> tuple[Bound, ...]:
    """P: p/x >= 0 and (1 - p)/(1 - x) >= 0 on the whole line. Q: p/(x(1 - x)) >= 0 and 1 - p >= 0.

    For a symmetric p, the second half in P is the mirror image of the first.
    """
    require(of in PROBABILITY_CLASSES.values(), "kernel", "the class is not one of the table")
    p = real_form(form_of(same)).to_powers()
    _check_half(divide(p, of.below, "membership"), of.strict, below)
    if isinstance(above, Theorem):
        require(of.value_at_one == 1 and above.says.subject == same.says.f, "mirror", "it does not give the other half")
    else:
        _check_half(divide(1 - p, of.above, "membership"), of.strict, above)
    return class_bounds(same.says.f, of)


def _check_half(g: Powers | FieldPolynomial, strict: bool, prove: Prove) -> None:
    """g >= 0 on the whole line; for a strict class, with no zero but 0 and 1."""
    require(not strict or g.degree >= 0, "membership", "a strict inequality is an equality everywhere")
    premise(Sign(without_even_ends(g) if strict else g, REAL_LINE, strict), prove)


def without_even_ends(half: Divisible) -> Divisible:
    for square in (X * X, (1 - X) * (1 - X)):
        half, _ = divided_out(half, square)
    return half


@rule
def symmetric(same: Theorem[Near]) -> Symmetry:
    p = rational_form(form_of(same)).to_powers()
    require((p + p.compose(1, -1) - 1).degree < 0, "mirror", "p(x) + p(1 - x) is not 1")
    return Symmetry(cast(Function, same.says.f))


@rule
def orders(same: Theorem[Near], symmetry: Theorem[Symmetry] | None = None) -> Has:
    """Running sums from the leading coefficient divide by x - 1, and the last of them is the remainder."""
    p = rational_form(form_of(same)).to_powers()
    require(p.degree > 0 and p[0] == 0, "kernel", "only a root of a polynomial that is not zero has an order")
    at_0 = next(k for k, c in enumerate(p.numerators) if c)
    if symmetry is not None and symmetry.says.subject == same.says.f:
        return Has(same.says.f, Order(at_0, at_0))
    quotient = list(accumulate(reversed(p.numerators)))[:-1]  # (p - p(1))/(x - 1)
    at_1 = 1
    while (quotient := list(accumulate(quotient))).pop() == 0:
        at_1 += 1
    return Has(same.says.f, Order(at_0, at_1))


@rule
def takes_level(same: Theorem[Near], root: RootBetween, factor: Powers) -> Has:
    """A factor of p - level changes sign."""
    require(factor(root.low) * factor(root.high) < 0, "root", "the factor does not change sign")
    divide(rational_form(form_of(same)).to_powers() - root.level, factor, "root")
    return Has(same.says.f, root)
