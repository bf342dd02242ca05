"""What the benchmarks share: timing whole processes, and printing rows of the table."""

import compileall
import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

SCRATCH = tempfile.TemporaryDirectory()
FOLDER = Path(SCRATCH.name)  # where every command runs
PROJECT = Path(__file__).resolve().parent.parent
TIMED_OUT = 124  # the status that `timeout` ends with

# Linux counts a parent's memory in the peak of its child, so a small process starts each command.
LAUNCHER = """
import json, os, subprocess, sys, time
start = time.perf_counter()
process = subprocess.Popen(sys.argv[1:])
_, status, usage = os.wait4(process.pid, 0)
seconds = time.perf_counter() - start
with open("measured.json", "w") as file:
    json.dump([os.waitstatus_to_exitcode(status), seconds, usage.ru_maxrss], file)
"""


class MissingError(Exception):
    """A program that the section needs is not installed, so the rest of the section is skipped."""


class FailedError(Exception):
    """A command ended with an error, or gave a wrong answer."""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str
    finished: bool


def run(*command: object, cap: float | None = None, repeat: int = 1, stdin: str = "") -> Run:
    """The fastest of some runs of a process: wall time, and the peak memory of its largest process."""
    words = [str(word) for word in command]
    if shutil.which(words[0]) is None:
        raise MissingError(f"{words[0]} is not installed")
    if cap:
        words = ["timeout", str(cap), *words]
    return min(_run_once(words, stdin) for _ in range(repeat))


def _run_once(words: list[str], stdin: str) -> Run:
    environment = os.environ | {"PYTHONPATH": str(PROJECT)}
    launch = [sys.executable, "-S", "-c", LAUNCHER, *words]
    with tempfile.TemporaryFile("w+") as printed:
        subprocess.run(launch, cwd=FOLDER, env=environment, input=stdin, text=True, stdout=printed, check=True)
        printed.seek(0)
        output = printed.read()
    status, seconds, kilobytes = json.loads((FOLDER / "measured.json").read_text())
    if status not in (0, TIMED_OUT):
        command = " ".join(" ".join(words).split())
        raise FailedError(f"`{command[:200]}` ended with status {status}")
    return Run(seconds, kilobytes / 1024, output, finished=status == 0)


def certqsp(*arguments: object, repeat: int = 3) -> Run:
    return run(sys.executable, "-m", "certqsp", *arguments, repeat=repeat)


def python(script: str, *arguments: object, cap: float | None = None, repeat: int = 1) -> Run:
    return run(sys.executable, "-c", script, *arguments, cap=cap, repeat=repeat)


def two_digits(value: float) -> str:
    """A positive number to two significant digits, without an exponent."""
    rounded = float(f"{value:.1e}")
    places = max(0, 1 - math.floor(math.log10(rounded)))
    return f"{rounded:.{places}f}"


def times_as_fast(ours: float, theirs: float) -> str:
    return f"{two_digits(theirs / ours)} times as fast"


def grows(small: float, large: float) -> str:
    return f"grows {two_digits(large / small)} times"


def compile_project() -> None:
    """Write the bytecode that an installation has, so that no timing includes Python's compiler."""
    compileall.compile_dir(PROJECT / "certqsp", quiet=2)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells: str) -> None:
    row(*cells)
    row(*["---"] * len(cells))
