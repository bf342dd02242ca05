"""`phases` for a polynomial with irrational constants. They are those of a rational member near it.

For a real polynomial, the proof does not hold that member: it has the membership of the polynomial itself, and the
distance from the response to its formula. On the circle, it is the proof of a design whose target is the formula;
and so is that for a short formula with negative powers.
"""

from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from certqsp.algebra.expression import Expression, as_json
from certqsp.algebra.rationals import exact_text, from_fraction
from certqsp.api.certify import certify
from certqsp.api.confirm import confirmed, remarked
from certqsp.api.realising import bounded_hint, realised, reporter_for, require_powers, restated
from certqsp.api.result import Result
from certqsp.arguments.circle_target import read_circle_target
from certqsp.arguments.phase_options import PhaseOptions, amplitude_form, gqsp_convention, transition_form
from certqsp.arguments.polynomial import Source, require_undisguised
from certqsp.arguments.target import formula_of
from certqsp.checker import InvalidProofError
from certqsp.checker.core.fields import Field
from certqsp.checker.language.classes import BOUNDED, CIRCLE
from certqsp.checker.language.formulas import read_complex_tree
from certqsp.construct.gqsp.near_members import NearMember, design_within, leaves_disc, near_member, span_of
from certqsp.construct.phase_finding.amplitudes import AmplitudeFinder
from certqsp.construct.phase_finding.carrying import Design
from certqsp.construct.phase_finding.finder import default_digits
from certqsp.construct.phase_finding.near_members import near_bounded, near_probability
from certqsp.construct.phase_finding.probabilities import DEFAULT_DIGITS, ProbabilityFinder, enclosed
from certqsp.construct.phase_finding.writing import places_for
from certqsp.errors import InputError, UndecidedError, argument, present
from certqsp.model.claims import Json
from certqsp.model.conversions import from_checker
from certqsp.model.evidence import listed
from certqsp.model.inputs import Given
from certqsp.prove.targets import Target
from certqsp.reading.expressions.budget import Allowance
from certqsp.reading.expressions.complex_functions import complex_tree
from certqsp.reading.table import Formula
from certqsp.report.content import Remark
from certqsp.report.designs import report_unreachable
from certqsp.subjects.phases import Phases

GAP_SHARE = fmpq(1, 10**6)  # of the tolerance: how far the rational member is, which the error then does not show
BY_A_DESIGN = Remark("phases", "give p to approximate as a target, and the proof of that design to phases")
MOST_CARRIED = 2000  # the degree up to which comparing with a formula adds little time
GAP_DIGITS = 8  # beyond those of the tolerance: the same on the circle


def real_phases(given: Given, class_name: str | None, options: PhaseOptions) -> Result:
    is_bounded = class_name == BOUNDED.name
    form = amplitude_form(options) if is_bounded else transition_form(options)
    membership = certify(given, class_name)
    if membership.verdict == "undecided":
        return remarked(membership, BY_A_DESIGN)
    if not membership:
        return remarked(membership, None if is_bounded else bounded_hint(given))

    digits = options.digits or (default_digits(membership.degree or 0) if is_bounded else DEFAULT_DIGITS)
    gap = GAP_SHARE * fmpq(10) ** -max(digits, DEFAULT_DIGITS)  # doubles come near 1e-16 even for fewer digits
    if is_bounded:
        series = near_bounded(given, gap)
        subject = listed([from_checker(series[k]) for k in range(max(series.degree, 0) + 1)], BOUNDED.basis)
        found = AmplitudeFinder(series, subject, form, digits).realise()
    else:
        p = near_probability(given, present(membership.class_name), gap**2)  # where p touches, phases move by the root
        found = ProbabilityFinder(p, listed(p.coeffs() or [fmpq(0)], "monomial"), form, digits).realise()

    target = Target({"formula": as_json(formula_of(given))}, "p")
    lists = [written.sequence for written in found if isinstance(written.sequence, Phases)]
    distances = [enclosed(phases, target, places_for(digits, len(phases.values))).distance for phases in lists]
    if distances[0].claim.upper > fmpq(10) ** -digits:
        raise UndecidedError(f"no phases within 1e-{digits} were found; ask for other {argument('digits')}")
    result = confirmed(restated(membership).also(*distances), reporter_for(found[0]))
    notes = result.notes if given.formula else {"target": "f is the input, written as a formula"} | result.notes
    return replace(result, degree=membership.degree, notes=notes)


def circle_phases(source: Source, given: Given | None, options: PhaseOptions) -> Result | None:
    """Complex constants and negative powers are read only here. None if the source is no Laurent polynomial."""
    gqsp_convention(options)
    if given is None:
        content = source.loaded.chosen("coefficients")
        if not isinstance(content, Formula) or content.doubt or source.basis or source.descending or source.parity:
            return None
        formula, reading = complex_tree(content.node, Allowance()), f"an expression in {content.variable}"
    else:
        require_powers(given)
        require_undisguised(given)
        formula, reading = _in_z(formula_of(given)), given.description
    target = {"formula": as_json(formula)}
    try:
        tree = read_complex_tree(Field(target["formula"], "formula"))
    except InvalidProofError as error:
        raise InputError(f"on the circle, this cannot be evaluated ({error})") from None
    if (span := span_of(tree)) is None:
        return None

    digits = options.digits or default_digits(span.highest - span.lowest)
    gap = fmpq(10) ** -(digits + GAP_DIGITS)
    near = near_member(tree, span, gap)
    design = design_within(near, target, gap)
    member = Given(CIRCLE.basis, near.real, "", imaginary=near.imaginary if any(near.imaginary) else None)
    result = realised(member, CIRCLE.name, options._replace(digits=digits), design)
    if result.verdict == "refuted":
        result = _refutation(target, result)
    elif result and not design.aims:
        raise UndecidedError("no member with rational coefficients was found near the input")
    elif result:
        result = _about_the_formula(result, near.shift)
    return replace(result, reading=reading)


def laurent_phases(source: Source, given: Given, options: PhaseOptions) -> Result:
    """A short formula is carried along as a target, so that the proof holds the shift that a circuit must undo."""
    design = Design()
    degree = len(given.values) - 1
    if degree <= MOST_CARRIED and given.basis == CIRCLE.basis:
        with suppress(InputError, UndecidedError):
            if (formula := read_circle_target(source).formula) is not None:
                imaginary = given.imaginary or [fmpq(0)] * (degree + 1)
                member = NearMember(list(given.values), list(imaginary), given.shift)
                gap = fmpq(10) ** -((options.digits or default_digits(degree)) + GAP_DIGITS)
                design = design_within(member, formula, gap)
    result = realised(given, CIRCLE.name, options, design)
    return replace(result, notes=result.notes | {"target": "f is the input"}) if result and design.aims else result


def _in_z(tree: Expression) -> Expression:
    if isinstance(tree, str):
        return "z" if tree == "x" else tree
    return tuple(map(_in_z, tree))


def _about_the_formula(result: Result, shift: int) -> Result:
    extra = dict(result.extra)
    error = extra.pop("target_error")
    notes = result.notes | {"target": "f is the input, and p has its coefficients rounded"}
    notes["error"] = f"at most {exact_text(from_fraction(error.upper))}"
    if shift:
        notes["shift"] = f"{shift}: the signal's inverse must follow the sequence, to that power"
    return replace(result, error=error, extra=extra, notes=notes, shift=shift or None)


def _refutation(target: Json, of_member: Result) -> Result:
    """Where the rational polynomial leaves the disc, the formula leaves it by more."""
    witness = present(of_member.witness)
    point = (from_fraction(present(witness.re)), from_fraction(present(witness.im)))
    return confirmed(leaves_disc(target, point), report_unreachable)
