"""An entry of a list of phases."""

from functools import partial

from gmpy2 import mpq

from certqsp.checker.language.terms import EntryOfPhases, PhaseList
from certqsp.model.real_formulas import NotExportable
from certqsp.render.coq.sequences.lists import Numbers, Rough, identifier, require_count
from certqsp.render.coq.subjects import CoqSubject, EnclosedPart, Limits
from certqsp.render.coq.values import floats

MAX_PHASES = 5001


def subject(item: EntryOfPhases, name: str, on: tuple[mpq, mpq]) -> CoqSubject:
    phases = item.phases
    if not isinstance(phases, PhaseList):
        raise NotExportable("it is about all the phases of a box, not one list")
    require_count(phases.steps + 1, MAX_PHASES, "phases")
    low, high = item.entry.signals.finite("signals")
    if not low <= on[0] <= on[1] <= high:
        raise NotExportable(f"the product of matrices is defined only for x in [{low}, {high}]")
    numbers = Numbers(f"{name}_phases", phases.phases, phases.unit, phases.reduction)
    convention = identifier(phases.convention.name)
    entry = item.entry.name
    sequence = f"({convention} {numbers.name})"
    working = [
        numbers.enclosures,
        f"Definition {name}_amplitude := amplitude_in_wx (from_{convention} pi_series {numbers.series}).",
        f"Lemma {name}_multiplied : has_amplitude {sequence} {name}_amplitude.",
        f"Proof. refine (amplitude_right _ _ _ {numbers.series} {numbers.name} {convention}_rewrites near_pi _).",
        "  by_enclosures. Qed.",
    ]
    part = EnclosedPart(
        name,
        definition=f"Definition {name} : R -> R := {entry}_entry {sequence}.",
        series=f"{entry}_series {name}_amplitude",
        proof=f"exact ({entry}_encloses _ _ {name}_multiplied).",
        low=low,
        high=high,
        value=partial(_value, phases, numbers, entry),
        limits=Limits(*item.entry.limits.finite("limits"), f"exact ({entry}_limits _ _ {name}_multiplied)."),
    )
    degree = phases.steps * item.entry.degree_per_step
    return CoqSubject((part,), degree, ("constants", "phase_series"), numbers.definition, working="\n".join(working))


def _value(phases: PhaseList, numbers: Numbers, entry: str, x: mpq) -> Rough:
    a = floats.sqrt(1 - x) if entry == "transition" else floats.mpfr(x)
    i_s = floats.mpc(0, floats.sqrt(1 - a * a))
    top, bottom = floats.mpc(1), floats.mpc(0)
    for k, phase in enumerate(phases.in_wx(numbers.as_written(), floats.const_pi())):
        if k:
            top, bottom = a * top + i_s * bottom, i_s * top + a * bottom
        turn = floats.mpc(floats.cos(phase), floats.sin(phase))
        top, bottom = top * turn, bottom / turn
    return {"real": top.real, "imag": top.imag, "survival": floats.norm(top), "transition": floats.norm(bottom)}[entry]
