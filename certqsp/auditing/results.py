"""What an audit returns."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Literal

from certqsp.api.result import Verdict
from certqsp.output.notebook import card
from certqsp.reading.messages import counted

Outcome = Literal["ok", "unexpected", "undecided", "broken"]
OUTCOMES: tuple[Outcome, ...] = ("ok", "unexpected", "undecided", "broken")
STATUSES: dict[Outcome, int] = {"broken": 2, "unexpected": 1, "undecided": 3}  # the first that occurs counts
QUALIFIERS = ("if ", "for some ", "an exact polynomial ", "every ")  # which the figures of a row would hide
WHERE_DEFINED = ", wherever "


@dataclass(frozen=True)
class Finding:
    """How one claim came out.

    Attributes
    ----------
    file, name, source, expect : str
        Where the claim stands, and its keys of these names.
    outcome : {"ok", "unexpected", "undecided", "broken"}
    verdict : str or None
        None for a broken claim.
    summary : str
        The finding in a sentence, or the reason that there is none.
    claimed, proved : tuple of str
        The figures that were claimed, and those that were proved, rounded outwards.
    hints : tuple of str
        Guesses at what went wrong.
    details : dict
        The keys that the command prints under `--json`, such as "error" and "witness".
    proofs : tuple of str
        The files in which its proofs were kept.
    seconds : float

    Examples
    --------
    >>> with open("claims.toml", "w") as file:
    ...     print('claim = [{name = "too high", input = "5x(1 - x)", class = "Q"}]', file=file)
    >>> finding = certqsp.audit("claims.toml").results[0]
    >>> finding.outcome, finding.verdict
    ('unexpected', 'refuted')
    """

    file: str
    name: str
    source: str
    expect: str
    outcome: Outcome
    verdict: Verdict | None
    summary: str
    claimed: tuple[str, ...] = ()
    proved: tuple[str, ...] = ()
    hints: tuple[str, ...] = ()
    details: dict[str, Any] = field(default_factory=dict)
    proofs: tuple[str, ...] = ()
    seconds: float = 0.0

    @property
    def asides(self) -> tuple[str, ...]:
        """Which entry a claim about phases means, and what its verdict leaves open."""
        notes = self.details.get("notes", {})
        lines = [notes["entry"]] if "entry" in notes else []
        if self.verdict == "undecided" and "evidence" in notes:
            lines.append(f"evidence: {notes['evidence']}")
        elif self.verdict == "proved" and (self.summary.startswith(QUALIFIERS) or WHERE_DEFINED in self.summary):
            lines.append(self.summary)
        return tuple(lines)

    def to_json(self) -> dict[str, Any]:
        own: dict[str, Any] = {
            key: list(value) if isinstance(value, tuple) else value for key, value in vars(self).items()
        }
        del own["details"]
        return own | {key: value for key, value in self.details.items() if key not in own}


@dataclass(frozen=True, repr=False)
class Audit:
    """What `audit` found. It is true only when every claim came out as expected.

    Attributes
    ----------
    results : tuple of Finding
        In the order of the claims.

    Examples
    --------
    >>> with open("claims.toml", "w") as file:
    ...     print('claim = [{name = "too high", input = "5x(1 - x)", class = "Q"}]', file=file)
    >>> certqsp.audit("claims.toml").status
    1
    """

    results: tuple[Finding, ...]

    @property
    def counts(self) -> dict[Outcome, int]:
        counts = Counter(finding.outcome for finding in self.results)
        return {outcome: counts[outcome] for outcome in OUTCOMES}

    @property
    def status(self) -> int:
        """The command's exit status."""
        counts = self.counts
        return next((status for outcome, status in STATUSES.items() if counts[outcome]), 0)

    @property
    def verdict(self) -> Verdict:
        """On the statement that every claim comes out as expected."""
        if self.counts["unexpected"]:
            return "refuted"
        return "undecided" if self.status else "proved"

    @property
    def summary(self) -> str:
        parts = (f"{n} {'as expected' if outcome == 'ok' else outcome}" for outcome, n in self.counts.items() if n)
        return f"{counted(len(self.results), 'claim')}: {', '.join(parts)}."

    def __bool__(self) -> bool:
        return self.status == 0

    def __repr__(self) -> str:
        return f"<audit of {self.summary}>"

    def _repr_html_(self) -> str:
        rows = [
            (f.outcome, f.name, "; ".join(f.claimed), " ".join((f.summary, *f.asides, *f.hints))) for f in self.results
        ]
        return card(self.verdict, self.summary, rows, ("outcome", "claim", "claimed", "found"))

    def to_json(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        fields = {"verdict": self.verdict, "summary": self.summary, "counts": self.counts}
        faults = [f"{finding.file}: {finding.summary}" for finding in self.results if finding.outcome == "broken"]
        message = {"message": faults[0]} if faults else {}
        return fields | message | {"results": [finding.to_json() for finding in self.results]}
