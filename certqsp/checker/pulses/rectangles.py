"""A table's profile under both errors at once: a bound on a rectangle, and the value at a point."""

from collections.abc import Sequence
from itertools import pairwise
from math import comb
from operator import add

from gmpy2 import mpq

from certqsp.checker.core.budget import GCD, OVERHEAD, InvalidProofError, afford, spend
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import Shifted, bit_size
from certqsp.checker.kernel.theorem import rule
from certqsp.checker.language.conditions import bounded_sides
from certqsp.checker.language.domains import Errors, Rectangle
from certqsp.checker.language.judgements import Bound, Near
from certqsp.checker.language.terms import Profile, Term
from certqsp.checker.parts import use
from certqsp.checker.pulses.profiles import MAX_PROFILE_BITS
from certqsp.checker.pulses.tables import BOTH

MAX_DEGREE = 256  # in each error

Cell = Sequence[Sequence[int]]
"""Bernstein coefficients, rounded down to whole units. The first index is that of the amplitude error."""


def _with_both_errors(term: Term) -> Profile:
    use("enclosures")
    if not isinstance(term, Profile) or term.variation != BOTH or term.radii:
        raise InvalidProofError("kernel: expected one table, with both errors")
    return term


@rule
def value_of_profile(p: Term, x: Errors, bits: int) -> Near:
    from certqsp.checker.enclosures.pulses import value_at

    low, high = value_at(_with_both_errors(p), x, bits)
    point = Rectangle(Interval(x.amplitude, x.amplitude), Interval(x.detuning, x.detuning))
    return Near(p, (low + high) / 2, (high - low) / 2, point)


@rule
def on_rectangle(goal: Bound, bits: int, degrees: Field, trees: Field) -> Bound:
    """On each cell of a subdivision, the profile's interpolant is a weighted mean of its Bernstein coefficients."""
    from certqsp.checker.enclosures.pulses import double_interpolant

    if not isinstance(goal.on, Rectangle) or goal.strict or not 0 <= bits <= MAX_PROFILE_BITS:
        raise InvalidProofError("kernel: expected a closed bound on a rectangle")
    m, n = (degree.count(MAX_DEGREE, least=1) for degree in degrees.entries(2))
    series, radius = double_interpolant(_with_both_errors(goal.term), goal.on, m, n, bits)
    coefficients = in_bernstein(series)
    sides = bounded_sides(goal.bounds)
    trees.only(*sides)
    for key, (bound, sign) in sides.items():
        _confirm(whole_cell(coefficients, sign, bits), (sign * bound + radius) * 2**bits, trees[key])
    return goal


def in_bernstein(series: Sequence[Sequence[mpq]]) -> list[list[mpq]]:
    """Exactly, from Chebyshev coefficients, in each variable in turn."""
    columns = [_in_bernstein(column) for column in zip(*series)]
    return [_in_bernstein(row) for row in zip(*columns)]


def _in_bernstein(series: Sequence[mpq]) -> list[mpq]:
    """For p on [0, 1], the coefficient of s^(n - k) in (1 + s)^n p(1/(1 + s)) is C(n, k) times the k-th."""
    n = len(series) - 1
    scaled = Shifted.of(series).to_powers().reverse(n).compose(1, 1)
    scaled.spend_on(4 * GCD)
    return [scaled[n - k] / comb(n, k) for k in range(n + 1)]


def whole_cell(coefficients: Sequence[Sequence[mpq]], sign: int, bits: int) -> Cell:
    """For the sign times the interpolant, in units of 2^-bits."""
    unit = sign * 2**bits
    return [[int(c * unit // 1) for c in row] for row in coefficients]


def halves(cell: Cell, way: str) -> tuple[Cell, Cell]:
    """The lower and the upper half in the amplitude error (way "a") or the detuning ("d"), by de Casteljau's means."""
    if way == "d":
        lower, upper = halves(list(zip(*cell)), "a")
        return list(zip(*lower)), list(zip(*upper))
    first, last = [], []
    sums = cell
    for k in range(len(cell)):
        first.append([c >> k for c in sums[0]])
        last.append([c >> k for c in sums[-1]])
        sums = [list(map(add, row, following)) for row, following in pairwise(sums)]
    return first, last[::-1]


def _confirm(whole: Cell, level: mpq, tree: Field) -> None:
    """The tree has a letter for each cell, before those for its halves: the way to halve it, or "." for a leaf."""
    tree.require(isinstance(tree.value, str) and set(tree.value) <= set("ad."), "expected the letters a, d and .")
    m, n = len(whole), len(whole[0])
    width = max(abs(c) for row in whole for c in row).bit_length() + m + n
    waiting = [whole]
    for letter in tree.value:
        tree.require(waiting, "it has letters beyond its last cell")
        cell = waiting.pop()
        if letter == ".":
            spend(m * n, width, 0)
            spend(1, width, bit_size(level))
            require(min(map(min, cell)) >= level, "rectangle", "the bound is not shown on some cell")
        else:
            afford((len(waiting) + 4) * m * n * (width + OVERHEAD))
            spend(m * n * ((m if letter == "a" else n) // 2 + 2), width, 0)
            waiting += halves(cell, letter)[::-1]
    tree.require(not waiting, "it leaves a cell out")
