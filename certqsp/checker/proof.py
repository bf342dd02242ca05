"""From a proof to the statement that it establishes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from certqsp.checker.core.budget import Budget
from certqsp.checker.core.fields import Field, require
from certqsp.checker.derived.claims import derive
from certqsp.checker.kernel.entailment import is_entailed
from certqsp.checker.language.facts import Fact, affirms, as_claimed
from certqsp.checker.language.judgements import Goal
from certqsp.checker.meaning import wording
from certqsp.checker.meaning.claims import read_claim
from certqsp.checker.meaning.confirmed import Confirmed, Match
from certqsp.checker.meaning.goals import goals
from certqsp.checker.meaning.names import Names
from certqsp.checker.parts import in_order, recording
from certqsp.checker.settings import standard_settings

if TYPE_CHECKING:
    from certqsp.checker.kernel.theorem import Theorem

FORMAT = "certqsp-proof/1"


@dataclass(frozen=True)
class Statement:
    """What the checker confirmed."""

    verdict: str
    """"proved", or "refuted" when the first claim, or the first about an input to compare, is a negation."""
    lines: tuple[str, ...]
    rests_on: tuple[str, ...]
    """What the proof needs beyond exact integer arithmetic."""
    parts: tuple[str, ...] = ()
    """The parts of the checker that it used, by the names of their folders."""


def check(proof: object) -> Statement:
    """Confirm a proof, given as parsed JSON, or raise InvalidProofError."""
    with standard_settings():
        return in_words(confirm(proof))


def in_words(confirmed: Confirmed, match: Match | None = None, first: Fact | None = None) -> Statement:
    """The verdict is that of `first`, by default the fact of the first claim."""
    with confirmed.budget.in_force():  # naming compares polynomials
        names = Names(confirmed.facts)
    lines = list(wording.lines(confirmed, names))
    if match is not None:
        lines.append(wording.match_line(match, names))
    verdict = "proved" if affirms(first or confirmed.facts[0]) else "refuted"
    return Statement(verdict, tuple(lines), wording.rests_on(confirmed, names), confirmed.parts)


def confirm(proof: object) -> Confirmed:
    """The facts that a proof establishes."""
    top = Field(proof, "proof")
    require(top["format"].value == FORMAT, "format", f"this checker knows only the version {FORMAT}")
    top.only("format", "claim", "evidence", "about")
    about = top["about"].value if "about" in top else {}
    require(isinstance(about, dict) and all(isinstance(v, str) for v in about.values()), "about", "expected texts")
    budget = Budget(top["claim"].value, top["evidence"].value)
    with recording() as used, budget.in_force():
        claim = read_claim(Field(top["claim"].value, "claim"))
        derivations = derive(claim, Field(top["evidence"].value, "evidence"))
        facts = tuple(established(fact, *found) for fact, found in zip(claim.facts(), derivations, strict=True))
    return Confirmed(facts, in_order(used), budget)


def established(claimed: Fact, fact: Fact, theorems: Sequence[Theorem[Goal | tuple[Goal, ...]]]) -> Fact:
    """All that untrusted code hands back is judged here: the fact is the one claimed, and the theorems show it."""
    require(as_claimed(fact) == claimed, "kernel", "the fact is not the one that was claimed")
    is_shown = is_entailed(fact, theorems) or all(is_entailed(goal, theorems) for goal in goals(fact))
    require(is_shown, "kernel", "the theorems do not show the claim")
    return fact
