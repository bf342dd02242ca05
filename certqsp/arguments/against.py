"""The input of `verify --against`, read as `certify` reads it and written as a claim would state it."""

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from certqsp.arguments.gqsp import is_gqsp, read_gqsp_angles
from certqsp.arguments.polynomial import Source, has_constants, printed_digits, within_tolerance
from certqsp.arguments.pulse_errors import read_gate
from certqsp.arguments.pulse_table import read_profile, read_pulses
from certqsp.checker.core.fields import Field
from certqsp.checker.meaning.against import Input
from certqsp.model.claims import Json
from certqsp.model.evidence import complex_subject, texts
from certqsp.model.inputs import Given
from certqsp.subjects.polynomial import IrrationalPolynomial


def stated_table(source: Source, gate: object) -> Input:
    """A table of pulses. What is varied, what is measured and the gate are compared only if its reader names them."""
    stated: Json = {}
    if gate is not None:
        named = read_gate(gate)
        stated["gate"] = named if isinstance(named, str) else named.stated()
        source = replace(source, entry=source.entry or "fidelity")
    if source.vary is not None:
        stated |= read_profile(source)[0].stated
    else:
        stated["pulses"] = read_pulses(source)[0].stated()
    if source.entry is not None:
        stated["entry"] = source.entry
    return Input(Field(stated, "input"))


def stated_input(source: Source) -> Input:
    reach = "the printed digits" if source.rounded else "the tolerance"
    if is_gqsp(source):
        return Input(Field(read_gqsp_angles(source)[0].stated, "input"))
    if source.is_phases:
        from certqsp.arguments.phase_list import asked_radii, read_phases

        phases, _, _ = read_phases(source)
        radii = None
        if source.is_widened:
            radii = asked_radii(source, phases) or [fmpq(0)] * len(phases.values)
        return Input(Field(phases.stated, "input"), _field(radii), reach, _field(phases.half_units))
    given = source.read()
    radii = _asked_radii(source, given) if source.is_widened else None
    stated = Field(_polynomial(given), "input")
    return Input(stated, _field(radii), reach, _field(given.half_units), given.is_laurent, given.is_disguised)


def _field(numbers: Sequence[fmpq] | None) -> Field | None:
    return None if numbers is None else Field(texts(numbers), "input")


def _polynomial(given: Given) -> Json:
    if has_constants(given):
        return IrrationalPolynomial(given).stated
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
    return within_tolerance(given, IrrationalPolynomial(given).box().centres, radius).radii
