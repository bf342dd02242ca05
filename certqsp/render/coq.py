"""A checked proof as one Coq file: the checker and its soundness, the evidence, and the theorem."""

from dataclasses import dataclass, field, replace
from importlib.resources import files
from typing import NamedTuple

from flint import fmpq_poly

from certqsp.errors import InputError
from certqsp.processes import progress
from certqsp.prove.evidence import Counterexample, Json
from certqsp.render import coq_claims as claims
from certqsp.render.coq_claims import Assertion
from certqsp.render.coq_evidence import evidence_text, point_text
from certqsp.render.coq_syntax import (
    ZERO,
    Function,
    NotExportable,
    comment,
    definition,
    formula_text,
    term_text,
)

PRELUDE = ("coq_polynomials.v", "coq_statements.v")
PREFACE = (
    "Written by certqsp. Compile it with coqc; it needs the Bignums library. To know what it proves, read Part 4, "
    "at the end, and the definitions of T and sgn that open Part 1. Coq checks all the rest."
)


class Script(NamedTuple):
    text: str
    proves: tuple[str, ...]
    omitted: tuple[str, ...]


class Part(NamedTuple):
    title: str
    statement: str
    proof: str


@dataclass
class Theorem:
    """The parts so far, with the functions and the evidence that they use."""

    functions: list[Function] = field(default_factory=list)
    evidence: list[str] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    omitted: list[str] = field(default_factory=list)
    named: dict[str, int] = field(default_factory=dict)

    def fresh(self, stem: str) -> str:
        self.named[stem] = count = self.named.get(stem, 0) + 1
        return stem if count == 1 else f"{stem}{count}"

    def use(self, function: Function) -> Function:
        """Define the function, unless one of that name is there."""
        if all(other.name != function.name for other in self.functions):
            self.functions.append(function)
        return function

    def add_claims(self, claim: Json, evidence: Json, subject: tuple[str, Json], label: str) -> None:
        """The claim and those under its `also`. The subject is the name and the JSON of their polynomial."""
        given = claim.get("member", claim.get("polynomial"))
        if given is not None:  # the member of a list of phases is a bare list
            subject = self.fresh("p"), given if isinstance(given, dict) else {"phases": given}
        name = f"claim {label} ({claim['kind']})"
        progress(f"finding the evidence for {name}")
        trial = replace(self, functions=[*self.functions], evidence=[*self.evidence], parts=[*self.parts])
        try:
            trial._add_claim(claim, evidence, subject, name)
            self.functions, self.evidence, self.parts = trial.functions, trial.evidence, trial.parts
        except (NotExportable, Counterexample) as error:
            reason = error if isinstance(error, NotExportable) else "its bound fails near a pole of the target"
            if not self.parts:
                raise InputError(f"the {claim['kind']} claim cannot be exported to Coq: {reason}") from None
            self.omitted.append(f"{name}: {reason}")
        for k, (other, its_evidence) in enumerate(zip(claim.get("also", []), evidence.get("also", [])), 1):
            self.add_claims(other, its_evidence, subject, f"{label}.{k}")

    def _add_claim(self, claim: Json, evidence: Json, subject: tuple[str, Json], name: str) -> None:
        kind = claim["kind"]
        if kind in claims.UNEXPORTED:
            raise NotExportable(claims.UNEXPORTED[kind])
        p = self.use(claims.polynomial(*subject))
        for _ in range(claim.get("derivative", 0)):
            p = self._derivative(p)
        if kind == "distance":
            f = self.use(claims.target(self.fresh("f"), claim["target"]))
            assertions = claims.distance(p, f, claim, evidence)
        else:
            assertions = claims.KINDS[kind](p, claim, evidence)
        for assertion in assertions:
            proof = self._root_proof(p, assertion, evidence) if assertion.kind == "root" else self._proof(p, assertion)
            self.parts.append(Part(assertion.title, _statement(assertion), proof))
        if "member" in claim:
            self.omitted.append(f"of {name}, that {subject[0]} lies within the radii of the coefficients given")
        if kind == "extremes" and not {"minimum", "maximum"} <= set(evidence):
            self.omitted.append(f"of {name}, that {p.name} is unbounded on one side")

    def _derivative(self, p: Function) -> Function:
        assert p.polynomial is not None
        q = self.use(claims.in_powers(f"{p.name}'", p.polynomial.derivative()))
        part = Part(
            f"{q.name} is the derivative of {p.name}",
            f"forall x : R, derivable_pt_lim {p.name} x ({q.name} x)",
            f"refine (differentiates _ _ {p.name}_read _ _ {q.name}_read _); by_computing.",
        )
        if part not in self.parts:
            self.parts.append(part)
        return q

    def _proof(self, p: Function, assertion: Assertion) -> str:
        if assertion.kind != "forall":
            return f"settle {p.name}_read {point_text(assertion.points[0])}."
        name, text = f"evidence_{len(self.evidence) + 1}", evidence_text(assertion.formula, assertion.points)
        self.evidence.append(f"Definition {name} : evidence :=\n  {text}.")
        return f"settle {p.name}_read {name}."

    def _root_proof(self, p: Function, assertion: Assertion, evidence: Json) -> str:
        """p = level + h k, and h changes sign between two points, where no strict member takes that level."""
        (a, b), level = assertion.points, claims.numbers([str(evidence["level"])])[0]
        factor = fmpq_poly(claims.numbers(evidence["factor"]))
        h = self.use(claims.in_powers(self.fresh("h"), factor))
        k = self.use(claims.in_powers(self.fresh("k"), (p.polynomial - level) / factor))
        identity = Assertion("", "forall", ("=", p(), ("+", level, ("*", h(), k()))))
        change = Assertion("", "exists", ("and", ("<=", a, b), ("<=", ("*", h(a), h(b)), ZERO)), [a])
        steps = [
            f"assert (identity : {_statement(identity)}) by {self._proof(p, identity)}",
            f"assert (change : {_statement(change)}) by {self._proof(h, change)}",
            f"destruct change as [_ change], (has_root _ _ {h.name}_read ({term_text(a)}) ({term_text(b)}))",
            "  as (x & inside & zero); [by_computing | exact change |].",
            "intro member. specialize (member x). specialize (identity x). rewrite zero in identity.",
            "clear change zero. lra.",
        ]
        return "\n    ".join(steps)


def _statement(assertion: Assertion) -> str:
    quantifier = assertion.kind if assertion.kind == "exists" else "forall"
    text = f"{quantifier} x : R,\n     {formula_text(assertion.formula, ' ' * 5)}"
    return text if quantifier == assertion.kind else f"~ ({text})"


def _theorem_text(parts: list[Part]) -> str:
    statements = " /\\\n".join(f"{comment(part.title, '  ')}\n  ({part.statement})" for part in parts)
    split = "(conj _ " * (len(parts) - 1) + "_" + ")" * (len(parts) - 1)
    proofs = [f"refine {split}.", *(f"- {part.proof}" for part in parts)] if parts[1:] else [parts[0].proof]
    return f"Theorem certified :\n{statements}.\nProof.\n  " + "\n  ".join(proofs) + "\nQed."


def script(proof: Json) -> Script:
    """The Coq file for a proof that the checker has confirmed. InputError if its first claim has no form in Coq."""
    theorem = Theorem()
    theorem.add_claims(proof["claim"], proof["evidence"], ("p", {}), "1")
    about = proof.get("about", {})
    readings = (
        f"Lemma {f.name}_read : reads {f.name} ltac:(spell {f.name}). Proof. spelt. Qed."
        for f in theorem.functions
        if any(f" {f.name}_read " in part.proof for part in theorem.parts)
    )
    heading = [PREFACE, *(f"{key.capitalize()}: {about[key]}" for key in ("name", "source") if key in about)]
    sections = [
        "\n".join(map(comment, heading)),
        *(files(__package__).joinpath(name).read_text("ascii").strip() for name in PRELUDE),
        comment("Part 3: hints for the checker. Wrong ones can only make it fail."),
        *theorem.evidence,
        comment("Part 4: the theorem."),
        *map(definition, theorem.functions),
        "\n".join(readings),
        *(comment(f"Not proved here: {reason}.") for reason in theorem.omitted),
        _theorem_text(theorem.parts),
        "Print Assumptions certified.",
    ]
    return Script("\n\n".join(sections) + "\n", tuple(part.title for part in theorem.parts), tuple(theorem.omitted))
