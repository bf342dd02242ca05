"""`response`: from phases to their polynomial."""

from dataclasses import replace
from functools import partial
from typing import Any

from flint import fmpq

from certqsp.algebra.rationals import round_up
from certqsp.api.arguments.gqsp import is_gqsp
from certqsp.api.arguments.options import digits_or, one_of
from certqsp.api.arguments.phase_list import read_phases
from certqsp.api.arguments.polynomial import Source
from certqsp.api.confirm import confirmed, within
from certqsp.api.result import Result
from certqsp.api.saving import saving
from certqsp.errors import InputError, argument
from certqsp.files import Path
from certqsp.model.bridge import ENTRIES
from certqsp.model.claims import CoefficientsClaim
from certqsp.model.conversions import as_flint, from_checker
from certqsp.model.draft import Draft
from certqsp.report.sequences import report_response

MONOMIAL_UP_TO = 4000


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
    work = partial(_response, source, basis, digits_or(20, digits))
    return saving(save, partial(within, timeout, work), phases)


def _response(source: Source, basis: str, places: int) -> Result:
    if is_gqsp(source, beside_a_polynomial=True):
        from certqsp.api.gqsp.response import gqsp_response

        return gqsp_response(source, basis, places)
    phases, _, reading = read_phases(source)
    one_of(basis, ("monomial", ENTRIES[phases.entry].basis), f"{argument('basis')}, for the {phases.entry} entry,")
    degree = phases.steps * ENTRIES[phases.entry].degree_per_step
    if basis == "monomial" and degree > MONOMIAL_UP_TO:
        raise InputError(f"above degree {MONOMIAL_UP_TO}, ask for {argument('basis', ENTRIES[phases.entry].basis)}")
    growth = 2 * fmpq(6) ** (degree + 1) if basis == "monomial" else fmpq(2)
    bits = 4 * places + growth.height_bits() + 64
    curve = phases.curve(bits)
    unit = fmpq(10) ** -places
    exact = (
        as_flint(curve.centre) if basis == "monomial" else [from_checker(curve.centre[k]) for k in range(degree + 1)]
    )
    coefficients = [(exact[k] / unit).round() * unit for k in range(degree + 1)]
    radius = round_up(unit / 2 + growth * from_checker(curve.radius), 1)
    claim = CoefficientsClaim(basis, coefficients, radius)
    result = confirmed(Draft(claim, {"bits": bits}).about(phases.subject()), report_response)
    return replace(result, reading=reading)
