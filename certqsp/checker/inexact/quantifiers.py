"""Claims whose polynomial is not given exactly: it has balls, or irrational constants, for coefficients."""

from collections.abc import Callable
from dataclasses import replace
from itertools import zip_longest

from gmpy2 import mpq

from certqsp.checker.approximation.targets import read_target
from certqsp.checker.core.classes import PROBABILITY_CLASSES
from certqsp.checker.core.conditions import Conditions, of_range, read_range
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.subject import BASES, MAX_COEFFICIENTS, Subject, read_coefficients
from certqsp.checker.formulas import read_tree
from certqsp.checker.inexact.boxes import check_every, check_none, value_bounds
from certqsp.checker.parts import use
from certqsp.checker.statement import (
    Assuming,
    Box,
    Condition,
    Distance,
    Expression,
    ForEvery,
    ForNone,
    Function,
    Membership,
    Range,
    SymbolicPolynomial,
)

Allowed = Callable[[mpq], Interval]


def read_conditions(about: Function | Box, kind: str, claim: Field) -> tuple[Conditions, Condition]:
    """The conditions of a claim, and the fact that they are met."""
    if kind == "membership":
        of = claim.only("class")["class"].row(PROBABILITY_CLASSES)
        return of.conditions, Membership(about, of)
    claim.require(kind == "range", "this kind of claim needs an exact polynomial")
    on, bounds = read_range(claim)
    return of_range(on, bounds), Range(about, on, bounds)


def read_allowed(about: Function | Box, kind: str, claim: Field) -> tuple[Allowed, Condition]:
    """For each x, an interval that holds all the values that the claim allows there; and the claim as a fact."""
    if kind != "distance":
        conditions, fact = read_conditions(about, kind, claim)
        return conditions.allowed, fact
    on = claim.only("on", "target", "upper")["on"].intervals()
    upper = claim["upper"].rational()
    target = read_target(claim["target"])
    use("approximation")

    def allowed(x: mpq) -> Interval:
        require(any(interval.holds(x) for interval in on), "points", "a point is outside the claim's intervals")
        low, high = target.at(x)
        return Interval(low - upper, high + upper)

    return allowed, Distance(about, target.object, on, upper)


def check_inside(box: Box, field: Field) -> None:
    """The polynomial lies in the box."""
    field.only("basis", "coefficients")["basis"].choice([box.basis])
    coefficients = read_coefficients(field["coefficients"])
    field.require(len(coefficients) == len(box.centres), "expected as many coefficients as there are balls")
    inside = all(abs(c - centre) <= radius for c, centre, radius in zip(coefficients, box.centres, box.radii))
    field.require(inside, "a coefficient is outside its ball")


def read_member(box: Box, claim: Field) -> Subject:
    """The polynomial that a claim `for` `some` gives, once it is found to lie in the box."""
    claim.require("strict" not in claim or not claim["strict"].flag(), "a range about a box cannot be strict")
    check_inside(box, claim["member"])
    return Subject(claim["member"])


def symbolic_object(field: Field) -> Function:
    """A polynomial with irrational constants, for a statement."""
    if "formula" in field:
        return Expression(read_tree(field["formula"]))
    trees = tuple(read_tree(entry) for entry in field["coefficients"].entries())
    return SymbolicPolynomial(field["basis"].choice(BASES), trees)


def check_no_member(box: Box, kind: str, claim: Field, evidence: Field) -> ForNone:
    allowed, condition = read_allowed(box, kind, claim)
    check_none(box, allowed, evidence)
    return ForNone(condition)


def check_every_member(box: Box, kind: str, claim: Field, evidence: Field) -> ForEvery:
    """Every polynomial in the box that takes the pinned values meets the conditions, and there is one."""
    conditions, condition = read_conditions(box, kind, claim)
    example = evidence.only("example", "regions")["example"]
    check_inside(box, example)
    p = Subject(example).exact
    require(all(p(x) == y for x, y in conditions.pinned), "every", "the example misses a pinned value")
    check_every(box, conditions, evidence["regions"])
    return ForEvery(condition, conditions.pinned)


def check_with_constants(
    subject: Subject, kind: str, claim: Field, evidence: Field, holds: bool
) -> Condition | Assuming:
    """The polynomial lies in a box, all of which meets the conditions, or none."""
    from certqsp.checker.enclosures.constants import enclosing_box

    use("enclosures")
    values, exact = _read_assumptions(claim["assuming"]) if "assuming" in claim else ({}, {})
    box = enclosing_box(subject.field, evidence["bits"], values, exact)
    if "enclosure" in evidence:
        box = _wider_box(box, evidence["enclosure"])
    evidence = evidence.without("bits", "enclosure")
    if holds:
        conditions, fact = read_conditions(subject.object, kind, claim.without("assuming"))
        for x, y in conditions.pinned:
            settled = value_bounds(box, x) == (y, y)
            require(settled or values.get(x) == y, "assuming", f"p({x}) = {y} is neither exact nor assumed")
        check_every(box, conditions, evidence.only("regions")["regions"])
    else:
        allowed, fact = read_allowed(subject.object, kind, claim.without("assuming"))
        check_none(box, allowed, evidence)
        fact = replace(fact, holds=False)
    return Assuming(fact, values, exact) if values or exact else fact


def _wider_box(box: Box, field: Field) -> Box:
    """The evidence's own box, which must hold this one. Zeros may be added to either, but for the Bernstein basis."""
    field["basis"].choice([box.basis])
    stored = Subject(field).box
    if box.basis == "bernstein":
        field["coefficients"].array(len(box.centres))
    balls = zip_longest(box.centres, box.radii, stored.centres, stored.radii, fillvalue=mpq(0))
    inside = all(abs(c - centre) + r <= radius for c, r, centre, radius in balls)
    require(inside, "enclosure", "a coefficient may lie outside it")
    return stored


def _read_assumptions(field: Field) -> tuple[dict[mpq, mpq], dict[int, mpq]]:
    values, exact = {}, {}
    for entry in field.entries():
        if "at" in entry:
            values[entry.only("at", "value")["at"].rational()] = entry["value"].rational()
        else:
            exact[entry.only("coefficient", "value")["coefficient"].count(MAX_COEFFICIENTS)] = entry["value"].rational()
    field.require(len(values) + len(exact) == len(field.array()), "two assumptions are about the same number")
    return values, exact
