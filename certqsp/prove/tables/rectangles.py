"""A range, or the extremes, of a table's profile under both errors at once."""

from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import decimal_exponent, exact_text, magnitude, power_of_two, short_text
from certqsp.checker.derived.tables import binding
from certqsp.checker.enclosures.pulses import double_interpolant
from certqsp.checker.language.conditions import bounded_sides
from certqsp.checker.language.domains import Rectangle
from certqsp.checker.pulses.rectangles import MAX_DEGREE, in_bernstein, whole_cell
from certqsp.checker.pulses.tables import VARIATIONS
from certqsp.errors import UndecidedError
from certqsp.model.claims import Ends, ExtremesClaim, Json, RangeClaim, RectangleClaim
from certqsp.model.conversions import from_checker, interval_to_checker
from certqsp.model.draft import Draft
from certqsp.processes import progress
from certqsp.prove.question import Question
from certqsp.prove.tables.subdivision import Subdivision
from certqsp.subjects.pulses import INFIDELITY_DIGITS, LEAST_INFIDELITY, PulseProfile, degree_for

# Heuristics, for the accuracy of the interpolant.
RANGE_BITS = (20, 60, 160)  # beyond the room that the bounds leave to 0 and 1, in turn
SPARE_BITS = 6  # for Lebesgue's constant, and the two variables
UNIT_BITS = 16  # the unit of a cell is so much finer, for the rounding in each halving
RADII = 8  # the least width of an enclosure
HOPED_INFIDELITY = fmpq(1, 10**6)


class Lowest(NamedTuple):
    """Bounds on the least value of sign × p. The tree shows the lower one, and the point the upper."""

    lower: fmpq
    upper: fmpq
    point: Json
    tree: str


class SurfaceInterpolant:
    """The interpolant of the profile, to within 2^-accuracy."""

    def __init__(self, profile: PulseProfile, question: Question, accuracy: int) -> None:
        self.sides = errors, detunings = question.on
        self.bits = accuracy + UNIT_BITS
        self.radius = power_of_two(-accuracy)
        m, n = self.degrees = [
            degree_for(profile.term.table, VARIATIONS[name], _width(side) / 2, accuracy + SPARE_BITS, MAX_DEGREE)
            for name, side in zip(VARIATIONS, self.sides)
        ]
        progress(f"multiplying out {len(profile.pulses.areas)} pulses at {m + 1} × {n + 1} points")
        rectangle = Rectangle(interval_to_checker(errors), interval_to_checker(detunings))
        series, error = double_interpolant(profile.term, rectangle, m, n, self.bits)
        if 2 * from_checker(error) > self.radius:
            raise UndecidedError("the numbers of the table cannot be evaluated accurately enough")
        self.coefficients = in_bernstein(series)

    def lowest(self, sign: int, is_enough: Callable[[fmpq, fmpq], bool]) -> Lowest:
        """Narrowed until the bounds are enough, or as far as the accuracy and the limit on work allow."""
        unit = power_of_two(-self.bits)
        floor = fmpq(min(sign, 0))  # by unitarity
        cells = Subdivision(whole_cell(self.coefficients, sign, self.bits), int(((floor + self.radius) / unit).floor()))
        while True:
            lower, upper = cells.lower * unit - self.radius, cells.upper * unit + self.radius
            if is_enough(lower, upper) or upper - lower < RADII * self.radius / 2 or cells.is_spent:
                break
            cells.refine()
        place = (side.finite_ends[0] + share * _width(side) for side, share in zip(self.sides, cells.corner))
        return Lowest(lower, upper, dict(zip(VARIATIONS, map(exact_text, place))), cells.tree())

    def evidence(self, trees: Json) -> Json:
        return {"bits": self.bits, "degrees": self.degrees, "trees": trees}


def _width(side: Stretch) -> fmpq:
    low, high = side.finite_ends
    return high - low


def decide_on_rectangle(profile: PulseProfile, question: Question) -> Draft[RectangleClaim]:
    errors, detunings = question.on
    claim = RectangleClaim(RangeClaim([errors], *question.bounds), detunings)
    sides = bounded_sides(binding(interval_to_checker(question.bounds)))
    levels = {key: (sign, sign * from_checker(bound)) for key, (bound, sign) in sides.items()}
    room = min(abs(bound - limit) or fmpq(1) for bound in question.bounds.finite_ends for limit in (0, 1))
    for bits in RANGE_BITS:
        surface = SurfaceInterpolant(profile, question, bits + max(0, -magnitude(room)))
        found = {key: _against(surface, sign, level) for key, (sign, level) in levels.items()}
        for key, lowest in found.items():
            if lowest.upper < levels[key][1]:
                evidence = {"bits": surface.bits, "rule": "point", "x": lowest.point}
                return Draft(claim, evidence, holds=False, subject=profile.stated)
        gaps = [lowest.upper - lowest.lower for key, lowest in found.items() if lowest.lower < levels[key][1]]
        if not gaps:
            trees = {key: lowest.tree for key, lowest in found.items()}
            return Draft(claim, surface.evidence(trees), subject=profile.stated)
        if max(gaps) > RADII * surface.radius:
            break
    raise UndecidedError(
        f"the profile comes within {short_text(max(gaps), 2)} of the bound, and no subdivision of the rectangle within"
        " the limits shows on which side it stays; leave the claim a little room"
    )


def _against(surface: SurfaceInterpolant, sign: int, level: fmpq) -> Lowest:
    return surface.lowest(sign, lambda lower, upper: lower >= level or upper < level)


def enclose_on_rectangle(profile: PulseProfile, question: Question) -> Draft[RectangleClaim]:
    relative = fmpq(1, 10**question.digits)

    def for_minimum(value: fmpq) -> fmpq:
        infidelity = max(1 - value, LEAST_INFIDELITY)
        return min(relative * (value if value > relative else 1), infidelity / 10**INFIDELITY_DIGITS)

    def for_maximum(negated: fmpq) -> fmpq:
        return relative * max(-negated, LEAST_INFIDELITY)

    tolerance = min(relative / 10, for_minimum(1 - HOPED_INFIDELITY))
    while True:
        surface = SurfaceInterpolant(profile, question, 1 - magnitude(tolerance / (4 * RADII)))
        least = surface.lowest(1, lambda lower, upper: upper - lower <= for_minimum(upper) / 2)
        greatest = surface.lowest(-1, lambda lower, upper: upper - lower <= for_maximum(upper) / 2)
        needed = min(for_minimum(least.upper), for_maximum(greatest.upper))
        if needed >= tolerance:
            break
        tolerance = needed / 2
    if least.upper - least.lower > 10 * max(1 - least.upper, LEAST_INFIDELITY) / 10**INFIDELITY_DIGITS:
        raise UndecidedError("the minimum needs too fine a subdivision of the rectangle; ask for a smaller one")
    minimum = _outwards(least.lower, least.upper, for_minimum(least.upper))
    maximum = _outwards(-greatest.upper, -greatest.lower, for_maximum(greatest.upper))
    trees = ({"min": least.tree} if minimum.lower > 0 else {}) | ({"max": greatest.tree} if maximum.upper < 1 else {})
    errors, detunings = question.on
    claim = RectangleClaim(ExtremesClaim([errors], minimum, maximum), detunings)
    evidence = surface.evidence(trees) | {"minimum": least.point, "maximum": greatest.point}
    return Draft(claim, evidence, subject=profile.stated)


def _outwards(lower: fmpq, upper: fmpq, tolerance: fmpq) -> Ends:
    unit = fmpq(10) ** decimal_exponent(tolerance / 4)
    return Ends((lower / unit).floor() * unit, (upper / unit).ceil() * unit)
