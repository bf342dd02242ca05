"""The input of `verify --against`, read as `certify` reads it and written as a claim would state it."""

from collections.abc import Sequence

from flint import fmpq

from certqsp.arguments.gqsp import is_gqsp, read_gqsp_angles
from certqsp.arguments.polynomial import Source, has_constants, printed_digits, within_tolerance
from certqsp.arguments.pulse_table import read_pulses, stated_profile
from certqsp.model.bridge import Field, Input
from certqsp.model.claims import Json
from certqsp.model.inputs import Given
from certqsp.prove.evidence import complex_subject, texts


def stated_table(source: Source) -> Input:
    """A table of pulses. What is varied and what is measured are compared only if its reader names one of them."""
    pulses, _ = read_pulses(source)
    stated: Json = {"pulses": pulses.stated()}
    if source.vary is not None:
        stated = stated_profile(source, pulses)
    elif source.entry is not None:
        stated["entry"] = source.entry
    return Input(Field(stated, "input"))


def stated_input(source: Source) -> Input:
    reach = "the printed digits" if source.rounded else "the tolerance"
    if is_gqsp(source):
        return Input(Field(read_gqsp_angles(source)[0].subject(), "input"))
    if source.is_phases:
        from certqsp.arguments.phase_list import asked_radii, read_phases

        phases, angles, _ = read_phases(source)
        radii = None
        if source.is_widened:
            radii = asked_radii(source, angles) or [fmpq(0)] * len(angles.values)
        return Input(Field(phases.subject(), "input"), _field(radii), reach, _field(angles.half_units))
    given = source.read()
    radii = _asked_radii(source, given) if source.is_widened else None
    stated = Field(_polynomial(given), "input")
    return Input(stated, _field(radii), reach, _field(given.half_units), given.is_laurent, given.is_disguised)


def _field(numbers: Sequence[fmpq] | None) -> Field | None:
    return None if numbers is None else Field(texts(numbers), "input")


def _polynomial(given: Given) -> Json:
    if has_constants(given):
        from certqsp.prove.balls.constants import as_subject

        return as_subject(given)
    stated = complex_subject(given)
    if given.radii is not None and any(given.radii):
        stated["radii"] = texts(given.radii)
    return stated


def _asked_radii(source: Source, given: Given) -> list[fmpq]:
    radius = source.radius()
    if radius is None:
        return printed_digits(given).radii
    if not has_constants(given):
        return within_tolerance(given, list(given.values), radius).radii
    from certqsp.prove.balls.constants import enclose

    return within_tolerance(given, enclose(given).centres, radius).radii
