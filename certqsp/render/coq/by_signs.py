"""Proofs in exact arithmetic: the hints with which statements.v confirms a formula on the whole line."""

import textwrap
from collections.abc import Sequence
from itertools import count
from typing import cast

from flint import acb, fmpq, fmpq_poly

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import at_x, ends
from certqsp.algebra.roots import radical
from certqsp.errors import present
from certqsp.model.evidence import Counterexample
from certqsp.model.real_formulas import (
    MAX_DEGREE,
    ZERO,
    Call,
    Formula,
    NotExportable,
    Operation,
    Term,
    apply,
    compare,
    join,
    operands_of,
)
from certqsp.prove.signs.cell_decomposition import Cell, SignEvidence, decompose
from certqsp.render.coq.conjuncts import LINE, Assertion, Conjunct
from certqsp.render.coq.functions import Defined, in_powers, mentioned
from certqsp.render.coq.syntax import WIDTH, term_text

RATIONAL = ("+", "-", "*", "/", "neg", "abs", "sign", "min", "max")
FILES = ("statements",)
NOTHING = in_powers("nothing", fmpq_poly())  # in the place of the polynomial, for a formula that has none


def is_rational(item: Term | Formula) -> bool:
    """Whether it is piecewise rational, and its polynomials are written out."""
    if isinstance(item, Call) and item.function.polynomial is None:
        return item.function.body is not None and is_rational(item.function.body)
    if isinstance(item, Operation) and item.name not in RATIONAL:
        return False
    return all(map(is_rational, operands_of(item)))


def require_true(assertion: Assertion) -> None:
    """For a rational "forall" that no proof has confirmed."""
    try:
        for cell in decompose(assertion.formula, [end for interval in assertion.on for end in interval.finite_ends]):
            ends_and_inside = [*cell.interval.finite_ends, cell.x]
            for x in (x for x in ends_and_inside if any(interval.holds(x) for interval in assertion.on)):
                if not Cell(Stretch(x, x)).is_true(assertion.body):
                    raise NotExportable(f"it fails {at_x(x)}")
    except Counterexample:
        raise NotExportable("it fails") from None


def _reading(f: Defined) -> str:
    return f"Lemma {f.name}_read : reads {f.name} ltac:(spell {f.name}). Proof. spelt. Qed."


def _conjunct(assertion: Assertion, proof: str, read: Sequence[Defined], hints: Sequence[str] = ()) -> Conjunct:
    texts = tuple(text for f in (*mentioned(assertion.formula), *read) for text in f.texts)
    return Conjunct(assertion.title, assertion.statement, proof, texts, tuple(map(_reading, read)), FILES, 0, (*hints,))


class SignProver:
    def __init__(self) -> None:
        self._numbers = count(1)

    def prove(self, assertion: Assertion) -> Conjunct:
        if not is_rational(assertion.formula):
            raise NotExportable(f"exact arithmetic takes only piecewise rational functions, to degree {MAX_DEGREE}")
        p = next((f for f in mentioned(assertion.formula) if f.polynomial is not None), NOTHING)
        if assertion.kind != "forall":
            return _conjunct(assertion, f"settle {p.name}_read {point_text(assertion.points[0])}.", [p])
        finite_ends = [end for interval in assertion.on for end in interval.finite_ends]
        try:
            text = evidence_text(assertion.formula, assertion.points if LINE in assertion.on else finite_ends)
        except Counterexample:
            raise NotExportable("its bound fails near a pole of the target") from None
        name = f"evidence_{next(self._numbers)}"
        hint = f"Definition {name} : evidence :=\n  {text}."
        return _conjunct(assertion, f"settle {p.name}_read {name}.", [p], [hint])

    def refute_by_root(self, assertion: Assertion, level: fmpq) -> Conjunct:
        """p = level + h k, and h changes sign between two points, where no strict member takes that level."""
        p = next(mentioned(assertion.formula))
        if p.polynomial is None:
            raise NotExportable(f"a root is shown only for a rational polynomial, to degree {MAX_DEGREE}")
        factor, a, b = _sign_change(p.polynomial - level, *assertion.points)
        suffix = next(self._numbers)
        h, k = in_powers(f"h{suffix}", factor), in_powers(f"k{suffix}", (p.polynomial - level) / factor)
        splits = compare("=", p(), apply("+", level, apply("*", h(), k())))
        changes_sign = join("and", compare("<=", a, b), compare("<=", apply("*", h(a), h(b)), ZERO))
        identity = self.prove(assertion._replace(kind="forall", body=splits, points=[]))
        change = self.prove(assertion._replace(kind="exists", body=changes_sign, points=[a]))
        steps = [
            f"assert (identity : {identity.statement}) by {identity.proof}",
            f"assert (change : {change.statement}) by {change.proof}",
            f"destruct change as [_ change], (has_root _ _ {h.name}_read ({term_text(a)}) ({term_text(b)}))",
            "  as (x & inside & zero); [by_computing | exact change |].",
            "intro member. specialize (member x). specialize (identity x). rewrite zero in identity.",
            "clear change zero. lra.",
        ]
        whole = _conjunct(assertion, "\n    ".join(steps), [p, h], identity.hints)
        return whole._replace(definitions=identity.definitions)


def derivative(p: Defined) -> tuple[Defined, Conjunct]:
    if p.polynomial is None:
        raise NotExportable(f"a derivative is taken only of a real polynomial, to degree {MAX_DEGREE}")
    q = in_powers(f"{p.name}'", p.polynomial.derivative())
    return q, Conjunct(
        f"{q.name} is the derivative of {p.name}",
        f"forall x : R, derivable_pt_lim {p.name} x ({q.name} x)",
        f"refine (differentiates _ _ {p.name}_read _ _ {q.name}_read _); by_computing.",
        (*p.texts, *q.texts),
        (_reading(p), _reading(q)),
        FILES,
    )


def _sign_change(g: fmpq_poly, a: fmpq, b: fmpq) -> tuple[fmpq_poly, fmpq, fmpq]:
    """A rational factor of g, and two points of [a, b] between which it changes sign, for a g with a root there.

    The proof's own factor may have irrational coefficients, so it is not used.
    """
    factor = fmpq_poly(radical(g) if g else [-a, 1])
    if factor(a) * factor(b) <= 0:
        return factor, a, b
    roots = cast(list[tuple[acb, int]], factor.numer().complex_roots())
    isolated = (ends(root.real) for root, _ in roots if root.imag.is_zero())
    inside = ((max(low, a), min(high, b)) for low, high in isolated)
    low, high = next((low, high) for low, high in inside if low <= high and factor(low) * factor(high) <= 0)
    return factor, low, high


def _big(n: object) -> str:
    return f"({n})%bigZ"


def point_text(x: fmpq) -> str:
    return f"({x.p}, {x.q})%bigZ"


def _fact_text(fact: SignEvidence) -> str:
    root, rest = ("; ".join(_big(c // g.numer().content()) for c in g.numer().coeffs()) for g in (fact.root, fact.rest))
    return f"Known [{root}] [{rest}] [{'; '.join(map(point_text, fact.cuts))}]"


def evidence_text(formula: Formula, landmarks: Sequence[fmpq]) -> str:
    """A term of the type `evidence`. The landmarks are cuts that are known to be needed."""
    cells = list(decompose(formula, landmarks))
    facts = [f"[{'; '.join(map(_fact_text, cell.facts))}]" for cell in cells]
    bounded = "; ".join(
        f"({known}, {point_text(present(cell.interval.high))})" for known, cell in zip(facts, cells[:-1])
    )
    return "\n  ".join(
        textwrap.wrap(f"([{bounded}], {facts[-1]})", WIDTH, break_long_words=False, break_on_hyphens=False)
    )
