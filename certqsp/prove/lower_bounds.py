"""Claims that no member of a class comes within a given distance of a target."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from certqsp.algebra.intervals import Interval
from certqsp.model.bridge import ProbabilityClass
from certqsp.model.claims import ApproximationClaim, Json
from certqsp.model.draft import Draft
from certqsp.prove.evidence import texts


class Weights(NamedTuple):
    """Weighted points whose sum of values cancels, to about `bits` bits, for every polynomial of some degree."""

    conditions: dict[fmpq, fmpq]
    """Points where a member is bounded by its class."""
    errors: dict[fmpq, fmpq]
    """Points where it is bounded by its distance from the target."""
    bits: int


def none_within(
    of: ProbabilityClass, degree: int, target: Json, on: Sequence[Interval], error: fmpq, weights: Weights
) -> Draft[ApproximationClaim]:
    claim = ApproximationClaim(of, on, target, error, degree)
    conditions, errors = (
        {"points": texts(part), "weights": texts(part.values())} for part in (weights.conditions, weights.errors)
    )
    return Draft(claim, {"conditions": conditions, "errors": errors, "bits": weights.bits}, holds=False)
