"""Designed pulses, against plain matrix products, direct searches over phases, and reference values."""

import numpy as np
import pytest
from support.pulse_products import X, Y, Z, product

import certqsp
from certqsp import InputError, pulses

H = (X + Z) / np.sqrt(2)


def rotation(angle, axis=0):
    return product([np.radians([angle, axis])])


def products(result, errors, detunings=(0,)):
    table = np.radians(np.array([result.areas, result.phases], dtype=float).T)
    return np.array([product(table, error, detuning) for error in errors for detuning in detunings])


def sampled(result, gate, errors, detunings=(0,)):
    overlaps = np.einsum("ij,pij->p", np.conj(gate), products(result, errors, detunings))
    return 1 - (abs(overlaps) ** 2).min() / 4


@pytest.mark.parametrize(
    ("goal", "gate", "options", "areas", "reference"),
    [
        ("X", X, {"length": 5}, ["180"] * 5, 3.95e-5),
        ("Y", Y, {"length": 10}, ["180"] * 9, 1.96e-8),
        ("90(30)", rotation(90, 30), {"length": 5}, ["90"] + ["180"] * 4, 7.77e-6),
        ("45x 45x", rotation(90), {"length": 5, "pulse_area": 90}, ["90"] * 5, 3.087e-3),
    ],
)
def test_a_rotation_is_the_best(goal, gate, options, areas, reference):
    result = pulses(goal, amplitude="20%", **options)
    assert list(result.areas) == areas
    assert float(result.infidelity) == pytest.approx(reference, rel=0.01)
    assert sampled(result, gate, np.linspace(-0.2, 0.2, 81)) == pytest.approx(reference, rel=0.02)
    assert result.best_possible < result.infidelity.upper < result.best_possible * 1.02
    assert ("plain rotation 90(30)" in result.notes["best"]) == (goal == "90(30)")


@pytest.mark.parametrize(
    ("goal", "gate", "area"), [("X", X, 180), ("70(20)", rotation(70, 20), 100), ("inversion", None, 130)]
)
def test_a_direct_search_comes_near_the_bound_but_never_beats_it(goal, gate, area):
    best = float(pulses(goal, amplitude="-10%:30%", length=3, pulse_area=area).best_possible)
    halves = np.radians(area) / 2 * np.linspace(0.9, 1.3, 41)[:, None, None, None]

    def worst(tables):
        u = np.eye(2)
        for phase in tables.T[..., None, None]:
            u = (np.cos(halves) * np.eye(2) - 1j * np.sin(halves) * (np.cos(phase) * X + np.sin(phase) * Y)) @ u
        reached = abs(u[..., 1, 0]) if gate is None else abs((np.conj(gate) * u).sum(axis=(2, 3))) / 2
        return 1 - reached.min(axis=0) ** 2

    random = np.random.default_rng(0)
    least = []
    for length in (2, 3):
        tables = random.uniform(0, 2 * np.pi, (200, length))
        for spread in np.geomspace(0.5, 0.003, 20):
            kept = tables[worst(tables).argsort()[:4]]
            tables = np.vstack([kept, np.repeat(kept, 10, axis=0) + random.normal(0, spread, (40, length))])
        least.append(worst(tables).min())
    assert best < min(least) < 1.1 * best


@pytest.mark.parametrize(("width", "quiet", "length"), [(0.5, None, 7), (0, 0.5, 7), (0.1, 0.1, 5)])
def test_an_inversion_has_the_least_length(width, quiet, length):
    result = pulses("inversion", amplitude=width, suppress=quiet, infidelity=1e-4)
    assert len(result.phases) == length and f"at most {length - 1} pulses" in result.notes["shorter"]
    misses = abs(products(result, np.linspace(-width, width, 41))[:, 0, 0]) ** 2
    leaks = abs(products(result, np.linspace(-1, (quiet or 0) - 1, 41))[:, 1, 0]) ** 2
    assert max(misses.max(), leaks.max()) == pytest.approx(float(result.infidelity), rel=0.02)
    assert result.infidelity.upper <= 1e-4


@pytest.mark.parametrize(
    ("goal", "gate", "width", "detuning", "reference"), [("H", H, 0.2, 0, 2.573e-2), ("X", X, 0.1, 0.1, 7.96e-4)]
)
def test_a_local_search_is_proved_but_not_called_the_best(goal, gate, width, detuning, reference):
    result = pulses(goal, amplitude=width, detuning=detuning, length=5)
    assert float(result.infidelity) < 1.1 * reference
    on_grid = sampled(result, gate, np.linspace(-width, width, 11), np.linspace(-detuning, detuning, 11))
    assert on_grid == pytest.approx(float(result.infidelity), rel=0.03)
    assert result.best_possible is None and "not proved best" in result.notes["best"]


def test_rounded_phases_still_meet_the_goal():
    result = pulses("X", amplitude="20%", infidelity="1e-3", resolution=15)
    assert all(int(phase) % 15 == 0 for phase in result.phases)
    assert sampled(result, X, np.linspace(-0.2, 0.2, 41)) <= result.infidelity.upper <= 1e-3


@pytest.mark.parametrize("detuning", [None, "1%"])
def test_a_goal_out_of_reach_is_refuted(detuning):
    result = pulses("X", amplitude="20%", detuning=detuning, length=3, infidelity="1e-3")
    assert result.verdict == "refuted" and result.phases is None
    assert "at most 3 pulses of 180 degrees" in certqsp.verify(result).statement[0]


def test_a_tiny_infidelity_keeps_its_bound():
    result = pulses("90(0)", amplitude="1/3%", length=5)
    assert 0 < result.best_possible < result.infidelity.upper < result.best_possible * 1.02 < 1e-15


def test_a_perfect_table_is_short():
    result = pulses("I", amplitude="20%", length=4)
    assert len(result.phases) == 2 and 0 <= result.infidelity.lower <= result.infidelity.upper < 1e-20


@pytest.mark.parametrize("ending", ["csv", "txt", "json", "npy"])
def test_bound_reads_the_saved_table(ending, tmp_path):
    result = pulses("90(30)", amplitude="20%", length=3, save=tmp_path / f"table.{ending}")
    again = certqsp.bound(tmp_path / f"table.{ending}", amplitude="20%", gate="90(30)")
    assert float(again.infidelity) == pytest.approx(float(result.infidelity), rel=1e-4)


def test_latex_says_which_tables():
    text = " ".join(certqsp.export(pulses("90(0)", amplitude="20%", length=3), "latex").text.split())
    assert "at most 3 pulses, of which the first is the plain rotation" in text


@pytest.mark.parametrize(
    ("goal", "options", "complaint"),
    [
        ("T", {}, "is not inversion, I, X"),
        ("9000(0)", {}, "at most 3600"),
        ("X", {"length": None}, "give .length. or .infidelity."),
        ("X", {"amplitude": None}, "errors to withstand"),
        ("X", {"amplitude": "max"}, "must be a range"),
        ("X", {"detuning": 50}, "within ±10"),
        ("X", {"length": 42}, "1 to 41"),
        ("X", {"suppress": "30%"}, "goes with the goal inversion"),
        ("inversion", {"suppress": "80%"}, "below the lowest"),
        ("X", {"infidelity": 0}, "at least 1e-20"),
        ("X", {"resolution": "1/3"}, "must be a decimal"),
        ("X", {"pulse_area": 0}, "above 0"),
    ],
)
def test_bad_arguments(goal, options, complaint):
    with pytest.raises(InputError, match=complaint):
        pulses(goal, **{"amplitude": "20%", "length": 3} | options)


def test_a_resolution_that_does_not_divide_a_turn_stays_within_one():
    result = pulses("X", amplitude="10%", length=5, resolution=7)
    assert all(int(phase) in range(0, 360, 7) for phase in result.phases)
    assert float(result.infidelity) == pytest.approx(sampled(result, X, np.linspace(-0.1, 0.1, 201)), rel=1e-3)
    assert float(result.infidelity) < 1e-3


def test_options_in_the_units_of_bound():
    assert pulses("X", amplitude="10%", infidelity="0.1%", pulse_area="180 degrees").infidelity.upper <= 1e-3
    with pytest.raises(InputError, match="looks like radians; give 180"):
        pulses("X", amplitude="10%", length=5, pulse_area=3.1416)


def test_the_picture_of_a_narrowband_pulse_shows_its_leak():
    result = pulses("inversion", amplitude=0, suppress="50%", length=3)
    (panel,) = certqsp.plot(result).panels
    (x, leak), _ = panel.curves
    assert leak[::100] == pytest.approx(abs(products(result, x[::100] / 100)[:, 1, 0]) ** 2)
    assert panel.regions[0].x == (-100, -50) and panel.regions[0].y[1] == pytest.approx(float(result.infidelity), 1e-3)


def test_quarter_turns_serve_where_half_turns_stall_against_a_detuning():
    result = pulses("90(0)", detuning="10%", infidelity="1e-4", length=5)
    assert set(result.areas) == {"90"} and sampled(result, rotation(90), [0], np.linspace(-0.1, 0.1, 41)) <= 1e-4
    assert "pulse_area=90" in pulses("90(0)", detuning="10%", length=2).notes["hint"]
