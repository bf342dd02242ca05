"""`verify --coq`: what it runs, what it lets a theorem assume, and what it says."""

import os
import shutil

import pytest

from certqsp import InputError, certify, step, verify
from certqsp.errors import UndecidedError
from certqsp.render.coq.compiling import require_theorem
from certqsp.render.terminal import verification_report

needs_coq = pytest.mark.skipif(
    not shutil.which("coqc") and not os.environ.get("CERTQSP_REQUIRE_TOOLS"), reason="coqc is not installed"
)
STANDARD = "echo Axioms:; echo 'Classical_Prop.classic : forall P : Prop,'; echo '  P \\/ ~ P'"


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Leaves on the PATH only a shell script of the given name."""
    monkeypatch.setenv("PATH", str(tmp_path))

    def write(name, body):
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)

    return write


@pytest.mark.slow_coq
def test_it_says_what_coq_confirmed_and_what_not():
    answer = verify(step("1/20", degree=3), coq=True)
    assert answer.valid and answer.coq_confirmed[0] == "p is in P"
    report = verification_report("step.json", answer)
    assert "Coq confirmed: p is in P" in report and "Coq did not confirm: claim" in report


@needs_coq
@pytest.mark.parametrize(
    "text",
    [
        "Theorem certified : False. Admitted.",
        "Module Uint63. Axiom bad : False. End Uint63. Definition certified := Uint63.bad.",
        "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Definition certified := loop 0.",
    ],
)
def test_a_theorem_that_assumes_more_is_not_confirmed(text):
    with pytest.raises(UndecidedError, match="assumes Exported"):
        require_theorem(text)


@needs_coq
def test_a_missing_library_is_named():
    with pytest.raises(InputError, match=r"Coq lacks a library.*libcoq-interval"):
        require_theorem("From Absent Require Import Library.")


def test_without_coq_it_says_what_to_install(install):
    with pytest.raises(InputError, match="apt install coq"):
        verify(certify("x"), coq=True)


def test_rocq_is_found(install):
    install("rocq", f'[ "$1" = compile ] || exit 1; {STANDARD}')
    assert verify(certify("x"), coq=True).coq_confirmed == ("p is in P",)


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("echo 'Error: Stack overflow.' >&2; exit 1", "did not compile the exported file: Stack overflow."),
        ("exit 0", "did not list the theorem's assumptions"),
        (f"{STANDARD}; echo 'Exported.bad : False'", "assumes Exported.bad,"),
    ],
)
def test_what_coq_does_not_confirm_is_undecided(install, body, reason):
    install("coqc", body)
    answer = verify(certify("x"), coq=True)
    assert (answer.valid, answer.verdict, answer.coq_confirmed) == (False, "undecided", ())
    assert answer.message.startswith("the checker accepts it, but") and reason in answer.message


def test_coq_is_not_run_on_a_proof_of_something_else(install):
    install("coqc", STANDARD)
    answer = verify(certify("x"), against="x^3", coq=True)
    assert (answer.valid, answer.verdict, answer.coq_confirmed) == (False, None, ())
