"""No polynomial of some degree and parity, with |p| <= M on [-1, 1], comes within a given distance of a target.

With n unknowns, a polynomial other than 0 has fewer than n zeros. For one with a parity, only those at x >= 0 count,
and not an odd one's zero at 0. So no two of them can cross between each pair of n + 1 points.
"""

from itertools import pairwise
from math import factorial

from gmpy2 import acos, context, mpfr, mpq, mpz

from certqsp.checker.approximation.envelopes import degree_limit, envelopes
from certqsp.checker.core.budget import FUNCTION, afford, spend
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import Polynomial, bit_size
from certqsp.checker.kernel.theorem import rule
from certqsp.checker.language.classes import BOUNDED, PARITIES
from certqsp.checker.language.domains import PI_ABOVE, ZERO, contains
from certqsp.checker.language.judgements import NoMember
from certqsp.checker.language.terms import Family
from certqsp.checker.parts import use
from certqsp.checker.series.chirp_z import rotation
from certqsp.checker.series.taylor_cells import first_nodes

MAX_PLACES = 2**9  # binary ones
GUARD_BITS = 32  # so that the rounded angle of 0 stays below PI_ABOVE/2, where the cells end
REACH = mpq(3, 2)  # a heuristic for the degree times half the width of a cell; it must not pass 2


def _allowed(goal: NoMember, x: mpq) -> tuple[mpq, mpq]:
    """Bounds on a member's value at a point. If the first is the greater, there is no member."""
    parity = _parity(goal.family)
    bound = ZERO if x == 0 and parity else goal.family.bound
    found = [] if bound is None else [(-bound, bound)]
    images = [(x, 1)] if parity is None else [(x, 1), (-x, (-1) ** parity)]
    for point, sign in images:
        if any(contains(known.on, point) for known in goal.bounds):
            low, high = envelopes(goal.family, goal.bounds, point)
            found.append((low, high) if sign > 0 else (-high, -low))
    require(found, "alternation", "nothing bounds a member at a point")
    return max(low for low, _ in found), min(high for _, high in found)


def _parity(family: Family) -> int | None:
    require(family.of is BOUNDED, "kernel", "expected a family with a parity and a bound")
    return PARITIES.get(family.parity or "none")


def _require_inside(points: list[mpq], parity: int | None, name: str) -> None:
    least = -1 if parity is None else 0
    require(least <= points[0] and points[-1] <= 1, name, f"a point is outside [{least}, 1]")


@rule
def no_bounded_value(goal: NoMember, x: mpq) -> NoMember:
    _require_inside([x], _parity(goal.family), "approximation")
    low, high = _allowed(goal, x)
    require(low > high, "approximation", "that error is not forced")
    return goal


@rule
def alternation(goal: NoMember, q: Polynomial, points: list[mpq], places: int) -> NoMember:
    """A polynomial q is above and below the allowed values in turn, so it would cross each member too often."""
    parity = _parity(goal.family)
    degree = degree_limit(goal.family)
    q = q.in_span(-1, 1)
    require(q.degree <= degree, "alternation", "the polynomial's degree is too high")
    has_parity = parity is None or not any(q.numerators[1 - parity :: 2])
    require(has_parity, "alternation", "the polynomial has the wrong parity")
    unknowns = degree + 1 if parity is None else (degree + 2 - parity) // 2
    require(len(points) == unknowns + 1, "alternation", "expected one point more than there are unknowns")
    require(all(a < b for a, b in pairwise(points)), "alternation", "the points must increase")
    _require_inside(points, parity, "alternation")
    require(points[0] > 0 or not parity, "alternation", "an odd polynomial cannot cross at 0")
    sides = []
    for x, (least, most) in zip(points, _values(q, points, places)):
        low, high = _allowed(goal, x)
        require(least > high or most < low, "alternation", "the polynomial may have an allowed value at a point")
        sides.append(least > high)
    require(all(a != b for a, b in pairwise(sides)), "alternation", "the sides do not alternate")
    return goal


def _values(q: Polynomial, points: list[mpq], places: int) -> list[tuple[mpq, mpq]]:
    """Bounds on a Chebyshev series at points of [-1, 1], about 2^-places apart, in nearly linear time.

    Each point's angle is a guess. The series at that angle comes from the Taylor polynomial of its cell, and differs
    from the value wanted by at most the greatest slope times the distance from the angle's cosine to the point.
    """
    use("series")
    n = max(q.degree, 1)
    steepest = n * n * q.norm()  # Markov's inequality
    size = bit_size(int(q.norm()) + 1)
    afford(len(points) * (places + size) ** 2)
    order = 1
    while REACH**order * 2 ** (places + size + 2) > factorial(order):
        order += 1
    bits = places + (128 * (order + 1) * (n + 1)).bit_length()
    fine = bits + size + 2 * n.bit_length()
    stop = PI_ABOVE if min(points) < 0 else PI_ABOVE / 2
    cells = int(n * stop / (2 * REACH)) + 1
    nodes = first_nodes(q, None, mpq(0), stop, cells, order, bits)
    spend(len(points) * (FUNCTION + 2 * order), fine)
    found = []
    for x in points:
        with context(precision=fine + GUARD_BITS):
            angle = mpq(acos(mpfr(x)))
        node = nodes[int(angle / (2 * nodes[0].width))]
        u, v = ((angle - node.centre) / node.width).as_integer_ratio()
        value = mpz(0)
        for coefficient in node.coefficients[::-1]:  # each step is rounded by less than a unit
            value = value * u // v + coefficient
        unit = mpq(1, mpz(1) << fine)
        miss = abs(rotation(angle, fine)[0] * unit - x) + unit
        radius = mpq(node.radius + order, mpz(1) << bits) + steepest * miss
        centre = mpq(value, mpz(1) << bits)
        found.append((centre - radius, centre + radius))
    return found
