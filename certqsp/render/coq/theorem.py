"""A checked proof as one Coq file: the checker and its soundness, the evidence, and the theorem."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, cast

from flint import acb, fmpq, fmpq_poly

from certqsp.algebra.rationals import ends
from certqsp.algebra.roots import radical
from certqsp.checker.language.facts import Distance, ForSome, Membership, RootBetween
from certqsp.checker.language.terms import Derivative, Object
from certqsp.checker.meaning import definitions
from certqsp.checker.meaning.wording import order_sentence
from certqsp.errors import InputError, present
from certqsp.model.evidence import Counterexample
from certqsp.model.real_formulas import (
    ZERO,
    NamedTerm,
    NotExportable,
    apply,
    compare,
    join,
)
from certqsp.processes import progress
from certqsp.render.coq import assertions as claims
from certqsp.render.coq.assembly import development
from certqsp.render.coq.assertions import Assertion
from certqsp.render.coq.hints import evidence_text, point_text
from certqsp.render.coq.syntax import (
    comment,
    definition,
    formula_text,
    term_text,
)
from certqsp.render.outline import Outline, Section

PREFACE = (
    "Written by certqsp. Compile it with coqc; it needs the Bignums library. To know what it proves, read Part 4, "
    "at the end, and the definitions of T and sgn that open Part 1. Coq checks all the rest."
)


class Script(NamedTuple):
    text: str
    proves: tuple[str, ...]
    omitted: tuple[str, ...]


class Conjunct(NamedTuple):
    title: str
    statement: str
    proof: str


@dataclass
class CoqFile:
    """The parts so far, with the functions and the evidence that they use."""

    functions: list[NamedTerm] = field(default_factory=list)
    evidence: list[str] = field(default_factory=list)
    parts: list[Conjunct] = field(default_factory=list)
    omitted: list[str] = field(default_factory=list)
    orders: list[str] = field(default_factory=list)
    """How flat the members are. The checker adds this; no claim states it, and the theorem does not."""
    named: dict[str, int] = field(default_factory=dict)
    meanings: dict[str, str] = field(default_factory=dict)
    """By name, the checker's words for each function of the statement."""

    def fresh(self, stem: str) -> str:
        self.named[stem] = count = self.named.get(stem, 0) + 1
        return stem if count == 1 else f"{stem}{count}"

    def use(self, function: NamedTerm) -> NamedTerm:
        """Define the function, unless one of that name is there."""
        if all(other.name != function.name for other in self.functions):
            self.functions.append(function)
        return function

    def add(self, part: Section) -> None:
        """Prove the fact, or note why it is left out."""
        name = f"claim {part.label} ({part.kind})"
        progress(f"finding the evidence for {name}")
        trial = replace(self, functions=[*self.functions], evidence=[*self.evidence], parts=[*self.parts])
        try:
            trial._add(part, name)
        except (NotExportable, Counterexample) as error:
            reason = error if isinstance(error, NotExportable) else "its bound fails near a pole of the target"
            if not self.parts:
                raise InputError(f"the {part.kind} claim cannot be exported to Coq: {reason}") from None
            self.omitted.append(f"{name}: {reason}")
            return
        self.functions = trial.functions
        self.evidence = trial.evidence
        self.parts = trial.parts

    def _add(self, part: Section, name: str) -> None:
        if part.subject is None:
            raise claims.no_form(part.fact)
        p = self._polynomial(part.subject, part)
        fact = part.fact.fact if isinstance(part.fact, ForSome) else part.fact
        if isinstance(fact, Distance) and not part.is_on_circle:
            f = self._use_named(claims.target(fact.target, part), fact.target, part)
            assertions = claims.distance(fact, p, f, part.names)
        else:
            assertions = claims.assertions(fact, p, part.names)
        for assertion in assertions:
            if isinstance(fact, Membership) and isinstance(fact.reason, RootBetween):
                proof = self._root_proof(p, assertion, claims.number(fact.reason.level))
            else:
                proof = self._proof(p, assertion)
            self.parts.append(Conjunct(assertion.title, _statement(assertion), proof))
        self.omitted += [f"of {name}, that {rest}" for rest in claims.unstated(part.fact, part.names)]
        if isinstance(fact, Membership) and fact.order is not None:
            self.orders.append(f"that {order_sentence(fact.order, p.name)}")

    def _use_named(self, function: NamedTerm, item: Object, part: Section) -> NamedTerm:
        self.meanings[function.name] = definitions.definition(item, part.names)
        return self.use(function)

    def _polynomial(self, item: Object, part: Section) -> NamedTerm:
        if not isinstance(item, Derivative):
            return self._use_named(claims.polynomial(item, part), item, part)
        p = self._polynomial(item.of, part)
        for _ in range(item.order):
            p = self._derivative(p)
        return p

    def definition_text(self, function: NamedTerm) -> str:
        if function.name not in self.meanings:
            return definition(function)
        return comment(f"let {function.name} be {self.meanings[function.name]}") + "\n" + definition(function)

    def _derivative(self, p: NamedTerm) -> NamedTerm:
        assert p.polynomial is not None
        q = self.use(claims.in_powers(f"{p.name}'", p.polynomial.derivative()))
        part = Conjunct(
            f"{q.name} is the derivative of {p.name}",
            f"forall x : R, derivable_pt_lim {p.name} x ({q.name} x)",
            f"refine (differentiates _ _ {p.name}_read _ _ {q.name}_read _); by_computing.",
        )
        if part not in self.parts:
            self.parts.append(part)
        return q

    def _proof(self, p: NamedTerm, assertion: Assertion) -> str:
        if assertion.kind != "forall":
            return f"settle {p.name}_read {point_text(assertion.points[0])}."
        name = f"evidence_{len(self.evidence) + 1}"
        text = evidence_text(assertion.formula, assertion.points)
        self.evidence.append(f"Definition {name} : evidence :=\n  {text}.")
        return f"settle {p.name}_read {name}."

    def _root_proof(self, p: NamedTerm, assertion: Assertion, level: fmpq) -> str:
        """p = level + h k, and h changes sign between two points, where no strict member takes that level."""
        factor, a, b = _sign_change(present(p.polynomial) - level, *assertion.points)
        h = self.use(claims.in_powers(self.fresh("h"), factor))
        k = self.use(claims.in_powers(self.fresh("k"), (present(p.polynomial) - level) / factor))
        identity = Assertion("", "forall", compare("=", p(), apply("+", level, apply("*", h(), k()))))
        changes_sign = join("and", compare("<=", a, b), compare("<=", apply("*", h(a), h(b)), ZERO))
        change = Assertion("", "exists", changes_sign, [a])
        steps = [
            f"assert (identity : {_statement(identity)}) by {self._proof(p, identity)}",
            f"assert (change : {_statement(change)}) by {self._proof(h, change)}",
            f"destruct change as [_ change], (has_root _ _ {h.name}_read ({term_text(a)}) ({term_text(b)}))",
            "  as (x & inside & zero); [by_computing | exact change |].",
            "intro member. specialize (member x). specialize (identity x). rewrite zero in identity.",
            "clear change zero. lra.",
        ]
        return "\n    ".join(steps)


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


def _statement(assertion: Assertion) -> str:
    body = f"x : R,\n     {formula_text(assertion.formula, ' ' * 5)}"
    if assertion.kind in ("forall", "exists"):
        return f"{assertion.kind} {body}"
    return f"~ (forall {body})"


def _theorem_text(parts: list[Conjunct]) -> str:
    statements = " /\\\n".join(f"{comment(part.title, '  ')}\n  ({part.statement})" for part in parts)
    split = "(conj _ " * (len(parts) - 1) + "_" + ")" * (len(parts) - 1)
    proofs = [f"refine {split}.", *(f"- {part.proof}" for part in parts)] if parts[1:] else [parts[0].proof]
    return f"Theorem certified :\n{statements}.\nProof.\n  " + "\n  ".join(proofs) + "\nQed."


def script(proof: Outline) -> Script:
    """The Coq file for a proof that the checker has confirmed. InputError if its first claim has no form in Coq."""
    theorem = CoqFile()
    for part in proof.parts:
        theorem.add(part)
    about = proof.about
    readings = (
        f"Lemma {f.name}_read : reads {f.name} ltac:(spell {f.name}). Proof. spelt. Qed."
        for f in theorem.functions
        if any(f" {f.name}_read " in part.proof for part in theorem.parts)
    )
    heading = [PREFACE, *(f"{key.capitalize()}: {about[key]}" for key in ("name", "source") if key in about)]
    sections = [
        "\n".join(map(comment, heading)),
        comment("Parts 1 and 2: a checker, and the proof that it is sound."),
        development(["statements"]),
        comment("Part 3: hints for the checker. Wrong ones can only make it fail."),
        *theorem.evidence,
        comment("Part 4: the theorem."),
        *map(theorem.definition_text, theorem.functions),
        "\n".join(readings),
        *(comment(f"Not proved here: {reason}.") for reason in theorem.omitted + theorem.orders),
        _theorem_text(theorem.parts),
        "Print Assumptions certified.",
    ]
    return Script("\n\n".join(sections) + "\n", tuple(part.title for part in theorem.parts), tuple(theorem.omitted))
