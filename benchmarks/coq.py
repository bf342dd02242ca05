"""Exporting to Coq, and compiling: `python benchmarks/coq.py [SECTION...]`. It needs coqc, with Bignums.

CERTQSP_WORKLOADS names a script that prints a family's coefficients: `SCRIPT FAMILY DEGREE SEED`.
"""

import sys

from harness import FOLDER, certqsp, header, row, run
from membership import workload


def measure(label: str, *command: object) -> None:
    certqsp(*command, "-o", "proof.json", repeat=1)
    ours, coq = certqsp("export", "proof.json", "--to", "coq", "-o", "Exported.v"), run("coqc", "Exported.v")
    size = (FOLDER / "Exported.v").stat().st_size / 1000
    row(label, f"{ours.seconds:.2f} s", f"{size:.0f} kB", f"{coq.seconds:.1f} s, {coq.megabytes:.0f} MB")


def member(family: str, degree: int) -> None:
    measure(f"`{family}` {degree}", "certify", workload(family, degree))


def small() -> None:
    measure("degree 1 (the checker's own proof)", "certify", "x")
    member("ripple", 21)
    member("pulses", 21)
    measure("`step --gap 1/20 --degree 21`", "step", "--gap", "1/20", "--degree", 21)


def large() -> None:
    member("ripple", 101)
    member("pulses", 51)
    member("fixedpoint", 101)


if __name__ == "__main__":
    sections = {section.__name__: section for section in (small, large)}
    if not set(sys.argv[1:]) <= set(sections):
        sys.exit(f"sections: {', '.join(sections)}")
    header("workload", "`export`", "file", "`coqc`")
    for name in sys.argv[1:] or sections:
        sections[name]()
