"""The distance from the response of found phases to a target, with the enclosure that its evidence rests on."""

from certqsp.algebra.intervals import Interval
from certqsp.model.claims import DistanceClaim
from certqsp.model.draft import Draft
from certqsp.model.phase_lists import Phases
from certqsp.prove.distances import Distance
from certqsp.prove.stored_enclosure import with_enclosure
from certqsp.prove.targets import Target

SHOWN_DIGITS = 2  # of the distance


def enclosed_distance(phases: Phases, target: Target, on: list[Interval], bits: int) -> Draft[DistanceClaim]:
    curve = phases.curve(bits)
    distance = Distance(curve, target, on).enclose(SHOWN_DIGITS)
    return with_enclosure(curve, bits, distance).about(phases.subject())
