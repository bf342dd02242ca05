"""What a search hands on, and the one place where it becomes the JSON of the proof format."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Generic, Literal, TypeVar, assert_never

from flint import fmpq

from certqsp.algebra.intervals import Stretch
from certqsp.algebra.rationals import decimal_text, exact_text
from certqsp.checker.core.budget import ProofTooLargeError
from certqsp.checker.language.classes import ProbabilityClass
from certqsp.checker.records import Record
from certqsp.errors import UndecidedError
from certqsp.model import claims
from certqsp.model.claims import UNSCALED, Claim, CoefficientIs, Ends, Hypothesis, Json, SymmetryClaim, Weight

C = TypeVar("C", bound=Claim, covariant=True)
Refuted = TypeVar("Refuted", bound=Claim)


class Draft(Record, Generic[C]):
    """A claim, or its negation, with evidence that is not yet checked."""

    claim: C
    evidence: Json
    holds: bool = True
    witness: fmpq | None = None
    """The point that the evidence names: where the claim fails, or where a distance is reached."""
    subject: Json | None = None
    derivative: int = 0
    shift: int = 0
    """For gqsp angles on intervals: the claim is about z^-shift times their entry."""
    quantifier: Literal["some", "every"] | None = None
    """For a subject that stands for many polynomials."""
    member: Json | list[object] | None = None
    """One of them for which the claim holds: its coefficients, or its angles. For a negation, one that fails."""
    hypotheses: Sequence[Hypothesis] = ()
    others: Sequence["Draft[Claim]"] = ()

    @property
    def point(self) -> fmpq:
        """The witness of a draft that must have one."""
        assert self.witness is not None
        return self.witness

    def about(self, subject: Json) -> "Draft[C]":
        """The same claim, naming its polynomial."""
        return replace(self, subject=subject)

    def of_derivative(self, order: int = 1) -> "Draft[C]":
        """A claim that was made for a derivative, as one about the polynomial itself."""
        return replace(self, derivative=order)

    def also(self, *others: "Draft[Claim]") -> "Draft[C]":
        """The same claim with further ones, which are about its polynomial unless they name their own."""
        return replace(self, others=(*self.others, *others))

    def claim_json(self) -> Json:
        stated = _stated(self.claim, {} if self.holds else {"holds": False})
        if self.derivative:
            stated["derivative"] = self.derivative
        if self.shift:
            stated["shift"] = self.shift
        if self.quantifier is not None:
            stated["for"] = self.quantifier
        if self.member is not None:
            stated["member"] = self.member
        if self.hypotheses:
            stated["assuming"] = [_hypothesis(hypothesis) for hypothesis in self.hypotheses]
        if self.subject is not None:
            stated["polynomial"] = self.subject
        if self.others:
            stated["also"] = [other.claim_json() for other in self.others]
        return stated

    def evidence_json(self) -> Json:
        if not self.others:
            return self.evidence
        return self.evidence | {"also": [other.evidence_json() for other in self.others]}


SYMMETRY = Draft(SymmetryClaim(), {})


def refutation(claim: Refuted, x: fmpq) -> Draft[Refuted]:
    return Draft(claim, {"rule": "point", "x": str(x)}, holds=False, witness=x)


def beyond_checker(error: ProofTooLargeError) -> UndecidedError:
    return UndecidedError(f"the proof is beyond the checker's {error}")


def _stated(claim: Claim, negation: Json) -> Json:
    """The keys of one kind of claim, with the negation in its place among them."""
    match claim:
        case claims.MembershipClaim(of):
            return {"kind": "membership", "class": of.name, **negation}
        case claims.ModulusClaim(of, maximum, settles_membership, scale):
            kind = "membership" if settles_membership else "maximum"
            return {"kind": kind, "class": of.name, **negation, "maximum": _ends(maximum), **_numbers(scale=scale)}
        case claims.RangeClaim(on, low, high, strict):
            strictness = {"strict": True} if strict else {}
            return {"kind": "range", "on": _domain(on), **_numbers(min=low, max=high), **strictness, **negation}
        case claims.ExtremesClaim(on, least, greatest):
            extremes = {"minimum": _extreme(least, "-inf"), "maximum": _extreme(greatest, "inf")}
            return {"kind": "extremes", "on": _domain(on), **extremes, **negation}
        case claims.RectangleClaim(inner, detunings):
            (errors,) = inner.on
            return _stated(inner, negation) | {"on": {"amplitude": errors.texts(), "detuning": detunings.texts()}}
        case claims.DistanceBoundClaim(on, target, upper, weight, scale):
            ends = measure_json(weight, scale) | _numbers(upper=upper)
            return {"kind": "distance", "on": _domain(on), "target": target, **ends, **negation}
        case claims.DistanceClaim(on, target, lower, upper, weight, scale):
            ends = measure_json(weight, scale) | _numbers(lower=lower, upper=upper)
            return {"kind": "distance", "on": _domain(on), "target": target, **ends, **negation}
        case claims.ApproximationClaim(of, on, target, error, degree, weight):
            limit = {} if degree is None else {"degree": degree}
            aim = {"on": _domain(on), "target": target, **measure_json(weight), "error": exact_text(error)}
            return {"kind": "approximation", **negation, **_rivals(of), **limit, **aim}
        case claims.CircleDistanceClaim(target, shift, upper, lower):
            aim = {"on": "circle", "target": target}
            power = {"shift": shift} if shift else {}
            return {"kind": "distance", **aim, **power, **_numbers(lower=lower, upper=upper), **negation}
        case claims.ComplementClaim(complement, upper, lower):
            ends = _numbers(lower=lower, upper=upper)
            return {"kind": "distance", "on": "circle", "complement": complement, **ends, **negation}
        case claims.CircleApproximationClaim(target, error):
            aim = {"on": "circle", "target": target, "error": exact_text(error)}
            return {"kind": "approximation", **negation, "class": "circle", **aim}
        case claims.SymmetryClaim():
            return {"kind": "symmetry", **negation}
        case claims.CoefficientsClaim(basis, centres, radius, imaginary):
            centre = {"basis": basis, "coefficients": [decimal_text(c) for c in centres]}
            centre |= {} if imaginary is None else {"imaginary": [decimal_text(c) for c in imaginary]}
            return {"kind": "coefficients", "centre": centre, "radius": exact_text(radius), **negation}
        case claims.ConstructibleClaim(length, parts):
            degree = max((abs(power) for terms in parts for power in terms), default=0)
            named = {name: _laurent(terms, degree) for name, terms in zip("ABCD", parts)}
            return {"kind": "constructible", **negation, "length": length, **named}
        case claims.TablesClaim(rotation, area, length, starts_plain, amplitude, suppress, infidelity):
            gate = {} if rotation is None else {"rotation": list(map(exact_text, rotation)), "plain": starts_plain}
            numbers = _numbers(area=area, suppress=suppress, infidelity=infidelity)
            span = list(map(exact_text, amplitude))
            return {"kind": "tables", **negation, **gate, "length": length, "amplitude": span, **numbers}
        case claims.Restated(stated):
            return stated | negation
        case _:
            assert_never(claim)


def measure_json(weight: Weight, scale: fmpq = UNSCALED) -> Json:
    """The keys that say how an error is measured."""
    stated = [exact_text(w) for w in weight] if isinstance(weight, tuple) else weight
    return ({} if weight is None else {"weight": stated}) | _numbers(scale=None if scale == 1 else scale)


def _rivals(of: ProbabilityClass | claims.Bounded) -> Json:
    if isinstance(of, claims.Bounded):
        return {"class": "bounded", "parity": of.parity_name, **_numbers(max=of.bound)}
    return {"class": of.name}


def _domain(on: Sequence[Stretch]) -> list[list[str]]:
    return [interval.texts() for interval in on]


def _numbers(**numbers: fmpq | None) -> Json:
    return {key: exact_text(number) for key, number in numbers.items() if number is not None}


def _ends(enclosure: Ends) -> Json:
    return _numbers(lower=enclosure.lower, upper=enclosure.upper)


def _extreme(enclosure: Ends | None, infinity: str) -> Json:
    return {"lower": infinity, "upper": infinity} if enclosure is None else _ends(enclosure)


def _laurent(terms: Mapping[int, tuple[fmpq, fmpq]], degree: int) -> Json:
    real, imaginary = zip(*(terms.get(power, (0, 0)) for power in range(-degree, degree + 1)))
    return {"start": -degree, "coefficients": [str(c) for c in real], "imaginary": [str(c) for c in imaginary]}


def _hypothesis(hypothesis: Hypothesis) -> Json:
    if isinstance(hypothesis, CoefficientIs):
        return {"coefficient": hypothesis.position, "value": str(hypothesis.value)}
    return {"at": str(hypothesis.x), "value": str(hypothesis.value)}
