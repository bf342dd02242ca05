"""What follows from theorems without any computation: weaker bounds, smaller domains, and unions."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from certqsp.checker.core.fields import Interval, require
from certqsp.checker.kernel.theorem import Theorem, require_theorems, rule
from certqsp.checker.language.conditions import bounded_sides
from certqsp.checker.language.domains import are_covering
from certqsp.checker.language.judgements import At, Bound, Goal, Sign

G = TypeVar("G", bound=Goal)


@rule
def follows(goal: G, *premises: Theorem[Goal | tuple[Goal, ...]]) -> G:
    require(is_entailed(goal, premises), "kernel", "a goal does not follow from the theorems")
    return goal


def is_entailed(goal: Goal, premises: Iterable[Theorem[Goal | tuple[Goal, ...]]]) -> bool:
    said = list(_said(premises))
    match goal:
        case Bound():
            alike = [known for known in said if isinstance(known, Bound) and known.term == goal.term]
            alike = [known for known in alike if known.where_defined in (None, goal.where_defined)]
            return all(_side_follows(goal, key, alike) for key in bounded_sides(goal.bounds))
        case At():
            return any(isinstance(known, At) and _point_follows(goal, known) for known in said)
    return not isinstance(goal, Sign) and goal in said


def _said(premises: Iterable[Theorem[Goal | tuple[Goal, ...]]]) -> Iterator[Goal]:
    for theorem in premises:
        require_theorems([theorem])
        yield from theorem.says if isinstance(theorem.says, tuple) else [theorem.says]


def _is_as_tight(known: Interval, wanted: Interval, key: str) -> bool:
    side = bounded_sides(known).get(key)
    return side is not None and side.sign * (side.bound - bounded_sides(wanted)[key].bound) >= 0


def _side_follows(goal: Bound, key: str, alike: list[Bound]) -> bool:
    tight = [known for known in alike if _is_as_tight(known.bounds, goal.bounds, key)]
    if not goal.strict:
        return are_covering((known.on for known in tight), goal.on)
    strictly = {piece for known in tight if known.strict and isinstance(known.on, Sequence) for piece in known.on}
    return isinstance(goal.on, Sequence) and strictly >= set(goal.on)  # where two meet, the bound may be met


def _point_follows(goal: At, known: At) -> bool:
    is_alike = known.term == goal.term and known.x == goal.x and (known.strict or not goal.strict)
    return is_alike and all(_is_as_tight(known.bounds, goal.bounds, key) for key in bounded_sides(goal.bounds))
