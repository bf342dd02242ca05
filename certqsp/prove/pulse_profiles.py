"""A Chebyshev series that encloses the profile of a table of pulses, as the checker will confirm it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from flint import arb, ctx, fmpq
from gmpy2 import mpq

from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import magnitude, power_of_two
from certqsp.errors import UndecidedError
from certqsp.model.bridge import (
    MAX_SERIES_DEGREE,
    Chebyshev,
    Profile,
    Stretch,
    exponential_type,
    in_powers_of_x,
    interpolant,
    interpolation_error,
)
from certqsp.model.claims import Claim, Enclosure, ExtremesClaim, Json
from certqsp.model.conversions import to_checker
from certqsp.model.draft import Draft
from certqsp.model.enclosures import Curve
from certqsp.processes import progress
from certqsp.prove.evidence import binary_text

# Heuristics: the checker confirms the enclosure.
SPAN_BITS = 5  # the ends of a span are multiples of about its width over 2 to this power
POINT_WIDTH = fmpq(1, 2**10)  # of the span about a single point
SPARE_BITS = 3  # each source of error takes at most an eighth of the radius
ESTIMATE_BITS = 128  # for the error from which the degree is chosen
PROBABILITIES = Stretch(mpq(0), mpq(1))
UNITARY = {"rule": "unitary"}


class Enclosed(NamedTuple):
    curve: Curve
    span: Stretch
    evidence: Json
    """What the checker needs to arrive at the same curve."""


def enclose_profile(profile: Profile, on: Sequence[Interval], accuracy: int) -> Enclosed:
    """The profile on the bounded intervals, to within 2^-accuracy."""
    low, high = _short_span(on)
    degree = _degree_for(profile, (high - low) / 2, accuracy + SPARE_BITS)
    bits = accuracy + SPARE_BITS + (degree + 1).bit_length()
    progress(f"multiplying out {len(profile.table.areas)} pulses at {degree + 1} points")
    span = to_checker(low), to_checker(high)
    series, error = interpolant(profile, *span, degree, bits)
    radius = mpq(1, 2**accuracy)
    if 2 * error > radius:
        raise UndecidedError("the numbers of the table cannot be evaluated accurately enough")
    coefficients = [mpq(round(series[k] * 2**bits), 2**bits) for k in range(degree + 1)]
    enclosure = {
        "span": Interval(low, high).texts(),
        "coefficients": [binary_text(c) for c in coefficients],
        "radius": binary_text(radius),
    }
    curve = Curve(in_powers_of_x(Chebyshev.of(coefficients), *span), radius, PROBABILITIES)
    return Enclosed(curve, Stretch(*span), {"bits": bits, "enclosure": enclosure})


def _short_span(on: Sequence[Interval]) -> tuple[fmpq, fmpq]:
    """An interval that holds them all. Short ends keep the polynomial in x short."""
    ends = [end for interval in on for end in interval.finite_ends]
    width = max(ends) - min(ends) or POINT_WIDTH
    step = power_of_two(magnitude(width) - SPAN_BITS)
    return ((min(ends) / step).floor() - 1) * step, ((max(ends) / step).ceil() + 1) * step


def _degree_for(profile: Profile, half_width: fmpq, accuracy: int) -> int:
    with ctx.workprec(ESTIMATE_BITS):
        reach = exponential_type(profile) * arb(half_width)
        for degree in range(1, MAX_SERIES_DEGREE + 1):
            if reach < degree and interpolation_error(reach, degree) < arb(2) ** -accuracy:
                return degree
    raise UndecidedError(
        f"the profile needs a series of a degree above {MAX_SERIES_DEGREE}; ask for a narrower range or fewer digits"
    )


def within_unitarity(draft: Draft[Claim]) -> Draft[Claim]:
    """Extremes whose enclosures stop at 0 and at 1, as those of a probability may."""
    claim = draft.claim
    if not isinstance(claim, ExtremesClaim) or claim.minimum is None or claim.maximum is None:
        return draft
    by_unitarity = {}
    if claim.minimum.lower < 0:
        by_unitarity["min"] = UNITARY
        claim = replace(claim, minimum=Enclosure(fmpq(0), claim.minimum.upper))
    if claim.maximum is not None and claim.maximum.upper > 1:
        by_unitarity["max"] = UNITARY
        claim = replace(claim, maximum=Enclosure(claim.maximum.lower, fmpq(1)))
    pieces = [piece | by_unitarity for piece in draft.evidence["pieces"]]
    return replace(draft, claim=claim, evidence=draft.evidence | {"pieces": pieces})
