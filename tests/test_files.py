"""Files that belong together are all written, or none is changed."""

import os

import pytest

import certqsp
from certqsp.files import write_together

STEP = ("step", "--gap", "1/10", "--degree", "5")
needs_full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no device that is always full")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def fail(*_):
    raise OSError("the disk failed")


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize("error", [OSError, KeyboardInterrupt])
@pytest.mark.parametrize("failing", range(3))
@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_failure_at_any_step_changes_nothing(tmp_path, monkeypatch, step, failing, error, has_links):
    (tmp_path / "a").write_bytes(b"old a")
    (tmp_path / "c").write_bytes(b"old c")
    calls = iter(range(100))
    original = getattr(os, step)

    def fail_once(*arguments):
        if next(calls) == failing:
            raise error
        original(*arguments)

    monkeypatch.setattr(os, step, fail_once)
    if not has_links:
        monkeypatch.setattr(os, "link", fail)
    files = {str(tmp_path / name): b"new" for name in "abc"}
    with pytest.raises((certqsp.InputError, KeyboardInterrupt)):
        write_together(files)
    assert contents(tmp_path) == {"a": b"old a", "c": b"old c"}
    write_together(files)
    assert contents(tmp_path) == dict.fromkeys("abc", b"new")


@needs_full_device
@pytest.mark.parametrize(("proof", "numbers"), [("full.json", "old.json"), ("old.json", "full.json")])
def test_a_proof_and_saved_numbers_fail_together(cli, tmp_path, proof, numbers):
    (tmp_path / "old.json").write_bytes(b"old")
    (tmp_path / "full.json").symlink_to("/dev/full")
    done = cli(*STEP, "-o", proof, "--save", numbers)
    assert done.returncode == 2 and "cannot write 'full.json'" in done.stderr and not done.stdout
    assert contents(tmp_path) == {"old.json": b"old"}


@needs_full_device
def test_an_audit_saves_no_numbers_if_it_cannot_keep_their_proof(tmp_path):
    claims = tmp_path / "c.toml"
    claims.write_text('[[claim]]\nname = "s"\nbuild = "step"\ngap = "1/10"\ndegree = 5\nsave = "p.txt"\n')
    (tmp_path / "saved").mkdir()
    (finding,) = certqsp.audit(claims, proofs=tmp_path / "proofs").results
    (tmp_path / "saved" / "p.txt").write_bytes(b"old")
    os.unlink(finding.proofs[0])
    os.symlink("/dev/full", finding.proofs[0])
    assert certqsp.audit(claims, proofs=tmp_path / "proofs").results[0].outcome == "broken"
    assert contents(tmp_path / "saved") == {"p.txt": b"old"}
