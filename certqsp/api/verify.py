"""`verify`: run the checker on a proof. Only `against` loads anything but gmpy2."""

import os
import sys
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from certqsp.arguments.options import limited
from certqsp.checker import InvalidProofError, Statement, UnreadableProofError, load, parse
from certqsp.checker.meaning.confirmed import Confirmed
from certqsp.checker.meaning.wording import parts_line
from certqsp.checker.proof import confirm, in_words
from certqsp.errors import InputError, UndecidedError, argument
from certqsp.output.notebook import card
from certqsp.processes import progress


@dataclass(frozen=True)
class Verification:
    """The checker's answer. It is true when the proof is valid, whether it proves or refutes.

    Attributes
    ----------
    valid : bool
    verdict : str or None
        "proved" or "refuted" for a valid proof, "undecided" when time ran out or Coq confirmed nothing, else None.
    statement : tuple of str
        What was confirmed. Each line defines a name or states a fact.
    rests_on : tuple of str
        What the proof needs beyond exact integer arithmetic.
    message : str or None
        Why the proof was not accepted.
    parts : tuple of str
        The parts of the checker that the proof used, by the names of their folders.
    coq_confirmed, coq_omitted : tuple of str
        With `coq`: what Coq proved, and what the proof claims beyond that, with the reason.

    Examples
    --------
    >>> answer = certqsp.verify(certqsp.certify("5x(1 - x)"))
    >>> answer.valid, answer.verdict
    (True, 'refuted')
    """

    valid: bool
    verdict: str | None = None
    statement: tuple[str, ...] = ()
    rests_on: tuple[str, ...] = ()
    message: str | None = None
    parts: tuple[str, ...] = ()
    coq_confirmed: tuple[str, ...] = ()
    coq_omitted: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.valid

    def _repr_html_(self) -> str:
        if not self.valid:
            return card(self.verdict or "invalid", self.message or "", [])
        return card("valid", "proof:" if self.verdict == "proved" else "refutation:", [[line] for line in lines(self)])


def lines(answer: Verification) -> list[str]:
    """What a report says of a valid proof."""
    return [
        *answer.statement,
        *(f"this rests on {item}" for item in answer.rests_on),
        parts_line(answer.parts),
        *(f"Coq confirmed: {line}" for line in answer.coq_confirmed),
        *(f"Coq did not confirm: {line}" for line in answer.coq_omitted),
    ]


def verify(
    proof: Any,
    against: Any = None,
    *,
    basis: str | None = None,
    descending: bool = False,
    parity: str | None = None,
    rounded: bool = False,
    tolerance: Any = None,
    convention: str | None = None,
    entry: str | None = None,
    unit: str | None = None,
    reduced: str | None = None,
    vary: str | None = None,
    area: Any = None,
    flip: Any = None,
    columns: Any = None,
    gate: Any = None,
    select: str | None = None,
    coq: bool = False,
    timeout: float | None = None,
) -> Verification:
    """Check a proof, and say what it establishes.

    Parameters
    ----------
    proof : path, bytes, dict or Result
        A proof file, its contents, or a result that holds a proof.
    against : optional
        A polynomial, phases or pulses, in any form that `bound` takes. The proof must then be about them.
    basis, descending, parity, convention, entry, unit, reduced, vary, area, flip, columns, select : optional
        How to read `against`. Nothing is taken from the proof. See `bound`.
    gate : str, optional
        The proof must be about the fidelity of those pulses with this gate, written as it was for the proof.
    rounded, tolerance : optional
        The proof's verdict must hold for these radii about `against`.
    coq : bool
        Also export the proof, compile it with Coq, and check the theorem's assumptions. The verdict is "undecided"
        if Coq confirms nothing.
    timeout : float, optional
        Seconds after which the verdict is "undecided".

    Returns
    -------
    Verification
        It is true for a valid proof or refutation. Read its `statement`.

    Raises
    ------
    InputError
        If the file, or `against`, cannot be read; or if `coq` is asked for and Coq is not installed.

    Examples
    --------
    >>> proof = certqsp.certify("4x(1 - x)")
    >>> "p is in Q" in certqsp.verify(proof).statement
    True
    >>> certqsp.verify(proof, against="3x(1 - x)").valid
    False
    """
    options = {"basis": basis, "descending": descending, "parity": parity, "rounded": rounded, "tolerance": tolerance}
    options |= {"convention": convention, "entry": entry, "unit": unit, "reduced": reduced, "select": select}
    options |= {"vary": vary, "area": area, "flip": flip, "columns": columns, "gate": gate}
    for key in (key for key, value in options.items() if value and against is None):
        raise InputError(f"{argument(key)} describes the input of {argument('against')}, which is missing")
    work = partial(_verify_with_coq if coq else _verify, proof, against, options)
    try:
        return limited(work, timeout)
    except UndecidedError as reason:
        return Verification(False, "undecided", message=str(reason))


def checked(source: Any) -> tuple[tuple[object, Confirmed] | None, Verification]:
    """The JSON of a proof with its facts, or None if it is invalid; and the checker's answer."""
    progress("checking the proof")
    try:
        proof = _open(source)
        confirmed = confirm(proof)
        return (proof, confirmed), _accepted(in_words(confirmed))
    except InvalidProofError as error:
        return None, Verification(False, message=str(error))
    except UnreadableProofError as error:
        raise InputError(str(error)) from None


def _accepted(statement: Statement) -> Verification:
    return Verification(True, statement.verdict, statement.lines, statement.rests_on, parts=statement.parts)


def _open(source: Any) -> Any:
    results = sys.modules.get("certqsp.api.result")
    if results and isinstance(source, results.Result):
        if source.proof is None:
            raise InputError(f"the result has no proof: {source.summary}")
        return source.proof
    is_file = isinstance(source, str | os.PathLike)
    try:
        if is_file:
            return load(source)
        return parse(source) if isinstance(source, bytes) else source
    except UnreadableProofError as error:
        name = repr(os.fspath(source)) if is_file else "the proof"
        raise InputError(f"cannot read {name}: {error}") from None


def _verify(source: Any, against: Any, options: dict[str, Any]) -> Verification:
    progress("checking the proof")
    try:
        confirmed = confirm(_open(source))
        if against is None:
            return _accepted(in_words(confirmed))
    except InvalidProofError as error:
        return Verification(False, message=str(error))
    except UnreadableProofError as error:
        raise InputError(str(error)) from None
    return _compared(confirmed, against, options)


def _verify_with_coq(source: Any, against: Any, options: dict[str, Any]) -> Verification:
    """The file is read once, so that Coq and the checker speak of the same proof."""
    from certqsp.render.coq.compiling import compiler, confirm_in_coq

    compiler()
    accepted, answer = checked(source)
    if accepted is not None and against is not None:
        answer = _compared(accepted[1], against, options)
    if accepted is None or not answer:
        return answer
    try:
        written = confirm_in_coq(*accepted)
    except UndecidedError as reason:
        raise UndecidedError(f"the checker accepts it, but {reason}") from None
    return replace(answer, coq_confirmed=written.proves, coq_omitted=written.omitted)


def _compared(confirmed: Confirmed, against: Any, options: dict[str, Any]) -> Verification:
    try:
        from certqsp.arguments.against import stated_input, stated_table
        from certqsp.arguments.polynomial import Source
        from certqsp.checker.meaning.against import MismatchError, is_about_pulses, matched
    except ImportError as error:
        raise InputError(f"{argument('against')} reads its input with {error.name}, which is not installed") from None
    gate = options["gate"]
    source = Source(against, **{key: value for key, value in options.items() if key != "gate"})
    is_table = is_about_pulses(confirmed) or source.vary is not None or gate is not None
    try:
        given = stated_table(source, gate) if is_table else stated_input(source)
        return _accepted(in_words(*matched(confirmed, given)))
    except MismatchError as difference:
        advice = _on_multiples(confirmed) if str(difference).endswith(("phases differ", "angles differ")) else ""
        return Verification(False, message=f"the proof is about something else: {difference}{advice}")
    except InvalidProofError as error:
        raise InputError(f"cannot compare the input with the claim: {error}") from None


def _on_multiples(confirmed: Confirmed) -> str:
    """No decimal equals an angle of few bits in radians."""
    from certqsp.checker.language.facts import subject_of
    from certqsp.checker.language.terms import EntryOfPhases, GqspEntry

    angles: list[object] = []
    for subject in map(subject_of, confirmed.facts):
        if isinstance(subject, EntryOfPhases):
            angles += subject.centre.phases
        elif isinstance(subject, GqspEntry):
            angles += (angle for row in subject.angles for angle in row)
    if not any(isinstance(angle, tuple) and "pi" in angle for angle in angles):
        return ""
    return f"; its own are exact multiples of π, which decimals hold only if found with {argument('unit', 'pi')}"
