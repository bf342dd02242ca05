"""An infidelity that no inversion beats, in closed form: at once, where the semidefinite program takes minutes.

After n pulses of the half-angle t, the real part A of U00 is a polynomial in cos t of the degree and parity of n, and
it is 1 at t = 0. With Lagrange's weights l for points of the range, 1 = Σ l A. So A^2, and with it the infidelity, is
at least 1/(Σ |l|)^2 at one of them. For half turns and Chebyshev's points, that is the least infidelity itself.
"""

import math

import numpy as np
from flint import arb, ctx, fmpq

from certqsp.algebra.rationals import from_float, magnitude, nearest_integer, round_to
from certqsp.construct.gates.problem import GateProblem
from certqsp.model.claims import Json

# Heuristics: the checker confirms the evidence.
CANDIDATES = 2**14  # points of the range, among which the nearest to Chebyshev's are taken
GUARD_BITS = 96
POINT_UNIT = fmpq(1, 10**9)  # of the width of the range
LEAST_ROOM = fmpq(101, 100)  # of the bound over the infidelity that it refutes


def evidence_by_extrapolation(problem: GateProblem, length: int, infidelity: fmpq) -> Json | None:
    """That no table of that length reaches the infidelity, if this bound shows it."""
    if problem.gate is not None:
        return None
    bits = GUARD_BITS - 2 * magnitude(infidelity)
    with ctx.workprec(bits):
        cases = [_case(problem, count, infidelity) for count in problem.counts(length)]
    return None if None in cases else {"bits": bits + 2 * length, "cases": cases}


def _points(problem: GateProblem, n: int) -> list[fmpq]:
    """Errors at which |cos t| is about that at the peaks of Chebyshev's polynomial for its range."""
    low, high = problem.amplitude
    shares = (1 - np.cos(np.linspace(0, np.pi, CANDIDATES))) / 2
    squares = np.cos(np.radians(float(problem.area) * (1 + float(low) + float(high - low) * shares) / 2)) ** 2
    peaks = np.cos(np.pi * np.arange(n // 2 + 1) / n) ** 2
    nearest = (np.abs(squares - squares.min() - np.ptp(squares) * peak).argmin() for peak in peaks)
    return [low + (high - low) * round_to(from_float(shares[j]), POINT_UNIT) for j in nearest]


def _case(problem: GateProblem, n: int, infidelity: fmpq) -> Json | None:
    """With w = |l| and a = cos((2k - n)t), the format's T - M is Σ w aa' - 11'/Σ w, which is semidefinite by Cauchy's
    inequality, plus what is to spare on the diagonal.
    """
    points = _points(problem, n)
    halves = [problem.area * (1 + x) / 360 for x in points]  # in units of π
    cosines = [arb(t).cos_pi() for t in halves]
    weights = [
        abs(math.prod(((1 - d * d) / (c * c - d * d) for d in cosines if d is not c), start=c ** -(n % 2)))
        for c in cosines
    ]
    total = sum(weights, arb(0))
    if not total * total * infidelity * LEAST_ROOM < 1:
        return None
    spare = (1 / total - infidelity * total) / 2
    diagonals = [sum((w * arb(2 * k * t).cos_pi() for w, t in zip(weights, halves)), -1 / total) for k in range(n + 1)]
    diagonals[0] += spare
    places = (8 * (n + 1) ** 2).bit_length() - magnitude(spare)
    return {
        "points": list(map(str, points)),
        "weights": [str(nearest_integer(weight, places)) for weight in weights],
        "diagonals": [str(nearest_integer(y, places)) for y in diagonals],
    }
