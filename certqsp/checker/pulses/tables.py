"""A table of pulses, what may be varied in it, and what may be measured: one row for each."""

from dataclasses import replace

from gmpy2 import mpq

from certqsp.checker.core.fields import Field, Interval
from certqsp.checker.language.domains import Rectangle
from certqsp.checker.language.facts import NoTable, Rotation
from certqsp.checker.language.formulas import Tree
from certqsp.checker.language.rows import Measure, Variation
from certqsp.checker.language.terms import Profile, PulseTable
from certqsp.checker.parts import use
from certqsp.checker.sequences.conventions import UNITS
from certqsp.checker.sequences.responses import read_nearby, read_phases, read_radii

MAX_PULSES = 2**17


VARIATIONS = {
    row.name: row
    for row in (
        Variation("amplitude", "the relative amplitude error", amplitude=1, detuning=0),
        Variation("detuning", "the detuning in units of the full Rabi frequency", amplitude=0, detuning=1),
    )
}
BOTH = Variation(
    "both",
    "the pair of the relative amplitude error and the detuning, in units of the full Rabi frequency",
    amplitude=1,
    detuning=1,
)
MEASURES = {
    row.name: row
    for row in (
        Measure("transition", "transition probability", "|U10|^2"),
        Measure("fidelity", "gate fidelity", "|Tr(U(0)^-1 U(x))|^2/4"),
    )
}
AGAINST_GATE = Measure("fidelity", "gate fidelity", "|Tr(G^-1 U(x))|^2/4")
GATES = ("I", "X", "Y", "Z", "H")
PULSE_UNITS = {name: UNITS[name] for name in ("radians", "degrees", "pi")}


def read_profile(field: Field) -> Profile:
    use("sequences")  # for the units
    table = read_table(field.only("pulses", "vary", "entry", "gate", "radii")["pulses"])
    profile = Profile(table, field["vary"].row(VARIATIONS | {BOTH.name: BOTH}), field["entry"].row(MEASURES))
    if "gate" in field:
        field["entry"].choice([AGAINST_GATE.name])
        profile = replace(profile, measure=AGAINST_GATE, gate=read_gate(field["gate"]))
    if "radii" in field:
        profile = replace(profile, radii=read_radii(field["radii"], len(table.phases)))
    return profile


def read_gate(field: Field) -> str | PulseTable:
    return read_table(field) if isinstance(field.value, dict) else field.choice(GATES)


def read_other_table(box: Profile, field: Field) -> Profile:
    """The profile for other phases, each within its radius."""
    phases = read_nearby(box.table.phases, box.radii, field)
    return replace(box, table=replace(box.table, phases=phases), radii=())


def read_rectangle(field: Field) -> Rectangle:
    field.only("amplitude", "detuning")
    return Rectangle(field["amplitude"].interval(), field["detuning"].interval())


def read_table(field: Field) -> PulseTable:
    field.only("areas", "area_unit", "phases", "phase_unit", "amplitudes", "detunings")
    count = len(field["areas"].array())
    field.require(0 < count <= MAX_PULSES, f"expected 1 to {MAX_PULSES} pulses")

    def column(key: str) -> tuple[Tree, ...]:
        return tuple(read_phases(field[key], count))

    return PulseTable(
        areas=column("areas"),
        area_unit=field["area_unit"].row(PULSE_UNITS),
        phases=column("phases"),
        phase_unit=field["phase_unit"].row(PULSE_UNITS),
        amplitudes=column("amplitudes") if "amplitudes" in field else (mpq(1),) * count,
        detunings=column("detunings") if "detunings" in field else (mpq(0),) * count,
    )


def read_no_table(claim: Field) -> NoTable:
    is_gate = "rotation" in claim
    claim.only("area", "length", "amplitude", "infidelity", *(["rotation", "plain"] if is_gate else ["suppress"]))
    return NoTable(
        rotation=Rotation(*(angle.rational() for angle in claim["rotation"].entries(2))) if is_gate else None,
        area=claim["area"].rational(),
        length=claim["length"].count(MAX_PULSES, least=1),
        starts_plain="plain" in claim and claim["plain"].flag(),
        amplitude=Interval(*claim["amplitude"].interval().finite(claim.path)),
        suppress=claim["suppress"].rational() if "suppress" in claim else None,
        infidelity=claim["infidelity"].rational(),
    )
