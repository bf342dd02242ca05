"""Named columns, flip angles and delays, against matrix exponentials."""

import json
import random
import re

import numpy as np
import pytest
from locations import CASES
from support.pulse_products import profile

import certqsp
from certqsp import InputError

AMPLITUDE = {"on": "-0.1:0.1", "vary": "amplitude"}
WIDE = {"on": "-0.3:0.3", "vary": "detuning"}
NARROW = {"on": "-0.2:0.2", "vary": "detuning"}
VARIAN = {"columns": "phase,amplitude,duration", "unit": "degrees"}


def bound(source, **options):
    return certqsp.bound(source, convention="pulse", **options)


def assert_profile(source, pulses, **options):
    """At one detuning, where a wrong order or sign would show."""
    result = bound(source, on="0.23:0.23", vary="detuning", entry="fidelity", digits=10, **options)
    assert float(result.minimum) == pytest.approx(profile(pulses, "detuning", "fidelity", 0.23), abs=1e-8)


@pytest.mark.parametrize(
    ("name", "options", "least"),
    [
        ("one_slice.RF", AMPLITUDE | VARIAN | {"area": 180}, 0.97552826),
        ("net180.shape", AMPLITUDE | {"area": 180}, 0.64164903),
        ("net180.shape", AMPLITUDE | {"flip": 180}, 0.97552826),
        ("lobes.RF", WIDE | VARIAN | {"area": 210}, 0.91712549),
        ("cycle.DEC", WIDE | {"columns": ["area", "phase"], "unit": "degrees"}, 0.22235457),
        ("five.pta", NARROW | {"columns": "amplitude,phase", "area": 4}, 0.96636478),
        ("quadratures.txt", AMPLITUDE | {"columns": "x,y", "area": "6.27"}, 0.99025976),
        ("peak_over.shape", NARROW | {"area": 180}, 0.93087121),
    ],
)
def test_files_as_instruments_keep_them(name, options, least):
    assert float(bound(CASES / name, **options).minimum) == pytest.approx(least, abs=6e-9)


@pytest.mark.parametrize(
    ("name", "options", "least"),
    [
        ("one_slice.RF", AMPLITUDE | {"area": 180, "unit": "degrees"}, 0.97552826),
        ("lobes.RF", WIDE | {"area": 210, "unit": "degrees"}, 0.91712549),
        ("five.pta", NARROW | {"area": 4}, 0.96636478),
    ],
)
def test_the_advised_columns_give_the_right_answer(name, options, least):
    with pytest.raises(InputError) as refusal:
        bound(CASES / name, **options)
    assert "select" not in str(refusal.value)
    columns = re.search(r"columns\W+((?:\w+,)+\w+)", str(refusal.value))[1]
    assert float(bound(CASES / name, columns=columns, **options).minimum) == pytest.approx(least, abs=6e-9)


def test_the_note_on_cancelling_lobes_leads_to_the_flip_angle():
    note = bound(CASES / "net180.shape", area=180, **AMPLITUDE).notes["note"]
    assert "118.286°" in note
    result = bound(CASES / "net180.shape", flip=re.search(r"[0-9.]+deg", note)[0], **AMPLITUDE)
    assert float(result.minimum) == pytest.approx(0.97552826, abs=6e-9)
    assert "note" not in result.notes


@pytest.mark.parametrize("form", ["text", "csv", "headed", "json", "npy", "array", "rows"])
def test_columns_in_any_order_and_format(form, tmp_path):
    rng = random.Random(form)
    names = ["phase", "amplitude", "duration", "delay", "-"]
    rng.shuffle(names)
    rows = [[rng.randint(1, 300 if name == "phase" else 9) for name in names] for _ in range(6)]
    texts = {
        "text": "\n".join(" ".join(map(str, row)) for row in rows),
        "csv": "\n".join(",".join(map(str, row)) for row in rows),
        "headed": "\n".join(",".join(map(str, row)) for row in [["aa", "bb", "cc", "dd", "ee"], *rows]),
        "json": json.dumps(rows),
    }
    source = tmp_path / f"shape.{form}"
    if form in texts:
        source.write_text(texts[form])
    elif form == "npy":
        np.save(source, rows)
    else:
        source = np.array(rows) if form == "array" else rows
    phases, rates, durations, delays = (
        np.array(rows)[:, names.index(name)] for name in ("phase", "amplitude", "duration", "delay")
    )
    phases, rates = np.radians(phases), rates / rates.max()
    speed = np.pi / 2 / abs(sum(rates * durations * np.exp(1j * phases)))
    pulses = []
    for phase, rate, duration, delay in zip(phases, rates, durations, delays):
        pulses += [(speed * duration, phase, rate), (speed * delay, 0, 0)]
    assert_profile(source, pulses, columns=names, flip=90, unit="degrees")


FIRST, SECOND, WAIT = (np.pi / 2, 0), (np.pi, np.pi / 3), (2 * np.pi, 0, 0)


@pytest.mark.parametrize(
    ("text", "pulses"),
    [
        ("area,phase,duration,delay\n90,0,5,20\n180,60,10,0", [FIRST, WAIT, SECOND]),
        ("area,phase,duration (us),delay (ms)\n90,0,5,0.02\n180,60,10,0", [FIRST, WAIT, SECOND]),
        ("area,phase,delay (deg)\n90,0,360\n180,60,360", [FIRST, WAIT, SECOND, WAIT]),
        ("area,phase,delay/pi\n90,0,2\n180,60,0", [FIRST, WAIT, SECOND]),
        ("area,phase,duration,delay before\n90,0,5,20\n180,60,10,0", [WAIT, FIRST, SECOND]),
        ("area,phase,duration,delay\n90,0,5,20\n180,60,20,0", [FIRST, WAIT, (2 * np.pi, np.pi / 3, 0.5)]),
    ],
)
def test_delays_are_free_evolution(text, pulses):
    assert_profile(text, pulses, unit="degrees")


def test_a_delay_of_unknown_length_does_nothing_on_resonance():
    result = bound("area,phase,delay\n90,0,1\n180,90,1\n90,0,0", unit="degrees", **AMPLITUDE)
    assert float(result.minimum) == pytest.approx(0.99940113, abs=6e-9)
    assert "on resonance" in result.reading


@pytest.mark.parametrize(
    ("text", "options", "complaint"),
    [
        ("90 0\n180 90", {"columns": "area,phase,delay"}, "3 names, but there are 2 columns"),
        ("90 0\n180 90", {"columns": "area,colour"}, '"colour" is none of'),
        ("90 0\n180 90", {"columns": "phase,phase"}, "phase twice"),
        ("90 0\n180 90", {"columns": "x,phase"}, "x and y go together"),
        ("phase,area\n90,90\n180,90", {"columns": "area,phase"}, 'headed "phase" cannot be the area'),
        ("# phase area\n0 90\n90 180", {"columns": "area,phase"}, 'headed "phase" cannot be the area'),
        ("90 0\n180 90", {"columns": "area,phase", "flip": 90}, "own areas"),
        ("1 0\n2 90", {"columns": "amplitude,phase", "flip": 90, "area": 90}, "exclude each other"),
        ("1 0\n1 180", {"columns": "amplitude,phase", "flip": 90}, "no net flip angle"),
        ("1 0 ; (0)\n1 0 ; (2)", {"columns": "amplitude,phase", "flip": 90}, "line 2: .* gap"),
        ("x,y\n1,0\n1,1\n0,1", {"area": 90}, "components of a shape"),
        ("I,Q\n0,1\n1,1\n2,0", {"area": 90}, "components of a shape"),
        ("0.2\n1\n0.2", {"flip": 90}, "for a shape of one phase"),
        ("area,phase,delay (deg)\n90,0,-1\n90,0,0", {}, "pulse 1 is negative"),
        ("area,phase,duration,delay (ms)\n90,0,1,1\n90,0,1,0", {}, "may differ in unit"),
    ],
)
def test_refusals(text, options, complaint):
    with pytest.raises(InputError, match=complaint):
        bound(text, unit="degrees", **WIDE, **options)


def test_a_cycle_of_one_pulse_is_not_two_phases(tmp_path):
    (tmp_path / "one.DEC").write_text("90 0\n")
    with pytest.raises(InputError, match="area,phase"):
        bound(tmp_path / "one.DEC", unit="degrees", **AMPLITUDE)


def test_the_keys_of_a_claims_file(tmp_path):
    (tmp_path / "five.pta").write_bytes((CASES / "five.pta").read_bytes())
    (tmp_path / "claims.toml").write_text(
        '[[claim]]\nname = "inverts"\nfile = "five.pta"\nconvention = "pulse"\ncolumns = "amplitude,phase"\n'
        'flip = "180deg"\nvary = "amplitude"\non = "-0.1:0.1"\npublished.minimum = 0.975528\n'
    )
    assert certqsp.audit(tmp_path / "claims.toml")


def test_a_proof_is_compared_with_the_table_as_its_user_holds_it():
    options = VARIAN | {"convention": "pulse", "vary": "detuning"}
    proof = certqsp.bound(CASES / "lobes.RF", "-0.1:0.1", min=0.9, flip=180, **options).proof
    assert certqsp.verify(proof, against=CASES / "lobes.RF", flip=180, **options)
    assert not certqsp.verify(proof, against=CASES / "lobes.RF", area=180, **options)
