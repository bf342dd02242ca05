"""Print the table of timings: `python -m benchmarks [--list] [FILE | FILE.SECTION]...`.

A file of this folder takes part by having a list SECTIONS of functions, each of which prints some rows.
"""

import pkgutil
import sys
import time
from collections.abc import Callable
from importlib import import_module

import benchmarks
from benchmarks.harness import FailedError, MissingError, compile_project, header, row


def all_sections() -> dict[str, Callable[[], None]]:
    sections = {}
    for module in pkgutil.iter_modules(benchmarks.__path__):
        if not module.name.startswith("_"):
            for section in getattr(import_module(f"benchmarks.{module.name}"), "SECTIONS", []):
                sections[f"{module.name}.{section.__name__}"] = section
    return sections


def main(words: list[str]) -> int:
    sections = all_sections()
    if words == ["--list"]:
        print(*sections, sep="\n")
        return 0
    chosen = []
    for word in words:
        matches = [name for name in sections if word in (name, name.partition(".")[0])]
        if not matches:
            sys.exit(f"{__doc__.splitlines()[0]}\nThe sections are {', '.join(sections)}.")
        chosen += matches
    start = time.perf_counter()
    compile_project()
    status = 0
    header("workload", "certqsp", "peer", "ratio")
    for name in chosen or sections:
        try:
            sections[name]()
        except MissingError as missing:
            row(name, f"skipped: {missing}", "", "")
        except FailedError as failure:
            row(name, f"FAILED: {failure}", "", "")
            status = 1
    print(f"\nThe run took {(time.perf_counter() - start) / 60:.1f} minutes.", file=sys.stderr)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
