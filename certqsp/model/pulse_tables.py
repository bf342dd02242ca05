"""A table of pulses, as it was read and as a claim states it."""

from certqsp.algebra.expression import Expression, as_json
from certqsp.checker.records import Record
from certqsp.model.claims import Json


class Pulses(Record):
    """The first pulse is applied first."""

    areas: tuple[Expression, ...]
    """At full amplitude: a pulse of a lower one lasts as long, and turns less."""
    area_unit: str
    phases: tuple[Expression, ...]
    phase_unit: str
    amplitudes: tuple[Expression, ...] = ()
    """In units of the greatest Rabi frequency. Empty if all are 1."""
    detunings: tuple[Expression, ...] = ()
    """In the same unit. Empty if all are 0."""

    def stated(self) -> Json:
        table: Json = {
            "areas": [as_json(area) for area in self.areas],
            "area_unit": self.area_unit,
            "phases": [as_json(phase) for phase in self.phases],
            "phase_unit": self.phase_unit,
        }
        if set(self.amplitudes) - {"1"}:
            table["amplitudes"] = [as_json(amplitude) for amplitude in self.amplitudes]
        if set(self.detunings) - {"0"}:
            table["detunings"] = [as_json(detuning) for detuning in self.detunings]
        return table


Gate = str | Pulses
"""By name, or as the pulses that make it without error."""
