"""Claims that no member of a class comes within a given distance of a target."""

from gmpy2 import mpq, mpz
from gmpy2 import sign as sign_of

from certqsp.checker.approximation.alternation import PARITIES, Rivals, check_alternation, check_no_value
from certqsp.checker.approximation.targets import Formula, Target, read_target
from certqsp.checker.core.budget import GCD, InvalidProofError, afford, spend
from certqsp.checker.core.classes import BOUNDED, CLOSED_CLASSES, ProbabilityClass
from certqsp.checker.core.conditions import bounded_sides
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import COPIES, MAX_DEGREE, bit_size
from certqsp.checker.core.ranges import read_point
from certqsp.checker.core.subject import MAX_COEFFICIENTS
from certqsp.checker.formulas import read_tree
from certqsp.checker.statement import NoApproximation
from certqsp.checker.weighted_points import least_sum, read_weighted_points

MAX_PLACES = 2**20  # binary ones


def check_approximation(claim: Field, evidence: Field, holds: bool) -> NoApproximation:
    claim.require(not holds, "only a negation has this kind")
    if claim["class"].choice([*CLOSED_CLASSES, BOUNDED.name]) in CLOSED_CLASSES:
        return _check_probabilities(claim, evidence)
    return _check_bounded(claim, evidence)


def _check_bounded(claim: Field, evidence: Field) -> NoApproximation:
    claim.only("class", "parity", "max", "degree", "on", "target", "error")
    on = claim["on"].intervals()
    target = read_target(claim["target"])
    rivals = Rivals(claim["parity"].row(PARITIES), claim["max"].rational(), target, on, claim["error"].rational())
    claim.require(rivals.bound > 0, "the bound must be positive")
    degree = claim["degree"].count(MAX_COEFFICIENTS) if "degree" in claim else None
    if degree is not None:
        check_alternation(rivals, degree, evidence)
    elif evidence["rule"].choice(["point", "jump"]) == "point":
        check_no_value(rivals, evidence)
    else:
        require(_half_jump(target, on, evidence) > rivals.error, "approximation", "that error is not forced")
    return NoApproximation(BOUNDED, target.object, on, rivals.error, degree, claim["parity"].value, rivals.bound)


def _check_probabilities(claim: Field, evidence: Field) -> NoApproximation:
    """For a member within the error, a weighted sum of values would be at least `least`; but it nearly cancels."""
    claim.only("class", "degree", "on", "target", "error")
    of = claim["class"].row(CLOSED_CLASSES)
    on = claim["on"].intervals()
    error = claim["error"].rational()
    target = read_target(claim["target"])
    if "degree" not in claim:
        require(_unavoidable_error(of, target, on, evidence) > error, "approximation", "that error is not forced")
        return NoApproximation(of, target.object, on, error, degree=None)
    degree = claim["degree"].count(MAX_DEGREE)
    evidence.only("conditions", "errors", "bits")
    points, weights = read_weighted_points(evidence["conditions"].only("points", "weights"))
    least = least_sum(of.conditions.allowed, points, weights)
    for x, weight in zip(*read_weighted_points(evidence["errors"].only("points", "weights"))):
        require(any(interval.holds(x) for interval in on), "approximation", "a point is outside the intervals")
        least += min(weight * value for value in target.at(x)) - abs(weight) * error
        spend(GCD, bit_size(least))
        afford(COPIES * bit_size(least))
        points.append(x)
        weights.append(weight)
    greatest = greatest_sum(of, degree, points, weights, evidence["bits"].count(MAX_PLACES))
    require(greatest < least, "approximation", "the weights do not cancel well enough")
    return NoApproximation(of, target.object, on, error, degree)


def _unavoidable_error(of: ProbabilityClass, target: Target, on: list[Interval], evidence: Field) -> mpq:
    """A member cannot follow f out of the allowed values, and it is continuous where f jumps."""
    if evidence["rule"].value != "jump" or not isinstance(target, Formula):
        evidence.only("rule", "x")["rule"].choice(["point"])
        x = read_point(evidence["x"], on)
        sides = bounded_sides(of.conditions.allowed(x)).values()
        values = target.at(x)
        return max(min(sign * (bound - value) for value in values) for bound, sign in sides)
    return _half_jump(target, on, evidence)


def _half_jump(target: Target, on: list[Interval], evidence: Field) -> mpq:
    if not isinstance(target, Formula):
        raise InvalidProofError("jump: only a formula can jump")
    a, b = evidence.only("rule", "interval", "switch")["interval"].interval().finite("jump")
    require(any(i.holds(a) and i.holds(b) for i in on), "jump", "it is not inside one of the intervals")
    switch = Formula(read_tree(evidence["switch"]))
    signs = [{sign_of(bound) for bound in switch.at(end)} for end in (a, b)]
    require(len(signs[0]) == len(signs[1]) == 1 and signs[0] != signs[1], "jump", "the switch may not change sign")
    return target.enclosures().jump(target.tree, switch.tree, a, b, [min(s) for s in signs]) / 2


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
