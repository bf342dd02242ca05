"""Status 1 is a verdict, whatever becomes of the streams; and outputs are checked before the search."""

import os
import select
import subprocess
import sys

import pytest
from support.claims_files import TRUE, write
from support.programs import PATIENCE, SLOW_STEP, command, eventually, linux_only

import certqsp
from certqsp.cli.main import run

pytestmark = linux_only


@pytest.fixture
def shell(tmp_path):
    """Runs a line of bash in a folder that holds a proof."""
    certqsp.certify("x").save(tmp_path / "p.json")

    def run_line(line, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE):
        script = f'python() {{ "{sys.executable}" "$@"; }}; certqsp() {{ python -m certqsp "$@"; }}; {line}'
        streams = {"stdin": stdin, "stdout": stdout, "stderr": subprocess.PIPE}
        done = subprocess.run(["bash", "-c", script], cwd=tmp_path, encoding="utf-8", timeout=PATIENCE, **streams)
        assert "Traceback" not in done.stderr and done.stderr.count("\n") <= 1
        return done

    return run_line


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("certqsp certify x --json >/dev/full", 2),
        ("certqsp certify x^2 >/dev/full 2>/dev/full", 2),
        ("certqsp certify x^ --json >/dev/full", 2),
        ("certqsp certify x^ 2>/dev/full", 2),
        ("certqsp --help >/dev/full", 2),
        ("python -m certqsp.checker p.json >/dev/full", 2),
        ("certqsp certify x^2 <&- >&- 2>&-", 1),
        ("certqsp verify - <&-", 2),
        ("certqsp verify - 0>/dev/null", 2),
    ],
)
def test_failed_streams(shell, line, status):
    assert shell(line).returncode == status


@pytest.mark.parametrize(("line", "status"), [("certqsp certify x^2", 141), ("certqsp certify x^ --json", 2)])
def test_a_reader_that_has_gone(shell, line, status):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        assert shell(line, stdout=pipe).returncode == status


def test_a_broken_installation_is_a_fault(shell, tmp_path):
    (tmp_path / "click.py").write_text("raise ImportError('damaged')")
    assert shell("certqsp certify x").returncode == 4


@pytest.mark.parametrize("words", ["certify -", "verify p.json p.json --against -", "export - --to coq"])
def test_the_time_limit_covers_standard_input(shell, words):
    reader, writer = os.pipe()
    with open(reader, "rb") as silent, open(writer, "wb"):
        assert shell(f"certqsp {words} --timeout 0.2", stdin=silent).returncode == 3


def test_a_pause_in_a_non_blocking_input_is_not_its_end():
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    os.write(writer, b"x")
    with subprocess.Popen(command("certify", "-"), stdin=reader, stdout=subprocess.DEVNULL) as process:
        eventually(lambda: not select.select([reader], [], [], 0)[0])
        os.write(writer, b"^2")
        os.close(writer)
    os.close(reader)
    assert process.returncode == 1


@pytest.mark.parametrize("flag", ["-o", "--save"])
@pytest.mark.parametrize("name", ["kept.json", "loop.json", "astray.json", "n" * 300 + ".json", "/proc/p.json", "new/"])
def test_outputs_are_checked_before_the_search(tmp_path, monkeypatch, capsys, flag, name):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("certqsp.cli.running.watched", lambda *_: pytest.fail("the search began"))
    (tmp_path / "kept.json").write_text("kept")
    (tmp_path / "kept.json").chmod(0o444)
    os.symlink("loop.json", "loop.json")
    os.symlink("absent/p.json", "astray.json")
    assert run([*SLOW_STEP, flag, name]) == 2 and "cannot write" in capsys.readouterr().err
    assert sorted(os.listdir()) == ["astray.json", "kept.json", "loop.json"]


def test_the_library_leaves_a_read_only_file(tmp_path):
    kept = tmp_path / "c0.json"
    kept.write_text("kept")
    kept.chmod(0o444)
    with pytest.raises(certqsp.InputError, match="read-only"):
        certqsp.certify("x").save(kept)
    with pytest.raises(certqsp.InputError, match="read-only"):
        certqsp.audit(write(tmp_path / "a.toml", TRUE), proofs=tmp_path)
    assert kept.read_text() == "kept"


@pytest.mark.parametrize(
    "line",
    [
        "certqsp certify - -o p.json < p.json",
        "certqsp phases - --save p.json < p.json",
        "certqsp export /dev/stdin --to coq -o p.json < p.json",
        "ln p.json q.json; certqsp bound x --on 0:1 --target q.json -o p.json",
        "ln -s p.json p.svg; certqsp plot - -o p.svg < p.json",
    ],
)
def test_an_input_is_no_output(shell, tmp_path, line):
    before = (tmp_path / "p.json").read_bytes()
    done = shell(line)
    assert done.returncode == 2 and "would overwrite the input" in done.stderr
    assert (tmp_path / "p.json").read_bytes() == before


@pytest.mark.parametrize("backend", ["absent", "module://absent_inline.backend_inline"])
def test_a_picture_needs_no_backend(shell, backend):
    assert shell(f"MPLBACKEND={backend} certqsp plot p.json -o p.png").stdout == "wrote p.png\n"


def test_greek_names_in_an_ascii_locale_after_a_byte_order_mark(shell, tmp_path):
    (tmp_path / "α.txt").write_text("0 1")
    (tmp_path / "a.toml").write_text('[[claim]]\nname = "ε"\nfile = "α.txt"\nclass = "P"\n', encoding="utf-8-sig")
    done = shell("LC_ALL=C PYTHONUTF8=0 PYTHONCOERCECLOCALE=0 certqsp audit a.toml --proofs kept --junit a.xml")
    assert done.returncode == 0 and certqsp.verify(tmp_path / "kept" / "ε.json")
