"""Written phases whose real or imaginary entry is a bounded polynomial, with the claims that say so."""

from flint import fmpq

from certqsp.construct.phase_finding.bounded import BoundedPolynomial, mirrored
from certqsp.construct.phase_finding.writing import (
    Form,
    Written,
    as_decimals,
    as_doubles,
    for_amplitude,
    nearest_doubles,
    places_for,
)
from certqsp.model.bridge import Chebyshev
from certqsp.model.claims import Json
from certqsp.model.conversions import to_checker
from certqsp.prove.coefficient_sums import bits_for, claim_of, measured, signals

# Heuristics: the checker confirms the distance.
MEASURED_UP_TO = 2000  # the degree up to which the distance is measured before it is claimed
LONG_FROM = 10_001
DIGITS = 12  # by default, and what a transform in doubles is expected to reach
LONG_DIGITS = 10  # the same, from that degree on
DOUBLES_DIGITS = 16  # the most that doubles might reach
SEARCH_SHARE = fmpq(1, 4)  # of the tolerance; the rest is for rounding the phases


def default_digits(degree: int) -> int:
    return DIGITS if degree < LONG_FROM else LONG_DIGITS


def unmeasured(series: BoundedPolynomial, target: Json, form: Form, digits: int) -> Written | None:
    """For a long polynomial with a margin, phases that are very likely within the digits.

    Measuring them would take as long as checking them, so the claim is the tolerance itself, and may be false.
    """
    if series.degree <= MEASURED_UP_TO or digits > default_digits(series.degree) or series.guess is None:
        return None
    wx = mirrored(series.guess.tolist(), series.degree)
    phases = form.phases(as_doubles(for_amplitude(wx, form, DOUBLES_DIGITS)))
    tolerance = fmpq(10) ** -digits
    claim = claim_of(phases, target, signals(phases), tolerance, bits_for(len(wx), tolerance))
    return Written(phases, claim)


def realise_bounded(series: BoundedPolynomial, p: Chebyshev, target: Json, form: Form, digits: int) -> Written:
    """Doubles if they reach the digits, else decimals. `target` states p, and `series` is within half the tolerance."""
    tolerance = fmpq(10) ** -digits
    places = places_for(digits, series.degree) + 1  # a phase moves every coefficient
    aim = SEARCH_SHARE * min(tolerance, fmpq(10) ** -default_digits(series.degree))
    if series.degree > MEASURED_UP_TO:
        aim = SEARCH_SHARE * tolerance
    wx = mirrored(series.half_within(to_checker(aim)), series.degree)
    angles = for_amplitude(wx, form, max(places, DOUBLES_DIGITS))
    if digits <= DOUBLES_DIGITS:
        phases = form.phases(as_doubles(angles))
        claim = measured(phases, p, target, aim)
        if claim.claim.upper <= tolerance:
            return Written(phases, claim)
    texts = as_decimals(angles, places)
    in_doubles = measured(form.phases(nearest_doubles(texts)), p, target, fmpq(10) ** -DOUBLES_DIGITS)
    return Written(form.phases(texts), measured(form.phases(texts), p, target, tolerance), in_doubles)
