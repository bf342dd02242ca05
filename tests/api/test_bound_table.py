"""`bound` on a table, in a designer's terms, against plain matrix products and published values."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from support.claims_files import write
from support.pulse_products import X, Y, Z, product

import certqsp
from certqsp import InputError

BB1 = "180(0) 180(104.477512186) 360(313.432536558) 180(104.477512186)"
BB1_ANGLES = np.array([(180, 0), (180, 104.477512186), (360, 313.432536558), (180, 104.477512186)])
LEVITT = "90x 180y 90x"
GATES = {"I": np.eye(2), "X": X, "Y": Y, "Z": Z, "H": (X + Z) / 2**0.5, "90(30)": product([(np.pi / 2, np.pi / 6)])}


def fidelity(degrees, gate, error=0, detuning=0):
    u = product(np.radians(degrees), float(error), float(detuning))
    return abs(np.trace(GATES[gate].conj().T @ u)) ** 2 / 4


@pytest.mark.parametrize(
    ("table", "entry", "least"),
    [
        (BB1, "fidelity", 0.98254105),
        (LEVITT, "transition", 0.98446851),
        ("180(30) 180(0) 180(90) 180(0) 180(30)", "fidelity", 0.99513809),
        ("180(0) 180(150) 180(60) 180(150) 180(0)", "transition", 0.99995797),
    ],
)
def test_known_rectangles(table, entry, least):
    result = certqsp.bound(table, amplitude="10%", detuning=("-0.1", "10e-2"), entry=entry, digits=9)
    assert float(result.minimum) == pytest.approx(least, abs=1e-8)
    assert float(result.infidelity) == pytest.approx(1 - least, abs=1e-8)


@pytest.mark.parametrize("gate", GATES)
def test_the_extremes_hold_every_sample_and_are_reached(gate):
    angles = np.random.default_rng(len(gate) + ord(gate[0])).integers(20, 360, (3, 2))
    table = " ".join(f"{area}({phase})" for area, phase in angles)
    result = certqsp.bound(table, amplitude="-30%:50%", detuning="-0.4:0.7", gate=gate, digits=7)
    samples = [fidelity(angles, gate, x, y) for x in np.linspace(-0.3, 0.5, 9) for y in np.linspace(-0.4, 0.7, 9)]
    assert result.minimum.lower - 1e-12 <= min(samples) and max(samples) <= result.maximum.upper + 1e-12
    for name in ("minimum", "maximum"):
        reached = fidelity(angles, gate, *map(Fraction, result.proof["evidence"][name].values()))
        assert all(end == pytest.approx(reached, abs=1e-7) for end in getattr(result, name))


@pytest.mark.parametrize(
    "ranges", [{"amplitude": "0.1"}, {"detuning": "0:0.2"}, {"amplitude": "0.1", "detuning": "0.1"}]
)
def test_a_refutation_gives_the_errors(ranges):
    result = certqsp.bound(LEVITT, gate="Y", infidelity="2%", **ranges)
    assert result.verdict == "refuted" and result.infidelity.lower > Fraction(2, 100)
    assert fidelity([(90, 0), (180, 90), (90, 0)], "Y", result.witness.amplitude, result.witness.detuning) < 0.98


@pytest.mark.parametrize("detuning", [None, "1e-12"])
def test_a_tiny_infidelity_keeps_its_digits(detuning):
    result = certqsp.bound("180x", amplitude="1e-7", detuning=detuning, gate="X")
    assert all(end == pytest.approx(np.sin(np.pi / 2e7) ** 2, rel=1e-5, abs=0) for end in result.infidelity)
    assert "the greatest 1 - p is between 2.467" in certqsp.verify(result).statement[-1]
    assert certqsp.bound("180x", amplitude="1e-7", detuning=detuning, gate="X", infidelity="2.468e-14")
    assert not certqsp.bound("180x", amplitude="1e-7", detuning=detuning, gate="X", infidelity="2.467e-14")


def test_a_minimum_that_is_reached_along_a_curve():
    """The fidelity with I is 0 wherever the pulse turns by 180°."""
    minimum = certqsp.bound("200x", amplitude="30%", detuning="0.3", gate="I").minimum
    assert minimum.lower == 0 and minimum.upper < 1e-11


def test_the_widest_range():
    lower, upper = certqsp.bound(BB1, amplitude="max", gate="X", infidelity="1e-4").widest
    assert lower <= 0.14918333 <= upper <= lower * 1.001
    lower, upper = certqsp.bound("180x", amplitude="5%", detuning="max", gate="X", infidelity="1e-2").widest
    worst = [min(fidelity([(180, 0)], "X", x, width) for x in (-0.05, 0.05)) for width in (lower, upper)]
    assert worst[0] >= 0.99 > worst[1] and upper <= lower * 1.001
    assert certqsp.bound("90x", amplitude="max", gate="X", infidelity="0.1").verdict == "refuted"
    assert certqsp.bound("90x", detuning="max", max="0.6").widest.upper == np.inf


def test_errors_in_the_phases_of_bb1():
    asked = {"amplitude": "10%", "gate": "X", "angle_error": "0.5"}
    corners = (BB1_ANGLES + np.outer(ways, [0, 0.5]) for ways in itertools.product((-1, 1), repeat=4))
    worst = max(1 - fidelity(angles, "X", x) for angles in corners for x in (-0.1, 0, 0.1))
    lower, upper = certqsp.bound(BB1, **asked).infidelity
    assert 0.999 * worst < lower <= worst <= upper < 2 * worst
    assert certqsp.bound(BB1, infidelity="1.1e-3", **asked)
    assert certqsp.bound(BB1, infidelity="7e-4", max=1, **asked)
    assert certqsp.bound(BB1, infidelity="6.87e-4", **asked).verdict == "undecided"
    witness = certqsp.bound(BB1, infidelity="6e-4", **asked).witness
    moved = np.column_stack([BB1_ANGLES[:, 0], np.array(witness.phases, float)])
    assert abs(moved - BB1_ANGLES).max() < 0.500001 and 1 - fidelity(moved, "X", witness.amplitude) > 6e-4


def test_errors_in_the_phases_of_an_inversion():
    lower, upper = certqsp.bound(BB1, amplitude="10%", angle_error="0.5").infidelity
    moves = np.random.default_rng(0).choice([-0.5, -0.2, 0, 0.3, 0.5], (200, 4))
    products = (product(np.radians(BB1_ANGLES + np.outer(move, [0, 1])), x) for move in moves for x in (-0.1, 0.1))
    assert 0.8 * lower < max(abs(u[0, 0]) ** 2 for u in products) <= upper < 1.1 * lower


def test_the_widest_error_in_the_phases():
    """A pulse of 180° whose phase is off by d has the infidelity sin² d."""
    lower, upper = certqsp.bound("180x", amplitude=0, gate="X", infidelity="1e-4", angle_error="max").widest
    assert lower <= np.degrees(np.arcsin(0.01)) <= upper < 1.01 * lower


def test_an_upper_bound_for_all_phases():
    asked = {"amplitude": "1%", "detuning": "1%", "angle_error": 5}
    assert certqsp.bound("90x 90-x", max="0.03", **asked)
    assert certqsp.bound("90x 90-x", max="0.005", **asked).verdict == "refuted"


def test_a_table_with_areas_needs_no_convention():
    assert certqsp.bound({"area (deg)": [90, 180, 90], "phase (deg)": [0, 90, 0]}, amplitude="10%", min="0.999")


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({}, "`on` is missing"),
        ({"gate": "X"}, "needs `amplitude` or `detuning`"),
        ({"infidelity": "0.1", "on": "0:1"}, "needs `amplitude` or `detuning`"),
        ({"amplitude": "0.1", "on": "0:1"}, "does not go with `on`"),
        ({"amplitude": "0.1", "vary": "detuning"}, "does not go with `vary`"),
        ({"vary": "both", "on": ["0:1", "0:1"]}, "give `amplitude` and `detuning`"),
        ({"amplitude": 10}, "write 10%"),
        ({"amplitude": "-0.1"}, "must not be negative"),
        ({"amplitude": "-5:10%"}, "only one end is in percent"),
        ({"detuning": "1:0"}, "lower end is above"),
        ({"detuning": "0:inf"}, "`detuning`"),
        ({"amplitude": "max"}, "needs a claim"),
        ({"amplitude": "max", "detuning": "max", "min": "0.9"}, "only one of"),
        ({"amplitude": "0.1", "gate": "CNOT"}, "is not I, X, Y, Z, H"),
        ({"amplitude": "0.1", "gate": "X", "entry": "transition"}, "the entry is the fidelity"),
        ({"amplitude": "0.1", "infidelity": "0.1", "min": "0.9"}, "give only one"),
        ({"amplitude": "0.1", "infidelity": 2}, "from 0 to 1"),
        ({"amplitude": "0.1", "entry": "fidelity", "angle_error": 1}, "needs a `gate`"),
        ({"amplitude": "0.1", "target": "1", "infidelity": "0.1"}, "does not go with `target`"),
        ({"amplitude": "0.1", "target": "1", "angle_error": 1}, "does not go with `target`"),
        ({"amplitude": "0.1", "detuning": "0.1", "target": "1"}, "two vary"),
        ({"amplitude": "0.1", "detuning": "0.1", "method": "sos"}, "one kind of evidence"),
        ({"amplitude": "0.1", "rounded": True}, "taken as given"),
        ({"vary": "amplitude", "on": "-0.1:0.1", "entry": "fidelity", "target": "X"}, "give `gate='X'`"),
    ],
)
def test_no_option_is_dropped(options, complaint):
    with pytest.raises(InputError, match=complaint):
        certqsp.bound(LEVITT, **options)


def test_the_command_and_a_claims_file(cli, tmp_path):
    run = cli("bound", LEVITT, "--amplitude", "-10%:10%", "--detuning", "0.1", "--infidelity", "0.01", "--json")
    assert run.returncode == 1 and {"amplitude", "detuning"} <= set(run.json["witness"])
    assert float(run.json["infidelity"]["upper"]) == pytest.approx(1 - 0.98446851, abs=1e-7)
    claim = f'input = "{LEVITT}"\namplitude = "10%"\ndetuning = 0.1\ngate = "Y"\n'
    write(
        tmp_path / "a.toml",
        claim + "infidelity = 0.035",
        claim + "published.infidelity = 0.0347",
        claim + "infidelity = 0.034",
    )
    assert [found.verdict for found in certqsp.audit(tmp_path / "a.toml").results] == ["proved", "proved", "refuted"]


def test_the_contours_and_the_appendix():
    result = certqsp.bound(LEVITT, amplitude="10%", detuning="0:5%", gate="180(90)", infidelity="0.02")
    (panel,) = certqsp.plot(result).panels
    x, y, z, _, level = panel.surface
    assert z[30, 200] == pytest.approx(1 - fidelity([(90, 0), (180, 90), (90, 0)], "Y", x[200] / 100, y[30] / 100))
    assert panel.regions == [((-10, 10), (0, 5))] and level == 0.02 and panel.witness is not None
    text = certqsp.export(result, "latex").text
    assert r"\times" in text and r"G^\dagger" in text and r"\varepsilon = " in text
    with pytest.raises(InputError, match="Coq"):
        certqsp.export(result, "coq")


def test_a_table_of_equal_areas_needs_no_convention():
    table = "area (deg),phase (deg)\n180,0\n180,120\n180,0\n"
    result = certqsp.bound(table, amplitude="0.1:0.1", gate="Y")
    assert float(result.infidelity) == pytest.approx(1 - fidelity([(180, 0), (180, 120), (180, 0)], "Y", 0.1))


def test_a_bare_list_is_a_shape_only_once_it_is_named():
    bare, options = "0.1\n0.5\n0.9\n1\n0.9\n0.5\n0.1\n", {"amplitude": "10%", "area": 180, "unit": "degrees"}
    with pytest.raises(InputError, match="nothing says what this list holds"):
        certqsp.bound(bare, **options)
    assert "phases of equal slices" in certqsp.bound(bare, convention="pulse", **options).reading
    shape = certqsp.bound(bare, columns="amplitude", **options)
    assert float(shape.infidelity) == pytest.approx(np.sin(np.pi / 20) ** 2)


def test_a_claim_gets_the_digits_asked_for():
    lower, upper = certqsp.bound("180x", amplitude="10%", infidelity="0.1", digits=13).infidelity
    assert upper - lower < 1e-12 and float(lower) == pytest.approx(np.sin(np.pi / 20) ** 2, abs=1e-12)


def test_an_angle_error_may_say_degrees():
    assert "within 1 degrees" in certqsp.bound("180x", amplitude=0, gate="X", angle_error="1°", infidelity=0.1).summary
    with pytest.raises(InputError, match="not in degrees"):
        certqsp.bound([0], convention="pulse", unit="radians", amplitude=0, gate="X", angle_error="1deg")


def test_a_range_of_the_rabi_frequency_is_pointed_out():
    assert "-10%:20%" in certqsp.bound("180x", amplitude="0.9:1.2").notes["note"]
    assert "note" not in certqsp.bound("180x", amplitude="-0.1:0.2").notes


@pytest.mark.parametrize(("gate", "other"), [("Y", "X"), ("180(90)", "180(0)")])
def test_verify_compares_the_gate(gate, other):
    proof = certqsp.bound(LEVITT, amplitude="10%", gate=gate, infidelity="0.1")
    assert certqsp.verify(proof, against=LEVITT, gate=gate)
    assert "not about that gate" in certqsp.verify(proof, against=LEVITT, gate=other).message
    assert not certqsp.verify(certqsp.bound(LEVITT, amplitude="10%"), against=LEVITT, gate=gate)
    assert not certqsp.verify(certqsp.certify("x"), against=LEVITT, gate=gate)


def test_a_claims_file_pins_the_widest_range(tmp_path):
    claim = f'[[claim]]\nname = "BB1"\ninput = "{BB1}"\ngate = "X"\ninfidelity = 1e-4\n'
    for width, figure, outcome in [("max", 0.149, "ok"), ("max", 0.151, "unexpected"), ("10%", 0.149, "broken")]:
        (tmp_path / "claims.toml").write_text(f'{claim}amplitude = "{width}"\npublished.widest = {figure}\n')
        assert [finding.outcome for finding in certqsp.audit(tmp_path / "claims.toml").results] == [outcome]


def test_an_appendix_gives_long_decimals_as_decimals():
    text = certqsp.export(certqsp.bound("180x", amplitude="10%", digits=15), "latex").text
    assert "0.97552825814757" in text and "0.02447174185242" in text
