"""The values that a bound on the distance to a target leaves to an unknown polynomial."""

from gmpy2 import mpq

from certqsp.checker.approximation.targets import target_at
from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Interval, require
from certqsp.checker.language.domains import contains
from certqsp.checker.language.judgements import Bound
from certqsp.checker.language.terms import Difference, Family, Modulus, Term


def target_and_error(unknown: Term, bound: Bound) -> tuple[Term, mpq]:
    match bound:
        case Bound(Modulus(Difference(p, f)), _, Interval(_, mpq() as error)) if p == unknown:
            return f, error
    raise InvalidProofError("kernel: expected a bound on a distance from the unknown")


def envelopes(unknown: Term, bound: Bound, x: mpq) -> tuple[mpq, mpq]:
    """If it meets the bound, its value at x is at least the first and at most the second."""
    require(contains(bound.on, x), "points", "a point is outside the claim's intervals")
    target, error = target_and_error(unknown, bound)
    low, high = target_at(target, x)
    return low - error, high + error


def degree_limit(family: Family) -> int:
    if family.degree is None:
        raise InvalidProofError("kernel: expected a family with a degree")
    return family.degree
