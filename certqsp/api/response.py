"""`response`: from phases to their polynomial."""

from dataclasses import replace
from functools import partial
from typing import Any

from certqsp.api.arguments.gqsp import is_gqsp
from certqsp.api.arguments.options import digits_or, one_of
from certqsp.api.arguments.phase_list import read_phases
from certqsp.api.arguments.polynomial import Source
from certqsp.api.claims.algebraic import Attempt
from certqsp.api.confirm import confirmed, within
from certqsp.api.result import Result
from certqsp.api.saving import saving
from certqsp.errors import InputError, argument
from certqsp.files import Path
from certqsp.model.bridge import ENTRIES
from certqsp.prove.phase_lists.coefficients import degree_of_response, enclose_coefficients
from certqsp.report.sequences import report_response

MONOMIAL_UP_TO = 4000  # a degree; the coefficients have about as many digits each
DEFAULT_PLACES = 20


def response(
    phases: Any,
    convention: str | None = None,
    *,
    entry: str | None = None,
    unit: str | None = None,
    reduced: str | None = None,
    basis: str = "monomial",
    digits: int | None = None,
    select: str | None = None,
    save: Path | None = None,
    timeout: float | None = None,
) -> Result:
    """The polynomial of a sequence: `coefficients` to that many decimal places, each within `radius` of the truth.

    The basis is "monomial", or the entry's own: "shifted-chebyshev" for the transition, else "chebyshev".
    For the angles of "gqsp" the polynomial is complex, and `imaginary` holds the other parts.
    Bad input raises InputError.
    """
    source = Source(phases, select=select, convention=convention, entry=entry, unit=unit, reduced=reduced)
    work = partial(_response, source, basis, digits_or(DEFAULT_PLACES, digits))
    return saving(save, partial(within, timeout, work), phases)


def _response(source: Source, basis: str, places: int) -> Result:
    if is_gqsp(source, beside_a_polynomial=True):
        from certqsp.api.gqsp.response import gqsp_response

        return gqsp_response(source, basis, places)
    phases, _, reading = read_phases(source)
    one_of(basis, ("monomial", ENTRIES[phases.entry].basis), f"{argument('basis')}, for the {phases.entry} entry,")
    if basis == "monomial" and degree_of_response(phases) > MONOMIAL_UP_TO:
        raise InputError(f"above degree {MONOMIAL_UP_TO}, ask for {argument('basis', ENTRIES[phases.entry].basis)}")
    result = Attempt.quick(phases.subject(), phases.steps).response(degree_of_response(phases), basis, places)
    if result is None:
        result = confirmed(enclose_coefficients(phases, basis, places), report_response)
    return replace(result, reading=reading)
