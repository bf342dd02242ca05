"""The way from any question about the values of a table's profile to the search that answers it."""

from collections.abc import Sequence
from dataclasses import replace

from certqsp.algebra.intervals import Stretch
from certqsp.errors import UndecidedError, present
from certqsp.model.claims import Claim, Ends, ExtremesClaim, RectangleClaim
from certqsp.model.draft import Draft
from certqsp.model.pulse_tables import Gate, Pulses
from certqsp.prove.question import Answer, Question
from certqsp.prove.settle import settle
from certqsp.subjects.pulses import INFIDELITY_DIGITS, LEAST_INFIDELITY, PulseProfile
from certqsp.subjects.subject import Subject

MORE_DIGITS = 10


def settle_table(profile: Subject, question: Question) -> Answer:
    assert isinstance(profile, PulseProfile)
    if profile.angle_error:
        return settle(profile, question, [_for_all_phases])
    if profile.vary == "both":
        return settle(profile, question, [_on_rectangle])
    answer = settle(profile, question)
    while not question.is_claim and question.target is None and answer.draft and _lacks_digits(answer.draft):
        question = replace(question, digits=question.digits + MORE_DIGITS)
        if (finer := settle(profile, question)).draft is None:
            break
        answer = finer
    return answer


def _on_rectangle(profile: Subject, question: Question) -> Answer:
    from certqsp.prove.tables.rectangles import decide_on_rectangle, enclose_on_rectangle

    assert isinstance(profile, PulseProfile)
    return Answer((decide_on_rectangle if question.is_claim else enclose_on_rectangle)(profile, question))


def _for_all_phases(box: Subject, question: Question) -> Answer:
    from certqsp.prove.tables.phase_errors import decide_for_all, enclose_for_all

    assert isinstance(box, PulseProfile)
    if question.is_claim:
        return Answer(decide_for_all(box, question, settle_table))
    own = settle_table(replace(box, angle_error=None), question)
    if own.draft is None:
        return own
    return Answer(enclose_for_all(box, question, infidelity_in(own.draft).upper, settle_table))


def with_infidelity(answer: Answer, profile: PulseProfile, question: Question, digits: int | None) -> Answer:
    """The answer to a claim, with an enclosure of the infidelity under it."""
    figures = settle_table(profile, Question(question.on, digits=max(digits or 0, INFIDELITY_DIGITS + 1)))
    if figures.draft is None:
        return answer
    if answer.draft is None:
        return replace(answer, draft=figures.draft)
    return replace(answer, draft=answer.draft.also(figures.draft))


def extremes_in(draft: Draft[Claim]) -> tuple[Ends, Ends]:
    claim = draft.claim.claim if isinstance(draft.claim, RectangleClaim) else draft.claim
    assert isinstance(claim, ExtremesClaim)
    return present(claim.minimum), present(claim.maximum)


def infidelity_in(draft: Draft[Claim]) -> Ends:
    """The greatest 1 - p, from a draft of the extremes."""
    minimum, _ = extremes_in(draft)
    return Ends(1 - minimum.upper, 1 - minimum.lower)


def _lacks_digits(draft: Draft[Claim]) -> bool:
    lower, upper = infidelity_in(draft)
    return bool((upper - lower) * 10**INFIDELITY_DIGITS > max(lower, LEAST_INFIDELITY))


def on_errors(
    pulses: Pulses, gate: Gate | None, amplitude: Stretch | None, detuning: Stretch | None
) -> tuple[PulseProfile, Sequence[Stretch]]:
    """The fidelity with the gate, or without one the transition probability; and the `on` of a question about it."""
    vary = "amplitude" if detuning is None else "detuning" if amplitude is None else "both"
    ranges = [side for side in (amplitude, detuning) if side is not None]
    return PulseProfile(pulses, vary, "transition" if gate is None else "fidelity", gate), ranges


def worst_infidelity(
    pulses: Pulses, gate: Gate | None, amplitude: Stretch | None, detuning: Stretch | None = None
) -> Draft[Claim]:
    """The extremes, with enough digits for `infidelity_in`."""
    profile, on = on_errors(pulses, gate, amplitude, detuning)
    answer = settle_table(profile, Question(on, digits=INFIDELITY_DIGITS + 1))
    if answer.draft is None:
        raise UndecidedError(answer.reason)
    return answer.draft
