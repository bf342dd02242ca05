"""What each kind of claim says, as formulas about real numbers."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly

from certqsp.algebra.bases import to_polynomial
from certqsp.algebra.intervals import Interval
from certqsp.checker.fields import Field
from certqsp.checker.quotients import is_piecewise_rational
from certqsp.checker.subject import Subject
from certqsp.checker.trees import Tree, read_tree
from certqsp.prove.evidence import Json, from_checker, stated
from certqsp.render.coq_evidence import require_degree
from certqsp.render.coq_syntax import ONE, ZERO, Formula, Function, NotExportable, Term, series

MAX_DIGITS = 20_000  # of a numerator or a denominator
MAX_ALL_DIGITS = 500_000  # of a polynomial or a table
MAX_POINTS = 300
MAX_OPERATIONS = 10_000
SEGMENT = [Interval(-ONE, ONE)]


class Assertion(NamedTuple):
    """One part of the theorem. Its kind is "forall", "exists", "not" for `~ forall`, or "root" for the same."""

    title: str
    kind: str
    formula: Formula
    points: Sequence[fmpq] = ()
    """Cuts to start from, the witness, or the ends of an interval with a root."""


def numbers(texts: Sequence[str]) -> list[fmpq]:
    return _affordable([stated(text) for text in texts])


def _affordable(values: list[fmpq]) -> list[fmpq]:
    sizes = [part.bit_length() * 0.30103 for value in values for part in (value.p, value.q)]
    if max(sizes) > MAX_DIGITS or sum(sizes) > MAX_ALL_DIGITS:
        raise NotExportable(
            f"its numbers pass the limit for Coq of {MAX_DIGITS:,} digits each and {MAX_ALL_DIGITS:,} together"
        )
    return values


def in_powers(name: str, p: fmpq_poly) -> Function:
    return Function(name, series(_affordable(p.coeffs() or [ZERO]), "monomial"), p)


def polynomial(name: str, given: Json) -> Function:
    """The function of a claim's `polynomial`, in its own basis."""
    if "phases" in given:
        raise NotExportable("it is about phases, whose polynomial is only enclosed")
    if Subject(Field(given, "polynomial")).has_constants:
        raise NotExportable("its coefficients have irrational constants, which only Arb encloses")
    if "radii" in given:
        raise NotExportable("it is about all the polynomials of a box, not one exact polynomial")
    if "imaginary" in given:
        raise NotExportable("its coefficients are complex")
    require_degree(len(given["coefficients"]) - 1)
    coefficients = numbers(given["coefficients"])
    return Function(name, series(coefficients, given["basis"]), to_polynomial(coefficients, given["basis"]))


def target(name: str, given: Json) -> Function:
    if "points" in given:
        return Function(name, _broken_line(given["points"]))
    if "formula" not in given:
        return polynomial(name, given)
    tree = read_tree(Field(given["formula"], "target"))
    if not is_piecewise_rational(tree):
        raise NotExportable("its target is not piecewise rational, so only Arb encloses it")
    if _operations(tree) > MAX_OPERATIONS:
        raise NotExportable(f"written out, its target passes the limit for Coq of {MAX_OPERATIONS:,} operations")
    return Function(name, _from_tree(tree))


def _broken_line(rows: list[list[str]]) -> Term:
    if len(rows) > MAX_POINTS:
        raise NotExportable(f"its table has {len(rows)} points, above the limit of {MAX_POINTS} for Coq")
    values = numbers([text for row in rows for text in row])
    term = None
    for (a, u), (b, v) in list(pairwise(zip(values[::2], values[1::2])))[::-1]:
        line = u if u == v else ("+", u, ("*", (v - u) / (b - a), ("-", "x", a)))
        term = line if term is None else ("if", "x", b, line, term)
    return term


def _operations(tree: Tree) -> int:
    """Coq reads min, max and sign as case distinctions, which name each operand twice."""
    if not isinstance(tree, tuple):
        return 1
    return 1 + sum(map(_operations, tree[1:])) * (2 if tree[0] in ("min", "max", "sign") else 1)


def _from_tree(tree: Tree) -> Term:
    if not isinstance(tree, tuple):
        return tree if tree == "x" else _affordable([from_checker(tree)])[0]
    if tree[0] not in ("^", "T"):
        return (tree[0], *map(_from_tree, tree[1:]))
    base, n = (tree[1], int(tree[2])) if tree[0] == "^" else (tree[2], int(tree[1]))
    require_degree(abs(n))
    power = ("^", _from_tree(base), abs(n)) if tree[0] == "^" else ("T", n, _from_tree(base))
    return power if n >= 0 else ("/", ONE, power)


def _intervals(claim: Json) -> list[Interval]:
    return [Interval(*(None if "inf" in end else numbers([end])[0] for end in ends)) for ends in claim["on"]]


def _chain(sign: str, *terms: Any) -> Formula:
    return (sign, *(term for term in terms if term is not None))


def _on(intervals: list[Interval], joint: str, body: Formula, sign: str = "<=") -> Formula:
    """The body, after the condition that x is in one of the intervals."""
    guards = [_chain(sign, low, "x", high) for low, high in intervals]
    if any(len(guard) == 2 for guard in guards):
        return body
    return (joint, guards[0] if len(guards) == 1 else ("or", *guards), body)


def _throughout(title: str, on: list[Interval], body: Formula, sign: str = "<=") -> Assertion:
    return Assertion(title, "forall", _on(on, "->", body, sign), [end for i in on for end in i.finite_ends])


def _somewhere(title: str, on: list[Interval], body: Formula, x: str) -> Assertion:
    return Assertion(title, "exists", _on(on, "and", body), numbers([x]))


def _or_refuted(assertion: Assertion, claim: Json, evidence: Json) -> Assertion:
    if claim.get("holds", True):
        return assertion
    kind, points = ("root", evidence["interval"]) if evidence.get("rule") == "root" else ("not", [evidence["x"]])
    return Assertion(f"it is false that {assertion.title}", kind, assertion.formula, numbers(points))


def membership(p: Function, claim: Json, evidence: Json) -> Iterator[Assertion]:
    name = claim["class"]
    if name in ("bounded", "circle"):
        bounded = _throughout(f"{p.name} is bounded by 1", SEGMENT, ("within", p(), ONE))
        enclosure = list(maximum(p, claim, evidence))
        yield _or_refuted(bounded, claim, evidence)
        yield from (part for part in enclosure if part.formula != bounded.formula)
        return
    sign, rises = "<" if name.endswith("strict") else "<=", name.startswith("P")
    parts: list[Formula] = [
        ("->", (sign, "x", ZERO), (sign, p(), ZERO)),
        ("->", (sign, ZERO, "x", ONE), (sign, ZERO, p(), ONE)),
        ("->", (sign, ONE, "x"), (sign, ONE, p()) if rises else (sign, p(), ZERO)),
    ]
    if sign == "<":
        parts += [("=", p(ZERO), ZERO), ("=", p(ONE), ONE if rises else ZERO)]
    yield _or_refuted(Assertion(f"{p.name} is in {name}", "forall", ("and", *parts), [ZERO, ONE]), claim, evidence)


def maximum(p: Function, claim: Json, evidence: Json) -> Iterator[Assertion]:
    if claim["class"] == "circle":
        raise NotExportable("the class circle is about complex numbers")
    lower, upper = numbers([claim["maximum"]["lower"], claim["maximum"]["upper"]])
    yield _throughout(f"the greatest |{p.name}|, from above", SEGMENT, ("within", p(), upper))
    yield _somewhere(f"the greatest |{p.name}|, from below", SEGMENT, ("<=", lower, ("abs", p())), evidence["x"])


def in_range(p: Function, claim: Json, evidence: Json) -> Iterator[Assertion]:
    low, high = (numbers([claim[key]])[0] if key in claim else None for key in ("min", "max"))
    sign = "<" if claim.get("strict") else "<="
    bounds = _throughout(f"{p.name} stays within its bounds", _intervals(claim), _chain(sign, low, p(), high), sign)
    yield _or_refuted(bounds, claim, evidence)


def extremes(p: Function, claim: Json, evidence: Json) -> Iterator[Assertion]:
    on, finite = _intervals(claim), [key for key in ("minimum", "maximum") if key in evidence]
    for key in finite:
        lower, upper = numbers([claim[key]["lower"], claim[key]["upper"]])
        sides = {"below": ("<=", lower, p()), "above": ("<=", p(), upper)}
        always, once = ("below", "above") if key == "minimum" else ("above", "below")
        yield _throughout(f"the {key} of {p.name}, from {always}", on, sides[always])
        yield _somewhere(f"the {key} of {p.name}, from {once}", on, sides[once], evidence[key])
    if not finite:
        raise NotExportable(f"it says only that {p.name} is unbounded on both sides")


def symmetry(p: Function, claim: Json, evidence: Json) -> Iterator[Assertion]:
    yield Assertion(f"{p.name} is symmetric", "forall", ("=", ("+", p(), p(("-", ONE, "x"))), ONE))


def distance(p: Function, f: Function, claim: Json, evidence: Json) -> Iterator[Assertion]:
    on, error, upper = _intervals(claim), ("-", p(), f()), numbers([claim["upper"]])[0]
    near = _throughout(f"{p.name} is this near to {f.name}", on, ("within", error, upper))
    yield _or_refuted(near, claim, evidence)
    if "lower" in claim:
        far = ("<=", numbers([claim["lower"]])[0], ("abs", error))
        yield _somewhere(f"{p.name} is this far from {f.name} at some point", on, far, evidence["x"])


KINDS = {"membership": membership, "maximum": maximum, "range": in_range, "extremes": extremes, "symmetry": symmetry}
UNEXPORTED = {
    "approximation": "it is about all the members of a class, not one polynomial",
    "constructible": "it is about complex Laurent polynomials",
}
