"""Bounds on a Chebyshev or trigonometric series, cell by cell in the angle. The time is nearly linear."""

from collections.abc import Callable, Sequence
from math import ceil
from typing import NamedTuple

from gmpy2 import mpq, mpz, sign, t_div_2exp

from certqsp.checker.core.budget import GCD, OVERHEAD, afford, limit, spend
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import Polynomial, bit_size, height, shift
from certqsp.checker.kernel.signs import to_be_positive
from certqsp.checker.kernel.theorem import rule
from certqsp.checker.language.judgements import Sign
from certqsp.checker.series.chirp_z import cell_models, rotation
from certqsp.checker.series.spectral_factor import in_units

PRECISIONS = (2**7, 2**10, 2**13, 2**16)  # at which a cosine or a sine is compared with a number
MAX_ORDER = 1000
MAX_CELLS = 2**23
MAX_PLACES = 2**14  # binary ones
MAX_SPLITS = 2**16
_ZERO = mpz(0)


class Node(NamedTuple):
    """For |t| <= 1, the function at the angle centre + width t is within `radius` of a polynomial in t."""

    centre: mpq
    width: mpq
    coefficients: Sequence[mpz]
    radius: mpz
    pending: bool = False
    """Whether a target has yet to be subtracted."""

    def size(self) -> int:
        """About how many bits of memory it takes."""
        places = 2 * (bit_size(self.centre) + bit_size(self.width)) + self.radius.bit_length()
        return int(places + len(self.coefficients) * (height(self.coefficients) + OVERHEAD))

    def halves(self) -> tuple["Node", "Node"]:
        return self._half(-1), self._half(1)

    def _half(self, side: int) -> "Node":
        """Put (t + side)/2 for t, rounding each coefficient by less than a unit."""
        n = len(self.coefficients) - 1
        scaled = [c << (n - m) for m, c in enumerate(_mirrored(self.coefficients, side))]
        moved = [t_div_2exp(c, n) for c in _mirrored(shift(scaled), side)]
        while len(moved) > 1 and not moved[-1]:
            moved.pop()
        return Node(self.centre + side * self.width / 2, self.width / 2, moved, self.radius + n + 1, self.pending)

    def peak(self, side: int) -> tuple[mpz, mpz]:
        """The greatest value of side times the quadratic part, and a bound on all the rest."""
        a0, a1, a2 = [*self.coefficients[:3], _ZERO, _ZERO][:3]
        bend = side * a2
        peaks_at_an_end = abs(a1) >= -2 * bend
        rise = abs(a1) + bend if peaks_at_an_end else a1 * a1 // (-4 * bend)
        return side * a0 + rise, sum(map(abs, self.coefficients[3:]), self.radius + 1)


def _mirrored(coefficients: Sequence[mpz], side: int) -> Sequence[mpz]:
    """Put side t for t."""
    if side > 0:
        return coefficients
    return [-c if m % 2 else c for m, c in enumerate(coefficients)]


Subtract = Callable[[Node, str], Node]


def first_nodes(
    real: Polynomial, imaginary: Polynomial | None, start: mpq, stop: mpq, cells: int, order: int, bits: int
) -> list[Node]:
    """The cells of Re Σ (real_k + i imaginary_k) e^(ikθ), in units of 2^-bits."""
    length = max(real.degree, imaginary.degree if imaginary else 0, 0) + 1
    (constant, _), *terms = zip(in_units(real, bits, length), in_units(imaginary or real * 0, bits, length))
    while terms and not any(terms[-1]):  # another enclosure of the same function may have a longer tail of noise
        terms.pop()
    tail = _units_in_tail([real, imaginary] if imaginary else [real], len(terms) + 1, bits)
    # The same transform then serves for g, for g + 1 and for 1 - g.
    first = next((part for term in terms for part in term if part), _ZERO)
    flip = -1 if first < 0 else 1
    h = (stop - start) / (2 * cells)
    afford(cells * (constant.bit_length() + 2 * (bit_size(start) + bit_size(h)) + 4 * OVERHEAD))
    spend(cells * GCD, bit_size(start) + bit_size(h))
    models, radius = cell_models(((mpz(0), mpz(0)), *((flip * a, flip * b) for a, b in terms)), start, h, cells, order)
    return [
        Node(start + (2 * j + 1) * h, h, [constant + flip * model[0], *(flip * c for c in model[1:])], radius + tail)
        for j, model in enumerate(models)
    ]


def _units_in_tail(parts: list[Polynomial], start: int, bits: int) -> mpz:
    """At least the sum of the sizes of the coefficients from that index on, in units of 2^-bits."""
    size = sum(mpq(sum(map(abs, part.numerators[start:])), part.denominator) for part in parts)
    return mpz(ceil(size * (mpz(1) << bits)))


def covers(start: mpq, stop: mpq, low: mpq, high: mpq) -> bool:
    """Whether cos θ takes every value from low to high as θ runs from start to stop."""
    reaches_high = start <= 0 <= stop or _side(start, "cos", high) in (0, 1)
    reaches_low = (_is_below_pi(start) and _is_above_pi(stop)) or _side(stop, "cos", low) in (0, -1)
    return -1 <= low <= high <= 1 and reaches_high and reaches_low


def _is_below_pi(angle: mpq) -> bool:
    return angle <= 3 or (angle < 4 and _side(angle, "sin", mpq(0)) == 1)


def _is_above_pi(angle: mpq) -> bool:
    return angle >= 4 or (angle > 3 and _side(angle, "sin", mpq(0)) == -1)


def _side(angle: mpq, function: str, level: mpq) -> int | None:
    """The sign of cos or sin of the angle less the level, or None if the two are too near to tell."""
    for bits in PRECISIONS:
        cos, sin = rotation(angle, bits)
        difference = {"cos": cos, "sin": sin}[function] - level * (mpz(1) << bits)
        if abs(difference) > 1 or angle == 0:  # only at 0 is the value rational, and there it is exact
            return int(sign(difference))
    return None


class Layout(NamedTuple):
    start: mpq
    stop: mpq
    cells: int
    order: int
    bits: int


def read_layout(evidence: Field) -> Layout:
    start, stop = evidence["angles"].interval().finite("grid")
    cells = evidence["cells"].count(MAX_CELLS)
    order = evidence["order"].count(MAX_ORDER)
    bits = evidence["bits"].count(MAX_PLACES)
    evidence.require(start < stop and min(cells, order, bits) > 0, "the layout is empty")
    evidence.require(isinstance(evidence["tree"].value, str) and len(evidence["tree"].value) >= cells, "no tree")
    return Layout(start, stop, cells, order, bits)


def check_tree(nodes: list[Node], bounds: Interval, bits: int, tree: str, subtract: Subtract | None = None) -> None:
    """Each letter is about the next node: "s" splits it, "." accepts it, "m" and "b" subtract the target."""
    limits = [(side, side * bound * (mpz(1) << bits)) for side, bound in zip((-1, 1), bounds) if bound is not None]
    limit_bits = max((bit_size(level) for _, level in limits), default=0)
    letters = iter(tree)
    for cell in nodes:
        waiting = [cell._replace(pending=subtract is not None)]
        largest = 0
        while waiting:
            node = waiting.pop()
            letter = next(letters, "")
            require(letter, "grid", "the tree leaves a cell out")
            spend(2 * len(node.coefficients) + 8, node.coefficients[0].bit_length(), 0)
            spend(4, node.coefficients[0].bit_length(), limit_bits)
            if letter == "s":
                limit(node.width.denominator.bit_length() < MAX_SPLITS, "the tree is too deep")
                spend(2 * GCD, bit_size(node.centre))
                largest = max(largest, node.size())
                afford((len(waiting) + 2) * largest)
                waiting += reversed(node.halves())
            elif letter in "mb" and subtract and node.pending:
                waiting.append(subtract(node, letter))
            else:
                require(letter == "." and not node.pending, "grid", "the tree has a letter out of place")
                require(all(sum(node.peak(side)) < limit for side, limit in limits), "grid", "a cell may pass a bound")
    require(not next(letters, ""), "grid", "the tree is too long")


def check_cells(
    p: Polynomial, interval: Interval, bounds: Interval, evidence: Field, target: Callable[..., Subtract] | None = None
) -> None:
    """p, less the target if there is one, is strictly within the bounds. Here x runs over `span` as cos θ does."""
    evidence.only("rule", "span", "angles", "cells", "order", "bits", "tree")
    a, b = evidence["span"].interval().finite("grid")
    layout = read_layout(evidence)
    require(a < b, "grid", "the span is a single point")
    low, high = ((2 * end - a - b) / (b - a) for end in interval.finite("grid"))
    require(covers(layout.start, layout.stop, low, high), "grid", "the angles leave a gap")
    nodes = first_nodes(p.in_span(a, b), None, *layout)
    subtract = None if target is None else target(a, b, layout)
    check_tree(nodes, bounds, layout.bits, evidence["tree"].value, subtract)


@rule
def grid(goal: Sign, evidence: Field) -> Sign:
    check_cells(to_be_positive(goal, "grid"), goal.on, Interval(mpq(0), None), evidence)
    return goal
