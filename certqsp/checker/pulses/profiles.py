"""A table of pulses as the subject of a claim: p is its profile, a function of one error x."""

from collections.abc import Callable

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import Chebyshev, Powers
from certqsp.checker.core.ranges import check_range
from certqsp.checker.core.subject import Curve, DerivedSubject, Subject
from certqsp.checker.parts import deferred, use
from certqsp.checker.pulses.tables import read_profile
from certqsp.checker.statement import Fact, ForSome, Profile

MAX_PRECISION = 2**14
MAX_SERIES_DEGREE = 4096
PROBABILITIES = Interval(mpq(0), mpq(1))  # both measures, since the product is unitary

RULES: dict[str, Callable[[Subject, Field, Field, bool], Fact]] = {
    "range": check_range,
    "extremes": deferred("approximation.extremes", "check_extremes"),
    "distance": deferred("approximation.distances", "check_distance"),
}
_interpolant = deferred("enclosures.pulses", "interpolant")


class PulseProfile(DerivedSubject):
    """On its span, p is within the evidence's radius of the evidence's series. Elsewhere nothing is known."""

    object: Profile

    def __init__(self, field: Field, enclosure: Field, bits: int) -> None:
        super().__init__(field)
        use("sequences")  # for the units
        self.object = read_profile(field)
        enclosure.only("span", "coefficients", "radius")
        self.span = enclosure["span"].interval()
        low, high = self.span.finite("enclosure")
        require(low < high, "enclosure", "the span is a single point")
        coefficients = enclosure["coefficients"].rationals(MAX_SERIES_DEGREE + 1)
        require(len(coefficients) > 1, "enclosure", "expected at least two coefficients")
        series = Chebyshev.of(coefficients)
        radius = enclosure["radius"].rational()
        own, error = _interpolant(self.object, low, high, len(coefficients) - 1, bits)
        require((own - series).norm() + error <= radius, "enclosure", "the profile may lie outside it")
        self.curve = Curve(in_powers_of_x(series, low, high), radius, PROBABILITIES)

    def check(self, kind: str, claim: Field, evidence: Field, holds: bool) -> Fact:
        claim.require(kind in RULES, "this kind of claim is not about pulses")
        ends = (end for interval in claim["on"].intervals() for end in interval.finite("span"))
        require(all(map(self.span.holds, ends)), "span", "an interval reaches beyond the enclosure")
        return RULES[kind](self, claim, evidence, holds)

    def check_for_some(self, kind: str, claim: Field, evidence: Field) -> tuple[Subject, ForSome]:
        raise InvalidProofError(f"{claim.path}: a table of pulses has no radii, and so no member")


def in_powers_of_x(series: Chebyshev, low: mpq, high: mpq) -> Powers:
    """The series is in the variable that runs from -1 to 1 as x runs from low to high."""
    return series.to_powers().compose((low + high) / (low - high), 2 / (high - low))


def open_profile(claim: Field, evidence: Field) -> tuple[PulseProfile, Field]:
    """The subject of a claim that names pulses, and the evidence that is left for its rule."""
    subject = PulseProfile(claim["polynomial"], evidence["enclosure"], evidence["bits"].count(MAX_PRECISION))
    return subject, evidence.without("bits", "enclosure")
