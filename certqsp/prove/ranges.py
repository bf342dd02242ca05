"""Decide bounds on a polynomial over intervals, and enclose its extremes."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import BITS_PER_DIGIT, magnitude, midpoint, round_down, round_up
from certqsp.algebra.roots import Root, find_roots, radical, refine
from certqsp.errors import UndecidedError
from certqsp.model.claims import Ends, ExtremesClaim, Json, RangeClaim
from certqsp.model.draft import Draft, refutation
from certqsp.model.evidence import Counterexample
from certqsp.processes import both, progress
from certqsp.prove.constraints import constraints_of
from certqsp.prove.signs.nonnegative import TWO_CORES_FROM, prove_nonnegative, prove_positive_inside
from certqsp.prove.signs.witnesses import at_a_glance, simplify

# Heuristics: the bounds that they lead to are proved afterwards.
ATTEMPTS = ((True, 0), (False, 0), (False, 100), (False, 1000))  # whether to try an exact value, and the extra digits
SIMPLE_BITS = 64  # the height of a value that is worth stating exactly
GUARD_BITS = 16
REACH_BITS = 8  # a turning point is looked at this many bits beyond its error on either side,
GAP_BITS = 30  # but at least this far within its gap to the next


def _slacks(p: fmpq_poly, low: fmpq | None, high: fmpq | None) -> dict[str, fmpq_poly]:
    """The polynomials that must be non-negative, by the keys of their evidence."""
    return {constraint.key: constraint.slack(p) for constraint in constraints_of(Stretch(low, high))}


def prove_between(
    p: fmpq_poly, on: Sequence[Stretch], low: fmpq | None, high: fmpq | None, method: str = "auto"
) -> list[Json]:
    """Evidence, interval by interval, that low <= p <= high; or Counterexample."""
    sides = _slacks(p, low, high)
    for g in sides.values():
        for interval in on:
            if g != 0 and (x := at_a_glance(g, interval)) is not None:
                raise Counterexample(x)

    def prove(key: str) -> list[Json]:
        return [{key: prove_nonnegative(sides[key], i, method)} if key in sides else {} for i in on]

    heavy = len(sides) == 2 and p.degree() >= TWO_CORES_FROM
    return [a | b for a, b in zip(*both(partial(prove, "min"), partial(prove, "max"), heavy=heavy))]


def decide_range(
    p: fmpq_poly, on: Sequence[Stretch], low: fmpq | None, high: fmpq | None, method: str = "auto"
) -> Draft[RangeClaim]:
    claim = RangeClaim(on, low, high)
    try:
        return Draft(claim, {"pieces": prove_between(p, on, low, high, method)})
    except Counterexample as found:
        return refutation(claim, found.x)


def prove_strict_range(p: fmpq_poly, on: Sequence[Stretch], low: fmpq | None, high: fmpq | None) -> Draft[RangeClaim]:
    """The claim that low < p < high inside the intervals; or Counterexample."""
    sides = _slacks(p, low, high)
    pieces = [{key: prove_positive_inside(g, interval) for key, g in sides.items()} for interval in on]
    return Draft(RangeClaim(on, low, high, strict=True), {"pieces": pieces})


def prove_values(p: fmpq_poly, points: Sequence[fmpq], value: fmpq) -> Draft[RangeClaim]:
    """The claim that p takes this value at each point, or its refutation."""
    return decide_range(p, [Stretch(x, x) for x in points], value, value)


class Extremum(NamedTuple):
    """lower <= p(x), and upper is meant to bound p."""

    lower: fmpq
    upper: fmpq
    x: fmpq


def draft_extremes(
    on: Sequence[Stretch], least: Extremum | None, greatest: Extremum | None, pieces: list[Json]
) -> Draft[ExtremesClaim]:
    """From the peaks of -p and of p, with the evidence that neither is passed. None stands for no bound."""
    minimum = least and Ends(*sorted([-least.upper, -least.lower]))
    maximum = greatest and Ends(*sorted([greatest.lower, greatest.upper]))
    points = {key: str(peak.x) for key, peak in (("minimum", least), ("maximum", greatest)) if peak}
    return Draft(ExtremesClaim(on, minimum, maximum), {"pieces": pieces} | points)


def enclose_extremes(p: fmpq_poly, on: Sequence[Stretch], digits: int, method: str = "auto") -> Draft[ExtremesClaim]:
    """Enclosures of the minimum and the maximum, to that many digits; exact where the value is simple."""
    progress("locating the extremes")
    turning = radical(p.derivative()) if p.degree() > 1 else fmpq_poly([1]).numer()
    roots = [root for root in find_roots(turning, [(fmpq(0), fmpq(1))]) if root.is_real]
    for exactly, extra in ATTEMPTS:
        places = _turning_points(p, fmpq_poly(turning), roots, on, digits + extra)
        least = _peak(-p, [(x, -v) for x, v in places], on, digits, exactly)
        greatest = _peak(p, places, on, digits, exactly)
        try:
            pieces = prove_between(p, on, least and -least.upper, greatest and greatest.upper, method)
        except Counterexample:
            continue
        return draft_extremes(on, least, greatest, pieces)
    raise UndecidedError("the extremes could not be located accurately enough")


def _turning_points(
    p: fmpq_poly, turning: fmpq_poly, roots: list[Root], on: Sequence[Stretch], digits: int
) -> list[tuple[fmpq, fmpq]]:
    """Points close to the roots of p' in the intervals, each with the value at the root to those digits."""
    touching = turning.gcd(p)  # where it vanishes the value is exactly 0
    found = []
    accuracy = BITS_PER_DIGIT * digits + GUARD_BITS
    bits = 2 * accuracy
    while roots:
        points = refine(turning.numer(), roots, bits)
        unsettled = []
        with ctx.workprec(2 * bits + 3 * p.degree() + p.numer().height_bits()):
            for root, z in zip(roots, points):
                x = midpoint(z.real)
                if not any(interval.holds(x) for interval in on):
                    continue
                reach = arb((1, min(max(magnitude(x), 0) - bits + REACH_BITS, magnitude(root.gap) - GAP_BITS)))
                left, value, right = arb_poly(p).evaluate([z.real - reach, z.real, z.real + reach], "iter")
                if touching(midpoint(z.real - reach)) * touching(midpoint(z.real + reach)) < 0:
                    found.append((x, fmpq(0)))
                elif value.union(left).union(right).rel_accuracy_bits() >= accuracy:
                    found.append((x, midpoint(value)))
                else:
                    unsettled.append(Root(z, root.gap))
        roots = unsettled
        bits = 2 * bits
    return found


def _peak(
    p: fmpq_poly, places: list[tuple[fmpq, fmpq]], on: Sequence[Stretch], digits: int, exactly: bool
) -> Extremum | None:
    """The maximum of p, given its turning points and their values; None if there is none."""
    ways = [way for interval in on for way, end in zip((-1, 1), interval) if end is None]
    if p.degree() > 0 and any(p.leading_coefficient() * way ** p.degree() > 0 for way in ways):
        return None
    ends = [end for interval in on for end in interval.finite_ends]
    if not ends and not places:
        ends = [fmpq(0)]  # p is constant
    x, value = max([(end, p(end)) for end in ends] + places, key=lambda place: place[1])
    slack = (abs(value) or fmpq(10) ** -digits) / fmpq(10) ** (digits + 1)
    if x not in ends:
        x = simplify(x, lambda near: any(i.holds(near) for i in on) and p(near) >= value - slack)
    taken = p(x)
    if exactly and taken.height_bits() <= SIMPLE_BITS and (x in ends or p.derivative()(x) == 0):
        return Extremum(taken, taken, x)
    upper = round_up(value + slack / 10, digits + 1) if value else value
    return Extremum(round_down(taken, digits + 1), upper, x)
