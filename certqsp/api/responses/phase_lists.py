"""`response` for a list of phases."""

from dataclasses import replace

from certqsp.api.claims.algebraic import Attempt
from certqsp.api.confirm import confirmed
from certqsp.api.result import Result
from certqsp.arguments.options import one_of
from certqsp.arguments.phase_list import read_phases
from certqsp.arguments.polynomial import Source
from certqsp.errors import InputError, argument
from certqsp.model.bridge import ENTRIES
from certqsp.prove.phase_lists.coefficients import degree_of_response, enclose_coefficients
from certqsp.report.claims import report_claim

MONOMIAL_UP_TO = 4000  # a degree; the coefficients have about as many digits each


def phase_response(source: Source, basis: str, places: int) -> Result:
    phases, _, reading = read_phases(source)
    one_of(basis, ("monomial", ENTRIES[phases.entry].basis), f"{argument('basis')}, for the {phases.entry} entry,")
    if basis == "monomial" and degree_of_response(phases) > MONOMIAL_UP_TO:
        raise InputError(f"above degree {MONOMIAL_UP_TO}, ask for {argument('basis', ENTRIES[phases.entry].basis)}")
    attempt = Attempt.quick(phases.subject(), phases.steps)
    result = attempt.response(degree_of_response(phases), basis, places)
    if result is None:
        result = attempt.explained(confirmed(enclose_coefficients(phases, basis, places), report_claim))
    return replace(result, reading=reading)
