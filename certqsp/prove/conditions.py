"""A claim as conditions on a polynomial's values, for searches over many polynomials."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import UNIT, Interval
from certqsp.algebra.rationals import exact_text, midpoint, power_of_two
from certqsp.algebra.roots import radical, real_roots
from certqsp.prove.distances import Distance, exact_curve
from certqsp.prove.evidence import Draft, Json
from certqsp.prove.membership import decide_membership, value_at_one
from certqsp.prove.ranges import decide_range, range_claim
from certqsp.prove.targets import Target


@dataclass(frozen=True)
class Conditions:
    claim: Json
    regions: Sequence[tuple[Interval, Interval]]
    """On each region, the interval of allowed values."""
    decide: Callable[[fmpq_poly], Draft]
    pinned: Sequence[tuple[fmpq, fmpq]] = ()
    target: Target | None = None
    """If set, the allowed values are offsets from its values."""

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
        return [
            fmpq(Distance(exact_curve(p), self.target, [region]).enclose(3).evidence["x"]) for region, _ in self.regions
        ]


def turning_points(p: fmpq_poly, bits: int) -> list[fmpq]:
    """The real roots of p', rounded to about that many bits."""
    return turning_points_of_ratio(p, fmpq_poly([1]), bits)


def turning_points_of_ratio(above: fmpq_poly, below: fmpq_poly, bits: int) -> list[fmpq]:
    slope = above.derivative() * below - above * below.derivative()
    if slope.degree() < 1:
        return []
    framed = fmpq_poly(radical(slope))(UNIT.frame()).numer()
    unit = power_of_two(-bits)
    return [((midpoint(y) + 1) / 2 / unit).round() * unit for y in real_roots(framed, bits, [(-3, 1)])]


def of_class(name: str, method: str = "auto") -> Conditions:
    zero, one, last = fmpq(0), fmpq(1), fmpq(value_at_one(name))
    regions = [
        (Interval(None, zero), Interval(None, zero)),
        (UNIT, UNIT),
        (Interval(one, None), Interval(one, None) if last else Interval(None, zero)),
    ]
    decide = partial(decide_membership, name=name, method=method)
    return Conditions({"kind": "membership", "class": name}, regions, decide, ((zero, zero), (one, last)))


def of_range(on: Sequence[Interval], low: fmpq | None, high: fmpq | None, method: str = "auto") -> Conditions:
    decide = partial(decide_range, on=on, low=low, high=high, method=method)
    return Conditions(range_claim(on, low, high), [(interval, Interval(low, high)) for interval in on], decide)


def of_distance(target: Target, on: Sequence[Interval], error: fmpq) -> Conditions:
    def decide(p: fmpq_poly) -> Draft:
        return Distance(exact_curve(p), target, on).decide(error, 3)

    claim = {"kind": "distance", "on": [i.texts() for i in on], "target": target.claim, "upper": exact_text(error)}
    return Conditions(claim, [(interval, Interval(-error, error)) for interval in on], decide, target=target)
