"""From a posed question to its result: settle it, confirm the draft, and word the rest."""

from dataclasses import replace
from functools import partial

from certqsp.api.confirm import confirmed, remarked, undecided, unsettled
from certqsp.api.hints import hints, noting_leeway
from certqsp.api.result import Result
from certqsp.arguments.posing import Posed
from certqsp.checker.language.terms import Profile
from certqsp.errors import InternalError, UndecidedError, present
from certqsp.model.claims import Claim
from certqsp.model.draft import Draft
from certqsp.prove.question import Answer, Question
from certqsp.prove.settle import settle
from certqsp.report.bounds import report_bracketed_extremes
from certqsp.report.claims import report_claim, report_every_list, report_unexplained_miss
from certqsp.report.content import Remark, Reporter
from certqsp.report.sentences import entry_text, profile_text, value_text
from certqsp.subjects.box import PolynomialBox
from certqsp.subjects.every_list import EveryList
from certqsp.subjects.phases import Phases, SomePhases
from certqsp.subjects.polynomial import IrrationalPolynomial


def answered(posed: Posed, answer: Answer | None = None, reporter: Reporter | None = None) -> Result:
    """Without an answer, the question is settled first."""
    answer = answer or settle(posed.subject, posed.question)
    result = noting_leeway(_result(posed, answer, reporter), posed, answer)
    result = remarked(result, *hints(posed, answer, result))
    heading = (
        {} if posed.target is None else {"target" if posed.question.complement is None else "complement": posed.target}
    )
    if result.proof is None:
        heading |= _entry_note(posed)
    return replace(result, reading=posed.reading, notes=heading | result.notes)


def _result(posed: Posed, answer: Answer, reporter: Reporter | None = None) -> Result:
    remarks = [Remark(label, text) for label, text in answer.remarks.items()]
    if answer.as_given is not None and isinstance(posed.subject, SomePhases):
        as_given = _result(replace(posed, subject=posed.subject.as_given), answer.as_given)
        remarks.insert(0, Remark("as printed", as_given.summary.removesuffix(".")))
    if (draft := answer.draft) is None:
        return remarked(undecided(answer.reason), *remarks)
    _require_same_measure(posed.question, draft)
    try:
        result = confirmed(draft, reporter or _reporter(posed, draft))
    except UndecidedError as reason:
        return undecided(reason)
    if answer.reason:
        return unsettled(result, str(Remark("reason", answer.reason)))
    if answer.miss is not None:
        remarks.append(Remark("value", value_text("p", present(draft.witness), *answer.miss)))
    return remarked(result if result.degree is not None else replace(result, degree=answer.degree), *remarks)


def _require_same_measure(question: Question, draft: Draft[Claim]) -> None:
    """A search that overlooked one of these would prove a true claim that nobody asked about."""
    for key in ("weight", "complement"):
        if getattr(draft.claim, key, None) != getattr(question, key):
            raise InternalError(f"the search answered for another {key} than that of the question")


def _entry_note(posed: Posed) -> dict[str, str]:
    """What p is. With a proof, the report says so."""
    subject = posed.subject.as_given if isinstance(posed.subject, SomePhases | EveryList) else posed.subject
    if isinstance(subject, Phases) and posed.question.is_about_values:
        return {"entry": entry_text("p", subject.term.entry)}
    if posed.source.vary is not None and isinstance(subject.term, Profile):
        return {"entry": profile_text("p", subject.term)}
    return {}


def _reporter(posed: Posed, draft: Draft[Claim]) -> Reporter:
    subject, target = posed.subject, posed.question.circle_target
    if isinstance(subject, PolynomialBox | IrrationalPolynomial) and "field" not in draft.evidence:
        from certqsp.report.inexact import report_constants, report_every, report_none, report_some

        if isinstance(subject, IrrationalPolynomial):
            return report_bracketed_extremes if draft.others else report_constants
        if draft.quantifier == "every":
            return report_every
        return partial(report_some if draft.holds else report_none, where=subject.leeway or "in the balls")
    if isinstance(subject, SomePhases):
        return partial(report_claim if draft.holds else report_unexplained_miss, where=subject.leeway)
    cleared = 0 if target is None else target.shift
    if isinstance(subject, EveryList):
        return partial(report_every_list, cleared=cleared, is_widest=subject.half_width is None)
    return partial(report_claim, cleared=cleared)
