"""`bound` and `certify` for a list of phases. The proofs are about the phases themselves."""

from dataclasses import replace
from functools import partial
from itertools import islice

from flint import fmpq

from certqsp.algebra.intervals import UNIT, Interval
from certqsp.algebra.rationals import from_fraction, magnitude, short_text
from certqsp.errors import InputError, UndecidedError
from certqsp.prove.conditions import Conditions, of_distance, of_range
from certqsp.prove.evidence import Draft, from_checker
from certqsp.prove.long_series import bounds_at
from certqsp.reading.angles import Angles
from certqsp.sequences.lists import Phases
from certqsp.verbs.inputs import Source
from certqsp.verbs.measuring import Request, draft_for, measure, report
from certqsp.verbs.phase_input import asked_radii, read_phases
from certqsp.verbs.result import Result
from certqsp.verbs.settling import confirmed

SIGNALS = Interval(fmpq(-1), fmpq(1))


def certify_phases(source: Source, class_name: str | None) -> Result:
    phases, _, reading = read_phases(source)
    if class_name == "bounded" and phases.entry != "transition":
        return replace(
            bound_phases(source, Request([SIGNALS], fmpq(-1), fmpq(1), None, None, "auto", 4)), class_name=class_name
        )
    if phases.entry != "transition" or class_name not in (None, "P", "Q"):
        raise InputError("phases have the class P or Q for their transition entry, and bounded for the others")
    own = "QP"[phases.steps % 2]
    claim = {"kind": "membership", "class": class_name or own} | ({} if class_name in (None, own) else {"holds": False})
    other = "" if class_name in (None, own) else f"not in {class_name} but "
    summary = f"p is {other}in {own}, as for every sequence of {phases.steps} steps."
    draft = Draft(claim, {"bits": 0, "rule": "unitary"}).about(phases.subject())
    return confirmed(draft, summary, reading=reading, class_name=class_name or own, degree=phases.steps)


def bound_phases(source: Source, request: Request) -> Result:
    phases, angles, reading = read_phases(source)
    span = UNIT if phases.entry == "transition" else SIGNALS
    if not all(None not in interval and all(map(span.holds, interval.finite_ends)) for interval in request.on):
        raise InputError(f"--on must lie within {':'.join(span.texts())}, the signals of the {phases.entry} entry")
    radii = asked_radii(source, angles)
    if radii and not request.is_claim:
        raise InputError("--rounded and --tolerance need a claim: give --min, --max or --error")
    bits = 160 + 4 * request.digits + max(0, -magnitude(request.error or fmpq(1)))
    try:
        result = measure(phases.curve(bits), phases.subject(), request, {"bits": bits})
    except UndecidedError as reason:
        result = Result("undecided", str(reason))
    if radii and not result:
        result = _with_rounding(replace(phases, radii=radii), request, bits, result)
    if result.witness and result.witness.x is not None:
        x = from_fraction(result.witness.x)
        hints = _reading_hint(phases, request, x, bits) | (
            {} if radii else _rounding_hint(phases, angles, request, x, bits)
        )
        result = replace(result, notes=hints | result.notes)
    return replace(result, reading=reading)


def _conditions(request: Request) -> Conditions:
    if request.target is not None:
        return of_distance(request.target, request.on, request.error)
    return of_range(request.on, request.low, request.high)


def _with_rounding(phases: Phases, request: Request, bits: int, printed: Result) -> Result:
    """The printed phases miss. Either all within the digits miss, or some do not."""
    from certqsp.prove.near_phases import within_radii

    curve = phases.curve(bits)
    reach = f"rounding the phases can move p by at most {short_text(from_checker(curve.radius), 2)}"
    try:
        if not (draft := draft_for(curve, request)).holds:
            own = Draft(
                {k: v for k, v in draft.claim.items() if k != "also"},
                {k: v for k, v in draft.evidence.items() if k != "also"},
            )
            result = report(curve, own, phases.subject(), request, {"bits": bits})
            return replace(
                result,
                summary=f"the printed digits do not explain the miss: {result.summary}",
                notes={"digits": reach} | result.notes,
            )
    except UndecidedError:
        pass
    found = within_radii(phases, _conditions(request), bits, partial(draft_for, request=request))
    if found is None:
        reason = f"the printed digits may explain the miss, as {reach}, but no phases within them were found that pass"
        return Result("undecided", reason, notes={"as printed": printed.summary})
    member, draft = found
    draft = Draft(draft.claim | {"for": "some", "member": member.subject()["phases"]}, draft.evidence)
    result = report(member.curve(bits), draft, phases.subject(), request, {"bits": bits})
    summary = f"the printed digits explain the miss: some phases within them have {request.words()}."
    return replace(result, summary=summary, notes={"as printed": printed.summary, "digits": reach} | result.notes)


def _rounding_hint(phases: Phases, angles: Angles, request: Request, x: fmpq, bits: int) -> dict[str, str]:
    if phases.radii or not any(angles.half_units or ()):
        return {}
    least, most = bounds_at(replace(phases, radii=angles.half_units).curve(bits), x)
    low, high = _conditions(request).allowed(x)
    if (low is not None and most < low) or (high is not None and least > high) or most - least > fmpq(1, 10):
        return {}
    return {"digits": "rounding of the phases could explain this miss; --rounded asks whether it does"}


def _reading_hint(phases: Phases, request: Request, x: fmpq, bits: int) -> dict[str, str]:
    """The other readings in which the claim holds, each confirmed by the checker."""
    from certqsp.prove.near_phases import other_readings

    holding: list[str] = []
    for other, words in islice(other_readings(phases, _conditions(request), x), 4):
        try:
            if len(holding) < 2 and measure(other.curve(bits), other.subject(), request, {"bits": bits}):
                holding.append(words)
        except UndecidedError:
            continue
    return {"hint": f"the claim holds with {'; or with '.join(holding)}"} if holding else {}
