"""Enclose or decide the largest distance, on the unit circle, between a polynomial and z^shift times a target."""

import math
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq
from gmpy2 import mpz

from certqsp.algebra.rationals import ends, exact_text, magnitude, nearest_integer, round_down, round_up, short_text
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.enclosures.circle import Gap, remainder
from certqsp.checker.language.terms import Expression
from certqsp.checker.series.moduli import exact_difference
from certqsp.errors import UndecidedError
from certqsp.model.claims import CircleDistanceClaim, Json
from certqsp.model.conversions import stated, to_checker
from certqsp.model.draft import Draft
from certqsp.model.evidence import Counterexample, complex_powers
from certqsp.prove.circle.arcs import Point, angle_text, survey_arcs
from certqsp.prove.circle.laurent import Laurent, laurent_series
from certqsp.prove.circle.targets import CircleTarget
from certqsp.prove.sup_norm import OnCircle, square_root_below

# Heuristics: the checker confirms the bound and the point.
DECIDING_DIGITS = (3, 12, 40)
FIRST_SMALLNESS = 56  # bits: the distances that doubles leave are found at the first try
LAST_SMALLNESS = 448
SPARE_BITS = 12
ARC_BITS = 96
POINT_BITS = 192
POINT_DIGITS = 40
LARGEST_BITS = 2**14  # of the exponent of a value at a point, which is compared exactly
ARC_DIGITS = 4  # the work on arcs grows as a power of the accuracy
SAFETY = fmpq(1, 2**40)  # relative; room for another checker's balls
ZERO = fmpq(0)


class Measured(NamedTuple):
    """For the polynomial itself, without the radius."""

    lower: fmpq
    point: Json
    upper: fmpq | None
    bound: Json
    trouble: str = ""
    """Why there is no upper end, or no closer one."""


class CircleDistanceSearch:
    """For every function within `radius` of the polynomial. A series of the target that is at hand may be given."""

    def __init__(
        self,
        real: Powers,
        imaginary: Powers,
        target: CircleTarget,
        shift: int = 0,
        radius: fmpq = ZERO,
        series: Laurent | None = None,
    ) -> None:
        self.p = (real, imaginary)
        self.target = target.stated
        self.shift = shift
        self.radius = radius
        self.series = series
        self.length = max(real.degree, imaginary.degree, 0) + 1
        self.exact = None
        if isinstance(f := target.term, Expression):
            self.tree = f.tree
        else:
            self.exact = OnCircle(*exact_difference(self.p, f.in_powers(), shift))

    def enclose(self, digits: int, goal: fmpq | None = None) -> Draft[CircleDistanceClaim]:
        """With a goal, an enclosure that is costly to tighten may stop once it is on one side of that."""
        found = self.measure(digits, goal)
        if found.upper is None:
            raise UndecidedError(found.trouble)
        lower = round_down(max(found.lower - self.radius, ZERO), digits + 1)
        upper = round_up(found.upper + self.radius, digits + 1)
        if goal is not None and found.upper + self.radius <= goal:
            upper = min(upper, goal)
        evidence = found.point | self._bound(found, upper - self.radius)
        return Draft(CircleDistanceClaim(self.target, self.shift, upper, lower), evidence)

    def decide(self, error: fmpq) -> Draft[CircleDistanceClaim]:
        claim = CircleDistanceClaim(self.target, self.shift, error)
        room = error - self.radius
        for digits in DECIDING_DIGITS:
            found = self.measure(digits, error)
            if found.lower - self.radius > error:
                return Draft(claim, found.point, holds=False)
            if found.upper is not None and found.upper <= room:
                return Draft(claim, self._bound(found, room))
            if self.exact is not None and self.radius == 0:
                return self._decide_exactly(self.exact, claim)
            if found.trouble:
                raise UndecidedError(found.trouble)
        raise UndecidedError(f"the largest distance is too near {short_text(error)} to tell which is greater")

    def _bound(self, found: Measured, level: fmpq) -> Json:
        """Evidence for a bound serves any higher level, unless it says that the difference is 0."""
        if self.exact is not None and found.upper == 0:
            return self.exact.prove(level, "auto")
        return found.bound

    @staticmethod
    def _decide_exactly(difference: OnCircle, claim: CircleDistanceClaim) -> Draft[CircleDistanceClaim]:
        try:
            return Draft(claim, difference.prove(claim.upper, "auto"))
        except Counterexample as above:
            spot = difference.spot(above.x)
        if spot.square <= claim.upper**2:
            raise UndecidedError(f"the distance passes {short_text(claim.upper)} by too little to show at a point")
        return Draft(claim, spot.evidence, holds=False)

    def measure(self, digits: int, goal: fmpq | None = None) -> Measured:
        if self.exact is not None:
            finding = self.exact.enclose(digits)
            lower = square_root_below(finding.spot.square, digits + 2)
            return Measured(lower, finding.spot.evidence, finding.upper, finding.bound)
        relative = math.ceil(digits * math.log2(10)) + SPARE_BITS
        smallness = max(-magnitude(goal), 0) if goal else FIRST_SMALLNESS
        found = None
        while True:
            series = self._series(smallness + relative)
            if series is None:
                return found or self._on_arcs(digits, goal)
            found = self._by_series(series, digits, smallness + relative)
            if goal or magnitude(found.lower) >= -smallness or smallness >= LAST_SMALLNESS:
                return found
            smallness *= 2

    def at(self, point: Point) -> tuple[fmpq, Json]:
        """A lower bound on the polynomial's distance at the point, and the point as evidence."""
        if self.exact is not None:
            spot = self.exact.spot_at(*point)
            return square_root_below(spot.square, POINT_DIGITS), spot.evidence
        bits = self._precision(POINT_BITS)
        with ctx.workprec(bits):
            return _at(Gap(*self.p, self.shift, self.tree), point, bits)

    def _series(self, accuracy: int) -> Laurent | None:
        if self.series is None or magnitude(self.series.error) > -accuracy:
            self.series = laurent_series(self.tree, accuracy)
        return self.series

    def _precision(self, bits: int) -> int:
        """With what large coefficients cancel, and what the blocks of a long sum lose."""
        size = max(int(part.norm()).bit_length() for part in self.p)
        return bits + size + math.isqrt(self.length)

    def _by_series(self, series: Laurent, digits: int, accuracy: int) -> Measured:
        bits = self._precision(series.bits)
        with ctx.workprec(bits):
            gap = Gap(*self.p, self.shift, self.tree)
            terms = gap.less_series(series.coefficients)
            start, real, imaginary = _rounded(terms, digits, accuracy)
            rest = ends(remainder(terms, start, real, imaginary) + series.error)[1]
            finding = OnCircle(real, imaginary).enclose(digits + 1)
            re, im = (stated(finding.spot.evidence[key]) for key in ("re", "im"))
            lower, point = _at(gap, (re, im), bits)
        difference = complex_powers(real, imaginary)
        bound = series.evidence() | {"start": start, "difference": difference, "level": exact_text(finding.upper)}
        return Measured(lower, point, finding.upper + 2 * rest, {"precision": bits, "bound": bound | finding.bound})

    def _on_arcs(self, digits: int, goal: fmpq | None) -> Measured:
        bits = self._precision(ARC_BITS)
        with ctx.workprec(bits):
            gap = Gap(*self.p, self.shift, self.tree)
            aim = None if goal is None else float((goal - self.radius) * (1 - 2 * SAFETY))
            arcs = survey_arcs(gap, 10.0 ** -min(digits, ARC_DIGITS), aim)
            lower, point = _at(gap, arcs.point, bits)
        place = f"near z = exp(iθ) for θ = {angle_text(arcs.angle)}"
        if arcs.upper is None:
            return Measured(lower, point, None, {}, f"the target may be undefined, huge or too fast {place}")
        trouble = (
            "the target has a corner, a branch cut or a pole on or near the circle, or varies too fast;"
            f" its distance was not enclosed closely enough {place}"
        )
        bound = {"precision": bits, "bound": {"rule": "arcs", "tree": arcs.tree}}
        return Measured(lower, point, arcs.upper * (1 + SAFETY), bound, trouble)


def _at(gap: Gap, point: Point, bits: int) -> tuple[fmpq, Json]:
    """A lower bound on the distance at the point, and the point as evidence."""
    value = gap.at(*map(to_checker, point))
    is_moderate = arb(2) ** -LARGEST_BITS < value < arb(2) ** LARGEST_BITS
    lower = max(ends(value + arb(0, value.rad()))[0], ZERO) if is_moderate else ZERO
    return lower, {"re": str(point[0]), "im": str(point[1]), "precision": bits}


def _rounded(terms: dict[int, acb], digits: int, accuracy: int) -> tuple[int, Powers, Powers]:
    """The first power and the parts of a polynomial with short coefficients, whose terms are nearly these."""
    largest = max(magnitude(abs(c)) for c in terms.values())
    wanted = math.ceil(digits * math.log2(10)) + SPARE_BITS - largest
    places = max(min(wanted, accuracy) + len(terms).bit_length(), 0)
    pairs = {k: (nearest_integer(c.real, places), nearest_integer(c.imag, places)) for k, c in terms.items()}
    used = [k for k, pair in pairs.items() if any(pair)] or [0]
    rows = [pairs.get(k, (0, 0)) for k in range(min(used), max(used) + 1)]
    real, imaginary = (Powers([mpz(int(c)) for c in part], mpz(1) << places) for part in zip(*rows))
    return min(used), real, imaginary
