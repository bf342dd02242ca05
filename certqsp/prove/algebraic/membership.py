"""Decide membership in P, Q, P-strict and Q-strict over a number field."""

from flint import fmpq

from certqsp.algebra.intervals import REAL_LINE
from certqsp.algebra.rationals import simplest_between
from certqsp.checker.algebraic.number_field import FieldPolynomial
from certqsp.checker.algebraic.signs import without_ends
from certqsp.checker.algebraic.values import order_of
from certqsp.checker.core.polynomial import X
from certqsp.checker.derived.membership import violation
from certqsp.checker.kernel.membership import without_even_ends
from certqsp.checker.kernel.signs import divide
from certqsp.checker.language.classes import ProbabilityClass
from certqsp.checker.language.domains import UNIT
from certqsp.checker.language.terms import OverField
from certqsp.model.claims import Json, MembershipClaim
from certqsp.model.conversions import to_checker
from certqsp.model.draft import Draft, refutation
from certqsp.model.evidence import Counterexample, texts
from certqsp.prove.algebraic.fields import polynomial_json
from certqsp.prove.algebraic.signs import glance, prove_nonnegative, prove_positive, sign_at
from certqsp.prove.algebraic.squares import split_repeated
from certqsp.prove.membership import WIDEST_REACH
from certqsp.prove.signs.witnesses import nudge, simplify

ENDS = (fmpq(0), fmpq(1))


def decide_membership(p: FieldPolynomial, of: ProbabilityClass, method: str) -> Draft[MembershipClaim]:
    """The claim that p is in the class, or that it is not, with its evidence."""
    claim = MembershipClaim(of)

    def fails(x: fmpq) -> bool:
        return violation(OverField(p), of, to_checker(x)) is not None

    for x in (*ENDS, fmpq(1, 2)):
        if fails(x):
            return refutation(claim, x)
    both = {"below": divide(p, of.below, "membership"), "above": divide(1 - p, of.above, "membership")}
    try:
        evidence = _prove_halves(both, method)
        if of.strict:
            for level in (0, 1):
                if touching := _touching(p, level, method):
                    return Draft(claim, touching, holds=False)
            evidence = {key: prove_positive(without_even_ends(g), REAL_LINE, method) for key, g in both.items()}
    except Counterexample as found:
        return refutation(claim, simplify(found.x, fails))
    order_of(p)  # the checker will need the signs that this settles
    return Draft(claim, evidence)


def _prove_halves(both: dict[str, FieldPolynomial], method: str) -> Json:
    """Or Counterexample, with a point other than 0 and 1, where p itself is right."""
    try:
        for g in both.values():
            glance(g, REAL_LINE)
        evidence = {}
        for key, g in both.items():
            evidence[key] = prove_nonnegative(g, REAL_LINE, method)
    except Counterexample as found:
        away_from_ends = g * g.field.rational(X * (1 - X)) ** 2
        raise Counterexample(nudge(found.x, lambda near: sign_at(away_from_ends, near) < 0)) from None
    return evidence


def _touching(p: FieldPolynomial, level: int, method: str) -> Json | None:
    """Evidence that p takes the level other than at 0 and 1; or Counterexample, with a point where it does."""
    split = split_repeated(without_ends(p - level, UNIT))
    if split is None:
        return None
    factor, cofactor = split
    factor *= sign_at(factor, fmpq(0))
    try:
        prove_positive(factor, REAL_LINE, method)
    except Counterexample as found:
        interval = _about_a_root(factor, fmpq(0), found.x)
        parts = {"factor": polynomial_json(factor), "cofactor": polynomial_json(cofactor)}
        return {"rule": "root", "level": level, **parts, "interval": texts(interval)}
    return None


def _about_a_root(g: FieldPolynomial, positive: fmpq, other: fmpq) -> list[fmpq]:
    """A short interval without 0 and 1, by bisection from g(positive) > 0 >= g(other); or Counterexample at a root."""
    x = other
    while side := sign_at(g, x):
        if side > 0:
            positive = x
        else:
            other = x
        a, b = sorted([positive, other])
        if b - a <= WIDEST_REACH and not any(a <= end <= b for end in ENDS):
            return [a, b]
        x = simplest_between((3 * a + b) / 4, (a + 3 * b) / 4)
    raise Counterexample(x)
