"""Claims that no member of a class comes within a given distance of a target."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import exact_text
from certqsp.prove.evidence import Draft, Json, texts


class Weights(NamedTuple):
    """Weighted points whose sum of values cancels, to about `bits` bits, for every polynomial of some degree."""

    conditions: dict[fmpq, fmpq]
    """Points where a member is bounded by its class."""
    errors: dict[fmpq, fmpq]
    """Points where it is bounded by its distance from the target."""
    bits: int


def none_within(name: str, degree: int, target: Json, on: Sequence[Interval], error: fmpq, weights: Weights) -> Draft:
    claim = {"kind": "approximation", "holds": False, "class": name, "degree": degree}
    claim |= {"on": [interval.texts() for interval in on], "target": target, "error": exact_text(error)}
    conditions, errors = (
        {"points": texts(part), "weights": texts(part.values())} for part in (weights.conditions, weights.errors)
    )
    return Draft(claim, {"conditions": conditions, "errors": errors, "bits": weights.bits})
