"""A checked proof as one Coq file: the parts of the development that it needs, the evidence, and the theorem."""

import textwrap
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from certqsp.checker.language import terms
from certqsp.checker.language.facts import Distance, Fact, ForSome, Membership, Range, RootBetween
from certqsp.checker.meaning.wording import order_sentence
from certqsp.errors import InputError
from certqsp.model.real_formulas import IrrationalKink, NotExportable
from certqsp.processes import progress
from certqsp.render.coq import assertions as claims
from certqsp.render.coq.assembly import development
from certqsp.render.coq.by_series import NoRoom, SeriesProver, loosened, require_bounded, room_of
from certqsp.render.coq.by_signs import SignProver, derivative, is_rational, require_true
from certqsp.render.coq.conjuncts import Assertion, Conjunct
from certqsp.render.coq.functions import Functions, mentioned, no_form
from certqsp.render.coq.syntax import comment, formula_text, number
from certqsp.render.coq.targets import RealParts
from certqsp.render.outline import Outline, Section
from certqsp.report.judgements import is_plain

PREFACE = (
    "Written by certqsp. Compile it with coqc; it needs the {}. To know what it proves, read Part 4, "
    "at the end, and the definitions in Part 1 of the names that it uses, such as T and sgn. Coq checks all the rest."
)
MAX_SHOWN = 80  # characters of a condition
NOUNS = {terms.EntryOfPhases: "phases", terms.GqspEntry: "rotations", terms.Profile: "pulses"}


class Script(NamedTuple):
    text: str
    proves: tuple[str, ...]
    omitted: tuple[str, ...]


class Conjunction:
    """The conjuncts so far, and what has been left out."""

    def __init__(self, proof: Outline) -> None:
        self.conjuncts: dict[str, Conjunct] = {}
        """By statement."""
        self.omitted: list[str] = []
        self.orders: list[str] = []
        """How flat the members are. The checker adds this; no claim states it, and the theorem does not."""
        self._functions = Functions(proof.parts)
        self._by_signs = SignProver()
        self._by_series = SeriesProver()

    def add(self, part: Section) -> None:
        """Prove the fact, or note why it is left out."""
        noun = NOUNS.get(type(part.subject))
        about = f", about the {noun}" if noun else ""
        name = f"claim {part.label} ({part.kind}{about})"
        progress(f"finding the evidence for {name}")
        rest = list(claims.unstated(part.fact, part.names))
        try:
            found = list(self._conjuncts(part, rest))
        except NotExportable as reason:
            self.omitted.append(f"{name}: {reason}")
            return
        for conjunct in found:
            title = f"for the {noun}, {conjunct.title}" if noun and noun not in conjunct.title else conjunct.title
            self.conjuncts.setdefault(conjunct.statement, conjunct._replace(title=title))
        self.omitted += [f"of {name}, that {words}" for words in rest]
        if isinstance(fact := part.core, Membership) and fact.order is not None:
            self.orders.append(f"that {order_sentence(fact.order, part.names[fact.subject])}")

    def _conjuncts(self, part: Section, rest: list[str]) -> Iterator[Conjunct]:
        """What they fall short of is added to `rest`."""
        if part.subject is None:
            raise no_form(part.fact)
        fact = part.fact.fact if isinstance(part.fact, ForSome) else part.fact
        if isinstance(fact, Range | Distance) and fact.x is None and len(part.failing_points) == 1:
            fact = replace(fact, x=part.failing_points[0])  # a refutation by a weighted sum of one value
        if isinstance(fact, Distance):
            assertions = list(claims.distance(fact, part, self._functions))
        elif isinstance(part.subject, terms.Derivative):
            (p,) = self._functions.of(part.subject.of, part)
            q = next(mentioned(p.value.re))
            for _ in range(part.subject.order):
                q, conjunct = derivative(q)
                yield conjunct
            assertions = list(claims.assertions(fact, RealParts(q()), part.names))
        else:
            (p,) = self._functions.of(part.subject, part)
            assertions = list(claims.assertions(fact, p.value, part.names))
        if isinstance(fact, Membership) and isinstance(fact.reason, RootBetween):
            yield self._by_signs.refute_by_root(assertions[0], number(fact.reason.level))
            return
        is_unweighted = not isinstance(fact, Distance) or is_plain(fact)
        if is_unweighted and not self._functions.need_series and all(is_rational(a.formula) for a in assertions):
            with suppress(IrrationalKink):  # statements.v itself refuses a pole
                yield from [self._by_signs.prove(assertion) for assertion in assertions]
                return
        yield from self._conditions(fact, part)
        for assertion in assertions:
            try:
                yield self._prove(assertion)
            except NoRoom:
                yield self._by_series.prove(loosened(assertion), is_loosened=True)
                rest.append(f"{assertion.title} exactly: that bound is met, and series need room")

    def _prove(self, assertion: Assertion) -> Conjunct:
        """Series are quicker, but a file that can do without them needs no more than Bignums."""
        if not is_rational(assertion.formula):
            return self._by_series.prove(assertion)
        first, second = self._by_signs.prove, self._by_series.prove
        if self._functions.need_series:
            first, second = second, first
        try:
            return first(assertion)
        except NotExportable:
            return second(assertion)

    def _conditions(self, fact: Fact, part: Section) -> Iterator[Conjunct]:
        """Coq's functions are total, so the theorem says that no formula leaves its true domain."""
        for condition, assertion in claims.conditions(fact, part, self._functions):
            if not is_rational(assertion.formula):
                require_bounded(assertion.on)
            try:
                if is_rational(assertion.formula):
                    require_true(assertion)
                if condition.is_stated:
                    yield self._prove(assertion)
                else:
                    room_of(assertion)
            except NotExportable:
                needed = textwrap.shorten(formula_text(assertion.body), MAX_SHOWN, placeholder=" ...")
                raise NotExportable(f"a formula in it is smooth only where {needed}, which is not shown") from None


def _theorem_text(parts: list[Conjunct]) -> str:
    statements = " /\\\n".join(f"{comment(part.title, '  ')}\n  ({part.statement})" for part in parts)
    split = "(conj _ " * (len(parts) - 1) + "_" + ")" * (len(parts) - 1)
    proofs = [f"refine {split}.", *(f"- {part.proof}" for part in parts)] if parts[1:] else [parts[0].proof]
    return f"Theorem certified :\n{statements}.\nProof.\n  " + "\n  ".join(proofs) + "\nQed."


def _once(groups: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(text for group in groups for text in group))


def script(proof: Outline) -> Script:
    """The Coq file for a proof that the checker has confirmed. InputError if its first claim has no form in Coq."""
    theorem = Conjunction(proof)
    for part in proof.parts:
        theorem.add(part)
        if not theorem.conjuncts:
            reason = theorem.omitted[0].partition(": ")[2]
            raise InputError(f"the {part.kind} claim cannot be exported to Coq: {reason}")
    parts = list(theorem.conjuncts.values())
    checker = development(_once(part.files for part in parts), max(part.bits for part in parts))
    libraries = "libraries Bignums and Interval" if "From Interval" in checker else "Bignums library"
    about = (f"{key.capitalize()}: {proof.about[key]}" for key in ("name", "source") if key in proof.about)
    sections = [
        "\n".join(map(comment, [PREFACE.format(libraries), *about])),
        comment("Parts 1 and 2: definitions, a checker, and the proof that it is sound."),
        checker,
        comment("Part 3: hints for the checker. Wrong ones can only make it fail."),
        *_once(part.hints for part in parts),
        comment("Part 4: the functions, some steps that need not be read, and the theorem."),
        *_once(part.definitions for part in parts),
        *_once(part.lemmas for part in parts),
        *(comment(f"Not proved here: {reason}.") for reason in theorem.omitted + theorem.orders),
        _theorem_text(parts),
        "Print Assumptions certified.",
    ]
    titles = tuple(dict.fromkeys(part.title for part in parts))
    return Script("\n\n".join(sections) + "\n", titles, tuple(theorem.omitted))
