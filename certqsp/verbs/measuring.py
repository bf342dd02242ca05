"""What `bound` does with one function: a range, the extremes, or the distance to a target."""

from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import short_text, to_fraction
from certqsp.checker.subject import Curve
from certqsp.prove.evidence import Draft, Json, as_flint, stated
from certqsp.prove.long_series import bounds_at, decide_curve_range, enclose_curve_extremes, is_long
from certqsp.prove.ranges import decide_range, enclose_extremes
from certqsp.verbs.figures import enclosure_text
from certqsp.verbs.replaying import with_enclosure
from certqsp.verbs.result import Result, Witness
from certqsp.verbs.sentences import domain_text, value_text
from certqsp.verbs.settling import confirmed, enclosure

if TYPE_CHECKING:
    from certqsp.prove.targets import Target


class Request(NamedTuple):
    on: list[Interval]
    low: fmpq | None
    high: fmpq | None
    target: "Target | None"
    error: fmpq | None
    method: str
    digits: int

    @property
    def is_claim(self) -> bool:
        return any(number is not None for number in (self.low, self.high, self.error))

    def words(self) -> str:
        """The inequality that is claimed."""
        low, high, error = (None if x is None else short_text(x, 20) for x in (self.low, self.high, self.error))
        if error is not None:
            return f"|p(x) - f(x)| <= {error} on {domain_text(self.on)}"
        inequality = (
            f"p(x) >= {low}" if high is None else f"p(x) <= {high}" if low is None else f"{low} <= p(x) <= {high}"
        )
        return f"{inequality} on {domain_text(self.on)}"


def measure(curve: Curve, subject: Json, request: Request, precision: Json | None = None) -> Result:
    """`precision` is what the evidence must tell the checker for it to arrive at the same curve."""
    return report(curve, draft_for(curve, request), subject, request, precision)


def report(curve: Curve, draft: Draft, subject: Json, request: Request, precision: Json | None) -> Result:
    summary, notes, fields = (_distance_finding if request.target else _range_finding)(curve, draft, request)
    draft = Draft(draft.claim, (precision or {}) | with_enclosure(curve, draft.evidence)).about(subject)
    return confirmed(draft, summary, notes, degree=max(curve.centre.degree, 0), **fields)


def draft_for(curve: Curve, request: Request) -> Draft:
    on, low, high, target, error, method, digits = request
    if target is not None:
        from certqsp.prove.distances import Distance

        distance = Distance(curve, target, on, method)
        return distance.enclose(digits) if error is None else distance.decide(error, digits)
    if curve.radius or (method == "auto" and is_long(curve.centre, on)):
        return (
            decide_curve_range(curve, on, low, high, method)
            if request.is_claim
            else enclose_curve_extremes(curve, on, digits)
        )
    p = as_flint(curve.centre)
    return decide_range(p, on, low, high, method) if request.is_claim else enclose_extremes(p, on, digits, method)


def _range_finding(curve: Curve, draft: Draft, request: Request) -> tuple[str, dict[str, str], Json]:
    if not request.is_claim:
        extremes = {key: enclosure(draft.claim[key]) for key in ("minimum", "maximum")}
        notes = {key: _extreme_text(draft.claim[key], draft.evidence.get(key)) for key in extremes}
        return f"the extremes of p on {domain_text(request.on)} are enclosed.", notes, extremes
    if draft.holds:
        return f"{request.words()}.", {}, {}
    x = stated(draft.evidence["x"])
    value = sum(bounds_at(curve, x)) / 2
    below = request.low is not None and value < request.low
    condition = (request._replace(high=None) if below else request._replace(low=None)).words()
    summary = f"{value_text(x, value, request.low if below else request.high)}, which breaks {condition}."
    return summary, {}, {"witness": Witness(condition, to_fraction(x))}


def _extreme_text(ends: Json, x: str | None) -> str:
    return f"{ends['lower']} (unbounded)" if x is None else f"{enclosure_text(ends)}, at x = {short_text(stated(x))}"


def _distance_finding(curve: Curve, draft: Draft, request: Request) -> tuple[str, dict[str, str], Json]:
    notes, fields = {"target": f"f is {request.target.name}" if request.target else ""}, {}
    claims = zip([draft.claim, *draft.claim.get("also", [])], [draft.evidence, *draft.evidence.get("also", [])])
    for claim, evidence in claims:
        if "lower" in claim:
            notes["error"] = _extreme_text(claim, evidence["x"])
            fields = {"error": enclosure(claim), "extra": {"at": to_fraction(stated(evidence["x"]))}}
    if request.error is None:
        return f"the largest distance from p to f on {domain_text(request.on)} is enclosed.", notes, fields
    if draft.holds:
        return f"{request.words()}.", notes, fields
    x = stated(draft.evidence["x"])
    witness = Witness(request.words(), to_fraction(x))
    return f"{request.words()} fails at x = {short_text(x)}.", notes, fields | {"witness": witness}
