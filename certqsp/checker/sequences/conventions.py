"""The ways to write a list of phases: one row for each convention, unit and reduction.

Each row says how its list becomes the list, in radians, that has the same U00 in the convention wx. The numbers may
be of any kind, so every function is given that kind's π.
"""

from itertools import pairwise

from certqsp.checker.language.rows import A, Convention, Reduction, Unit


def _unchanged(phases: list[A], pi: A) -> list[A]:
    return phases


def _reflection_to_wx(phases: list[A], pi: A) -> list[A]:
    """The reflection is -i e^(iπZ/4) W e^(iπZ/4). The first phase takes up all the factors of -i."""
    steps = len(phases) - 1
    eighths = [0] * len(phases)  # of a turn
    for k in range(steps):
        eighths[k] += 1
        eighths[k + 1] += 1
    eighths[0] -= 2 * steps
    return [phase + pi * (turn % 8) / 4 for phase, turn in zip(phases, eighths)]


def _sarkar_yoder_to_wx(phases: list[A], pi: A) -> list[A]:
    return [-phase / 2 for phase in reversed(phases)]


def _pulse_to_wx(phases: list[A], pi: A) -> list[A]:
    """A pulse is e^(-i(φ - π)Z/2) W e^(i(φ - π)Z/2)."""
    return [(later - earlier) / 2 for later, earlier in pairwise([pi, *reversed(phases), pi])]


def _degrees_to_radians(phases: list[A], pi: A) -> list[A]:
    degree = pi / 180
    return [phase * degree for phase in phases]


def _times_pi(phases: list[A], pi: A) -> list[A]:
    return [phase * pi for phase in phases]


def _rz_to_radians(angles: list[A], pi: A) -> list[A]:
    """The gate RZ(θ) is e^(-iθZ/2)."""
    return [-angle / 2 for angle in angles]


def _mirror_even(half: list[A], pi: A) -> list[A]:
    centre, *outer = half
    return [*reversed(outer), centre * 2, *outer]


def _mirror_odd(half: list[A], pi: A) -> list[A]:
    return [*reversed(half), *half]


def _turn_ends(phases: list[A], pi: A) -> list[A]:
    phases[0] = phases[0] + pi / 4
    phases[-1] = phases[-1] + pi / 4
    return phases


def _qsppack_even(half: list[A], pi: A) -> list[A]:
    return _turn_ends(_mirror_even(half, pi), pi)


def _qsppack_odd(half: list[A], pi: A) -> list[A]:
    return _turn_ends(_mirror_odd(half, pi), pi)


WX = Convention("wx", _unchanged)
CONVENTIONS = {
    row.name: row
    for row in (
        WX,
        Convention("reflection", _reflection_to_wx),
        Convention("sarkar-yoder", _sarkar_yoder_to_wx),
        Convention("pulse", _pulse_to_wx),
    )
}
UNITS = {
    row.name: row
    for row in (
        Unit("radians", _unchanged, "in radians"),
        Unit("degrees", _degrees_to_radians, "in degrees"),
        Unit("pi", _times_pi, "in units of pi"),
        Unit("rz", _rz_to_radians, "as angles of RZ gates (a phase is -1/2 of its angle)"),
    )
}
REDUCED = {
    row.name: row
    for row in (
        Reduction("pyqsp-even", _mirror_even),
        Reduction("pyqsp-odd", _mirror_odd),
        Reduction("qsppack-even", _qsppack_even),
        Reduction("qsppack-odd", _qsppack_odd),
    )
}


def wx_angles(phases: list[A], pi: A, convention: str, unit: str = "radians", reduced: str | None = None) -> list[A]:
    phases = UNITS[unit].to_radians(phases, pi)
    if reduced is not None:
        phases = REDUCED[reduced].to_full(phases, pi)
    return CONVENTIONS[convention].to_wx(phases, pi)
