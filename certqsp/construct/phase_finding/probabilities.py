"""Written phases whose transition probability is a member of P or Q, with the claims that say so."""

from collections.abc import Iterable

from flint import arb, ctx, fmpq, fmpq_poly

from certqsp.algebra.intervals import UNIT
from certqsp.algebra.rationals import BITS_PER_DIGIT
from certqsp.construct.phase_finding.enclosed_distance import enclosed_distance
from certqsp.construct.phase_finding.layer_stripping import wx_phases
from certqsp.construct.phase_finding.writing import (
    GUARD_BITS,
    Form,
    Written,
    as_decimals,
    as_doubles,
    for_transition,
    nearest_doubles,
    places_for,
)
from certqsp.errors import UndecidedError
from certqsp.model.claims import DistanceClaim, Json
from certqsp.model.draft import Draft
from certqsp.model.phase_lists import Phases
from certqsp.prove.targets import Target

DEFAULT_DIGITS = 13
DOUBLES_DIGITS = range(13, 16)  # fewer are asked for to get short decimals, and doubles cannot reach more


def realise_member(p: fmpq_poly, class_name: str, target: Json, form: Form, digits: int) -> Written:
    """Doubles if they suit the digits, else decimals. `target` states p."""
    tolerance = fmpq(10) ** -digits
    places = places_for(digits, p.degree())
    if form.unit == "pi":
        places += 1  # the one unit that is larger than a radian
    bits = BITS_PER_DIGIT * places + GUARD_BITS
    aim = Target(target, "p")

    def enclosed(phases: Phases) -> Draft[DistanceClaim]:
        return enclosed_distance(phases, aim, [UNIT], bits)

    for wx in _wx_lists(p, class_name, form, places):
        angles = for_transition(wx, form, places)
        if digits in DOUBLES_DIGITS:
            phases = form.phases(as_doubles(angles))
            if (distance := enclosed(phases)).claim.upper < tolerance:
                return Written(phases, distance)
        decimals = as_decimals(angles, places)
        phases = form.phases(decimals)
        if (distance := enclosed(phases)).claim.upper < tolerance:
            return Written(phases, distance, enclosed(form.phases(nearest_doubles(decimals))))
    raise UndecidedError("the phases could not be found accurately enough")


def _wx_lists(p: fmpq_poly, class_name: str, form: Form, places: int) -> Iterable[list[arb]]:
    if p != 0:
        return wx_phases(p, class_name, BITS_PER_DIGIT * places)
    if form.convention != "pulse":
        return [[arb(0)]]
    with ctx.workprec(BITS_PER_DIGIT * places + GUARD_BITS):
        return [[arb(0), arb.pi() / 2, arb(0)]]  # a list has at least one pulse, so a second undoes it
