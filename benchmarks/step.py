"""The optimal step beside Sollya's `remez` (Debian's package sollya): `python benchmarks/step.py [SECTION...]`."""

from harness import certqsp, main, row, run

REMEZ = "prec = 700!; p = remez(1, 100, [1/100;1], sqrt(x), 1e-10); degree(p); quit;"


def sollya() -> None:
    ours, theirs = certqsp("step", "--gap", "1/20", "--degree", 201, "-o", "proof.json"), run("sollya", stdin=REMEZ)
    assert theirs.output.split()[-1] == "100"
    ratio = f"{theirs.seconds / ours.seconds:.1f} times as fast"
    row("degree 201, gap 1/20", f"{ours.seconds:.2f} s", f"Sollya `remez`, unproved, {theirs.seconds:.2f} s", ratio)


def growth() -> None:
    small, large = (certqsp("step", "--gap", "1/100", "--degree", n, "-o", "proof.json", repeat=1) for n in (101, 1001))
    ratio = f"grows {large.seconds / small.seconds:.0f} times"
    row("degree 1001, gap 1/100", f"{large.seconds:.2f} s", f"itself at degree 101, {small.seconds:.2f} s", ratio)


if __name__ == "__main__":
    main({section.__name__: section for section in (sollya, growth)})
