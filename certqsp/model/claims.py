"""What a search can claim: one type for each kind. Targets and subjects are as the proof format states them."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.checker.language.classes import ModulusClass, ProbabilityClass
from certqsp.checker.records import Record

Json = dict[str, Any]
Weight = Literal["relative"] | Json | tuple[fmpq, ...] | None
"""1/|f|, {"formula": W}, or a number for each interval. With a scale s, a distance is the largest W |p/s - f|."""
UNSCALED = fmpq(1)


class Ends(NamedTuple):
    lower: fmpq
    upper: fmpq


class MembershipClaim(Record):
    of: ProbabilityClass


class ModulusClaim(Record):
    """The greatest modulus is in the enclosure."""

    of: ModulusClass
    maximum: Ends
    settles_membership: bool
    scale: fmpq | None = None
    """A factor that makes the polynomial a member."""


class RangeClaim(Record):
    on: Sequence[Stretch]
    low: fmpq | None
    high: fmpq | None
    strict: bool = False
    """Whether a bound may be met only at the ends of the intervals."""


class ExtremesClaim(Record):
    """None stands for an infinite extreme."""

    on: Sequence[Stretch]
    minimum: Ends | None
    maximum: Ends | None


class RectangleClaim(Record):
    """A claim about one range of amplitude errors, made for each of these detunings too."""

    claim: RangeClaim | ExtremesClaim
    detunings: Stretch


class DistanceBoundClaim(Record):
    """The largest distance from the target is at most `upper`."""

    on: Sequence[Stretch]
    target: Json
    upper: fmpq
    weight: Weight = None
    scale: fmpq = UNSCALED


class DistanceClaim(Record):
    """The largest distance from the target is between `lower` and `upper`."""

    on: Sequence[Stretch]
    target: Json
    lower: fmpq
    upper: fmpq
    weight: Weight = None
    scale: fmpq = UNSCALED


class Bounded(NamedTuple):
    """The real polynomials with |p| <= bound on [-1, 1]: the even (0), the odd (1), or all (None)."""

    parity: int | None
    bound: fmpq | None
    """None for no bound."""

    @property
    def parity_name(self) -> str:
        return "none" if self.parity is None else ("even", "odd")[self.parity]


class ApproximationClaim(Record):
    """Some member, of at most this degree if there is one, is within the error of the target."""

    of: ProbabilityClass | Bounded
    on: Sequence[Stretch]
    target: Json
    error: fmpq
    degree: int | None = None
    weight: Weight = None


class CircleDistanceClaim(Record):
    """The largest distance from z^shift times the target, on the unit circle, is at most `upper`."""

    target: Json
    shift: int
    upper: fmpq
    lower: fmpq | None = None


class ComplementClaim(Record):
    """The largest ||p|^2 + |q|^2 - 1| on the unit circle is at most `upper`."""

    complement: Json
    upper: fmpq
    lower: fmpq | None = None


class CircleApproximationClaim(Record):
    """Some member of `circle` is within the error of the target times a power of z."""

    target: Json
    error: fmpq


class SymmetryClaim(Record):
    """p(x) + p(1 - x) = 1."""


class CoefficientsClaim(Record):
    """Each coefficient of a response is within the radius of its decimal centre."""

    basis: str
    centres: Sequence[fmpq]
    radius: fmpq
    imaginary: Sequence[fmpq] | None = None


class ConstructibleClaim(Record):
    """A + iBX + iCY + iDZ is a sequence of this many steps."""

    length: int
    parts: Sequence[Mapping[int, tuple[fmpq, fmpq]]]
    """A, B, C and D, each from a power to the real and imaginary parts of its coefficient."""


class TablesClaim(Record):
    """Some table of at most so many pulses reaches the infidelity. The fields are those of the checker's `NoTable`."""

    rotation: tuple[fmpq, fmpq] | None
    area: fmpq
    length: int
    starts_plain: bool
    amplitude: tuple[fmpq, fmpq]
    suppress: fmpq | None
    infidelity: fmpq


class Restated(Record):
    """A claim of another proof, word for word. The checker confirms it again."""

    stated: Json


class CoefficientIs(NamedTuple):
    position: int
    value: fmpq


class ValueIs(NamedTuple):
    x: fmpq
    value: fmpq


Hypothesis = CoefficientIs | ValueIs

Claim = (
    MembershipClaim
    | ModulusClaim
    | RangeClaim
    | ExtremesClaim
    | RectangleClaim
    | DistanceBoundClaim
    | DistanceClaim
    | ApproximationClaim
    | CircleDistanceClaim
    | ComplementClaim
    | CircleApproximationClaim
    | SymmetryClaim
    | CoefficientsClaim
    | ConstructibleClaim
    | TablesClaim
    | Restated
)
