"""The claims of a confirmed proof as a flat list, each with the polynomial that it is about."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from certqsp.checker.classes import PROBABILITY_CLASSES
from certqsp.checker.conditions import Conditions, of_range, read_range
from certqsp.checker.fields import Field
from certqsp.checker.responses import Response
from certqsp.checker.subject import Subject


class Part(NamedTuple):
    """One claim, without those under its `also`."""

    claim: Field
    evidence: Field
    subject: Subject | None
    """For a claim `for` `some`, its member; None if the claim is about no one polynomial."""

    @property
    def kind(self) -> str:
        return str(self.claim["kind"].value)

    @property
    def holds(self) -> bool:
        return bool(self.get("holds", True))

    def get(self, key: str, default: Any = None) -> Any:
        return self.claim.value.get(key, default)

    @property
    def is_exact(self) -> bool:
        """Whether the subject is one polynomial with rational coefficients."""
        subject = self.subject
        return not (
            subject is None or isinstance(subject, Response) or subject.has_constants or "radii" in subject.field
        )

    @property
    def conditions(self) -> Conditions | None:
        """The bounds that a range, or the class P or Q, puts on each region."""
        if self.kind == "range":
            own = {key: self.get(key) for key in ("on", "min", "max") if key in self.claim}
            return of_range(*read_range(Field(own, "claim")))
        if self.kind == "membership" and self.get("class") in PROBABILITY_CLASSES:
            return PROBABILITY_CLASSES[self.get("class")].conditions
        return None


def parts(proof: dict[str, Any]) -> list[Part]:
    return list(_walk(Field(proof["claim"], "claim"), Field(proof["evidence"], "evidence"), None))


def _walk(claim: Field, evidence: Field, subject: Subject | None) -> Iterator[Part]:
    if "polynomial" in claim:
        given = claim["polynomial"]
        subject = Response(given, evidence["bits"]) if "phases" in given else Subject(given)
    if "member" in claim:
        subject = subject.member(claim["member"]) if isinstance(subject, Response) else Subject(claim["member"])
    yield Part(claim, evidence, None if claim["kind"].value in ("approximation", "constructible") else subject)
    if "also" in claim:
        for other, its_evidence in zip(claim["also"].entries(), evidence["also"].entries()):
            yield from _walk(other, its_evidence, subject)
