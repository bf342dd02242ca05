"""`phases` for a polynomial of the class `circle`."""

from dataclasses import replace
from functools import partial

from flint import fmpq

from certqsp.api.certify import certify
from certqsp.api.confirm import confirmed, remarked
from certqsp.api.realisations.confirming import restated
from certqsp.api.result import Result
from certqsp.arguments.circle_target import circle_subject
from certqsp.arguments.options import one_of
from certqsp.construct.gqsp.realising import CirclePolynomial, Realisation, realise
from certqsp.construct.phase_finding.amplitudes import default_digits
from certqsp.errors import InputError, argument
from certqsp.model.bridge import CIRCLE, GQSP_UNITS, MAX_PHASES
from certqsp.model.claims import CircleDistanceClaim, Claim, Json
from certqsp.model.draft import Draft
from certqsp.model.inputs import Given
from certqsp.prove.designs import Design
from certqsp.prove.gqsp.enclosures import carried
from certqsp.report.content import Remark
from certqsp.report.gqsp import report_realisation


def gqsp_phases(given: Given, convention: str, unit: str, digits: int | None, design: Design) -> Result:
    one_of(unit, GQSP_UNITS, f"{argument('unit')}, for gqsp,")
    require_powers(given)
    if len(given.values) > MAX_PHASES:
        raise InputError(f"{len(given.values)} coefficients need more rotations than the limit of {MAX_PHASES}")
    membership: Draft[Claim] | None = design.membership
    if membership is None:
        if not (found := certify(given, CIRCLE.name)):
            return found
        membership = restated(found)

    subject = circle_subject(given)
    p = CirclePolynomial(given.values, given.imaginary or [fmpq(0)] * len(given.values))
    realisations = realise(p, convention, unit, digits or default_digits(p.degree))
    draft = replace(membership, subject=subject).also(*(_claims(found, subject, design) for found in realisations))
    texts = tuple(tuple(map(str, values)) for values in realisations[0].angles.lists)
    result = confirmed(draft, partial(report_realisation, texts=texts))
    if not given.is_laurent:
        return result
    cleared = f"p is z^{given.shift} times the input, so the signal's inverse must follow the sequence, to that power"
    return remarked(replace(result, shift=given.shift), Remark("shift", cleared))


def require_powers(given: Given) -> None:
    if given.basis != CIRCLE.basis:
        raise InputError(f"the angles of gqsp are for a polynomial in powers of z, not in the {given.basis} basis")


def _claims(found: Realisation, polynomial: Json, design: Design) -> Draft[Claim]:
    """The distance from the angles to the polynomial, with those to the design's targets under it."""
    evidence = {"bits": found.bits, "rule": "coefficients"}
    near = Draft(CircleDistanceClaim(polynomial, 0, found.error), evidence, subject=found.angles.subject())
    return near.also(*(carried(distance, polynomial, found.error) for distance in design.distances))
