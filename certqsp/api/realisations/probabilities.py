"""`phases` for a member of P or Q."""

from certqsp.api.certify import certify
from certqsp.api.confirm import remarked, within
from certqsp.api.realisations.confirming import confirmed_phases, restated
from certqsp.api.result import Result
from certqsp.arguments.polynomial import exact_polynomial, has_constants
from certqsp.construct.phase_finding.probabilities import DEFAULT_DIGITS, realise_member
from certqsp.construct.phase_finding.writing import Form
from certqsp.errors import InputError, argument
from certqsp.model.claims import Json
from certqsp.model.inputs import Given
from certqsp.prove.designs import Design
from certqsp.report.content import Remark


def member_phases(
    given: Given, subject: Json, class_name: str | None, form: Form, digits: int | None, design: Design
) -> Result:
    """Without a class, in whichever of the two is the nearer."""
    if given.imaginary or given.is_laurent:
        option = argument("class_name", "circle")
        raise InputError(f"P and Q have no complex coefficients or negative powers; for generalised QSP, give {option}")
    p = exact_polynomial(given, "phases")
    membership = certify(given, class_name)
    if not membership:
        return remarked(membership, bounded_hint(given) if membership.verdict == "refuted" else None)
    written = realise_member(p, str(membership.class_name), subject, form, digits or DEFAULT_DIGITS)
    return confirmed_phases(restated(membership), subject, written, design)


def bounded_hint(given: Given) -> Remark | None:
    """By a proof of its own, which is not kept."""
    from certqsp.construct.phase_finding.preparing import chebyshev_form, is_plainly_unbounded

    if not has_constants(given) and is_plainly_unbounded(chebyshev_form(given)):
        return None
    bounded = within(None, lambda: certify(given, "bounded"))
    if not bounded:
        return None
    option = argument("class_name", "bounded")
    if bounded.extra.get("parity") == "none":
        return Remark("bounded", f"|p| <= 1 on [-1, 1], so {option} finds phases for its even or its odd part")
    return Remark("bounded", f"|p| <= 1 on [-1, 1], so {option} finds phases whose real entry is p, as QSVT needs")
