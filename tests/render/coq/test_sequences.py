"""Phases, gqsp angles and pulses in Coq. Its definitions are held to plain products of matrices in NumPy."""

import re
import subprocess
from fractions import Fraction
from functools import reduce

import numpy as np
import pytest
from scipy.linalg import expm

from certqsp import InputError, approximate, bound, export, phases
from certqsp.render.coq.assembly import development
from certqsp.render.coq.compiling import require_theorem

X, Y, Z = np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])
GATES = {"I": np.eye(2), "X": X, "Y": Y, "Z": Z, "H": (X + Z) / np.sqrt(2)}
RADIANS = {"radians": 1, "degrees": np.pi / 180, "pi": np.pi, "rz": -1 / 2}
PHASES = [0.3125, -1.25, 0.875, 2.5]
FILES = ["statements", "bounds", "coefficients", "constants", "phase_series", "pulse_series", "pulse_limits"]
FILES += ["circle_polynomials"]


def product(factors):
    return reduce(np.matmul, factors)


def alternate(signal, factors):
    return reduce(lambda left, right: left @ signal @ right, factors)


def sequence(convention, phis, theta):
    a, s = np.cos(theta / 2), np.sin(theta / 2)
    if convention == "pulse":
        return product([expm(-0.5j * theta * (X * np.cos(phi) + Y * np.sin(phi))) for phi in reversed(phis)])
    if convention == "sarkar-yoder":
        return alternate(expm(-0.5j * theta * Y), [expm(-0.5j * phi * Z) for phi in reversed(phis)])
    signal = expm(0.5j * theta * X) if convention == "wx" else np.array([[a, s], [s, -a]])
    return alternate(signal, [expm(1j * phi * Z) for phi in phis])


def expanded(half, reduced):
    full = [*half[::-1], *half] if reduced.endswith("odd") else [*half[:0:-1], 2 * half[0], *half[1:]]
    return np.array(full) + reduced.startswith("qsppack") * np.pi / 4 * np.eye(len(full))[[0, -1]].sum(axis=0)


def pinned(source, x, value, **options):
    """The proof that the function has this value at x, to nine places."""
    return bound(source, f"{x}:{x}", min=f"{value - 1e-9:.12f}", max=f"{value + 1e-9:.12f}", **options)


def of_phases(convention, entry, unit="radians", reduced=None):
    phis = np.array(PHASES) * RADIANS[unit]
    theta = 2 * np.arcsin(np.sqrt(0.375)) if entry == "transition" else 2 * np.arccos(0.375)
    (u00, _), (u10, _) = sequence(convention, expanded(phis, reduced) if reduced else phis, theta)
    value = {"real": u00.real, "imag": u00.imag, "survival": abs(u00) ** 2, "transition": abs(u10) ** 2}[entry]
    return pinned(PHASES, 0.375, value, convention=convention, entry=entry, unit=unit, reduced=reduced)


def propagator(table, error, detuning):
    """A pulse at the fraction r of the greatest amplitude lasts 1/r times as long. Delays are at amplitude 0."""
    factors = []
    for area, phi, r, delay in zip(*(table[key] for key in ("area", "phase", "amplitude", "delay (deg)"))):
        axis = X * np.cos(np.radians(phi)) + Y * np.sin(np.radians(phi))
        factors.append(expm(-0.5j * np.radians(area) * ((1 + error) * axis + detuning / r * Z)))
        factors.append(expm(-0.5j * np.radians(delay) * detuning * Z))
    return product(factors[::-1])


def of_pulses(vary, entry, gate=None):
    table = {"area": [90, 200, 70], "phase": [10, 100, -35], "amplitude": [1, 0.5, 1], "delay (deg)": [50, 0, 0]}
    u = propagator(table, *((0.125, 0) if vary == "amplitude" else (0, 0.125)))
    ideal = GATES.get(gate, expm(-0.25j * np.pi * Y)) if gate else propagator(table, 0, 0)
    value = abs(u[1, 0]) ** 2 if entry == "transition" else abs(np.trace(ideal.conj().T @ u)) ** 2 / 4
    options = {"convention": "pulse", "unit": "degrees", "vary": vary, "entry": entry, "gate": gate}
    return bound(table, "0.125:0.125000000001", min=f"{value - 1e-9:.12f}", max=f"{value + 1e-9:.12f}", **options)


def rotation(convention, theta, phi, lam):
    if convention == "nlft-gqsp":
        return expm(1j * lam * Z) @ expm(1j * phi * X) @ expm(1j * theta * Z)
    c, s = np.cos(theta), np.sin(theta)
    return np.array([[np.exp(1j * (lam + phi)) * c, np.exp(1j * phi) * s], [np.exp(1j * lam) * s, -c]])


def of_rotations(convention, unit):
    angles = {"theta": PHASES, "phi": [0.5, 0.25, -2.0, 1.125], "lambda": [0.75, 0.125, 1.5, -0.375]}
    factors = [rotation(convention, *row) for row in np.array(list(angles.values())).T * RADIANS[unit]]
    factors = factors[::-1] if convention == "gqsp" else factors
    values = [alternate(np.diag([1j**k, 1]), factors)[0, 0] for k in range(4)]
    return bound(angles, "circle", target=np.fft.fft(values) / 4, error="1e-9", convention=convention, unit=unit)


@pytest.fixture(scope="module")
def compiles(tmp_path_factory):
    """Whether exported texts compile, each after the development, which is compiled once."""
    folder = tmp_path_factory.mktemp("coq")

    def coqc(name, text):
        (folder / name).write_text(text)
        return subprocess.run(["coqc", name], cwd=folder, capture_output=True, text=True, timeout=600)

    shared = re.sub(r"^(From \w+ Require )?Import ", r"\1Export ", development(FILES, 125), flags=re.M)
    done = coqc("Development.v", shared)
    assert done.returncode == 0, done.stderr

    def run(*texts):
        ends = (text[text.index("(* Part 3") : text.index("Print Assumptions")] for text in texts)
        modules = "".join(f"Module Case{k}.\n{end}End Case{k}.\n" for k, end in enumerate(ends))
        return coqc("Cases.v", f"Require Import Development.\nOpen Scope R_scope.\n{modules}")

    return run


def assert_confirmed(compiles, results):
    exports = [export(result, "coq") for result in results]
    assert all(one.verdict == "proved" and not one.omitted for one in exports)
    done = compiles(*(one.text for one in exports))
    assert done.returncode == 0, done.stderr


@pytest.mark.slow_coq
def test_every_convention_entry_unit_and_reduction_is_the_plain_product(compiles):
    conventions, entries = ("wx", "reflection", "sarkar-yoder", "pulse"), ("real", "imag", "survival", "transition")
    reductions = ("pyqsp-odd", "pyqsp-even", "qsppack-odd", "qsppack-even")
    results = [of_phases(convention, entry) for convention in conventions for entry in entries]
    results += [of_phases("reflection", "imag", unit) for unit in ("degrees", "pi", "rz")]
    results += [of_phases("wx", "real", "pi", reduced) for reduced in reductions]
    assert_confirmed(compiles, results)


@pytest.mark.slow_coq
def test_a_table_is_the_plain_product(compiles):
    results = [of_pulses(vary, entry) for vary in ("amplitude", "detuning") for entry in ("transition", "fidelity")]
    results += [of_pulses("detuning", "fidelity", gate) for gate in (*GATES, "90(90)")]
    assert_confirmed(compiles, results)


@pytest.mark.slow_coq
def test_both_conventions_of_gqsp_are_the_plain_product(compiles):
    assert_confirmed(compiles, [of_rotations("gqsp", "radians"), of_rotations("nlft-gqsp", "pi")])


def inversion():
    design = approximate("1/(4x)", class_name="bounded", on="1/2:1", degree=5)
    angles = phases(design, convention="pennylane-qsvt").angles
    return bound(angles, "1/2:1", convention="pennylane-qsvt", target="1/(4x)", error="3/100")


def walk():
    design = approximate("exp(-i*x)/2", class_name="bounded", parity="none", degree=2)
    return phases(design)


def levitt():
    return bound("90x 180y 90x", "-0.1:0.1", vary="amplitude", target="1 - x^4", error="3/5000")


def with_first_angle_moved(text):
    return re.sub(r"(Definition \w+_(?:phases|theta) : list R :=[^\[]*\[)", r"\g<1>30 + ", text, count=1)


def with_bounds_tightened(text):
    """A hundred times, in the steps and in the theorem alike, so that only the computation can object."""
    steps = re.sub(r"(\(Some \(-?\d+ # \d+)", r"\g<1>00", text)
    return re.sub(r"(<= \(?\d+ / \d+)(\)?(?: \^ 2)?\)(?: /\\|\.)\n)", r"\g<1>00\2", steps)


@pytest.mark.slow_coq
@pytest.mark.parametrize("make", [inversion, walk, levitt])
def test_a_change_to_an_angle_the_bound_or_the_target_makes_coq_fail(compiles, make):
    text = export(make(), "coq").text
    assert compiles(text).returncode == 0
    other_target = re.sub(r"(Definition f(?:_re)? \(x : R\) : R :=)", r"\1 1 / 5 +", text)
    for changed in (with_first_angle_moved(text), other_target, with_bounds_tightened(text)):
        done = compiles(changed)
        assert changed != text and done.returncode != 0
        assert 'has type "true = true"' in " ".join(done.stderr.split()), done.stderr


@pytest.mark.slow_coq
def test_extremes_refutations_weights_and_formulas_for_angles(compiles):
    bb1 = "0, acos(-1/4), 3*acos(-1/4), 3*acos(-1/4), acos(-1/4)"
    results = [
        bound(bb1, "1/2:1", convention="pulse"),
        bound(bb1, "0:1", convention="pulse", min=0, max=1),
        bound(bb1, "1/2:1", convention="pulse", min="0.999"),
        bound(PHASES, "1/2:1", convention="wx", entry="real", target="1/x", relative=True),
        bound(PHASES, "-1:1", convention="wx", entry="real", target="sin(x)", error="1/10"),
        bound("90x 180y 90x", "-0.1:0.1", vary="detuning", entry="fidelity"),
        bound("90x 180y 90x", "-0.3:0.3", vary="amplitude", min="0.999"),
    ]
    exports = [export(result, "coq") for result in results]
    assert [one.verdict for one in exports].count("refuted") == 3
    done = compiles(*(one.text for one in exports))
    assert done.returncode == 0, done.stderr


@pytest.mark.slow_coq
def test_the_inversion_is_one_theorem_from_the_allowed_axioms():
    design = approximate("1/(20x)", class_name="bounded", on="1/10:1", error="1e-3")
    written = export(phases(design, convention="pennylane-qsvt"), "coq")
    assert not written.omitted and any("phases" in line and " of f " in line for line in written.statement)
    require_theorem(written.text)


def test_the_theorem_has_the_exact_numbers_and_each_line_names_its_subject():
    results = {"phases": of_phases("wx", "real"), "pulses": levitt(), "rotations": of_rotations("gqsp", "pi")}
    exports = {noun: export(result, "coq") for noun, result in results.items()}
    assert all(one.statement and all(noun in line for line in one.statement) for noun, one in exports.items())
    listed = re.search(r"p_phases : list R := map in_radians\s+\[(.*?)\]", exports["phases"].text)[1]
    assert [Fraction(number.replace(" ", "")) for number in listed.split(";")] == PHASES
    assert "Module PulseSeries" not in exports["phases"].text


def test_a_bound_within_the_difference_between_the_two_z_is_left_out():
    written = export(walk(), "coq")
    assert any("rotations" in line and "the two z may differ" in line for line in written.omitted)
    assert any("rotations" in line and "- f|" in line for line in written.statement)


def test_two_errors_at_once_are_refused():
    with pytest.raises(InputError, match="two errors at once"):
        export(bound("90x 180y 90x", amplitude="10%", detuning="10%", min="0.9"), "coq")
