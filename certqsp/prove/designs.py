"""What a proof that was given as input says about its polynomial, to be carried into a proof about phases."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

from flint import fmpq

from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import round_down, round_up
from certqsp.model.bridge import Field
from certqsp.model.claims import DistanceBoundClaim, DistanceClaim, Json, Restated
from certqsp.model.conversions import interval_from_checker, stated
from certqsp.model.draft import Draft

UNIT_RANGE = {"kind": "range", "on": [["-1", "1"]], "min": "-1", "max": "1"}
MEMBERSHIP_KEYS = {"kind", "class", "polynomial", "maximum"}
DISTANCE_KEYS = {"kind", "polynomial", "on", "target", "shift", "lower", "upper"}
MOST_DIGITS = 20  # of a sum of two distances
EXTRA_DIGITS = 2  # so that rounding the sum up hardly moves it

Distance = Draft[DistanceBoundClaim | DistanceClaim]


def class_of(proof: Mapping[str, Any]) -> str | None:
    """The class that its first claim is about, with a strict class for the closed one. The circle has one class."""
    claim = proof["claim"]
    if _bounds_constants(claim):
        return "bounded"
    name = "circle" if claim.get("on") == "circle" else claim.get("class")
    return name.removesuffix("-strict") if isinstance(name, str) else None


def _bounds_constants(claim: Mapping[str, Any]) -> bool:
    """With irrational constants, the membership of `bounded` is stated as a range."""
    if "member" in claim or any(claim.get(key) != value for key, value in UNIT_RANGE.items()):
        return False
    polynomial = claim["polynomial"]
    coefficients = polynomial.get("coefficients")
    is_symbolic_list = isinstance(coefficients, list) and any(isinstance(c, list) for c in coefficients)
    return is_symbolic_list or "formula" in polynomial


@dataclass(frozen=True)
class Design:
    """Claims of an unchecked proof about its own exact polynomial. The checker confirms them with the new ones."""

    membership: Draft[Restated] | None = None
    distances: tuple[Draft[Restated], ...] = ()

    @classmethod
    def read(cls, proof: Mapping[str, Any], class_name: str | None, subject: Json) -> "Design":
        """`subject` states the polynomial. Raises InvalidProofError for a proof that is not even well formed."""
        claim = Field(proof["claim"], "claim")
        evidence = Field(proof.get("evidence"), "evidence")
        if "member" in claim or set(claim["polynomial"].value) - {"imaginary"} != {"basis", "coefficients"}:
            return cls()
        polynomial = claim["polynomial"].value
        drafts = [
            Draft(Restated(own.without("polynomial", "also").value), its.without("also").value, subject=subject)
            for own, its, about in _claims(claim, evidence, polynomial)
            if about == polynomial
        ]
        is_member = _is_plain(drafts[0], "membership", MEMBERSHIP_KEYS) and claim["class"].value == class_name
        plain = (draft for draft in drafts if _is_plain(draft, "distance", DISTANCE_KEYS))
        is_on_circle = class_name == "circle"
        distances = tuple(draft for draft in plain if (draft.claim.stated.get("on") == "circle") == is_on_circle)
        return cls(drafts[0] if is_member else None, distances)


def _claims(claim: Field, evidence: Field, inherited: Json) -> Iterator[tuple[Field, Field, Json]]:
    """The claim and all under it, each with its evidence and what it is about."""
    about = claim["polynomial"].value if "polynomial" in claim else inherited
    yield claim, evidence, about
    if "also" in claim and "member" not in claim:
        others = claim["also"].entries()
        for other, its_evidence in zip(others, evidence["also"].entries(len(others))):
            yield from _claims(other, its_evidence, about)


def _is_plain(draft: Draft[Restated], kind: str, keys: set[str]) -> bool:
    """Whether it is a claim of that kind that holds for the polynomial itself."""
    return draft.claim.stated.get("kind") == kind and draft.claim.stated.keys() <= keys


def with_targets(realised: list[Distance], design: Design) -> Iterator[Distance]:
    """Each distance from phases to the polynomial, with those from the phases to the design's targets under it.

    They follow one claim, the membership. The design's own distances go under the first, so that all can cite them.
    """
    position = 1
    for k, draft in enumerate(realised):
        carried = design.distances if k == 0 else ()
        sums = (_sum(draft, position, distance, cited) for cited, distance in enumerate(design.distances, start=2))
        whole = draft.also(*carried, *filter(None, sums))
        position += 1 + len(whole.others)
        yield whole


def _sum(first: Distance, position: int, second: Draft[Restated], cited: int) -> Distance | None:
    """By the triangle inequality, where the second's intervals meet the signals. None if they do not."""
    claim = Field(second.claim.stated, "claim")
    low, high = first.claim.on[0].finite_ends
    on = []
    for start, stop in map(interval_from_checker, claim["on"].intervals()):
        start = low if start is None else max(start, low)
        stop = high if stop is None else min(stop, high)
        if start <= stop:
            on.append(Interval(start, stop))
    if not on:
        return None
    evidence = {"rule": "triangle", "claims": [position, cited]}
    target = claim["target"].value
    upper = stated(claim["upper"].value)
    digits = digits_of_sum(upper)
    upper = round_up(upper + first.claim.upper, digits)
    lower = stated(claim["lower"].value) - first.claim.upper if "lower" in claim else fmpq(0)
    if lower > 0 and low <= stated(Field(second.evidence, "evidence")["x"].value) <= high:
        return Draft(DistanceClaim(on, target, round_down(lower, digits), upper), evidence)
    return Draft(DistanceBoundClaim(on, target, upper), evidence)


def digits_of_sum(upper: fmpq) -> int:
    """For a design's distance with that of its phases added: a few more digits than the design's own has."""
    return next(n for n in count(1) if n == MOST_DIGITS or round_up(upper, n) == upper) + EXTRA_DIGITS
