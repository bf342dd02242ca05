"""A claimed distance from a long list of phases to a polynomial, settled without cells when there is room to spare."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import from_float, magnitude, power_of_two, round_down, round_to, round_up
from certqsp.checker.core.polynomial import Chebyshev, Polynomial
from certqsp.model.claims import Claim, DistanceBoundClaim, DistanceClaim, Json
from certqsp.model.conversions import from_checker, to_checker
from certqsp.model.draft import Draft, refutation
from certqsp.model.enclosures import centre_of
from certqsp.numerics.fourier import fast_length
from certqsp.prove.coefficient_sums import BY_COEFFICIENTS, DIGITS, bits_for, enclosing, rounding
from certqsp.prove.signs.spectral import between_levels
from certqsp.prove.targets import Target
from certqsp.subjects.phases import Phases

# Heuristics: the checker confirms the claim.
LONG_FROM = 4096  # for fewer phases, cells are quick too, and enclose a distance more tightly
SAMPLES_PER_TERM = 8
PEAK_OVER_SAMPLE = fmpq(51, 50)  # proved: a series of degree n falls from its peak no faster than cos nθ
LEAST_ROOM = fmpq(21, 20)  # of the claim over the peak, for a spectral factor
AMPLE_ROOM = 2
FINE_SHARE = fmpq(1, 32)  # of the claim: the accuracy to work to
COARSEST = fmpq(1, 10**9)  # a looser claim is worked to this, so that the bound that it reports is telling
POINT_UNIT = power_of_two(-64)


def decide_with_room(phases: Phases, target: Target, on: Sequence[Stretch], error: fmpq) -> Draft[Claim] | None:
    """The claim or its refutation.

    None if the list is short, the target is no polynomial, or the distance is too near the error.
    """
    if len(phases.values) < LONG_FROM or phases.radii:
        return None
    if error <= 0 or (f := _as_polynomial(target, phases.signals)) is None:
        return None
    bits = bits_for(len(phases.values), min(error, COARSEST) * FINE_SHARE)
    draft = _decide(phases, bits, f, DistanceBoundClaim(on, target.claim, error))
    if draft is None:
        return None
    return replace(draft, evidence=enclosing(phases, bits) | draft.evidence).about(phases.stated)


def _decide(phases: Phases, bits: int, f: Polynomial, claim: DistanceBoundClaim) -> Draft[Claim] | None:
    """By the sum of the differences of the coefficients, else by the highest sample, else by spectral factors."""
    on = claim.on
    error = claim.upper
    noise = rounding(len(phases.values), bits)
    difference = centre_of(phases.near(bits)) - f
    assert isinstance(difference, Chebyshev)
    total = from_checker(difference.norm()) + noise
    exponent = magnitude(total) // 2  # the series is held in doubles, over 4 to this power
    series = _in_doubles(difference, 2 * exponent)
    sample, x = _highest_sample(series, phases.signals, on)
    low, high = map(from_checker, difference.near(to_checker(x)))
    lower = round_down(max(low - noise, -high - noise, fmpq(0)), DIGITS + 1)

    def enclosure(upper: fmpq, cover: Json) -> Draft[DistanceClaim]:
        return Draft(DistanceClaim(on, claim.target, lower, upper), {"x": str(x), "covers": [cover] * len(on)})

    if total <= error:
        return enclosure(min(round_up(total, DIGITS), error), BY_COEFFICIENTS)
    if lower > error:
        return refutation(claim, x).also(enclosure(round_up(total, DIGITS), BY_COEFFICIENTS))

    unit = power_of_two(2 * exponent)
    peak = from_float(sample) * unit * PEAK_OVER_SAMPLE
    if list(on) != [phases.signals] or peak * LEAST_ROOM > error:
        return None
    upper = min(round_up(max(AMPLE_ROOM * peak, error * FINE_SHARE), DIGITS), error)
    level = float((upper - noise) / unit)
    sides = between_levels(series, level, level - float(peak / unit), exponent)
    if sides is None:
        return None
    return enclosure(upper, {"cuts": [], "pieces": [{"signs": [], **sides}]})


def _as_polynomial(target: Target, span: Stretch) -> Polynomial | None:
    """`pieces` would refuse a table that does not cover the span."""
    pieces = None if "points" in target.claim else target.pieces(span)
    if pieces is None or len(pieces) != 1 or pieces[0].signs or pieces[0].below.degree != 0:
        return None
    return pieces[0].above * (1 / pieces[0].below[0])


def _in_doubles(series: Chebyshev, exponent: int) -> NDArray[np.float64]:
    """The coefficients over 2^exponent."""
    scaled = series * to_checker(power_of_two(-exponent))
    denominator = int(scaled.denominator)
    return np.array([int(c) / denominator for c in scaled.numerators] or [0.0])


def _highest_sample(series: NDArray[np.float64], span: Stretch, on: Sequence[Stretch]) -> tuple[float, fmpq]:
    """The greatest size at the samples of the whole span; and about where it is greatest on the intervals."""
    size = fast_length(2 * SAMPLES_PER_TERM * len(series))
    sizes = np.abs(np.fft.rfft(series, size).real)
    low, high = map(float, span.finite_ends)
    points = low + (high - low) * (1 + np.cos(2 * np.pi * np.arange(len(sizes)) / size)) / 2
    candidates = []
    for start, stop in (interval.finite_ends for interval in on):
        inside = np.where((float(start) <= points) & (points <= float(stop)), sizes, 0)
        x = round_to(from_float(float(points[inside.argmax()])), POINT_UNIT)
        candidates.append((float(inside.max()), min(max(x, start), stop)))
    return float(sizes.max()), max(candidates)[1]
