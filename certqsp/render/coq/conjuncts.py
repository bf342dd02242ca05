"""The parts of a theorem: what each says, and then its text with all that it needs."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.model.real_formulas import Formula, Term, compare, join
from certqsp.render.coq.syntax import formula_text

LINE = Stretch(None, None)


class Assertion(NamedTuple):
    """Its kind is "forall", "exists", "not" for `~ forall`, or "root" for the same."""

    title: str
    kind: str
    on: Sequence[Stretch]
    body: Formula
    term: Term
    """All that varies in the body."""
    levels: Stretch
    """For "forall", bounds on the term from which the body follows. Otherwise, what the body compares it with."""
    points: Sequence[fmpq] = ()
    """The witness, or the ends of an interval with a root. For "forall", where the term is known to come nearest."""
    sign: str = "<="
    """With "<" the intervals are open."""

    @property
    def formula(self) -> Formula:
        if LINE in self.on:
            return self.body
        guards = [between(self.sign, interval, "x") for interval in self.on]
        guard = guards[0] if len(guards) == 1 else join("or", *guards)
        return join("and" if self.kind == "exists" else "->", guard, self.body)

    @property
    def statement(self) -> str:
        body = f"x : R,\n     {formula_text(self.formula, ' ' * 5)}"
        return f"{self.kind} {body}" if self.kind in ("forall", "exists") else f"~ (forall {body})"


def between(sign: str, bounds: Stretch, middle: Term) -> Formula:
    low, high = ([] if end is None else [end] for end in bounds)
    return compare(sign, *low, middle, *high)


class Conjunct(NamedTuple):
    """A text that several conjuncts need is written once."""

    title: str
    statement: str
    proof: str
    definitions: tuple[str, ...] = ()
    """For the reader."""
    lemmas: tuple[str, ...] = ()
    files: tuple[str, ...] = ()
    """Those of the development."""
    bits: int = 0
    hints: tuple[str, ...] = ()
    """Evidence, which comes before the definitions."""
