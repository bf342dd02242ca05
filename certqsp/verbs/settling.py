"""The one way from a search's draft to a verdict: through the checker."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from flint import fmpq_poly

from certqsp.algebra.rationals import to_fraction
from certqsp.checker import FORMAT, InvalidProofError, check
from certqsp.errors import InternalError, UndecidedError
from certqsp.processes import progress
from certqsp.prove.evidence import Draft, Json, stated
from certqsp.verbs.options import limited
from certqsp.verbs.result import Enclosure, Result
from certqsp.verbs.rules import rules_in

EVIDENCE_NAMES = {
    "sturm": "Sturm sequences",
    "descartes": "Descartes subdivision",
    "sos": "sums of squares",
    "grid": "Taylor bounds on cells",
    "unitary": "unitarity",
    "spectral": "spectral factors",
    "complement": "a spectral factor",
}


def confirmed(draft: Draft, summary: str, notes: dict[str, str] | None = None, **fields: Any) -> Result:
    """The result whose verdict is the checker's."""
    progress("checking the proof")
    proof = {"format": FORMAT, "claim": draft.claim, "evidence": draft.evidence}
    try:
        statement = check(proof)
    except InvalidProofError as error:
        raise _fault(error) from None
    rules = set(rules_in(draft.evidence))
    kinds = ", ".join(name for rule, name in EVIDENCE_NAMES.items() if rule in rules) or "exact evaluation"
    notes = (notes or {}) | {"evidence": f"{kinds}; confirmed by the checker"}
    if statement.rests_on:
        notes["rests on"] = "; ".join(statement.rests_on)
    return Result("proved" if statement.verdict == "proved" else "refuted", summary, proof, notes=notes, **fields)


def _fault(error: InvalidProofError) -> UndecidedError | InternalError:
    if str(error).startswith("limits:"):
        return UndecidedError(f"the proof is beyond the checker's {error}")
    return InternalError(f"the checker refused the evidence that the search found ({error})")


def within(timeout: float | None, work: Callable[[], Result]) -> Result:
    """Run a verb's work. A search that gives up, or runs out of time, ends in "undecided"."""
    try:
        try:
            return limited(work, timeout)
        except InvalidProofError as error:  # some searches use the checker's arithmetic, which has its limits
            raise _fault(error) from error
    except UndecidedError as reason:
        return Result("undecided", str(reason))


def fractions(p: fmpq_poly) -> tuple[Fraction, ...]:
    return tuple(map(to_fraction, p.coeffs())) or (Fraction(0),)


def enclosure(ends: Json) -> Enclosure:
    lower, upper = (_end(ends[key]) for key in ("lower", "upper"))
    return Enclosure(lower, upper)


def _end(text: str) -> Fraction | float:
    return float(text) if text.endswith("inf") else to_fraction(stated(text))
