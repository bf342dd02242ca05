"""The code in derived/ is not trusted. So whatever it might hand to a rule, no false theorem may come back."""

import random
from dataclasses import replace
from types import SimpleNamespace

import pytest
from gmpy2 import mpq

from certqsp.checker import InvalidProofError
from certqsp.checker.algebraic import signs as field_signs
from certqsp.checker.algebraic import values
from certqsp.checker.algebraic.exact import NumberFieldForms
from certqsp.checker.approximation import alternation, distances, envelopes, optimality, weights
from certqsp.checker.core.fields import Field, Interval
from certqsp.checker.core.polynomial import Chebyshev, Powers, X
from certqsp.checker.enclosures import circle_targets, constants
from certqsp.checker.inexact import quantifiers
from certqsp.checker.kernel import bounds, membership, near, signs
from certqsp.checker.kernel.entailment import follows, is_entailed
from certqsp.checker.language.classes import BOUNDED, P_STRICT, P, Q
from certqsp.checker.language.domains import (
    ONE,
    SEGMENT,
    UNIT,
    ZERO,
    CirclePoint,
    Region,
    are_covering,
    contains,
    intervals_of,
)
from certqsp.checker.language.facts import (
    Coefficients,
    Distance,
    ForNone,
    Membership,
    Range,
    RootBetween,
    StepCount,
    Symmetry,
    Violation,
)
from certqsp.checker.language.judgements import At, Bound, NoMember, Sign, at_least, at_most
from certqsp.checker.language.terms import ExactPolynomial, Expression, Family, Modulus, Per, distance
from certqsp.checker.meaning.goals import goals
from certqsp.checker.proof import established
from certqsp.checker.sequences import gqsp, perturbation, responses, unitarity
from certqsp.checker.series import lifting, moduli

HALF = mpq(1, 2)
LINE = ExactPolynomial(X)
NOUGHT = ExactPolynomial(Powers([]))
SERIES = ExactPolynomial(Chebyshev.of([0, 1]))
IMAGINARY = ExactPolynomial(Powers([]), X)
ROOT = Expression(("sqrt", "x"))
RIVALS = Family(P, 3)
ANY = Interval(-10, 10)


def entry(name="real", phases=("0", "0")):
    stated = {"phases": list(phases), "convention": "wx", "entry": name, "unit": "radians"}
    return responses.read_entry(Field(stated, "polynomial"))


def enclosure(name="real"):
    return responses.enclose_response(entry(name), 64)


def over_field(term, square=2):
    stated = {"modulus": [str(-square), "0", "1"], "interval": ["1.4", "1.8"], "atoms": []}
    return NumberFieldForms(Field(stated, "field")).of(term)


def algebraic(term=LINE, square=2):
    return over_field(term, square).says.q


def descartes(goal):
    return signs.descartes(goal, Field({"rule": "descartes", "cuts": []}, "evidence"))


def below(term, level, on=UNIT):
    """A true theorem."""
    return bounds.from_signs(Bound(term, [on], at_most(mpq(level))), descartes)


def vacuous(f):
    return near.as_near(follows(Bound(distance(f, NOUGHT), [], at_most(ZERO))))


def rivals_within(family, unknown=None):
    return NoMember(family, (Bound(distance(unknown or family, ROOT), [UNIT], at_most(HALF)),))


def listing(basis="chebyshev"):
    return Coefficients(entry(), NOUGHT, basis, ZERO)


UP_TO_ONE = Bound(LINE, [UNIT], at_most(ONE))
WEIGHTED = Bound(Per(distance(LINE, NOUGHT), Expression(ONE)), [UNIT], at_most(HALF))
NO_POINTS = Field({"points": [], "weights": []}, "evidence")

MISUSES = {
    "a premise is about another": lambda: bounds.from_signs(UP_TO_ONE, lambda _: signs.zero(Sign(Powers([]), UNIT))),
    "rational coefficients": lambda: descartes(Sign(algebraic().value, UNIT)),
    "a square may vanish": lambda: signs.factored(Sign(X * X, SEGMENT, strict=True), X, False, False, descartes),
    "is not zero": lambda: signs.zero(Sign(Powers([]), UNIT, strict=True)),
    "value is negative": lambda: signs.single_value(Sign(X, Interval(ZERO, ZERO), strict=True)),
    "on one interval": lambda: bounds.from_signs(replace(UP_TO_ONE, on=[UNIT, ANY]), descartes),
    "real coefficients": lambda: below(IMAGINARY, 1),
    "upper bound on a modulus": lambda: bounds.modulus(Bound(Modulus(LINE), Region.CIRCLE, at_most(HALF))),
    "both sides": lambda: bounds.modulus(Bound(Modulus(LINE), [Interval(-3, 1)], at_most(mpq(2))), below(LINE, 2)),
    "term of numbers": lambda: bounds.evaluate(At(LINE, ZERO, at_least(ONE))),
    "an exact polynomial": lambda: near.exact_form(ROOT),
    "an exact form": lambda: membership.symmetric(enclosure()),
    "do not meet": lambda: near.triangle(enclosure(), near.exact_form(NOUGHT), ONE),
    "bound on a distance": lambda: near.as_near(below(LINE, 2)),
    "no room": lambda: near.transfer(
        Bound(entry(), [UNIT], at_most(mpq(2))), enclosure(), below(enclosure().says.q, 2)
    ),
    "out of range": lambda: near.reduced(Bound(entry(), [ANY], UNIT), enclosure().says),
    "not real": lambda: near.reduced(Bound(IMAGINARY, [UNIT], UNIT), near.exact_form(IMAGINARY).says),
    "of another term": lambda: near.reduced(UP_TO_ONE, enclosure().says),
    "the other half": lambda: membership.member(
        near.exact_form(ExactPolynomial(X * 2)),
        P,
        lambda goal: signs.descartes(goal, Field({"rule": "descartes", "cuts": ["0"]}, "evidence")),
        membership.symmetric(near.exact_form(LINE)),
    ),
    "has an order": lambda: membership.orders(near.exact_form(ExactPolynomial(X + 1))),
    "not a rule for this sign": lambda: field_signs.rational_sign(Sign(algebraic().value, UNIT, True), descartes),
    "over a number field": lambda: values.field_value(At(LINE, ZERO, UNIT)),
    "different fields": lambda: values.field_difference(algebraic(), algebraic(square=3)),
    "a real point": lambda: values.field_value(At(algebraic(), CirclePoint(ONE, ZERO), UNIT)),
    "only a root": lambda: values.field_orders(over_field(ExactPolynomial(X + 1))),
    "exact form of the response": lambda: values.field_coefficients(listing(), over_field(NOUGHT)),
    "a parity and a bound": lambda: alternation.no_bounded_value(rivals_within(RIVALS), HALF),
    "bound on a difference": lambda: distances.on_pieces(UP_TO_ONE, NO_POINTS, None),
    "from the unknown": lambda: optimality.no_probability(rivals_within(RIVALS, LINE), HALF),
    "family with a degree": lambda: envelopes.degree_limit(Family(P, None)),
    "class of probabilities": lambda: optimality.no_probability(rivals_within(Family(BOUNDED, 3)), HALF),
    "inside one": lambda: optimality.at_jump(rivals_within(RIVALS), "x", SEGMENT),
    "formula in z": lambda: circle_targets.gap_at(At(distance(LINE, ROOT), CirclePoint(ONE, ZERO), UNIT), 64),
    "with constants": lambda: constants.enclose_coefficients(Expression("z", "z"), 64),
    "a box": lambda: quantifiers.for_none(ForNone(Membership(LINE, P)), NO_POINTS),
    "needs an exact polynomial": lambda: quantifiers.for_every(Distance(LINE, ROOT, [UNIT], ONE), None, None, None),
    "enclosure on the circle": lambda: gqsp.top_left_coefficients(listing("monomial"), enclosure()),
    "the whole response": lambda: responses.response_coefficients(listing(), vacuous(entry())),
    "there is a value": lambda: unitarity.by_unitarity(vacuous(entry(phases=[["sqrt", "-1"]]))),
    "does not follow": lambda: unitarity.by_unitarity(near.exact_form(LINE)),
    "transition probability": lambda: unitarity.in_own_class(entry(), 64),
    "enclosure is of another": lambda: unitarity.in_own_class(entry("transition"), enclosure()),
    "modulus of an exact": lambda: moduli.modulus_at(At(LINE, -ONE, at_least(ONE))),
    "an upper bound": lambda: moduli.modulus_on_line(Bound(Modulus(NOUGHT), [UNIT], Interval(HALF, ONE)), descartes),
    "unit circle": lambda: moduli.modulus_at(At(Modulus(LINE), CirclePoint(mpq(2), ZERO), at_least(mpq(2)))),
    "expected a list": lambda: intervals_of(Region.CIRCLE),
    "no theorem": lambda: established(*[Symmetry(NOUGHT)] * 2, [SimpleNamespace(says=Symmetry(NOUGHT))]),
    "one of the table": lambda: membership.member(near.exact_form(LINE), replace(P, below=X * X), None, None),
    "a weighted distance": lambda: weights.between_envelopes(replace(WEIGHTED, where_defined=ROOT)),
    "between the envelopes": lambda: weights.between_envelopes(WEIGHTED, below(LINE, 2)),
    "the weight asks for": lambda: weights.weighted_at(At(WEIGHTED.term, ZERO, at_least(ONE)), below(LINE, 2)),
    "only p can be": lambda: weights.reduced_over(WEIGHTED, near.exact_form(NOUGHT).says, ONE),
    "expected a modulus": lambda: lifting.from_circle(UP_TO_ONE, 1, None, []),
    "above another": lambda: lifting.from_circle(At(Modulus(LINE), ZERO, at_least(ONE)), 1, CirclePoint(ONE, ZERO), []),
    "goal on the circle": lambda: lifting.from_circle(Bound(Modulus(LINE), [UNIT], at_most(HALF)), 1, None, []),
    "bound on the centre": lambda: perturbation.near_centre(entry(), below(LINE, 2)),
    "no bound on that side": lambda: list(goals(Range(LINE, [UNIT], at_most(ONE), False, x=ZERO, side=-1))),
    "outside the claim's domain": lambda: list(goals(Range(LINE, [UNIT], at_most(ONE), False, x=mpq(2), side=1))),
    "no condition fails": lambda: list(goals(Membership(LINE, P_STRICT, False, Violation(ONE, 0, ONE)))),
    "fails there": lambda: list(goals(Membership(LINE, P, False, Violation(HALF, 1, ZERO)))),
    "holds 0 or 1": lambda: list(goals(Membership(LINE, P_STRICT, False, RootBetween(ZERO, -HALF, HALF)))),
    "other parity": lambda: list(goals(Membership(entry("transition"), Q, True, StepCount(2)))),
    "not the one that was claimed": lambda: established(
        Range(LINE, [UNIT], at_most(HALF)), Range(LINE, [UNIT], at_most(mpq(2))), [below(LINE, 2)]
    ),
    "do not show the claim": lambda: established(*[Range(LINE, [UNIT], at_most(HALF))] * 2, [below(LINE, 2)]),
}


@pytest.mark.parametrize("complaint", MISUSES)
def test_a_rule_refuses_what_it_is_not_for(complaint):
    with pytest.raises(InvalidProofError, match=complaint):
        MISUSES[complaint]()


def test_a_bound_follows_only_if_it_is_no_stronger():
    known = [below(LINE, 2), below(LINE, 3, Interval(ONE, mpq(2)))]
    both = Bound(LINE, [Interval(ZERO, mpq(2))], at_most(mpq(3)))
    assert is_entailed(both, known) and is_entailed(replace(both, where_defined=ROOT), known)
    assert is_entailed(replace(both, term=SERIES), known)
    stronger = {"bounds": at_most(mpq(2)), "on": [ANY], "term": NOUGHT, "strict": True}
    assert not any(is_entailed(replace(both, **{key: value}), known) for key, value in stronger.items())
    assert not is_entailed(replace(both, bounds=Interval(ZERO, mpq(3))), known)
    assert not is_entailed(both, [follows(replace(both, where_defined=ROOT), *known)])


def test_a_value_follows_only_if_it_is_no_stronger():
    point = At(ONE, ZERO, at_least(ONE))
    known = [bounds.evaluate(point)]
    assert is_entailed(replace(point, bounds=at_least(HALF)), known)
    stronger = {"bounds": Interval(ONE, ONE), "x": ONE, "term": HALF, "strict": True}
    assert not any(is_entailed(replace(point, **{key: value}), known) for key, value in stronger.items())


def test_a_term_that_occurs_twice_pays_the_radius_twice():
    said = enclosure().says
    goal = Bound(distance(said.f, said.f), [UNIT], at_most(ONE))
    assert near.reduced(goal, said) == Bound(distance(said.q, said.f), [UNIT], at_most(1 - said.radius))


def test_intervals_cover_another_just_when_they_hold_all_its_points():
    generator = random.Random(0)
    points = [mpq(k, 2) for k in range(-3, 16)]

    def interval():
        low, high = sorted(mpq(generator.randrange(7)) for _ in range(2))
        return Interval(*(None if generator.random() < 0.15 else end for end in (low, high)))

    for _ in range(500):
        outer, inner = [interval() for _ in range(3)], [interval() for _ in range(2)]
        assert are_covering([outer], inner) == all(contains(outer, x) for x in points if contains(inner, x))
