"""Files as people hold them, and the advice of refusals, followed. The values come from plain matrix products."""

import json
import re
import shlex
import shutil

import pytest
from locations import CASES

PULSES = "--convention pulse --vary amplitude --on -0.1:0.1"


@pytest.fixture
def run(cli, tmp_path):
    def running(command):
        words = shlex.split(command)
        if (CASES / words[1]).exists():
            shutil.copy(CASES / words[1], tmp_path)
        return cli(*words)

    return running


@pytest.mark.parametrize(
    "command, status, expected",
    [
        ("certify chebyshev_terms.csv --class bounded", 1, "at least 1.069267"),
        ("certify named_basis.json --class bounded", 1, "at least 1.069267"),
        ("certify octave_text.mat --class bounded", 2, "--select c"),
        ("certify octave_text.mat --class bounded --select c", 1, 'ignoring "d"'),
        ("bound powers.csv --on 0:1 --target x/2-x^3/4", 0, "<= 0 on"),
        (f"bound with_total.csv {PULSES}", 0, "minimum +between 0.999401"),
        (f"bound with_total.csv {PULSES}", 0, 'the row "Total"'),
        (f"bound areas_123.txt --unit pi {PULSES}", 0, "maximum +between 0.0255885"),
        (f"bound units_row.csv {PULSES}", 0, "minimum +between 0.999401"),
        (
            "bound cycle_headed.txt --convention pulse --unit degrees --vary detuning --on -0.3:0.3",
            0,
            "minimum +between 0.22235457",
        ),
        ("bound indexed_phases.csv --convention pennylane-qsvt --on -1:1", 0, "maximum +between 0.97803091"),
        (
            "bound '[0, 3, 1, 3, 0]*pi/5' --convention pulse --vary amplitude --on -0.15:0.15",
            0,
            "minimum +between 0.98675036",
        ),
        ("bound two_lists.txt --select angles --convention qsppack --on -1:1 --target x/2", 0, "<= 2.9465e-12"),
    ],
)
def test_the_verdict_is_about_the_numbers_that_were_meant(run, command, status, expected):
    done = run(command)
    assert done.returncode == status
    assert re.search(expected, done.stdout + done.stderr)


@pytest.mark.parametrize(
    "text, meant",
    [
        ("# Chebyshev fit\n0\n1.5\n0\n-0.25\n", "1.5T_1(x)-0.25T_3(x)"),
        ("# from polyfit\n3\n0.5\n1\n", "3x^2+x/2+1"),
        ("# odd terms only\n0.5\n0.25\n", "x/2+x^3/4"),
        (json.dumps({"coef": [0.5, 0.25], "parity": 0}), "1/2+x^2/4"),
        ("c = [0.5, 0.25]\nd = [1, 2, 3]\n", "1/2+x/4"),
        ("0,0.5,7.5\n1,0.25,8.5\n2,3,9.5\n", "1/2+x/4+3x^2"),
        ("1,0.5\n5,0.25\n2,3\n", "x/2+x^5/4+3x^2"),
    ],
)
def test_the_first_advice_gives_the_polynomial_that_was_meant(run, tmp_path, text, meant):
    (tmp_path / "p.txt").write_text(text)
    command = f"bound p.txt --on 0:1 --target '{meant}'"
    refusal = run(command)
    assert refusal.returncode == 2
    header, option = re.search(r'header such as "(.*?)"|(--[a-z]+[^;]*)', refusal.stderr.strip()).groups("")
    if header:
        (tmp_path / "p.txt").write_text(f"{header}\n{text}")
    assert "<= 0 on" in run(f"{command} {option}").stdout
