"""A claim as conditions on a polynomial's values, for searches over many polynomials."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import UNIT, Interval
from certqsp.algebra.rationals import midpoint, power_of_two, round_to
from certqsp.algebra.roots import radical, real_roots
from certqsp.model.bridge import ProbabilityClass
from certqsp.model.claims import Claim, DistanceBoundClaim, MembershipClaim, RangeClaim
from certqsp.model.conversions import from_checker, interval_from_checker
from certqsp.model.draft import Draft
from certqsp.prove.distances import Distance, exact_curve
from certqsp.prove.membership import decide_membership
from certqsp.prove.ranges import decide_range
from certqsp.prove.targets import Target

SIGNALS_IN_UNIT_FRAME = (fmpq(-3), fmpq(1))  # [-1, 1], where roots are likely


@dataclass(frozen=True)
class Conditions:
    claim: MembershipClaim | RangeClaim | DistanceBoundClaim
    regions: Sequence[tuple[Interval, Interval]]
    """On each region, the interval of allowed values."""
    decide: Callable[[fmpq_poly], Draft[Claim]]
    pinned: Sequence[tuple[fmpq, fmpq]] = ()
    target: Target | None = None
    """If set, the allowed values are offsets from its values."""

    @property
    def of(self) -> ProbabilityClass | None:
        """The class, if the claim is one of membership."""
        return self.claim.of if isinstance(self.claim, MembershipClaim) else None

    def allowed(self, x: fmpq) -> Interval:
        low, high = self._bounds(x)
        if self.target is None or low is None or high is None:
            return Interval(low, high)
        value = self.target.at(x)
        return Interval(None, None) if value is None else Interval(value[0] + low, value[1] + high)

    def _bounds(self, x: fmpq) -> Interval:
        bounds = [values for region, values in self.regions if region.holds(x)]
        low = max((low for low, _ in bounds if low is not None), default=None)
        return Interval(low, min((high for _, high in bounds if high is not None), default=None))

    def suspects(self, p: fmpq_poly, bits: int) -> list[fmpq]:
        """The points inside the regions where p comes nearest to breaking a condition, or breaks it most."""
        if self.target is None:
            return turning_points(p, bits)
        return [Distance(exact_curve(p), self.target, [region]).enclose(3).point for region, _ in self.regions]


def turning_points(p: fmpq_poly, bits: int) -> list[fmpq]:
    """The real roots of p', rounded to about that many bits."""
    return turning_points_of_ratio(p, fmpq_poly([1]), bits)


def turning_points_of_ratio(above: fmpq_poly, below: fmpq_poly, bits: int) -> list[fmpq]:
    slope = above.derivative() * below - above * below.derivative()
    if slope.degree() < 1:
        return []
    framed = fmpq_poly(radical(slope))(UNIT.frame()).numer()
    unit = power_of_two(-bits)
    return [round_to((midpoint(y) + 1) / 2, unit) for y in real_roots(framed, bits, [SIGNALS_IN_UNIT_FRAME])]


def of_class(of: ProbabilityClass, method: str = "auto") -> Conditions:
    row = of.conditions
    regions = [(interval_from_checker(region), interval_from_checker(values)) for region, values in row.regions]
    pinned = [(from_checker(x), from_checker(value)) for x, value in row.pinned]
    return Conditions(MembershipClaim(of), regions, partial(decide_membership, of=of, method=method), pinned)


def of_range(on: Sequence[Interval], low: fmpq | None, high: fmpq | None, method: str = "auto") -> Conditions:
    decide = partial(decide_range, on=on, low=low, high=high, method=method)
    return Conditions(RangeClaim(on, low, high), [(interval, Interval(low, high)) for interval in on], decide)


def of_distance(target: Target, on: Sequence[Interval], error: fmpq) -> Conditions:
    def decide(p: fmpq_poly) -> Draft[Claim]:
        return Distance(exact_curve(p), target, on).decide(error, 3)

    claim = DistanceBoundClaim(on, target.claim, error)
    return Conditions(claim, [(interval, Interval(-error, error)) for interval in on], decide, target=target)
