"""A target whose cases switch at an end of the intervals, as where(x >= 1/4, log(x), 0) does on [1/4, 1].

An enclosure next to that end would hold the other case too, and so see a jump that is not on the intervals.
"""

from collections.abc import Sequence

from certqsp.algebra.expression import StoredExpression
from certqsp.algebra.intervals import Stretch
from certqsp.checker.approximation.rational_functions import is_piecewise_rational
from certqsp.prove.targets import Target


def without_untaken_branches(target: Target, on: Sequence[Stretch]) -> Target:
    """Equal to the target on the intervals, and of the same parity."""
    if not target.is_formula or is_piecewise_rational(target.tree):
        return target
    formula = _pruned(target.claim["formula"], on)
    if formula == target.claim["formula"]:
        return target
    pruned = Target({"formula": formula}, f"{target.name}, without the cases that do not arise on the intervals")
    return pruned if all(interval.is_bounded for interval in on) and pruned.parity(on) == target.parity(on) else target


def _pruned(tree: StoredExpression, on: Sequence[Stretch]) -> StoredExpression:
    if isinstance(tree, str):
        return tree
    if tree[0] == "where":
        switch = Target({"formula": tree[1]}, "")
        if any(switch.at(end) == (0, 0) for interval in on for end in interval.finite_ends):
            choice = Target({"formula": ["where", tree[1], "1", "0"]}, "").as_polynomial(on)
            if choice is not None and choice.degree <= 0:
                return _pruned(tree[2] if choice.degree == 0 else tree[3], on)
    return [_pruned(part, on) for part in tree]
