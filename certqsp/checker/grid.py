"""Bounds on a Chebyshev or trigonometric series, cell by cell in the angle. The time is nearly linear."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from gmpy2 import mpq, mpz, t_div_2exp

from certqsp.checker.fields import Field, Interval, require
from certqsp.checker.polynomial import Polynomial, shift
from certqsp.checker.spectra import rounded
from certqsp.checker.waves import cell_models, rotation

PI_BELOW, PI_ABOVE = mpq(103993, 33102), mpq(355, 113)
MAX_ORDER = 1000


class Node(NamedTuple):
    """For |t| <= 1, the function at the angle centre + width t is within `radius` of a polynomial in t."""

    centre: mpq
    width: mpq
    coefficients: Sequence[mpz]
    radius: mpz
    pending: bool = False
    """Whether a target has yet to be subtracted."""

    def halves(self) -> tuple["Node", "Node"]:
        return self._half(-1), self._half(1)

    def _half(self, side: int) -> "Node":
        """Put (t + side)/2 for t, rounding each coefficient by less than a unit."""
        n = len(self.coefficients) - 1
        scaled = [(-c if side < 0 and m % 2 else c) << (n - m) for m, c in enumerate(self.coefficients)]
        moved = [t_div_2exp(-c if side < 0 and m % 2 else c, n) for m, c in enumerate(shift(scaled))]
        while len(moved) > 1 and not moved[-1]:
            moved.pop()
        return Node(self.centre + side * self.width / 2, self.width / 2, moved, self.radius + n + 1, self.pending)

    def peak(self, side: int) -> tuple[mpz, mpz]:
        """The greatest value of side times the quadratic part, and a bound on all the rest."""
        a0, a1, a2 = (*self.coefficients[:3], 0, 0)[:3]
        rise = abs(a1) + side * a2 if abs(a1) >= -2 * side * a2 else a1 * a1 // (-4 * side * a2)
        return side * a0 + rise, sum(map(abs, self.coefficients[3:])) + self.radius + 1


Subtract = Callable[[Node, str], Node]


def first_nodes(
    real: Polynomial, imaginary: Polynomial | None, start: mpq, stop: mpq, cells: int, order: int, bits: int
) -> list[Node]:
    """The cells of Re Σ (real_k + i imaginary_k) e^(ikθ), in units of 2^-bits."""
    length = max(real.degree, imaginary.degree if imaginary else 0, 0) + 1
    (constant, _), *terms = zip(rounded(real, bits, length), rounded(imaginary or real * 0, bits, length))
    # The same transform then serves for g, for g + 1 and for 1 - g.
    sign = -1 if next((term for term in terms if any(term)), (0, 0)) < (0, 0) else 1
    h = (stop - start) / (2 * cells)
    models, radius = cell_models(((mpz(0), mpz(0)), *((sign * a, sign * b) for a, b in terms)), start, h, cells, order)
    return [
        Node(start + (2 * j + 1) * h, h, [constant + sign * model[0], *(sign * c for c in model[1:])], radius)
        for j, model in enumerate(models)
    ]


def covers(start: mpq, stop: mpq, low: mpq, high: mpq, bits: int) -> bool:
    """Whether cos θ takes every value from low to high as θ runs from start to stop."""
    reaches_high = start <= 0 <= stop or rotation(start, bits)[0] - 1 >= high * (mpz(1) << bits)
    reaches_low = (start <= PI_BELOW and stop >= PI_ABOVE) or rotation(stop, bits)[0] + 1 <= low * (mpz(1) << bits)
    return -1 <= low <= high <= 1 and reaches_high and reaches_low


class Layout(NamedTuple):
    start: mpq
    stop: mpq
    cells: int
    order: int
    bits: int


def read_layout(evidence: Field) -> Layout:
    start, stop = evidence["angles"].interval().finite("grid")
    layout = Layout(
        start, stop, evidence["cells"].count(2**23), evidence["order"].count(MAX_ORDER), evidence["bits"].count(2**14)
    )
    evidence.require(start < stop and min(layout[2:]) > 0, "the layout is empty")
    evidence.require(isinstance(evidence["tree"].value, str) and len(evidence["tree"].value) >= layout.cells, "no tree")
    return layout


def check_tree(nodes: list[Node], bounds: Interval, bits: int, tree: str, subtract: Subtract | None = None) -> None:
    """Each letter is about the next node: "s" splits it, "." accepts it, "m" and "b" subtract the target."""
    limits = [(side, side * bound * (mpz(1) << bits)) for side, bound in zip((-1, 1), bounds) if bound is not None]
    waiting = [node._replace(pending=subtract is not None) for node in reversed(nodes)]
    for letter in tree:
        require(waiting, "grid", "the tree is too long")
        node = waiting.pop()
        if letter == "s":
            require(node.width.denominator.bit_length() < 2**16, "limits", "the tree is too deep")
            waiting += reversed(node.halves())
        elif letter in "mb" and subtract and node.pending:
            waiting.append(subtract(node, letter))
        else:
            require(letter == "." and not node.pending, "grid", "the tree has a letter out of place")
            require(all(sum(node.peak(side)) < limit for side, limit in limits), "grid", "a cell may pass a bound")
    require(not waiting, "grid", "the tree leaves a cell out")


def check_cells(
    p: Polynomial, interval: Interval, bounds: Interval, evidence: Field, target: Callable[..., Subtract] | None = None
) -> None:
    """p, less the target if there is one, is strictly within the bounds. Here x runs over `span` as cos θ does."""
    evidence.only("rule", "span", "angles", "cells", "order", "bits", "tree")
    (a, b), layout = evidence["span"].interval().finite("grid"), read_layout(evidence)
    require(a < b, "grid", "the span is a single point")
    low, high = ((2 * end - a - b) / (b - a) for end in interval.finite("grid"))
    require(covers(layout.start, layout.stop, low, high, 2 * layout.bits + 64), "grid", "the angles leave a gap")
    nodes = first_nodes(p.in_span(a, b), None, *layout)
    check_tree(nodes, bounds, layout.bits, evidence["tree"].value, target and target(a, b, layout))
