"""The distance from a response to a polynomial, bounded by the sum of the differences of their coefficients."""

from collections.abc import Sequence
from math import isqrt

from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import magnitude, power_of_two, round_up
from certqsp.checker.core.polynomial import Polynomial
from certqsp.model.claims import DistanceBoundClaim, Json
from certqsp.model.conversions import from_checker
from certqsp.model.draft import Draft
from certqsp.model.enclosures import centre_of
from certqsp.subjects.phases import Phases

BY_COEFFICIENTS = {"rule": "coefficients"}
ROUNDING_SHARE = fmpq(1, 32)  # of a bound, set aside for the rounding of any checker
DIGITS = 2  # of a bound that is stated
ANY_ORDER_FROM = 2000  # phases; with fewer, the reference product is quick enough
FLOOR = fmpq(1, 10**4)  # beside the tolerance: no bound is stated below this


def rounding(count: int, bits: int) -> fmpq:
    """A proved bound on what rounding adds to the sum, for that many phases, in any checker that meets the format.

    Two enclosures of radius e differ by at most 2e. By Parseval's theorem and Cauchy's inequality, the sizes of the n
    coefficients of that difference add up to at most 2e sqrt(2n), and n is at most 2 count + 3.
    """
    radius = 24 * (count + 1) * (count.bit_length() + 3) * power_of_two(-bits)  # e, as the format bounds it
    return radius * (4 * isqrt(count + 2) + 6)


def bits_for(count: int, bound: fmpq) -> int:
    """A precision at which rounding takes no more than its share of the bound."""
    return max(magnitude(rounding(count, 0) / (bound * ROUNDING_SHARE)) + 1, rounding(count, 0).height_bits() + 2)


def enclosing(phases: Phases, bits: int) -> Json:
    """The evidence for the response, in a proof that leaves room for the rounding of any checker."""
    return {"bits": bits, "any_order": True} if len(phases.values) > ANY_ORDER_FROM else {"bits": bits}


def claim_of(phases: Phases, target: Json, on: Sequence[Stretch], upper: fmpq, bits: int) -> Draft[DistanceBoundClaim]:
    evidence = enclosing(phases, bits) | {"covers": [BY_COEFFICIENTS] * len(on)}
    return Draft(DistanceBoundClaim(on, target, upper), evidence, subject=phases.stated)


def measured(phases: Phases, p: Polynomial, target: Json, tolerance: fmpq) -> Draft[DistanceBoundClaim]:
    """The least bound that the sum gives, for all signals. `target` states p, and the bound may pass the tolerance."""
    count = len(phases.values)
    bits = bits_for(count, tolerance * FLOOR)
    total = from_checker((centre_of(phases.near(bits)) - p).norm()) + rounding(count, bits)
    return claim_of(phases, target, [phases.signals], round_up(max(total, tolerance * FLOOR), DIGITS), bits)
