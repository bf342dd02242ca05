"""A box of polynomials, and its part that takes pinned values at 0 and 1."""

from collections.abc import Sequence
from functools import cached_property

from flint import fmpq, fmpq_poly

from certqsp.algebra.bases import basis_values, to_polynomial
from certqsp.checker.records import Record

# In all four bases (e_k(0), e_k(1)) is a multiple of (1, 0), (0, 1), (1, 1) or (1, -1).
_DIRECTIONS = ((1, 0), (0, 1), (1, 1), (1, -1))
_MAX_SWEEPS = 8  # heuristic: the multipliers after any sweep prove a bound, so stopping early only weakens it


def dot(a: Sequence[fmpq | int], b: Sequence[fmpq | int]) -> fmpq:
    return fmpq(sum(u * v for u, v in zip(a, b)))


class Balls(Record):
    """The polynomials whose k-th coefficient is within radii[k] of centres[k]."""

    basis: str
    centres: list[fmpq]
    radii: list[fmpq]

    @property
    def degree(self) -> int:
        return len(self.centres) - 1

    @cached_property
    def centre(self) -> fmpq_poly:
        return to_polynomial(self.centres, self.basis)

    def values(self, x: fmpq) -> list[fmpq]:
        return basis_values(self.basis, self.degree, x)

    def spread(self, weights: Sequence[fmpq]) -> fmpq:
        """How far a weighted sum of the coefficients can be from that of the centres."""
        return dot(self.radii, [abs(w) for w in weights])

    def holds(self, coefficients: Sequence[fmpq]) -> bool:
        return all(abs(c - centre) <= r for c, centre, r in zip(coefficients, self.centres, self.radii))

    def width_on_unit_interval(self) -> fmpq:
        """A bound on how far a polynomial of the box is from the centre on [0, 1]."""
        return max(self.radii) if self.basis == "bernstein" else sum(self.radii, fmpq(0))


class PinnedBox:
    """The polynomials of a box that take the pinned values: at 0 and at 1, or none."""

    def __init__(self, box: Balls, pinned: Sequence[tuple[fmpq, fmpq]]) -> None:
        self.box = box
        self.pinned = pinned
        self.rows = [box.values(x) for x, _ in pinned]
        self.misses = [dot(row, box.centres) - value for row, (_, value) in zip(self.rows, pinned)]
        columns = list(zip(*self.rows))
        self.directions = [(d, [dot(d, column) for column in columns]) for d in _DIRECTIONS if pinned]

    def obstruction(self) -> list[fmpq] | None:
        """If the section is empty, weights at the pinned points whose sum is too small throughout the box."""
        for direction, row in self.directions:
            miss = dot(direction, self.misses)
            if abs(miss) > self.box.spread(row):
                return [fmpq(-d if miss > 0 else d) for d in direction]
        return None

    def example(self) -> list[fmpq]:
        """The coefficients of one polynomial; the widest balls take up what the centres miss."""
        coefficients = list(self.box.centres)
        radii = self.box.radii
        misses = [dot(direction, self.misses) for direction, _ in self.directions]
        room = [self.box.spread(row) for _, row in self.directions]
        for k in sorted(range(len(radii)), key=lambda k: radii[k]):
            low, high = -radii[k], radii[k]
            for j, (_, row) in enumerate(self.directions):
                room[j] -= radii[k] * abs(row[k])
                if row[k]:
                    a, b = sorted((side * room[j] - misses[j]) / row[k] for side in (-1, 1))
                    low, high = max(low, a), min(high, b)
            move = max(low, min(high, fmpq(0)))
            coefficients[k] += move
            misses = [miss + move * row[k] for miss, (_, row) in zip(misses, self.directions)]
        return coefficients

    def least(self, weights: Sequence[fmpq]) -> tuple[fmpq, list[fmpq]]:
        """The least weighted sum of the coefficients' offsets from the centres, for a section that is not empty.

        Also gives the multipliers m that prove it: the sum is unchanged by subtracting m (p(x) - value) for each
        pinned point, and what is left takes that least value over the whole box.
        """
        multipliers = [fmpq(0)] * len(self.pinned)
        rest = list(weights)
        best = -self.box.spread(rest)
        for _ in range(_MAX_SWEEPS):
            before = best
            for direction, row in self.directions:
                step = self._best_step(rest, row, dot(direction, self.misses))
                multipliers = [m + step * d for m, d in zip(multipliers, direction)]
                rest = [w - step * e for w, e in zip(rest, row)]
            best = -self.box.spread(rest) - dot(multipliers, self.misses)
            if best == before:
                break
        return best, multipliers

    def _best_step(self, weights: list[fmpq], row: list[fmpq], miss: fmpq) -> fmpq:
        """The s that minimises s miss + sum of r |w - s e|: a weighted median."""
        kinks = sorted((w / e, r * abs(e)) for w, e, r in zip(weights, row, self.box.radii) if e and r)
        slope = miss - sum(size for _, size in kinks)
        for place, size in kinks:
            slope += 2 * size
            if slope >= 0:
                return place
        return fmpq(0)
