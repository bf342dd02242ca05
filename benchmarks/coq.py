"""Exporting to Coq, and compiling. It needs coqc, with Bignums."""

from benchmarks.harness import FOLDER, certqsp, row, run
from benchmarks.membership import workload


def measure(label: str, *command: object) -> None:
    certqsp(*command, "-o", "proof.json", repeat=1)
    ours = certqsp("export", "proof.json", "--to", "coq", "-o", "Exported.v")
    coq = run("coqc", "Exported.v")
    size = (FOLDER / "Exported.v").stat().st_size / 1000
    compiled = f"`coqc` {coq.seconds:.1f} s, {coq.megabytes:.0f} MB"
    row(f"Coq: {label}", f"`export` {ours.seconds:.2f} s, {size:.0f} kB; {compiled}", "", "")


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


SECTIONS = [small, large]
