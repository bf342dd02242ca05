"""A table of points, to subtract from the nodes of a grid: on each it is a line, give or take its farthest point."""

from bisect import bisect_left, bisect_right
from itertools import zip_longest
from math import ceil

from gmpy2 import mpq, mpz

from certqsp.checker.approximation.targets import target_at
from certqsp.checker.core.budget import GCD, afford, spend
from certqsp.checker.core.fields import require
from certqsp.checker.core.polynomial import COPIES, bit_size
from certqsp.checker.language.terms import BrokenLine
from certqsp.checker.series.chirp_z import rotation
from certqsp.checker.series.taylor_cells import Layout, Node, Subtract

GUARD_BITS = 64  # a heuristic: the error of a cosine is accounted for at any precision


def subtracting_table(table: BrokenLine, a: mpq, b: mpq, layout: Layout) -> Subtract:
    """For a grid whose x runs from b to a as cos θ runs from 1 to -1. Nothing is shown for an x beyond the table."""
    middle, half = (a + b) / 2, (b - a) / 2
    fine = layout.bits + GUARD_BITS
    unit = mpq(1, mpz(1) << fine)
    scale = mpz(1) << layout.bits

    def subtract(node: Node, letter: str) -> Node:
        require(letter == "m", "grid", "a table has no letter b")
        afford(COPIES * layout.order**2 * bit_size(node.width))
        spend(4 * GCD * layout.order, fine + bit_size(a) + bit_size(b) + layout.order * bit_size(node.width))
        cos, sin = (part * unit for part in rotation(node.centre, fine))
        reach = unit + (abs(sin) + unit) * node.width + node.width**2 / 2  # of cos θ from `cos`, on the node
        intercept, slope, deviation = _chord(table, middle + half * (cos - reach), middle + half * (cos + reach))
        derivatives = (cos, -sin, -cos, sin)
        terms = []
        factor = slope * half
        for m in range(layout.order):
            terms.append(factor * derivatives[m % 4])
            deviation += abs(factor) * unit
            factor *= node.width / (m + 1)
            if abs(factor) * scale < 1:  # it bounds the remainder
                break
        terms[0] += intercept + slope * middle
        radius = node.radius + ceil((deviation + abs(factor)) * scale) + len(terms)
        floors = (mpz(term * scale // 1) for term in terms)
        coefficients = [c - w for c, w in zip_longest(node.coefficients, floors, fillvalue=mpz(0))]
        return Node(node.centre, node.width, coefficients, radius)

    return subtract


def _chord(table: BrokenLine, low: mpq, high: mpq) -> tuple[mpq, mpq, mpq]:
    """A line with the slope of the chord over the table's share of a stretch: intercept, slope and greatest miss."""
    low, high = (min(max(end, table.xs[0]), table.xs[-1]) for end in (low, high))
    first, last = (target_at(table, end)[0] for end in (low, high))
    slope = (last - first) / (high - low) if low < high else mpq(0)
    inside = range(bisect_right(table.xs, low), bisect_left(table.xs, high))
    spend(GCD * (len(inside) + 4), bit_size(slope) + bit_size(first))
    intercepts = [first - slope * low, *(table.ys[k] - slope * table.xs[k] for k in inside)]
    least, most = min(intercepts), max(intercepts)
    return (least + most) / 2, slope, (most - least) / 2
