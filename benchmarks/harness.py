"""What the benchmarks share: timing whole processes, and printing a table of ratios."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

SCRATCH = tempfile.TemporaryDirectory()
FOLDER = Path(SCRATCH.name)


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str
    finished: bool


def run(*command: object, cap: float | None = None, repeat: int = 1, stdin: str = "") -> Run:
    """The fastest of some runs of a process: wall time, and the peak memory of its largest process."""
    words = [*(["timeout", str(cap)] if cap else []), *map(str, command)]
    runs = []
    for _ in range(repeat):
        with tempfile.TemporaryFile("w+") as given, tempfile.TemporaryFile("w+") as output:
            given.write(stdin)
            given.seek(0)
            start = time.perf_counter()
            _, status, usage = os.wait4(subprocess.Popen(words, cwd=FOLDER, stdin=given, stdout=output).pid, 0)
            seconds, code = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
            output.seek(0)
            runs.append(Run(seconds, usage.ru_maxrss / 1024, output.read(), code == 0))
        if code not in (0, 124):
            sys.exit(f"{' '.join(words)} ended with status {code}: {runs[-1].output}")
    return min(runs)


def certqsp(*arguments: object, repeat: int = 3) -> Run:
    return run(sys.executable, "-m", "certqsp", *arguments, repeat=repeat)


def python(script: str, *arguments: object, cap: float | None = None, repeat: int = 1) -> Run:
    return run(sys.executable, "-c", script, *arguments, cap=cap, repeat=repeat)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells: str) -> None:
    row(*cells)
    row(*["---"] * len(cells))


def main(sections: dict[str, Callable[[], None]]) -> None:
    """Run the sections named on the command line, or all of them."""
    if not set(sys.argv[1:]) <= set(sections):
        sys.exit(f"sections: {', '.join(sections)}")
    header("workload", "certqsp", "peer", "ratio")
    for name in sys.argv[1:] or sections:
        sections[name]()
