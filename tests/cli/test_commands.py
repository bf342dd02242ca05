import contextlib
import inspect
import os
import pty
import signal
import subprocess
import sys
import time

import pytest
from families import random_sequence

import certqsp
from certqsp.auditing.schema import SIGNATURES
from certqsp.cli.commands import commands
from certqsp.cli.main import run
from certqsp.files import write_whole

STEP = "10x^3 - 15x^4 + 6x^5"


@pytest.fixture
def slow(tmp_path):
    """Arguments for a run that would take minutes, nearly all of them inside FLINT."""
    (tmp_path / "slow.txt").write_text("\n".join(map(str, random_sequence(201).coeffs())))
    return ["certify", "slow.txt", "--method", "sturm", "-o", "slow.json"]


def test_certify_then_verify(cli):
    assert "PROVED" in cli("certify", STEP, "-o", "p.json").stdout
    done = cli("verify", "p.json", "--against", STEP)
    assert done.returncode == 0 and "p is in P" in done.stdout
    assert cli("verify", "p.json", "--against", "x").returncode == 1
    assert cli("certify", "p.json", "--class", "P-strict").returncode == 0


def test_refutation(cli):
    done = cli("certify", "3x^2 - 2x^3", "--json", "-o", "no.json")
    assert done.returncode == 1 and done.json["witness"] == {"x": "-1", "condition": "p(x) <= 0 for x <= 0"}
    done = cli("verify", "no.json", "--json")
    assert done.returncode == 0 and done.json["results"][0]["verdict"] == "refuted"


def test_verify_goes_on_after_a_bad_file(cli, tmp_path):
    cli("certify", "x", "-o", "good.json")
    (tmp_path / "bad.json").write_text((tmp_path / "good.json").read_text().replace('"P"', '"Q"'))
    assert cli("verify", "bad.json", "good.json").returncode == 1
    done = cli("verify", "missing.json", "bad.json", "good.json", "--json")
    assert done.returncode == 2 and [result["valid"] for result in done.json["results"]] == [False, False, True]


def test_leading_minus_signs_several_intervals_and_standard_input(cli):
    assert cli("certify", "-x^2+x", "--json").json["class"] == "Q"
    done = cli("bound", "--on", "-2:-1", "1:3", "-x", "--json")
    assert (done.json["minimum"]["lower"], done.json["maximum"]["upper"]) == ("-3", "2")
    assert cli("certify", "-", stdin="0\n1\n").returncode == 0


@pytest.mark.parametrize(
    "arguments",
    [
        ["certify"],
        ["certify", "x", "--class", "R"],
        ["certify", "x", "--clas", "P"],
        ["certify", "x", "--timeout", "-1"],
        ["certify", "x", "-o"],
        ["certify", "x", "-o", "missing/p.json"],
        ["certify", "x^(10^9)"],
        ["bound", "x", "--on", "0"],
        ["prove", "x"],
    ],
)
def test_bad_input_is_one_line(cli, arguments):
    done = cli(*arguments)
    assert done.returncode == 2 and done.stdout == "" and done.stderr.count("\n") == 1


def test_bad_input_as_json(cli):
    assert list(cli("certify", "x +", "--json").json) == ["message"]


def test_the_input_is_not_overwritten(cli, tmp_path):
    (tmp_path / "p.txt").write_text("0\n1\n")
    assert cli("certify", "p.txt", "-o", "p.txt").returncode == 2
    assert (tmp_path / "p.txt").read_text() == "0\n1\n"


def test_an_interrupted_write_leaves_the_old_file(tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    write_whole(tmp_path / "p.json", b"old")
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_whole(tmp_path / "p.json", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_an_internal_fault_is_status_4(monkeypatch, capsys):
    monkeypatch.setattr("certqsp.cli.certify.run_verb", lambda *_, **__: 1 // 0)
    assert run(["certify", "x"]) == 4 and "internal fault" in capsys.readouterr().err


def test_timeout(cli, slow, tmp_path):
    done = cli(*slow, "--timeout", "0.5", "--json")
    assert done.returncode == 3 and done.json["verdict"] == "undecided" and not (tmp_path / "slow.json").exists()


def test_progress_on_a_terminal_and_ctrl_c(slow, tmp_path):
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [sys.executable, "-m", "certqsp", *slow],
        cwd=tmp_path,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)
    shown, deadline = b"", time.monotonic() + 60
    while b"Sturm chain" not in shown and time.monotonic() < deadline:
        shown += os.read(screen, 4096)
    process.send_signal(signal.SIGINT)
    with contextlib.suppress(OSError):  # the terminal closes only when every worker is gone
        while chunk := os.read(screen, 4096):
            shown += chunk
    assert process.wait(30) == 130 and b"Sturm chain" in shown and b"interrupted" in shown
    assert [path.name for path in tmp_path.iterdir()] == ["slow.txt"]


@pytest.mark.parametrize("name", commands.commands)
def test_every_flag_is_a_keyword_and_a_key_of_a_claims_file(name):
    options = {option.name for option in commands.commands[name].params if option.opts[0].startswith("-")}
    flags = options - {"output", "as_json", "junit", "timeout"}  # these are about the run, not about the claim
    assert flags <= set(inspect.signature(getattr(certqsp, name)).parameters)
    if name in SIGNATURES:
        keys = {key.replace("-", "_") for key in SIGNATURES[name].accepted}
        assert {flag.removesuffix("_name") for flag in flags} <= keys


@pytest.mark.parametrize("name", commands.commands)
def test_every_help_has_an_example(name, capsys):
    assert run([name, "--help"]) == 0 and f"certqsp {name} " in capsys.readouterr().out.partition("Example")[2]


@pytest.mark.parametrize(
    ("name", "flag", "words"),
    [
        ("bound", "--gate", "pulses"),
        ("bound", "--angle-error", "phases"),
        ("bound", "--basis", "coefficients"),
        ("bound", "--relative", "target"),
        ("approximate", "--rescale", "bounded"),
        ("verify", "--convention", "phases"),
    ],
)
def test_help_lists_every_option_once_under_its_kind_of_input(name, flag, words, capsys):
    run([name, "--help"])
    sections = [part.splitlines() for part in capsys.readouterr().out.split("\n\n")[1:] if not part.startswith(" ")]
    rows = [(title, line.split()) for title, *lines in sections for line in lines if line.startswith("  -")]
    assert len(rows) == len(commands.commands[name].params)  # less the argument, and with --help
    assert [words in title for title, row in rows if row[0] == flag] == [True]
