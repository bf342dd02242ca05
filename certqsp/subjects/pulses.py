"""The profile of a table of pulses, and a Chebyshev series that encloses it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from flint import arb, ctx, fmpq
from gmpy2 import mpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import BITS_PER_DIGIT, exact_text, magnitude, power_of_two
from certqsp.checker.core.fields import Field
from certqsp.checker.core.polynomial import Chebyshev
from certqsp.checker.enclosures.pulses import exponential_type, interpolant, pulses_of
from certqsp.checker.enclosures.rotations import interpolation_error
from certqsp.checker.language.judgements import Near
from certqsp.checker.language.rows import Variation
from certqsp.checker.language.terms import ExactPolynomial, Profile, PulseTable
from certqsp.checker.pulses.profiles import MAX_SERIES_DEGREE, in_powers_of_x
from certqsp.checker.pulses.tables import BOTH, read_profile
from certqsp.errors import UndecidedError
from certqsp.model.claims import Ends, ExtremesClaim, Json
from certqsp.model.conversions import interval_to_checker, to_checker
from certqsp.model.draft import C, Draft
from certqsp.model.evidence import binary_text
from certqsp.model.pulse_tables import Gate, Pulses
from certqsp.processes import progress
from certqsp.subjects.subject import NearDraft, Subject

INFIDELITY_DIGITS = 5
LEAST_INFIDELITY = fmpq(1, 10**24)  # a smaller one is not given all those digits

# Heuristics: the checker confirms the enclosure.
RANGE_BITS = (64, 256)  # of its accuracy, tried in turn
GUARD_BITS = 80  # so that a small extreme, or distance, still has its digits
SPAN_BITS = 5  # the ends of a span are multiples of about its width over 2 to this power
POINT_WIDTH = fmpq(1, 2**10)  # of the span about a single point
SPARE_BITS = 3  # each source of error takes at most an eighth of the radius
ESTIMATE_BITS = 128  # for the error from which the degree is chosen

UNITARY = {"rule": "unitary"}


class PulseProfile(Subject):
    pulses: Pulses
    vary: str
    """With "both", a question's `on` is the range of the amplitude error and that of the detuning."""
    entry: str
    gate: Gate | None = None
    angle_error: fmpq | None = None
    """With this, it stands for all tables whose phases are so near."""

    @cached_property
    def stated(self) -> Json:
        stated: Json = {"pulses": self.pulses.stated(), "vary": self.vary, "entry": self.entry}
        if self.gate is not None:
            stated["gate"] = self.gate if isinstance(self.gate, str) else self.gate.stated()
        if self.angle_error:
            stated["radii"] = [exact_text(self.angle_error)] * len(self.pulses.phases)
        return stated

    @cached_property
    def term(self) -> Profile:
        return read_profile(Field(self.stated, "input"))

    def precisions(self, digits: int, error: fmpq | None, bounds: Stretch) -> Sequence[int]:
        if self.vary == BOTH.name or self.angle_error:  # no one series encloses these
            return ()
        if not bounds.finite_ends:
            return (GUARD_BITS + BITS_PER_DIGIT * digits + max(0, -magnitude(error or fmpq(1))),)
        first, second = RANGE_BITS
        return first, second + max(bound.height_bits() for bound in bounds.finite_ends)

    def enclosure(self, on: Sequence[Stretch], bits: int) -> NearDraft:
        return enclose_profile(self.term, on, bits)

    def carry(self, enclosure: NearDraft, draft: Draft[C]) -> Draft[C]:
        """The enclosures of the extremes stop at 0 and at 1, as those of a probability may."""
        claim = draft.claim
        if not isinstance(claim, ExtremesClaim) or claim.minimum is None or claim.maximum is None:
            return super().carry(enclosure, draft)
        minimum = Ends(max(claim.minimum.lower, fmpq(0)), claim.minimum.upper)
        maximum = Ends(claim.maximum.lower, min(claim.maximum.upper, fmpq(1)))
        is_cut = {"min": minimum != claim.minimum, "max": maximum != claim.maximum}
        pieces = [piece | {key: UNITARY for key in is_cut if is_cut[key]} for piece in draft.evidence["pieces"]]
        cut = replace(claim, minimum=minimum, maximum=maximum)
        return super().carry(enclosure, replace(draft, claim=cut, evidence=draft.evidence | {"pieces": pieces}))


def enclose_profile(profile: Profile, on: Sequence[Stretch], accuracy: int) -> NearDraft:
    """The profile on the bounded intervals, to within 2^-accuracy."""
    low, high = _short_span(on)
    degree = degree_for(profile.table, profile.variation, (high - low) / 2, accuracy + SPARE_BITS, MAX_SERIES_DEGREE)
    bits = accuracy + SPARE_BITS + (degree + 1).bit_length()
    progress(f"multiplying out {len(profile.table.areas)} pulses at {degree + 1} points")
    span = to_checker(low), to_checker(high)
    series, error = interpolant(profile, *span, degree, bits)
    radius = mpq(1, 2**accuracy)
    if 2 * error > radius:
        raise UndecidedError("the numbers of the table cannot be evaluated accurately enough")
    coefficients = [mpq(round(series[k] * 2**bits), 2**bits) for k in range(degree + 1)]
    stored = {
        "span": Stretch(low, high).texts(),
        "coefficients": [binary_text(c) for c in coefficients],
        "radius": binary_text(radius),
    }
    centre = ExactPolynomial(in_powers_of_x(Chebyshev.of(coefficients), *span))
    near = Near(profile, centre, radius, [interval_to_checker(Stretch(low, high))])
    return NearDraft(near, {"bits": bits, "enclosure": stored})


def _short_span(on: Sequence[Stretch]) -> tuple[fmpq, fmpq]:
    """An interval that holds them all. Short ends keep the polynomial in x short."""
    ends = [end for interval in on for end in interval.finite_ends]
    width = max(ends) - min(ends) or POINT_WIDTH
    step = power_of_two(magnitude(width) - SPAN_BITS)
    return ((min(ends) / step).floor() - 1) * step, ((max(ends) / step).ceil() + 1) * step


def degree_for(table: PulseTable, variation: Variation, half_width: fmpq, accuracy: int, most: int) -> int:
    with ctx.workprec(ESTIMATE_BITS):
        reach = exponential_type(pulses_of(table), variation.amplitude, variation.detuning) * arb(half_width)
        for degree in range(1, most + 1):
            if reach < degree and interpolation_error(reach, degree) < arb(2) ** -accuracy:
                return degree
    raise UndecidedError(
        f"the profile needs a series of a degree above {most}; ask for a narrower range or fewer digits"
    )
