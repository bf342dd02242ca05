"""The enclosure of a table's profile, a function of one error x."""

from gmpy2 import mpq

from certqsp.checker.core.fields import Interval, require
from certqsp.checker.core.polynomial import Chebyshev, Powers
from certqsp.checker.kernel.theorem import rule
from certqsp.checker.language.judgements import Near
from certqsp.checker.language.terms import ExactPolynomial, Profile
from certqsp.checker.parts import use
from certqsp.checker.pulses.tables import BOTH

MAX_PROFILE_BITS = 2**14
MAX_SERIES_DEGREE = 4096


@rule
def enclose_profile(profile: Profile, span: Interval, coefficients: list[mpq], radius: mpq, bits: int) -> Near:
    """The coefficients are those of a Chebyshev series on the span, which is held to the profile's interpolant."""
    use("enclosures")
    from certqsp.checker.enclosures.pulses import interpolant

    require(profile.variation != BOTH and not profile.radii, "kernel", "expected one table and one error")
    low, high = span.finite("enclosure")
    require(low < high, "enclosure", "the span is a single point")
    require(len(coefficients) > 1, "enclosure", "expected at least two coefficients")
    series = Chebyshev.of(coefficients)
    own, error = interpolant(profile, low, high, len(coefficients) - 1, bits)
    require((own - series).norm() + error <= radius, "enclosure", "the profile may lie outside it")
    return Near(profile, ExactPolynomial(in_powers_of_x(series, low, high)), radius, [span])


def in_powers_of_x(series: Chebyshev, low: mpq, high: mpq) -> Powers:
    """The series is in the variable that runs from -1 to 1 as x runs from low to high."""
    return series.to_powers().compose((low + high) / (low - high), 2 / (high - low))
