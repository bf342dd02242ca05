"""Claims that are decided exactly over a number field. Each answer is None where that cannot be done."""

from collections.abc import Callable
from dataclasses import replace

from flint import fmpq

from certqsp.algebra.intervals import Interval
from certqsp.algebra.rationals import power_of_two
from certqsp.api.claims.bounds import Request
from certqsp.api.confirm import confirmed, remarked, within
from certqsp.api.result import Result
from certqsp.model.bridge import MAX_FIELD_DEGREE, FieldPolynomial, ProbabilityClass, order_of
from certqsp.model.claims import Claim, Json, MembershipClaim, RangeClaim
from certqsp.model.conversions import from_checker, to_checker
from certqsp.model.draft import Draft
from certqsp.prove.algebraic import bounds
from certqsp.prove.algebraic.fields import field_of
from certqsp.prove.algebraic.membership import decide_membership
from certqsp.prove.algebraic.responses import draft_response
from certqsp.prove.algebraic.towers import Exact, Inexact, Limits, Tower
from certqsp.prove.constraints import constraints_of
from certqsp.prove.membership import allowed_values
from certqsp.report.claims import report_claim
from certqsp.report.content import Remark
from certqsp.report.sentences import value_text

SHOWN_BITS = 96  # of a value that is printed: too many for it to be taken for exact
# Heuristics, for a response that takes a second or two.
QUICK_WORK = 2**17  # steps² times the degree of the field
QUICK_SIZE = 2**18  # of the field, as `Limits` counts it


class Attempt:
    """One try at an exact answer. If there is none, `obstacle` may say which limit was in the way."""

    def __init__(self, subject: Json, limits: Limits | None = None) -> None:
        self.subject = subject
        self.tower = Tower(limits or Limits())
        self.obstacle: Remark | None = None

    @classmethod
    def quick(cls, subject: Json, steps: int) -> "Attempt":
        """For a sequence whose question has an answer without its exact response."""
        degree = min(QUICK_WORK // max(steps, 1) ** 2, MAX_FIELD_DEGREE)
        return cls(subject, Limits(degree, QUICK_SIZE))

    def explained(self, enclosed: Result) -> Result:
        """With the limit that was in the way, unless the phases are plain numbers: those are seldom meant exactly."""
        has_formulas = any(isinstance(phase, list) for phase in self.subject["phases"])
        return remarked(enclosed, self.obstacle if has_formulas else None)

    def _evaluate(self, *others: Json) -> list[Exact] | None:
        if not self.tower.limits.degree:
            self.obstacle = Remark("limit", "no exact arithmetic, as the sequence is too long")
            return None
        try:
            return self.tower.evaluate(self.subject, *others)
        except Inexact as reason:
            self.obstacle = Remark("limit", f"no exact arithmetic, as {reason}") if reason.is_limit else None
            return None

    def _confirmed(self, draft: Draft[Claim], p: Exact) -> Result:
        evidence = {"field": self.tower.evidence()} | draft.evidence
        result = confirmed(replace(draft, evidence=evidence).about(self.subject), report_claim)
        return result if result.degree is not None else replace(result, degree=_degree(p))

    def certify(self, of: ProbabilityClass, method: str) -> Result | None:
        if (found := self._evaluate()) is None:
            return None
        p = found[0]
        if p.steps is not None and not of.strict:
            order_of(p.value)  # the checker will need the signs that this settles
            draft = Draft(MembershipClaim(of), {"rule": "unitary"}, holds=p.steps % 2 == of.parity)
        else:
            draft = decide_membership(p.value, of, method)
        result = self._confirmed(draft, p)
        if draft.witness is None:
            return result
        return remarked(result, _value(p.value, draft.witness, allowed_values(of, draft.witness)))

    def bound(self, request: Request) -> Result | None:
        if request.target is not None:
            return self._distance(request, request.target.claim)
        if request.is_claim:
            return self.range(RangeClaim(request.on, request.low, request.high), request.method)
        if (found := self._evaluate()) is None:
            return None
        p = found[0]
        return self._confirmed(bounds.enclose_extremes(p.value, request.on, request.digits, request.method), p)

    def range(self, claim: RangeClaim, method: str) -> Result | None:
        if (found := self._evaluate()) is None:
            return None
        p = found[0]
        draft = bounds.decide_range(p.value, claim, method)
        result = self._confirmed(draft, p)
        if draft.witness is None:
            return result
        return remarked(result, _value(p.value, draft.witness, Interval(claim.low, claim.high)))

    def bound_or(self, request: Request, by_enclosures: Callable[[], Result]) -> Result:
        """Enclosures cost little and settle all but a bound that is attained, so they go first, but for an identity."""
        is_identity = request.error == 0
        if is_identity and (exact := self.bound(request)) is not None:
            return exact
        result = within(None, by_enclosures)
        if result.verdict != "undecided":
            return result
        if not is_identity and (exact := self.bound(request)) is not None:
            return exact
        return remarked(result, self.obstacle)

    def _distance(self, request: Request, target: Json) -> Result | None:
        if (found := self._evaluate(target)) is None:
            return None
        p, f = found
        draft = bounds.draft_distance(
            p.value - f.value, request.on, target, request.error, digits=request.digits, method=request.method
        )
        return self._confirmed(draft, p)

    def response(self, degree: int, basis: str, places: int) -> Result | None:
        if (found := self._evaluate()) is None:
            return None
        return self._confirmed(draft_response(found[0], degree, self.tower, basis, places), found[0])


def _degree(p: Exact) -> int:
    return max(p.value.degree, 0)


def _value(p: FieldPolynomial, x: fmpq, allowed: Interval) -> Remark | None:
    """The value at a witness, beside the bound that it breaks."""
    value = p(to_checker(x))
    broken = [side for side in constraints_of(allowed) if (value - to_checker(side.bound)).sign() == -side.sign]
    if not broken:
        return None
    level = broken[0].bound
    miss = value - to_checker(level)
    field = field_of(p)
    if miss.flat.degree <= 0:
        return Remark("value", value_text("p", x, from_checker(value.flat[0]), level))
    unit = min(field.size(miss), field.size(value)) * power_of_two(-SHOWN_BITS)
    return Remark("value", value_text("p", x, field.near(value, unit), level))
