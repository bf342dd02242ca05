"""The lines of a report that say what else its user may have meant."""

from collections.abc import Iterator
from dataclasses import replace

from certqsp.algebra.rationals import from_fraction
from certqsp.api.result import Result
from certqsp.arguments.polynomial import has_constants
from certqsp.arguments.posing import Posed
from certqsp.arguments.subjects import PolynomialSubject
from certqsp.errors import argument
from certqsp.model.inputs import Given
from certqsp.prove.question import Answer, Question
from certqsp.report.content import Remark
from certqsp.report.hints import rounding_hint
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.phases import Phases, SomePhases
from certqsp.subjects.polynomial import RationalPolynomial

# Heuristics, for a distance.
FAR = 0.01  # from here a wrong power of z is worth looking for
NO_ACCIDENT = 0.01  # phases that are misread as coefficients do not come this near the response


def noting_leeway(result: Result, posed: Posed, answer: Answer) -> Result:
    """`rounded` and `tolerance` ask whether some nearby numbers pass, which must not read as if all did."""
    source, subject, question = posed.source, posed.subject, posed.question
    if not (source.is_widened and result and isinstance(subject, Phases | SomePhases | PolynomialSubject)):
        return result
    is_phases = isinstance(subject, Phases | SomePhases)
    if is_phases and answer.as_given is None:
        result = replace(result, summary=f"for some phases {source.leeway()}, namely the given ones, {result.summary}")
    numbers = "phases" if is_phases else "coefficients"
    where = "the printed digits" if source.rounded else "the tolerance"
    asked = f"whether some {numbers} within {where} pass, not whether all do, so this shows no robustness"
    if isinstance(subject, PolynomialSubject):
        takes_balls = question.target is None and not has_constants(subject.given)
    else:
        takes_balls = question.of is None or not question.of.strict
    if takes_balls:
        asked += "; to ask about all, write each number as value±radius instead"
    if is_phases and question.of is None:
        asked += f", or give {argument('angle_error')}"
    return replace(result, notes={"asked": asked} | result.notes)


def hints(posed: Posed, answer: Answer, result: Result) -> Iterator[Remark | None]:
    subject, question = posed.subject, answer.reduced or posed.question
    yield _scale_hint(posed, result)
    if (
        question.weight is not None or question.complement is not None
    ):  # the searches for other readings know only the plain distance
        yield from _on_pulses(posed) if posed.source.vary is not None else ()
        return
    x = None if result.witness is None or result.witness.x is None else from_fraction(result.witness.x)
    if isinstance(subject, RationalPolynomial) and question.circle_target is not None:
        yield _shift_hint(subject, question, result)
    elif isinstance(subject, RationalPolynomial) and x is not None and not (question.target or question.modulus_of):
        yield rounding_hint(subject.given, x, question.allowed(x))
    sequence = subject.as_given if isinstance(subject, SomePhases) else subject
    holding = []
    is_screened = isinstance(sequence, Phases) or not question.on  # gqsp angles are, on the circle alone
    if isinstance(sequence, Phases | GqspAngles) and is_screened and result.verdict == "refuted" and question.is_claim:
        from certqsp.prove.other_readings import readings_that_hold

        if holding := readings_that_hold(sequence, question, x):
            yield Remark("hint", f"the claim holds with {'; or with '.join(holding)}")
    if isinstance(subject, Phases) and x is not None and question.is_claim and answer.reduced is None:
        from certqsp.prove.phase_lists.within_digits import rounding_could_explain

        if rounding_could_explain(subject, question, x):
            option = argument("rounded", True)
            yield Remark("digits", f"rounding of the phases could explain this miss; {option} asks whether it does")
    is_near = result.error is not None and result.error.upper < NO_ACCIDENT
    if posed.may_mean_phases and not (holding or is_near or (result and question.is_claim)):
        option = argument("target_convention")
        yield Remark("note", f"the target was read as coefficients; if it is phases, give {option}")
    if posed.source.vary is not None:
        yield from _on_pulses(posed)


def _scale_hint(posed: Posed, result: Result) -> Remark | None:
    """A rescaled design is near a multiple of the function that it was made for."""
    is_claim_proved = result and posed.question.is_claim
    if posed.question.target is None or is_claim_proved or isinstance(posed.source.polynomial, Given):
        return None
    from certqsp.reading.statements import design_scale

    if (scale := design_scale(posed.source.loaded.content)) is None:
        return None
    scaled = argument("target", f"{scale}*(F)")
    return Remark(
        "scale", f"the input states the scale {scale}, and p is not divided by it; a design for F is near {scaled}"
    )


def _shift_hint(subject: RationalPolynomial, question: Question, result: Result) -> Remark | None:
    if result.verdict != "refuted" and (result.error is None or result.error.lower <= FAR):
        return None
    from certqsp.prove.circle.guesses import better_shift

    if not (k := better_shift(subject.term.in_powers(), question)):
        return None
    advice = f"the input is much nearer to z^{k} times the {argument('target')}; a design's shift belongs there"
    return Remark("hint", advice)


def _on_pulses(posed: Posed) -> Iterator[Remark | None]:
    from certqsp.report.rotations import cancelling_remark, gate_remark, turning_remark
    from certqsp.subjects.pulses import PulseProfile

    assert isinstance(posed.subject, PulseProfile)
    pulses = posed.subject.pulses
    yield gate_remark(pulses, posed.subject.gate is None) if posed.subject.entry == "fidelity" else None
    yield None if posed.source.area is None else cancelling_remark(pulses)
    yield None if posed.source.flip is None else turning_remark(pulses)
