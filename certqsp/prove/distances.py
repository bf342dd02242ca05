"""The largest distance between a polynomial and a target: enclosed, or decided against a bound."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import magnitude, midpoint, power_of_two, round_down, round_up, short_text
from certqsp.algebra.roots import radical, real_roots
from certqsp.checker.core.polynomial import Polynomial
from certqsp.checker.enclosures.taylor_models import subtracting
from certqsp.checker.language.judgements import Near
from certqsp.errors import InputError, UndecidedError
from certqsp.model.claims import UNSCALED, DistanceBoundClaim, DistanceClaim, Json, Weight
from certqsp.model.conversions import as_flint, as_powers, from_checker, to_checker
from certqsp.model.draft import Draft, refutation
from certqsp.model.enclosures import bounds_at, centre_of, exactly
from certqsp.model.evidence import Counterexample
from certqsp.numerics.sample_points import chebyshev_points
from certqsp.processes import progress
from certqsp.prove.branch_and_bound import IntervalSurvey, in_best_span
from certqsp.prove.long_series import LONG_FROM, WithinRadiusError, prove_sign, tightened
from certqsp.prove.signs.witnesses import simplify
from certqsp.prove.targets import Piece, Target

# Heuristics: every bound is proved by a cover.
MAX_ATTEMPTS = 40  # at an upper end, each with twice the room
EXTRA_DIGITS = (0, 8, 24, 60)  # tried in turn, to tell the distance from a claimed error
SIMPLE_BITS = 32  # the height of a distance that is worth stating exactly
ROOT_GUARD_BITS = 48
BESIDE_BITS = 64  # a peak is also looked at this much nearer than its tolerance shows, as the target may jump there
RADIUS_SHARE = fmpq(1, 1024)  # of the enclosure's radius: a survey that is finer gains nothing
SAMPLES = 24  # for a first guess
NOISE = fmpq(1, 10**200)  # beside the size of the functions: a sampled distance below this counts as 0


def exact_curve(p: fmpq_poly) -> Near:
    return exactly(as_powers(p))


def _cuts(pieces: Sequence[Piece]) -> list[fmpq]:
    """The points between neighbouring pieces."""
    return [piece.interval.finite_ends[0] for piece in pieces[1:]]


class Spot(NamedTuple):
    """The distance is at least `taken` at x, and is thought to be at most `ceiling` nearby."""

    taken: fmpq
    ceiling: fmpq
    x: fmpq


class DistanceSearch:
    """Between every function within an enclosure and one target, on some intervals.

    A weight or a scale is for the subclasses, which `weights.distance_search` chooses from.
    """

    def __init__(
        self,
        near: Near,
        target: Target,
        on: Sequence[Stretch],
        method: str = "auto",
        weight: Weight = None,
        scale: fmpq = UNSCALED,
    ) -> None:
        self.weight = weight
        self.scale = scale
        self.method = method
        self.near = near
        self.centre = centre_of(near)
        self.target = target
        self.on = on
        self.radius = from_checker(near.radius)
        self._grids: dict[Stretch, Json] = {}

    @cached_property
    def is_exact(self) -> bool:
        return self.target.is_rational_on(self.on)

    def at(self, x: fmpq) -> tuple[fmpq, fmpq] | None:
        """Bounds on the distance at x."""
        if not any(interval.holds(x) for interval in self.on) or (value := self.target.at(x)) is None:
            return None
        least, most = bounds_at(self.near, x)
        return max(least - value[1], value[0] - most, fmpq(0)), max(most - value[0], value[1] - least)

    def taken(self, x: fmpq) -> fmpq:
        """A lower bound on the distance at x; -1 where there is none."""
        bounds = self.at(x)
        return fmpq(-1) if bounds is None else bounds[0]

    def at_most(self, x: fmpq) -> fmpq:
        """An upper bound on the distance at x; 0 where there is none."""
        bounds = self.at(x)
        return fmpq(0) if bounds is None else bounds[1]

    def enclose(self, digits: int) -> Draft[DistanceClaim]:
        """The claim with both ends, to that many digits unless the distance is near 0."""
        progress("locating the largest distance")
        spot = self.locate(digits)
        for attempt in range(MAX_ATTEMPTS):
            if spot.taken == spot.ceiling and spot.taken.height_bits() <= SIMPLE_BITS and self.is_exact:
                lower = upper = spot.taken
            else:
                lower = round_down(spot.taken, digits + 1)
                upper = round_up(spot.ceiling, digits + 1)
            try:
                covers = self.covers(upper)
            except Counterexample as found:
                ceiling = upper * (1 + fmpq(2**attempt, 10 ** (digits + 1)))
                better = max((spot.taken, spot.x), (self.taken(found.x), found.x))
                spot = Spot(better[0], max(ceiling, self.at_most(found.x)), better[1])
                continue
            x = simplify(spot.x, lambda near: self.taken(near) >= lower)  # noqa: B023
            claim = DistanceClaim(self.on, self.target.claim, lower, upper, self.weight, self.scale)
            return Draft(claim, {"x": str(x), "covers": covers}, witness=x)
        raise UndecidedError("the largest distance could not be located")

    def decide(self, error: fmpq, digits: int) -> Draft[DistanceClaim | DistanceBoundClaim]:
        """The claim that the distance is at most `error`, or its refutation, with an enclosure where there is one."""
        claim = DistanceBoundClaim(self.on, self.target.claim, error, self.weight, self.scale)
        if self.is_infinite():
            return self._decide_exactly(claim, error)
        for more in EXTRA_DIGITS:
            enclosure = self.enclose(digits + more)
            x = enclosure.point
            if self.taken(x) > error:
                return refutation(claim, x).also(enclosure)
            if enclosure.claim.upper <= error:
                return enclosure
            if self.is_exact and not self.radius:
                return self._decide_exactly(claim, error).also(enclosure)
            if self.taken(x) == 0:
                break
        ends = f"between {short_text(self.taken(x))} and {short_text(enclosure.claim.upper)}"
        raise WithinRadiusError(f"the distance is {ends}, too near the error claimed for an enclosure to settle")

    def _decide_exactly(self, claim: DistanceBoundClaim, error: fmpq) -> Draft[DistanceBoundClaim]:
        try:
            return Draft(claim, {"covers": self.covers(error)})
        except Counterexample as found:
            x = found.x
            step = fmpq(1, 2)
        while True:  # at a jump, the bound fails beside the point rather than at it
            for near in (x, x - step, x + step):
                if self.taken(near) > error:
                    return refutation(claim, near)
            step *= step

    def _difference(self, piece: Piece) -> Polynomial:
        return self.centre * piece.below - piece.above

    def is_infinite(self) -> bool:
        pieces = (
            piece for interval in self.on if not interval.is_bounded for piece in self.target.pieces(interval) or ()
        )
        return any(None in piece.interval and self._difference(piece).degree > piece.below.degree for piece in pieces)

    def covers(self, upper: fmpq) -> list[Json]:
        return [self.cover(interval, upper) for interval in self.on]

    def cover(self, interval: Stretch, upper: fmpq) -> Json:
        """Evidence that the distance is at most `upper`, or Counterexample."""
        if interval in self._grids:
            return self._grids[interval]
        pieces = self.target.pieces(interval) or []
        room = to_checker(upper - self.radius)
        cuts = _cuts(pieces)
        if self.target.is_formula or interval.is_point:
            for x in interval.finite_ends + cuts:
                if self.at_most(x) > upper:
                    raise Counterexample(x)
        evidence = []
        for piece in pieces:
            difference = self._difference(piece)
            sides = {key: difference * sign + piece.below * room for key, sign in (("min", 1), ("max", -1))}
            evidence.append(
                {"signs": piece.signs} | {key: prove_sign(g, piece.interval, self.method) for key, g in sides.items()}
            )
        return {"cuts": [str(x) for x in cuts], "pieces": evidence}

    def locate(self, digits: int) -> Spot:
        if self.is_infinite():
            raise InputError("the distance grows without bound on an unbounded interval")
        spots: list[Spot] = []
        surveyed: list[tuple[Stretch, Piece | None]] = []
        for interval in self.on:
            pieces = self.target.pieces(interval)
            points = interval.finite_ends + _cuts(pieces or [])
            spots += [Spot(*bounds, x) for x in points if (bounds := self.at(x))]
            if pieces is None and not interval.is_point:
                surveyed.append((interval, None))
            for piece in pieces or []:
                if self._difference(piece).degree >= LONG_FROM and piece.interval.is_bounded:
                    surveyed.append((piece.interval, piece))
                else:
                    spots += self._turning_spots(piece, digits)
        if surveyed:
            spots += self._surveyed_spots(surveyed, digits, max((spot.taken for spot in spots), default=fmpq(0)))
        if not spots:
            raise UndecidedError("the target comes too near to being undefined to enclose")
        taken, _, x = max(spots)
        return Spot(taken, max(spot.ceiling for spot in spots), x)

    def _turning_spots(self, piece: Piece, digits: int) -> list[Spot]:
        """Where D (p - f) / D turns inside the piece, and next to its ends."""
        g = as_flint(self._difference(piece))
        d = as_flint(piece.below)
        interval = piece.interval
        slope = g.derivative() * d - g * d.derivative()
        frame = interval.frame()
        share = fmpq(10) ** -(digits + 2)
        spots = []
        if slope.degree() > 0:
            likely = [((a - frame[0]) / frame[1], (1 - frame[0]) / frame[1]) for a in (0, -1)]
            for y in real_roots(fmpq_poly(radical(slope))(frame).numer(), 2 * digits + ROOT_GUARD_BITS, likely):
                if interval.holds(x := frame(midpoint(y))) and (bounds := self.at(x)):
                    spots.append(Spot(bounds[0], bounds[1] * (1 + share), x))
        for end, inwards in zip(interval, (1, -1)):
            limit = abs(g[d.degree()] / d.leading_coefficient() if end is None else g(end) / d(end))
            step = fmpq(1, 2)
            while end is None or self.taken(end) < limit - 2 * self.radius:
                x = -inwards / step if end is None else end + inwards * step * abs(frame[1])
                if interval.holds(x) and self.taken(x) >= limit * (1 - share) - 2 * self.radius:
                    spots.append(Spot(self.taken(x), max(limit + self.radius, self.taken(x)), x))
                    break
                step *= step
        return spots

    def _surveyed_spots(self, parts: list[tuple[Stretch, Piece | None]], digits: int, known: fmpq) -> list[Spot]:
        samples = [x for interval, _ in parts for x in chebyshev_points(interval, max(3, SAMPLES // len(parts)))]
        values = [abs(value[0]) for x in samples if (value := self.target.at(x))]
        values += [self.target.rough_size(interval) for interval, piece in parts if piece is None]
        size = max([*values, *(abs(bounds_at(self.near, x)[0]) for x in samples)]) or fmpq(1)
        sampled = [Spot(self.taken(x), self.taken(x), x) for x in samples]
        guess = max(known, max(sampled).taken)
        spots: list[Spot] = []

        def attempt(tolerance: fmpq) -> tuple[fmpq, fmpq]:
            sampled.extend(Spot(spot.taken, spot.taken, spot.x) for spot in spots)
            reached = max(known, max(sampled).taken)
            spots[:] = [
                max(sampled),
                *(self._survey(*part, max(tolerance, self.radius * RADIUS_SHARE), size, reached) for part in parts),
            ]
            taken = max(known, *(spot.taken for spot in spots))
            return taken, max(spot.ceiling for spot in spots) - taken

        tightened(attempt, guess if guess > size * NOISE else fmpq(0), size, digits + 1)
        return spots

    def _survey(self, interval: Stretch, piece: Piece | None, tolerance: fmpq, size: fmpq, known: fmpq) -> Spot:
        if piece is not None and piece.below.degree == 0:
            difference = self._difference(piece) * (1 / piece.below[0])
            survey = IntervalSurvey(*in_best_span(difference, interval), interval, tolerance)
        else:
            survey = IntervalSurvey(*in_best_span(self.centre, interval), interval, tolerance, size)
            a, b = map(to_checker, survey.span.finite_ends)
            survey.subtract = subtracting(self.target.tree, a, b, survey.layout)
        survey.known = known
        peaks = survey.explore({-1: None, 1: None}, shared=True).values()
        if piece is None:
            self._grids[interval] = survey.evidence()
        x = survey.point(max(peaks).angle)
        low, high = interval.finite_ends
        step = (high - low) * power_of_two(4 * magnitude(tolerance / size) - BESIDE_BITS)
        taken, x = max((self.taken(near), near) for near in (x, x - step, x + step))
        return Spot(max(taken, fmpq(0)), max(peak.bound for peak in peaks) + self.radius, x)
