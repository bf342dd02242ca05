"""The best bounded polynomial with its proof, beside qsppack's `remez`, which proves nothing."""

import json
import math
from importlib.util import find_spec

from benchmarks.harness import FOLDER, MissingError, Run, certqsp, grows, python, row, times_as_fast

# The target as certqsp and as NumPy write it, the intervals, and the degree.
TABLE = [
    ("1", "1 + 0 * x", [(0.1, 1)], 51),
    ("1/(40x)", "1 / (40 * x)", [(0.05, 1)], 101),
    ("1/(20x)", "1 / (20 * x)", [(0.05, 1)], 201),
    ("cos(100x)", "np.cos(100 * x)", [(0, 1)], 110),
    ("5x", "5 * x", [(0, 0.19)], 41),
    ("(1-sign(x-1/2))/2", "1.0 * (x < 0.5)", [(0, 0.45), (0.55, 1)], 80),
    ("1", "1 + 0 * x", [(0.02, 1)], 501),
]
WEIGHTED = [
    ("(1-sign(x-1/2))/2", [(0, 0.45), (0.55, 1)], 128, "--weight", "1,1e4"),
    ("1/(20sqrt(x))", [(0.01, 1)], 1000, "--relative"),
    ("1/(200x)", [(0.01, 1)], 1001, "--weight", "1+x"),
]
REMEZ = """
import warnings, numpy as np, qsppack
warnings.simplefilter("ignore")
def f(x):
    return {formula}
found = qsppack.remez(f, {degree}, {on})
x = np.concatenate([np.linspace(low, high, 20000) for low, high in {on}])
print(np.abs(np.polynomial.chebyshev.chebval(x, found.coefficients) - f(x)).max())
"""


def written(on: list[tuple[float, float]]) -> list[str]:
    return [f"{low}:{high}" for low, high in on]


def designed(target: str, on: list[tuple[float, float]], *size: object, repeat: int = 3) -> tuple[Run, str]:
    options = ("--class", "bounded", *size, "--json", "-o", "proof.json", "--on", *written(on))
    ours = certqsp("approximate", target, *options, repeat=repeat)
    result = json.loads(ours.output)
    figures = f"degree {result['degree']}, error {float(result['error']['upper']):.4g}"
    return ours, f"{ours.seconds:.2f} s, {ours.megabytes:.0f} MB; {figures}"


def table() -> None:
    if find_spec("qsppack") is None:
        raise MissingError("qsppack is not installed")
    for target, formula, on, degree in TABLE:
        ours, text = designed(target, on, "--degree", degree)
        theirs = python(REMEZ.format(formula=formula, degree=degree, on=on), cap=600)
        error = f"{float(theirs.output.split()[-1]):.4g}" if theirs.finished else "unknown"
        peer = f"qsppack `remez`, {theirs.seconds:.2f} s; error {error}"
        label = f"`{target}` on {' '.join(written(on))}"
        row(label, text, peer, times_as_fast(ours.seconds, theirs.seconds))


def growth() -> None:
    small, text = designed("1/(200x)", [(0.01, 1)], "--degree", 1001)
    row("`1/(200x)` on 1/100:1", text, "", "")
    large, text = designed("1/(2000x)", [(0.001, 1)], "--degree", 10_001, repeat=1)
    row("`1/(2000x)` on 1/1000:1", text, "", grows(small.seconds, large.seconds))


def weights() -> None:
    """Beside the design of the same degree with no weight."""
    for target, on, degree, *weight in WEIGHTED:
        ours, text = designed(target, on, "--degree", degree, *weight)
        plain, peer = designed(target, on, "--degree", degree)
        label = f"`{target}` on {' '.join(written(on))}, `{' '.join(weight)}`"
        row(label, text, f"no weight, {peer}", f"{ours.seconds / plain.seconds:.2f} times as long")


def inversion() -> None:
    """From the formula to verified angles, beside the plain design of degree 10,001 alone."""
    design, text = designed("1/x", [(0.001, 1)], "--relative", "--rescale", "--error", "1e-3", repeat=1)
    runs = [design, certqsp("phases", "proof.json", "-o", "angles.json", repeat=1)]
    runs.append(certqsp("verify", "angles.json", repeat=1))
    seconds, megabytes = sum(run.seconds for run in runs), max(run.megabytes for run in runs)
    plain = designed("1/(2000x)", [(0.001, 1)], "--degree", 10_001, repeat=1)[0]
    ours = f"{text}; with `phases` and `verify`, {seconds:.2f} s, {megabytes:.0f} MB"
    peer = f"`1/(2000x)` at degree 10001, {plain.seconds:.2f} s"
    row("`1/x` on 1/1000:1, `--relative --rescale`", ours, peer, f"{seconds / plain.seconds:.2f} times as long")


def series() -> None:
    row("`cos(99000x)/2` to 1e-6", designed("cos(99000x)/2", [(-1, 1)], "--error", "1e-6", repeat=1)[1], "", "")


def probabilities() -> None:
    search = certqsp("approximate", "1", "--on", "1e-4:1", "--class", "P", "--error", "0.01", repeat=1)
    row("fixed-point search, degree 301", f"{search.seconds:.2f} s", "", "")
    root = certqsp("approximate", "sqrt(x)", "--degree", 1001, repeat=1)
    row("`sqrt(x)` in P, degree 1001", f"{root.seconds:.2f} s", "", "")


def long_table() -> None:
    xs = [k / 9999 for k in range(10_000)]
    (FOLDER / "table.csv").write_text("x,y\n" + "".join(f"{x!r},{math.sin(math.pi * x / 2) ** 2:.12f}\n" for x in xs))
    member = certqsp("approximate", "table.csv", "--degree", 21, repeat=1)
    row("a table of 10,000 points in P, degree 21", f"{member.seconds:.2f} s", "", "")
    row("the same, bounded, to 1e-6", designed("table.csv", [(0, 1)], "--error", "1e-6", "--parity", "even")[1], "", "")


SECTIONS = [table, growth, weights, inversion, series, probabilities, long_table]
