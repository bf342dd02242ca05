"""How far errors in the phases of a table move its profile."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from gmpy2 import mpq

from certqsp.checker.core.fields import REAL_LINE, Interval, require
from certqsp.checker.kernel.entailment import is_entailed
from certqsp.checker.kernel.theorem import Theorem, rule
from certqsp.checker.language.conditions import bounded_sides
from certqsp.checker.language.domains import PI_ABOVE, UNIT, ZERO, Domain, Rectangle, intervals_of
from certqsp.checker.language.judgements import Bound, Near
from certqsp.checker.language.terms import Profile
from certqsp.checker.parts import use
from certqsp.checker.sequences.perturbation import movement

NO_ERROR = Interval(ZERO, ZERO)


def rectangles_of(profile: Profile, on: Domain) -> list[Rectangle]:
    """The errors that the domain stands for."""
    if isinstance(on, Rectangle):
        return [on]
    if profile.variation.amplitude:
        return [Rectangle(interval, NO_ERROR) for interval in intervals_of(on)]
    return [Rectangle(NO_ERROR, interval) for interval in intervals_of(on)]


def arc_on(box: Profile, on: Domain) -> mpq:
    use("enclosures")
    from certqsp.checker.enclosures.pulses import phase_arc

    is_fixed = box.gate is not None or box.measure.name == "transition"  # else the phases move the gate too
    require(is_fixed, "radii", "a fidelity needs a stated gate")
    return max((phase_arc(box, errors) for errors in rectangles_of(box, on)), default=ZERO)


@rule
def near_table(box: Profile, level: Theorem[Bound]) -> Near:
    """Where the theorem bounds the table's own profile, all phases within the radii give nearly that profile."""
    known, centre = level.says, replace(box, radii=())
    is_total = known.term == centre and known.where_defined is None and known.bounds != REAL_LINE
    require(is_total and box.radii, "kernel", "expected a bound on the centre")
    return Near(box, centre, movement(arc_on(box, known.on), UNIT, known.bounds), known.on)


def corners(box: Profile) -> Iterator[Profile]:
    """With each phase at an end of its range. The last phase changes fastest, and the lower end comes first."""
    ends = [
        [("+", phase, -radius), ("+", phase, radius)] for phase, radius in zip(box.table.phases, box.radii, strict=True)
    ]
    return (replace(box, table=replace(box.table, phases=phases), radii=()) for phases in product(*ends))


def sag(box: Profile, on: Domain) -> mpq:
    """How far a product can be from the convex hull of the corners': an arc of ±r is within r^2/2 of its chord."""
    (radius,) = box.table.phase_unit.to_radians([max(box.radii)], PI_ABOVE)
    return arc_on(box, on) * radius / 2


@rule
def from_corners(box: Profile, on: Domain, bounds: Interval, levels: Interval, *shown: Theorem[Bound]) -> Bound:
    """The roots of p and of 1 - p are norms of parts of the product, so on that hull they are greatest at a corner."""
    require(box.radii and len(shown) == 2 ** len(box.radii), "kernel", "expected a bound for each corner")
    for corner, theorem in zip(corners(box), shown):
        require(is_entailed(Bound(corner, on, levels), [theorem]), "kernel", "a corner is not within the levels")
    known, reach = bounded_sides(levels), sag(box, on)
    for key, (bound, sign) in bounded_sides(bounds).items():
        limit = 1 - bound if sign > 0 else bound
        if limit >= 1 and known:  # by unitarity, as the corners have values
            continue
        require(key in known, "levels", "a bound has none")
        level = 1 - known[key].bound if sign > 0 else known[key].bound
        room = limit - level - reach * reach  # (√level + reach)^2 <= limit
        require(
            room >= 0 and room * room >= 4 * reach * reach * level, "levels", "they leave no room between the corners"
        )
    return Bound(box, on, bounds)
