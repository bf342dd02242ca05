"""The rules for |p - f| over a unit a that depends on x: it is at most u where p lies between f - u a and f + u a."""

from collections.abc import Sequence
from dataclasses import replace

from gmpy2 import mpq

from certqsp.checker.approximation.targets import target_at
from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Interval, require
from certqsp.checker.core.polynomial import Powers
from certqsp.checker.kernel.entailment import is_entailed
from certqsp.checker.kernel.near import Valued, reduced
from certqsp.checker.kernel.theorem import Theorem, rule
from certqsp.checker.language.domains import ZERO, Errors, Point, Region
from certqsp.checker.language.judgements import At, Bound, Goal, Near, at_least, at_most
from certqsp.checker.language.terms import Difference, ExactPolynomial, Expression, Modulus, Per, Term, distance
from certqsp.checker.language.weights import as_tree

NOUGHT = ExactPolynomial(Powers([]))


def _parts(goal: Bound | At) -> tuple[Term, Term, Expression]:
    """p, f and a."""
    match goal.term:
        case Per(Modulus(Difference(p, f)), unit):
            if isinstance(goal, At) or goal.where_defined in (None, Difference(f, unit)):
                return p, f, unit
    raise InvalidProofError("kernel: expected a weighted distance")


def _one_end(goal: Bound | At) -> mpq:
    """A weighted distance is bounded from above everywhere, and from below at a point."""
    other, end = goal.bounds if isinstance(goal, Bound) else reversed(goal.bounds)
    if other is not None or end is None or end < 0 or (isinstance(goal, Bound) and goal.strict):
        raise InvalidProofError("weight: expected one bound, which is not negative")
    return end


def against_envelopes(goal: Bound) -> tuple[Bound, Bound]:
    """That p is above the lower envelope, and that it is below the upper."""
    p, f, unit = _parts(goal)

    def against(side: int, bounds: Interval) -> Bound:
        envelope = Expression(("+", as_tree(f, goal.on), ("*", side * _one_end(goal), unit.tree)))
        where_defined = None if goal.where_defined is None else envelope
        return Bound(Difference(p, envelope), goal.on, bounds, where_defined=where_defined)

    return against(-1, at_least(ZERO)), against(1, at_most(ZERO))


@rule
def between_envelopes(goal: Bound, *premises: Theorem[Bound]) -> Bound:
    is_between = all(is_entailed(side, premises) for side in against_envelopes(goal))
    require(is_between, "kernel", "the premises do not keep p between the envelopes")
    return goal


def unit_at(unit: Expression, x: Point | Errors) -> mpq:
    """An upper bound on a unit that is positive at x."""
    low, high = target_at(unit, x) if isinstance(x, mpq) else (ZERO, ZERO)
    require(low > 0, "weight", "it may not be positive and finite at a point")
    return high


def unweighted(goal: At) -> At:
    p, f, unit = _parts(goal)
    return At(distance(p, f), goal.x, at_least(_one_end(goal) * unit_at(unit, goal.x)), goal.strict)


@rule
def weighted_at(goal: At, plain: Theorem[At]) -> At:
    require(
        is_entailed(unweighted(goal), [plain]), "kernel", "the premise is not the distance that the weight asks for"
    )
    return goal


def floor_of(goal: Bound | At, floor: mpq) -> Bound:
    """That the unit is at least the floor, wherever the goal speaks."""
    _, _, unit = _parts(goal)
    require(floor > 0, "weight", "the floor is not positive")
    if isinstance(goal, Bound):
        on, is_partial = goal.on, goal.where_defined is not None
    else:
        on, is_partial = [Interval(goal.x, goal.x)] if isinstance(goal.x, mpq) else Region.CIRCLE, True
    return Bound(Difference(NOUGHT, unit), on, at_most(-floor), where_defined=unit if is_partial else None)


def reduced_over(goal: Valued, near: Near, floor: mpq) -> Valued:
    """As `reduced`. Over a unit that is at least the floor, the radius counts for 1/floor of itself."""
    p, f, unit = _parts(goal)
    require(near.f == p, "kernel", "only p can be replaced in a weighted distance")
    inner = reduced(replace(goal, term=distance(p, f)), replace(near, radius=near.radius / floor))
    return replace(inner, term=Per(inner.term, unit))


@rule
def transfer_over(
    goal: Valued, near: Theorem[Near], floor: mpq, premises: Sequence[Theorem[Goal | tuple[Goal, ...]]]
) -> Valued:
    needed = (floor_of(goal, floor), reduced_over(goal, near.says, floor))
    require(all(is_entailed(one, premises) for one in needed), "kernel", "the premises leave no room for the radius")
    return goal
