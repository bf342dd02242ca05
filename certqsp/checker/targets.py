"""The functions that a polynomial's distance is measured to."""

from bisect import bisect_right
from itertools import pairwise

from gmpy2 import mpq

from certqsp.checker.fields import Field, Interval, require
from certqsp.checker.polynomial import Polynomial, Powers, X
from certqsp.checker.subject import read_polynomial
from certqsp.checker.words import formula, number


class Target:
    """A real function f."""

    name: str

    def at(self, x: mpq) -> Interval:
        """Finite bounds on f(x)."""
        raise NotImplementedError

    def on(self, piece: Interval, evidence: Field) -> tuple[Polynomial, Polynomial]:
        """N and D with f = N/D and D > 0 on the piece. The evidence is a list."""
        raise NotImplementedError


class Series(Target):
    def __init__(self, field: Field) -> None:
        self.polynomial = read_polynomial(field)
        self.name = formula(self.polynomial, "target")

    def at(self, x: mpq) -> Interval:
        value = self.polynomial(x)
        return Interval(value, value)

    def on(self, piece: Interval, evidence: Field) -> tuple[Polynomial, Polynomial]:
        evidence.array(0)
        return self.polynomial, Powers.of([1])


class Table(Target):
    """The straight lines between given points."""

    def __init__(self, field: Field) -> None:
        rows = [[entry.rational() for entry in row.entries(2)] for row in field.only("points")["points"].entries()]
        self.xs, self.ys = [x for x, _ in rows], [y for _, y in rows]
        field.require(
            len(rows) > 1 and all(a < b for a, b in pairwise(self.xs)), "x must increase over 2 points or more"
        )
        shown = ", ".join(f"({number(x)}, {number(y)})" for x, y in rows[:6])
        self.name = f"the broken line through {shown if len(rows) <= 6 else f'the {len(rows)} points of the claim'}"

    def _line(self, piece: Interval) -> Powers:
        low, high = piece.finite("table")
        require(self.xs[0] <= low, "table", "the piece is outside the table")
        k = min(bisect_right(self.xs, low), len(self.xs) - 1)
        require(high <= self.xs[k], "table", "the piece passes a point of the table")
        slope = (self.ys[k] - self.ys[k - 1]) / (self.xs[k] - self.xs[k - 1])
        return (X - self.xs[k]) * slope + self.ys[k]

    def at(self, x: mpq) -> Interval:
        value = self._line(Interval(x, x))(x)
        return Interval(value, value)

    def on(self, piece: Interval, evidence: Field) -> tuple[Polynomial, Polynomial]:
        evidence.array(0)
        return self._line(piece), Powers.of([1])


def read_target(field: Field, rests_on: list[str]) -> Target:
    return Table(field) if "points" in field else Series(field)
