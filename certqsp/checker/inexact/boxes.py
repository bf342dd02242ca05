"""Claims about all the polynomials whose coefficients lie in given balls."""

from collections.abc import Callable
from itertools import pairwise

from gmpy2 import bincoef, mpq

from certqsp.checker.core.budget import GCD, afford, spend
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import Powers, bit_size
from certqsp.checker.kernel.signs import cover, on_half_line
from certqsp.checker.kernel.theorem import ProveBy, premise
from certqsp.checker.kernel.weighted_points import least_sum, read_weighted_points
from certqsp.checker.language.conditions import Conditions, bounded_sides
from certqsp.checker.language.domains import ONE, ZERO
from certqsp.checker.language.judgements import Sign
from certqsp.checker.language.polynomials import in_basis
from certqsp.checker.language.terms import Box

HALF_LINE = Interval(ZERO, None)


def _monomial_values(n: int, x: mpq) -> list[mpq]:
    return [x**k for k in range(n + 1)]


def _bernstein_values(n: int, x: mpq) -> list[mpq]:
    return [bincoef(n, k) * x**k * (1 - x) ** (n - k) for k in range(n + 1)]


def _chebyshev_values(n: int, x: mpq) -> list[mpq]:
    values = [ONE, x]
    while len(values) <= n:
        values.append(2 * x * values[-1] - values[-2])
    return values[: n + 1]


def _shifted_values(n: int, x: mpq) -> list[mpq]:
    return _chebyshev_values(n, 2 * x - 1)


_BASIS_VALUES = {
    "monomial": _monomial_values,
    "chebyshev": _chebyshev_values,
    "shifted-chebyshev": _shifted_values,
    "bernstein": _bernstein_values,
}


def basis_values(basis: str, n: int, x: mpq) -> list[mpq]:
    """The basis polynomials 0 to n at x."""
    afford(n * n * (bit_size(x) + 2))
    spend(GCD * n, n * bit_size(x) // 2)
    return _BASIS_VALUES[basis](n, x)


def value_bounds(box: Box, x: mpq) -> Interval:
    values = basis_values(box.basis, len(box.centres) - 1, x)
    spend(GCD * len(values), max(map(bit_size, [*box.centres, *box.radii, *values])))
    centre = sum((c * e for c, e in zip(box.centres, values)), ZERO)
    spread = sum((r * abs(e) for r, e in zip(box.radii, values)), ZERO)
    return Interval(centre - spread, centre + spread)


def check_none(box: Box, allowed: Callable[[mpq], Interval], evidence: Field) -> None:
    """Throughout the box, a weighted sum of values stays below the least that the conditions allow."""
    points, weights = read_weighted_points(evidence)
    sums = [ZERO] * len(box.centres)
    for x, weight in zip(points, weights):
        values = basis_values(box.basis, len(sums) - 1, x)
        afford(2 * (len(sums) * bit_size(weight) + sum(map(bit_size, [*sums, *values]))))
        spend(GCD * len(sums), bit_size(sums[-1]) + bit_size(weight))
        sums = [s + weight * e for s, e in zip(sums, values)]
    greatest = sum(c * s + r * abs(s) for c, r, s in zip(box.centres, box.radii, sums))
    require(greatest < least_sum(allowed, points, weights), "points", "the balls reach the allowed values")


def check_every(box: Box, conditions: Conditions, evidence: Field, by: ProveBy) -> None:
    """Every polynomial in the box that takes the pinned values meets the conditions."""
    n = len(box.centres) - 1
    afford(n**3)
    directions = [(radius, _basis_polynomial(box.basis, n, k)) for k, radius in enumerate(box.radii) if radius]
    centre = in_basis(box.centres, box.basis).to_powers()
    pinned = dict(conditions.pinned)
    for (region, bounds), part in zip(conditions.regions, evidence.entries(len(conditions.regions))):
        points = cover(region, part.only("cuts", "pieces")["cuts"])
        wanted = bounded_sides(bounds)
        for ends, sides in zip(pairwise(points), part["pieces"].entries(len(points) - 1)):
            piece = Interval(*ends)
            sides.only(*wanted)
            multipliers = {}
            lower = {}
            for key, (bound, sign) in wanted.items():
                fields = sides[key].only("multipliers", "rest")["multipliers"].entries(len(pinned))
                multipliers[key] = {x: Powers.of(field.rationals(n + 1)) for x, field in zip(pinned, fields)}
                lower[key] = on_half_line(centre - bound, piece, n) * sign
                for x, multiplier in multipliers[key].items():  # of p(x) - pinned[x], which is zero
                    lower[key] -= multiplier * (centre(x) - pinned[x])
            for radius, e in directions:  # one image at a time, as all of them together may be too large
                image = on_half_line(e, piece, n)
                for key, (_, sign) in wanted.items():
                    term = image * sign
                    for x, multiplier in multipliers[key].items():
                        term -= multiplier * e(x)
                    lower[key] -= Powers(map(abs, term.numerators), term.denominator) * radius
            for key, g in lower.items():
                least = _without_pinned_ends(g, piece, n, pinned) if conditions.strict else g
                premise(Sign(least, HALF_LINE, conditions.strict), by(sides[key]["rest"]))


def _basis_polynomial(basis: str, n: int, k: int) -> Powers:
    return in_basis([mpq(j == k) for j in range(n + 1)], basis).to_powers()


def _without_pinned_ends(image: Powers, piece: Interval, n: int, pinned: dict[mpq, mpq]) -> Powers:
    """An image may vanish at t = 0, or fall short of its degree, only for an end that is pinned or infinite."""
    require(image.degree == n or None in piece or piece.low in pinned, "every", "a bound is met at a cut")
    end_at_zero = piece.low if piece.high is None else piece.high
    if end_at_zero not in pinned:
        return image
    lowest = next((k for k, c in enumerate(image.numerators) if c), 0)
    return Powers(image.numerators[lowest:], image.denominator)
