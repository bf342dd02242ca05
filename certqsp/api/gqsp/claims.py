"""`certify` and `bound` for the angles of generalised QSP. The proofs are about the angles themselves."""

from dataclasses import replace

from certqsp.api.arguments.gqsp import read_gqsp_angles
from certqsp.api.arguments.polynomial import Source
from certqsp.api.confirm import confirmed
from certqsp.api.result import Result
from certqsp.errors import InputError
from certqsp.prove.gqsp import CIRCLE, bits_for, centre_of, enclose_modulus
from certqsp.report.sup_norm import report_modulus

MODULUS_PLACES = 60  # binary; far more than the digits to which a maximum is enclosed


def certify_gqsp(source: Source, class_name: str | None) -> Result:
    if class_name not in (None, CIRCLE.name):
        raise InputError(f"the angles of gqsp have the class {CIRCLE.name}, not {class_name}")
    angles, reading = read_gqsp_angles(source)
    bits = bits_for(MODULUS_PLACES, angles.degree)
    draft = enclose_modulus(centre_of(angles.tube(bits), MODULUS_PLACES))
    draft = replace(draft, evidence={"bits": bits} | draft.evidence).about(angles.subject())
    return replace(confirmed(draft, report_modulus), reading=reading)
