"""The profile of a table of pulses in one error."""

from functools import partial
from typing import NamedTuple

from gmpy2 import mpq

from certqsp.checker.language.terms import Profile, PulseTable
from certqsp.model.real_formulas import NotExportable
from certqsp.render.coq.sequences.lists import Numbers, Rough, enclosures, require_count
from certqsp.render.coq.subjects import CoqSubject, EnclosedPart, Limits
from certqsp.render.coq.values import floats

MAX_PULSES = 1000
MAX_DEGREE = 1000
SPARE_DEGREE = 40  # a series runs on past the profile's frequency, until its terms are below the precision
BITS_PER_LEVEL = 3  # heuristic: what a product of two matrices of series loses
GATE_PARTS = "parts flat_map app U00 U01 U10 U11 fst snd RtoC Ci Copp"
FILES = ("constants", "pulse_series", "pulse_limits")

Rotation = tuple[Rough, Rough]  # the first column (a, b) of the matrix [[a, -b*], [b, a*]]


class Columns(NamedTuple):
    areas: Numbers
    phases: Numbers
    amplitudes: Numbers
    detunings: Numbers


class Quantity(NamedTuple):
    """A number or a matrix in Coq, its series, and tactics that show them near at t, given H: t is in [-1, 1]."""

    term: str
    series: str
    proof: str


NO_ERROR = Quantity("0", "zero_series", "exact (near_zero t)")


def subject(profile: Profile, name: str, on: tuple[mpq, mpq]) -> CoqSubject:
    if profile.radii:
        raise NotExportable("it is about all the phases within some radii, not one table")
    if profile.variation.amplitude and profile.variation.detuning:
        raise NotExportable("it is about two errors at once")
    table = _columns(profile.table, name)
    degree = _degree(table, on)
    ends = " ".join(f"({end.numerator} # {end.denominator})" for end in on)
    varied = Quantity("x", f"(line {ends})", f"exact (near_line {ends} t H)")
    errors = (varied, NO_ERROR) if profile.variation.amplitude else (NO_ERROR, varied)
    matrices = [_propagator(table, *errors)]
    lists = [*table]
    working = []
    measure = profile.measure.name
    if isinstance(profile.gate, str):
        gate = f"gate_{profile.gate}"
        working.append(enclosures(f"{name}_gate", f"(parts {gate})", f"{gate} {GATE_PARTS}"))
        parts = f"(g_parts (found {name}_gate_enclosures))"
        matrices.insert(0, Quantity(gate, parts, "apply near_parts; by_enclosures"))
    elif measure == "fidelity":
        ideal = table if profile.gate is None else _columns(profile.gate, f"{name}_gate")
        lists += [] if ideal is table else ideal
        matrices.insert(0, _propagator(ideal, NO_ERROR, NO_ERROR))
    terms, series, proofs = zip(*matrices)
    part = EnclosedPart(
        name,
        definition=f"Definition {name} (x : R) : R :=\n  {measure}\n    " + "\n    ".join(terms) + ".",
        series=f"g_{measure} {' '.join(series)}",
        proof=f"intros t H. unfold {name}, {name}_series. apply (near_{measure} t H); [{' | '.join(proofs)}].",
        low=on[0],
        high=on[1],
        value=partial(_value, profile, table),
        limits=Limits(mpq(0), mpq(1), f"intros x _. apply {measure}_limited; by_unitarity."),
    )
    return CoqSubject(
        (part,),
        degree,
        FILES,
        "\n".join(column.definition for column in lists),
        lost_bits=BITS_PER_LEVEL * len(profile.table.areas).bit_length(),
        working="\n".join([*working, *(column.enclosures for column in lists)]),
    )


def _columns(table: PulseTable, name: str) -> Columns:
    require_count(len(table.areas), MAX_PULSES, "pulses")
    return Columns(
        Numbers(f"{name}_areas", table.areas, table.area_unit),
        Numbers(f"{name}_phases", table.phases, table.phase_unit),
        Numbers(f"{name}_amplitudes", table.amplitudes),
        Numbers(f"{name}_detunings", table.detunings),
    )


def _propagator(table: Columns, error: Quantity, detuning: Quantity) -> Quantity:
    return Quantity(
        f"(propagator {' '.join(column.name for column in table)} {error.term} {detuning.term})",
        f"(g_propagator {' '.join(column.series for column in table)} {error.series} {detuning.series})",
        f"apply (near_propagator t H); [by_enclosures.. | {error.proof} | {detuning.proof}]",
    )


def _degree(table: Columns, on: tuple[mpq, mpq]) -> int:
    rates = (abs(area) * max(abs(r), 1) for area, r in zip(table.areas.in_radians(), table.amplitudes.in_radians()))
    degree = int(sum(rates) * (on[1] - on[0]) / 2) + SPARE_DEGREE
    require_count(degree, MAX_DEGREE, "terms in its series")
    return degree


def _product(table: Columns, error: mpq, offset: mpq) -> Rotation:
    top, bottom = floats.mpc(1), floats.mpc(0)
    for area, phase, amplitude, detuning in zip(*(column.in_radians() for column in table)):
        drive, z = amplitude * (1 + error), detuning + offset
        rate = floats.hypot(drive, z)
        k = floats.sin(area * rate / 2) / rate if rate else 0
        a = floats.mpc(floats.cos(area * rate / 2), -k * z)
        b = k * drive * floats.mpc(floats.sin(phase), -floats.cos(phase))
        top, bottom = a * top - b.conjugate() * bottom, b * top + a.conjugate() * bottom
    return top, bottom


def _gate(gate: str | PulseTable) -> Rotation:
    if isinstance(gate, PulseTable):
        return _product(_columns(gate, "gate"), mpq(0), mpq(0))
    a, b = {"I": (1, 0), "X": (0, 1j), "Y": (0, 1), "Z": (1j, 0), "H": (1j, 1j)}[gate]
    length = floats.hypot(abs(a), abs(b))
    return floats.mpc(a) / length, floats.mpc(b) / length


def _value(profile: Profile, table: Columns, x: mpq) -> Rough:
    top, bottom = _product(table, profile.variation.amplitude * x, profile.variation.detuning * x)
    if profile.measure.name == "transition":
        return floats.norm(bottom)
    a, b = _gate(profile.gate or profile.table)
    return (a.conjugate() * top + b.conjugate() * bottom).real ** 2
