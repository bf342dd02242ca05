"""What a proof that was given as input says about its polynomial, to be carried into a proof about phases."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple

from flint import fmpq

from certqsp.algebra.intervals import SEGMENT, Stretch
from certqsp.algebra.rationals import decimal_exponent, exact_text, round_down, round_up
from certqsp.checker import InvalidProofError
from certqsp.checker.core.fields import Field
from certqsp.checker.language.weights import read_weight
from certqsp.checker.records import Record
from certqsp.model.claims import (
    UNSCALED,
    CircleDistanceClaim,
    Claim,
    DistanceBoundClaim,
    DistanceClaim,
    Json,
    Restated,
    Weight,
)
from certqsp.model.conversions import from_checker, interval_from_checker, stated
from certqsp.model.draft import Draft

UNIT_RANGE = {"kind": "range", "on": [["-1", "1"]], "min": "-1", "max": "1"}
MEMBERSHIP_KEYS = {"kind", "class", "polynomial", "maximum"}
DISTANCE_KEYS = {"kind", "polynomial", "on", "target", "shift", "weight", "scale", "lower", "upper"}
MOST_DIGITS = 20  # of a sum of two distances
EXTRA_DIGITS = 2  # so that rounding the sum up hardly moves it
ADDED_SHARE = fmpq(1, 250)  # of a weighted or scaled error: the most that phases may add, before the sum is rounded
SHARE_DIGITS = 5  # to which it is then rounded, at least
NEGLIGIBLE_SHARE = fmpq(1, 20)  # of any error

DistanceDraft = Draft[DistanceBoundClaim | DistanceClaim | CircleDistanceClaim]


def class_of(proof: Mapping[str, Any]) -> str | None:
    """The class that its first claim is about, with a strict class for the closed one. The circle has one class."""
    claim = proof["claim"]
    if _bounds_constants(claim):
        return "bounded"
    name = "circle" if claim.get("on") == "circle" else claim.get("class")
    return name.removesuffix("-strict") if isinstance(name, str) else None


def lacks_parity(proof: Mapping[str, Any]) -> bool:
    """Whether it is a design that was allowed both parities, or has a complex target."""
    others = proof["claim"].get("also")
    claims = [claim for claim in others if isinstance(claim, dict)] if isinstance(others, list) else []
    targets = [claim["target"] for claim in claims if isinstance(claim.get("target"), dict)]
    return any(claim.get("parity") == "none" for claim in claims) or any("complex" in target for target in targets)


def _bounds_constants(claim: Mapping[str, Any]) -> bool:
    """With irrational constants, the membership of `bounded` is stated as a range."""
    if "member" in claim or any(claim.get(key) != value for key, value in UNIT_RANGE.items()):
        return False
    polynomial = claim["polynomial"]
    coefficients = polynomial.get("coefficients")
    is_symbolic_list = isinstance(coefficients, list) and any(isinstance(c, list) for c in coefficients)
    return is_symbolic_list or "formula" in polynomial


class Aim(NamedTuple):
    """The distance from a design to one target: the claim as it stands, and what a sum of distances needs of it."""

    draft: Draft[Claim]
    target: Json
    upper: fmpq
    lower: fmpq | None = None
    shift: int = 0
    on: Sequence[Stretch] = ()
    """Empty for the circle."""
    x: fmpq | None = None
    """Where on the intervals the lower bound is reached."""
    weight: Weight = None
    scale: fmpq = UNSCALED

    @classmethod
    def read(cls, draft: Draft[Restated], is_on_circle: bool) -> "Aim":
        claim = Field(draft.claim.stated, "claim")
        lower = stated(claim["lower"].value) if "lower" in claim else None
        aim = cls(draft, claim["target"].value, stated(claim["upper"].value), lower)
        if is_on_circle:
            return aim._replace(shift=claim.value.get("shift", 0))
        evidence = Field(draft.evidence, "evidence")
        evidence, key = (evidence["circle"], "re") if "circle" in evidence else (evidence, "x")
        x = stated(evidence[key].value) if lower and key in evidence else None
        on = claim["on"].intervals()
        weight = read_weight(claim, on)
        return aim._replace(
            on=list(map(interval_from_checker, on)),
            x=x,
            weight=tuple(map(from_checker, weight)) if isinstance(weight, tuple) else claim.value.get("weight"),
            scale=stated(claim["scale"].value) if "scale" in claim else UNSCALED,
        )

    def within(self, signals: Stretch) -> "Aim":
        """On the parts of its intervals that are among the signals."""
        low, high = signals.finite_ends
        ends = [(low if a is None else max(a, low), high if b is None else min(b, high)) for a, b in self.on]
        kept = [k for k, (start, stop) in enumerate(ends) if start <= stop]
        weight = tuple(self.weight[k] for k in kept) if isinstance(self.weight, tuple) else self.weight
        return self._replace(on=[Stretch(*ends[k]) for k in kept], weight=weight)

    def magnification(self) -> tuple[fmpq, Json]:
        """The most that the error moves, over the distance that p moves; and the evidence that a triangle needs."""
        if self.scale <= 0:
            raise InvalidProofError("claim.scale: it must be positive")
        if self.weight is None or isinstance(self.weight, tuple):
            return max(self.weight or [fmpq(1)]) / self.scale, {}
        from certqsp.prove.targets import Target
        from certqsp.prove.weights import NOUGHT, OverUnit

        floor, covers = OverUnit(NOUGHT, Target(self.target, "f"), self.on, weight=self.weight).floor()
        return 1 / (floor * self.scale), {"floor": exact_text(floor), "covers": covers}


class Design(Record):
    """Claims of an unchecked proof about its own exact polynomial. The checker confirms them with the new ones."""

    membership: Draft[Restated] | None = None
    aims: Sequence[Aim] = ()
    proof: Mapping[str, Any] | None = None
    """That from which they were taken, if it was the input."""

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
        distances = (draft for draft in plain if (draft.claim.stated.get("on") == "circle") == is_on_circle)
        return cls(drafts[0] if is_member else None, [Aim.read(draft, is_on_circle) for draft in distances], proof)

    def negligible_distances(self) -> list[fmpq]:
        """For each error, a power of 10 that adds little to it."""
        return [fmpq(10) ** decimal_exponent(NEGLIGIBLE_SHARE * aim.upper) for aim in self.aims if aim.upper > 0]

    def digits_needed(self) -> int:
        """For phases to add little to each error that is weighted or scaled, as that magnifies theirs."""
        aims = (aim.within(SEGMENT) for aim in self.aims if aim.weight is not None or aim.scale != 1)
        allowed = (ADDED_SHARE * aim.upper / aim.magnification()[0] for aim in aims if aim.on and aim.upper > 0)
        return max((-decimal_exponent(distance) for distance in allowed), default=0)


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


def with_aims(distances: Sequence[DistanceDraft], aims: Sequence[Aim]) -> Iterator[Draft[Claim]]:
    """Each distance from phases to the polynomial, with those from the phases to the design's targets under it.

    They follow one claim, the membership. The design's own distances go under the first, so that all can cite them.
    """
    position = 1
    for k, draft in enumerate(distances):
        near = draft.claim
        if isinstance(near, CircleDistanceClaim):
            whole = draft.also(*(_widened(near, aim) for aim in aims))
        else:
            own = [aim.draft for aim in aims] if k == 0 else []
            sums = (_sum(near, aim, [position, cited]) for cited, aim in enumerate(aims, start=2))
            whole = draft.also(*own, *(replace(one, shift=draft.shift) for one in sums if one))
        position += 1 + len(whole.others)
        yield whole


def _sum(near: DistanceBoundClaim | DistanceClaim, aim: Aim, positions: list[int]) -> DistanceDraft | None:
    """By the triangle inequality, where the aim's intervals meet the signals. None if they do not."""
    low, high = near.on[0].finite_ends
    aim = aim.within(near.on[0])
    if not aim.on:
        return None
    magnification, floors = aim.magnification()
    evidence = {"rule": "triangle", "claims": positions} | floors
    digits = _digits_of_sum(aim.upper)
    if aim.weight is not None or aim.scale != 1:
        digits = max(digits, SHARE_DIGITS)
    upper = round_up(aim.upper + near.upper * magnification, digits)
    lower = (aim.lower or 0) - near.upper * magnification
    if lower > 0 and aim.x is not None and low <= aim.x <= high:
        return Draft(
            DistanceClaim(aim.on, aim.target, round_down(lower, digits), upper, aim.weight, aim.scale), evidence
        )
    return Draft(DistanceBoundClaim(aim.on, aim.target, upper, aim.weight, aim.scale), evidence)


def _widened(near: CircleDistanceClaim, aim: Aim) -> DistanceDraft:
    """With the polynomial as an enclosure of the entry. Both ends move by its radius, so the same evidence serves."""
    upper = round_up(aim.upper + near.upper, _digits_of_sum(aim.upper))
    radius = upper - aim.upper
    lower = None if aim.lower is None else max(aim.lower - radius, fmpq(0))
    evidence = {"enclosure": near.target | {"radius": exact_text(radius)}} | aim.draft.evidence
    return Draft(CircleDistanceClaim(aim.target, aim.shift, upper, lower), evidence)


def _digits_of_sum(upper: fmpq) -> int:
    """For a design's distance with that of its phases added: a few more digits than the design's own has."""
    return next(n for n in count(1) if n == MOST_DIGITS or round_up(upper, n) == upper) + EXTRA_DIGITS
