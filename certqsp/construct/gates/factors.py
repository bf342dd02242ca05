"""From the matrix X of `convex` to phases: complete it to a unitary, and take off one pulse at a time."""

from itertools import accumulate

import numpy as np
from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly

from certqsp.algebra.bases import X
from certqsp.algebra.rationals import magnitude, midpoint, nearest_integer, power_of_two
from certqsp.construct.gates.convex import Case
from certqsp.construct.phase_finding.layer_stripping import peel, wx_phases
from certqsp.errors import UndecidedError
from certqsp.numerics.semidefinite import Balls, as_array, as_matrix

MAX_NEWTON_STEPS = 200


def free_phases(case: Case, bits: int) -> list[fmpq]:
    """In degrees, for the pulses after the plain one."""
    if case.count == 0:
        return []
    with ctx.workprec(bits):
        x = as_array(case.program.x.value)
        rotation = case.problem.rotation
        turns = _for_inversion(x, bits) if rotation is None else _for_rotation(x, bits)
        phases = [midpoint(360 * total / arb.pi()) for total in accumulate(turns[:-1])]
    return [phase + (-phases[0] if rotation is None else rotation.axis) for phase in phases]


def _for_inversion(x: Balls, bits: int) -> list[arb]:
    """The transition probability is a member of P or Q, in s = sin(t)^2."""
    n = len(x) - 1
    p = fmpq_poly([fmpq(1, 2)])
    for k in range(-n, n + 1):
        coefficient = nearest_integer(np.fliplr(x).diagonal(k).sum(), bits // 2) * power_of_two(-(bits // 2) - 1)
        p -= coefficient * fmpq_poly(fmpz_poly.chebyshev_t(abs(k)))(1 - 2 * X)
    p -= p(0) * (1 - X) + (p(1) - n % 2) * X
    for turns in wx_phases(p, "P" if n % 2 else "Q", bits // 4):
        return turns
    raise UndecidedError("the phases of the best inversion were not found")


def _for_rotation(x: Balls, bits: int) -> list[arb]:
    """G is a spectral factor of 1 - |F|^2, whose double root at t = 0 is taken out first."""
    f = x.sum(axis=1) / x.sum()
    rest = -np.convolve(f, f[::-1])
    rest[len(f) - 1] += 1
    quotient = -rest.cumsum().cumsum()[len(f) - 2 : -2]
    g = np.convolve(_spectral_factor(quotient, bits), np.array([1, -1], dtype=object))
    turns, done = peel([nearest_integer(c, bits) for c in f], [nearest_integer(c, bits) for c in g], bits, bits // 8)
    if done < len(f) - 1:
        raise UndecidedError("the phases of the best gate were not found")
    return turns


def _spectral_factor(correlations: Balls, bits: int) -> Balls:
    """The g with these sums of g[j] g[j + k], by Wilson's method. Doubles would not do: the sum nearly has roots."""
    size = len(correlations)
    lag, place = np.indices((size, size))
    g = np.array([correlations[0].sqrt().mid()] + [arb(0)] * (size - 1))
    for _ in range(MAX_NEWTON_STEPS):
        padded = np.append(g, [arb(0)] * size)
        missing = correlations - np.convolve(g, g[::-1])[size - 1 :]
        if max(map(magnitude, missing)) < -bits * 7 // 8:
            break
        slopes = as_matrix(padded[place + lag] + padded[place - lag])
        g = as_array(as_matrix(g) + slopes.solve(as_matrix(missing), algorithm="approx")).ravel()
    return g
