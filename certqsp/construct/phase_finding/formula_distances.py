"""How far the response of found phases is from the formula that they were found for."""

from dataclasses import replace

from flint import fmpq

from certqsp.algebra.rationals import BITS_PER_DIGIT
from certqsp.construct.phase_finding.enclosed_distance import enclosed_distance
from certqsp.construct.phase_finding.writing import GUARD_BITS, Written, places_for
from certqsp.errors import UndecidedError, argument, present
from certqsp.model.claims import DistanceClaim, Json
from certqsp.model.draft import Draft
from certqsp.model.phase_lists import Phases
from certqsp.prove.coefficient_sums import signals
from certqsp.prove.targets import Target


def distances_to_formula(written: Written, target: Target, digits: int) -> list[Draft[DistanceClaim]]:
    """For the phases as written, and then for their doubles if these are stated too."""
    distances = [_distance(written.phases, target, digits)]
    if distances[0].claim.upper > fmpq(10) ** -digits:
        raise UndecidedError(f"no phases within 1e-{digits} were found; ask for other {argument('digits')}")
    if written.in_doubles is not None:
        stated: Json = present(written.in_doubles.subject)
        distances.append(_distance(replace(written.phases, values=tuple(stated["phases"])), target, digits))
    return distances


def _distance(phases: Phases, target: Target, digits: int) -> Draft[DistanceClaim]:
    bits = BITS_PER_DIGIT * places_for(digits, len(phases.values)) + GUARD_BITS
    return enclosed_distance(phases, target, signals(phases), bits)
