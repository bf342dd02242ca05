"""`response` for the angles of generalised QSP."""

from dataclasses import replace

from flint import fmpq

from certqsp.algebra.rationals import decimal_text, exact_text, magnitude, round_to
from certqsp.api.confirm import confirmed
from certqsp.api.result import Result
from certqsp.arguments.gqsp import read_gqsp_angles
from certqsp.arguments.options import one_of
from certqsp.arguments.polynomial import Source
from certqsp.errors import argument
from certqsp.model.bridge import CIRCLE
from certqsp.model.claims import Restated
from certqsp.model.conversions import from_checker
from certqsp.model.draft import Draft
from certqsp.prove.gqsp.enclosures import bits_for
from certqsp.report.claims import report_claim

RADIUS = fmpq(4, 5)  # of the last place: rounding both parts moves a coefficient by at most 1/√2 of it
SPARE_BITS = 8  # so that the rest of that radius covers the product's own


def gqsp_response(source: Source, basis: str, places: int) -> Result:
    one_of(basis, (CIRCLE.basis,), f"{argument('basis')}, for gqsp,")
    angles, reading = read_gqsp_angles(source)
    unit = fmpq(10) ** -places
    bits = bits_for(SPARE_BITS - magnitude(unit), degree=0)
    tube = angles.tube(bits)
    real, imaginary = (
        [decimal_text(round_to(from_checker(part[k]), unit)) for k in range(angles.degree + 1)]
        for part in (tube.real, tube.imaginary)
    )
    centre = {"basis": basis, "coefficients": real, "imaginary": imaginary}
    claim = Restated({"kind": "coefficients", "centre": centre, "radius": exact_text(RADIUS * unit)})
    return replace(confirmed(Draft(claim, {"bits": bits}).about(angles.subject()), report_claim), reading=reading)
