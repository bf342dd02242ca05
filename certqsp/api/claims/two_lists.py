"""`bound` from one list of phases to another. The proof is about both lists."""

from dataclasses import replace

from certqsp.api.claims.bounds import Request
from certqsp.api.claims.phase_lists import draft_about, reading_hint, require_signals
from certqsp.api.confirm import confirmed, remarked
from certqsp.api.result import Result
from certqsp.arguments.gqsp import is_gqsp
from certqsp.arguments.phase_list import read_phases
from certqsp.arguments.polynomial import Source
from certqsp.arguments.target_phases import PREFIX, require_own_unit
from certqsp.errors import InputError, argument
from certqsp.model.bridge import ENTRIES
from certqsp.model.claims import Claim, DistanceBoundClaim, DistanceClaim, Json
from certqsp.model.draft import Draft
from certqsp.model.phase_lists import Phases
from certqsp.prove.phase_lists.precision import precision_for
from certqsp.prove.stored_enclosure import stored, with_enclosure
from certqsp.prove.targets import Target
from certqsp.reading.messages import located
from certqsp.report.claims import report_claim


def bound_two_lists(source: Source, aim: Source, request: Request) -> Result:
    if not source.is_phases:
        raise InputError("the target is a list of phases and the input is a polynomial; give them the other way round")
    if source.is_widened:
        raise InputError(f"{argument('rounded')} and {argument('tolerance')} do not go with a target of phases")
    phases, _, reading = read_phases(source)
    other, description = _read_target(aim, phases)
    require_signals(phases, request.on)

    bits = precision_for(request.digits, request.error)
    curve = phases.curve(bits)
    other_curve = other.curve(bits)
    enclosure = stored(other_curve)
    series = {key: enclosure[key] for key in ("basis", "coefficients")}
    request = request._replace(target=Target(series, description))
    draft = draft_about(phases, curve._replace(radius=curve.radius + other_curve.radius), request, bits)
    about_both = _aimed_at(with_enclosure(curve, bits, draft), other.subject(), enclosure).about(phases.subject())
    result = confirmed(about_both, report_claim)
    if not draft.holds:
        result = remarked(result, reading_hint(phases, request, draft.point, bits))
    return replace(result, reading=reading, notes={"target": description} | result.notes)


def _read_target(aim: Source, phases: Phases) -> tuple[Phases, str]:
    """Unless something says otherwise, its entry is that of the input."""
    with located("the target"):
        if is_gqsp(aim):
            raise InputError("the angles of gqsp can be compared only with other such angles, on the circle")
        other, angles, description = read_phases(aim, PREFIX, phases.entry)
        if other.radii:
            raise InputError("it must be one list of phases, not balls")
    require_own_unit(phases.unit, aim, "unit" in angles.stated)
    if ENTRIES[other.entry].variable != ENTRIES[phases.entry].variable:
        entries = f"the input's entry is {phases.entry} and the target's is {other.entry}"
        choice = f"choose with {argument('entry')} or {argument(PREFIX + 'entry')}"
        raise InputError(f"{entries}, which are functions of different variables; {choice}")
    return other, description


def _aimed_at(draft: Draft[Claim], target: Json, enclosure: Json) -> Draft[Claim]:
    """Claims about the distance to the series of an enclosure, as claims about the phases that it encloses."""
    assert isinstance(draft.claim, DistanceClaim | DistanceBoundClaim)
    others = [_aimed_at(other, target, enclosure) for other in draft.others]
    evidence = draft.evidence | {"target": enclosure}
    return replace(draft, claim=replace(draft.claim, target=target), evidence=evidence, others=others)
