"""The keys of each kind of claim, read into its fact."""

from dataclasses import replace

from gmpy2 import mpq

from certqsp.checker.core.budget import InvalidProofError
from certqsp.checker.core.fields import Field, Interval, require
from certqsp.checker.core.polynomial import MAX_DEGREE, Powers
from certqsp.checker.language.classes import (
    BOUNDED,
    CIRCLE,
    CLASSES,
    CLOSED_CLASSES,
    MODULUS_CLASSES,
    PARITIES,
    PROBABILITY_CLASSES,
)
from certqsp.checker.language.domains import ONE, Rectangle, Region
from certqsp.checker.language.facts import (
    Coefficients,
    Condition,
    Constructible,
    Distance,
    Extreme,
    Extremes,
    Fact,
    Maximum,
    Membership,
    NoApproximation,
    Range,
    Symmetry,
)
from certqsp.checker.language.polynomials import (
    MAX_COEFFICIENTS,
    MAX_SHIFT,
    read_circle_target,
    read_complex_polynomial,
    read_polynomial,
    read_target,
)
from certqsp.checker.language.rounding import allows_rounding
from certqsp.checker.language.terms import (
    Box,
    EntryOfPhases,
    ExactPolynomial,
    Function,
    GqspEntry,
    Matrix,
    Profile,
    SquaredNorm,
)
from certqsp.checker.language.weights import read_weight
from certqsp.checker.parts import use


def read_condition(kind: str, claim: Field, p: Function | Box, holds: bool) -> Condition:
    """What can be asked of a polynomial that is known only within balls."""
    claim.require(kind in ("membership", "range", "distance"), "this kind of claim needs an exact polynomial")
    if kind == "membership":
        return _membership(claim, p, holds)
    if kind == "range":
        return _range(claim.only("on", "min", "max"), p, holds)
    return _distance(claim.only("on", "target", "upper"), p, holds)


def read_fact(kind: str, claim: Field, p: Function, basis: str | None, holds: bool) -> Fact:
    match kind:
        case "membership" if claim["class"].choice(CLASSES) in MODULUS_CLASSES:
            return replace(_maximum(claim, p, basis), is_member=holds)
        case "membership":
            return _membership(claim, p, holds)
        case "range":
            return _range(claim, p, holds)
        case "distance" if _is_on_circle(claim):
            return _circle_distance(claim, p, holds)
        case "distance":
            return _distance(claim, p, holds)
    claim.require(holds, f"{'symmetry' if kind == 'symmetry' else 'an enclosure'} has no refutation")
    match kind:
        case "maximum":
            return _maximum(claim, p, basis)
        case "extremes":
            on = _domain(claim.only("on", "minimum", "maximum")["on"], p)
            return Extremes(p, on, _extreme(claim["minimum"], "-inf"), _extreme(claim["maximum"], "inf"))
        case "coefficients":
            return _coefficients(claim, p)
    claim.only()
    return Symmetry(p)


def _is_on_circle(claim: Field) -> bool:
    return "on" in claim and claim["on"].value == "circle"


def _domain(on: Field, p: Function | Box) -> list[Interval] | Rectangle:
    if isinstance(p, Profile) and p.variation.name == "both":
        from certqsp.checker.pulses.tables import read_rectangle

        return read_rectangle(on)
    return on.intervals()


def _membership(claim: Field, p: Function | Box, holds: bool) -> Membership:
    of = claim.only("class")["class"].row(PROBABILITY_CLASSES)
    is_probability = not isinstance(p, EntryOfPhases) or p.entry.name == "transition"
    require(is_probability, "membership", "only a transition probability has a class")
    return Membership(p, of, holds)


def _range(claim: Field, p: Function | Box, holds: bool) -> Range:
    claim.only("on", "min", "max", "strict")
    strict = "strict" in claim and claim["strict"].flag()
    claim.require(holds or not strict, "a strict range has no refutation")
    low, high = (claim[key].rational() if key in claim else None for key in ("min", "max"))
    claim.require(low is not None or high is not None, "expected min or max")
    return Range(p, _domain(claim["on"], p), Interval(low, high), holds, strict)


def _lower_and_upper(field: Field) -> tuple[mpq, mpq]:
    return field.only("lower", "upper")["lower"].rational(), field["upper"].rational()


def _extreme(field: Field, infinite: str) -> Extreme | None:
    return None if field.value == {"lower": infinite, "upper": infinite} else Extreme(*_lower_and_upper(field))


def _lower_distance(claim: Field, holds: bool) -> mpq | None:
    claim.require(holds or "lower" not in claim, "only an upper bound can be refuted")
    return claim["lower"].rational() if "lower" in claim else None


def _distance(claim: Field, p: Function | Box, holds: bool) -> Distance:
    keys = ["on", "target", "weight", "scale", "lower", "upper"]
    on = claim.only(*keys, *(["shift"] if isinstance(p, GqspEntry) else []))["on"].intervals()
    scale = claim["scale"].rational() if "scale" in claim else ONE
    claim.require(scale > 0, "the scale must be positive")
    target: Function
    if isinstance(p, EntryOfPhases) and "phases" in claim["target"]:
        from certqsp.checker.sequences.responses import read_entry

        target = read_entry(claim["target"].only("phases", "convention", "entry", "unit", "reduced"))
        require(target.entry.variable == p.entry.variable, "target", "the two entries have different variables")
    else:
        target = read_target(claim["target"])
    fact = Distance(p, target, on, claim["upper"].rational(), holds, _lower_distance(claim, holds))
    return replace(fact, shift=_shift(claim), weight=read_weight(claim, on), scale=scale)


def _shift(claim: Field) -> int:
    return claim["shift"].count(MAX_SHIFT, least=-MAX_SHIFT) if "shift" in claim else 0


def _circle_distance(claim: Field, p: Function, holds: bool) -> Distance:
    claim.only("on", "lower", "upper", *(["complement"] if "complement" in claim else ["target", "shift"]))
    upper = claim["upper"].rational()
    claim.require(upper >= 0, "the bound is negative")
    lower = _lower_distance(claim, holds)
    claim.require(lower is None or 0 <= lower <= upper, "the ends are out of order")
    target: Function
    if isinstance(p, ExactPolynomial) and "complement" in claim:
        p, target = SquaredNorm(p, read_complex_polynomial(claim["complement"])), ExactPolynomial(Powers.of([1]))
    elif isinstance(p, GqspEntry) and "angles" in claim["target"]:
        from certqsp.checker.sequences.gqsp import read_gqsp

        target = read_gqsp(claim["target"].only("angles", "convention", "unit"))
    else:
        target = read_circle_target(claim["target"])
    return Distance(p, target, Region.CIRCLE, upper, holds, lower, shift=_shift(claim))


def _maximum(claim: Field, p: Function, basis: str | None) -> Maximum:
    of = claim.only("class", "maximum", "scale")["class"].row(MODULUS_CLASSES)
    lower, upper = _lower_and_upper(claim["maximum"])
    require(0 <= lower <= upper, "maximum", "the ends are out of order")
    if "scale" not in claim:
        return Maximum(p, of, lower, upper)
    scale = claim["scale"].rational()
    require(scale > 0 and scale * upper <= 1, "scale", "the factor does not suffice")
    may_round = isinstance(p, ExactPolynomial) and basis in ("monomial", of.basis) and allows_rounding(p, upper, scale)
    return Maximum(p, of, lower, upper, scale=scale, rounding_basis=basis if may_round else None)


def _coefficients(claim: Field, p: Function) -> Coefficients:
    if not isinstance(p, EntryOfPhases | GqspEntry):
        raise InvalidProofError(f"{claim.path}: this kind of claim is about phases")
    centre = claim.only("centre", "radius")["centre"]
    radius = claim["radius"].rational()
    if isinstance(p, GqspEntry):
        return Coefficients(p, read_complex_polynomial(centre), centre["basis"].choice([CIRCLE.basis]), radius)
    basis = centre["basis"].choice(["monomial", p.entry.basis])
    return Coefficients(p, ExactPolynomial(read_polynomial(centre)), basis, radius)


def _approximation(claim: Field, holds: bool) -> NoApproximation:
    claim.require(not holds, "only a negation has this kind: only the absence of an approximation is shown")
    error = claim["error"].rational()
    if _is_on_circle(claim):
        claim.only("class", "on", "target", "error")["class"].choice([CIRCLE.name])
        claim.require(error >= 0, "the error is negative")
        return NoApproximation(CIRCLE, read_circle_target(claim["target"]), Region.CIRCLE, error, None)
    of = claim["class"].row(CLOSED_CLASSES | {BOUNDED.name: BOUNDED})
    target, on = read_target(claim["target"]), claim["on"].intervals()
    most = MAX_COEFFICIENTS if of is BOUNDED else MAX_DEGREE
    degree = claim["degree"].count(most) if "degree" in claim else None
    if of is not BOUNDED:
        claim.only("class", "degree", "on", "target", "error")
        return NoApproximation(of, target, on, error, degree)
    claim.only("class", "parity", "max", "degree", "on", "target", "weight", "error")
    bound = claim["max"].rational() if "max" in claim else None
    claim.require(bound is None or bound > 0, "the bound must be positive")
    parity = claim["parity"].choice([*PARITIES, "none"])
    return NoApproximation(of, target, on, error, degree, parity, bound, weight=read_weight(claim, on))


def read_impersonal(kind: str, claim: Field, holds: bool) -> Fact:
    if kind != "tables":
        return _approximation(claim, holds) if kind == "approximation" else _constructible(claim, holds)
    use("pulses")
    from certqsp.checker.pulses.tables import read_no_table

    claim.require(not holds, "only a negation has this kind: only the absence of a table is shown")
    return read_no_table(claim)


def _constructible(claim: Field, holds: bool) -> Constructible:
    from certqsp.checker.sequences.constructible import read_laurent

    length = claim.only("A", "B", "C", "D", "length")["length"].count(MAX_DEGREE)
    return Constructible(Matrix(tuple(read_laurent(claim[name]) for name in "ABCD")), length, holds)
