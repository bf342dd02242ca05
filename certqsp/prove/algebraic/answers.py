"""Questions that are answered exactly, over a number field."""

from dataclasses import replace

from flint import fmpq

from certqsp.algebra.rationals import power_of_two
from certqsp.checker.algebraic.number_field import MAX_FIELD_DEGREE, FieldPolynomial
from certqsp.checker.algebraic.values import order_of
from certqsp.errors import InputError, argument, present
from certqsp.model.claims import Claim, RangeClaim
from certqsp.model.conversions import from_checker, to_checker
from certqsp.model.draft import Draft
from certqsp.prove.algebraic import bounds
from certqsp.prove.algebraic.fields import field_of
from certqsp.prove.algebraic.membership import decide_membership
from certqsp.prove.algebraic.responses import draft_response
from certqsp.prove.algebraic.towers import Tower, TowerLimits
from certqsp.prove.constraints import constraints_of
from certqsp.prove.question import Answer, Inexact, Question
from certqsp.subjects.phases import Phases
from certqsp.subjects.polynomial import IrrationalPolynomial
from certqsp.subjects.subject import Subject

SHOWN_BITS = 96  # of a value that is printed: too many for it to be taken for exact
# Heuristics, for a response that takes a second or two.
QUICK_WORK = 2**17  # steps² times the degree of the field
QUICK_SIZE = 2**18  # of the field, as `Limits` counts it


def answer_exactly(subject: Subject, question: Question, *, quickly: bool = False) -> Answer:
    """Or Inexact. The limits are low for a sequence whose question has an answer without its exact response."""
    tower = Tower(TowerLimits())
    if isinstance(subject, Phases) and (quickly or question.basis or (question.of and not question.of.strict)):
        tower = Tower(TowerLimits(min(QUICK_WORK // max(subject.steps, 1) ** 2, MAX_FIELD_DEGREE), QUICK_SIZE))
    if not tower.limits.degree:
        raise Inexact("the sequence is too long", is_limit=True)
    targets = [] if question.target is None else [question.target.term]
    try:
        p, *f = tower.evaluate(present(subject.exact()), *targets)
    except Inexact as obstacle:
        _require_other_way(subject, question, obstacle)
        raise
    draft = _decide(subject, question, p - f[0] if f else p, tower)
    whole = replace(draft, evidence={"field": tower.evidence()} | draft.evidence).about(subject.stated)
    miss = None if f or draft.witness is None else _miss(p, draft.witness, question)
    return Answer(whole, miss=miss, degree=max(p.degree, 0))


def _require_other_way(subject: Subject, question: Question, obstacle: Inexact) -> None:
    if isinstance(subject, Phases) and question.of is not None and question.of.strict:
        only = f"{question.of.name} is decided only for phases with an exact response"
        raise InputError(f"phases have the class P or Q; {only}") from None
    if isinstance(subject, IrrationalPolynomial) and question.target is not None:
        why = f" ({obstacle.limit})" if obstacle.limit else ""
        needed = f"{argument('target')} must be a polynomial, and the constants of both algebraic"
        raise InputError(f"beside irrational constants, {needed}{why}") from None


def _decide(subject: Subject, question: Question, p: FieldPolynomial, tower: Tower) -> Draft[Claim]:
    """With a target, p is the difference."""
    on, of, digits, method = question.on, question.of, question.digits, question.method
    if isinstance(subject, Phases) and question.basis is not None:
        return draft_response(subject, p, tower, question.basis, digits)
    if isinstance(subject, Phases) and of is not None and not of.strict:
        order_of(p)  # the checker will need the signs that this settles
        return Draft(question.claim, {"rule": "unitary"}, holds=subject.steps % 2 == of.parity)
    if of is not None:
        return decide_membership(p, of, method)
    if question.target is not None:
        return bounds.draft_distance(p, on, question.target.claim, question.error, digits=digits, method=method)
    if question.is_claim:
        return bounds.decide_bound(p, RangeClaim(on, *question.bounds), method)
    return bounds.enclose_extremes(p, on, digits, method)


def _miss(p: FieldPolynomial, x: fmpq, question: Question) -> tuple[fmpq, fmpq] | None:
    """The value at a witness, and the bound that it breaks."""
    value = p(to_checker(x))
    sides = constraints_of(question.allowed(x))
    broken = [side for side in sides if (value - to_checker(side.bound)).sign() == -side.sign]
    if not broken:
        return None
    level = broken[0].bound
    excess = value - to_checker(level)
    if excess.flat.degree <= 0:
        return from_checker(value.flat[0]), level
    field = field_of(p)
    return field.near(value, min(field.size(excess), field.size(value)) * power_of_two(-SHOWN_BITS)), level
