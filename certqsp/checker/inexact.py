"""Claims whose polynomial is not given exactly: it has balls, or irrational constants, for coefficients."""

from collections.abc import Callable

from gmpy2 import mpq

from certqsp.checker.boxes import check_every, check_none, value_bounds
from certqsp.checker.conditions import CLASSES, Conditions, of_class, of_range
from certqsp.checker.fields import Field, Interval, require
from certqsp.checker.subject import ARB, MAX_COEFFICIENTS, Box, Subject, read_coefficients
from certqsp.checker.targets import read_target
from certqsp.checker.words import between, domain, number


def read_conditions(kind: str, claim: Field) -> tuple[Conditions, str]:
    """The conditions of a claim, and the words for a polynomial that meets them."""
    if kind == "membership":
        name = claim.only("class")["class"].choice(CLASSES)
        return of_class(name), f"is in {name}"
    claim.require(kind == "range", "this kind of claim needs an exact polynomial")
    conditions = of_range(claim)
    return conditions, f"has {between(conditions.regions)}"


def read_allowed(subject: Subject, kind: str, claim: Field) -> tuple[Callable[[mpq], Interval], str]:
    """For each x, an interval that holds all the values that the claim allows there; and the claim's words."""
    if kind != "distance":
        conditions, words = read_conditions(kind, claim)
        return conditions.allowed, words
    on, upper = claim.only("on", "target", "upper")["on"].intervals(), claim["upper"].rational()
    target = read_target(claim["target"], subject.rests_on)

    def allowed(x: mpq) -> Interval:
        require(any(interval.holds(x) for interval in on), "points", "a point is outside the claim's intervals")
        low, high = target.at(x)
        return Interval(low - upper, high + upper)

    return allowed, f"is within {number(upper)} of {target.name} on {domain(on)}"


def check_inside(box: Box, field: Field) -> None:
    """The polynomial lies in the box."""
    field.only("basis", "coefficients")["basis"].choice([box.basis])
    coefficients = read_coefficients(field["coefficients"])
    field.require(len(coefficients) == len(box.centres), "expected as many coefficients as there are balls")
    inside = all(abs(c - centre) <= radius for c, centre, radius in zip(coefficients, box.centres, box.radii))
    field.require(inside, "a coefficient is outside its ball")


def check_no_member(subject: Subject, kind: str, claim: Field, evidence: Field) -> str:
    allowed, words = read_allowed(subject, kind, claim)
    check_none(subject.box, allowed, evidence)
    return f"no such p {words}"


def check_every_member(subject: Subject, kind: str, claim: Field, evidence: Field) -> str:
    """Every polynomial in the box that takes the pinned values meets the conditions, and there is one."""
    (conditions, words), box = read_conditions(kind, claim), subject.box
    example = evidence.only("example", "regions")["example"]
    check_inside(box, example)
    pinned = conditions.pinned
    require(all(Subject(example).exact(x) == y for x, y in pinned), "every", "the example misses a pinned value")
    check_every(box, conditions, evidence["regions"])
    equalities = " and ".join(f"p({x}) = {y}" for x, y in pinned)
    return f"every such p with {equalities} {words}, and there is one" if pinned else f"every such p {words}"


def check_with_constants(subject: Subject, kind: str, claim: Field, evidence: Field, holds: bool) -> str:
    """The polynomial lies in a box, all of which meets the conditions, or none."""
    from certqsp.checker.enclosures.constants import enclosing_box

    values, exact = _read_assumptions(claim["assuming"]) if "assuming" in claim else ({}, {})
    box = enclosing_box(subject.field, evidence["bits"], values, exact)
    equalities = [f"p({number(x)}) = {number(y)}" for x, y in values.items()]
    equalities += [f"coefficient {k} is {number(c)}" for k, c in exact.items()]
    subject.rests_on += [ARB, *(f"the assumption that {equality}, which is not checked" for equality in equalities)]
    condition = f"if {' and '.join(equalities)}, then " if equalities else ""
    if not holds:
        allowed, words = read_allowed(subject, kind, claim.without("assuming"))
        check_none(box, allowed, evidence.without("bits"))
        return f"{condition}it is false that p {words}"
    conditions, words = read_conditions(kind, claim.without("assuming"))
    for x, y in conditions.pinned:
        settled = value_bounds(box, x) == (y, y)
        require(settled or values.get(x) == y, "assuming", f"p({x}) = {y} is neither exact nor assumed")
    check_every(box, conditions, evidence.only("bits", "regions")["regions"])
    return f"{condition}p {words}"


def _read_assumptions(field: Field) -> tuple[dict[mpq, mpq], dict[int, mpq]]:
    values, exact = {}, {}
    for entry in field.entries():
        if "at" in entry:
            values[entry.only("at", "value")["at"].rational()] = entry["value"].rational()
        else:
            exact[entry.only("coefficient", "value")["coefficient"].count(MAX_COEFFICIENTS)] = entry["value"].rational()
    field.require(len(values) + len(exact) == len(field.array()), "two assumptions are about the same number")
    return values, exact
