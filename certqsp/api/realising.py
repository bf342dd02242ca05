"""`phases` for exact coefficients: one proof from a membership, a sequence, and what the input says of its targets."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from flint import fmpq

from certqsp.algebra.rationals import short_text
from certqsp.api.certify import certify
from certqsp.api.confirm import confirmed, remarked, try_confirm, within
from certqsp.api.result import Result
from certqsp.arguments.options import MAX_REQUESTED_DIGITS, one_of
from certqsp.arguments.phase_options import PhaseOptions, amplitude_form, gqsp_convention, transition_form
from certqsp.arguments.polynomial import exact_polynomial, has_constants, require_exact
from certqsp.checker import InvalidProofError, check
from certqsp.checker.language.classes import BOUNDED, CIRCLE
from certqsp.checker.sequences.gqsp_conventions import GQSP_CONVENTIONS, GQSP_UNITS
from certqsp.construct.phase_finding.carrying import Design, with_aims
from certqsp.construct.phase_finding.finder import Finder, WrittenSequence
from certqsp.errors import InputError, UndecidedError, argument, present
from certqsp.model.claims import Claim, Restated
from certqsp.model.draft import Draft
from certqsp.model.evidence import complex_subject, listed
from certqsp.model.inputs import Given
from certqsp.report.content import Remark, Reporter
from certqsp.report.realisations import report_realisation
from certqsp.subjects.gqsp import GqspAngles
from certqsp.subjects.polynomial import RationalPolynomial


def exact_phases(
    given: Given, class_name: str | None, options: PhaseOptions, proof: Mapping[str, Any] | None
) -> Result:
    """The claims of a proof that is the input are checked as a part of the new one, and alone only if that fails."""
    if proof is None:
        return realised(given, class_name, options, Design())
    try:
        return realised(given, class_name, options, Design.read(proof, class_name, complex_subject(given)))
    except (InvalidProofError, UndecidedError):
        if (fault := _fault_in(proof)) is None:
            raise
    warning = Remark("warning", f"the input is no valid proof ({fault}), so only p is taken from it")
    return remarked(realised(given, class_name, options, Design()), warning)


def _fault_in(proof: Mapping[str, Any]) -> InvalidProofError | None:
    try:
        check(proof)
    except InvalidProofError as fault:
        return fault
    return None


def realised(given: Given, class_name: str | None, options: PhaseOptions, design: Design) -> Result:
    """Without a class, in P or Q. InvalidProofError if the design is from a proof that is not valid."""
    finder, remark = _finder(given, class_name, options)
    if options.digits is None and (needed := design.digits_needed()) > finder.digits:
        finder, remark = _finder(given, class_name, options._replace(digits=min(needed, MAX_REQUESTED_DIGITS)))
    membership = finder.membership(design)
    if membership is None:
        found = certify(given, class_name)
        if not found:
            is_probability = class_name not in (BOUNDED.name, CIRCLE.name)
            return remarked(found, bounded_hint(given) if is_probability and found.verdict == "refuted" else None)
        membership = restated(found)
    result = _with_sequence(membership.about(finder.subject), finder, design)
    if class_name == CIRCLE.name and given.is_laurent:
        result = replace(result, shift=given.shift)
    return remarked(result, remark)


def _with_sequence(membership: Draft[Claim], finder: Finder, design: Design) -> Result:
    def whole(found: list[WrittenSequence]) -> tuple[Draft[Claim], Reporter]:
        distances = with_aims([attempt.distance for attempt in found], design.aims)
        return membership.also(*distances), reporter_for(found[0])

    guess = finder.guess(design)
    if guess is not None and (result := try_confirm(*whole([guess]))) is not None:
        return result
    draft, reporter = whole(finder.realise())
    if design.proof is not None:
        if (result := try_confirm(draft, reporter)) is not None:
            return result
        check(design.proof)  # if that passes, the fault is the search's
    return confirmed(draft, reporter)


def _finder(given: Given, class_name: str | None, options: PhaseOptions) -> tuple[Finder, Remark | None]:
    """With a remark on how it takes the polynomial. Each class loads only its own search."""
    if class_name == CIRCLE.name:
        from certqsp.arguments.circle_target import circle_subject
        from certqsp.construct.gqsp.realising import CircleFinder

        convention = gqsp_convention(options)
        one_of(options.unit, GQSP_UNITS, f"{argument('unit')}, for gqsp,")
        require_powers(given)
        parts = [given.values, given.imaginary or [fmpq(0)] * len(given.values)]
        circle = CircleFinder(parts, circle_subject(given), convention, options.unit, options.digits)
        shift = f"p is z^{given.shift} times the input, so the signal's inverse must follow the sequence, to that power"
        return circle, Remark("shift", shift) if given.is_laurent else None
    if class_name == BOUNDED.name and options.convention in GQSP_CONVENTIONS:
        from certqsp.construct.gqsp.on_segment import SegmentFinder

        one_of(options.unit, GQSP_UNITS, f"{argument('unit')}, for gqsp,")
        if given.is_laurent or any(given.radii or ()):
            require_exact(given, "phases")
        return SegmentFinder(RationalPolynomial(given), gqsp_convention(options), options.unit, options.digits), None
    subject = listed(given.values, given.basis)
    if class_name == BOUNDED.name:
        from certqsp.construct.phase_finding.amplitudes import AmplitudeFinder, chebyshev_form

        form = amplitude_form(options)
        if given.imaginary is not None:
            raise InputError(f"p is complex, and these phases give a real entry; give {argument('convention', 'gqsp')}")
        require_exact(given, "phases")
        series = given.values if given.basis == BOUNDED.basis else None
        bounded = AmplitudeFinder(chebyshev_form(given), subject, form, options.digits, series)
        if bounded.stray is None:
            return bounded, None
        terms = f"the {bounded.stray.parity} terms add up to only {short_text(bounded.stray.size, 2)}"
        return bounded, Remark("parity", f"mixed, but {terms}; the error includes them")
    from certqsp.construct.phase_finding.probabilities import ProbabilityFinder

    form = transition_form(options)
    if given.imaginary or given.is_laurent:
        option = argument("class_name", "circle")
        if given.basis == BOUNDED.basis:
            option = f"{argument('class_name', 'bounded')} and {argument('convention', 'gqsp')}"
        raise InputError(f"P and Q have no complex coefficients or negative powers; for generalised QSP, give {option}")
    return ProbabilityFinder(exact_polynomial(given, "phases"), subject, form, options.digits), None


def require_powers(given: Given) -> None:
    if given.basis != CIRCLE.basis:
        raise InputError(
            f"the angles of gqsp are for a polynomial in powers of z, not in the {given.basis} basis;"
            f" for one in x = (z + 1/z)/2, give {argument('class_name', 'bounded')}"
        )


def restated(membership: Result) -> Draft[Restated]:
    """The claim of a result that was proved, to stand first in another proof."""
    proof = present(membership.proof)
    return Draft(Restated(proof["claim"]), proof["evidence"])


def reporter_for(written: WrittenSequence) -> Reporter:
    sequence = written.sequence
    if isinstance(sequence, GqspAngles):
        return partial(report_realisation, texts=tuple(tuple(map(str, values)) for values in sequence.lists))
    return partial(report_realisation, texts=tuple(map(str, sequence.values)))


def bounded_hint(given: Given) -> Remark | None:
    """By a proof of its own, which is not kept."""
    from certqsp.construct.phase_finding.amplitudes import chebyshev_form, is_plainly_unbounded

    if not has_constants(given) and is_plainly_unbounded(chebyshev_form(given)):
        return None
    bounded = within(None, lambda: certify(given, "bounded"))
    if not bounded:
        return None
    option = argument("class_name", "bounded")
    if bounded.extra.get("parity") == "none":
        whole = f"with {argument('convention', 'gqsp')}, for all of it"
        return Remark("bounded", f"|p| <= 1 on [-1, 1], so {option} finds phases for its even or its odd part; {whole}")
    return Remark("bounded", f"|p| <= 1 on [-1, 1], so {option} finds phases whose real entry is p, as QSVT needs")
