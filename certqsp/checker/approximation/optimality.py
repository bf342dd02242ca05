"""No member of a class comes within a given distance of a target: by weighted points, one point, or a jump."""

from gmpy2 import mpq, mpz
from gmpy2 import sign as sign_of

from certqsp.checker.approximation.envelopes import degree_limit, envelopes, target_and_error
from certqsp.checker.approximation.targets import target_at
from certqsp.checker.core.budget import InvalidProofError, afford, spend
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import bit_size
from certqsp.checker.kernel.theorem import rule
from certqsp.checker.kernel.weighted_points import least_sum, read_weighted_points
from certqsp.checker.language.classes import ProbabilityClass
from certqsp.checker.language.domains import are_covering
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.judgements import NoMember
from certqsp.checker.language.terms import Expression, Family
from certqsp.checker.parts import use

MAX_PLACES = 2**20  # binary ones


def _probabilities(family: Family) -> ProbabilityClass:
    if not isinstance(family.of, ProbabilityClass):
        raise InvalidProofError("kernel: expected a class of probabilities")
    return family.of


@rule
def cancelling(goal: NoMember, conditions: Field, errors: Field, bits: int) -> NoMember:
    """For a member within the error, a weighted sum of values would be at least `least`; but it nearly cancels."""
    of = _probabilities(goal.family)
    points, weights = read_weighted_points(conditions)
    more_points, more_weights = read_weighted_points(errors)
    least = least_sum(of.conditions.allowed, points, weights)
    least += least_sum(lambda x: Interval(*envelopes(goal.family, goal.bounds, x)), more_points, more_weights)
    greatest = greatest_sum(of, degree_limit(goal.family), points + more_points, weights + more_weights, bits)
    require(greatest < least, "approximation", "the weights do not cancel well enough")
    return goal


@rule
def no_probability(goal: NoMember, x: mpq) -> NoMember:
    """A member cannot follow the target out of the values that its class allows."""
    least, most = envelopes(goal.family, goal.bounds, x)
    low, high = _probabilities(goal.family).conditions.allowed(x)
    is_forced = (low is not None and most < low) or (high is not None and least > high)
    require(is_forced, "approximation", "that error is not forced")
    return goal


@rule
def at_jump(goal: NoMember, switch: Tree, interval: Interval) -> NoMember:
    """A member is continuous where the target jumps."""
    around = [bound for bound in goal.bounds if are_covering([bound.on], [interval]) and bound.where_defined is None]
    require(around, "jump", "it is not inside one of the intervals")
    target, error = target_and_error(goal.family, around[0].term, around[0].bounds)
    if not isinstance(target, Expression):
        raise InvalidProofError("jump: only a formula can jump")
    a, b = interval.finite("jump")
    signs = [{sign_of(bound) for bound in target_at(Expression(switch), end)} for end in (a, b)]
    require(len(signs[0]) == len(signs[1]) == 1 and signs[0] != signs[1], "jump", "the switch may not change sign")
    use("enclosures")
    from certqsp.checker.enclosures.taylor_models import jump

    gap = jump(target.tree, switch, a, b, [min(s) for s in signs])
    require(gap > 2 * error, "approximation", "that error is not forced")
    return goal


def greatest_sum(of: ProbabilityClass, degree: int, points: list[mpq], weights: list[mpq], bits: int) -> mpq:
    """An upper bound on the sum of w p(x) over the members p = sum of c_k T_k(2x - 1).

    Each |c_k| is at most 1, since 0 <= p <= 1 on [0, 1]. The degree of a member has the parity of its class, and
    its leading coefficient is positive in P and negative in Q.
    """
    n = degree if degree % 2 == of.parity else degree - 1
    sums = [mpz(0)] * (n + 1)
    for x, weight in zip(points, weights):
        sums = [s + t for s, t in zip(sums, _chebyshev_values(2 * x - 1, weight, n, bits))]
    top = max(mpz(0), sums.pop() * of.leading_sign) if sums else mpz(0)
    return mpq(sum(map(abs, sums)) + top + 2 * len(points) * (n + 1), mpz(1) << bits)


def _chebyshev_values(y: mpq, weight: mpq, n: int, bits: int) -> list[mpz]:
    """2^bits weight T_k(y) for k = 0 to n, each within 2.

    An error made in the recurrence grows like U_k(y), which is at most (k + 1) max(1, 2|y|)^k, or k + 1 if |y| <= 1.
    """
    guard = 2 * (n + 2).bit_length() + (n * int(2 * abs(y) + 1).bit_length() if abs(y) > 1 else 0)
    afford(n * (bits + 2 * guard + bit_size(weight) + bit_size(y)))
    spend(6 * n, bits + 2 * guard + bit_size(weight), bit_size(y))
    scaled = weight * (mpz(1) << (bits + guard))
    u, v = 2 * y.numerator, y.denominator
    values = [mpz(scaled // 1), mpz(scaled * y // 1)]
    for _ in range(n - 1):
        values.append(u * values[-1] // v - values[-2])
    return [value >> guard for value in values[: n + 1]]
