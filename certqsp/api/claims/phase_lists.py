"""`bound` and `certify` for a list of phases. The proofs are about the phases themselves."""

from dataclasses import replace
from functools import partial
from itertools import islice

from flint import fmpq

from certqsp.algebra.intervals import SEGMENT, UNIT, Interval
from certqsp.algebra.rationals import at_x, from_fraction, short_text
from certqsp.api.claims.algebraic import Attempt
from certqsp.api.claims.bounds import Request, draft_for, value_remark
from certqsp.api.confirm import confirmed, remarked, undecided, within
from certqsp.api.leeway import leeway, noting_some
from certqsp.api.result import Result
from certqsp.arguments.phase_list import asked_radii, read_phases
from certqsp.arguments.polynomial import Source
from certqsp.errors import InputError, UndecidedError, argument, present
from certqsp.model.bridge import ENTRIES, PROBABILITY_CLASSES
from certqsp.model.claims import Claim, MembershipClaim
from certqsp.model.conversions import from_checker
from certqsp.model.draft import Draft
from certqsp.model.enclosures import Curve
from certqsp.model.phase_lists import Phases
from certqsp.prove.conditions import Conditions, of_distance, of_range
from certqsp.prove.long_series import WithinRadiusError
from certqsp.prove.phase_lists.precision import precision_for
from certqsp.prove.stored_enclosure import with_enclosure
from certqsp.reading.angles import Angles
from certqsp.report.claims import report_claim, report_unexplained_miss
from certqsp.report.content import Remark, Reporter
from certqsp.report.sentences import entry_text

DEFAULT_DIGITS = 4  # of an enclosure; a request for more is met by cells
MOST_READINGS_TRIED = 4  # each costs as much as the claim itself
MOST_READINGS_TOLD = 2


def certify_phases(source: Source, class_name: str | None) -> Result:
    phases, angles, reading = read_phases(source)
    if class_name == "bounded" and phases.entry != "transition":
        return replace(
            bound_phases(source, Request([SEGMENT], fmpq(-1), fmpq(1), None, None, "auto", DEFAULT_DIGITS)),
            class_name=class_name,
        )
    if phases.entry != "transition" or class_name not in (None, *PROBABILITY_CLASSES):
        raise InputError(
            "phases have the class P or Q for their transition entry, and need"
            f" {argument('class_name', 'bounded')} for the others"
        )
    own = "P" if phases.steps % 2 else "Q"
    of = PROBABILITY_CLASSES[class_name or own]
    attempt = Attempt(phases.subject()) if of.strict else Attempt.quick(phases.subject(), phases.steps)
    result = attempt.certify(of, "auto")
    if result is None and of.strict:
        raise InputError(f"phases have the class P or Q; {of.name} is decided only for phases with an exact response")
    has_parity = phases.steps % 2 == of.parity
    if result is None:
        draft = Draft(MembershipClaim(of), {"bits": 0, "rule": "unitary"}, holds=has_parity).about(phases.subject())
        result = attempt.explained(confirmed(draft, report_claim))
    if not result and has_parity and source.is_widened and asked_radii(source, angles):
        reason = f"the given phases are not in {of.name}, and no others {leeway(source)} are tried for a strict class"
        result = remarked(undecided(reason), _as_printed(result))
    result = noting_some(_passing_as_given(result, source), source, "phases", takes_balls=not of.strict)
    return replace(result, reading=reading)


def _passing_as_given(result: Result, source: Source) -> Result:
    """The proof is about the given phases, and the question was about some near them."""
    if not (source.is_widened and result):
        return result
    return replace(result, summary=f"for some phases {leeway(source)}, namely the given ones, {result.summary}")


def _as_printed(result: Result) -> Remark:
    return Remark("as printed", result.summary.removesuffix("."))


def bound_phases(source: Source, request: Request) -> Result:
    phases, angles, reading = read_phases(source)
    require_signals(phases, request.on)
    radii = asked_radii(source, angles)
    if radii and not request.is_claim:
        raise InputError(
            f"{argument('rounded')} and {argument('tolerance')} need a claim: give"
            f" {argument('min')}, {argument('max')} or {argument('error')}"
        )
    bits = precision_for(request.digits, request.error)
    result = _with_room(phases, request)
    if result is None:
        curve = phases.curve(bits)
        attempt = Attempt(phases.subject())
        draft = partial(draft_about, phases, curve, request, bits)
        result = attempt.bound_or(request, lambda: _settle(phases, curve, draft(), bits))
    if radii and not result:
        widened = replace(phases, radii=radii)
        result = within(None, partial(_with_rounding, widened, request, bits, result, leeway(source)))
    else:
        result = _passing_as_given(result, source)
    result = noting_some(result, source, "phases", takes_balls=True, takes_angle_error=True)
    if result.witness and result.witness.x is not None:
        x = from_fraction(result.witness.x)
        if request.target is None and "value" not in result.notes:
            result = remarked(result, value_remark(curve, request, x))
        result = remarked(result, reading_hint(phases, request, x, bits))
        if not radii:
            result = remarked(result, _rounding_hint(phases, angles, request, x, bits))
    if result.verdict == "undecided":
        result = replace(result, notes={"entry": entry_text("p", ENTRIES[phases.entry])} | result.notes)
    return replace(result, reading=reading)


def draft_about(phases: Phases, curve: Curve, request: Request, bits: int) -> Draft[Claim]:
    """Where the radii of the phases are what leaves the claim open, the reason says so."""
    try:
        return draft_for(curve, request)
    except WithinRadiusError:
        if not any(phases.radii or ()):
            raise
    midpoints = draft_for(replace(phases, radii=None).curve(bits), request)
    if not midpoints.holds:
        raise UndecidedError(
            f"not all phases in the balls meet the claim, as their midpoints fail {at_x(midpoints.point)}; to ask"
            f" whether any do, give the midpoints and {argument('tolerance')}"
        )
    raise UndecidedError(
        "the midpoints meet the claim, but the radii are too wide to show that all phases in the balls do: added up,"
        f" they may move p by {short_text(from_checker(curve.radius), 2)}, which is more than the claim has to spare"
    )


def require_signals(phases: Phases, on: list[Interval]) -> None:
    span = UNIT if phases.entry == "transition" else SEGMENT
    if not all(map(span.covers, on)):
        raise InputError(
            f"{argument('on')} must lie within {':'.join(span.texts())}, the range of x for the {phases.entry} entry"
        )


def _with_room(phases: Phases, request: Request) -> Result | None:
    """For a long list against a polynomial, unless the request is for other evidence or a tight enclosure."""
    if request.target is None or request.error is None:
        return None
    if request.method != "auto" or request.digits > DEFAULT_DIGITS:
        return None
    from certqsp.prove.phase_lists.with_room import decide_with_room

    found = decide_with_room(phases, request.target, request.on, request.error)
    return None if found is None else confirmed(found, report_claim)


def _settle(phases: Phases, curve: Curve, draft: Draft[Claim], bits: int, reporter: Reporter = report_claim) -> Result:
    """The evidence tells the checker the precision, for it to arrive at the same curve."""
    return confirmed(with_enclosure(curve, bits, draft).about(phases.subject()), reporter)


def _conditions(request: Request) -> Conditions:
    if request.target is not None:
        return of_distance(request.target, request.on, present(request.error))
    return of_range(request.on, request.low, request.high)


def _with_rounding(phases: Phases, request: Request, bits: int, printed: Result, where: str) -> Result:
    """The printed phases miss. Either all within the digits miss, or some do not."""
    from certqsp.prove.phase_lists.within_digits import MAX_ADJUSTED, adjustable, within_radii

    curve = phases.curve(bits)
    reach = f"rounding the phases can move p by at most {short_text(from_checker(curve.radius), 2)}"
    try:
        if not (draft := draft_for(curve, request)).holds:
            own = replace(draft, others=())
            result = _settle(phases, curve, own, bits, partial(report_unexplained_miss, where=where))
            return remarked(result, Remark("digits", reach))
    except UndecidedError:
        pass
    if (count := len(adjustable(phases))) > MAX_ADJUSTED:
        reason = f"phases {where} are searched for among up to {MAX_ADJUSTED}, and these are {count}; {reach}"
        return remarked(undecided(reason), _as_printed(printed))
    found = within_radii(phases, _conditions(request), bits, partial(draft_for, request=request))
    as_printed = _as_printed(printed)
    if found is None:
        reason = f"no phases {where} were found that pass, nor was it shown that all fail: {reach}"
        return remarked(undecided(reason), as_printed)
    member, draft = found
    draft = replace(draft, quantifier="some", member=member.subject()["phases"])
    result = _settle(phases, member.curve(bits), draft, bits, partial(report_claim, where=where))
    return remarked(result, as_printed, Remark("digits", reach))


def _rounding_hint(phases: Phases, angles: Angles, request: Request, x: fmpq, bits: int) -> Remark | None:
    from certqsp.prove.phase_lists.within_digits import could_explain

    if phases.radii or not any(angles.half_units or ()):
        return None
    if not could_explain(replace(phases, radii=angles.half_units), _conditions(request), x, bits):
        return None
    return Remark(
        "digits", f"rounding of the phases could explain this miss; {argument('rounded', True)} asks whether it does"
    )


def _holds(phases: Phases, request: Request, bits: int) -> bool:
    try:
        if request.error == 0:  # no enclosure can show it
            return bool(Attempt.quick(phases.subject(), phases.steps).bound(request))
        result = _with_room(phases, request)
        if result is None:
            curve = phases.curve(bits)
            result = _settle(phases, curve, draft_for(curve, request), bits)
    except UndecidedError:
        return False
    return bool(result)


def reading_hint(phases: Phases, request: Request, x: fmpq, bits: int) -> Remark | None:
    """The other readings in which the claim holds, by proofs of their own, which are not kept."""
    from certqsp.prove.phase_lists.other_readings import other_readings

    holding: list[str] = []
    for other, factor, words in islice(other_readings(phases, _conditions(request), x), MOST_READINGS_TRIED):
        if len(holding) == MOST_READINGS_TOLD:
            break
        asked = request._replace(target=request.target.times(factor)) if request.target else request
        if _holds(other, asked, bits):
            holding.append(words)
    return Remark("hint", f"the claim holds with {'; or with '.join(holding)}") if holding else None
