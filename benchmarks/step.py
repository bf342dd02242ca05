"""The optimal step beside Sollya's `remez` (Debian's package sollya)."""

from benchmarks.harness import certqsp, grows, row, run, times_as_fast

REMEZ = "prec = 700!; p = remez(1, 100, [1/100;1], sqrt(x), 1e-10); degree(p); quit;"


def sollya() -> None:
    ours, theirs = certqsp("step", "--gap", "1/20", "--degree", 201, "-o", "proof.json"), run("sollya", stdin=REMEZ)
    assert theirs.output.split()[-1] == "100"
    ratio = times_as_fast(ours.seconds, theirs.seconds)
    row(
        "`step`, degree 201, gap 1/20",
        f"{ours.seconds:.2f} s",
        f"Sollya `remez`, unproved, {theirs.seconds:.2f} s",
        ratio,
    )


def growth() -> None:
    small, large = (certqsp("step", "--gap", "1/100", "--degree", n, "-o", "proof.json", repeat=1) for n in (101, 1001))
    ratio = grows(small.seconds, large.seconds)
    row(
        "`step`, degree 1001, gap 1/100",
        f"{large.seconds:.2f} s",
        f"itself at degree 101, {small.seconds:.2f} s",
        ratio,
    )


SECTIONS = [sollya, growth]
