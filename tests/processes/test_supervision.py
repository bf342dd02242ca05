"""Workers, with fork and as on systems without it."""

import os
import pickle
import signal
import subprocess
import threading
import time
from contextlib import closing

import pytest
from flint import acb, acb_poly, arb, arb_mat, arb_poly, ctx, fmpq, fmpq_poly
from support.claims_files import FALSE, TRUE, write
from support.programs import (
    PATIENCE,
    SLOW_STEP,
    children,
    command,
    eventually,
    has_ended,
    linux_only,
    run_script,
    state,
)

import certqsp
from certqsp.errors import UndecidedError
from certqsp.processes import Batch, both, supervised
from certqsp.processes.pickling import dumps

SLOW_CLAIM = 'build = "step"; gap = "1/1000"; degree = 4001'

either_way = pytest.mark.parametrize("fork", [True, False], ids=["fork", "fresh"])


@pytest.fixture
def no_fork(monkeypatch):
    monkeypatch.delattr(os, "fork", raising=False)


@pytest.fixture
def started(tmp_path):
    """Starts the command as a shell starts a job. Returns it and its workers, once there are that many."""
    processes = []

    def start(*arguments, fork, workers=1):
        process = subprocess.Popen(
            command(*arguments, fork=fork),
            cwd=tmp_path,
            env=os.environ | {"TMPDIR": str(tmp_path)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            process_group=0,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        processes.append(process)
        eventually(lambda: len(children(process.pid)) >= workers)
        return process, children(process.pid)

    yield start
    for process in processes:
        process.kill()
        process.communicate()


def test_balls_pickle_to_the_last_bit():
    def bits(ball):
        return ball.mid().man_exp(), ball.rad().man_exp()

    with ctx.workprec(300):
        balls = [arb(1) / 3, arb(1) / 7 + arb(0, 1e-20), arb(0, (2**30 - 1, -30)), arb(2) ** -9000, arb(0)]
        holders = (balls, arb_poly(balls[:-1]), acb_poly([acb(*balls[:2])]), arb_mat([balls]))
    numbers, real, complex_, matrix = pickle.loads(dumps(holders))
    copies = [*numbers, *real.coeffs(), complex_[0].real, complex_[0].imag, *matrix.entries()]
    assert list(map(bits, copies)) == list(map(bits, [*balls, *balls[:-1], *balls[:2], *balls]))


@pytest.mark.parametrize("p", [fmpq_poly([0, 1, 0, 1], 2), arb_poly([0, arb(1, 1e-9)])], ids=str)
def test_flint_input_without_fork(no_fork, p):
    assert certqsp.certify(p, timeout=PATIENCE) == certqsp.certify(p)


def test_a_local_function_without_fork(no_fork):
    p = fmpq_poly([1, 2], 3)
    assert supervised(lambda: p * p, PATIENCE) == p * p


def test_bad_input_without_fork(no_fork):
    with pytest.raises(certqsp.InputError, match="give a list"):
        certqsp.certify((c for c in (0, 1)), timeout=PATIENCE)
    done = subprocess.run(command("bound", "x", "--on", "0:1", "--error", 1, fork=False), capture_output=True)
    assert done.returncode == 2 and b"--target" in done.stderr


def test_standard_input_without_fork():
    assert subprocess.run(command("certify", "-", fork=False), input=b"0 0 1", capture_output=True).returncode == 1


def test_the_time_limit_without_fork(no_fork):
    assert "time limit of 0.5 s" in certqsp.step("1/1000", degree=4001, timeout=0.5).summary


def test_a_script_without_a_guard_runs_once(tmp_path):
    write(tmp_path / "a.toml", TRUE, FALSE)
    script = """
        import multiprocessing, os
        del os.fork
        multiprocessing.set_start_method("spawn")
        with open("runs", "a") as file:
            file.write("once")
        import certqsp
        class Numbers(list):
            pass
        print(certqsp.certify(Numbers([0, 1]), timeout=100).verdict, certqsp.audit("a.toml", jobs=2).summary)
    """
    assert run_script(tmp_path, script) == "proved 2 claims: 1 as expected, 1 unexpected.\n"
    assert (tmp_path / "runs").read_text() == "once"


@linux_only
@either_way
def test_ctrl_c_ends_an_audit_and_its_workers(started, tmp_path, fork):
    write(tmp_path / "a.toml", SLOW_CLAIM, SLOW_CLAIM, SLOW_CLAIM)
    process, workers = started("audit", "a.toml", "--jobs", 2, fork=fork, workers=2)
    os.killpg(process.pid, signal.SIGINT)
    assert process.communicate(timeout=PATIENCE) == (b"", b"error: interrupted\n") and process.returncode == 130
    assert all(map(has_ended, workers)) and os.listdir(tmp_path) == ["a.toml"]


@linux_only
@either_way
def test_ctrl_z_stops_the_worker_and_its_death_is_a_fault(started, fork):
    process, (worker,) = started(*SLOW_STEP, fork=fork)
    eventually(lambda: state(process.pid) == "S")
    os.killpg(process.pid, signal.SIGTSTP)
    eventually(lambda: state(worker) == "T")
    os.killpg(process.pid, signal.SIGCONT)
    os.kill(worker, signal.SIGKILL)
    assert b"worker process died" in process.communicate(timeout=PATIENCE)[1] and process.returncode == 4


@linux_only
@either_way
def test_no_worker_outlives_a_killed_command(started, fork):
    process, (worker,) = started(*SLOW_STEP, fork=fork)
    process.kill()
    assert eventually(lambda: has_ended(worker))


@linux_only
def test_over_1024_open_files(tmp_path):
    write(tmp_path / "a.toml", TRUE, TRUE)
    script = """
        import os, resource, certqsp
        resource.setrlimit(resource.RLIMIT_NOFILE, (2000, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
        files = [os.dup(1) for _ in range(1100)]
        print(certqsp.certify("x", timeout=100).verdict, certqsp.audit("a.toml", jobs=2).verdict)
    """
    assert run_script(tmp_path, script) == "proved proved\n"


@linux_only
def test_when_no_process_can_start(monkeypatch):
    def refuse():
        raise BlockingIOError(11, "Resource temporarily unavailable")

    monkeypatch.setattr(os, "fork", refuse)
    assert both(lambda: 1, lambda: fmpq(2), heavy=True) == (1, 2)
    assert "no worker process could be started" in certqsp.certify("x", timeout=PATIENCE).summary


@linux_only
def test_an_error_that_does_not_pickle_keeps_its_words():
    class LocalError(Exception):
        pass

    def fail():
        raise LocalError("the cause", threading.Lock())

    with pytest.raises(certqsp.InternalError, match=r"LocalError.*the cause"):
        supervised(fail, PATIENCE)


def test_a_worker_does_not_wait_for_another_threads_import(tmp_path):
    (tmp_path / "slow.py").write_text(
        "import sys\nmain = sys.modules['__main__']\n"
        "if hasattr(main, 'begun'):\n    main.begun.set()\n    main.ended.wait()\n"
    )
    script = """
        import functools, importlib, threading
        from certqsp.processes import supervised
        begun, ended = threading.Event(), threading.Event()
        threading.Thread(target=importlib.import_module, args=["slow"], daemon=True).start()
        begun.wait()
        print(supervised(functools.partial(exec, "import slow"), 100))
        ended.set()
    """
    assert run_script(tmp_path, script) == "None\n"


@linux_only
def test_a_batch_keeps_its_interpreter_until_a_call_overruns(no_fork):
    with closing(Batch()) as batch:

        def answer(call, seconds=PATIENCE):
            return batch.run(lambda: supervised(call, seconds))

        first = answer(os.getpid)
        with pytest.raises(certqsp.InputError):
            answer(lambda: certqsp.certify("x +"))
        assert answer(lambda: os.read(0, 1)) == b"" and answer(os.getpid) == first
        with pytest.raises(UndecidedError, match="time limit"):
            answer(lambda: time.sleep(PATIENCE), 0.05)
        second = answer(os.getpid)
    assert second != first and has_ended(first) and has_ended(second)
