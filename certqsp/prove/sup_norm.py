"""Decide the classes `bounded` and `circle`, and enclose the greatest modulus, by surveying cells."""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

from flint import arb, ctx, fmpq
from gmpy2 import isqrt

from certqsp.algebra.intervals import SEGMENT
from certqsp.algebra.rationals import (
    decimal_exponent,
    ends,
    from_float,
    magnitude,
    midpoint,
    power_of_two,
    round_down,
    round_to,
    round_up,
    short_text,
    to_fraction,
)
from certqsp.checker.core.polynomial import Polynomial, Powers
from certqsp.checker.language.classes import ModulusClass
from certqsp.checker.language.domains import PI_ABOVE
from certqsp.checker.language.rounding import LEAST_SCALE
from certqsp.checker.series.moduli import headroom, least_size, least_squared_modulus, product_of_halves
from certqsp.checker.series.spectral_factor import Wave
from certqsp.errors import UndecidedError
from certqsp.model.claims import Ends, Json, ModulusClaim
from certqsp.model.conversions import from_checker, to_checker
from certqsp.model.draft import Draft
from certqsp.model.evidence import Counterexample
from certqsp.prove.branch_and_bound import ACCURACIES, IntervalSurvey, Survey, in_best_span, size_of
from certqsp.prove.long_series import EXACT_UP_TO, is_long, passes, past_touching, prove_sign, surplus
from certqsp.prove.signs.witnesses import simplify

DIGITS = 8  # to which the maximum is enclosed, unless more are asked for or needed
DOUBLE_DIGITS = 17  # more cannot improve a factor that is a double
ROUNDING_ALLOWANCE = fmpq(1, 1000)  # the most that a factor gives up for rounding, or the excess if that is more
# Heuristics, in bits.
ROOT_BITS = 128  # for a square root, beside 4 for each digit that is kept
ANGLE_GUARD_BITS = 32
POINT_PRECISIONS = [64 << k for k in range(12)]


class Summit(NamedTuple):
    square: fmpq
    """A lower bound on the squared modulus there."""
    evidence: Json


class FoundModulus(NamedTuple):
    """A bound on the modulus with its evidence, a point where it is high, and why that settles nothing, if so."""

    upper: fmpq
    bound: Json
    spot: Summit
    reason: str = ""
    digits: int = DIGITS

    def draft(self, of: ModulusClass, rounding: fmpq | None = None) -> Draft[ModulusClaim]:
        """`rounding` is what rounding to doubles may add to the modulus, if the factor is to allow for that."""
        lower = square_root_below(self.spot.square, self.digits + 1)
        lower = next(x for x in (self.upper, fmpq(1), lower) if lower <= x and x * x <= self.spot.square)
        refuted = self.spot.square > 1
        scale = self._scale(rounding) if self.upper > 1 else None
        claim = ModulusClaim(of, Ends(lower, self.upper), self.upper <= 1 or refuted, scale)
        return Draft(claim, self.spot.evidence | self.bound, holds=not refuted)

    def _scale(self, rounding: fmpq | None) -> fmpq:
        """The double nearest to a short decimal, such that both suffice."""
        upper = self.upper
        if rounding is not None and rounding <= max(upper - 1, ROUNDING_ALLOWANCE):
            upper += rounding
        if 1 / upper < 2 * from_checker(LEAST_SCALE):
            return round_down(1 / upper, self.digits)
        digits = min(self.digits, DOUBLE_DIGITS)
        decimal = round_down(1 / upper, digits)
        while (double := from_float(float(to_fraction(decimal)))) * upper > 1:
            decimal -= fmpq(10) ** (decimal_exponent(decimal) - digits + 1)
        return double


def square_root_below(square: fmpq, digits: int) -> fmpq:
    with ctx.workprec(ROOT_BITS + 4 * digits + square.height_bits()):
        return round_down(max(ends(arb(square).sqrt())[0], fmpq(0)), digits)


def _square_root_above(square: fmpq, digits: int) -> fmpq:
    with ctx.workprec(ROOT_BITS + 4 * digits):
        return round_up(ends(arb(square).sqrt())[1], digits)


def excess_of(square: fmpq) -> fmpq:
    """About by how much a modulus passes 1."""
    with ctx.workprec(ROOT_BITS):
        return midpoint(arb(square - 1) / (arb(square).sqrt() + 1))


def _simplest(t: fmpq, spot_at: Callable[[fmpq], Summit], digits: int) -> Summit:
    """Among the convergents of a parameter, the first that is about as good, and refutes if the parameter does."""
    best = spot_at(t)

    def will_do(near: fmpq) -> bool:
        square = spot_at(near).square
        return bool(square >= best.square * (1 - fmpq(10) ** -(digits + 1)) and (square > 1 or best.square <= 1))

    return spot_at(simplify(t, will_do))


class _Segment:
    """A polynomial on [-1, 1], by its real part and perhaps its imaginary one."""

    parts: tuple[Polynomial, ...]

    def spot(self, x: fmpq) -> Summit:
        return Summit(from_checker(sum(least_size(part, to_checker(x)) ** 2 for part in self.parts)), {"x": str(x)})

    def simplest(self, x: fmpq, digits: int = DIGITS) -> Summit:
        return _simplest(x, self.spot, digits)

    def _highest(self, x: fmpq, digits: int) -> Summit:
        """An end, unless the modulus is greater near x."""
        return max(self.spot(fmpq(1)), self.spot(fmpq(-1)), self.simplest(x, digits), key=lambda spot: spot.square)


class OnSegment(_Segment):
    """A real one."""

    def __init__(self, p: Polynomial) -> None:
        self.p = in_best_span(p, SEGMENT)[0]
        self.parts = (self.p,)

    def enclose(self, digits: int = DIGITS) -> FoundModulus:
        p = self.p
        if p.degree < 1:
            upper = abs(from_checker(p[0]))
            return FoundModulus(upper, self.prove(upper, "auto"), self.spot(fmpq(1)), digits=digits)
        if is_long(p, [SEGMENT]) and p.norm() == 1 and (end := self._highest(fmpq(0), digits)).square == 1:
            return FoundModulus(fmpq(1), self.prove(fmpq(1), "auto"), end, digits=digits)
        half_sum_of_squares = sum(c * c for c in p.numerators) // 2 or 1
        root_mean_square = from_checker(isqrt(half_sum_of_squares)) / from_checker(p.denominator)
        survey = IntervalSurvey(p, SEGMENT, SEGMENT, root_mean_square / 10**digits)
        peaks = survey.explore({-1: None, 1: None}, shared=True).values()
        spot = self._highest(survey.point(max(peaks).angle), digits)
        upper = round_up(max(peak.bound for peak in peaks), digits + 1)
        return FoundModulus(upper, {"min": survey.evidence(), "max": survey.evidence()}, spot, digits=digits)

    def prove(self, upper: fmpq, method: str) -> Json:
        """Evidence that |p| <= upper, or Counterexample with the parameter of a point."""
        bound = to_checker(upper)
        rooms = {"min": self.p + bound, "max": bound - self.p}
        if method == "auto" and self.p.degree > EXACT_UP_TO:
            for room, x in product(rooms.values(), map(fmpq, (1, -1, 0))):
                if surplus(room) < 0 and room(to_checker(x)) == 0:
                    self._refute(upper)
                    raise past_touching(x)
        return {key: prove_sign(room, SEGMENT, method) for key, room in rooms.items()}

    def _refute(self, upper: fmpq) -> None:
        """Counterexample, if one survey of both sides finds |p| above the bound."""
        survey = IntervalSurvey(self.p, SEGMENT, SEGMENT, size_of(self.p) * power_of_two(-ACCURACIES[1]))
        x = survey.point(max(survey.explore({-1: upper, 1: upper}).values()).angle)
        if self.spot(x).square > upper * upper:
            raise Counterexample(x)


class ComplexOnSegment(_Segment):
    """A complex one, whose squared modulus is a real one."""

    def __init__(self, real: Polynomial, imaginary: Polynomial) -> None:
        self.parts = (real, imaginary)
        self.square = in_best_span(real * real + imaginary * imaginary, SEGMENT)[0]

    def enclose(self, digits: int = DIGITS) -> FoundModulus:
        mean = from_checker(self.square[0])
        if self.square.degree < 1:
            upper = _square_root_above(mean, digits + 1)
            return FoundModulus(upper, self.prove(upper, "auto"), self.spot(fmpq(1)), digits=digits)
        survey = IntervalSurvey(-self.square, SEGMENT, SEGMENT, mean / 10**digits)
        peak = survey.explore({-1: None})[-1]
        spot = self._highest(survey.point(peak.angle), digits)
        return FoundModulus(
            _square_root_above(peak.bound, digits + 1), {"square": survey.evidence()}, spot, digits=digits
        )

    def prove(self, upper: fmpq, method: str) -> Json:
        """Evidence that |p| <= upper, or Counterexample with the parameter of a point."""
        return {"square": prove_sign(to_checker(upper * upper) - self.square, SEGMENT, method)}


class OnCircle:
    """A complex polynomial on the unit circle. The parameter of a point is tan(θ/2)."""

    def __init__(self, real: Powers, imaginary: Powers) -> None:
        self.real = real
        self.imaginary = imaginary

    def spot_at(self, re: fmpq, im: fmpq) -> Summit:
        square = least_squared_modulus(self.real, self.imaginary, to_checker(re), to_checker(im))
        return Summit(from_checker(square), {"re": str(re), "im": str(im)})

    def spot(self, t: fmpq) -> Summit:
        return self.spot_at(*circle_point(t))

    def simplest(self, t: fmpq, digits: int = DIGITS) -> Summit:
        return max(_simplest(t, self.spot, digits), self.spot_at(fmpq(-1), fmpq(0)), key=lambda spot: spot.square)

    def _headroom(self, upper: fmpq) -> Wave:
        return headroom(self.real, self.imaginary, to_checker(upper))

    def enclose(self, digits: int = DIGITS) -> FoundModulus:
        g = self._headroom(fmpq(0))
        if g.real.degree < 0:
            return FoundModulus(fmpq(0), self.prove(fmpq(0), "auto"), self.spot(fmpq(0)))
        survey = _around(g, -from_checker(g.real[0]) / 10**digits)
        peak = survey.explore({-1: None})[-1]
        places = max(survey.layout.bits, 4 * digits) + ANGLE_GUARD_BITS
        spot = self.simplest(tangent(peak.angle, places), digits)
        return FoundModulus(_square_root_above(peak.bound, digits + 1), _circle_evidence(survey), spot, digits=digits)

    def prove(self, upper: fmpq, method: str) -> Json:
        """Evidence that |p| <= upper, or Counterexample with the parameter of a point."""
        g = self._headroom(upper)
        can_be_exact = 2 * max(part.degree for part in g) <= EXACT_UP_TO
        surveyed = method == "auto" and g.imaginary.degree > 0
        for accuracy, thorough in passes(exact_fallback=can_be_exact) if surveyed else []:
            survey = _around(g, size_of(*g) * power_of_two(-accuracy))
            peak = survey.explore({-1: fmpq(0)}, thorough=thorough)[-1]
            if peak.taken > 0:
                raise Counterexample(tangent(peak.angle, 2 * survey.layout.bits + ANGLE_GUARD_BITS))
            if survey.tree and peak.bound <= 0:
                return _circle_evidence(survey)
        if surveyed and not can_be_exact:
            raise UndecidedError(
                f"the bound is met, or nearly; complex touching is decided up to degree {EXACT_UP_TO // 2}"
            )
        try:
            halves = {"sum": g.real} | ({"product": product_of_halves(g)} if g.imaginary.degree > 0 else {})
            return {"bound": {"rule": "halves"} | {key: prove_sign(h, SEGMENT, method) for key, h in halves.items()}}
        except Counterexample as found:
            raise Counterexample(self._beyond(found.x, upper)) from None

    def _beyond(self, x: fmpq, upper: fmpq) -> fmpq:
        """The parameter of a point near one of the two with real part x, where the modulus is above `upper`."""
        for bits in POINT_PRECISIONS:
            with ctx.workprec(2 * bits + x.height_bits()):
                t = midpoint(arb((1 - x) / (1 + x)).sqrt()) if x > -1 else power_of_two(bits)
            for near in (t, -t):
                if self.spot(near).square > upper * upper:
                    return near
        raise UndecidedError(f"the modulus passes {short_text(upper)} by too little to show at a rational point")


def circle_point(t: fmpq) -> tuple[fmpq, fmpq]:
    return (1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)


def tangent(angle: fmpq, bits: int) -> fmpq:
    with ctx.workprec(2 * bits):
        t = midpoint(arb(angle / 2).tan())
    unit = power_of_two(max(magnitude(t), 0) - bits)
    return round_to(t, unit)


def _around(g: Wave, tolerance: fmpq) -> Survey:
    """Half the circle is enough for an even function."""
    if g.imaginary.degree < 0:
        return IntervalSurvey(g.real, SEGMENT, SEGMENT, tolerance)
    return Survey(g.real, g.imaginary, fmpq(0), 2 * from_checker(PI_ABOVE), tolerance)


def _circle_evidence(survey: Survey) -> Json:
    evidence = survey.evidence()
    return {"bound": {"rule": "halves", "sum": evidence} if isinstance(survey, IntervalSurvey) else evidence}


Problem = OnSegment | ComplexOnSegment | OnCircle


def decide_modulus(problem: Problem, method: str, digits: int = DIGITS) -> FoundModulus:
    """Enclose the maximum; if 1 is inside the enclosure, go on to decide against 1 itself."""
    found = problem.enclose(digits)
    if found.upper > 1 and found.spot.square <= 1:
        try:
            return FoundModulus(fmpq(1), problem.prove(fmpq(1), method), found.spot, digits=digits)
        except Counterexample as above:
            found = found._replace(spot=problem.simplest(above.x, digits))
        except UndecidedError as reason:
            return found._replace(reason=str(reason))
    found = to_the_excess(problem, found, digits)
    return found if method == "auto" else found._replace(bound=problem.prove(found.upper, method))


def to_the_excess(problem: Problem, found: FoundModulus, digits: int) -> FoundModulus:
    """A refutation whose enclosure is wide beside the excess is enclosed again, so that its factor wastes little."""
    if found.spot.square <= 1:
        return found
    needed = min(2 - decimal_exponent(excess_of(found.spot.square)), DOUBLE_DIGITS)
    if needed <= digits:
        return found
    closer = problem.enclose(needed)
    return closer._replace(spot=max(closer.spot, found.spot, key=lambda spot: spot.square))
