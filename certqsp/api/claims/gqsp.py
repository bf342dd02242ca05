"""`certify` and `bound` for the angles of generalised QSP. The proofs are about the angles themselves."""

from dataclasses import replace
from functools import partial

from flint import fmpq

from certqsp.algebra.rationals import BITS_PER_DIGIT, magnitude
from certqsp.api.confirm import confirmed, remarked
from certqsp.api.result import Result
from certqsp.arguments.circle_target import CircleTarget
from certqsp.arguments.gqsp import is_gqsp, read_gqsp_angles
from certqsp.arguments.polynomial import Source
from certqsp.arguments.target_phases import PREFIX, require_own_unit
from certqsp.errors import InputError
from certqsp.model.bridge import CIRCLE
from certqsp.model.claims import CircleDistanceClaim, Claim, Json
from certqsp.model.draft import Draft
from certqsp.model.gqsp import GqspAngles
from certqsp.prove.circle.distances import CircleDistanceSearch
from certqsp.prove.gqsp.enclosures import Centre, bits_for, centre_of, enclose_modulus
from certqsp.prove.gqsp.other_readings import readings_that_hold
from certqsp.reading.messages import located
from certqsp.report.claims import report_claim
from certqsp.report.content import Remark, Reporter

# Heuristics, in binary places of an enclosure's coefficients.
MODULUS_PLACES = 64  # far more than the digits to which a maximum is enclosed
DISTANCE_PLACES = 96  # the errors of doubles, with room to tell them apart
NEAR_MISS_PLACES = 64

MOST_HINTS = 2  # more would be noise


def certify_gqsp(source: Source, class_name: str | None) -> Result:
    if class_name not in (None, CIRCLE.name):
        raise InputError(f"the angles of gqsp have the class {CIRCLE.name}, not {class_name}")
    angles, reading = read_gqsp_angles(source)
    bits = bits_for(MODULUS_PLACES, angles.degree)
    draft = enclose_modulus(centre_of(angles.tube(bits), MODULUS_PLACES))
    return replace(_about(angles, {"bits": bits}, draft, report_claim), reading=reading)


def bound_gqsp(source: Source, target: CircleTarget | Source, error: fmpq | None, digits: int) -> Result:
    """The distance on the circle to a function, or to the entry of a second source of angles."""
    angles, reading = read_gqsp_angles(source)
    places = DISTANCE_PLACES + BITS_PER_DIGIT * digits
    if error:
        places = max(places, NEAR_MISS_PLACES - magnitude(error))
    other = None
    if isinstance(target, Source):
        other, name = _read_other(target, angles)
    bits = bits_for(places, max(angles.degree, other.degree if other else 0))

    evidence: Json = {"bits": bits}
    spread = fmpq(0)
    if other is not None:
        its_centre = centre_of(other.tube(bits), places)
        evidence["target"] = its_centre.enclosure()
        spread = its_centre.radius
        target = CircleTarget(its_centre.polynomial(), name)
    assert isinstance(target, CircleTarget)
    centre = centre_of(angles.tube(bits), places)
    evidence["enclosure"] = centre.enclosure()

    search = CircleDistanceSearch(centre.real, centre.imaginary, target.stated, -target.shift, centre.radius + spread)
    draft = search.enclose(digits) if error is None else search.decide(error)
    if other is not None:
        draft = replace(draft, claim=replace(draft.claim, target=other.subject()))
    result = _about(angles, evidence, draft, partial(report_claim, cleared=target.shift))
    if error is not None and not draft.holds:
        missed = CircleDistanceClaim(target.stated, -target.shift, error)
        result = remarked(result, _hint(angles, centre, missed, places))
    name = target.name
    return replace(result, reading=reading, notes={"target": name if other else f"f is {name}"} | result.notes)


def _read_other(aim: Source, angles: GqspAngles) -> tuple[GqspAngles, str]:
    with located("the target"):
        if not is_gqsp(aim):
            raise InputError("its phases give a function on an interval, and cannot be compared with those of gqsp")
        other, description = read_gqsp_angles(aim, PREFIX)
    require_own_unit(angles.unit, aim, stated=other.unit != "radians")
    return other, description


def _about(angles: GqspAngles, evidence: Json, draft: Draft[Claim], reporter: Reporter) -> Result:
    return confirmed(replace(draft, evidence=evidence | draft.evidence).about(angles.subject()), reporter)


def _hint(angles: GqspAngles, centre: Centre, missed: CircleDistanceClaim, places: int) -> Remark | None:
    holding = readings_that_hold(angles, centre, missed, places)
    return Remark("hint", f"the claim holds with {'; or with '.join(holding[:MOST_HINTS])}") if holding else None
