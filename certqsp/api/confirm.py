"""The one way from a search's draft to a verdict: through the checker."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial, wraps
from typing import ParamSpec

from certqsp.api.result import Result
from certqsp.arguments.options import limited
from certqsp.checker import FORMAT, InvalidProofError
from certqsp.checker.core.budget import ProofTooLargeError
from certqsp.checker.meaning.wording import rests_on
from certqsp.checker.proof import confirm
from certqsp.errors import InternalError, UndecidedError
from certqsp.model.claims import Claim
from certqsp.model.draft import Draft, beyond_checker
from certqsp.processes import progress
from certqsp.report.content import Facts, Remark, Reporter
from certqsp.report.rules import rules_in
from certqsp.report.sentences import entry_notes, hypotheses_text

Arguments = ParamSpec("Arguments")

EVIDENCE_NAMES = {
    "sturm": "Sturm sequences",
    "descartes": "Descartes subdivision",
    "sos": "sums of squares",
    "grid": "Taylor bounds on cells",
    "unitary": "unitarity",
    "coefficients": "sums of coefficients",
    "triangle": "the triangle inequality",
    "spectral": "spectral factors",
    "complement": "a spectral factor",
    "laurent": "a Laurent series",
    "bernstein": "Bernstein subdivision",
    "interpolant": "an interpolant of the target",
    "arcs": "enclosures on arcs",
}


def confirmed(draft: Draft[Claim], reporter: Reporter) -> Result:
    """The result whose verdict is the checker's, and whose words and figures come from the facts that it confirmed."""
    try:
        return _checked(draft, reporter)
    except InvalidProofError as error:
        raise _fault(error) from None


def try_confirm(guess: Draft[Claim], reporter: Reporter) -> Result | None:
    """The same for a draft that may be false: None if the checker refuses it."""
    try:
        return _checked(guess, reporter)
    except ProofTooLargeError as error:
        raise _fault(error) from None
    except InvalidProofError:
        return None


def _checked(draft: Draft[Claim], reporter: Reporter) -> Result:
    progress("checking the proof")
    evidence = draft.evidence_json()
    proof = {"format": FORMAT, "claim": draft.claim_json(), "evidence": evidence}
    statement = confirm(proof)
    facts = Facts(statement, evidence)
    report = reporter(facts)
    rules = set(rules_in(evidence))
    needs = rests_on(statement, facts.names)
    plain = "direct evaluation" if needs else "exact evaluation"
    kinds = ", ".join(name for rule, name in EVIDENCE_NAMES.items() if rule in rules) or plain
    notes = entry_notes(facts) | report.notes | {"evidence": f"{kinds}; confirmed by the checker"}
    if needs:
        notes["rests on"] = "; ".join(needs)
    report = replace(report, summary=hypotheses_text(facts) + report.summary, notes=notes)
    return Result("proved" if statement.holds else "refuted", proof=proof, **vars(report))


def remarked(result: Result, *remarks: Remark | None) -> Result:
    """With lines that the proof does not establish, after those that it does."""
    return replace(result, notes=result.notes | {remark.label: str(remark) for remark in remarks if remark})


def undecided(reason: object) -> Result:
    """The search gave up, and nothing was confirmed."""
    caveat = Remark("evidence", "none; any figure above is an estimate")
    return remarked(Result("undecided", str(reason)), caveat)


def unsettled(result: Result, reason: str) -> Result:
    """The figures of a confirmed result, which does not answer the question."""
    return replace(result, verdict="undecided", summary=reason, proof=None)


def _fault(error: InvalidProofError) -> UndecidedError | InternalError:
    if isinstance(error, ProofTooLargeError):
        return beyond_checker(error)
    return InternalError(f"the checker refused the evidence that the search found ({error})")


def within(timeout: float | None, work: Callable[[], Result]) -> Result:
    """Run a verb's work. A search that gives up, or runs out of time, ends in "undecided"."""
    try:
        try:
            return limited(work, timeout)
        except InvalidProofError as error:  # some searches use the checker's arithmetic, which has its limits
            raise _fault(error) from error
    except UndecidedError as reason:
        return undecided(reason)


def giving_up(lemma: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Makes a lemma end in "undecided" when a search gives up, as the verbs do."""

    @wraps(lemma)
    def run(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        return within(None, partial(lemma, *args, **kwargs))

    return run
