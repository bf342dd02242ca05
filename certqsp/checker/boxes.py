"""Claims about all the polynomials whose coefficients lie in given balls."""

from collections.abc import Callable
from itertools import pairwise

from gmpy2 import bincoef, mpq

from certqsp.checker.conditions import ONE, ZERO, Conditions
from certqsp.checker.fields import Field, Interval, afford, require
from certqsp.checker.polynomial import Powers, bit_size
from certqsp.checker.signs import check_nonnegative, check_positive, cover, on_half_line
from certqsp.checker.subject import Box, in_basis

HALF_LINE = Interval(ZERO, None)


def basis_values(basis: str, n: int, x: mpq) -> list[mpq]:
    """The basis polynomials 0 to n at x."""
    afford(n * n * (bit_size(x) + 2))
    if basis == "monomial":
        return [x**k for k in range(n + 1)]
    if basis == "bernstein":
        return [bincoef(n, k) * x**k * (1 - x) ** (n - k) for k in range(n + 1)]
    y = x if basis == "chebyshev" else 2 * x - 1
    values = [ONE, y]
    while len(values) <= n:
        values.append(2 * y * values[-1] - values[-2])
    return values[: n + 1]


def value_bounds(box: Box, x: mpq) -> Interval:
    values = basis_values(box.basis, len(box.centres) - 1, x)
    centre, spread = sum(c * e for c, e in zip(box.centres, values)), sum(r * abs(e) for r, e in zip(box.radii, values))
    return Interval(centre - spread, centre + spread)


def least_sum(allowed: Callable[[mpq], Interval], points: list[mpq], weights: list[mpq]) -> mpq:
    """A lower bound on the sum of w p(x), for every p that takes only allowed values."""
    total = ZERO
    for x, weight in zip(points, weights):
        bound = allowed(x).low if weight > 0 else allowed(x).high
        require(bound is not None, "points", "a weight has a sign that the conditions do not bound")
        total += weight * bound
    return total


def read_weighted_points(evidence: Field) -> tuple[list[mpq], list[mpq]]:
    points, weights = evidence["points"].rationals(10**5), evidence["weights"].rationals(10**5)
    evidence.require(len(points) == len(weights), "expected a weight for each point")
    return points, weights


def check_none(box: Box, allowed: Callable[[mpq], Interval], evidence: Field) -> None:
    """Throughout the box, a weighted sum of values stays below the least that the conditions allow."""
    points, weights = read_weighted_points(evidence.only("points", "weights"))
    sums = [ZERO] * len(box.centres)
    for x, weight in zip(points, weights):
        sums = [s + weight * e for s, e in zip(sums, basis_values(box.basis, len(sums) - 1, x))]
    greatest = sum(c * s + r * abs(s) for c, r, s in zip(box.centres, box.radii, sums))
    require(greatest < least_sum(allowed, points, weights), "points", "the balls reach the allowed values")


def check_every(box: Box, conditions: Conditions, evidence: Field) -> None:
    """Every polynomial in the box that takes the pinned values meets the conditions."""
    n = len(box.centres) - 1
    afford(n**3)
    free = [k for k, radius in enumerate(box.radii) if radius]
    directions = [in_basis([mpq(j == k) for j in range(n + 1)], box.basis).to_powers() for k in free]
    centre, pinned = in_basis(box.centres, box.basis).to_powers(), dict(conditions.pinned)
    for (region, bounds), part in zip(conditions.regions, evidence.entries(len(conditions.regions))):
        points = cover(region, part.only("cuts", "pieces")["cuts"])
        for ends, sides in zip(pairwise(points), part["pieces"].entries(len(points) - 1)):
            piece = Interval(*ends)
            images = [on_half_line(e, piece, n) for e in directions]
            wanted = {key: (b, sign) for key, b, sign in zip(("min", "max"), bounds, (1, -1)) if b is not None}
            sides.only(*wanted)
            for key, (bound, sign) in wanted.items():
                side = sides[key].only("multipliers", "rest")
                lower, terms = on_half_line(centre - bound, piece, n) * sign, [e * sign for e in images]
                for (x, value), field in zip(pinned.items(), side["multipliers"].entries(len(pinned))):
                    multiplier = Powers.of(field.rationals(n + 1))  # of p(x) - value, which is zero
                    lower -= multiplier * (centre(x) - value)
                    terms = [term - multiplier * e(x) for term, e in zip(terms, directions)]
                for k, term in zip(free, terms):
                    lower -= Powers(map(abs, term.numerators), term.denominator) * box.radii[k]
                if conditions.strict:
                    check_positive(_without_pinned_ends(lower, piece, n, pinned), HALF_LINE, side["rest"])
                else:
                    check_nonnegative(lower, HALF_LINE, side["rest"])


def _without_pinned_ends(image: Powers, piece: Interval, n: int, pinned: dict[mpq, mpq]) -> Powers:
    """An image may vanish at t = 0, or fall short of its degree, only for an end that is pinned or infinite."""
    require(image.degree == n or None in piece or piece.low in pinned, "every", "a bound is met at a cut")
    if (piece.low if piece.high is None else piece.high) not in pinned:
        return image
    return Powers(image.numerators[next((k for k, c in enumerate(image.numerators) if c), 0) :], image.denominator)
