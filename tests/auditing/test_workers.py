"""Audits in processes, on executors and on a cluster; with slow claims, crashes and interrupts."""

import os
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest
from support.claims_files import FALSE, TRUE, write

import certqsp
from certqsp.auditing import calls

SLOW = 'build = "step"; gap = "1/1000"; degree = 4001'
MIXED = ['file = "p.txt"; class = "P"', FALSE, 'file = "absent.txt"; class = "P"']
OUTCOMES = ["ok", "unexpected", "broken"]


@pytest.fixture
def mixed(tmp_path):
    (tmp_path / "p.txt").write_text("0 0 0 10 -15 6")
    return write(tmp_path / "a.toml", *MIXED)


def outcomes(audit):
    return [finding.outcome for finding in audit.results]


def test_a_slow_claim_is_undecided(tmp_path):
    audit = certqsp.audit(write(tmp_path / "a.toml", SLOW, TRUE), timeout=1, jobs=2)
    assert outcomes(audit) == ["undecided", "ok"] and "time limit of 1 s" in audit.results[0].summary


@pytest.mark.parametrize("crash", [lambda *_, **__: os._exit(9), lambda *_, **__: 1 / 0], ids=["exit", "raise"])
def test_a_crash_ends_one_claim(tmp_path, monkeypatch, crash):
    monkeypatch.setitem(calls.FUNCTIONS, "step", crash)
    assert outcomes(certqsp.audit(write(tmp_path / "a.toml", SLOW, TRUE))) == ["broken", "ok"]


def test_workers_need_no_files(mixed):
    class Elsewhere(ThreadPoolExecutor):
        def submit(self, *arguments):
            (mixed.parent / "p.txt").unlink(missing_ok=True)
            return super().submit(*arguments)

    with Elsewhere(2) as executor:
        assert outcomes(certqsp.audit(mixed, executor=executor)) == OUTCOMES


def test_a_pool_of_fresh_processes(mixed):
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        assert outcomes(certqsp.audit(mixed, executor=executor)) == OUTCOMES
        with pytest.raises(certqsp.InputError, match="exclude each other"):
            certqsp.audit(mixed, executor=executor, jobs=2)


def test_a_cluster(mixed, cli, tmp_path):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path / "dask"),
    ) as cluster:
        done = cli("audit", "a.toml", "--scheduler", cluster.scheduler_address, "--json", "--proofs", "kept")
    assert [result["outcome"] for result in done.json["results"]] == OUTCOMES
    assert certqsp.verify(tmp_path / "kept" / "c0.json", against="10x^3 - 15x^4 + 6x^5").valid


def test_an_absent_scheduler(mixed, cli):
    pytest.importorskip("distributed")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        done = cli("audit", mixed, "--scheduler", f"tcp://127.0.0.1:{closed.getsockname()[1]}", "--timeout", 0.5)
    assert done.returncode == 2 and "cannot reach" in done.stderr and done.stderr.count("\n") == 1


def test_an_interrupt_stops_every_process(tmp_path):
    write(tmp_path / "a.toml", TRUE, SLOW, SLOW, SLOW)
    command = [sys.executable, "-m", "certqsp", "audit", ".", "--jobs", "2", "--proofs", "kept"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits it as ignored
    ) as process:
        try:
            while not (tmp_path / "kept" / "c0.json").exists() and process.poll() is None:
                time.sleep(0.05)
            time.sleep(0.2)
            process.send_signal(signal.SIGINT)
            _, errors = process.communicate(timeout=20)  # the pipes close only when the workers have gone too
        finally:
            process.kill()
    assert (process.returncode, errors) == (130, b"error: interrupted\n")
    assert os.listdir(tmp_path / "kept") == ["c0.json"]
