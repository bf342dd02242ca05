"""Whether a proof is about the table of pulses that its reader gave."""

from certqsp.checker.core.fields import Field
from certqsp.checker.language.terms import Profile
from certqsp.checker.pulses.tables import read_gate, read_table


def difference(stated: Profile, given: Field) -> str | None:
    """The first way in which the two differ. The reader may leave out what is varied or measured, and the gate."""
    for key, row in (("vary", stated.variation), ("entry", stated.measure)):
        if key in given and given[key].value != row.name:
            return f"its {key} is {row.name}, and the input's is {given[key].value}"
    if "gate" in given and read_gate(given["gate"]) != stated.gate:
        return "it is not about that gate"
    theirs = stated.table
    ours = read_table(given["pulses"])
    if len(theirs.areas) != len(ours.areas):
        return f"it has {len(theirs.areas)} pulses, and the input has {len(ours.areas)}"
    if (theirs.area_unit, theirs.phase_unit) != (ours.area_unit, ours.phase_unit):
        return "the pulses are in other units"
    for number, (pulse, own) in enumerate(zip(theirs.rows(), ours.rows()), 1):
        if pulse != own:
            return f"they differ in pulse {number}"
    return None
