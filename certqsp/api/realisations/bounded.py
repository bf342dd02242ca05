"""`phases` for a polynomial of the class `bounded`."""

from contextlib import suppress
from functools import partial

from flint import fmpq

from certqsp.algebra.rationals import short_text
from certqsp.api.certify import certify
from certqsp.api.confirm import remarked
from certqsp.api.realisations.confirming import confirmed_phases, restated
from certqsp.api.result import Result
from certqsp.arguments.polynomial import require_exact
from certqsp.construct.phase_finding.amplitudes import MEASURED_UP_TO, default_digits, realise_bounded, unmeasured
from certqsp.construct.phase_finding.bounded import BoundedPolynomial
from certqsp.construct.phase_finding.preparing import (
    Stray,
    by_spectral_factors,
    chebyshev_form,
    is_plainly_unbounded,
    of_one_parity,
    suits_spectral_factors,
)
from certqsp.construct.phase_finding.writing import Form
from certqsp.errors import InputError, InternalError
from certqsp.model.bridge import BOUNDED, MAX_PHASES
from certqsp.model.claims import Claim, Json
from certqsp.model.draft import Draft
from certqsp.model.inputs import Given
from certqsp.processes import both
from certqsp.prove.designs import Design
from certqsp.report.content import Remark


def bounded_phases(given: Given, subject: Json, form: Form, digits: int | None, design: Design) -> Result:
    require_exact(given, "phases")
    p = chebyshev_form(given)
    if p.degree >= MAX_PHASES:
        raise InputError(f"the degree {p.degree} needs more phases than the limit of {MAX_PHASES}")
    digits = digits or default_digits(p.degree)
    main, stray = of_one_parity(p, fmpq(10) ** -digits)
    if is_plainly_unbounded(p):
        return certify(given, BOUNDED.name)
    series = BoundedPolynomial(main)
    guess = partial(unmeasured, series, subject, form, digits)

    membership: Draft[Claim] | None = design.membership
    if membership is None and suits_spectral_factors(given, series):
        hopeful, membership = both(guess, partial(by_spectral_factors, given, p), heavy=series.degree > MEASURED_UP_TO)
    else:
        if membership is None:
            if not (found := certify(given, BOUNDED.name)):
                return found
            membership = restated(found)
        hopeful = guess()

    result = None
    if hopeful is not None:
        with suppress(InternalError):  # the claim was a guess; any other fault comes up again below
            result = confirmed_phases(membership, subject, hopeful, design)
    if result is None:
        result = confirmed_phases(membership, subject, realise_bounded(series, p, subject, form, digits), design)
    return result if stray is None else remarked(result, _parity_remark(stray))


def _parity_remark(stray: Stray) -> Remark:
    size = short_text(stray.size, 2)
    return Remark("parity", f"mixed, but the {stray.parity} terms add up to only {size}; the error includes them")
