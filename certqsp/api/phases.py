"""`phases`: from a member of P or Q to a sequence that realises it."""

from dataclasses import replace
from functools import partial
from typing import Any

from flint import arb, ctx, fmpq

from certqsp.algebra.intervals import UNIT
from certqsp.algebra.rationals import fixed_text
from certqsp.api.arguments.options import digits_or, one_of
from certqsp.api.arguments.polynomial import Source, exact_polynomial
from certqsp.api.certify import certify
from certqsp.api.claims.stored_enclosure import with_enclosure
from certqsp.api.confirm import confirmed, within
from certqsp.api.result import Result
from certqsp.api.saving import saving
from certqsp.construct.phase_finding.layer_stripping import in_convention, wx_phases
from certqsp.errors import argument
from certqsp.files import Path
from certqsp.model.bridge import CONVENTIONS, PROBABILITY_CLASSES
from certqsp.model.claims import MembershipClaim
from certqsp.model.draft import Draft
from certqsp.model.phase_lists import Phases
from certqsp.prove.distances import Distance
from certqsp.prove.evidence import listed
from certqsp.prove.targets import Target
from certqsp.report.sequences import report_realisation

DEFAULT_DIGITS = 13


def phases(
    polynomial: Any,
    convention: str = "sarkar-yoder",
    *,
    digits: int | None = None,
    basis: str | None = None,
    descending: bool = False,
    parity: str | None = None,
    select: str | None = None,
    save: Path | None = None,
    timeout: float | None = None,
) -> Result:
    """Decimal phases whose transition probability is proved to be within 10^-digits of a member of P or Q.

    A non-member gets its refutation. Bad input raises InputError.
    """
    one_of(convention, CONVENTIONS, argument("convention"))
    source = Source(polynomial, select=select, basis=basis, descending=descending, parity=parity)
    work = partial(_phases, source, convention, digits_or(DEFAULT_DIGITS, digits))
    return saving(save, partial(within, timeout, work), polynomial)


def _phases(source: Source, convention: str, digits: int) -> Result:
    given = source.read()
    p = exact_polynomial(given, "phases")
    membership = certify(given)
    if not membership or membership.proof is None:
        return membership
    name = str(membership.class_name)
    places = digits + len(str(max(p.degree(), 0) + 1))  # the roundings of all the phases add up
    subject = listed(given.values, given.basis)
    bits = 4 * places + 128
    with ctx.workprec(bits):
        nothing = [arb(0), arb.pi() / 2, arb(0)] if convention == "pulse" else [arb(0)]
    for wx in wx_phases(p, name, 4 * places) if p != 0 else [nothing]:
        printed = tuple(fixed_text(angle, places) for angle in in_convention(wx, convention, places))
        sequence = Phases(printed, convention)
        curve = sequence.curve(bits)
        distance = Distance(curve, Target(subject, "p"), [UNIT]).enclose(2)
        if distance.claim.upper < fmpq(10) ** -digits:
            break
    realised = with_enclosure(curve, bits, distance).about(sequence.subject())
    member = Draft(MembershipClaim(PROBABILITY_CLASSES[name]), membership.proof["evidence"], subject=subject)
    draft = member.also(realised)
    return replace(confirmed(draft, partial(report_realisation, places=places)), reading=given.description)
