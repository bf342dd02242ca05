"""A proved distance for long lists of phases."""

import json

import numpy as np

from benchmarks.harness import FOLDER, certqsp, grows, row


def growth() -> None:
    """Small random wx phases, against their own response as Chebyshev coefficients of twelve places."""
    seconds, reading = {}, ["--convention", "wx", "--entry", "imag", "--basis", "chebyshev"]
    for count in (1000, 10_000):
        np.savetxt(FOLDER / "phases.txt", np.random.default_rng(count).standard_normal(count) / count**0.5 / 4)
        output = certqsp("response", "phases.txt", *reading, "--digits", 12, "--json", repeat=1).output
        (FOLDER / "target.txt").write_text("\n".join(json.loads(output)["coefficients"]))
        ours = certqsp("bound", "phases.txt", *reading, "--on", "-1:1", "--target", "target.txt", "-o", "proof.json")
        seconds[count] = ours.seconds
    ratio = grows(seconds[1000], seconds[10_000])
    row("distance for 10,000 phases", f"{seconds[10_000]:.2f} s", f"itself for 1,000, {seconds[1000]:.2f} s", ratio)


SECTIONS = [growth]
