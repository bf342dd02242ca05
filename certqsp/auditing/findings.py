"""From one claim to its finding. Every call runs in a child process, so a crash or a time-out ends only that claim."""

import time
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from certqsp.api.result import Verdict
from certqsp.auditing.calls import Reply, call
from certqsp.auditing.claims_files import Claim
from certqsp.auditing.figures import SHOWN_DIGITS, Printed, claimed_words, class_words, enclosure_words, read_figure
from certqsp.auditing.orders import order_words
from certqsp.auditing.results import Finding, Outcome
from certqsp.auditing.schema import ASSERTIONS, FIGURES, SIGNATURES
from certqsp.errors import InputError, UndecidedError, spelled_for
from certqsp.processes import supervised

GUARD_DIGITS = 4
GLANCE_SECONDS = 5.0  # for figures that the table shows and the claim does not depend on
LEAST_SECONDS = 0.01  # a time limit must be positive
PROOF_SUFFIXES = (".json", ".figures.json")
_LIMITS = {"min": "minimum", "max": "maximum", "error": "error", "infidelity": "infidelity"}


class Judgement(NamedTuple):
    finding: Finding
    proofs: dict[str, bytes]
    """By the ending of the file's name."""
    saved: dict[str, bytes]
    """The file of `save`, by its path. It is written together with the proofs."""


def judge(claim: Claim, timeout: float, keep_proofs: bool) -> Judgement:
    start = time.monotonic()
    try:
        with spelled_for("claims"):
            judgement = broken(claim, claim.fault) if claim.fault else _judge(claim, timeout, keep_proofs)
    except InputError as error:
        judgement = broken(claim, str(error))
    except UndecidedError as reason:
        judgement = Judgement(_finding(claim, "undecided", "undecided", str(reason)), {}, {})
    except Exception as error:
        judgement = broken(claim, f"internal fault, please report it: {type(error).__name__}: {error}")
    return judgement._replace(finding=replace(judgement.finding, seconds=round(time.monotonic() - start, 3)))


def broken(claim: Claim, reason: str) -> Judgement:
    return Judgement(_finding(claim, "broken", None, reason), {}, {})


def _finding(claim: Claim, outcome: Outcome, verdict: Verdict | None, summary: str, **fields: Any) -> Finding:
    about = (claim.file, claim.name, claim.source, claim.expect)
    return Finding(*about, outcome, verdict, summary, claimed_words(claim), **fields)


def _judge(claim: Claim, timeout: float, keep_proofs: bool) -> Judgement:
    printed = {name: read_figure(name, text) for name, text in claim.published.items()}
    arguments = dict(claim.arguments)
    start = time.monotonic()
    if printed and claim.function in ("bound", "step"):
        arguments.setdefault("digits", max(figure.digits for figure in printed.values()) + GUARD_DIGITS)
    answer = supervised(partial(call, claim, arguments, keep_proofs), timeout)
    limited = [figure for key, figure in _LIMITS.items() if key in arguments and claim.function == "bound"]
    measured = None
    if printed and _is_loose(claim):  # its figures are those of some other numbers within the digits
        kept = {key: value for key, value in answer.details.items() if key not in FIGURES}
        answer = answer._replace(figures={}, details=kept)
    has_range = claim.function == "bound" and "max" not in arguments.values()
    if has_range and answer.verdict != "undecided" and {*limited, *printed} - answer.figures.keys():
        measured = _measure(claim, arguments, timeout - (time.monotonic() - start), keep_proofs)
    figures = answer.figures | (measured.figures if measured else {})
    details = answer.details | {
        name: measured.details[name] for name in FIGURES if measured and name in measured.figures
    }
    answer = answer._replace(figures=figures, details=details)
    shown = [name for name in figures if claim.function != "bound" or name in (*limited, *printed, "widest")]
    words = {name: enclosure_words(name, figures[name], _digits(printed.get(name))) for name in shown}
    notes = details.get("notes", {})
    finding = _finding(
        claim,
        *_conclusion(claim, answer, printed, words),
        proved=(*_facts(claim, answer), *words.values()),
        hints=tuple(notes[label] for label in ("hint", "reading") if label in notes),
        details=details,
    )
    proofs = zip(PROOF_SUFFIXES, (answer.proof, measured.proof if measured else None))
    return Judgement(finding, {suffix: proof for suffix, proof in proofs if proof}, answer.saved)


def _is_loose(claim: Claim) -> bool:
    return claim.function in ASSERTIONS and bool(claim.arguments.get("rounded") or "tolerance" in claim.arguments)


def _measure(claim: Claim, arguments: dict[str, Any], seconds: float, keep_proof: bool) -> Reply | None:
    """The extremes or the distance, for the numbers exactly as they are written."""
    plain = {key: value for key, value in arguments.items() if key not in (*_LIMITS, "rounded", "tolerance")}
    if not claim.published:
        if _is_loose(claim):
            return None
        plain = {"digits": SHOWN_DIGITS + 1} | plain
        seconds = min(seconds, GLANCE_SECONDS)
    try:
        return supervised(partial(call, claim, plain, keep_proof), max(seconds, LEAST_SECONDS))
    except UndecidedError:
        return None
    except InputError:
        if claim.published:
            raise
        return None


def _digits(figure: Printed | None) -> int:
    return max(SHOWN_DIGITS, figure.digits + 1) if figure else SHOWN_DIGITS


def _facts(claim: Claim, answer: Reply) -> list[str]:
    """What was proved, apart from the figures."""
    details = answer.details
    holds = answer.verdict == "proved"
    if "order" in claim.arguments and "order" in details:
        return [class_words(claim.arguments["class"]), order_words(details["order"])]
    if claim.function == "certify" and answer.verdict != "undecided":
        return [f"{'' if holds else 'not '}{class_words(claim.arguments['class'])}"]
    if not holds:
        return []
    if not answer.figures:
        return [answer.summary.rstrip(".")]
    if claim.function == "bound":
        return []
    if claim.function == "pulses":
        return [f"length {len(details['phases'])}"]
    return [f"degree {details['degree']}" + (f", {class_words(details['class'])}" if "class" in details else "")]


def _conclusion(
    claim: Claim, answer: Reply, printed: dict[str, Printed], words: dict[str, str]
) -> tuple[Outcome, Verdict, str]:
    """`expect` is about the assertion, and published figures must agree, unless they are all that is asserted."""
    if answer.verdict == "undecided":
        return "undecided", "undecided", answer.summary
    outcome: Outcome = "ok" if answer.verdict == claim.expect else "unexpected"
    agreed = {name: figure.agrees(answer.figures[name]) for name, figure in printed.items() if name in answer.figures}
    if wrong := [name for name, agrees in agreed.items() if agrees is False]:
        only_figures = answer.verdict == "proved" and not claim.arguments.keys() & {"class", *_LIMITS}
        summary = f"the published {wrong[0]} is {claim.published[wrong[0]]}, but the proof puts the {words[wrong[0]]}."
        return "ok" if only_figures and claim.expect == "refuted" else "unexpected", "refuted", summary
    unsettled = [name for name in printed if not agreed.get(name)]
    if not unsettled or (outcome == "unexpected" and claim.arguments.keys() & {"class", *_LIMITS}):
        return outcome, answer.verdict, answer.summary
    name = unsettled[0]
    if name in agreed:
        advice = '; try more "digits"' if "digits" in SIGNATURES[claim.function].accepted else ""
        return "undecided", "undecided", f"{words[name]} does not settle the published {claim.published[name]}{advice}"
    if claim.function == "bound":
        return "undecided", "undecided", f"the {name} could not be enclosed, for lack of time or precision"
    raise InputError(f"published.{name}: this claim yields no {name}")
