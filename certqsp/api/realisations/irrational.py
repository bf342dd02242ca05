"""`phases` for a real polynomial with irrational constants.

The phases are those of a rational member near it. The proof does not hold that member: it has the membership of the
polynomial itself, and the distance from the response to its formula.
"""

from dataclasses import replace
from functools import partial

from flint import fmpq

from certqsp.algebra.expression import as_json
from certqsp.api.certify import certify
from certqsp.api.confirm import confirmed, remarked
from certqsp.api.realisations.confirming import restated
from certqsp.api.realisations.probabilities import bounded_hint
from certqsp.api.result import Result
from certqsp.arguments.target import formula_of
from certqsp.construct.phase_finding.amplitudes import default_digits, realise_bounded
from certqsp.construct.phase_finding.bounded import BoundedPolynomial
from certqsp.construct.phase_finding.formula_distances import distances_to_formula
from certqsp.construct.phase_finding.near_members import near_bounded, near_probability
from certqsp.construct.phase_finding.preparing import of_one_parity
from certqsp.construct.phase_finding.probabilities import DEFAULT_DIGITS, realise_member
from certqsp.construct.phase_finding.writing import Form, Written
from certqsp.errors import present
from certqsp.model.bridge import BOUNDED
from certqsp.model.conversions import from_checker
from certqsp.model.inputs import Given
from certqsp.prove.evidence import listed
from certqsp.prove.targets import Target
from certqsp.report.content import Remark
from certqsp.report.realisations import report_realisation

GAP_SHARE = fmpq(1, 10**6)  # of the tolerance: how far the rational member is, which the error then does not show
BY_A_DESIGN = Remark("phases", "give p to approximate as a target, and the proof of that design to phases")


def irrational_member_phases(given: Given, class_name: str | None, form: Form, digits: int | None) -> Result:
    membership = certify(given, class_name)
    if not membership:
        return remarked(membership, bounded_hint(given) if membership.verdict == "refuted" else BY_A_DESIGN)
    digits = digits or DEFAULT_DIGITS
    name = present(membership.class_name)
    member = near_probability(given, name, _gap(digits) ** 2)  # where p touches, phases move by the root of the gap
    written = realise_member(member, name, listed(member.coeffs() or [fmpq(0)], "monomial"), form, digits)
    return _confirmed(given, membership, written, digits)


def irrational_bounded_phases(given: Given, form: Form, digits: int | None) -> Result:
    membership = certify(given, BOUNDED.name)
    if not membership:
        return remarked(membership, None if membership.verdict == "refuted" else BY_A_DESIGN)
    digits = digits or default_digits(membership.degree or 0)
    member = near_bounded(given, _gap(digits))
    main, _ = of_one_parity(member, fmpq(10) ** -digits)
    subject = listed([from_checker(member[k]) for k in range(max(member.degree, 0) + 1)], BOUNDED.basis)
    written = realise_bounded(BoundedPolynomial(main), member, subject, form, digits)
    return _confirmed(given, membership, written, digits)


def _gap(digits: int) -> fmpq:
    """Doubles come near 1e-16 even where fewer digits are asked for."""
    return GAP_SHARE * fmpq(10) ** -max(digits, DEFAULT_DIGITS)


def _confirmed(given: Given, membership: Result, written: Written, digits: int) -> Result:
    target = Target({"formula": as_json(formula_of(given))}, "p")
    distances = distances_to_formula(written, target, digits)
    texts = tuple(map(str, written.phases.values))
    result = confirmed(restated(membership).also(*distances), partial(report_realisation, texts=texts))
    notes = result.notes if given.formula else {"target": "f is the input, written as a formula"} | result.notes
    return replace(result, degree=membership.degree, notes=notes)
