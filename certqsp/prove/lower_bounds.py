"""Claims that no member of a class comes within a given distance of a target."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.checker.approximation.optimality import greatest_sum
from certqsp.checker.language.classes import ProbabilityClass
from certqsp.model.claims import ApproximationClaim, Bounded, Json
from certqsp.model.conversions import from_checker, to_checker
from certqsp.model.draft import Draft
from certqsp.model.evidence import listed, texts
from certqsp.prove.membership import allowed_values
from certqsp.prove.targets import Target
from certqsp.prove.units import Units


class Weights(NamedTuple):
    """Weighted points whose sum of values cancels, to about `bits` bits, for every polynomial of some degree."""

    conditions: dict[fmpq, fmpq]
    """Points where a member is bounded by its class."""
    errors: dict[fmpq, fmpq]
    """Points where it is bounded by its distance from the target."""
    bits: int


def error_forced(of: ProbabilityClass, degree: int, target: Target, weights: Weights) -> tuple[fmpq, Weights] | None:
    """The error below which the weights rule out every member of that degree; None if they show nothing."""
    least = fmpq(0)
    for x, weight in weights.conditions.items():
        allowed = allowed_values(of, x)
        if (bound := allowed.low if weight > 0 else allowed.high) is None:
            return None
        least += weight * bound
    for x, weight in weights.errors.items():
        if (values := target.at(x)) is None:
            return None
        least += min(weight * value for value in values)
    everything = weights.conditions | weights.errors
    points = [to_checker(x) for x in everything]
    sizes = [to_checker(weight) for weight in everything.values()]
    excess = least - from_checker(greatest_sum(of, degree, points, sizes, weights.bits))
    total = sum(map(abs, weights.errors.values()), fmpq(0))
    return (excess / total, weights) if excess > 0 and total else None


def none_within(
    of: ProbabilityClass, degree: int, target: Json, on: Sequence[Stretch], error: fmpq, weights: Weights
) -> Draft[ApproximationClaim]:
    claim = ApproximationClaim(of, on, target, error, degree)
    conditions, errors = (
        {"points": texts(part), "weights": texts(part.values())} for part in (weights.conditions, weights.errors)
    )
    return Draft(claim, {"conditions": conditions, "errors": errors, "bits": weights.bits}, holds=False)


class Crossing(NamedTuple):
    """At a point, a witness is beyond `value`: above it (side 1) or below it (side -1)."""

    x: fmpq
    side: int
    value: fmpq


class AskedValue(NamedTuple):
    """Bounds on a value that the target asks for, and the unit in which a miss is measured."""

    low: fmpq
    high: fmpq
    unit: fmpq


def asked_values(of: Bounded, units: Units, x: fmpq) -> list[AskedValue] | None:
    """What the target asks for at x, itself or by way of -x; None where it is undefined."""
    found = []
    mirrored = [] if of.parity is None else [(-x, (-1) ** of.parity)]
    for point, sign in [(x, 1), *mirrored]:
        if any(interval.holds(point) for interval in units.on):
            if (bounds := units.target.at(point)) is None or (unit := units.at(point)) is None:
                return None
            low, high = sorted(sign * bound for bound in bounds)
            found.append(AskedValue(low, high, unit))
    return found


def error_crossed(of: Bounded, units: Units, crossings: Sequence[Crossing]) -> fmpq | None:
    """The greatest error for which the witness is past the allowed values at each point; None unless it is positive."""
    errors = []
    for x, side, value in crossings:
        if (asked := asked_values(of, units, x)) is None:
            return None
        if of.bound is None or side * value < of.bound:
            distances = (min(side * (value - low), side * (value - high)) / unit for low, high, unit in asked)
            errors.append(max(distances, default=fmpq(0)))
    least = min(errors, default=fmpq(0))
    return least if least > 0 else None


def alternating(
    claim: ApproximationClaim, witness: Sequence[fmpq], points: Sequence[fmpq], bits: int
) -> Draft[ApproximationClaim]:
    """The witness is a Chebyshev series."""
    evidence = {"rule": "alternation", "polynomial": listed(witness, "chebyshev"), "points": texts(points)}
    return Draft(claim, evidence | {"bits": bits}, holds=False)
