"""Remarks on what a table of pulses does without any error. They are worked out in doubles."""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import ctx

from certqsp.algebra.expression import Expression
from certqsp.errors import argument
from certqsp.model.pulse_tables import Pulses
from certqsp.reading.pulses.arithmetic import enclosure
from certqsp.reading.pulses.tables import PRECISION
from certqsp.reading.pulses.units import converted
from certqsp.report.content import Remark

ANGLE_PLACES = 3  # of a degree
AXIS_PLACES = 4
NOTABLE = 0.01  # heuristic: the share of a shape's area that must cancel, or leave its axis, to earn a note


class Slice(NamedTuple):
    drive: complex
    """The area in radians, in the direction of the phase."""
    drift: float
    """The angle about z that the detuning gives in that time."""


def gate_remark(pulses: Pulses, is_the_aim: bool = True) -> Remark:
    if not is_the_aim:
        return Remark("gate", f"without error the pulses give {_rotation(_slices(pulses))}")
    return Remark("gate", f"U(0), which the fidelity is measured against, is {_rotation(_slices(pulses))}")


def cancelling_remark(pulses: Pulses) -> Remark | None:
    """For a shape about one axis, whose area may have been meant as its flip angle."""
    slices = _slices(pulses)
    area = sum(abs(one.drive) for one in slices)
    net = abs(sum(one.drive for one in slices))
    if not NOTABLE * area < net < (1 - NOTABLE) * area or not _has_one_axis(slices):
        return None
    flip = argument("flip", f"{_degrees(area)}deg")
    return Remark(
        "note",
        f"lobes of opposite sign cancel, so the net flip angle is {_degrees(net)}°; to make it {_degrees(area)}°,"
        f" give {flip} in place of {argument('area')}",
    )


def turning_remark(pulses: Pulses) -> Remark | None:
    """For a shape that was scaled by its net flip angle, which is its true one only if it has one axis."""
    slices = _slices(pulses)
    if _has_one_axis(slices):
        return None
    return Remark("note", f"the slices turn about different axes; without error they give {_rotation(slices)}")


def _slices(pulses: Pulses) -> list[Slice]:
    count = len(pulses.areas)
    areas = _floats(pulses.areas, converted("1", pulses.area_unit, "radians"))
    phases = _floats(pulses.phases, converted("1", pulses.phase_unit, "radians"))
    amplitudes = _floats(pulses.amplitudes or ["1"] * count)
    detunings = _floats(pulses.detunings or ["0"] * count)
    return [
        Slice(cmath.rect(area * amplitude, phase), area * detuning)
        for area, phase, amplitude, detuning in zip(areas, phases, amplitudes, detunings)
    ]


def _floats(column: Sequence[Expression], unit: Expression = "1") -> list[float]:
    with ctx.workprec(PRECISION):
        scale = enclosure(unit)
        values = {number: float(enclosure(number) * scale) for number in set(column)}
    return [values[number] for number in column]


def _has_one_axis(slices: Sequence[Slice]) -> bool:
    strongest = max((one.drive for one in slices), key=abs)
    across = sum(abs((one.drive * strongest.conjugate()).imag) for one in slices)
    return across <= NOTABLE * abs(strongest) * sum(abs(one.drive) for one in slices)


def _rotation(slices: Sequence[Slice]) -> str:
    """The product in words, up to its sign. Its first column is (cos - i sin·z, -i sin·(x + iy)) of half the angle."""
    a, b = 1 + 0j, 0j
    for drive, drift in slices:
        angle = math.hypot(abs(drive), drift)
        weight = math.sin(angle / 2) / angle if angle else 0.0
        c, d = complex(math.cos(angle / 2), -weight * drift), -1j * weight * drive
        a, b = c * a - d.conjugate() * b, d * a + c.conjugate() * b
    vector = (-b.imag, b.real, -a.imag)
    sine = math.hypot(*vector)
    degrees = _degrees(2 * math.atan2(sine, abs(a.real)))
    if degrees == "0":
        return "the identity"
    axis = [round(part / math.copysign(sine, a.real), AXIS_PLACES) for part in vector]
    if degrees == "180" and next(part for part in axis if part) < 0:
        axis = [-part for part in axis]
    return f"a rotation by {degrees}° about {_axis(axis)}"


def _degrees(radians: float) -> str:
    return f"{math.degrees(radians):.{ANGLE_PLACES}f}".rstrip("0").removesuffix(".")


def _axis(axis: Sequence[float]) -> str:
    named = [f"{'-' if part < 0 else ''}{name}" for name, part in zip("xyz", axis) if part]
    return named[0] if len(named) == 1 else f"the axis ({', '.join(f'{part + 0.0:g}' for part in axis)})"
