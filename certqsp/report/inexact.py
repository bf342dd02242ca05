"""Reports on a box of polynomials, and on a polynomial with irrational constants.

`where` says how the box was read from the input, such as "within the printed digits".
"""

from math import comb

from flint import fmpq, fmpq_poly

from certqsp.algebra.bases import X
from certqsp.algebra.rationals import exact_text
from certqsp.checker.core.fields import Field
from certqsp.checker.language.facts import Condition, Distance, ForEvery, ForNone, ForSome, Membership, Range
from certqsp.checker.language.terms import Box
from certqsp.checker.meaning.names import Names
from certqsp.errors import present
from certqsp.model.conversions import from_checker
from certqsp.report.content import Facts, Report, Witness
from certqsp.report.figures import (
    POINT_DIGITS,
    at,
    domain_text,
    enclosure,
    exact,
    exact_polynomial,
    fraction,
    fractions,
    in_powers,
    listing,
)
from certqsp.report.judgements import MEMBER, error_formula
from certqsp.report.sentences import class_condition, inequality, predicate


def report_some(facts: Facts, where: str) -> Report:
    """The second fact is the member's distance from the centre of the box."""
    some = facts.first(ForSome)
    distance = facts.first(Distance)
    assert isinstance(some.box, Box) and isinstance(some.fact, Condition) and distance.lower is not None
    p = facts.names[some.member]
    member = in_powers(some.member)
    count = len(some.box.centres)
    if some.box.basis == "bernstein":
        coefficients = _bernstein_coefficients(member, count - 1)
    else:
        coefficients = [from_checker(exact_polynomial(some.member).real[k]) for k in range(count)]
    notes = {
        "member": f"{listing([exact_text(c) for c in coefficients])} ({some.box.basis} basis, ascending)",
        "distance": f"at most {exact(distance.upper)} from the input on {domain_text(distance.on)}",
    }
    who = "some exact polynomial" if isinstance(some.fact, Membership) else f"some exact polynomial {p}"
    return Report(
        f"{who} {where} {predicate(some.fact, p, facts.names)}.",
        notes,
        class_name=_class_name(some.fact),
        coefficients=fractions(member),
        error=enclosure(distance.lower, distance.upper),
    )


def _bernstein_coefficients(p: fmpq_poly, n: int) -> list[fmpq]:
    """x^n p(1/x), at x + 1, has the coefficient C(n, k) b_k at the power n - k."""
    shifted = fmpq_poly([p[n - k] for k in range(n + 1)])(X + 1)
    return [shifted[n - k] / comb(n, k) for k in range(n + 1)]


def _class_name(condition: Condition) -> str | None:
    return condition.of.name if isinstance(condition, Membership) else None


def report_every(facts: Facts) -> Report:
    fact = facts.first(ForEvery)
    does = predicate(fact.condition, MEMBER, facts.names)
    summary = f"every polynomial {MEMBER} in the balls {does}."
    if fact.pinned:
        equalities = " and ".join(f"{MEMBER}({x}) = {y}" for x, y in fact.pinned)
        summary = f"every polynomial {MEMBER} in the balls with {equalities} {does}, and there is one."
    return Report(summary, class_name=_class_name(fact.condition))


def report_none(facts: Facts, where: str) -> Report:
    condition = facts.first(ForNone).condition
    why, witness = _obstruction(condition, MEMBER, facts)
    summary = f"no polynomial {MEMBER} {where} {predicate(condition, MEMBER, facts.names)}: {why}."
    return Report(summary, class_name=_class_name(condition), witness=witness)


def report_constants(facts: Facts) -> Report:
    fact = facts.all[0]
    assert isinstance(fact, Condition)
    p = facts.names[fact.subject]
    claim = f"{p} is in {fact.of.name}" if isinstance(fact, Membership) else inequality(fact, p, facts.names)
    if fact.holds:
        return Report(f"{claim}.", class_name=_class_name(fact))
    why, witness = _obstruction(fact, p, facts)
    return Report(f"it is false that {claim}: {why}.", class_name=_class_name(fact), witness=witness)


def _obstruction(condition: Condition, p: str, facts: Facts) -> tuple[str, Witness | None]:
    """The checker confirmed that a weighted sum of values is too small. With one point, that value is out of bounds."""
    points, weights = ([Field(n, key).rational() for n in facts.evidence[key]] for key in ("points", "weights"))
    if len(points) > 1:
        return f"the conditions at {len(points)} points cannot all hold", None
    x = points[0]
    is_low = weights[0] > 0
    if isinstance(condition, Membership):
        broken = class_condition(condition.of, x, is_low, p)
    else:
        broken = _bound_text(condition, is_low, p, facts.names)
    finding = f"{at(x, POINT_DIGITS)}, {p} is too {'low' if is_low else 'high'}"
    return f"{finding}, which breaks {broken}", Witness(broken, fraction(x))


def _bound_text(condition: Range | Distance, is_low: bool, p: str, names: Names) -> str:
    if isinstance(condition, Distance):
        error = error_formula(condition, lambda item: p if item is condition.subject else names[item], "(x)")
        return f"{error} <= {exact(condition.upper)}"
    low, high = condition.bounds
    return f"{p}(x) >= {exact(present(low))}" if is_low else f"{p}(x) <= {exact(present(high))}"
