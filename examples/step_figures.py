"""Redraw the two figures of Sarkar and Yoder from proved values, and fit their posited law.

    python examples/step_figures.py PICTURE [MOST_ZEROS]

Needs Matplotlib. For each l and last zero a_l, Algorithm 1 levels the peaks. The ripple height is the proved upper end
of the highest peak, and p(1/2 - gap) is exact.
"""

import math
import sys
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from certqsp import lemmas

GAP = Fraction(1, 20)
LAST_ZEROS = [Fraction(k, 100) for k in (10, 15, 20, 25, 30, 34, 38, 41, 44, 46, 48)]


class Point(NamedTuple):
    last: float
    height: float
    edge: float
    spread: float
    """The highest peak over the lowest."""


def measure(count: int, last: Fraction) -> Point:
    start = [last * Fraction(math.sin(k / count / 2) / math.sin(1 / 2)) ** 2 for k in range(1, count + 1)]
    result = lemmas.ripple_peaks(lemmas.level_peaks(start, kappa="1e-6"), digits=6)
    highest, lowest = max(p.upper for p in result.extra["peaks"]), min(p.lower for p in result.extra["peaks"])
    edge = sum(c * (Fraction(1, 2) - GAP) ** k for k, c in enumerate(result.coefficients))
    return Point(float(last), float(highest), float(edge), float(highest / lowest))


def draw(curves: dict[int, list[Point]], path: str) -> None:
    figure = Figure(figsize=(10, 4), layout="constrained")
    left, right = figure.subplots(1, 2)
    for count, points in curves.items():
        left.semilogy([p.last for p in points], [p.height for p in points], "o-", ms=3, label=str(count))
        inside = [p for p in points if p.last < 1 / 2 - GAP]
        right.plot([p.last for p in inside], [p.edge for p in inside], "o-", ms=3)
    left.axhline(1 / 2, color="grey", lw=0.8)
    left.set(xlabel=r"last zero $a_\ell$", ylabel=r"ripple height $\delta$")
    right.set(xlabel=r"last zero $a_\ell$", ylabel=r"$p(1/2-\epsilon)$ at $\epsilon=1/20$")
    figure.legend(title=r"$\ell$", loc="outside right center")
    figure.savefig(path, dpi=100)


def report(curves: dict[int, list[Point]]) -> None:
    """Fit 1/2 - a_l = c log(1/δ)/l where δ < 1/10, and beside it the law with the exact rate of decay."""
    rows = [
        (count, p.last, math.log(1 / p.height)) for count, points in curves.items() for p in points if p.height < 0.1
    ]
    count, last, decay = np.array(rows).T
    for name, left, right in (
        ("1/2 - a = c log(1/δ)/l", 1 / 2 - last, decay / count),
        ("artanh(1 - 2a) = c log(1/δ)/(4l + 1)", np.arctanh(1 - 2 * last), decay / (4 * count + 1)),
    ):
        slope = left @ right / (right @ right)
        misses = np.abs(slope * right / left - 1)
        print(f"{name}: c = {slope:.3f}, median miss {np.median(misses):.0%}, worst {misses.max():.0%}")
    print(f"peaks level to {max(p.spread for points in curves.values() for p in points) - 1:.1%}")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    most = int(sys.argv[2]) if len(sys.argv) == 3 else 10
    measured = {count: [measure(count, last) for last in LAST_ZEROS] for count in range(1, most + 1)}
    draw(measured, sys.argv[1])
    report(measured)
