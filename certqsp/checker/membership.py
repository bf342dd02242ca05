"""Claims that a polynomial is, or is not, in P, Q, P-strict or Q-strict."""

from certqsp.checker.conditions import CLASSES, of_class
from certqsp.checker.fields import REAL_LINE, Field, require
from certqsp.checker.moduli import PLACES, check_modulus_class
from certqsp.checker.polynomial import Polynomial, Powers, X
from certqsp.checker.signs import check_nonnegative, check_positive, divide
from certqsp.checker.subject import Subject
from certqsp.checker.words import number


def check_member(p: Powers, name: str, evidence: Field) -> None:
    """P: p/x >= 0 and (1 - p)/(1 - x) >= 0 on the whole line. Q: p/(x(1 - x)) >= 0 and 1 - p >= 0."""
    evidence.only("below", "above")
    odd, strict = name.startswith("P"), name.endswith("strict")
    check_half(divide(p, X if odd else X * (1 - X), "membership"), strict, evidence["below"])
    if odd and evidence["above"].value == {"rule": "mirror"}:
        check_mirror(p)
    else:
        check_half(divide(1 - p, 1 - X, "membership") if odd else 1 - p, strict, evidence["above"])


def check_mirror(p: Powers) -> None:
    require((p + p.compose(1, -1) - 1).degree < 0, "mirror", "p(x) + p(1 - x) is not 1")


def check_symmetry(subject: Subject, claim: Field, evidence: Field, holds: bool) -> str:
    claim.only().require(holds, "symmetry has no refutation")
    evidence.only()
    check_mirror(subject.exact.to_powers())
    return "p(x) + p(1 - x) = 1"


def check_half(g: Powers, strict: bool, evidence: Field) -> None:
    """g >= 0 on the whole line; for a strict class, with no zero but 0 and 1."""
    if not strict:
        check_nonnegative(g, REAL_LINE, evidence)
        return
    require(g.degree >= 0, "membership", "a strict inequality is an equality everywhere")
    for square in (X * X, (1 - X) * (1 - X)):
        while (quotient := g.quotient(square)) is not None:
            g = quotient
    check_positive(g, REAL_LINE, evidence)


def check_nonmember(p: Polynomial, name: str, evidence: Field) -> str:
    """A point that breaks a condition; or, for a strict class, a root of p or p - 1 other than 0 and 1."""
    strict = name.endswith("strict")
    if evidence["rule"].choice(["point", "root"] if strict else ["point"]) == "point":
        x = evidence.only("rule", "x")["x"].rational()
        value, (least, greatest) = p(x), of_class(name).allowed(x)
        if least is not None and value < least:
            return f"p({number(x)}) < {least}"
        if greatest is not None and value > greatest:
            return f"p({number(x)}) > {greatest}"
        require(strict and x not in (0, 1) and value in (0, 1), "point", "no condition fails there")
        return f"p({number(x)}) = {value}"
    evidence.only("rule", "level", "factor", "interval")
    level, interval = evidence["level"].count(1), evidence["interval"].interval()
    factor = Powers.of(evidence["factor"].rationals(p.degree + 1))
    a, b = interval.finite("root")
    require(not interval.holds(0) and not interval.holds(1), "root", "the interval holds 0 or 1")
    require(factor(a) * factor(b) < 0, "root", "the factor does not change sign")
    divide(p.to_powers() - level, factor, "root")
    return f"p(x) = {level} for an x between {number(a)} and {number(b)}"


def check_membership(subject: Subject, claim: Field, evidence: Field, holds: bool) -> str:
    if claim["class"].choice([*CLASSES, *PLACES]) in PLACES:
        return check_modulus_class(subject, claim, evidence, holds)
    name = claim.only("class")["class"].choice(CLASSES)
    if not holds:
        return f"p is not in {name}: {check_nonmember(subject.exact, name, evidence)}"
    check_member(subject.exact.to_powers(), name, evidence)
    return f"p is in {name}"
