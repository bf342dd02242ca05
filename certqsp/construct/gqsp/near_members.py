"""Rational coefficients near those of a Laurent polynomial in z, and claims that tie them to its formula."""

from typing import NamedTuple

from flint import acb, ctx, fmpq
from gmpy2 import mpq

from certqsp.algebra.rationals import magnitude, midpoint, power_of_two, round_down, round_to
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.enclosures.complex_values import complex_value
from certqsp.checker.language.classes import CIRCLE
from certqsp.checker.language.formulas import Tree
from certqsp.checker.sequences.products import MAX_PHASES
from certqsp.construct.phase_finding.carrying import Aim, Design
from certqsp.errors import InputError, UndecidedError
from certqsp.model.claims import CircleApproximationClaim, Json
from certqsp.model.conversions import as_series
from certqsp.model.draft import Draft
from certqsp.prove.circle.arcs import Point
from certqsp.prove.circle.distances import CircleDistanceSearch
from certqsp.prove.circle.targets import CircleTarget

EXCESS_DIGITS = 3
NEARLY_ALL = fmpq(9999, 10000)  # of the excess, which an error that is refuted must stay below
# Heuristics.
SPARE_BITS = 64
ATTEMPTS = 6  # each with twice the bits


class Span(NamedTuple):
    """No power of z outside these occurs."""

    lowest: int
    highest: int


CONSTANT = Span(0, 0)


class NearMember(NamedTuple):
    """Near z^shift times the formula."""

    real: list[fmpq]
    imaginary: list[fmpq]
    shift: int


def span_of(tree: Tree) -> Span | None:
    """None if the form of the tree does not show a Laurent polynomial."""
    if not isinstance(tree, tuple):
        return Span(1, 1) if isinstance(tree, str) and tree == "z" else CONSTANT
    found = [span_of(operand) for operand in tree[1:]]
    spans = [span for span in found if span is not None]
    if len(spans) < len(found):
        return None
    if all(span == CONSTANT for span in spans):
        return CONSTANT
    first, last = spans[0], spans[-1]
    match tree:
        case ("+" | "neg", *_):
            return Span(min(span.lowest for span in spans), max(span.highest for span in spans))
        case ("*", *_):
            return Span(sum(span.lowest for span in spans), sum(span.highest for span in spans))
        case ("/", _, _) if last.lowest == last.highest:
            return Span(first.lowest - last.lowest, first.highest - last.lowest)
        case ("^", _, n) if isinstance(n, mpq) and n.denominator == 1 and (n >= 0 or first.lowest == first.highest):
            return Span(int(n) * first.lowest, int(n) * first.highest)
        case ("T", n, _) if isinstance(n, mpq):
            return Span(min(int(n) * last.lowest, 0), max(int(n) * last.highest, 0))
    return None


def near_member(tree: Tree, span: Span, gap: fmpq) -> NearMember:
    """Within the gap of the formula on the circle, and of modulus below 1 there if the formula's is at most 1."""
    lowest = min(span.lowest, 0)
    count = span.highest - lowest + 1
    if count > MAX_PHASES:
        raise InputError(f"{count} coefficients need more rotations than the limit of {MAX_PHASES}")
    step = power_of_two(magnitude(gap) - 2)
    last_place = step * power_of_two(-count.bit_length() - 2)
    coefficients = _coefficients(tree, lowest, count, last_place)
    real = [round_to((1 - step) * midpoint(c.real), last_place) for c in coefficients]
    imaginary = [round_to((1 - step) * midpoint(c.imag), last_place) for c in coefficients]
    unused = next((k for k in range(-lowest) if real[k] or imaginary[k]), -lowest)
    return NearMember(real[unused:], imaginary[unused:], -lowest - unused)


def _coefficients(tree: Tree, lowest: int, count: int, last_place: fmpq) -> list[acb]:
    """From the values at the roots of unity."""
    for attempt in range(ATTEMPTS):
        with ctx.workprec((SPARE_BITS - magnitude(last_place)) << attempt):
            points = [(acb(2 * j) / count).exp_pi_i() for j in range(count)]
            found = [c / count for c in acb.dft([complex_value(tree, z) * z**-lowest for z in points])]
            if all(c.is_finite() and 4 * c.rad() < last_place for c in found):
                return found
    raise InputError("cannot evaluate the constants: they are undefined, or too many digits cancel")


def design_within(member: NearMember, target: Json, gap: fmpq) -> Design:
    """The member as a design for the target. It has no aim if the member is not within the gap."""
    real = as_series(member.real, CIRCLE.basis).to_powers()
    imaginary = as_series(member.imaginary, CIRCLE.basis).to_powers()
    distance = CircleDistanceSearch(real, imaginary, CircleTarget(target), member.shift).decide(gap)
    if not distance.holds:
        return Design()
    return Design(aims=[Aim(distance, target, gap, shift=member.shift)])


def leaves_disc(target: Json, point: Point) -> Draft[CircleApproximationClaim]:
    """No member is nearer to the target than the excess of its modulus over 1 at the point."""
    modulus, evidence = CircleDistanceSearch(Powers([]), Powers([]), CircleTarget(target)).at(point)
    if modulus <= 1:
        raise UndecidedError("the modulus seems to pass 1, but by too little to show at a point")
    claim = CircleApproximationClaim(target, round_down((modulus - 1) * NEARLY_ALL, EXCESS_DIGITS))
    return Draft(claim, evidence, holds=False)
