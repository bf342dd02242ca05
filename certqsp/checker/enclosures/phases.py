"""The cosines and sines of a list of phases."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from flint import arb, ctx
from gmpy2 import mpq, mpz

from certqsp.checker.core.budget import FUNCTION, afford, spend
from certqsp.checker.core.fields import require
from certqsp.checker.enclosures.balls import ball, ends, value
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.terms import PhaseList

T = TypeVar("T")
U = TypeVar("U")

MAX_ANGLE = 2**40
GUARD_BITS = 64  # enough for an angle of that size


def check_defined(phases: Sequence[Tree], bits: int) -> None:
    afford(16 * len(phases) * bits)
    with ctx.workprec(bits + 4 * GUARD_BITS):
        require(all(value(phase).is_finite() for phase in phases), "phases", "a phase may be undefined")


def rotations(given: PhaseList, radii: Sequence[mpq], bits: int) -> tuple[list[tuple[mpz, mpz]], mpq]:
    """For the midpoint of each wx angle, its cosine and sine in units of 2^-bits; and the sum of the angles' radii."""
    afford(16 * len(given.phases) * bits)
    spend(FUNCTION * len(given.phases), bits)
    largest = arb(MAX_ANGLE)
    last_place = arb((1, -bits))

    def enclosed(phase_and_radius: tuple[Tree, mpq]) -> arb:
        phase, radius = phase_and_radius
        angle = value(phase) + arb(0, 1) * ball(radius) if radius else value(phase)
        require(abs(angle) < largest, "phases", "a phase is undefined or too large")
        return angle

    def rotation(angle: arb) -> tuple[mpz, mpz]:
        sin, cos = angle.sin_cos()
        require(cos.rad() < last_place and sin.rad() < last_place, "phases", "a cosine is not accurate enough")
        return _in_units(cos, bits), _in_units(sin, bits)

    with ctx.workprec(bits + GUARD_BITS):
        angles = given.in_wx(_map_mirrored(enclosed, list(zip(given.phases, radii))), arb.pi())
        pairs = _map_mirrored(rotation, list(map(arb.mid, angles)))
        return pairs, ends(sum(map(arb.rad, angles), arb(0)))[1]


def _map_mirrored(function: Callable[[T], U], items: list[T]) -> list[U]:
    """As `map`, but an item that equals its mirror image in the list takes that one's result."""
    middle = (len(items) + 1) // 2
    results = list(map(function, items[:middle]))
    for twin in reversed(range(len(items) - middle)):
        item = items[-1 - twin]
        results.append(results[twin] if item == items[twin] else function(item))
    return results


def arc_length(given: PhaseList, radii: Sequence[mpq]) -> mpq:
    """At least the sum of how far the wx angles move, as the phases move within their radii."""
    with ctx.workprec(4 * GUARD_BITS):
        angles = given.in_wx([arb(0, 1) * ball(r) for r in radii], arb.pi())
        return ends(sum(map(arb.rad, angles), arb(0)))[1]


def _in_units(number: arb, bits: int) -> mpz:
    """The midpoint of a number that is at most about 1 in size, rounded down to units of 2^-bits."""
    mantissa, exponent = number.mid().man_exp()
    shift = int(exponent) + bits
    return mpz(int(mantissa) << shift if shift >= 0 else int(mantissa) >> -shift)
