"""Exporting to Coq, and compiling. It needs coqc, with Bignums and Interval."""

from benchmarks.harness import FOLDER, certqsp, grows, row, run, two_digits
from benchmarks.membership import workload


def measure(label: str, *command: object) -> float:
    """Returns the seconds that Coq took."""
    certqsp(*command, "-o", "proof.json", repeat=1)
    ours = certqsp("export", "proof.json", "--to", "coq", "-o", "Exported.v", repeat=1)
    coq = run("coqc", "Exported.v")
    size = (FOLDER / "Exported.v").stat().st_size / 1000
    compiled = f"`coqc` {coq.seconds:.1f} s, {coq.megabytes:.0f} MB"
    row(f"Coq: {label}", f"`export` {ours.seconds:.2f} s, {size:.0f} kB; {compiled}", "", "")
    return coq.seconds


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


def inverse(kappa: int, *aim: object) -> tuple[object, ...]:
    return "approximate", f"1/({2 * kappa}x)", "--class", "bounded", "--on", f"1/{kappa}:1", *aim


def angles(label: str, kappa: int, *aim: object) -> float:
    certqsp(*inverse(kappa, *aim), "-o", "inverse.json", repeat=1)
    return measure(label, "phases", "inverse.json", "--convention", "pennylane-qsvt")


def inversion() -> None:
    whole = angles("the README's inversion, from angles to 1/(20x)", 10, "--error", "1e-3")
    (FOLDER / "Alone.v").write_text((FOLDER / "Exported.v").read_text().partition("(* Part 3")[0])
    alone = run("coqc", "Alone.v").seconds
    row(
        "Coq: its development alone",
        f"`coqc` {alone:.1f} s; the whole takes {two_digits(whole / alone)} times that",
        "",
        "",
    )


def long_angles() -> None:
    half = angles("from angles to 1/(100x), degree 501", 50, "--degree", 501)
    whole = angles("from angles to 1/(200x), degree 1,001", 100, "--degree", 1001)
    row("Coq: from degree 501 to 1,001", grows(half, whole), "", "")


def long_polynomial() -> None:
    measure("1/(1000x), degree 5,001, bounded and near its target", *inverse(500, "--degree", 5001))


SECTIONS = [small, large, inversion, long_angles, long_polynomial]
