"""Claims that no member of a class comes within a given distance of a target."""

from certqsp.checker.approximation import optimality
from certqsp.checker.core.fields import REAL_LINE, Field, require
from certqsp.checker.derived.steps import Derivation, refuting_point
from certqsp.checker.language.classes import BOUNDED
from certqsp.checker.language.domains import are_covering, intervals_of
from certqsp.checker.language.facts import NoApproximation
from certqsp.checker.language.formulas import read_tree
from certqsp.checker.language.polynomials import MAX_COEFFICIENTS, read_polynomial
from certqsp.checker.meaning.goals import no_member


def derive_no_approximation(fact: NoApproximation, evidence: Field) -> Derivation:
    goal = no_member(fact)
    if fact.degree is None and evidence["rule"].choice(["point", "jump"]) == "jump":
        interval = evidence.only("rule", "interval", "switch")["interval"].interval()
        require(
            any(are_covering([[one]], [interval]) for one in intervals_of(fact.on)),
            "jump",
            "it is not inside one of the intervals",
        )
        return Derivation(fact, [optimality.at_jump(goal, read_tree(evidence["switch"]), interval)])
    if fact.of is not BOUNDED:
        if fact.degree is None:
            return Derivation(fact, [optimality.no_probability(goal, refuting_point(evidence, intervals_of(fact.on)))])
        bits = evidence.only("conditions", "errors", "bits")["bits"].count(optimality.MAX_PLACES)
        return Derivation(fact, [optimality.cancelling(goal, evidence["conditions"], evidence["errors"], bits)])
    from certqsp.checker.approximation.alternation import MAX_PLACES, alternation, no_bounded_value

    if fact.degree is None:
        return Derivation(fact, [no_bounded_value(goal, refuting_point(evidence, [REAL_LINE]))])
    evidence.only("rule", "polynomial", "points", "bits")["rule"].choice(["alternation"])
    q = read_polynomial(evidence["polynomial"])
    points = evidence["points"].rationals(MAX_COEFFICIENTS)
    return Derivation(fact, [alternation(goal, q, points, evidence["bits"].count(MAX_PLACES))])
