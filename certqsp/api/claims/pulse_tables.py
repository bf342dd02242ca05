"""`bound` for a table of pulses, over a range of amplitude error or of detuning."""

from dataclasses import replace
from functools import partial

from flint import fmpq

from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import BITS_PER_DIGIT, from_fraction, magnitude
from certqsp.api.claims.bounds import Request, draft_for, value_remark
from certqsp.api.confirm import confirmed, remarked, within
from certqsp.api.result import Result
from certqsp.arguments.polynomial import Source
from certqsp.arguments.pulse_table import read_pulses, stated_profile
from certqsp.errors import InputError, UndecidedError, argument
from certqsp.model.bridge import Field, read_profile
from certqsp.model.claims import Json
from certqsp.prove.pulse_profiles import enclose_profile, within_unitarity
from certqsp.report.claims import report_claim
from certqsp.report.rotations import cancelling_remark, gate_remark, turning_remark
from certqsp.report.sentences import profile_text

FARTHEST = 10**9  # of an amplitude error or a detuning
# Heuristics: the accuracy of the enclosure, in bits.
FOR_A_RANGE = (64, 256)  # tried in turn
GUARD_BITS = 80  # so that a small extreme, or distance, still has its digits


def bound_pulses(source: Source, request: Request) -> Result:
    pulses, reading = read_pulses(source)
    if any(end is None or abs(end) > FARTHEST for interval in request.on for end in interval):
        raise InputError(f"with {argument('vary')}, {argument('on')} must be a finite range, such as -0.1:0.1")
    subject = stated_profile(source, pulses)
    result = within(None, partial(_at_rising_accuracy, subject, request))
    entry = profile_text("p", read_profile(Field(subject, "input")))
    result = replace(result, reading=reading, notes={"entry": entry} | result.notes)
    return remarked(
        result,
        gate_remark(pulses) if source.entry == "fidelity" else None,
        None if source.area is None else cancelling_remark(pulses),
        None if source.flip is None else turning_remark(pulses),
    )


def _at_rising_accuracy(subject: Json, request: Request) -> Result:
    if request.target is not None or not request.is_claim:
        smallness = max(0, -magnitude(request.error or fmpq(1)))
        return _settle(subject, request, GUARD_BITS + BITS_PER_DIGIT * request.digits + smallness)
    first, second = FOR_A_RANGE
    try:
        return _settle(subject, request, first)
    except UndecidedError:
        bounds = Interval(request.low, request.high).finite_ends
        return _settle(subject, request, second + max(bound.height_bits() for bound in bounds))


def _settle(subject: Json, request: Request, accuracy: int) -> Result:
    enclosed = enclose_profile(read_profile(Field(subject, "input")), request.on, accuracy)
    draft = within_unitarity(draft_for(enclosed.curve, request))
    result = confirmed(replace(draft, evidence=enclosed.evidence | draft.evidence).about(subject), report_claim)
    if request.target is not None or result.witness is None or result.witness.x is None:
        return result
    return remarked(result, value_remark(enclosed.curve, request, from_fraction(result.witness.x)))
