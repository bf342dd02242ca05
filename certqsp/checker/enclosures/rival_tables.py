"""No table of given areas reaches an infidelity over a range of amplitude errors, whatever its phases.

n pulses of the half-angle t give A - i(BZ + CX + DY). F = A + iC and G = B + iD are sums of e^(i(2k - n)t), for k from
0 to n, with real coefficients f and g. Let X = ff' + gg', which is positive semidefinite. Since |F|^2 + |G|^2 = 1, its
trace is 1 and each other diagonal sums to 0. Since F = 1 and G = 0 at t = 0, its rows sum to f.

So a weighted sum of overlaps, or of transition probabilities, is <M, X> for a matrix M that the weights give. If T is
constant along its diagonals and T - M is positive definite, then that sum is at most <T, X>, which is T[0][0].
"""

from flint import arb, ctx
from gmpy2 import mpq

from certqsp.checker.core.budget import FUNCTION, OVERHEAD, afford, spend
from certqsp.checker.core.fields import Field, require
from certqsp.checker.core.polynomial import bit_size
from certqsp.checker.enclosures.balls import ball
from certqsp.checker.kernel.theorem import rule
from certqsp.checker.kernel.weighted_points import read_weighted_points
from certqsp.checker.language.facts import NoTable

MAX_BITS = 2**14
Matrix = list[list[arb]]


@rule
def no_table(fact: NoTable, evidence: Field) -> NoTable:
    """A shorter table is one of the two longest, with pairs of pulses that cancel.

    An overlap that is never 0 keeps its sign on the range, so a rotation has a case for each sign.
    """
    require(fact.infidelity < 1, "tables", "every table has an infidelity of at most 1")
    fixed = fact.starts_plain and fact.rotation is not None
    counts = [size - fixed for size in (fact.length, fact.length - 1) if size > 0]
    cases = [(count, sign) for count in counts for sign in ((1,) if fact.rotation is None else (1, -1))]
    with ctx.workprec(evidence.only("bits", "cases")["bits"].count(MAX_BITS, least=2)):
        for (count, sign), case in zip(cases, evidence["cases"].entries(len(cases))):
            _exclude(fact, count, sign, case)
    return fact


def _exclude(fact: NoTable, n: int, sign: int, evidence: Field) -> None:
    points, weights = read_weighted_points(evidence.without("diagonals"))
    diagonals = [ball(entry.rational()) for entry in evidence["diagonals"].entries(n + 1)]
    require(all(weight >= 0 for weight in weights), "tables", "a weight is negative")
    afford(2 * (n + 1) ** 2 * (ctx.prec + OVERHEAD))
    spend((n + 1) ** 3 // 4 + FUNCTION * (n + 1) * len(points), ctx.prec)
    spend(8 * len(points), max(map(bit_size, [fact.area, *(fact.rotation or ())])), ctx.prec)
    matrix, least = (
        _transitions(fact, n, points, weights) if fact.rotation is None else _overlaps(fact, n, sign, points, weights)
    )
    require(diagonals[0] < least, "tables", "the weighted sum is not too small")
    rest = [[diagonals[k - j] - matrix[k][j] for j in range(k + 1)] for k in range(n + 1)]
    require(_is_definite(rest), "tables", "the diagonals do not bound the weighted sum")


def _overlaps(fact: NoTable, n: int, sign: int, points: list[mpq], weights: list[mpq]) -> tuple[Matrix, arb]:
    """M, and the least that the sum could be. With the gate's axis as x, and the angle 2a still to be turned after any
    plain pulse, the overlap is A cos(a) + C sin(a)."""
    assert fact.rotation is not None
    require(all(map(fact.amplitude.holds, points)), "tables", "a point is outside the range")
    area, angle = ball(fact.area / 360), ball(fact.rotation.angle / 360)
    sums = [arb(0)] * (n + 1)
    for x, weight in zip(map(ball, points), map(ball, weights)):
        t, a = area * (1 + x), -angle * x if fact.starts_plain else angle
        sums = [total + sign * weight * ((2 * k - n) * t - a).cos_pi() for k, total in enumerate(sums)]
    return [[(u + v) / 2 for u in sums] for v in sums], sum(map(ball, weights)) * ball(1 - fact.infidelity).sqrt()


def _transitions(fact: NoTable, n: int, points: list[mpq], weights: list[mpq]) -> tuple[Matrix, arb]:
    """The same for C^2 + D^2, which is <bb', X> with b[k] = sin((2k - n)t). Where it is to be small, it is negated."""
    area, infidelity = ball(fact.area / 180), ball(fact.infidelity)
    sums = [arb(0)] * (n + 1)
    least = arb(0)
    for x, weight in zip(points, map(ball, weights)):
        flips = fact.amplitude.holds(x)
        is_quiet = fact.suppress is not None and -1 <= x <= fact.suppress - 1
        require(flips or is_quiet, "tables", "a point is outside the ranges")
        least += weight * (1 - infidelity if flips else -infidelity)
        turn, signed = area * (1 + ball(x)), weight if flips else -weight
        sums = [total + signed * (k * turn).cos_pi() for k, total in enumerate(sums)]
    return [[(sums[abs(k - j)] - sums[abs(k + j - n)]) / 2 for j in range(n + 1)] for k in range(n + 1)], least


def _is_definite(lower: Matrix) -> bool:
    """Gauss's elimination from the last row, on the lower triangle of a symmetric matrix."""
    while lower:
        *column, pivot = lower.pop()
        if not pivot > 0:
            return False
        shares = [entry / pivot for entry in column]
        lower = [[entry - share * other for entry, other in zip(row, column)] for row, share in zip(lower, shares)]
    return True
