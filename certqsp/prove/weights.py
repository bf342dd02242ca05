"""The largest W |p/s - f|, for a weight W and a scale s: enclosed, or decided against a bound."""

from collections.abc import Sequence
from functools import cached_property

from flint import fmpq
from gmpy2 import mpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import at_x, round_down, round_up
from certqsp.checker.approximation.weights import against_envelopes
from certqsp.checker.core.fields import Field, Interval
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.language.judgements import Near
from certqsp.checker.language.terms import Difference, ExactPolynomial, Per
from certqsp.checker.language.weights import Gauge, as_tree, gauges, read_weight
from certqsp.errors import UndecidedError, present
from certqsp.model.claims import UNSCALED, DistanceClaim, Json, Weight
from certqsp.model.conversions import to_checker
from certqsp.model.draft import Draft, measure_json
from certqsp.model.enclosures import bounds_at, exactly
from certqsp.model.evidence import Counterexample
from certqsp.numerics.sample_points import chebyshev_points
from certqsp.processes import progress
from certqsp.prove.branch_and_bound import ZERO
from certqsp.prove.distances import MAX_ATTEMPTS, SAMPLES, SIMPLE_BITS, DistanceSearch, Spot
from certqsp.prove.long_series import FLOOR, LONG_FROM
from certqsp.prove.one_side import NearMiss, one_sided_cover
from certqsp.prove.signs.witnesses import simplify
from certqsp.prove.targets import Target

NOUGHT = exactly(Powers([]))
FLOOR_DIGITS = 2


def distance_search(
    near: Near,
    target: Target,
    on: Sequence[Stretch],
    method: str = "auto",
    weight: Weight = None,
    scale: fmpq = UNSCALED,
) -> DistanceSearch:
    """The search that suits the weight. Its claims state the weight and the scale."""
    if weight is None and scale == 1:
        return DistanceSearch(near, target, on, method)
    kind = ByIntervals if weight is None or isinstance(weight, tuple) else OverUnit
    return kind(near, target, on, method, weight, scale)


class ByIntervals(DistanceSearch):
    """The weight is a number on each interval, so there the error is a multiple of the distance from s f."""

    @cached_property
    def parts(self) -> list[tuple[DistanceSearch, fmpq]]:
        aim = self.target if self.scale == 1 else self.target.times(self.scale)
        weights = self.weight if isinstance(self.weight, tuple) else [fmpq(1)] * len(self.on)
        return [
            (DistanceSearch(self.near, aim, [interval], self.method), w / self.scale)
            for interval, w in zip(self.on, weights, strict=True)
        ]

    def at(self, x: fmpq) -> tuple[fmpq, fmpq] | None:
        found = [(bounds[0] * factor, bounds[1] * factor) for part, factor in self.parts if (bounds := part.at(x))]
        return max(found, key=lambda bounds: bounds[::-1], default=None)

    def covers(self, upper: fmpq) -> list[Json]:
        return [part.covers(upper / factor)[0] for part, factor in self.parts]

    def is_infinite(self) -> bool:
        return any(part.is_infinite() for part, _ in self.parts)

    def locate(self, digits: int) -> Spot:
        spots = [(part.locate(digits), factor) for part, factor in self.parts]
        taken, x = max((spot.taken * factor, spot.x) for spot, factor in spots)
        return Spot(taken, max(spot.ceiling * factor for spot, factor in spots), x)


class OverUnit(DistanceSearch):
    """With the unit a = 1/W, the error is at most u where p lies between the envelopes s f - u s a and s f + u s a."""

    @cached_property
    def gauge(self) -> Gauge:
        on = [Interval(*(None if end is None else to_checker(end) for end in interval)) for interval in self.on]
        weight = read_weight(Field(measure_json(self.weight), "claim"), on)
        return gauges(self.near.q, self.target.term, on, weight, to_checker(self.scale))[0]

    @cached_property
    def unit(self) -> Target:
        assert isinstance(self.gauge.term, Per)
        return Target.of(self.gauge.term.unit.tree)

    @cached_property
    def quotient(self) -> DistanceSearch | None:
        """For a short p and rational data: the centre's error as one rational function, whose peaks are roots."""
        is_long = self.centre.degree >= LONG_FROM and all(interval.is_bounded for interval in self.on)
        if is_long or not self.is_exact:
            return None
        p, f = (as_tree(term, self.gauge.on) for term in (ExactPolynomial(self.centre), self.target.term))
        error = ("/", ("+", ("*", 1 / to_checker(self.scale), p), ("neg", f)), self.unit.tree)
        return DistanceSearch(NOUGHT, Target.of(error), self.on)

    @cached_property
    def is_exact(self) -> bool:
        return self.target.is_rational_on(self.on) and self.unit.is_rational_on(self.on)

    def at(self, x: fmpq) -> tuple[fmpq, fmpq] | None:
        if not any(interval.holds(x) for interval in self.on):
            return None
        f, a, s = self.target.at(x), self.unit.at(x), self.scale
        if f is None or a is None or a[0] <= 0:
            return None
        least, most = bounds_at(self.near, x)
        low = max(least / s - f[1], f[0] - most / s, fmpq(0))
        return low / a[1], max(most / s - f[0], f[1] - least / s) / a[0]

    def is_infinite(self) -> bool:
        return self.quotient is not None and self.quotient.is_infinite()

    def enclose(self, digits: int, likely: Sequence[fmpq] = ()) -> Draft[DistanceClaim]:
        """By Dinkelbach's method: where p is farthest beyond an envelope, its error is the next level to try.

        `likely` are points at which the error is thought to be greatest.
        """
        progress("locating the largest weighted error")
        share = fmpq(10) ** -(digits + 1) / 2
        found = [(bounds, x) for x in likely or self._first_points(digits) if (bounds := self.at(x))]
        if not found:
            raise UndecidedError("the target or the weight comes too near to being undefined to enclose")
        (taken, most), x = max(found)
        is_simple = self.quotient is not None and taken == most and taken.height_bits() <= SIMPLE_BITS
        for _ in range(MAX_ATTEMPTS):
            lower, upper = taken, taken
            if not is_simple:
                lower = round_down(taken, digits + 1)
                upper = round_up(most * (1 + share) if taken else max(2 * most, self._noise(x)), digits + 1)
            try:
                covers = self.covers(upper, fmpq(0) if is_simple else share if taken else fmpq(1, 2))
            except Counterexample as beyond:
                is_simple = False
                most = max(upper * (1 - share / 2), self.at_most(beyond.x))
                taken, x = max((taken, x), (self.taken(beyond.x), beyond.x))
                continue
            x = simplify(x, lambda near: self.taken(near) >= lower)  # noqa: B023
            claim = DistanceClaim(self.on, self.target.claim, lower, upper, self.weight, self.scale)
            return Draft(claim, {"x": str(x), "covers": covers}, witness=x)
        raise UndecidedError("the largest weighted error could not be located")

    def _first_points(self, digits: int) -> list[fmpq]:
        if self.quotient is not None:
            return [self.quotient.locate(digits).x]
        return [x for interval in self.on for x in self._samples(interval)]

    def _samples(self, interval: Stretch) -> list[fmpq]:
        if not interval.is_bounded:
            return interval.finite_ends
        return [*interval.finite_ends, *chebyshev_points(interval, max(3, SAMPLES // len(self.on)))]

    def _noise(self, x: fmpq) -> fmpq:
        """An error that seems to be 0 is enclosed only this tightly."""
        return FLOOR * (abs(present(self.target.at(x))[0]) / present(self.unit.at(x))[0] or 1)

    def covers(self, upper: fmpq, share: fmpq = ZERO) -> list[Json]:
        """Evidence that the error is at most `upper`, or Counterexample.

        With a share, the error is thought to stay that much below `upper`, and a point half as near may be raised too.
        """
        envelopes = []
        for side in against_envelopes(self.gauge.within(to_checker(upper))):
            assert isinstance(side.term, Difference)
            envelopes.append(Target.of(as_tree(side.term.right, side.on)))
        return [
            {key: self._side(key, envelope, interval, upper, share) for key, envelope in zip(("min", "max"), envelopes)}
            for interval in self.on
        ]

    def _side(self, key: str, envelope: Target, interval: Stretch, upper: fmpq, share: fmpq) -> Json:
        units = [a[0] for x in self._samples(interval) if (a := self.unit.at(x)) and a[0] > 0]
        least = min(units, default=fmpq(1))
        for _ in range(4):
            margin = upper * share * self.scale * least
            try:
                return one_sided_cover(self.near, envelope, interval, key, margin, self.method)
            except NearMiss as miss:
                most, x = max((self.at_most(x), x) for x in miss.points)
            if most > upper * (1 - share / 2):
                raise Counterexample(x)
            least = min(least, (self.unit.at(x) or (least,))[0]) / 256  # the samples missed a dip of the unit
        raise UndecidedError(f"the weighted error was not enclosed closely enough {at_x(x)}")

    def floor(self) -> tuple[fmpq, list[Json]]:
        """A number m > 0 within a few percent of the least unit, and covers for 0 - a <= -m. A triangle needs them."""
        weight = DistanceSearch(NOUGHT, Target.of(("/", mpq(1), self.unit.tree)), self.on)
        least = 1 / weight.locate(FLOOR_DIGITS).ceiling
        m = round_down(least * fmpq(99, 100), FLOOR_DIGITS + 1)
        try:
            return m, [one_sided_cover(NOUGHT, self.unit, one, "max", least - m, level=-m) for one in self.on]
        except (Counterexample, NearMiss):
            raise UndecidedError("the greatest weight could not be enclosed") from None
