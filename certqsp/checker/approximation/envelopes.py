"""The values that bounds on the distance to a target leave to an unknown polynomial."""

from collections.abc import Sequence

from gmpy2 import mpq

from certqsp.checker.approximation.targets import target_at
from certqsp.checker.approximation.weights import unit_at
from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Interval, require
from certqsp.checker.language.domains import ZERO, contains
from certqsp.checker.language.judgements import Bound
from certqsp.checker.language.terms import Difference, Family, Modulus, Per, Term


def target_and_error(unknown: Term, term: Term, bounds: Interval) -> tuple[Term, mpq]:
    match term:
        case Modulus(Difference(p, f)) if p == unknown and bounds.high is not None:
            return f, bounds.high
    raise InvalidProofError("kernel: expected a bound on a distance from the unknown")


def envelopes(unknown: Term, bounds: Sequence[Bound], x: mpq) -> tuple[mpq, mpq]:
    """If it meets the bounds, its value at x is at least the first and at most the second."""
    found = [_allowed(unknown, bound, x) for bound in bounds if contains(bound.on, x) and bound.where_defined is None]
    require(found, "points", "a point is outside the claim's intervals")
    return max(low for low, _ in found), min(high for _, high in found)


def _allowed(unknown: Term, bound: Bound, x: mpq) -> tuple[mpq, mpq]:
    term = bound.term
    target, error = target_and_error(unknown, term.of if isinstance(term, Per) else term, bound.bounds)
    if isinstance(term, Per):
        error = max(error, ZERO) * unit_at(term.unit, x)
    low, high = target_at(target, x)
    return low - error, high + error


def degree_limit(family: Family) -> int:
    if family.degree is None:
        raise InvalidProofError("kernel: expected a family with a degree")
    return family.degree
