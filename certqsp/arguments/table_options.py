"""The options of `bound` that only a table of pulses takes, and how they go with the others."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from certqsp.algebra.intervals import Stretch
from certqsp.arguments.polynomial import Source, is_circle
from certqsp.checker.records import Record
from certqsp.errors import InputError, argument
from certqsp.prove.question import Question

if TYPE_CHECKING:
    from certqsp.subjects.pulses import PulseProfile

RANGES = ("amplitude", "detuning")


class TableOptions(Record):
    """As they were given."""

    amplitude: object
    detuning: object
    gate: object
    infidelity: object
    angle_error: object
    digits: int | None

    def _given(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) is not None]

    @property
    def wants_infidelity(self) -> bool:
        """Whether a claim's report is to enclose the infidelity too."""
        return bool(self._given(*RANGES, "gate", "infidelity", "angle_error"))

    @property
    def widest(self) -> str | None:
        """The option that is "max"."""
        values = {name: getattr(self, name) for name in (*RANGES, "angle_error")}
        names = [name for name, value in values.items() if isinstance(value, str) and value.strip() == "max"]
        if len(names) > 1:
            raise InputError(f"only one of {' and '.join(map(argument, names))} may be max; give the other a value")
        return names[0] if names else None

    def placed(self, source: Source, on: object) -> tuple[Source, object]:
        """The source with what is varied, and the intervals. For two ranges, those are the sides of the rectangle."""
        ranges, others = self._given(*RANGES), self._given("gate", "infidelity")
        either = " or ".join(map(argument, RANGES))
        if not ranges:
            if source.vary == "both":
                raise InputError(f"for both errors at once, give {' and '.join(map(argument, RANGES))}")
            if others and (source.vary is None or is_circle(on)):
                raise InputError(f"{argument(others[0])} is for a table of pulses, and needs {either}, which may be 0")
            if on is None or (isinstance(on, tuple) and not on):
                raise InputError(f"{argument('on')} is missing: give an interval, or for a table of pulses {either}")
            return source, on
        if source.vary is not None or not (on is None or (isinstance(on, tuple) and not on)):
            other = argument("on" if source.vary is None else "vary")
            raise InputError(f"{argument(ranges[0])} names the error and its range, so it does not go with {other}")
        from certqsp.arguments.pulse_errors import read_range

        sides = [read_range(0 if name == self.widest else getattr(self, name), name) for name in ranges]
        return replace(source, vary=ranges[0] if len(ranges) == 1 else "both", varied_by=ranges[0]), sides

    def require_fit(self, source: Source, has_target: bool) -> None:
        """For a source that is a table."""
        if self.gate is not None and source.entry not in (None, "fidelity"):
            raise InputError(
                f"with {argument('gate')} the entry is the fidelity; drop {argument('entry', source.entry)}"
            )
        unfit = self._given("infidelity", "angle_error") + ([self.widest] if self.widest else [])
        if has_target and unfit:
            option = argument(unfit[0], "max" if unfit[0] in RANGES else None)
            raise InputError(f"for a table, {option} does not go with {argument('target')}, which is no gate")
        if has_target and source.vary == "both":
            raise InputError(
                f"{argument('target')} is a function of one error, and two vary; for a gate, give {argument('gate')}"
            )

    def applied(self, profile: PulseProfile, question: Question) -> tuple[PulseProfile, Question]:
        from certqsp.arguments.angle_errors import read_angle_error
        from certqsp.arguments.pulse_errors import read_gate, without_degrees

        if self.gate is not None:
            profile = replace(profile, entry="fidelity", gate=read_gate(self.gate))
        if self.infidelity is not None:
            question = replace(question, bounds=self._with_infidelity(question.bounds))
        if self.angle_error is not None:
            if profile.entry == "fidelity" and profile.gate is None:
                raise InputError(
                    f"{argument('angle_error')} needs a {argument('gate')}, as other phases make another gate"
                )
            half_width, in_degrees = without_degrees(self.angle_error)
            if in_degrees and profile.pulses.phase_unit != "degrees":
                raise InputError(f"{argument('angle_error')} is in the phases' unit, and these are not in degrees")
            profile = replace(profile, angle_error=read_angle_error(half_width))
        if self.widest is not None and not question.is_claim:
            claims = f"{argument('infidelity')}, {argument('min')} or {argument('max')}"
            raise InputError(f"{argument(self.widest, 'max')} needs a claim: give {claims}")
        if profile.vary == "both" and question.method != "auto":
            raise InputError(f"a rectangle has one kind of evidence, so it does not go with {argument('method')}")
        return profile, question

    def _with_infidelity(self, bounds: Stretch) -> Stretch:
        from certqsp.arguments.pulse_errors import read_share

        option = argument("infidelity")
        infidelity = read_share(self.infidelity, option)
        if bounds.low is not None:
            raise InputError(f"{option} and {argument('min')} both give the lower bound; give only one")
        if not 0 <= infidelity <= 1:
            raise InputError(f"{option} must be from 0 to 1")
        if bounds.high is not None and bounds.high < 1 - infidelity:
            raise InputError(f"{argument('max')} is below the bound that {option} gives")
        return Stretch(1 - infidelity, bounds.high)
