"""Whether a target is in F1 or F2; if it is not, the error that no member can beat."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import short_text, simplest_between
from certqsp.checker import InvalidProofError
from certqsp.model.bridge import ProbabilityClass, Tree, has_variable, jump
from certqsp.model.claims import ApproximationClaim, Json
from certqsp.model.conversions import from_checker, to_checker
from certqsp.model.draft import Draft
from certqsp.numerics.sample_points import chebyshev_points
from certqsp.prove.distances import Distance, exact_curve
from certqsp.prove.evidence import texts
from certqsp.prove.membership import allowed_values
from certqsp.prove.targets import Target

# Heuristics, for where to look.
FARTHEST_DIGITS = 9
SWITCH_SAMPLES = 200
HALVINGS = 160


class Obstacle(NamedTuple):
    floor: fmpq
    """Every member's error is at least this."""
    reason: str
    evidence: Json
    x: fmpq

    def refute(
        self, of: ProbabilityClass, target: Target, on: Sequence[Interval], error: fmpq
    ) -> Draft[ApproximationClaim]:
        """The claim that no member at all is within an error below the floor."""
        return Draft(ApproximationClaim(of, on, target.claim, error), self.evidence, holds=False)


def find_obstacle(of: ProbabilityClass, target: Target, on: Sequence[Interval]) -> Obstacle | None:
    """The worst way in which the target is not a limit of members."""
    farthest = Distance(exact_curve(fmpq_poly([1]) / 2), target, on).enclose(FARTHEST_DIGITS).point
    points = [x for x in (fmpq(0), fmpq(1), farthest) if any(interval.holds(x) for interval in on)]
    found = [*filter(None, (_at_point(of, target, x) for x in points)), *_jumps(target, on)]
    return max(found, key=lambda obstacle: obstacle.floor, default=None)


def _at_point(of: ProbabilityClass, target: Target, x: fmpq) -> Obstacle | None:
    low, high = allowed_values(of, x).finite_ends
    value = target.at(x)
    if value is None or (floor := max(low - value[1], value[0] - high)) <= 0:
        return None
    needed = f"f({x}) = {low}" if low == high else "0 <= f <= 1"
    reason = f"f({short_text(x)}) is {short_text(value[0])}, but a limit of members of {of.name} has {needed}"
    return Obstacle(floor, reason, {"rule": "point", "x": str(x)}, x)


def _switches(tree: Tree) -> Iterator[Tree]:
    if isinstance(tree, tuple):
        if tree[0] == "sign" and has_variable(tree):
            yield tree[1]
        for operand in tree[1:]:
            yield from _switches(operand)


def _as_json(tree: Tree) -> object:
    return [_as_json(part) for part in tree] if isinstance(tree, tuple) else str(tree)


def _jumps(target: Target, on: Sequence[Interval]) -> Iterator[Obstacle]:
    """Only sign() can make a formula jump where it is defined."""
    if not target.is_formula:
        return
    for tree in dict.fromkeys(_switches(target.tree)):
        switch = Target({"formula": _as_json(tree)}, "")
        for interval in on:
            kinks = [end for piece in target.pieces(interval) or () for end in piece.interval.finite_ends]
            for a, b in _sign_changes(switch, sorted({*chebyshev_points(interval, SWITCH_SAMPLES), *kinks})):
                signs = [_sign(switch, a) or 0, _sign(switch, b) or 0]
                try:
                    size = from_checker(jump(target.tree, tree, to_checker(a), to_checker(b), signs))
                except InvalidProofError:
                    continue
                x = simplest_between(2 * a - b, 2 * b - a)
                reason = f"f jumps by {short_text(size)} at x = {short_text(x)}, but a limit of members is continuous"
                if size > 0:
                    yield Obstacle(
                        size / 2, reason, {"rule": "jump", "interval": texts([a, b]), "switch": _as_json(tree)}, x
                    )


def _sign(switch: Target, x: fmpq) -> int | None:
    bounds = switch.at(x)
    if bounds is None:
        return None
    low, high = bounds
    if low > 0:
        return 1
    if high < 0:
        return -1
    return 0 if low == high else None


def _sign_changes(switch: Target, points: list[fmpq]) -> Iterator[tuple[fmpq, fmpq]]:
    """Very short intervals with different signs at their ends: opposite ones where possible, else one of them 0."""
    signed = [(x, sign) for x in points if (sign := _sign(switch, x)) or (sign == 0 and x in (points[0], points[-1]))]
    for (a, left), (b, right) in pairwise(signed):
        if left == right:
            continue
        for _ in range(HALVINGS):
            middle = next((x for x in ((a + b) / 2, (2 * a + b) / 3) if _sign(switch, x)), None)
            if middle is None:
                break
            a, b = (middle, b) if _sign(switch, middle) == left else (a, middle)
        yield a, b
