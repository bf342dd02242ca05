"""Decide membership in P, Q, P-strict and Q-strict."""

from functools import partial

from flint import fmpq, fmpq_poly

from certqsp.algebra.bases import X
from certqsp.algebra.intervals import REAL_LINE, UNIT, Interval
from certqsp.algebra.rationals import midpoint, simplest_between
from certqsp.algebra.roots import find_roots, radical, refine, split_square
from certqsp.processes import both
from certqsp.prove.evidence import Counterexample, Draft, Json, refutation, texts
from certqsp.prove.signs import TWO_CORES_FROM, prove_nonnegative, with_square
from certqsp.prove.witnesses import at_a_glance, nudge, simplify

CLASSES = ("P", "Q", "P-strict", "Q-strict")


def default_class(value_at_one: fmpq) -> str:
    return "P" if value_at_one > fmpq(1, 2) else "Q"


def value_at_one(name: str) -> int:
    return int(name.startswith("P"))


def halves(p: fmpq_poly, name: str) -> tuple[fmpq_poly, fmpq_poly]:
    """The two polynomials that are non-negative on the whole line for a member; p must be right at 0 and 1."""
    return (p / X, (1 - p) / (1 - X)) if name.startswith("P") else (p / (X * (1 - X)), 1 - p)


def allowed_values(name: str, x: fmpq) -> Interval:
    """The values that P or Q allows at x."""
    if 0 < x < 1:
        return UNIT
    level = fmpq(value_at_one(name) if x >= 1 else 0)
    if x in (0, 1):
        return Interval(level, level)
    return Interval(level, None) if level else Interval(None, level)


def decide_membership(p: fmpq_poly, name: str, method: str = "auto") -> Draft:
    """The claim that p is in the class, or that it is not, with its evidence."""
    claim: Json = {"kind": "membership", "class": name}

    def fails(x: fmpq) -> bool:
        return not allowed_values(name, x).holds(p(x))

    for end in UNIT.finite_ends:
        if fails(end):
            return refutation(claim, end)
    below, above = halves(p, name)
    strict, mirrored = name.endswith("strict"), name.startswith("P") and p + p(1 - X) == 1
    prove = _prove_strict_half if strict else _prove_half
    try:
        for g in (below, above):
            if g != 0 and (x := at_a_glance(g, REAL_LINE)) is not None:
                raise Counterexample(_inside(g, x))
        if mirrored:
            evidence = prove(below, method), {"rule": "mirror"}
        else:
            first, second = partial(prove, below, method), partial(prove, above, method)
            evidence = both(first, second, heavy=p.degree() >= TWO_CORES_FROM)
    except Counterexample as found:
        return refutation(claim, simplify(found.x, fails) if fails(found.x) else found.x)
    for level, half in enumerate(evidence):
        if half["rule"] == "root":
            return Draft(claim | {"holds": False}, half | {"level": level})
    return Draft(claim, dict(zip(("below", "above"), evidence)))


def _inside(g: fmpq_poly, x: fmpq) -> fmpq:
    """A point with g < 0 at or near x, but not 0 or 1, where p itself is right."""
    return nudge(g * (X * (1 - X)) ** 2, x, REAL_LINE) if x in (0, 1) else x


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
    for root, point in zip(roots, refine(with_ends, roots, 60)):
        x, reach = midpoint(point.real), min(midpoint(root.gap) / 4, fmpq(1, 10**6))
        a, b = simplest_between(x - reach, x - reach / 8), simplest_between(x + reach / 8, x + reach)
        if factor(a) * factor(b) < 0:
            found.append([a, b])
    if not found:
        return None
    interval = min(found, key=lambda ends: not UNIT.holds(ends[0]))
    return {"rule": "root", "factor": texts(factor.coeffs()), "interval": texts(interval)}
