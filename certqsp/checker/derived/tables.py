"""Claims about a table of pulses on a rectangle, or for all phases within some radii."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import REAL_LINE, Field, Interval
from certqsp.checker.derived.ranges import derive_range, failing_side
from certqsp.checker.derived.steps import Derivation, at_point, named, through
from certqsp.checker.derived.subjects import open_profile
from certqsp.checker.kernel.entailment import follows
from certqsp.checker.language.domains import Errors, Rectangle
from certqsp.checker.language.facts import Extremes, Fact, Range
from certqsp.checker.language.judgements import At, Bound
from certqsp.checker.language.terms import Profile
from certqsp.checker.meaning.goals import goals
from certqsp.checker.pulses.phase_errors import corners, from_corners, near_table
from certqsp.checker.pulses.profiles import MAX_PROFILE_BITS
from certqsp.checker.pulses.rectangles import on_rectangle, value_of_profile
from certqsp.checker.sequences.unitarity import by_unitarity

if TYPE_CHECKING:
    from certqsp.checker.kernel.theorem import Theorem

MOST_PULSES = 32  # no file lists the corners of more


def derive_for_table(fact: Fact, evidence: Field) -> Derivation:
    """Each such claim has all its evidence to itself."""
    match fact:
        case Range(Profile(radii=radii) as box, holds=True, strict=False) if radii:
            return _for_all_phases(fact, box, evidence)
        case Range(Profile(radii=()), Rectangle() as on, holds=True, strict=False):
            evidence.only("bits", "degrees", "trees")
            return Derivation(fact, _everywhere(Bound(fact.subject, on, fact.bounds), on, evidence))
        case Range(Profile(radii=()), Rectangle(), holds=False):
            return _refutation(fact, evidence)
        case Extremes(Profile(radii=()), Rectangle() as on):
            return _extremes(fact, on, evidence)
        case Range(Profile(radii=()) as profile, list()):
            subject = open_profile(profile, evidence)
            return derive_range(fact, subject, evidence.without("bits", "enclosure"))
    raise InvalidProofError("claim: no rule is known for this claim about a rectangle, or about phases with radii")


def binding(bounds: Interval) -> Interval:
    """Without those that every probability meets."""
    low, high = bounds
    return Interval(None if low is None or low <= 0 else low, None if high is None or high >= 1 else high)


def _bits(evidence: Field) -> int:
    return evidence["bits"].count(MAX_PROFILE_BITS)


def _point(field: Field) -> Errors:
    return Errors(field.only("amplitude", "detuning")["amplitude"].rational(), field["detuning"].rational())


def _everywhere(goal: Bound, on: Rectangle, evidence: Field) -> list[Theorem[Bound]]:
    corner = Errors(on.amplitude.finite("claim.on")[0], on.detuning.finite("claim.on")[0])
    limits = by_unitarity(value_of_profile(goal.term, corner, _bits(evidence)))
    rest = replace(goal, bounds=binding(goal.bounds))
    return [limits, on_rectangle(rest, _bits(evidence), evidence["degrees"], evidence["trees"])]


def _refutation(fact: Range, evidence: Field) -> Derivation:
    evidence.only("bits", "rule", "x")["rule"].choice(["point"])
    x = _point(evidence["x"])
    value = value_of_profile(fact.subject, x, _bits(evidence))
    fact = replace(fact, x=x, side=failing_side(value.says.q, mpq(0), fact.bounds))
    (point,) = goals(fact)
    assert isinstance(point, At)
    return Derivation(fact, [at_point(point, [value], "point: the bounds hold there")])


def _extremes(fact: Extremes, on: Rectangle, evidence: Field) -> Derivation:
    evidence.only("bits", "degrees", "trees", "minimum", "maximum")
    if fact.minimum is None or fact.maximum is None:
        raise InvalidProofError("extremes: those of a probability are finite")
    least, greatest = (
        replace(fact.minimum, x=_point(evidence["minimum"])),
        replace(fact.maximum, x=_point(evidence["maximum"])),
    )
    fact = replace(fact, minimum=least, maximum=greatest)
    everywhere, *points = goals(fact)
    assert isinstance(everywhere, Bound)
    theorems: list[Theorem[Bound | At]] = [*_everywhere(everywhere, on, evidence)]
    for point in points:
        assert isinstance(point, At) and isinstance(point.x, Errors)
        value = value_of_profile(fact.subject, point.x, _bits(evidence))
        theorems.append(at_point(point, [value], "extremes: a point that is given is outside its enclosure"))
    return Derivation(fact, theorems)


def _for_all_phases(fact: Range, box: Profile, evidence: Field) -> Derivation:
    """The table itself, or each corner, keeps within the levels, and other phases cannot move it by the difference."""
    levels = evidence["levels"].only("min", "max")
    bounds = Interval(*(levels[key].rational() if key in levels else None for key in ("min", "max")))
    levels.require(bounds != REAL_LINE, "expected min or max")

    def within_levels(table: Profile, its_evidence: Field) -> Theorem[Bound]:
        shown = derive_for_table(Range(table, fact.on, bounds), its_evidence).theorems
        return follows(Bound(table, fact.on, bounds), *shown)

    if "corners" in evidence:
        listed = evidence.only("levels", "corners")["corners"].entries(2 ** min(len(box.radii), MOST_PULSES))
        shown = map(within_levels, corners(box), listed)
        return Derivation(fact, [from_corners(box, fact.on, fact.bounds, bounds, *shown)])
    level = within_levels(replace(box, radii=()), evidence.without("levels"))
    near = near_table(box, level)
    goal = Bound(box, fact.on, binding(fact.bounds))
    with_room = named(partial(through, goal, [near]), "levels: they leave no room for the errors in the phases")
    return Derivation(fact, [by_unitarity(near), with_room(lambda rest: follows(rest, level))])
