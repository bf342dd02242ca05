"""The one loop from a question to its answer, and the strategies that it tries.

A strategy returns None if it does not apply. It imports its search only when it does, to keep the start short.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from flint import fmpq

from certqsp.checker.core.budget import ProofTooLargeError
from certqsp.errors import InternalError, UndecidedError
from certqsp.model.draft import Draft, beyond_checker
from certqsp.prove.membership import decide_membership
from certqsp.prove.question import Answer, Inexact, Question
from certqsp.subjects.box import PolynomialBox
from certqsp.subjects.every_list import EveryList
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.phases import Phases, SomePhases
from certqsp.subjects.polynomial import IrrationalPolynomial, RationalPolynomial
from certqsp.subjects.subject import Subject

Strategy = Callable[[Subject, Question], Answer | None]

ROUGH_DIGITS = 4  # of an enclosure; a request for more is met by cells


def settle(subject: Subject, question: Question, strategies: Sequence[Strategy] = ()) -> Answer:
    """The answer of the first strategy that has one; or else the reason why the last gave up."""
    reason = None
    limits: dict[str, str] = {}
    if _is_complex_on_line(subject, question):
        strategies = (from_the_circle, for_every_list)
    for strategy in strategies or _strategies_for(question):
        try:
            answer = strategy(subject, question)
        except Inexact as obstacle:
            limits = {"limit": obstacle.limit} if obstacle.limit else {}
            reason = reason or str(obstacle)
        except ProofTooLargeError as error:  # some searches use the checker's arithmetic, which has its limits
            reason = str(beyond_checker(error))
        except UndecidedError as error:
            reason = str(error)
        else:
            if answer is not None:
                is_telling = bool(limits) and subject.has_formulas and question.error is None
                return replace(answer, remarks=answer.remarks | limits) if is_telling else answer
    if reason is None:
        raise InternalError("no strategy applies to the question")
    return Answer(reason=reason, remarks=limits)


def _strategies_for(question: Question) -> Sequence[Strategy]:
    """The others know only the plain distance, and would answer a neighbouring question."""
    if question.complement is not None:
        return (by_defect,)
    return STRATEGIES if question.weight is None else (by_enclosures, for_every_list)


def _prefers_exact(subject: Subject, question: Question) -> bool:
    """Enclosures cost little, but cannot show an identity, and say less of a class or of coefficients."""
    return isinstance(subject, IrrationalPolynomial) or question.error == 0 or not question.is_about_values


def _is_complex_on_line(subject: Subject, question: Question) -> bool:
    if question.target is None:
        return False
    has_imaginary = isinstance(subject, RationalPolynomial) and subject.given.imaginary is not None
    return has_imaginary or isinstance(subject, GqspAngles) or question.target.is_complex


def from_the_circle(subject: Subject, question: Question) -> Answer | None:
    """The only strategy for a complex distance on [-1, 1]."""
    if not isinstance(subject, RationalPolynomial | GqspAngles):
        return None
    from certqsp.prove.circle.lifting import answer_from_circle

    return answer_from_circle(subject, question)


def exactly_first(subject: Subject, question: Question) -> Answer | None:
    return _over_a_field(subject, question) if _prefers_exact(subject, question) else None


def exactly_last(subject: Subject, question: Question) -> Answer | None:
    """For a bound that is attained."""
    return None if _prefers_exact(subject, question) else _over_a_field(subject, question)


def _over_a_field(subject: Subject, question: Question) -> Answer | None:
    if question.other is not None:
        return None
    if isinstance(subject, RationalPolynomial):  # it needs a field only for its target
        target = question.target
        if target is None or question.error is None or target.is_rational_on(question.on):
            return None
    if subject.exact() is None:
        return None
    from certqsp.prove.algebraic.answers import answer_exactly

    return answer_exactly(subject, question)


def by_halves(subject: Subject, question: Question) -> Answer | None:
    if not isinstance(subject, RationalPolynomial) or question.of is None:
        return None
    return Answer(decide_membership(subject.centre, question.of, question.method).about(subject.stated))


def by_unitarity(subject: Subject, question: Question) -> Answer | None:
    if not isinstance(subject, Phases) or question.of is None or question.of.strict:
        return None
    has_parity = subject.steps % 2 == question.of.parity
    return Answer(Draft(question.claim, {"bits": 0, "rule": "unitary"}, holds=has_parity).about(subject.stated))


def by_modulus(subject: Subject, question: Question) -> Answer | None:
    if not isinstance(subject, RationalPolynomial | GqspAngles) or question.modulus_of is None:
        return None
    from certqsp.prove.moduli import answer_modulus, enclose_modulus

    return enclose_modulus(subject) if isinstance(subject, GqspAngles) else answer_modulus(subject, question)


def by_defect(subject: Subject, question: Question) -> Answer | None:
    if not isinstance(subject, RationalPolynomial) or question.complement is None:
        return None
    from certqsp.prove.circle.complements import answer_complement

    return Answer(
        answer_complement(subject.term, question.complement, question.error, question.digits).about(subject.stated)
    )


def by_multiplying_out(subject: Subject, question: Question) -> Answer | None:
    if not isinstance(subject, Phases | GqspAngles) or question.basis is None:
        return None
    from certqsp.prove.coefficients import enclose_coefficients

    return Answer(enclose_coefficients(subject, question.basis, question.digits))


def by_boxes(subject: Subject, question: Question) -> Answer | None:
    if not isinstance(subject, PolynomialBox | IrrationalPolynomial):
        return None
    from certqsp.prove.balls.answers import answer_box, answer_constants

    return answer_box(subject, question) if isinstance(subject, PolynomialBox) else answer_constants(subject, question)


def by_moving_phases(subject: Subject, question: Question) -> Answer | None:
    if not isinstance(subject, SomePhases):
        return None
    if (as_given := settle(subject.as_given, question)).holds:
        return as_given
    from certqsp.prove.phase_lists.within_digits import answer_within_radii

    return answer_within_radii(subject, question, as_given)


def for_every_list(subject: Subject, question: Question) -> Answer | None:
    """Also for balls of phases, where the sum of their radii has left the claim open."""
    if isinstance(subject, Phases) and subject.radii and any(subject.radii) and question.is_claim:
        subject = EveryList(replace(subject, radii=None), subject.radii, fmpq(1))
    if not isinstance(subject, EveryList):
        return None
    from certqsp.prove.angle_errors.answers import answer_for_every

    return answer_for_every(subject, question, partial(settle, strategies=[by_enclosures]))


def with_room(subject: Subject, question: Question) -> Answer | None:
    """For a long list against a polynomial, unless the request is for other evidence or a tight enclosure."""
    if not isinstance(subject, Phases) or question.target is None or question.error is None:
        return None
    if question.method != "auto" or question.digits > ROUGH_DIGITS:
        return None
    from certqsp.prove.phase_lists.with_room import decide_with_room

    draft = decide_with_room(subject, question.target, question.on, question.error)
    return None if draft is None else Answer(draft)


def by_enclosures(subject: Subject, question: Question) -> Answer | None:
    """At each of the subject's precisions in turn."""
    precisions = subject.precisions(question.digits, question.error, question.bounds)
    if not precisions or not question.is_about_values:
        return None
    from certqsp.prove.enclosed import answer_enclosed

    for bits in precisions[:-1]:
        try:
            return answer_enclosed(subject, question, bits)
        except UndecidedError:
            continue
    return answer_enclosed(subject, question, precisions[-1])


STRATEGIES: Sequence[Strategy] = (
    exactly_first,
    by_halves,
    by_unitarity,
    by_modulus,
    by_multiplying_out,
    by_boxes,
    by_moving_phases,
    with_room,
    by_enclosures,
    for_every_list,
    exactly_last,
)
