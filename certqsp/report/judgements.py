"""A fact as the bounds that it asserts or denies, and their terms as formulas."""

from collections.abc import Callable
from dataclasses import replace

from certqsp.checker.core.fields import Interval
from certqsp.checker.language.domains import ONE
from certqsp.checker.language.facts import Distance, Extremes, Fact, Maximum, Membership, NoApproximation, Range
from certqsp.checker.language.judgements import At, Bound, at_most, class_bounds
from certqsp.checker.language.terms import (
    Difference,
    Expression,
    Family,
    GqspEntry,
    Modulus,
    Object,
    OnLine,
    SquaredNorm,
    Term,
    Turned,
)
from certqsp.checker.meaning.goals import goals, no_member

MEMBER = "g"  # the checker's name for any one polynomial of a box or a class


def bounds_of(fact: Fact) -> list[Bound]:
    """Alone they are not what was proved: a refutation denies that they all hold."""
    match fact:
        case Membership():
            return list(class_bounds(fact.subject, fact.of))
        case NoApproximation():
            return list(no_member(fact).bounds)
        case Range() | Distance():
            fact = replace(fact, holds=True)
        case Maximum(is_member=bool()):
            return [replace(bound_of(replace(fact, is_member=None)), bounds=at_most(ONE))]
        case Extremes() | Maximum():
            pass
        case _:
            return []
    return [goal for goal in goals(fact) if isinstance(goal, Bound)]


def bound_of(fact: Fact) -> Bound:
    (bound,) = bounds_of(fact)
    return bound


def values_of(bound: Bound) -> Interval:
    """What it allows of a real term, inside the modulus if there is one."""
    high = bound.bounds.high
    return Interval(-high, high) if isinstance(bound.term, Modulus) and high is not None else bound.bounds


def point_of(fact: Fact) -> At | None:
    """What was confirmed at the fact's witness, if it names one."""
    if getattr(fact, "x", None) is None:
        return None
    return next((goal for goal in goals(fact) if isinstance(goal, At)), None)


def is_plain(fact: Distance | NoApproximation) -> bool:
    """Whether its error is just |p - f|."""
    if isinstance(fact, NoApproximation):
        return fact.weight is None
    return fact.weight is None and fact.scale == 1 and not isinstance(fact.subject, SquaredNorm)


def error_formula(
    fact: Distance | NoApproximation,
    name: Callable[[Object], str],
    argument: str = "",
    minus: str = "-",
    bars: str = "||",
    power: str = "z^%d",
) -> str:
    """The error that a fact bounds, with its weight and its scale s. Parentheses as bars keep its sign."""
    if is_plain(fact):
        return formula(bound_of(fact).term, name, argument, minus)
    left, right = bars[0], bars[1]
    p = MEMBER + argument
    if isinstance(fact, Distance):
        if isinstance(norm := fact.subject, SquaredNorm):
            return f"{left}|{name(norm.of)}{argument}|^2 + |{name(norm.complement)}{argument}|^2 {minus} 1{right}"
        subject = OnLine(fact.subject, fact.shift) if isinstance(fact.subject, GqspEntry) else fact.subject
        p = formula(subject, name, argument, power=power)
        p += "" if fact.scale == 1 else "/s"
    f = name(fact.target) + argument
    gap = f"{left}{p} {minus} {f}{right}"
    if isinstance(fact.weight, Expression):
        return f"{name(fact.weight)}{argument} {gap}"
    return gap if fact.weight is None else f"{gap}/|{f}|" if fact.weight == "relative" else f"w {gap}"


def formula(
    term: Term, name: Callable[[Object], str], argument: str = "", minus: str = "-", power: str = "z^%d"
) -> str:
    """The term in one notation: `name` gives the symbol of each function, and `argument` follows it."""

    def text(term: Term) -> str:
        match term:
            case Modulus(inner):
                return f"|{text(inner)}|"
            case Difference(left, right):
                return f"{text(left)} {minus} {text(right)}"
            case Turned(inner, k):
                return f"{power % k} {text(inner)}"
            case OnLine(inner, k):
                assert isinstance(inner, Object)
                return f"{power % -k} {name(inner)}{argument and '(z)'}"
            case Family():
                return MEMBER + argument
        assert isinstance(term, Object), "this term has no notation"
        return name(term) + argument

    return text(term)
