"""Reports on a bounded polynomial that was built to be near a target, and on errors that none reaches."""

from certqsp.algebra.rationals import short_text, to_fraction
from certqsp.checker.language.facts import Distance, Maximum, NoApproximation
from certqsp.checker.meaning.wording import rivals
from certqsp.errors import present
from certqsp.model.conversions import stated
from certqsp.report.approximations import LONGEST_LINE, best_possible, place_of_jump
from certqsp.report.content import Facts, Report, Witness
from certqsp.report.figures import domain_text, enclosure, enclosure_text, exact, exact_polynomial, fraction
from certqsp.report.sentences import nearness, sameness_note, where_defined


def report_design(facts: Facts) -> Report:
    maximum = facts.first(Maximum)
    distance = facts.first(Distance)
    lower = present(distance.lower)
    p = exact_polynomial(maximum.subject).real
    name = facts.names[maximum.subject]
    degree = max(p.degree, 0)
    coefficients = tuple(fraction(p[k]) for k in range(degree + 1))
    shape = f"of degree {degree}"
    if p.degree >= 0 and not any(p.numerators[1 - degree % 2 :: 2]):
        shape = f"{'odd' if degree % 2 else 'even'} and {shape}"
    bounded = f"|{name}| <= {exact(maximum.upper)} on [-1, 1]"
    notes = {"error": enclosure_text(lower, distance.upper) + where_defined(distance, facts.names)}
    for fact in facts.of_kind(NoApproximation):
        error = exact(fact.error)
        if fact.degree is None:
            notes["warning"] = f"no {rivals(fact)} has error {error} or less"
        elif fact.degree >= degree:
            notes["best possible"] = f"above {error}, for every {rivals(fact)}"
        else:
            notes["least degree"] = f"no {rivals(fact)} has error {error} or less"
    notes["maximum"] = f"the greatest |{name}| on [-1, 1] is {enclosure_text(maximum.lower, maximum.upper)}"
    notes |= sameness_note(distance, facts.names)
    listed = ", ".join(repr(float(c)) for c in coefficients)
    notes["coefficients"] = f"{listed} (doubles, Chebyshev basis, ascending)"
    if len(listed) > LONGEST_LINE:
        notes["coefficients"] = f"{degree + 1} doubles in the Chebyshev basis, in the proof and in the JSON output"
    return Report(
        f"{name}, {shape}, has {bounded} and is {nearness(distance, facts.names)}.",
        notes,
        class_name=maximum.of.name,
        degree=degree,
        coefficients=coefficients,
        basis="chebyshev",
        error=enclosure(lower, distance.upper),
        maximum=enclosure(maximum.lower, maximum.upper),
        best_possible=best_possible(facts, degree),
    )


def report_no_design(facts: Facts) -> Report:
    """The first fact is about the error that was asked for; a second may be about a larger one."""
    fact, *larger = facts.of_kind(NoApproximation)
    f = facts.names[fact.target]
    summary = f"no {rivals(fact)} is within {exact(fact.error)} of {f} on {domain_text(fact.on)}"
    summary += "".join(f", or even within {exact(other.error)}" for other in larger)
    if facts.evidence["rule"] == "jump":
        x = place_of_jump(facts)
        condition = f"{f} is continuous"
        finding = f"{f} jumps at or next to x = {short_text(x)}"
    else:
        x = stated(facts.evidence["x"])
        condition = f"{f} is {fact.parity} and |{f}| <= {exact(present(fact.bound))}"
        finding = f"see |x| = {short_text(x)}"
    return Report(f"{summary}: {finding}.", class_name=fact.of.name, witness=Witness(condition, to_fraction(x)))
