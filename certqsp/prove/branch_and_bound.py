"""Branch and bound over the checker's cells: finds how high and low a series goes, and the tree that proves it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpq_poly
from gmpy2 import mpq, mpz

from certqsp.algebra.bases import chebyshev_series
from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import ends, magnitude, midpoint, power_of_two
from certqsp.checker import InvalidProofError
from certqsp.checker.core.polynomial import Chebyshev, Polynomial
from certqsp.checker.language.domains import PI_ABOVE
from certqsp.checker.series.taylor_cells import Layout, Node, Subtract, first_nodes
from certqsp.errors import UndecidedError
from certqsp.model.claims import Json
from certqsp.model.conversions import as_flint, as_powers, from_checker, to_checker
from certqsp.model.evidence import Counterexample, texts
from certqsp.processes import progress

ZERO = fmpq(0)
# Heuristics: the checker replays the tree.
MAX_NODES = 3_000_000
SUBTRACTION_COST = 20  # in nodes
LAYOUT_GUARD_BITS = 14
LEAST_BITS = 16
SLACK = 1024  # units; the checker rounds g - c and c - g a little differently from g
ACCURACIES = (32, 80, 200, 500)  # in bits, beside the size of the series
CELL_WIDTH = 3  # in radians of the fastest term
FEWEST_CELLS = 2
FEWEST_CELLS_WITH_TARGET = 8  # a target has features of its own, whatever the degree
LEAST_ORDER = 4
LEAST_ORDER_WITH_TARGET = 6  # and one more for every few bits that are wanted:
BITS_PER_ORDER = 4
REMAINDER_BITS = 5  # by which Taylor's remainder is below the tolerance
LEAST_REACH = 1e-300  # keeps a logarithm finite
JUMP_BITS = 32  # a cell is split about a jump until its width is this far below the square of a unit
SHARPNESS = 8  # a cell whose spread is this many times below the tolerance gains nothing from a split
ANGLE_GUARD_BITS = 16
POINT_GUARD_BITS = 64


class Peak(NamedTuple):
    """side times the function is at least `taken` at the angle; and below `bound`, if the survey has a tree."""

    taken: fmpq
    bound: fmpq
    angle: fmpq


def size_of(*parts: Polynomial) -> fmpq:
    return sum((from_checker(part.norm()) for part in parts), ZERO)


class Survey:
    """A series in the angle from start to stop, to within a tolerance, perhaps less a target."""

    def __init__(
        self,
        real: Polynomial,
        imaginary: Polynomial | None,
        start: fmpq,
        stop: fmpq,
        tolerance: fmpq,
        target_size: fmpq = ZERO,
    ) -> None:
        parts = [real, imaginary] if imaginary else [real]
        n = max(1, *(part.degree for part in parts))
        cells = max(
            int((n * (stop - start) / CELL_WIDTH).ceil()), FEWEST_CELLS_WITH_TARGET if target_size else FEWEST_CELLS
        )
        reach = float(n * (stop - start) / (2 * cells))
        order = LEAST_ORDER
        wanted = magnitude(size_of(*parts) + target_size + tolerance) - magnitude(tolerance) + REMAINDER_BITS
        while math.lgamma(order + 1) - order * math.log(max(reach, LEAST_REACH)) < wanted * math.log(2):
            order += 1
        if target_size:
            order = max(order, LEAST_ORDER_WITH_TARGET + wanted // BITS_PER_ORDER)
        bits = max(LEAST_BITS, (order * n).bit_length() + LAYOUT_GUARD_BITS - magnitude(tolerance))
        self.layout = Layout(to_checker(start), to_checker(stop), cells, order, bits)
        self.tolerance = int((tolerance * 2**bits).floor())
        progress(f"expanding a series of degree {n} on {cells} cells")
        self.nodes = first_nodes(real, imaginary, *self.layout)
        self.subtract: Subtract | None = None
        self.known = fmpq(0)
        """A size that the function is known to reach: where it is plainly smaller, a rough bound will do."""
        self.tree = ""
        self.budget = MAX_NODES

    def explore(
        self, limits: dict[int, fmpq | None], *, shared: bool = False, thorough: bool = True
    ) -> dict[int, Peak]:
        """Split until each side is below its limit, or is known to within the tolerance.

        The keys are the sides, 1 and -1. If `shared`, only the greater of the two peaks is wanted. The search ends
        early, with no tree, at a value above a limit; or, unless thorough, at one too near to tell.
        """
        progress(f"bounding it on {self.layout.cells} cells")
        unit = power_of_two(-self.layout.bits)
        scaled = {side: None if limit is None else int((limit / unit).floor()) for side, limit in limits.items()}
        search = _Descent(scaled, self.tolerance, int((self.known / unit).floor()) if shared else None, thorough)
        items = [item for node in self.nodes for item in self._subtracted(node, search.known or 0)]
        for item in items:
            if isinstance(item, Node):
                search.note(item)
        try:
            self.tree = "".join(search.settle(item) if isinstance(item, Node) else item for item in items)
        except _Stop:
            self.tree = ""
        return {
            side: Peak(int(taken) * unit, int(search.bounds.get(side, 0) + SLACK) * unit, _vertex(node, side))
            for side, (taken, node) in search.taken.items()
        }

    def _subtracted(self, first: Node, known: int) -> Iterator[str | Node]:
        """Split a cell until the target can be subtracted accurately enough; at a jump, to the least width."""
        waiting = [first]
        while waiting and self.subtract:
            node = waiting.pop()
            self.budget = self.budget - SUBTRACTION_COST
            if self.budget < 0:
                raise UndecidedError(
                    "the limit on cells was reached before the target was enclosed accurately enough;"
                    " fast oscillation, many kinks and many digits each take more of them"
                )
            smallest = node.width * 2 ** (2 * self.layout.bits + JUMP_BITS) < 1
            for letter in "mb":
                rest = self._less_target(self.subtract, node, letter)
                if rest is None:
                    continue
                accurate = 4 * (rest.radius - node.radius) <= self.tolerance or (smallest and letter == "b")
                if accurate or all(sum(rest.peak(side)) <= known for side in (-1, 1)):
                    yield from (letter, rest)
                    break
            else:
                if smallest:
                    raise UndecidedError("the target comes too near to being undefined to enclose")
                yield "s"
                waiting += reversed(node.halves())
        yield from waiting

    @staticmethod
    def _less_target(subtract: Subtract, node: Node, letter: str) -> Node | None:
        try:
            return subtract(node, letter)
        except InvalidProofError:
            return None

    def evidence(self) -> Json:
        start, stop, cells, order, bits = self.layout
        return {
            "rule": "grid",
            "angles": texts([start, stop]),
            "cells": cells,
            "order": order,
            "bits": bits,
            "tree": self.tree,
        }


class _Stop(Exception):
    pass


class _Descent:
    """All values are integers, in the survey's units. With `known`, the two sides share one best value."""

    def __init__(self, limits: dict[int, int | None], tolerance: int, known: int | None, thorough: bool) -> None:
        self.limits = limits
        self.tolerance = tolerance
        self.known = known
        self.thorough = thorough
        self.taken: dict[int, tuple[mpz, Node]] = {}
        self.bounds: dict[int, mpz] = {}
        self.budget = MAX_NODES

    def note(self, node: Node) -> dict[int, tuple[mpz, mpz]]:
        peaks = {side: node.peak(side) for side in self.limits}
        for side, (height, spread) in peaks.items():
            if side not in self.taken or height - spread > self.taken[side][0]:
                self.taken[side] = (height - spread, node)
        return peaks

    def settle(self, first: Node) -> str:
        """The tree for one node."""
        letters = []
        waiting = [(first, self.note(first))]
        while waiting:
            node, peaks = waiting.pop()
            if all(self._is_enough(side, node, *peak) for side, peak in peaks.items()):
                letters.append(".")
                for side, (height, spread) in peaks.items():
                    bound = height + spread
                    self.bounds[side] = max(self.bounds.get(side, bound), bound)
                continue
            self.budget -= 2
            if self.budget < 0:
                raise UndecidedError("the limit on cells was reached where the polynomial comes near its bound")
            letters.append("s")
            waiting += [(half, self.note(half)) for half in reversed(node.halves())]
        return "".join(letters)

    def _is_enough(self, side: int, node: Node, height: mpz, spread: mpz) -> bool:
        limit = self.limits[side]
        sharp = SHARPNESS * (spread - node.radius) <= self.tolerance
        if limit is None:
            best = self.taken[side][0]
            if self.known is not None:
                best = max(mpz(self.known), *(taken for taken, _ in self.taken.values()))
            return height + spread <= best + self.tolerance or sharp
        if height + spread + SLACK < limit:
            return True
        if self.taken[side][0] > limit or (sharp and not self.thorough):
            raise _Stop
        return sharp


def _vertex(node: Node, side: int) -> fmpq:
    """The angle at which side times the node's quadratic part is greatest."""
    _, slope, bend = (side * c for c in [*node.coefficients[:3], mpz(0), mpz(0)][:3])
    if abs(slope) < -2 * bend:
        t = mpq(slope, -2 * bend)
    elif slope != 0:
        t = mpq(1 if slope > 0 else -1)
    else:
        t = mpq(1 if bend > 0 else 0)
    return from_checker(node.centre + node.width * t)


class IntervalSurvey(Survey):
    """A polynomial on a bounded interval, as a Chebyshev series on a span that holds the interval."""

    def __init__(
        self, series: Chebyshev, span: Stretch, interval: Stretch, tolerance: fmpq, target_size: fmpq = ZERO
    ) -> None:
        self.span = span
        self.interval = interval
        frame = span.frame()
        low, high = ((end - frame[0]) / frame[1] for end in interval.finite_ends)
        bits = 2 * series.degree.bit_length() + magnitude(size_of(series) + tolerance) - magnitude(tolerance)
        bits = max(bits, -magnitude(high - low)) + ANGLE_GUARD_BITS
        super().__init__(series, None, _angle(high, bits, -1), _angle(low, bits, 1), tolerance, target_size)

    def point(self, angle: fmpq) -> fmpq:
        """The point of the interval nearest to where this angle leads."""
        with ctx.workprec(2 * self.layout.bits + POINT_GUARD_BITS):
            x = self.span.frame()(midpoint(arb(angle).cos()))
        return sorted([x, *self.interval.finite_ends])[1]

    def evidence(self) -> Json:
        return {"rule": "grid", "span": self.span.texts()} | super().evidence()


def _angle(y: fmpq, bits: int, outwards: int) -> fmpq:
    """An angle just outside the one whose cosine is y."""
    with ctx.workprec(3 * bits + y.height_bits()):
        angle = ((ends(arb(y).acos())[0] * 2**bits).round() + 2 * outwards) * power_of_two(-bits)
        if angle <= 0:
            return ZERO
        return from_checker(PI_ABOVE) if angle + power_of_two(-bits) > arb.pi() else angle


def in_best_span(p: Polynomial, interval: Stretch) -> tuple[Chebyshev, Stretch]:
    """p as a Chebyshev series on a span that holds the interval."""
    if isinstance(p, Chebyshev) and p.span[0] <= interval.finite_ends[0] and interval.finite_ends[1] <= p.span[1]:
        return p.in_span(*p.span), Stretch(*map(fmpq, p.span))
    return _in_span(as_flint(p), interval), interval


def _in_span(p: fmpq_poly, interval: Stretch) -> Chebyshev:
    series = as_powers(chebyshev_series(p(interval.frame())))
    return Chebyshev(series.numerators, series.denominator)


def positive_on_cells(f: fmpq_poly, interval: Stretch) -> Json | None:
    """Evidence that f > 0, or Counterexample; None if f comes too near 0 beside its size."""
    series = _in_span(f, interval)
    for accuracy in ACCURACIES[:3]:
        survey = IntervalSurvey(series, interval, interval, size_of(series) * power_of_two(-accuracy))
        peak = survey.explore({-1: fmpq(0)}, thorough=False)[-1]
        if peak.taken > 0 and f(x := survey.point(peak.angle)) <= 0:
            raise Counterexample(x)
        if survey.tree:
            return survey.evidence()
    return None
