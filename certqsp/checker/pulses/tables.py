"""A table of pulses, what may be varied in it, and what may be measured: one row for each."""

from gmpy2 import mpq

from certqsp.checker.core.fields import Field
from certqsp.checker.language.formulas import Tree, read_tree
from certqsp.checker.language.rows import Measure, Variation
from certqsp.checker.language.terms import Profile, PulseTable
from certqsp.checker.parts import use
from certqsp.checker.sequences.conventions import UNITS

MAX_PULSES = 2**17


VARIATIONS = {
    row.name: row
    for row in (
        Variation("amplitude", "the relative amplitude error", amplitude=1, detuning=0),
        Variation("detuning", "the detuning in units of the full Rabi frequency", amplitude=0, detuning=1),
    )
}
MEASURES = {
    row.name: row
    for row in (
        Measure("transition", "transition probability", "|U10|^2"),
        Measure("fidelity", "gate fidelity", "|Tr(U(0)^-1 U(x))|^2/4"),
    )
}
PULSE_UNITS = {name: UNITS[name] for name in ("radians", "degrees", "pi")}


def read_profile(field: Field) -> Profile:
    use("sequences")  # for the units
    field.only("pulses", "vary", "entry")
    return Profile(read_table(field["pulses"]), field["vary"].row(VARIATIONS), field["entry"].row(MEASURES))


def read_table(field: Field) -> PulseTable:
    field.only("areas", "area_unit", "phases", "phase_unit", "amplitudes", "detunings")
    count = len(field["areas"].array())
    field.require(0 < count <= MAX_PULSES, f"expected 1 to {MAX_PULSES} pulses")

    def column(key: str) -> tuple[Tree, ...]:
        return tuple(read_tree(entry) for entry in field[key].entries(count))

    return PulseTable(
        areas=column("areas"),
        area_unit=field["area_unit"].row(PULSE_UNITS),
        phases=column("phases"),
        phase_unit=field["phase_unit"].row(PULSE_UNITS),
        amplitudes=column("amplitudes") if "amplitudes" in field else (mpq(1),) * count,
        detunings=column("detunings") if "detunings" in field else (mpq(0),) * count,
    )
