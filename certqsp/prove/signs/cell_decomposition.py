"""A decomposition of the line into cells (Collins, 1975, in one variable), with which Coq confirms a formula.

Cuts divide the line into points and open intervals on which every case distinction goes one way. On each interval
the formula comes down to signs of polynomials, and each of those is a square times a part that Descartes' rule settles.
The quotients here are those of `reduce` in Coq, up to positive constant factors.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_poly

from certqsp.algebra.bases import X
from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import at_x, simplest_between
from certqsp.algebra.roots import split_square
from certqsp.errors import present
from certqsp.model.claims import Json
from certqsp.model.evidence import Counterexample
from certqsp.model.real_formulas import (
    ZERO,
    Call,
    ChebyshevT,
    Comparison,
    Compound,
    Formula,
    IfAtMost,
    IrrationalKink,
    NotExportable,
    Operation,
    Power,
    Term,
    Within,
    apply,
    compare,
    require_degree,
)
from certqsp.prove.signs.nonnegative import prove_positive_inside
from certqsp.prove.targets import Switch

UNIT = fmpq_poly([1])

Quotient = tuple[fmpq_poly, fmpq_poly]


class SignEvidence(NamedTuple):
    """On an open interval rest > 0, with no sign change between the cuts."""

    root: fmpq_poly
    rest: fmpq_poly
    cuts: list[fmpq]


def _plus(q: Quotient, r: Quotient, sign: int = 1) -> Quotient:
    return q[0] * r[1] + sign * r[0] * q[1], q[1] * r[1]


def _times(q: Quotient, r: Quotient) -> Quotient:
    return q[0] * r[0], q[1] * r[1]


def _degree(q: Quotient) -> int:
    return int(max(part.degree() for part in q))


def _compose(g: fmpq_poly, q: Quotient) -> Quotient:
    require_degree(g.degree() * _degree(q))
    if q[1].degree() == 0:
        return g(q[0] / q[1][0]), UNIT
    *lower, lead = g.coeffs()
    return reduce(lambda total, c: _plus((UNIT * c, UNIT), _times(q, total)), lower[::-1], (UNIT * lead, UNIT))


def _rational_roots(g: fmpq_poly) -> list[fmpq]:
    return [-g[0] / g[1]] if g.degree() == 1 else [x for x, _ in g.roots()]


def _all_cuts(evidence: Json) -> set[fmpq]:
    """The cuts of every factor: a product of polynomials without sign changes has none."""
    if evidence["rule"] == "square":
        return _all_cuts(evidence["base"]) | _all_cuts(evidence["rest"])
    return set(map(fmpq, evidence["cuts"]))


class Cell:
    """One point or an open interval, with the facts that have been needed on it."""

    def __init__(self, interval: Stretch) -> None:
        self.interval = interval
        self.x = present(interval.low) if interval.is_point else simplest_between(*interval)
        self.facts: list[SignEvidence] = []

    def _record(self, root: fmpq_poly, rest: fmpq_poly) -> None:
        if not any(fact.root == root and fact.rest == rest for fact in self.facts):
            cuts = _all_cuts(prove_positive_inside(rest, self.interval, "descartes"))
            if cuts or root.degree() > 0:
                self.facts.append(SignEvidence(root, rest, sorted(cuts)))

    def _sign(self, g: fmpq_poly) -> int:
        varies = g.degree() > 0 and not self.interval.is_point
        roots = _rational_roots(g) if varies else []
        if inner := [x for x in roots if self.interval.holds(x) and x not in self.interval.finite_ends]:
            raise Switch(inner)
        side = (g(self.x) > 0) - (g(self.x) < 0)
        try:
            if varies and g.degree() > 1:
                self._record(UNIT, g * side)
        except Counterexample:
            raise IrrationalKink("the target has a kink, a jump or a pole at an irrational point") from None
        return int(side)

    def _compare(self, a: Term, b: Term) -> int:
        return self._sign(_plus(self._reduce(a), self._reduce(b), -1)[0])

    def _reduce(self, term: Term) -> Quotient:
        quotient = self._quotient(term)
        require_degree(_degree(quotient))
        return quotient

    def _quotient(self, term: Term) -> Quotient:
        while isinstance(term, IfAtMost):
            term = term.then if self._compare(term.a, term.b) <= 0 else term.otherwise
        match term:
            case "x":
                return X, UNIT
            case fmpq():
                return UNIT * term, UNIT
            case Call(function, a):
                g = function.polynomial
                return self._reduce(present(function.body)) if g is None else _compose(g, self._reduce(a))
            case Power(a, n):
                return _compose(X**n, self._reduce(a))
            case ChebyshevT(n, a):
                return _compose(fmpq_poly(fmpz_poly.chebyshev_t(n)), self._reduce(a))
            case Operation(name, operands):
                return self._combine(name, [self._reduce(a) for a in operands])

    def _combine(self, operation: str, operands: list[Quotient]) -> Quotient:
        q, r = operands[0], operands[-1]
        match operation:
            case "+" | "*":
                return reduce(_plus if operation == "+" else _times, operands)
            case "-":
                return _plus(q, r, -1)
            case "neg":
                return -q[0], q[1]
            case "abs":
                return q[0] * (self._sign(q[0]) or 1), q[1]
            case "sign":
                return UNIT * self._sign(q[0]), UNIT
            case "/":
                if not (side := self._sign(r[0])):
                    raise NotExportable(f"the target is undefined {at_x(self.x)}")
                return _times(q, (r[1] * side, r[0] * side))
            case "min" | "max":
                least, greatest = (q, r) if self._sign(_plus(q, r, -1)[0]) <= 0 else (r, q)
                return least if operation == "min" else greatest
        raise NotExportable(f"no form in Coq is known for the operation {operation}")

    def is_true(self, guard: Formula) -> bool:
        match guard:
            case Compound("or", parts):
                return any(map(self.is_true, parts))
            case Comparison(sign, terms):
                allowed = {"<=": (-1, 0), "<": (-1,), "=": (0,)}[sign]
                return all(self._compare(a, b) in allowed for a, b in pairwise(terms))
        raise NotExportable("no form in Coq is known for this condition on x")

    def establish(self, formula: Formula) -> None:
        """Find the facts that show the formula here. Its equations must be identities, which need none."""
        match formula:
            case Compound("and", parts):
                for part in parts:
                    self.establish(part)
            case Compound("->", (guard, body)):
                if self.is_true(guard):
                    self.establish(body)
            case Within(a, b):
                self.establish(compare("<=", apply("neg", b), a, b))
            case Comparison("<=" | "<" as sign, terms):
                for q, r in pairwise([self._reduce(term) for term in terms]):
                    if (g := _plus(r, q, -1)[0]) != 0 and not self.interval.is_point:
                        self._record(*((UNIT, g) if sign == "<" else split_square(g)))


def decompose(formula: Formula, landmarks: Sequence[fmpq]) -> Iterator[Cell]:
    """The open intervals, from left to right. The whole line is not one, so there is always a cut."""

    def divided(interval: Stretch, points: Sequence[fmpq]) -> list[Stretch]:
        for x in points:
            Cell(Stretch(x, x)).establish(formula)
        return [Stretch(a, b) for a, b in pairwise([interval.low, *sorted(set(points)), interval.high])][::-1]

    waiting = divided(Stretch(None, None), landmarks or [ZERO])
    while waiting:
        cell = Cell(waiting.pop())
        try:
            cell.establish(formula)
            yield cell
        except Switch as switch:
            waiting += divided(cell.interval, switch.points)
