"""Whether a target is a limit of members (for P and Q, in F1 or F2); if not, the error that none can beat."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import at_x, convergents, round_down, short_text, simplest_between
from certqsp.checker import InvalidProofError
from certqsp.checker.approximation.targets import target_at
from certqsp.checker.enclosures.taylor_models import jump
from certqsp.checker.language.classes import ProbabilityClass
from certqsp.checker.language.formulas import Tree, has_variable
from certqsp.checker.language.terms import BrokenLine
from certqsp.errors import InputError, argument, present
from certqsp.model.claims import ApproximationClaim, Bounded, Json, Weight
from certqsp.model.conversions import from_checker, stated, to_checker
from certqsp.model.draft import Draft
from certqsp.model.evidence import texts
from certqsp.numerics.sample_points import chebyshev_points
from certqsp.prove.distances import DistanceSearch, exact_curve
from certqsp.prove.lower_bounds import asked_values
from certqsp.prove.membership import allowed_values
from certqsp.prove.targets import Target
from certqsp.prove.units import Units

FLOOR_DIGITS = 6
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
    weight: Weight = None

    def refutation(
        self, of: ProbabilityClass | Bounded, target: Target, on: Sequence[Stretch], error: fmpq
    ) -> Draft[ApproximationClaim]:
        """The claim that no member at all is within an error below the floor, or within nearly the floor itself."""
        draft = Draft(ApproximationClaim(of, on, target.claim, error, weight=self.weight), self.evidence, holds=False)
        warning = self.warning(of, target, on)
        return draft.also(warning) if error < warning.claim.error else draft

    def warning(
        self, of: ProbabilityClass | Bounded, target: Target, on: Sequence[Stretch]
    ) -> Draft[ApproximationClaim]:
        """For a short number just below the floor, since a member may have the floor itself as its error."""
        error = round_down(self.floor * (1 - fmpq(10) ** -(FLOOR_DIGITS + 1)), FLOOR_DIGITS)
        return Draft(ApproximationClaim(of, on, target.claim, error, weight=self.weight), self.evidence, holds=False)


def find_obstacle(of: ProbabilityClass, target: Target, on: Sequence[Stretch]) -> Obstacle | None:
    """The worst way in which the target is not a limit of members."""
    points = [x for x in (fmpq(0), fmpq(1), _farthest(target, on)) if any(interval.holds(x) for interval in on)]
    found = [*filter(None, (_at_point(of, target, x) for x in points)), *_jumps(target, on)]
    return max(found, key=lambda obstacle: obstacle.floor, default=None)


def _farthest(target: Target, on: Sequence[Stretch]) -> fmpq:
    """The point at which f is farthest from 1/2."""
    if isinstance(table := target.term, BrokenLine):
        points = [x for interval in on for x in (*interval.finite_ends, *target.kinks(interval))]
        return max(points, key=lambda x: abs(2 * target_at(table, to_checker(x))[0] - 1))
    return DistanceSearch(exact_curve(fmpq_poly([1]) / 2), target, on).enclose(FARTHEST_DIGITS).point


def bounded_obstacle(of: Bounded, units: Units, suspects: Sequence[fmpq]) -> Obstacle | None:
    """The worst of the target's jumps, and of what it asks at these points, which a parity mirrors."""

    def worst_at(x: fmpq) -> Obstacle | None:
        return max(_bounded_at(of, units, x), key=lambda obstacle: obstacle.floor, default=None)

    found = [_weighted_jump(obstacle, units) for obstacle in _jumps(units.target, units.on)]
    for obstacle in filter(None, map(worst_at, suspects)):
        enough = obstacle.floor * (1 - fmpq(10) ** -FARTHEST_DIGITS)
        near = filter(None, map(worst_at, convergents(obstacle.x)))
        found.append(next(simpler for simpler in near if simpler.floor >= enough))
    return max(found, key=lambda obstacle: obstacle.floor, default=None)


def _weighted_jump(obstacle: Obstacle, units: Units) -> Obstacle:
    """The checker takes the weight of the first interval that holds the jump."""
    if not units.are_stepwise:
        raise InputError(f"with a weight that varies, the target must be continuous, but {obstacle.reason}")
    if not isinstance(units.weight, tuple):
        return obstacle
    around = Stretch(*map(stated, obstacle.evidence["interval"]))
    w = next(w for w, interval in zip(units.weight, units.on) if interval.covers(around))
    return obstacle._replace(floor=obstacle.floor * w, weight=units.weight)


def _bounded_at(of: Bounded, units: Units, x: fmpq) -> Iterator[Obstacle]:
    target, on = units.target, units.on
    asked = asked_values(of, units, x)
    if not asked:
        return
    images = dict.fromkeys([x] if of.parity is None else [x, -x])
    points = [point for point in images if any(interval.holds(point) for interval in on)]
    values = " and ".join(f"f({short_text(point)}) is {short_text(present(target.at(point))[0])}" for point in points)
    floors = {}
    if of.bound is not None:
        floors[f"|p| <= {short_text(of.bound)}"] = max((max(low, -high) - of.bound) / unit for low, high, unit in asked)
    if of.parity is not None:
        floors[f"p is {of.parity_name}"] = max((a.low - b.high) / (a.unit + b.unit) for a in asked for b in asked)
    for condition, floor in floors.items():
        if floor > 0:
            yield Obstacle(floor, f"{values}, but {condition}", {"rule": "point", "x": str(x)}, x, units.weight)


def _at_point(of: ProbabilityClass, target: Target, x: fmpq) -> Obstacle | None:
    low, high = allowed_values(of, x).finite_ends
    value = target.at(x)
    if value is None or (floor := max(low - value[1], value[0] - high)) <= 0:
        return None
    needed = f"f({x}) = {low}" if low == high else "0 <= f <= 1"
    reason = f"f({short_text(x)}) is {short_text(value[0])}, but {of.name} can only approach a target with {needed}"
    return Obstacle(floor, reason, {"rule": "point", "x": str(x)}, x)


def _switches(tree: Tree) -> Iterator[Tree]:
    if isinstance(tree, tuple):
        if tree[0] in ("sign", "where") and has_variable(tree[1]):
            yield tree[1]
        for operand in tree[1:]:
            yield from _switches(operand)


def _as_json(tree: Tree) -> object:
    return [_as_json(part) for part in tree] if isinstance(tree, tuple) else str(tree)


def _jumps(target: Target, on: Sequence[Stretch]) -> Iterator[Obstacle]:
    """Only sign() and where() can make a formula jump where it is defined."""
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
                reason = f"f jumps by {short_text(size)} {at_x(x)}: leave a gap there with {argument('on')}"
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
