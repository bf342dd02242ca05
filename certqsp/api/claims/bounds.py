"""What `bound` does with one function: a range, the extremes, or the distance to a target."""

from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from certqsp.algebra.intervals import Interval
from certqsp.model.claims import Claim
from certqsp.model.conversions import as_flint
from certqsp.model.draft import Draft
from certqsp.model.enclosures import Curve
from certqsp.prove.long_series import bounds_at, decide_curve_range, enclose_curve_extremes, is_long
from certqsp.prove.ranges import decide_range, enclose_extremes
from certqsp.report.content import Remark
from certqsp.report.sentences import value_text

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

    @property
    def has_irrational_target(self) -> bool:
        """The target is a formula that is not made of rational functions on the intervals."""
        if self.target is None or "formula" not in self.target.claim:
            return False
        return any(self.target.pieces(interval) is None for interval in self.on)


def draft_for(curve: Curve, request: Request) -> Draft[Claim]:
    on, low, high, target, error, method, digits = request
    if target is not None:
        from certqsp.prove.distances import Distance

        distance = Distance(curve, target, on, method)
        return distance.enclose(digits) if error is None else distance.decide(error, digits)
    if curve.radius or (method == "auto" and is_long(curve.centre, on)):
        if request.is_claim:
            return decide_curve_range(curve, on, low, high, method)
        return enclose_curve_extremes(curve, on, digits)
    p = as_flint(curve.centre)
    return decide_range(p, on, low, high, method) if request.is_claim else enclose_extremes(p, on, digits, method)


def value_remark(curve: Curve, request: Request, x: fmpq) -> Remark:
    """The value at a witness, beside the nearer of the bounds that were claimed."""
    least, most = bounds_at(curve, x)
    value = fmpq(0) if least <= 0 <= most else (least + most) / 2
    level = min(Interval(request.low, request.high).finite_ends, key=lambda end: abs(end - value))
    return Remark("value", value_text("p", x, value, level))
