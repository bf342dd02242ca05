"""`pulses`: design a composite pulse."""

from dataclasses import replace
from functools import partial
from typing import Any

from flint import fmpq

from certqsp.api.confirm import confirmed, remarked, within
from certqsp.api.result import Result
from certqsp.arguments.gate_problem import read_degrees, read_problem
from certqsp.arguments.options import whole_number
from certqsp.arguments.pulse_errors import about_nominal, read_share
from certqsp.construct.gates.design import best_table, shortest_table
from certqsp.errors import InputError, argument
from certqsp.files import Path
from certqsp.output.saving import saving
from certqsp.report.content import Remark
from certqsp.report.gates import report_design

MAX_LENGTH = 41
MAX_INVERSION_LENGTH = 101  # without detuning
LEAST_INFIDELITY = fmpq(1, 10**20)


def pulses(
    goal: str,
    *,
    amplitude: Any = None,
    detuning: Any = None,
    suppress: Any = None,
    length: int | None = None,
    infidelity: Any = None,
    pulse_area: Any = None,
    resolution: Any = None,
    save: Path | None = None,
    timeout: float | None = None,
) -> Result:
    """Design a composite pulse that withstands amplitude errors or detuning, and prove its infidelity.

    Without detuning, an inversion or a rotation about an axis in the xy plane is also proved to be the best.

    Parameters
    ----------
    goal : str
        "inversion", or a gate: "I", "X", "Y", "Z", "H", or pulses in NMR notation such as "90(0)".
    amplitude, detuning : number, str or pair, optional
        The range of the relative amplitude error, and of the detuning in units of the Rabi frequency: "A:B", or a
        half-width such as 0.1 or "10%". Give at least one.
    suppress : number or str, optional
        An inversion is to leave the qubit alone wherever the Rabi frequency is at most this share of the nominal one.
    length : int, optional
        The greatest number of pulses: at most 41, or 101 for an inversion without detuning. Give this or `infidelity`.
    infidelity : number, optional
        The infidelity to reach, with the fewest pulses; if `length` is given too, with at most so many.
    pulse_area : number, optional
        The area of all pulses, in degrees. By default it is 180, or 90 where that cannot make the gate; and a
        rotation in the xy plane by another angle than 180° starts with that plain rotation.
    resolution : number, optional
        The phases are multiples of so many degrees.
    save : path, optional
        A .csv, .txt, .json or .npy file for the table, which `bound` reads back.
    timeout : float, optional
        Seconds after which the verdict is "undecided".

    Returns
    -------
    Result
        With `areas`, `phases`, `infidelity` and, if it is proved, `best_possible`. An infidelity that no table
        of those areas reaches is refuted.

    Raises
    ------
    InputError
        If the goal is not understood, or an argument is out of range.

    Examples
    --------
    >>> gate = certqsp.pulses("X", amplitude="20%", length=5)
    >>> f"{float(gate.infidelity):.2e} {float(gate.best_possible):.2e}"
    '3.95e-05 3.94e-05'
    """
    if length is None and infidelity is None:
        raise InputError(f"give {argument('length')} or {argument('infidelity')}")

    def design() -> Result:
        problem = read_problem(goal, amplitude, detuning, suppress, pulse_area)
        most = MAX_INVERSION_LENGTH if problem.gate is None and problem.is_convex else MAX_LENGTH
        limit = most if length is None else whole_number(length, argument("length"), 1, most)
        unit = None if resolution is None else read_degrees(resolution, "resolution", 180)
        if infidelity is None:
            draft = best_table(problem, limit, unit)
        else:
            draft = shortest_table(problem, _read_infidelity(infidelity), limit, unit)
        result = confirmed(draft, report_design)
        result = replace(result, notes={key: text for key, text in result.notes.items() if key != "entry"})
        if warning := about_nominal(amplitude):
            result = remarked(result, Remark("note", warning))
        if problem.is_convex:
            return result
        if not result:
            return remarked(result, Remark("detuning", "they fail already on resonance, which is in its range"))
        if problem.stalls and infidelity is None:
            advice = f"pulses of 180° undo only a part of a detuning here; try {argument('pulse_area', 90)}"
            result = remarked(result, Remark("hint", advice))
        return remarked(result, Remark("best", "this is the best that a local search found; it is not proved best"))

    return saving(save, partial(within, timeout, design))


def _read_infidelity(given: object) -> fmpq:
    value = read_share(repr(float(given)) if isinstance(given, float) else given, argument("infidelity"))
    if not LEAST_INFIDELITY <= value < 1:
        raise InputError(f"{argument('infidelity')} must be at least 1e-20 and below 1")
    return value
