"""Programs that run in their own interpreter, and the processes that they start."""

import os
import subprocess
import sys
import time
from pathlib import Path
from textwrap import dedent

import pytest

PATIENCE = 120  # seconds; only a fault takes this long
SLOW_STEP = ["step", "--gap", "1/1000", "--degree", "4001"]

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and fork")


def run_script(folder, text):
    """What the script prints. It must end well, and in silence on standard error."""
    script = folder / "script.py"
    script.write_text(dedent(text), encoding="utf-8")
    done = subprocess.run([sys.executable, script], cwd=folder, capture_output=True, text=True, timeout=PATIENCE)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def command(*arguments, fork=True):
    """The command line. Without fork, it behaves as on macOS and Windows."""
    prelude = "" if fork else "import os; del os.fork; "
    return [sys.executable, "-c", f"{prelude}from certqsp.cli.main import main; main()", *map(str, arguments)]


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def _status(pid):
    """A process's state and its parent."""
    try:
        state, parent, *_ = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except (OSError, ValueError):
        return "gone", 0
    return state, int(parent)


def state(pid):
    return _status(pid)[0]


def has_ended(pid):
    return state(pid) in ("gone", "Z", "X")


def children(pid):
    return [int(name) for name in os.listdir("/proc") if name.isdigit() and _status(name)[1] == pid]
