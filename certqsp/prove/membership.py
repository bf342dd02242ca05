"""Decide membership in P, Q, P-strict and Q-strict."""

from functools import partial

from flint import fmpq, fmpq_poly

from certqsp.algebra.bases import X
from certqsp.algebra.intervals import REAL_LINE, UNIT, Stretch
from certqsp.algebra.rationals import midpoint, simplest_between
from certqsp.algebra.roots import find_roots, radical, refine, split_square
from certqsp.checker.language.classes import P, ProbabilityClass, Q
from certqsp.model.claims import Json, MembershipClaim
from certqsp.model.conversions import as_flint, from_checker, interval_from_checker, to_checker
from certqsp.model.draft import Draft, refutation
from certqsp.model.evidence import Counterexample, texts
from certqsp.processes import both
from certqsp.prove.signs.nonnegative import TWO_CORES_FROM, prove_nonnegative, with_square
from certqsp.prove.signs.witnesses import at_a_glance, nudge, simplify

# Heuristics, for the interval that shows a reader where a bound is touched.
ROOT_BITS = 60
WIDEST_REACH = fmpq(1, 10**6)
CLEARANCE = fmpq(1, 8)  # of the reach: each end stays this far from the root


def default_class(value_at_one: fmpq) -> ProbabilityClass:
    return P if value_at_one > fmpq(1, 2) else Q


def value_at_one(of: ProbabilityClass) -> fmpq:
    return from_checker(of.value_at_one)


def halves(p: fmpq_poly, of: ProbabilityClass) -> tuple[fmpq_poly, fmpq_poly]:
    """The two polynomials that are non-negative on the whole line for a member; p must be right at 0 and 1."""
    return p / as_flint(of.below), (1 - p) / as_flint(of.above)


def allowed_values(of: ProbabilityClass, x: fmpq) -> Stretch:
    """The values that the class, or its closure, allows at x."""
    return interval_from_checker(of.conditions.allowed(to_checker(x)))


def decide_membership(p: fmpq_poly, of: ProbabilityClass, method: str = "auto") -> Draft[MembershipClaim]:
    """The claim that p is in the class, or that it is not, with its evidence."""
    claim = MembershipClaim(of)

    def fails(x: fmpq) -> bool:
        return not allowed_values(of, x).holds(p(x))

    for end in UNIT.finite_ends:
        if fails(end):
            return refutation(claim, end)
    below, above = halves(p, of)
    mirrored = p(2) + p(-1) == 1 and p + p(1 - X) == 1  # the first is quick, and rules out most
    prove = _prove_strict_half if of.strict else _prove_half
    try:
        for g in (below, above):
            if g != 0 and (x := at_a_glance(g, REAL_LINE)) is not None:
                raise Counterexample(_inside(g, x))
        if mirrored:
            evidence = prove(below, method), {"rule": "mirror"}
        else:
            first = partial(prove, below, method)
            second = partial(prove, above, method)
            evidence = both(first, second, heavy=p.degree() >= TWO_CORES_FROM)
    except Counterexample as found:
        return refutation(claim, simplify(found.x, fails) if fails(found.x) else found.x)
    for level, half in enumerate(evidence):
        if half["rule"] == "root":
            return Draft(claim, half | {"level": level}, holds=False)
    return Draft(claim, dict(zip(("below", "above"), evidence)))


def _inside(g: fmpq_poly, x: fmpq) -> fmpq:
    """A point with g < 0 at or near x, but not 0 or 1, where p itself is right."""
    return nudge(x, lambda near: near not in (0, 1) and g(near) < 0) if x in (0, 1) else x


def _prove_half(g: fmpq_poly, method: str) -> Json:
    try:
        return prove_nonnegative(g, REAL_LINE, method)
    except Counterexample as found:
        raise Counterexample(_inside(g, found.x)) from None


def _prove_strict_half(g: fmpq_poly, method: str) -> Json:
    """Evidence that g > 0 but for even roots at 0 and 1, or of a root elsewhere; or Counterexample."""
    if g == 0:
        raise Counterexample(fmpq(1, 2))
    evidence = _prove_half(g, method)
    if evidence["rule"] != "factor":
        return evidence
    root = split_square(g)[0]
    for line in (X, X - 1):
        while root % line == 0:
            root = root / line
    if rational := [x for x, _ in root.roots()]:
        raise Counterexample(min(rational, key=lambda x: x.height_bits()))
    return _isolate_a_root(root) or with_square(root, evidence["rest"], REAL_LINE, method)


def _isolate_a_root(g: fmpq_poly) -> Json | None:
    """A short interval about one real root of g, inside [0, 1] if there is one; g has no rational root."""
    factor = radical(g)
    with_ends = factor * (X * (1 - X)).numer()
    roots = [root for root in find_roots(with_ends) if root.is_real]
    found = []
    for root, point in zip(roots, refine(with_ends, roots, ROOT_BITS)):
        x = midpoint(point.real)
        reach = min(midpoint(root.gap) / 4, WIDEST_REACH)
        a = simplest_between(x - reach, x - CLEARANCE * reach)
        b = simplest_between(x + CLEARANCE * reach, x + reach)
        if factor(a) * factor(b) < 0:
            found.append([a, b])
    if not found:
        return None
    interval = min(found, key=lambda ends: not UNIT.holds(ends[0]))
    return {"rule": "root", "factor": texts(factor.coeffs()), "interval": texts(interval)}
