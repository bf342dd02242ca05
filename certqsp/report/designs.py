"""Reports on a polynomial of modulus at most 1 that was built to be near a target, and on errors that none reaches."""

from certqsp.algebra.rationals import simplest_between
from certqsp.checker.language.classes import BOUNDED, ProbabilityClass
from certqsp.checker.language.domains import Region
from certqsp.checker.language.facts import Distance, Maximum, NoApproximation
from certqsp.checker.meaning.wording import rivals
from certqsp.errors import present
from certqsp.model.claims import Json
from certqsp.model.conversions import stated, to_checker
from certqsp.report.approximations import LONGEST_LINE, best_possible, error_notes
from certqsp.report.content import Facts, Report, Witness
from certqsp.report.figures import (
    CLAIMED_DIGITS,
    at,
    degree_of,
    domain_text,
    enclosure,
    enclosure_text,
    exact,
    exact_polynomial,
    fraction,
    short,
    witness_at,
)
from certqsp.report.sentences import branch_note, calls_text, given_target, measured, nearness, sameness_note


def report_design(facts: Facts, is_rescaled: bool = False) -> Report:
    maximum = facts.first(Maximum)
    distance = facts.first(Distance)
    lower = present(distance.lower)
    whole = exact_polynomial(maximum.subject)
    p = whole.real
    name = facts.names[maximum.subject]
    degree = degree_of(whole) or 0
    coefficients = tuple(fraction(p[k]) for k in range(degree + 1))
    shape = f"of degree {degree}"
    has_parity = not any(any(part.numerators[1 - degree % 2 :: 2]) for part in whole.parts)
    imaginary = None if whole.imaginary is None else tuple(fraction(whole.imaginary[k]) for k in range(degree + 1))
    if imaginary is not None:
        shape = f"complex and {shape}"
    elif p.degree >= 0 and has_parity:
        shape = f"{'odd' if degree % 2 else 'even'} and {shape}"
    bounded = f"|{name}| <= {exact(maximum.upper)} on [-1, 1]"
    notes = error_notes(facts, degree)
    notes["maximum"] = f"the greatest |{name}| on [-1, 1] is {enclosure_text(maximum.lower, maximum.upper)}"
    notes |= sameness_note(distance, facts.names)
    if is_rescaled:
        notes["scale"] = f"{exact(distance.scale)}; the coefficients include it"
    listed = ", ".join(repr(float(c)) for c in coefficients)
    notes["coefficients"] = f"{listed} (doubles, Chebyshev basis, ascending)"
    if len(listed) > LONGEST_LINE or imaginary is not None:
        kind = "doubles" if imaginary is None else "complex doubles"
        notes["coefficients"] = f"{degree + 1} {kind} in the Chebyshev basis, in the proof and in the JSON output"
    if imaginary is not None or not has_parity:
        notes["calls"] = calls_text(degree)
    return Report(
        f"{name}, {shape}, has {bounded} and is {nearness(distance, facts.names)}.",
        notes,
        class_name=maximum.of.name,
        degree=degree,
        coefficients=coefficients,
        imaginary=imaginary,
        basis="chebyshev",
        error=enclosure(lower, distance.upper),
        maximum=enclosure(maximum.lower, maximum.upper),
        best_possible=best_possible(facts, degree),
        extra={"scale": fraction(distance.scale)} if is_rescaled else {},
    )


def report_circle_design(facts: Facts, cleared: int = 0) -> Report:
    member = facts.first(Maximum)
    distance = facts.first(Distance)
    assert member.is_member and distance.lower is not None
    p = exact_polynomial(member.subject)
    degree = degree_of(p) or 0
    name = facts.names[p]
    f, reading = given_target(distance, facts.names, cleared)
    shift = distance.shift + cleared
    notes = {
        "error": enclosure_text(distance.lower, distance.upper),
        "maximum": f"the greatest |{name}| is {enclosure_text(member.lower, member.upper)}",
        "shift": str(shift),
        **reading,
    }
    floors = facts.of_kind(NoApproximation)
    for floor in floors:
        notes["best possible"] = f"above {exact(floor.error)} at any degree, as the target leaves the unit disc"
    notes["coefficients"] = f"{degree + 1} complex doubles (powers of z, ascending), in the proof and the JSON output"
    near = f"within {exact(distance.upper)} of {f} on the unit circle"
    if f == name:
        near = "is the target itself"
    return Report(
        f"{name}, of degree {degree}, is in the class circle and {near}.",
        notes,
        class_name=member.of.name,
        degree=degree,
        coefficients=tuple(fraction(p.real[k]) for k in range(degree + 1)),
        imaginary=tuple(fraction(p.parts[1][k]) for k in range(degree + 1)),
        basis="monomial",
        shift=shift,
        error=enclosure(distance.lower, distance.upper),
        maximum=enclosure(member.lower, member.upper),
        best_possible=fraction(floors[0].error) if floors else None,
    )


def report_unreachable(facts: Facts) -> Report:
    """The first fact is about the error that was asked for; a second may be about a larger one."""
    fact, *larger = facts.of_kind(NoApproximation)
    f = facts.names[fact.target]
    even = "".join(f", or even within {exact(other.error)}" for other in larger)
    who = f"member of {fact.of.name}" if fact.parity is None and fact.degree is None else rivals(fact)
    if fact.on is not Region.CIRCLE:
        finding, witness = _obstacle(fact, f, facts.evidence)
        place = f"{domain_text(fact.on)}{even}{measured(fact, facts.names)}"
        summary = f"no {who} is within {exact(fact.error)} of {f} on {place}: {finding}."
        return Report(summary, class_name=fact.of.name, witness=witness)
    floor = larger[-1] if larger else fact
    z = present(floor.x)
    summary = f"no {who} is within {short(fact.error, CLAIMED_DIGITS)} of {f} times a power of z{even}"
    return Report(
        f"{summary}: {at(z)}, |{f}| is above {short(1 + floor.error, CLAIMED_DIGITS)}.",
        branch_note(fact.target),
        class_name=fact.of.name,
        witness=witness_at(f"|{f}| <= 1", z),
        best_possible=fraction(floor.error),
    )


def _obstacle(fact: NoApproximation, f: str, evidence: Json) -> tuple[str, Witness]:
    """What the target does on the line that no member can follow, and where."""
    if evidence["rule"] == "jump":
        a, b = map(stated, evidence["interval"])
        x = to_checker(simplest_between(2 * a - b, 2 * b - a))  # in or next to the short interval of the jump
        why = "" if fact.of is BOUNDED else ", and no polynomial can follow a jump"
        return f"{f} jumps at or next to x = {short(x)}{why}", witness_at(f"{f} is continuous", x)
    x = to_checker(stated(evidence["x"]))
    if isinstance(fact.of, ProbabilityClass):
        condition = f"{f}({x}) = {x * fact.of.value_at_one}" if x in (0, 1) else f"0 <= {f} <= 1"
        return f"members can only approach a target with {condition}, which fails {at(x)}", witness_at(condition, x)
    if fact.parity == "none":
        condition = f"|{f}| <= {exact(present(fact.bound))}" if fact.bound else f"{f} is defined"
        return f"see x = {short(x)}", witness_at(condition, x)
    bounded = "" if fact.bound is None else f" and |{f}| <= {exact(fact.bound)}"
    return f"see |x| = {short(x)}", witness_at(f"{f} is {fact.parity}{bounded}", x)
